package describe

import (
	"errors"
	"math"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/hydrology/evaporation"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/physics"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

// mostDerivedCells bounds the work; a finer temperature grid is sampled.
const mostDerivedCells = 1500000

// The median of a sunshine grid tells its unit: no day has more hours than the
// first, and no month more, nor any year fewer, than the second.
const (
	mostDailySunHours   = 24
	mostMonthlySunHours = 400
)

// climateLayer is one grid that evaporation is derived from.
type climateLayer struct {
	name      string
	input     configs.Input
	quantity  raster.Quantity
	low, high float64 // of a believable annual median
	field     func(*evaporation.Weather) *float64

	grid  *Months
	scale float64 // turns its values into those of the field
}

func climateLayers(in *configs.Inputs) (given []climateLayer) {
	type weather = evaporation.Weather
	for _, l := range []climateLayer{
		{name: "temperature", input: in.Temperature, quantity: raster.Temperature, low: -30, high: 40, field: func(w *weather) *float64 { return &w.MeanC }},
		{name: "min_temperature", input: in.MinTemperature, quantity: raster.Temperature, low: -40, high: 35, field: func(w *weather) *float64 { return &w.MinC }},
		{name: "max_temperature", input: in.MaxTemperature, quantity: raster.Temperature, low: -25, high: 45, field: func(w *weather) *float64 { return &w.MaxC }},
		{name: "wind", input: in.Wind, quantity: raster.WindSpeed, high: 15, field: func(w *weather) *float64 { return &w.WindMS }},
		{name: "vapour_pressure", input: in.VapourPressure, quantity: raster.Pressure, low: 0.05, high: 3.8, field: func(w *weather) *float64 { return &w.VapourKPa }},
		{name: "humidity", input: in.Humidity, quantity: raster.Fraction, low: 0.05, high: 1, field: func(w *weather) *float64 { return &w.Humidity }},
		{name: "radiation", input: in.Radiation, quantity: raster.Radiation, low: 3, high: 32, field: func(w *weather) *float64 { return &w.RadiationMJ }},
		{name: "sunshine", input: in.Sunshine, quantity: raster.Plain, low: 1, high: 4400, field: func(w *weather) *float64 { return &w.SunshineHours }},
	} {
		if l.input.Given() {
			given = append(given, l)
		}
	}
	return given
}

// chooseEquation returns the best equation that the inputs allow, in mm a day.
func chooseEquation(s *configs.Survey) (name string, equation func(evaporation.Weather) float64, err error) {
	in := &s.Inputs
	moisture := in.VapourPressure.Given() || in.Humidity.Given()
	light := in.Radiation.Given() || in.Sunshine.Given()
	switch {
	case in.MinTemperature.Given() != in.MaxTemperature.Given():
		return "", nil, s.Errorf("inputs", "min_temperature and max_temperature go together; give both, or only temperature")
	case in.Wind.Given() && moisture && light:
		return "FAO-56 Penman-Monteith", evaporation.Weather.PenmanMonteith, nil
	case in.Wind.Given() || moisture || light:
		return "", nil, s.Errorf("inputs", "FAO-56 needs wind, one of vapour_pressure and humidity, and one of radiation and sunshine; give all three, or only temperatures")
	case in.MinTemperature.Given():
		return "Hargreaves", evaporation.Weather.Hargreaves, nil
	}
	return "Oudin", evaporation.Weather.Oudin, nil
}

func (l *climateLayer) open(r *input.Reader, points crs.CRS) (err error) {
	setting := "inputs." + l.name
	if l.grid, err = OpenMonths(r, setting, l.input, l.quantity, points); err != nil {
		return err
	}
	s, err := l.grid.Year.Summarise(quickSample)
	if err != nil {
		return r.Survey.Errorf(setting, "%w", err)
	}
	if s.DataCells > 0 && (s.Median < l.low || s.Median > l.high) {
		return r.Survey.Errorf(setting, "its median is %.4g, outside the believable %g to %g; set %s.units to what the file holds", s.Median, l.low, l.high, setting)
	}
	l.scale = 1
	switch {
	case l.name == "wind":
		l.scale = evaporation.WindAt2M(1, r.Survey.Evaporation.WindHeightM)
	case l.name == "sunshine" && s.Median > mostMonthlySunHours:
		l.scale = 1 / physics.DaysPerCalendarYear
		r.Notices.Addf("inputs.sunshine is read as hours a year.")
	case l.name == "sunshine" && s.Median > mostDailySunHours:
		l.scale = 12 / physics.DaysPerCalendarYear
		r.Notices.Addf("inputs.sunshine is read as hours a month.")
	}
	return nil
}

// openClimate opens the grids of the climate, each to be read in the CRS of the first.
func openClimate(r *input.Reader) ([]climateLayer, error) {
	layers := climateLayers(&r.Survey.Inputs)
	err := layers[0].open(r, crs.CRS{})
	if err != nil {
		return nil, err
	}
	for i := 1; i < len(layers); i++ {
		err = errors.Join(err, layers[i].open(r, layers[0].grid.Year.CRS))
	}
	return layers, err
}

// coarsened returns a frame of at most about mostDerivedCells, and how many cells
// of f go to the side of each.
func coarsened(f raster.Frame) (_ raster.Frame, step int) {
	step = int(math.Ceil(math.Sqrt(float64(f.Cols) * float64(f.Rows) / mostDerivedCells)))
	f.Cols = (f.Cols + step - 1) / step
	f.Rows = (f.Rows + step - 1) / step
	f.CellWidth *= float64(step)
	f.CellHeight *= float64(step)
	return f, step
}

// deriveEvaporation works out each month's evaporation in each cell of the
// first temperature grid, and returns the year's sum.
func deriveEvaporation(r *input.Reader) (*raster.Grid, error) {
	name, equation, err := chooseEquation(r.Survey)
	if err != nil {
		return nil, err
	}
	layers, err := openClimate(r)
	if err != nil {
		return nil, err
	}
	first := layers[0].grid.Year
	toDegrees, err := crs.NewTransform(first.CRS, crs.WGS84())
	if err != nil {
		return nil, r.Survey.Errorf("inputs."+layers[0].name, "evaporation depends on latitude, so the grid needs a known coordinate system: %w", err)
	}
	r.Notices.Addf("Evaporation is derived from the climate grids by the %s equation.", name)
	if !first.Monthly {
		r.Notices.Addf("inputs.%s has no months, so every month has the year's weather; this gives too little evaporation where summers are warm.", layers[0].name)
	}

	f, step := coarsened(first.Frame)
	if step > 1 {
		r.Notices.Addf("Evaporation is derived at one in %d of the cells of inputs.%s; crop the grid to the survey to use them all.", step*step, layers[0].name)
	}
	values := make([]float32, f.Cols*f.Rows)
	for i := range values {
		x := f.West + (float64(i%f.Cols)+0.5)*f.CellWidth
		y := f.North - (float64(i/f.Cols)+0.5)*f.CellHeight
		mm, err := yearAt(r, layers, orb.Point{x, y}, toDegrees, equation)
		if err != nil {
			return nil, err
		}
		values[i] = float32(mm * r.Survey.Evaporation.Factor)
	}
	return raster.FromValues(f, first.CRS, values), nil
}

// yearAt returns the evaporation at p in mm a year, or NaN where a grid has no data.
func yearAt(r *input.Reader, layers []climateLayer, p orb.Point, toDegrees *crs.Transform, equation func(evaporation.Weather) float64) (float64, error) {
	var year [12]evaporation.Weather
	for m := range year {
		year[m] = evaporation.Unknown()
	}
	for i := range layers {
		l := &layers[i]
		values, err := l.grid.At(p)
		if err != nil {
			return 0, r.Survey.Errorf("inputs."+l.name, "%w", err)
		}
		for m, v := range values {
			if math.IsNaN(v) {
				return v, nil
			}
			*l.field(&year[m]) = v * l.scale
		}
	}
	lonLat, err := toDegrees.Point(p)
	if err != nil {
		return math.NaN(), nil
	}
	var mm, day float64
	for m, w := range year {
		days := physics.DaysPerCalendarYear * flow.MonthShares[m]
		w.LatitudeDeg = lonLat[1]
		w.HeightM = r.Survey.Evaporation.HeightM
		w.DayOfYear = day + days/2
		mm += days * equation(w)
		day += days
	}
	return mm, nil
}
