package gauge

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

var october = time.Date(1990, time.October, 1, 0, 0, 0, 0, time.UTC)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.8g, want %.8g ± %g", what, got, want, tolerance)
	}
}

func days(years int, flowOn func(day int) float64) Record {
	r := Record{Start: october, FlowM3S: make([]float64, int(october.AddDate(years, 0, 0).Sub(october).Hours()/24))}
	for i := range r.FlowM3S {
		r.FlowM3S[i] = flowOn(i)
	}
	return r
}

func randomRiver(seed uint64, years int) Record {
	rng := rand.New(rand.NewPCG(seed, 0))
	var x float64
	return days(years, func(day int) float64 {
		x = 0.9*x + 0.35*rng.NormFloat64()
		return math.Exp(x + 0.6*math.Sin(float64(day)*2*math.Pi/365.25))
	})
}

// A base flow of 1 with a spike of 5 every fifth day has a BFI of 5/10.
func TestBFI(t *testing.T) {
	spiky := days(3, func(day int) float64 { return 1 + 5*float64(day%5/4) })
	near(t, "BFI", spiky.BFI(), 0.5, 0.001)
	near(t, "BFI of a steady river", days(1, func(int) float64 { return 2 }).BFI(), 1, 1e-12)
	for i := 100; i < 600; i++ {
		spiky.FlowM3S[i] = math.NaN()
	}
	near(t, "BFI about a gap", spiky.BFI(), 0.5, 0.002)
	if bfi := days(1, func(int) float64 { return 0 }).BFI(); !math.IsNaN(bfi) {
		t.Errorf("a dry river has the BFI %g", bfi)
	}
}

func TestMonthsFollowTheCalendar(t *testing.T) {
	r := Record{Start: time.Date(1999, 1, 31, 9, 0, 0, 0, time.UTC), FlowM3S: make([]float64, 1500)}
	for i, m := range r.Months() {
		if want := int(r.Start.AddDate(0, 0, i).Month()) - 1; m != want {
			t.Fatalf("day %d is in month %d, want %d", i, m, want)
		}
	}
}

func TestNegativeFlowIsRefusedByDate(t *testing.T) {
	_, err := Record{Start: october, FlowM3S: []float64{1, -999}}.Summarise()
	if err == nil || !strings.Contains(err.Error(), "1990-10-02") {
		t.Errorf("got %v", err)
	}
}

func TestWaterYearsLeaveOutBrokenYears(t *testing.T) {
	r := days(3, func(day int) float64 {
		if day > 400 && day < 450 {
			return math.NaN()
		}
		return 2
	})
	years := r.WaterYears(time.October)
	if len(years) != 2 || years[0].Year != 1990 || years[1].Year != 1992 || years[1].MeanM3S != 2 {
		t.Errorf("got %+v", years)
	}
}

func TestDoubleMassFindsARatingChange(t *testing.T) {
	neighbour := randomRiver(1, 20)
	shifted := days(20, func(day int) float64 {
		if day >= 4383 { // 1 October 2002.
			return 1.3 * neighbour.FlowM3S[day]
		}
		return neighbour.FlowM3S[day]
	})
	reference := [][]Year{neighbour.WaterYears(time.October)}
	b, ok := DoubleMass(shifted.WaterYears(time.October), reference)
	if !ok || !b.Significant || b.Year != 2002 {
		t.Errorf("got %+v", b)
	}
	near(t, "ratio", b.Ratio, 1.3, 1e-9)
	if b, _ := DoubleMass(neighbour.Transfer(7).WaterYears(time.October), reference); b.Significant {
		t.Errorf("a gauge in proportion has the break %+v", b)
	}
}

func TestMassCurveSeldomCriesWolf(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	alarms := 0
	for range 5000 {
		years := make([]Year, 20)
		for i := range years {
			years[i] = Year{Year: i, MeanM3S: 10 + rng.NormFloat64()}
		}
		if b, _ := MassCurve(years); b.Significant {
			alarms++
		}
	}
	near(t, "share of false alarms", float64(alarms)/5000, 0.01, 0.006)
}

// Jones (1988), §2.3.2.
func TestLengths(t *testing.T) {
	for years, want := range map[int]Use{1: UseNothing, 2: UseShape, 9: UseShape, 10: UseAll} {
		s, err := randomRiver(2, years).Summarise()
		if got := (Lengths{LongYears: 10, ShortYears: 2}).Use(&s); err != nil || got != want {
			t.Errorf("%d years: got %v, %v; want %v", years, got, err, want)
		}
	}
}

func TestTransfers(t *testing.T) {
	r := randomRiver(3, 20)
	scaled, _ := r.Transfer(5).Summarise()
	near(t, "mean after scaling", scaled.Regime.Annual.Mean(), 5, 1e-9)
	shares := Record{FlowM3S: []float64{1, 4, math.NaN(), 2, 2}}.Exceedances()
	for day, want := range map[int]float64{0: 0.875, 1: 0.125, 3: 0.375, 4: 0.625} {
		near(t, "exceedance", shares[day], want, 0)
	}
}

// Five years at 2 m³/s, ten at 1 and five at 2, through 100 kW for each m³/s.
func TestSimulation(t *testing.T) {
	r := days(20, func(day int) float64 {
		if day >= 1826 && day < 5479 {
			return 1
		}
		return 2
	})
	y, err := Simulation{WaterYearStart: 10, DryYearExceedance: 0.9, FirmExceedance: 0.95}.Run(r, func(_ int, q float64) float64 { return 100 * q })
	if err != nil || len(y.Years) != 20 || len(y.DryDecade) != 10 {
		t.Fatalf("got %+v, %v", y, err)
	}
	near(t, "mean energy", y.MeanMWh, 1.5*876, 0.2)
	near(t, "dry year", y.DryYearMWh, 876, 1e-9)
	near(t, "firm power", y.FirmKW, 100, 1e-9)
	near(t, "dry decade", y.DryDecade[9], 1/1.5, 1e-3)
}
