package regional

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/headrace/headrace/hydrology/flow"
)

// A stored model holds coefficients of these exact descriptors, so they may not change.
func TestDescriptors(t *testing.T) {
	c := upland(20)
	c.Soil = [5]float64{0.1, 0.15, 0.2, 0.25, 0.3}
	c.Centroid = Position{Lon: 30, Lat: 60}
	c.Outlet = Position{Lon: 30, Lat: 60.05}
	centre := c.Centroid.point()
	origin := axesAt(Position{Lon: 20, Lat: 50}.point())
	sin := func(degrees float64) float64 { return math.Sin(degrees * math.Pi / 180) }
	want := vector{
		dRainfall:     math.Log(2200),
		dArea:         math.Log(20),
		dEast:         6371 * sin(30) * sin(10), // the orthographic projection
		dNorth:        6371 * (sin(40)*sin(60) - sin(50)*sin(30)*sin(80)),
		dEvaporation:  480,
		dPermeability: 0.023 - 0.0045 - 0.024 - 0.0425 - 0.06,
		dSoil1:        0.1,
		dSoil2:        0.15,
		dSoil4:        0.25,
		dSoil5:        0.3,
		dHeight:       math.Sqrt(380),
		dRelief:       math.Log(120.1),
		dSlope:        math.Log(0.2001),
		dLakes:        math.Sqrt(0.002),
		dGentle:       math.Sqrt(0.02),
		dTexture:      math.Log(0.71),
		dElongation:   math.Log(2*6371*sin(0.025)/math.Sqrt(20) + 0.1),
	}
	for d, got := range c.describe(withEvaporation|withSoil|withTerrain, &centre, &origin) {
		near(t, descriptors[d].name, got, want[d], 1e-9)
	}
}

// The built-in model's prediction, summed plainly from its coefficients.
func TestPredictionIsTheSumOfItsKernels(t *testing.T) {
	e := estimator(t, settings("regional"), nil)
	c := upland(20)
	v := e.Model().variantFor(&c)
	centre := c.Centroid.point()
	x := c.describe(v.needs, &centre, &v.Axes)
	for d, s := range v.Scales {
		x[d] = (x[d] - s.Mean) / s.SD
	}
	s := &v.Surface
	want := s.Constant
	for _, k := range s.Knots {
		var squared float64
		for d := range x {
			squared += math.Pow(x[d]*descriptors[d].weight-k.At[d], 2)
		}
		similarity := 1 / (1 + squared)
		proximity := math.Pow(1+(centre.squaredKM(&k.KM)+0.9*20+k.BlurKM2)/math.Pow(s.Form.RangeKM, 2), -0.5)
		for i := range want {
			want[i] += similarity*k.Similarity[i] + proximity*k.Proximity[i] + similarity*proximity*k.Product[i]
		}
	}
	var logSize float64
	for d := range x {
		logSize += x[d] * v.Spread.Trend[d]
		for i := range want {
			want[i] += x[d] * s.Trend[i][d]
		}
	}
	for _, i := range []int{targetRunoff, targetQ95, targetQ50} {
		want[i] *= math.Exp(-0.2 * x[dRainfall])
	}
	site := placeOf(&x, centre, 20)
	for i, got := range s.at(&x, &site) {
		want[i] += s.Centre[i]
		near(t, "a target", got, want[i], 1e-9)
	}

	got := estimate(t, e, c)
	near(t, "runoff", flow.RunoffMM(got.MeanFlowM3S, 20), flow.BudykoRunoffMM(2200, 480, 3)+2200*want[targetRunoff], 1e-6)
	near(t, "BFI", math.Log((got.BFI+0.05)/(1.1-got.BFI)), want[targetBFI], 1e-9)
	near(t, "Q95", got.Q95M3S/got.MeanFlowM3S, math.Exp(want[targetQ95])-0.02, 1e-9)
	near(t, "the median", got.Regime.Annual.Q50()/got.MeanFlowM3S, want[targetQ50], 1e-9)
	size := math.Exp(max(logSize, -0.5))
	near(t, "the bottom of the interval", got.Spread.Low, v.Spread.Low*size, 1e-9)
	near(t, "the top of the interval", got.Spread.High, v.Spread.High*size, 1e-9)
	if got.Regime.Seasons != nearestSeasons(e.Model().file.Classes, want[targetSeason1], want[targetSeason2]) {
		t.Error("the seasons are not those of the nearest class")
	}
}

func sampleOf(gauges []Gauge) *sample {
	s, _ := new(variant).sample(gauges, new(modelFile).fitCurves(gauges))
	return s
}

// The shortcut of Rasmussen and Williams (2006, §5.4.2) must equal a real refit
// without the group.
func TestHeldOutEqualsRefitting(t *testing.T) {
	s := sampleOf(country(6, 45))
	form := &forms[len(forms)-1]
	k := s.covariance(form)
	all := s.column(targetQ95, form)
	fit, err := solve(k, all, 1)
	if err != nil {
		t.Fatal(err)
	}
	residuals, err := fit.heldOut(s.gauges)
	if err != nil {
		t.Fatal(err)
	}
	var rest column
	for i, g := range s.gauges {
		if g.Group != s.gauges[0].Group {
			rest.rows = append(rest.rows, i)
			rest.y = append(rest.y, all.y[i])
			rest.noise = append(rest.noise, all.noise[i])
		}
	}
	refit, err := solve(k, rest, 1)
	if err != nil {
		t.Fatal(err)
	}
	want := all.y[0]
	for r, i := range rest.rows {
		want -= k.At(0, i) * refit.alpha.AtVec(r)
	}
	near(t, "the held-out residual", residuals[0], want, 1e-9)
}

func TestPriorCovarianceAndNoise(t *testing.T) {
	s := &sample{
		gauges: []*Gauge{{}, {Influenced: true}},
		x:      []vector{{dRainfall: 1, dArea: 2, dPermeability: 3}, {dRainfall: -2}},
		places: []place{{At: vector{1}}, {KM: point{30}, BlurKM2: 300}},
		y:      [][targetCount]float64{{1}, {5}},
	}
	form := &modelForm{Linear: 0.1, Similarity: 3, Proximity: 5, Product: 7, RangeKM: 20, Noise: 2}
	near(t, "the covariance at a similarity and a proximity of a half", s.covariance(form).At(0, 1), 1-0.2+1.5+2.5+1.75, 1e-12)

	c := s.column(targetRunoff, form)
	near(t, "a standardised target", c.y[0], -math.Exp(0.2), 1e-12)
	near(t, "its noise", c.noise[0], 2*0.39*math.Exp(-0.5+0.9-0.4+0.4), 1e-12)
	near(t, "the noise of an influenced gauge", c.noise[1], 20*2*0.39*math.Exp(1-0.8), 1e-12)

	// With a prior variance of 1 and a noise of 3, three quarters of 8 is left over.
	fit, err := solve(mat.NewSymDense(1, []float64{1}), column{rows: []int{0}, y: []float64{8}, noise: []float64{3}}, 2)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the weight of a residual of 6", fit.weight[0], 3/(2.5+36.0/3), 1e-12)
}

func TestFitFollowsAPatternThatNoTrendCan(t *testing.T) {
	wave := func(gauges []Gauge) []Gauge {
		for i := range gauges {
			factor := 1 + 0.3*math.Sin(5*gauges[i].Outlet.Lat)
			gauges[i].MeanFlowM3S *= factor
			gauges[i].Q95M3S *= factor
		}
		return gauges
	}
	gauges := wave(country(7, 250))
	gauges[3].Influenced = true
	model, diagnosis, err := Fit(gauges)
	if err != nil {
		t.Fatal(err)
	}
	chosen := diagnosis.Trials[slices.IndexFunc(diagnosis.Trials, func(trial Trial) bool { return trial.Chosen })]
	if !strings.Contains(chosen.Form, "distance") || !(chosen.Score < diagnosis.Trials[0].Score/2) {
		t.Errorf("the trials are %+v; want kriging over distance to halve the first score", diagnosis.Trials)
	}
	if cause := diagnosis.Influence[3].Cause; !strings.Contains(cause, "marked") {
		t.Errorf("the influenced gauge has the cause %q", cause)
	}
	e := estimator(t, settings("regional"), model)
	var errs, seasonErrs []float64
	for _, g := range wave(country(8, 100)) {
		got := estimate(t, e, g.Ungauged())
		errs = append(errs, math.Abs(got.MeanFlowM3S/g.MeanFlowM3S-1))
		seasonErrs = append(seasonErrs, math.Abs(got.Regime.MonthMean(3)/got.MeanFlowM3S-g.Record.MonthMean(3)/g.Record.Annual.Mean()))
	}
	near(t, "the median error of the mean, which must be under half the wave's 0.2", quantile(errs, 0.5), 0, 0.1)
	near(t, "the median error in April's share", quantile(seasonErrs, 0.5), 0, 0.03)

	// Q95 is a fixed multiple of BFI in this country, so their errors go together.
	v := model.file.Variants[0]
	near(t, "the product of the slopes of Q95 on BFI and back", v.Q95PerBFI*v.BFIPerQ95, 1, 0.2)
	if !v.HasMedian || !(v.Q50PerQ95 > 0 && v.Q50PerBFI > 0) {
		t.Errorf("the median, fitted: %v, has slopes of %g and %g; want both above 0", v.HasMedian, v.Q50PerQ95, v.Q50PerBFI)
	}
}

func TestTypicalPETRecoversTheEvaporation(t *testing.T) {
	var gauges []*Gauge
	for _, petMM := range []float64{300, 650, 900} {
		g := &Gauge{Catchment: upland(20)}
		g.MeanFlowM3S = flow.MeanFlow(flow.BudykoRunoffMM(2200, petMM, 3), 20)
		gauges = append(gauges, g)
	}
	near(t, "the median evaporation", typicalPET(gauges), 650, 0.01)
}

// Normal errors whose size goes as exp(x/2) have an 80% interval of ±1.2816 of it.
func TestFitSpreadRecoversATrend(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 1))
	xs := make([]vector, 5000)
	errs := make([]float64, len(xs))
	for i := range xs {
		xs[i][dArea] = 2*rng.Float64() - 1
		errs[i] = 0.1 * math.Exp(xs[i][dArea]/2) * rng.NormFloat64()
	}

	m := fitSpread(xs, errs)
	near(t, "the trend", m.Trend[dArea], 0.5, 0.08)
	near(t, "the top of the interval", m.High, 0.12816, 0.008)
	near(t, "the bottom of the interval", m.Low, -0.12816, 0.008)
}

// On the curve q = 10(1-p), 2 m³/s above Q95 are there for 0.95 to 0.75 of the time.
func TestUsableVolume(t *testing.T) {
	var c flow.Curve
	for k, p := range flow.Exceedances {
		c[k] = 10 * (1 - p)
	}
	near(t, "2 m³/s above Q95", usableVolume(&c, 2), 2*0.85, 1e-12)
	near(t, "2.2 m³/s above Q95", usableVolume(&c, 2.2), 2.2*0.84, 1e-12)
}

func TestSeasonClassesSeparateUnlikeRivers(t *testing.T) {
	var rivers []*flow.Seasons
	for i := range 32 {
		rivers = append(rivers, flow.BritishSeasons(0.1+0.85*float64(i%2)))
	}
	classes, at := fitSeasons(rivers)
	for i, river := range rivers[:2] {
		near(t, "January's floods in the river's class", nearestSeasons(classes, at[i][0], at[i][1])[3][0], river[3][0], 1e-12)
	}
}

// At its knots, the stored surface must equal the regression on the gauges themselves.
func TestStoredSurfaceEqualsTheRegression(t *testing.T) {
	gauges := country(10, 60)
	for i := range gauges {
		gauges[i].Terrain = upland(1).Terrain
		gauges[i].Centroid = gauges[i].Outlet
	}
	model, _, err := Fit(gauges)
	if err != nil {
		t.Fatal(err)
	}
	v := &model.file.Variants[0]
	if v.Name != "open" || v.CellM != 50 || v.Gauges != 60 || !v.HasBFI || len(v.Surface.Knots) == 0 {
		t.Fatalf("variant %s has cells of %g m, %d gauges, %d knots and BFI: %v", v.Name, v.CellM, v.Gauges, len(v.Surface.Knots), v.HasBFI)
	}
	s, _ := (&variant{needs: v.needs}).sample(gauges, new(modelFile).fitCurves(gauges))
	form := &v.Surface.Form
	c := s.column(targetBFI, form)
	fit, err := solve(s.covariance(form), c, 1)
	if err != nil {
		t.Fatal(err)
	}
	x := vector{dArea: 1, dNorth: -1}
	knot := v.Surface.Knots[0].place
	s.x = append(s.x, x)
	s.places = append(s.places, knot)
	k := s.covariance(form)
	want := c.centre
	for i := range gauges {
		want += c.sd * fit.alpha.AtVec(i) * k.At(i, len(gauges))
	}
	near(t, "the index of BFI", v.Surface.at(&x, &knot)[targetBFI], want, 1e-3)
}

func TestKnotLiesHalfWayBetweenGauges(t *testing.T) {
	got := midpoints([]place{{At: vector{1}, KM: point{10}, BlurKM2: 100}, {At: vector{3}, KM: point{30}, BlurKM2: 300}}, &forms[0])
	if want := []place{{At: vector{2}, KM: point{20}, BlurKM2: 200}}; !slices.Equal(got, want) {
		t.Errorf("the knots are %v, want %v", got, want)
	}
}

func TestCauseFollowsTheLeastWeight(t *testing.T) {
	for _, c := range []struct {
		target   int
		residual float64
		want     string
	}{
		{targetRunoff, 1, "more runoff"},
		{targetRunoff, -1, "less runoff"},
		{targetQ95, 1, "steadier"},
		{targetQ95, -1, "lower in dry weather"},
	} {
		in := Influence{Weight: math.NaN()}
		in.keepLeast(c.target, 0.2, c.residual, false)
		in.keepLeast(targetQ50, 0.4, -c.residual, false)
		if in.Weight != 0.2 || !strings.Contains(in.Cause, c.want) {
			t.Errorf("got %+v, want a weight of 0.2 and %q", in, c.want)
		}
	}
}
