package evaporation

import "math"

// Weather holds the means of a day or a month at one place. NaN marks what is
// not known; start from [Unknown].
type Weather struct {
	LatitudeDeg float64
	// HeightM is taken as sea level where it is not known.
	HeightM float64
	// DayOfYear is the day, or the middle of the month, from 1.
	DayOfYear float64

	// MeanC may be left out when MinC and MaxC are known.
	MeanC, MinC, MaxC float64
	// WindMS is the wind speed at 2 m: see [WindAt2M].
	WindMS float64
	// VapourKPa or, failing that, Humidity (0 to 1) gives the air's moisture.
	VapourKPa, Humidity float64
	// RadiationMJ (incoming short wave, MJ/m² a day) or, failing that,
	// SunshineHours (a day) gives the sunlight.
	RadiationMJ, SunshineHours float64
}

// Unknown returns weather of which nothing is known.
func Unknown() Weather {
	nan := math.NaN()
	return Weather{
		LatitudeDeg:   nan,
		HeightM:       nan,
		DayOfYear:     nan,
		MeanC:         nan,
		MinC:          nan,
		MaxC:          nan,
		WindMS:        nan,
		VapourKPa:     nan,
		Humidity:      nan,
		RadiationMJ:   nan,
		SunshineHours: nan,
	}
}

// Constants of FAO-56.
const (
	mmPerMJ         = 0.408    // depth of water that 1 MJ/m² evaporates
	solarConstant   = 0.082    // MJ/m² a minute
	stefanBoltzmann = 4.903e-9 // MJ/m² a day, for each K⁴
	albedo          = 0.23     // of the reference grass
	zeroCelsiusK    = 273.16
)

// WindAt2M converts a wind speed measured at heightM (equation 47).
func WindAt2M(speedMS, heightM float64) float64 {
	return speedMS * 4.87 / math.Log(67.8*heightM-5.42)
}

// PenmanMonteith returns the FAO-56 reference evaporation in mm a day
// (equation 6), with no soil heat flux. It is NaN unless temperature, wind,
// moisture and sunlight are all known.
func (w Weather) PenmanMonteith() float64 {
	meanC := w.mean()
	minC := knownOr(w.MinC, meanC)
	maxC := knownOr(w.MaxC, meanC)
	heightM := knownOr(w.HeightM, 0)
	saturation := (saturationKPa(minC) + saturationKPa(maxC)) / 2
	vapour := min(saturation, knownOr(w.VapourKPa, w.Humidity*saturation))

	extraterrestrial, daylightHours := w.sun()
	var shortWave, clearness float64
	if extraterrestrial > 0 {
		sunshineShare := min(1, w.SunshineHours/daylightHours)
		shortWave = knownOr(w.RadiationMJ, extraterrestrial*(0.25+0.5*sunshineShare)) // Equation 35.
		clearSky := (0.75 + 2e-5*heightM) * extraterrestrial                          // Equation 37.
		clearness = shortWave / clearSky
	}
	emitted := stefanBoltzmann * (math.Pow(minC+zeroCelsiusK, 4) + math.Pow(maxC+zeroCelsiusK, 4)) / 2
	emissivity := 0.34 - 0.14*math.Sqrt(vapour)
	cloudFactor := 1.35*min(1, max(0.3, clearness)) - 0.35
	longWave := emitted * emissivity * cloudFactor // Equation 39.
	netRadiation := (1-albedo)*shortWave - longWave

	// The slope of the saturation curve, and the psychrometric constant at the
	// pressure of the site's height, both in kPa/°C.
	slope := 4098 * saturationKPa(meanC) / ((meanC + 237.3) * (meanC + 237.3))
	gamma := 0.665e-3 * 101.3 * math.Pow((293-0.0065*heightM)/293, 5.26)

	radiative := mmPerMJ * slope * netRadiation
	aerodynamic := gamma * 900 / (meanC + 273) * w.WindMS * (saturation - vapour)
	return max(0, (radiative+aerodynamic)/(slope+gamma*(1+0.34*w.WindMS)))
}

// Hargreaves returns the reference evaporation in mm a day from the least and
// greatest temperatures (FAO-56, equation 52).
func (w Weather) Hargreaves() float64 {
	extraterrestrial, _ := w.sun()
	return max(0, 0.0023*(w.mean()+17.8)*math.Sqrt(max(0, w.MaxC-w.MinC))*mmPerMJ*extraterrestrial)
}

// Oudin returns the potential evaporation in mm a day from the mean
// temperature alone (Oudin et al. 2005).
func (w Weather) Oudin() float64 {
	extraterrestrial, _ := w.sun()
	return max(0, mmPerMJ*extraterrestrial*(w.mean()+5)/100)
}

func (w Weather) mean() float64 { return knownOr((w.MinC+w.MaxC)/2, w.MeanC) }

// sun returns the radiation at the top of the atmosphere, in MJ/m² a day, and
// the hours of daylight (equations 21 to 25 and 34).
func (w Weather) sun() (radiationMJ, daylightHours float64) {
	angle := 2 * math.Pi * w.DayOfYear / 365
	sinLat, cosLat := math.Sincos(w.LatitudeDeg * math.Pi / 180)
	declination := 0.409 * math.Sin(angle-1.39)
	sinDec, cosDec := math.Sincos(declination)
	sunsetAngle := math.Acos(min(1, max(-1, -sinLat*sinDec/(cosLat*cosDec))))
	inverseDistance := 1 + 0.033*math.Cos(angle)
	incidence := sunsetAngle*sinLat*sinDec + cosLat*cosDec*math.Sin(sunsetAngle)
	radiationMJ = 24 * 60 / math.Pi * solarConstant * inverseDistance * incidence
	daylightHours = 24 * sunsetAngle / math.Pi
	return radiationMJ, daylightHours
}

// saturationKPa returns the saturation vapour pressure, by Tetens's formula.
func saturationKPa(celsius float64) float64 {
	return 0.6108 * math.Exp(17.27*celsius/(celsius+237.3))
}

func knownOr(value, otherwise float64) float64 {
	if math.IsNaN(value) {
		return otherwise
	}
	return value
}
