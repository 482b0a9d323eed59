package cost

import (
	"cmp"
	"slices"

	"github.com/headrace/headrace/hydrology/plant"
)

// Priced is a design with its cost.
type Priced struct {
	plant.Option
	// CapitalCost is the total of [Model.Estimate].
	CapitalCost float64
}

// Search designs and costs sites. It keeps its working memory, so it allocates
// nothing once warm, and is not safe for concurrent use.
type Search struct {
	model     Model
	study     *plant.Study
	options   []plant.Option
	totals    []float64
	front     []candidate
	civil     amounts
	workspace workspace
}

// candidate is what decides whether one option beats another.
type candidate struct {
	cost, energyMWh, flowM3S float64
	index                    int
}

// dominates reports whether p costs no more than q, yields no less and is no larger.
func (p *candidate) dominates(q *candidate) bool {
	return p.cost <= q.cost && p.energyMWh >= q.energyMWh && p.flowM3S <= q.flowM3S
}

// NewSearch returns a search for one goroutine.
func NewSearch(d *plant.Designer, m Model) *Search {
	return &Search{model: m, study: d.NewStudy()}
}

// Front appends to dst, cheapest first, every design that no other beats. One
// design beats another if it costs no more, yields no less and is no larger,
// since tariffs charge for capacity and pay less above a band of it. Size is
// judged by design flow: a machine that has less capacity only because it is
// less efficient is no better for that.
// Where no design suits, the error says why.
func (s *Search) Front(site *plant.Site, w *Works, dst []Priced) ([]Priced, error) {
	if err := s.SetWater(site); err != nil {
		return dst, err
	}
	options, totals, err := s.Totals(site, w)
	if err != nil {
		return dst, err
	}
	s.front = s.front[:0]
	for i := range options {
		s.admit(candidate{
			cost:      totals[i],
			energyMWh: options[i].EnergyMWh,
			flowM3S:   options[i].DesignFlowM3S,
			index:     i,
		})
	}
	slices.SortFunc(s.front, func(a, b candidate) int {
		if a.cost != b.cost {
			return cmp.Compare(a.cost, b.cost)
		}
		return a.index - b.index
	})
	for _, p := range s.front {
		o := &options[p.index]
		s.study.Complete(site, o)
		dst = append(dst, Priced{Option: *o, CapitalCost: p.cost})
	}
	return dst, nil
}

// SetWater starts on an intake, for any number of calls of [Search.Totals]
// with other heads and lengths. See [plant.Study.SetWater].
func (s *Search) SetWater(site *plant.Site) error { return s.study.SetWater(site) }

// admit adds p to the Pareto front unless it is dominated, and drops what it
// dominates.
func (s *Search) admit(p candidate) {
	for i := len(s.front) - 1; i >= 0; i-- {
		q := &s.front[i]
		if q.dominates(&p) {
			return
		}
		if p.dominates(q) {
			*q = s.front[len(s.front)-1]
			s.front = s.front[:len(s.front)-1]
		}
	}
	s.front = append(s.front, p)
}

// Totals returns every design on the water that is set, without monthly energy,
// and the capital cost of each. The slices hold until the next call.
func (s *Search) Totals(site *plant.Site, w *Works) ([]plant.Option, []float64, error) {
	var err error
	s.options, err = s.study.Options(site, s.options[:0])
	if err != nil {
		return nil, nil, err
	}
	s.totals = s.totals[:0]
	var (
		flowM3S float64
		last    method
	)
	for i := range s.options {
		o := &s.options[i]
		by := s.model.methodFor(s.model.chosen, o)
		// Options of one design flow come together, and share their civil works.
		if o.DesignFlowM3S != flowM3S || by != last {
			flowM3S = o.DesignFlowM3S
			last = by
			s.civil = amounts{}
			by.civil(&s.civil, w, flowM3S)
		}
		s.workspace.amounts = s.civil
		s.model.finish(by, &s.workspace, w, o)
		s.totals = append(s.totals, s.workspace.amounts.total())
	}
	return s.options, s.totals, nil
}
