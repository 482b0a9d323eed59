package regional

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.6g, want %.6g ± %g", what, got, want, tolerance)
	}
}

func settings(method string) Settings {
	return Settings{
		Method: method, BudykoOmega: 2, Curve: Curve{Q95Ratio: 0.1, CarryOver: 0.5},
		Jones: flow.Jones{
			DrySAARMM: 500, DryRatio: 0.88, WetSAARMM: 1100, BFIConstant: 0.6, BFIPerSoil: [5]float64{0.23, -0.03, -0.12, -0.17, -0.2},
			ChalkBFI: 0.9, ClayBFI: 0.2, Q95Factor: 0.4, Q95Exponent: 1, GravelQ95Min: 0.078, GravelQ95Per: 0.55,
		},
		Records: gauge.Lengths{LongYears: 10, ShortYears: 2},
		Donors:  Donors{RangeKM: 60, NestedShare: 0.6, ModelNestedShare: 0.9, OwnShare: 0.02, AreaMisfit: 0.05},
		Errors:  Errors{Jones: 0.3, Generic: 0.4, Given: 0.1, Gauged: 0.06, Outside: 1.3},
	}
}

func estimator(t testing.TB, s Settings, m *Model, gauges ...Gauge) *Estimator {
	t.Helper()
	e, err := NewEstimator(s, m)
	if err == nil && len(gauges) > 0 {
		e, _, err = e.WithGauges(gauges)
	}
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func estimate(t testing.TB, e *Estimator, c Catchment) Estimate {
	t.Helper()
	out, err := e.Estimate(&c)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

// upland is a catchment like those of Snowdonia, with every layer.
func upland(areaKM2 float64) Catchment {
	c := Unknown()
	c.AreaKM2, c.SAARMM, c.PETMM, c.Soil = areaKM2, 2200, 480, [5]float64{0, 0.1, 0, 0, 0.9}
	c.Outlet, c.Centroid = Position{-3.85, 52.95}, Position{-3.88, 52.97}
	c.Terrain = Terrain{CellM: 50, MeanHeightM: 380, ReliefM: 120, MeanSlope: 0.2, LakeShare: 0.002, GentleShare: 0.02, Texture: 0.7}
	return c
}

// country returns gauges in Chile that follow a known law, with 5% of noise.
// Runoff and steadiness both rise to the north, which no layer shows.
func country(seed uint64, n int) []Gauge {
	rng := rand.New(rand.NewPCG(seed, 1))
	gauges := make([]Gauge, n)
	for i := range gauges {
		c, north := Unknown(), rng.Float64()
		c.ID, c.AreaKM2, c.SAARMM = fmt.Sprint(i), math.Exp(2+4*rng.Float64()), 1200+1500*rng.Float64()
		c.Outlet = Position{-73 + 2*rng.Float64(), -42 + 3*north}
		c.MeanFlowM3S = flow.MeanFlow((c.SAARMM-600)*(0.8+0.3*north)*math.Exp(0.05*rng.NormFloat64()), c.AreaKM2)
		c.BFI = 0.3 + 0.4*north + 0.02*rng.NormFloat64()
		c.Q95M3S = 0.4 * c.BFI * c.MeanFlowM3S
		record := flow.FromQ95(c.MeanFlowM3S, c.Q95M3S, c.BFI)
		gauges[i] = Gauge{Catchment: c, Group: fmt.Sprint(i % 15), Record: &record}
	}
	return gauges
}
