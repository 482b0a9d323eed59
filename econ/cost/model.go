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
	// overheads prices what is charged on the works, and applies the overrides to
	// the components from engineering on.
	overheads(a *amounts, e *overrides)
}

// Model prices schemes by one book. It is safe for concurrent use and cheap to
// copy.
type Model struct {
	chosen      method
	jones       *jonesModel
	aggidis     *jonesModel
	retscreen   *retscreenModel
	ornl        *ornlModel
	user        *userPrices  // nil where the book has none
	calibration *Calibration // the same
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
	switch b.Model {
	case "jones":
		m.chosen = m.jones
	case "aggidis":
		m.chosen = m.aggidis
	case "retscreen":
		m.chosen = m.retscreen
	case "ornl":
		m.chosen = m.ornl
	default:
		return Model{}, fmt.Errorf("costs.model %q is not one of jones, retscreen, aggidis, ornl", b.Model)
	}
	if b.Calibrated() {
		m.calibration = b.Calibration
	}
	if len(b.Factors)+len(b.UnitCosts) > 0 {
		m.user = new(userPrices)
		for c, name := range componentNames {
			m.user.factors[c] = 1
			if f, ok := b.Factors[name]; ok {
				m.user.factors[c] = f
			}
			if u, ok := b.UnitCosts[name]; ok {
				m.user.unitCosts[c] = &u
			}
		}
	}
	return m, nil
}

// Estimate returns the capital cost of an option.
func (m Model) Estimate(w *Works, o *plant.Option) Breakdown {
	var s workspace
	m.estimate(m.chosen, &s, w, o)
	return s.amounts.breakdown()
}

// workspace is the working memory of an estimate.
type workspace struct {
	amounts   amounts
	overrides overrides
}

func (m *Model) estimate(by method, s *workspace, w *Works, o *plant.Option) {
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

// finish completes a workspace that holds the civil works.
func (m *Model) finish(by method, s *workspace, w *Works, o *plant.Option) {
	a := &s.amounts
	by.equip(a, w, o)
	if m.calibration != nil {
		m.calibration.apply(a, w, o.CapacityKW)
	}
	s.overrides = overrides{user: m.user, works: w, option: o, active: m.user != nil || len(w.Quotes) > 0}
	if s.overrides.active {
		for c := range penalty {
			s.overrides.apply(a, c)
		}
	}
	if w.PenaltyFactor > 0 {
		a[penalty] = (w.PenaltyFactor - 1) * a.works()
	}
	s.overrides.apply(a, penalty)
	by.overheads(a, &s.overrides)
}
