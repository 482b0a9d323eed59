package regional

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

type donor struct {
	neighbour
	gauge    *Gauge
	observed indices
	// weight and local are the donor's kriging coefficients. The second belongs
	// to the part of its departure that is kept to its own reach.
	weight, local indices
}

// donorSet corrects estimates by kriging the gauges' departures from theirs.
type donorSet struct {
	Donors
	donors []donor
	// bias is the departure that all gauges share.
	bias indices
	byID map[string]*donor
}

// WithGauges returns an estimator that corrects every site from the gauges, and
// the number of them that it can use.
func (e *Estimator) WithGauges(gauges []Gauge) (*Estimator, int, error) {
	set := &donorSet{Donors: e.settings.Donors, byID: map[string]*donor{}}
	if e.model != nil {
		set.NestedShare = set.ModelNestedShare
	}
	gauges = slices.Clone(gauges)
	var departures []indices
	for i := range gauges {
		g := &gauges[i]
		c := g.Ungauged()
		ungauged := e.prior(&c)
		ungauged.fillMedian()
		d := donor{neighbour: neighbourOf(&g.Catchment, &ungauged), gauge: g, observed: g.observed(ungauged.family)}
		var departure indices
		for t := range departure {
			departure[t] = d.observed[t] - ungauged.indices[t]
		}
		if known(d.centre[0]+d.areaKM2) && slices.ContainsFunc(departure[:], known) {
			set.donors = append(set.donors, d)
			departures = append(departures, departure)
		}
	}
	if len(set.donors) == 0 {
		return nil, 0, errors.New("no gauge has a position, an area, the layers that the method needs, and an observed flow")
	}
	for i := range set.donors {
		set.byID[set.donors[i].gauge.ID] = &set.donors[i]
	}
	for t := range indexCount {
		if err := set.krige(t, departures, e.model == nil); err != nil {
			return nil, 0, err
		}
	}
	out := *e
	out.donors = set
	return &out, len(set.donors), nil
}

// fillMedian gives a prior without a median that of its type curve, so that
// gauges have something to correct.
func (p *prior) fillMedian() {
	if !known(p.indices[targetQ50]) && known(p.indices[targetQ95]) {
		c := p.curve(p.family, 1)
		p.indices[targetQ50] = c.Q50()
	}
}

func (s *donorSet) covariance(nested, proximity float64) float64 {
	return s.NestedShare*math.Sqrt(nested) + (1-s.NestedShare)*proximity
}

// typicalDeparture is the least that is taken as the spread of each index's
// departures. The gauges that a model was fitted on lie closer to it than that.
var typicalDeparture = indices{targetRunoff: 0.1, targetBFI: 0.25, targetQ95: 0.3, targetQ50: 0.06}

const (
	// sdPerMAD turns a median absolute deviation into a normal standard deviation.
	sdPerMAD = 1.48
	// outlierSDs is the departure beyond which a gauge is an outlier.
	outlierSDs = 2
	// biasShrinkage pulls the shared bias to zero, as this many gauges with none would.
	biasShrinkage = 2
	// maxNugget is the variance of a gauge's own error at which kriging gives up.
	maxNugget = 100
)

// krige finds the donors' coefficients for one index. A gauge that departs by
// more than twice the usual amount is probably regulated or fed by groundwater.
// The excess gets a term of its own that fades along its river, so the gauge is
// still met, but hardly moves its neighbours.
func (s *donorSet) krige(t int, departures []indices, shareBias bool) error {
	var rows []*donor
	var y []float64
	for i := range departures {
		if v := departures[i][t]; known(v) {
			rows = append(rows, &s.donors[i])
			y = append(y, v)
		}
	}
	n := len(rows)
	if n == 0 {
		return nil
	}
	if shareBias {
		s.bias[t] = quantile(y, 0.5) * float64(n) / float64(n+biasShrinkage)
	}
	sizes := make([]float64, n)
	for i := range y {
		y[i] -= s.bias[t]
		sizes[i] = math.Abs(y[i])
	}
	typicalSD := max(typicalDeparture[t], sdPerMAD*quantile(sizes, 0.5))

	k := mat.NewSymDense(n, nil)
	nesting := mat.NewDense(n, n, nil)
	for i, a := range rows {
		for j := i; j < n; j++ {
			nested, proximity := a.correlations(&rows[j].neighbour, s.RangeKM)
			k.SetSym(i, j, s.covariance(nested, proximity))
			nesting.Set(i, j, nested)
			nesting.Set(j, i, nested)
		}
	}
	excess := make([]float64, n)
	for i, d := range rows {
		excess[i] = max(0, y[i]*y[i]/(typicalSD*typicalSD)-outlierSDs*outlierSDs)
		if d.gauge.Influenced {
			excess[i] += influencedNoise
		}
		if excess[i] > 0 {
			k.SymRankOne(k, excess[i], nesting.RowView(i))
		}
	}
	// Where only some gauges are traced, the matrix may not be positive definite,
	// so the nugget is doubled until it is.
	var chol mat.Cholesky
	added := 0.0
	for nugget := s.OwnShare; ; nugget *= 2 {
		for i := range n {
			k.SetSym(i, i, k.At(i, i)+nugget-added)
		}
		added = nugget
		if chol.Factorize(k) {
			break
		}
		if nugget > maxNugget {
			return errSingular
		}
	}
	var alpha mat.VecDense
	if chol.SolveVecTo(&alpha, mat.NewVecDense(n, y)) != nil {
		return errSingular
	}
	for i, d := range rows {
		d.weight[t] = alpha.AtVec(i)
		d.local[t] = excess[i] * mat.Dot(nesting.RowView(i), &alpha)
	}
	return nil
}

// namedDonors is how many donors a site lists.
const namedDonors = 3

// correct moves a prior towards the gauges, names those that count most, and narrows
// the spread on a gauged river. It returns the gauge that the site is, if any.
func (s *donorSet) correct(c *Catchment, p *prior, out *Estimate, gaugedError float64) *Gauge {
	site := neighbourOf(c, p)
	p.fillMedian()
	var covariances [namedDonors]float64 // of the strongest, falling
	var strongest [namedDonors]*donor
	var mostNested float64
	correction := s.bias
	for i := range s.donors {
		d := &s.donors[i]
		nested, proximity := site.correlations(&d.neighbour, s.RangeKM)
		if !(nested+proximity > 0) {
			continue
		}
		covariance := s.covariance(nested, proximity)
		for t := range correction {
			correction[t] += covariance*d.weight[t] + nested*d.local[t]
		}
		if known(d.gauge.MeanFlowM3S) {
			mostNested = max(mostNested, nested)
		}
		// Insert d in order, moving the weaker donors down.
		for r := range covariances {
			if covariance > covariances[r] {
				covariances[r], covariance = covariance, covariances[r]
				strongest[r], d = d, strongest[r]
			}
		}
	}
	for t := range correction {
		p.indices[t] += correction[t]
	}
	for _, d := range strongest {
		if d != nil {
			out.Donors = append(out.Donors, d.gauge.ID)
		}
	}
	own := s.byID[c.ID]
	if own == nil || !own.isAt(&site, s.AreaMisfit) {
		own = nil
	} else {
		for t, v := range own.observed {
			p.indices[t] = knownOr(v, p.indices[t])
		}
		out.Method = "gauged"
		out.Donors = []string{own.gauge.ID}
		if known(own.gauge.MeanFlowM3S) {
			mostNested = 1
			out.Outside = nil
			p.indices[targetRunoff] = runoffIndex(own.observed.runoffMM() * own.areaKM2 / c.AreaKM2)
		}
	}
	// The gauged part of the catchment has the gauge's error, and the rest its own.
	blend := func(half float64) float64 {
		return math.Sqrt(mostNested*gaugedError*gaugedError + (1-mostNested)*half*half)
	}
	out.Spread = Spread{Low: -blend(out.Spread.Low), High: blend(out.Spread.High)}
	if own == nil {
		return nil
	}
	return own.gauge
}

// isAt reports whether a site that has the donor's id really is the donor: two
// tables may well both count from 1.
func (d *donor) isAt(site *neighbour, areaMisfit float64) bool {
	sameArea := math.Abs(site.areaKM2/d.areaKM2-1) <= 2*areaMisfit
	overAKilometreApart := site.outlet.squaredKM(&d.outlet) > 1 // false if either is not known
	return sameArea && !overAKilometreApart
}
