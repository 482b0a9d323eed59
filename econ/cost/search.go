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
	model   Model
	study   *plant.Study
	options []plant.Option
	totals  []float64
	front   []point
	civil   amounts
	sheet   sheet
}

// point is what decides whether one option beats another.
type point struct {
	cost, energyMWh, flowM3S float64
	index                    int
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
		s.admit(point{totals[i], options[i].EnergyMWh, options[i].DesignFlowM3S, i})
	}
	slices.SortFunc(s.front, func(a, b point) int {
		if a.cost != b.cost {
			return cmp.Compare(a.cost, b.cost)
		}
		return a.index - b.index
	})
	for _, p := range s.front {
		o := &options[p.index]
		s.study.Complete(site, o)
		dst = append(dst, Priced{*o, p.cost})
	}
	return dst, nil
}

// SetWater starts on an intake, for any number of calls of [Search.Totals]
// with other heads and lengths. See [plant.Study.SetWater].
func (s *Search) SetWater(site *plant.Site) error { return s.study.SetWater(site) }

// admit adds p to the front unless it is beaten, and drops what it beats.
func (s *Search) admit(p point) {
	for i := len(s.front) - 1; i >= 0; i-- {
		q := &s.front[i]
		if q.cost <= p.cost && q.energyMWh >= p.energyMWh && q.flowM3S <= p.flowM3S {
			return
		}
		if p.cost <= q.cost && p.energyMWh >= q.energyMWh && p.flowM3S <= q.flowM3S {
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
	if s.options, err = s.study.Options(site, s.options[:0]); err != nil {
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
		if o.DesignFlowM3S != flowM3S || by != last {
			flowM3S, last, s.civil = o.DesignFlowM3S, by, amounts{}
			by.civil(&s.civil, w, flowM3S)
		}
		s.sheet.amounts = s.civil
		s.model.finish(by, &s.sheet, w, o)
		s.totals = append(s.totals, s.sheet.amounts.total())
	}
	return s.options, s.totals, nil
}
