package regional

import (
	"math"
	"slices"
	"testing"

	"github.com/headrace/headrace/hydrology/flow"
)

// The expected values in this file are the kriging equations for one gauge.

// wendlandAt is Wendland's C² function as he gives it.
func wendlandAt(r float64) float64 { return math.Pow(1-r, 4) * (4*r + 1) }

func TestCorrelations(t *testing.T) {
	a := upland(100)
	b := upland(50)
	b.SAARMM = a.SAARMM * math.Exp(0.2)
	b.Centroid.Lat += 0.2
	b.Outlet.Lat += 0.02
	first := neighbourOf(&a, &prior{indices: indices{targetBFI: 0.1}})
	second := neighbourOf(&b, &prior{indices: indices{targetBFI: 0.4}})
	const kmPerDegree = 6371 * math.Pi / 180

	nested, proximity := first.correlations(&second, 60)
	near(t, "nesting with no terrain", nested, wendlandAt(0.02*kmPerDegree/math.Sqrt(50))/8, 1e-6)
	near(t, "proximity", proximity, wendlandAt(0.2*kmPerDegree/60)/(1+0.25+math.Pow(math.Ln2/4, 2)+0.09), 1e-6)
	_, proximity = first.correlations(&second, 20)
	near(t, "proximity beyond range_km", proximity, 0, 0)
}

func TestOneGaugeCorrectsByItsCovariance(t *testing.T) {
	const departure = 0.09 // in the logarithm of runoff, within the usual
	for method, c := range map[string]struct{ nestedShare, bias float64 }{
		"jones":    {nestedShare: 0.6, bias: departure / 3},
		"regional": {nestedShare: 0.9},
	} {
		s := settings(method)
		s.Donors.RangeKM = 30
		runoff := func(e Estimate, areaKM2 float64) float64 { return math.Log(flow.RunoffMM(e.MeanFlowM3S, areaKM2) + 20) }
		g := Gauge{Catchment: along(1, 40)}
		g.ID = "gauge"
		ungauged := estimate(t, estimator(t, s, nil), g.Catchment)
		g.MeanFlowM3S = flow.MeanFlow(math.Exp(runoff(ungauged, 40)+departure)-20, 40)

		site := along(1, 160)
		site.Centroid.Lat += 0.4 // out of range, so that only the nesting counts
		before := estimate(t, estimator(t, s, nil), site)
		after := estimate(t, estimator(t, s, nil, g), site)
		weight := c.nestedShare * math.Sqrt(0.25) / (1 + s.Donors.OwnShare)
		near(t, method+": the correction", runoff(after, 160)-runoff(before, 160), c.bias+weight*(departure-c.bias), 1e-9)
		blend := func(half float64) float64 { return math.Sqrt(0.25*0.06*0.06 + 0.75*half*half) }
		near(t, method+": the top of the interval, a quarter gauged", after.Spread.High, blend(before.Spread.High), 1e-12)
		near(t, method+": its bottom", after.Spread.Low, -blend(before.Spread.Low), 1e-12)
	}
}

func TestAnInfluencedGaugeHardlyMovesItsNeighbours(t *testing.T) {
	g := gaugeAt(t, "dam", along(1, 40), 1.1)
	s := settings("regional")
	neighbour := along(2, 40)
	plain := estimate(t, estimator(t, s, nil), neighbour).MeanFlowM3S
	natural := estimate(t, estimator(t, s, nil, g), neighbour).MeanFlowM3S
	g.Influenced = true
	influenced := estimate(t, estimator(t, s, nil, g), neighbour).MeanFlowM3S
	near(t, "the pull of an influenced gauge over a natural one's", (influenced-plain)/(natural-plain), 1.02/21.02, 0.002)
}

func TestDonorsAreNamedBestFirst(t *testing.T) {
	e := estimator(t, settings("regional"), nil,
		gaugeAt(t, "third", along(1, 200), 1), gaugeAt(t, "fourth", along(1, 400), 1),
		gaugeAt(t, "first", along(1, 50), 1), gaugeAt(t, "second", along(1, 100), 1))
	if got := estimate(t, e, along(1, 40)).Donors; !slices.Equal(got, []string{"first", "second", "third"}) {
		t.Errorf("the donors are %v", got)
	}
}

func TestAGaugesOwnCurveStands(t *testing.T) {
	shape := flow.Shape{MeanM3S: 3, Q95M3S: 0.4, Q5M3S: 10}
	curve := flow.BritishFamily().Curve(shape)
	site := along(1, 41)
	site.ID = "gauge"
	g := Gauge{Catchment: along(1, 40), Q5M3S: 10}
	g.ID = site.ID
	g.MeanFlowM3S = 3
	g.Q95M3S = 0.4

	got := estimate(t, estimator(t, settings("jones"), nil, g), site)
	near(t, "the mean, whatever the traced area", got.MeanFlowM3S, 3, 1e-9)
	near(t, "Q5 from the table", got.Regime.Annual.At(0.05), 10, 1e-6)
	near(t, "the interval of errors.gauged", got.Spread.High, 0.06, 1e-12)
	if own, ok := g.Curve(); !ok || own != curve {
		t.Errorf("the gauge's curve is %v, want %v", own, curve)
	}

	g.Record = &flow.Regime{Seasons: flow.EvenSeasons()}
	for k, p := range flow.Exceedances {
		g.Record.Annual[k] = 1 - p
	}
	got = estimate(t, estimator(t, settings("jones"), nil, g), site)
	near(t, "Q10 from a straight record", got.Regime.Annual.Q10(), 5.4, 1e-9)
	near(t, "its Q95", got.Q95M3S, 0.3, 1e-9)

	site.Outlet.Lat += 0.02
	if method := estimate(t, estimator(t, settings("jones"), nil, g), site).Method; method == "gauged" {
		t.Error("a namesake 2 km away is taken for the gauge")
	}
}

func TestAnOutlierIsStillMetOnItsOwnRiver(t *testing.T) {
	g := gaugeAt(t, "reservoir", along(1, 40), 0.3)
	g.Influenced = true
	got := estimate(t, estimator(t, settings("regional"), nil, g), along(1, 40))
	near(t, "the flow beside it over its own", got.MeanFlowM3S/g.MeanFlowM3S, 1, 0.01)
}

func TestAGaugesMedianCarriesToItsRiver(t *testing.T) {
	record := flow.Regime{Annual: flow.BritishFamily().Curve(flow.Shape{MeanM3S: 2, Q95M3S: 0.33, Q50M3S: 1.35})}
	g := Gauge{Catchment: along(1, 40), Record: &record}
	g.ID = "gauge"
	g.MeanFlowM3S = 2
	got := estimate(t, estimator(t, settings("jones"), nil, g), along(1, 40))
	near(t, "the median beside the gauge over the mean", got.Regime.Annual.Q50()/got.MeanFlowM3S, 1.35/2, 0.003)
}

func TestAreaToleranceDecidesWhetherASiteIsTheGauge(t *testing.T) {
	g := gaugeAt(t, "gauge", along(1, 40), 1)
	site := along(1, 46)
	site.ID = g.ID
	for tolerance, want := range map[float64]bool{0.05: false, 0.1: true} {
		s := settings("regional")
		s.Donors.AreaMisfit = tolerance
		if got := estimate(t, estimator(t, s, nil, g), site).Method; (got == "gauged") != want {
			t.Errorf("with 15%% more area and a tolerance of %g, the method is %s", tolerance, got)
		}
	}
}
