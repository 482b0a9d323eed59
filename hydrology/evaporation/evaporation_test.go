package evaporation

import (
	"fmt"
	"math"
	"testing"
)

// FAO-56, Example 18: Brussels on 6 July.
func brussels() Weather {
	w := Unknown()
	w.LatitudeDeg, w.HeightM, w.DayOfYear = 50.8, 100, 187
	w.MinC, w.MaxC, w.VapourKPa, w.SunshineHours = 12.3, 21.5, 1.409, 9.25
	w.WindMS = WindAt2M(10/3.6, 10)
	return w
}

func Example() {
	fmt.Printf("%.1f mm a day\n", brussels().PenmanMonteith())
	// Output: 3.9 mm a day
}

func TestWorkedExamples(t *testing.T) {
	top, daylight := brussels().sun()
	lyon := Unknown() // FAO-56, Example 20: July near Lyon.
	lyon.LatitudeDeg, lyon.DayOfYear, lyon.MinC, lyon.MaxC = 45.72, 196, 14.8, 26.6
	for _, c := range []struct {
		what                 string
		got, want, tolerance float64
	}{
		{"wind", brussels().WindMS, 2.078, 0.0005},
		{"radiation above the atmosphere", top, 41.09, 0.005},
		{"daylight", daylight, 16.1, 0.05},
		{"Penman-Monteith", brussels().PenmanMonteith(), 3.88, 0.005},
		{"Hargreaves", lyon.Hargreaves(), 5.0, 0.05},
		{"Oudin, by hand", brussels().Oudin(), 41.09 / 2.45 * (16.9 + 5) / 100, 0.01},
	} {
		if !(math.Abs(c.got-c.want) <= c.tolerance) {
			t.Errorf("%s = %.4f, want %g", c.what, c.got, c.want)
		}
	}
}

func TestPolarNightIsFinite(t *testing.T) {
	w := brussels()
	w.LatitudeDeg, w.DayOfYear, w.SunshineHours = 80, 1, 0
	if e := w.PenmanMonteith() + w.Hargreaves() + w.Oudin(); !(e >= 0 && e < 5) {
		t.Errorf("got %g", e)
	}
}

// Example 18 works its sunshine into 22.07 MJ/m² and has a mean saturation vapour
// pressure of 1.997 kPa, so either form of the inputs must give its answer.
func TestOtherFormsOfTheInputs(t *testing.T) {
	w := brussels()
	w.SunshineHours = math.NaN()
	w.RadiationMJ = 22.07
	w.VapourKPa = math.NaN()
	w.Humidity = 1.409 / 1.997
	if got := w.PenmanMonteith(); !(math.Abs(got-3.88) <= 0.005) {
		t.Errorf("from radiation and humidity, Penman-Monteith = %.4f, want 3.88", got)
	}
	w.MinC = math.NaN()
	w.MeanC = 16.9
	if got, want := w.Oudin(), brussels().Oudin(); !(math.Abs(got-want) < 1e-9) {
		t.Errorf("from the mean temperature, Oudin = %.4f, want %.4f", got, want)
	}
}

// Evaporation is linear in radiation until the sky is clear. By equation 37 of
// FAO-56 that is at 75% of the radiation above the atmosphere, and 81% at 3,000 m.
func TestAClearSkyIsBrighterOnAMountain(t *testing.T) {
	w := brussels()
	w.HeightM = 3000
	top, _ := w.sun()
	at := func(share float64) float64 {
		w.RadiationMJ = share * top
		return w.PenmanMonteith()
	}
	cloudy := at(0.64) - at(0.60)
	if bright := at(0.80) - at(0.76); math.Abs(bright-cloudy) > 1e-9 {
		t.Errorf("evaporation rises by %.4f under a bright sky and by %.4f under a cloudy one", bright, cloudy)
	}
}
