package finance

// Year is one line of a cash flow, in real terms. Costs are positive; Project
// and Equity are the net flows to the owner.
type Year struct {
	Year        int     `json:"year"` // from the date to which values are discounted
	Capital     float64 `json:"capital"`
	Grant       float64 `json:"grant"`
	Sales       float64 `json:"sales"` // exports, and purchases avoided
	Support     float64 `json:"support"`
	Charges     float64 `json:"charges"` // all but the royalty
	Royalty     float64 `json:"royalty"`
	Replacement float64 `json:"replacement"`
	Residual    float64 `json:"residual"`
	ProjectTax  float64 `json:"project_tax"` // as if there were no debt
	Project     float64 `json:"project"`
	Drawn       float64 `json:"drawn"`
	Interest    float64 `json:"interest"`
	Repaid      float64 `json:"repaid"`
	EquityTax   float64 `json:"equity_tax"` // after relief on interest
	Equity      float64 `json:"equity"`
}

// CashFlow returns every building and operating year of a scheme.
func (m *Model) CashFlow(s *Scheme) []Year {
	var a amounts
	m.amounts(s, &a)
	years := make([]Year, len(m.calendar))
	var carried lossesCarried
	for t := range years {
		m.year(&a, t, &carried, &years[t])
	}
	return years
}

// projectFlows fills flows with the project's net cash flow of each year.
func (m *Model) projectFlows(a *amounts, flows []float64) {
	var carried lossesCarried
	var y Year
	for t := range flows {
		m.year(a, t, &carried, &y)
		flows[t] = y.Project
	}
}

// lossesCarried holds the tax losses carried forward, without and with the loan.
type lossesCarried struct{ project, equity float64 }

// year fills y with year t of the calendar. Years must be taken in order.
func (m *Model) year(a *amounts, t int, carried *lossesCarried, y *Year) {
	shares := &m.calendar[t]
	capital := a[capitalAmount]
	netCapital := a[capitalAmount] - a[grantAmount]
	y.Year = t
	if m.terms.DiscountFirstYear {
		y.Year++
	}
	y.Capital = capital * shares.building
	y.Grant = a[grantAmount] * shares.building
	y.Sales = 0
	y.Support = 0
	if t >= m.building {
		y.Sales, y.Support = m.plan.Year(a.income(), t-m.building)
		y.Sales += a[flatAmount]
	}
	y.Charges = a[chargesAmount]*shares.charges + m.revenueRates(y)
	y.Royalty = (y.Sales + y.Support) * m.charges.RoyaltyShare
	y.Replacement = capital * shares.replacement
	y.Residual = capital * shares.residual
	y.Drawn = netCapital * shares.drawn
	y.Interest = netCapital * shares.interest
	y.Repaid = netCapital * shares.repaid

	operatingFlow := y.Sales + y.Support + y.Residual - y.Charges - y.Royalty - y.Replacement
	if m.terms.Tax != nil {
		profit := operatingFlow - netCapital*shares.depreciation
		y.ProjectTax = m.tax(profit, &carried.project)
		y.EquityTax = m.tax(profit-y.Interest, &carried.equity)
	}
	beforeTax := operatingFlow - netCapital*shares.building
	y.Project = beforeTax - y.ProjectTax
	y.Equity = beforeTax - y.EquityTax + y.Drawn - y.Interest - y.Repaid
}

// tax returns the tax on one year's profit, and updates the loss carried forward.
func (m *Model) tax(profit float64, loss *float64) float64 {
	if !m.terms.Tax.OffsetLosses {
		profit -= *loss
		*loss = 0
		if profit < 0 {
			*loss = -profit / (1 + m.terms.Inflation)
			return 0
		}
	}
	return profit * m.terms.Tax.Rate
}

// flows returns the project's cash flow, stored in buffer.
func (m *Model) flows(a *amounts, buffer *[maxYears]float64) []float64 {
	flows := buffer[:len(m.calendar)]
	if !m.linear {
		m.projectFlows(a, flows)
		return flows
	}
	clear(flows)
	for k, amount := range a {
		if amount != 0 {
			for t, unit := range m.unitFlows[k][:len(flows)] {
				flows[t] += amount * unit
			}
		}
	}
	return flows
}
