package regional

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/hydrology/evaporation"
	"github.com/headrace/headrace/hydrology/flow"
)

// The expected values in this file are worked by hand from the manual.

func lowland() Catchment {
	c := Unknown()
	c.AreaKM2 = 31.536 // turns mm into litres a second
	c.SAARMM = 1200
	c.PETMM = 500
	return c
}

func TestEachMethodHasItsOwnInterval(t *testing.T) {
	for _, c := range []struct {
		name, method string
		meanM3S      float64
		want         float64
	}{
		{"errors.jones", "jones", math.NaN(), 0.3},
		{"errors.generic", "budyko", math.NaN(), 0.4},
		{"errors.outside_factor", "ramos", math.NaN(), 0.4 * 1.3},
		{"errors.given", "jones", 2, 0.1},
	} {
		s := settings(c.method)
		s.Ramos = &Ramos{Alpha: 0.9, RainfallMM: []float64{1300, 2000}}
		site := lowland()
		site.BFI = 0.5
		site.MeanFlowM3S = c.meanM3S
		got := estimate(t, estimator(t, s, nil), site).Spread
		near(t, "the bottom of the interval by "+c.name, got.Low, -c.want, 1e-12)
		near(t, "the top of the interval by "+c.name, got.High, c.want, 1e-12)
	}
}

func TestRegionalCurveAndParabolicRunoff(t *testing.T) {
	s := settings("ramos")
	s.Ramos = &Ramos{Alpha: 0.0005, BetaMM: 20, Parabolic: true}
	s.Curve.Q95Ratio = 0.15
	s.Curve.Q50Ratio = new(0.55)
	got := estimate(t, estimator(t, s, nil), lowland())
	near(t, "the mean, from the square of the rainfall", got.MeanFlowM3S, 0.7, 1e-9)
	near(t, "Q95 by q95_ratio", got.Q95M3S, 0.15*0.7, 1e-9)
	near(t, "the median by q50_ratio", got.Regime.Annual.Q50(), 0.55*0.7, 1e-9)
}

func TestGeologyReachesJonesBFI(t *testing.T) {
	c := lowland()
	c.Soil = [5]float64{0.75, 0, 0, 0, 0.25}
	c.Chalk = 0.75
	c.Clay = 0.25
	got := estimate(t, estimator(t, settings("jones"), nil), c)
	near(t, "BFI on chalk and clay", got.BFI, 0.9*0.75+0.2*0.25, 1e-9)
	if got.Regime.Seasons != flow.BritishSeasons(got.BFI) {
		t.Error("Jones's method does not take the British seasons of its BFI")
	}
}

func TestMonthlyRunoff(t *testing.T) {
	s := settings("budyko")
	s.Curve.CarryOver = 0.25
	c := lowland()
	c.MonthlyRainfall = &[12]float64{5}
	months := estimator(t, s, nil).monthlyRunoff(&c)
	near(t, "January, when all the rain falls", months[0], 0.75/flow.MonthShares[0], 1e-4)
	near(t, "what carries over to February", months[1]/months[0], 0.25, 1e-4)

	// With omega 2 a month sheds hypot(P, E) - E, and E goes as Oudin's.
	s.Curve.CarryOver = 0
	c.MonthlyRainfall = &[12]float64{2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2}
	c.Outlet = Position{Lat: -45}
	var sun [12]float64
	var total float64
	for m := range sun {
		w := evaporation.Unknown()
		w.LatitudeDeg = -45
		w.MeanC = 20
		w.DayOfYear = 365.25 * (float64(m) + 0.5) / 12
		sun[m] = w.Oudin()
		total += sun[m]
	}
	shed := func(m int) float64 { return math.Hypot(100, 500*sun[m]/total) - 500*sun[m]/total }
	months = estimator(t, s, nil).monthlyRunoff(&c)
	near(t, "a southern March over July", months[2]/months[6], shed(2)/shed(6), 1e-3)
}

func TestGivenQ95OrBFIMovesTheRestByTheModelsSlopes(t *testing.T) {
	e := estimator(t, settings("regional"), nil)
	c := upland(20)
	v := e.Model().variantFor(&c)
	plain := estimate(t, e, c)
	median := func(e Estimate) float64 { return e.Regime.Annual.Q50() / e.MeanFlowM3S }
	q95 := func(e Estimate) float64 { return q95Index(e.Q95M3S / e.MeanFlowM3S) }

	c.Q95M3S = 1.3 * plain.Q95M3S
	got := estimate(t, e, c)
	moved := q95(got) - q95(plain)
	near(t, "the move of BFI with Q95", bfiIndex(got.BFI)-bfiIndex(plain.BFI), v.BFIPerQ95*moved, 1e-9)
	near(t, "the move of the median with Q95", median(got)-median(plain), v.Q50PerQ95*moved, 1e-9)

	c = upland(20)
	c.BFI = plain.BFI + 0.1
	got = estimate(t, e, c)
	moved = bfiIndex(got.BFI) - bfiIndex(plain.BFI)
	near(t, "the move of Q95 with BFI", q95(got)-q95(plain), v.Q95PerBFI*moved, 1e-9)
	near(t, "the move of the median with BFI", median(got)-median(plain), v.Q50PerBFI*moved, 1e-9)
}

func TestUnusedLayersAreNamed(t *testing.T) {
	e := estimator(t, settings("regional"), nil)
	for want, hide := range map[string]func(*Catchment){
		"soil":        func(c *Catchment) { c.PETMM = math.NaN() },
		"evaporation": func(c *Catchment) { c.Soil[3] = math.NaN() },
	} {
		c := upland(20)
		hide(&c)
		if got := estimate(t, e, c).Unused; !slices.Equal(got, []string{want}) {
			t.Errorf("the unused layers are %v, want %s", got, want)
		}
	}
}

func TestSettingsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*Settings){
		"needs its regression": func(s *Settings) { s.Method = "ramos" },
		"the least first":      func(s *Settings) { s.Ramos = &Ramos{RainfallMM: []float64{2, 1}} },
		"give twelve":          func(s *Settings) { s.Curve.MonthlyFlows = []float64{1} },
		"q50_ratio is below":   func(s *Settings) { s.Curve.Q50Ratio = new(0.05) },
		"short_years":          func(s *Settings) { s.Records.ShortYears = 11 },
		"northern_ireland":     func(s *Settings) { s.NorthernIreland = true },
	} {
		s := settings("jones")
		s.Model = "model.json"
		if err := s.Validate(); err != nil || s.InUse() != "regional" {
			t.Fatalf("settings with a model come to %s, %v", s.InUse(), err)
		}
		spoil(&s)
		if err := s.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestASiteWithItsOwnFlowsMayLieAnywhere(t *testing.T) {
	e := estimator(t, settings("regional"), nil)
	c := lowland()
	c.Outlet = Position{Lon: -72, Lat: -40}
	c.MeanFlowM3S = 2
	if _, err := e.Estimate(&c); err == nil {
		t.Error("the British model gives a Q95 in Chile")
	}
	c.Q95M3S = 0.2
	if got := estimate(t, e, c); got.Method != "given" || got.Outside != nil {
		t.Errorf("the method is %s, outside %v", got.Method, got.Outside)
	}
}

func TestBFIFromSoilIsReported(t *testing.T) {
	s := settings("jones")
	s.NorthernIreland = true
	c := lowland()
	c.Soil = [5]float64{1}
	c.Gravel = 0
	near(t, "BFI of class 1 soil, though Q95 comes from gravel", estimate(t, estimator(t, s, nil), c).BFI, 0.83, 1e-9)
}
