package cost

import (
	"fmt"

	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/hydrology/turbine"
)

// method is a cost model, in the three steps that let a search share work.
type method interface {
	// civil prices what depends on the design flow alone.
	civil(a *amounts, w *Works, flowM3S float64)
	// equip prices the rest of the works.
	equip(a *amounts, w *Works, o *plant.Option)
	// overheads prices what is charged on the works, and applies the edits to
	// the components from engineering on.
	overheads(a *amounts, e *edits)
}

// Model prices schemes by one book. It is safe for concurrent use and cheap to
// copy.
type Model struct {
	chosen    method
	jones     *jonesModel
	aggidis   *jonesModel
	retscreen *retscreenModel
	ornl      *ornlModel
	own       *ownPrices // nil where the book has none
}

// ownPrices are a book's factors and unit costs.
type ownPrices struct {
	factors   amounts
	unitCosts [components]*UnitCost
}

// NewModel returns the model that the book chooses.
func NewModel(b Book) (Model, error) {
	if err := b.Validate(); err != nil {
		return Model{}, fmt.Errorf("costs: %w", err)
	}
	m := Model{jones: newJones(&b), retscreen: newRETScreen(&b.RETScreen), ornl: newORNL(&b.ORNL)}
	aggidis := *m.jones
	aggidis.byAggidis = true
	m.aggidis = &aggidis
	m.chosen = map[string]method{"jones": m.jones, "aggidis": m.aggidis, "retscreen": m.retscreen, "ornl": m.ornl}[b.Model]
	if m.chosen == nil {
		return Model{}, fmt.Errorf("costs.model %q is not one of jones, retscreen, aggidis, ornl", b.Model)
	}
	if len(b.Factors)+len(b.UnitCosts) > 0 {
		m.own = new(ownPrices)
		for c, name := range componentNames {
			m.own.factors[c] = 1
			if f, ok := b.Factors[name]; ok {
				m.own.factors[c] = f
			}
			if u, ok := b.UnitCosts[name]; ok {
				m.own.unitCosts[c] = &u
			}
		}
	}
	return m, nil
}

// Estimate returns the capital cost of an option.
func (m Model) Estimate(w *Works, o *plant.Option) Breakdown {
	var s sheet
	m.estimate(m.chosen, &s, w, o)
	return s.amounts.breakdown()
}

// sheet is the working memory of an estimate.
type sheet struct {
	amounts amounts
	edits   edits
}

func (m *Model) estimate(by method, s *sheet, w *Works, o *plant.Option) {
	by = m.methodFor(by, o)
	s.amounts = amounts{}
	by.civil(&s.amounts, w, o.DesignFlowM3S)
	m.finish(by, s, w, o)
}

// methodFor prices an oscillator by Jones, since no other model knows it.
func (m *Model) methodFor(by method, o *plant.Option) method {
	if o.Turbine == turbine.Oscillator {
		return m.jones
	}
	return by
}

// finish completes a sheet that holds the civil works.
func (m *Model) finish(by method, s *sheet, w *Works, o *plant.Option) {
	a := &s.amounts
	by.equip(a, w, o)
	s.edits = edits{own: m.own, works: w, option: o, any: m.own != nil || len(w.Quotes) > 0}
	if s.edits.any {
		for c := range penalty {
			s.edits.apply(a, c)
		}
	}
	if w.PenaltyFactor > 0 {
		a[penalty] = (w.PenaltyFactor - 1) * a.works()
	}
	s.edits.apply(a, penalty)
	by.overheads(a, &s.edits)
}

// edits are the user's changes to one estimate.
type edits struct {
	own    *ownPrices
	works  *Works
	option *plant.Option
	any    bool
}

func (e *edits) apply(a *amounts, c component) {
	if e.any {
		a[c] = e.edited(c, a[c])
	}
}

// edited prefers a quotation, then a unit cost, then the factored estimate.
func (e *edits) edited(c component, estimate float64) float64 {
	for _, q := range e.works.Quotes {
		if q.Component == componentNames[c] {
			return q.Amount
		}
	}
	if e.own == nil {
		return estimate
	}
	if u := e.own.unitCosts[c]; u != nil {
		return u.price(c.lengthM(e.works), e.option)
	}
	return estimate * e.own.factors[c]
}

func (u *UnitCost) price(lengthM float64, o *plant.Option) float64 {
	return u.Fixed + u.PerKW*o.CapacityKW + u.PerM3S*o.DesignFlowM3S + u.PerUnit*float64(o.Units) + u.PerM*lengthM
}

// Comparison is the capital cost of one design under each model, without the
// user's factors, unit costs and quotations.
type Comparison struct {
	Jones     float64 `col:"capital_cost_jones" doc:"Capital cost by Jones's components."`
	RETScreen float64 `col:"capital_cost_retscreen" doc:"Capital cost by RETScreen's formulae."`
	Aggidis   float64 `col:"capital_cost_aggidis" doc:"Capital cost by Jones's components, with the turbines and generators of Aggidis et al."`
	ORNL      float64 `col:"capital_cost_ornl" doc:"Capital cost by the ORNL correlation."`
	Spread    float64 `col:"capital_cost_spread" doc:"The greatest of the four models' costs over the least."`
}

// Compare prices an option by every model.
func (m Model) Compare(w *Works, o *plant.Option) Comparison {
	plain := *w
	plain.Quotes, m.own = nil, nil
	var s sheet
	total := func(by method) float64 {
		m.estimate(by, &s, &plain, o)
		return s.amounts.total()
	}
	c := Comparison{Jones: total(m.jones), RETScreen: total(m.retscreen), Aggidis: total(m.aggidis), ORNL: total(m.ornl)}
	c.Spread = max(c.Jones, c.RETScreen, c.Aggidis, c.ORNL) / min(c.Jones, c.RETScreen, c.Aggidis, c.ORNL)
	return c
}
