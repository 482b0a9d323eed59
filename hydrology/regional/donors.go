package regional

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// neighbour is what decides how much two catchments tell of each other.
type neighbour struct {
	centre, outlet point
	areaKM2        float64
	// These are in units of a telling difference.
	logRain, logArea, permeability float64
	terrain                        *Terrain
}

func neighbourOf(c *Catchment, g *guess) neighbour {
	return neighbour{
		centre: c.Centre().point(), outlet: c.Outlet.point(), areaKM2: c.AreaKM2, terrain: &c.Terrain,
		logRain: math.Log(c.SAARMM) / 0.4, logArea: math.Log(c.AreaKM2) / 4, permeability: g.indices[tBFI],
	}
}

// ties returns the share of the larger catchment that the smaller covers, and
// how near and alike the two are; each from 0 to 1. Both change smoothly along a
// river, so corrections do too.
func (a *neighbour) ties(b *neighbour, rangeKM float64) (nested, near float64) {
	ratio := min(a.areaKM2, b.areaKM2) / max(a.areaKM2, b.areaKM2)
	if a.terrain.Basin != 0 && b.terrain.Basin != 0 {
		if a.terrain.holds(b.terrain) || b.terrain.holds(a.terrain) {
			nested = ratio
		}
	} else if apart := a.outlet.squaredKM(&b.outlet) / min(a.areaKM2, b.areaKM2); apart < 1 {
		// With no river network, only catchments of like size with outlets close
		// together can be taken to share a river.
		nested = ratio * ratio * ratio * wendland(math.Sqrt(apart))
	}
	if squared := a.centre.squaredKM(&b.centre); squared < rangeKM*rangeKM {
		rain, area, ground := or(a.logRain-b.logRain, 0), a.logArea-b.logArea, or(a.permeability-b.permeability, 0)
		near = wendland(math.Sqrt(squared)/rangeKM) / (1 + rain*rain + area*area + ground*ground)
	}
	return nested, near
}

// wendland is a correlation that falls smoothly from 1 at 0 to nothing at 1.
func wendland(r float64) float64 {
	s := (1 - r) * (1 - r)
	return s * s * (4*r + 1)
}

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
		first := e.guess(&c)
		first.fillMedian()
		d := donor{neighbour: neighbourOf(&g.Catchment, &first), gauge: g, observed: g.observed(first.family)}
		var departure indices
		for t := range departure {
			departure[t] = d.observed[t] - first.indices[t]
		}
		if known(d.centre[0]+d.areaKM2) && slices.ContainsFunc(departure[:], known) {
			set.donors, departures = append(set.donors, d), append(departures, departure)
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

// fillMedian gives a guess without a median that of its type curve, so that
// gauges have something to correct.
func (g *guess) fillMedian() {
	if !known(g.indices[tQ50]) && known(g.indices[tQ95]) {
		c := g.curve(g.family, 1)
		g.indices[tQ50] = c.Q50()
	}
}

func (s *donorSet) covariance(nested, near float64) float64 {
	return s.NestedShare*math.Sqrt(nested) + (1-s.NestedShare)*near
}

// typicalDeparture is the least that is taken as the spread of each index's
// departures. The gauges that a model was fitted on lie closer to it than that.
var typicalDeparture = indices{0.1, 0.25, 0.3, 0.06}

// krige finds the donors' coefficients for one index. A gauge that departs by
// more than twice the usual amount is probably regulated or fed by groundwater.
// The excess gets a term of its own that fades along its river, so the gauge is
// still met, but does not speak for its neighbours.
func (s *donorSet) krige(t int, departures []indices, shareBias bool) error {
	var rows []*donor
	var y []float64
	for i := range departures {
		if v := departures[i][t]; known(v) {
			rows, y = append(rows, &s.donors[i]), append(y, v)
		}
	}
	n := len(rows)
	if n == 0 {
		return nil
	}
	if shareBias {
		s.bias[t] = quantile(y, 0.5) * float64(n) / float64(n+2)
	}
	sizes := make([]float64, n)
	for i := range y {
		y[i] -= s.bias[t]
		sizes[i] = math.Abs(y[i])
	}
	usual := max(typicalDeparture[t], 1.48*quantile(sizes, 0.5))

	k, nesting := mat.NewSymDense(n, nil), mat.NewDense(n, n, nil)
	for i, a := range rows {
		for j := i; j < n; j++ {
			nested, near := a.ties(&rows[j].neighbour, s.RangeKM)
			k.SetSym(i, j, s.covariance(nested, near))
			nesting.Set(i, j, nested)
			nesting.Set(j, i, nested)
		}
	}
	excess := make([]float64, n)
	for i, d := range rows {
		if excess[i] = max(0, y[i]*y[i]/(usual*usual)-4); d.gauge.Influenced {
			excess[i] += influencedNoise
		}
		if excess[i] > 0 {
			k.SymRankOne(k, excess[i], nesting.RowView(i))
		}
	}
	// Where only some gauges are traced, the ties may not quite be a covariance.
	var chol mat.Cholesky
	for added, own := 0.0, s.OwnShare; ; added, own = own, 2*own {
		for i := range n {
			k.SetSym(i, i, k.At(i, i)+own-added)
		}
		if chol.Factorize(k) {
			break
		}
		if own > 100 {
			return errSingular
		}
	}
	var alpha mat.VecDense
	if chol.SolveVecTo(&alpha, mat.NewVecDense(n, y)) != nil {
		return errSingular
	}
	for i, d := range rows {
		d.weight[t], d.local[t] = alpha.AtVec(i), excess[i]*mat.Dot(nesting.RowView(i), &alpha)
	}
	return nil
}

// namedDonors is how many donors a site lists.
const namedDonors = 3

// correct moves a guess towards the gauges, names the chief of them, and narrows
// the spread on a gauged river. It returns the gauge that the site is, if any.
func (s *donorSet) correct(c *Catchment, g *guess, out *Estimate, gaugedError float64) *Gauge {
	site := neighbourOf(c, g)
	g.fillMedian()
	var ties [namedDonors]float64
	var named [namedDonors]*donor
	var mostNested float64
	correction := s.bias
	for i := range s.donors {
		d := &s.donors[i]
		nested, near := site.ties(&d.neighbour, s.RangeKM)
		if !(nested+near > 0) {
			continue
		}
		tie := s.covariance(nested, near)
		for t := range correction {
			correction[t] += tie*d.weight[t] + nested*d.local[t]
		}
		if known(d.gauge.MeanFlowM3S) {
			mostNested = max(mostNested, nested)
		}
		for r := range ties {
			if tie > ties[r] {
				ties[r], tie, named[r], d = tie, ties[r], d, named[r]
			}
		}
	}
	for t := range correction {
		g.indices[t] += correction[t]
	}
	for _, d := range named {
		if d != nil {
			out.Donors = append(out.Donors, d.gauge.ID)
		}
	}
	own := s.byID[c.ID]
	if own == nil || !own.isAt(&site, s.AreaMisfit) {
		own = nil
	} else {
		for t, v := range own.observed {
			g.indices[t] = or(v, g.indices[t])
		}
		out.Method, out.Donors = "gauged", []string{own.gauge.ID}
		if known(own.gauge.MeanFlowM3S) {
			mostNested, out.Outside = 1, nil
			g.indices[tRunoff] = runoffIndex(own.observed.runoffMM() * own.areaKM2 / c.AreaKM2)
		}
	}
	// The gauged part of the catchment has the gauge's error, and the rest its own.
	blend := func(half float64) float64 {
		return math.Sqrt(mostNested*gaugedError*gaugedError + (1-mostNested)*half*half)
	}
	out.Spread = Spread{-blend(out.Spread.Low), blend(out.Spread.High)}
	if own == nil {
		return nil
	}
	return own.gauge
}

// isAt reports whether a site that has the donor's id really is the donor: two
// tables may well both count from 1.
func (d *donor) isAt(site *neighbour, areaMisfit float64) bool {
	return math.Abs(site.areaKM2/d.areaKM2-1) <= 2*areaMisfit && !(site.outlet.squaredKM(&d.outlet) > 1)
}
