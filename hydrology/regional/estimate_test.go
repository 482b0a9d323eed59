package regional

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/hydrology/flow"
)

// Each runoff is worked by hand. An area of 31.536 km² turns mm into litres a second.
func TestSimpleMethods(t *testing.T) {
	c := Unknown()
	c.AreaKM2, c.SAARMM, c.PETMM, c.RunoffMM, c.BFI = 31.536, 1200, 500, 640, 0.5
	for method, runoffMM := range map[string]float64{"jones": 700, "budyko": 1300 - 500, "runoff_grid": 640, "ramos": 0.9*1200 - 400} {
		s := settings(method)
		s.Ramos = &Ramos{Alpha: 0.9, BetaMM: 400, RainfallMM: []float64{600, 1000}}
		got := estimate(t, estimator(t, s, nil), c)
		near(t, method, 1000*got.MeanFlowM3S, runoffMM, 1e-6)
		near(t, "Q95", got.Q95M3S/got.MeanFlowM3S, 0.2, 1e-9)
		if got.Method != method || (len(got.Outside) > 0) != (method == "ramos") {
			t.Errorf("%s: got method %s, outside %v", method, got.Method, got.Outside)
		}
	}
	s := settings("regional")
	s.NorthernIreland, c.Gravel = true, 0.2
	got := estimate(t, estimator(t, s, nil), c)
	near(t, "Q95 in Northern Ireland", got.Q95M3S/got.MeanFlowM3S, 0.188, 1e-9)
}

func TestASiteIsToldWhatItLacks(t *testing.T) {
	e, c := estimator(t, settings("jones"), nil), Unknown()
	for _, step := range []struct {
		want string
		then func()
	}{
		{"the mean flow needs", func() { c.MeanFlowM3S = 2 }},
		{"the duration curve needs", func() { c.Q95M3S = 3 }},
		{"Q95 is the low flow", func() {}},
	} {
		if _, err := e.Estimate(&c); err == nil || !strings.Contains(err.Error(), step.want) {
			t.Errorf("got %v, want %q", err, step.want)
		}
		step.then()
	}
}

func TestVariantsFollowTheLayers(t *testing.T) {
	e := estimator(t, settings("regional"), nil)
	for want, hide := range map[string]func(*Catchment){
		"regional-full":     func(*Catchment) {},
		"regional-open":     func(c *Catchment) { c.Soil[0] = math.NaN() },
		"regional-maps":     func(c *Catchment) { c.Terrain.CellM = 25 },
		"regional-rainfall": func(c *Catchment) { c.Terrain.Texture, c.PETMM = math.NaN(), math.NaN() },
		"jones":             func(c *Catchment) { c.Outlet, c.Centroid = Unknown().Outlet, Unknown().Centroid },
	} {
		c := upland(20)
		hide(&c)
		got := estimate(t, e, c)
		if got.Method != want || len(got.Outside) > 0 {
			t.Errorf("got %s outside %v, want %s", got.Method, got.Outside, want)
		}
		near(t, want+" runoff against rainfall less evaporation", flow.RunoffMM(got.MeanFlowM3S, 20), 1720, 250)
	}
	if got := estimate(t, e, upland(0.1)).Outside; !slices.Contains(got, "area") {
		t.Errorf("a tenth of a km² is outside %v", got)
	}
}

func TestGivenValuesStand(t *testing.T) {
	e := estimator(t, settings("regional"), nil)
	c := upland(20)
	plain := estimate(t, e, c)
	c.BFI = plain.BFI + 0.3
	if got := estimate(t, e, c); got.BFI != c.BFI || got.Q95M3S < 1.3*plain.Q95M3S {
		t.Errorf("a BFI of %.2f moved Q95 from %.3f to only %.3f", got.BFI, plain.Q95M3S, got.Q95M3S)
	}
	c.MeanFlowM3S, c.Q95M3S = 1.5, 0.123
	if got := estimate(t, e, c); got.MeanFlowM3S != 1.5 || got.Regime.Annual.Q95() != 0.123 || got.Method != "given" {
		t.Errorf("got %+v", got)
	}
}

func TestAnyCatchmentGetsAWholeCurve(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for _, method := range []string{"regional", "jones", "budyko"} {
		e := estimator(t, settings(method), nil)
		for range 500 {
			c, share := upland(math.Exp(12*rng.Float64()-3)), rng.Float64()
			c.SAARMM, c.PETMM, c.Soil = 100+5000*rng.Float64(), 1500*rng.Float64(), [5]float64{share, 0, 0, 1 - share, 0}
			c.Centroid = Position{10*rng.Float64() - 8, 49 + 11*rng.Float64()}
			c.Terrain.MeanSlope, c.Terrain.LakeShare = rng.Float64(), rng.Float64()
			got := estimate(t, e, c)
			curve := got.Regime.Annual
			slices.Reverse(curve[:])
			if !slices.IsSorted(curve[:]) || !(curve[0] >= 0) || !(got.BFI >= 0 && got.BFI <= 1) || !(got.Spread.Low < 0) {
				t.Fatalf("%+v gives %+v", c, got)
			}
			near(t, "mean", got.Regime.Annual.Mean(), got.MeanFlowM3S, 1e-9*got.MeanFlowM3S)
		}
	}
}

func TestSeasonsOutsideBritain(t *testing.T) {
	s := settings("budyko")
	c := Unknown()
	c.AreaKM2, c.SAARMM, c.PETMM = 100, 2000, 900
	c.MonthlyRainfall = &[12]float64{10, 10, 20, 40, 100, 400, 600, 500, 250, 50, 10, 10}
	if r := estimate(t, estimator(t, s, nil), c).Regime; r.MonthMean(7) < 5*r.MonthMean(2) {
		t.Errorf("a monsoon gives %.2f in August and %.2f in March", r.MonthMean(7), r.MonthMean(2))
	}
	s.Curve.MonthlyFlows = []float64{1, 1, 1, 2, 3, 3, 2, 1, 1, 1, 1, 1}
	r := estimate(t, estimator(t, s, nil), c).Regime
	near(t, "June over January", r.MonthMean(5)/r.MonthMean(0), 3, 0.1)
}

func BenchmarkEstimate(b *testing.B) {
	c := upland(20)
	gauges := country(1, 670)
	for i := range gauges {
		gauges[i].Outlet = Position{gauges[i].Outlet.Lon*3 + 213, gauges[i].Outlet.Lat*3 + 176}
	}
	for name, e := range map[string]*Estimator{
		"jones":  estimator(b, settings("jones"), nil),
		"model":  estimator(b, settings("regional"), nil),
		"donors": estimator(b, settings("regional"), nil, gauges...),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				estimate(b, e, c)
			}
		})
	}
}
