package cost

import "github.com/headrace/headrace/hydrology/plant"

// Comparison is the capital cost of one design under each model, without a
// calibration or the user's factors, unit costs and quotations.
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
	plain.Quotes = nil
	m.user = nil
	m.calibration = nil
	var s workspace
	total := func(by method) float64 {
		m.estimate(by, &s, &plain, o)
		return s.amounts.total()
	}
	c := Comparison{
		Jones:     total(m.jones),
		RETScreen: total(m.retscreen),
		Aggidis:   total(m.aggidis),
		ORNL:      total(m.ornl),
	}
	c.Spread = max(c.Jones, c.RETScreen, c.Aggidis, c.ORNL) / min(c.Jones, c.RETScreen, c.Aggidis, c.ORNL)
	return c
}
