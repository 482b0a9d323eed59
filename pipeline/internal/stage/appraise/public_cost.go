package appraise

import "github.com/headrace/headrace/econ/finance"

// publicCost returns what a design is paid beyond the market price: as a
// present value, and in its first year.
func (s *Scenario) publicCost(scheme *finance.Scheme) (presentValue, firstYear float64) {
	paid, paidFirst := s.Model.Receipts(scheme)
	worth, worthFirst := s.market.Receipts(scheme)
	return paid - worth, paidFirst - worthFirst
}

// viableUnaided reports whether a design clears the hurdle at market prices.
func (s *Scenario) viableUnaided(scheme *finance.Scheme) bool {
	var npv [1]float64
	s.market.NPVs(scheme, s.marketHurdle, npv[:])
	return npv[0] >= 0
}
