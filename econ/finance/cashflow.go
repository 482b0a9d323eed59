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
	var carried losses
	for t := range years {
		m.year(&a, t, &carried, &years[t])
	}
	return years
}

func (m *Model) projectFlows(a *amounts, flows []float64) {
	var carried losses
	var y Year
	for t := range flows {
		m.year(a, t, &carried, &y)
		flows[t] = y.Project
	}
}

// losses are those carried forward for tax.
type losses struct{ project, equity float64 }

// year fills y with year t of the calendar. Years must be taken in order.
func (m *Model) year(a *amounts, t int, carried *losses, y *Year) {
	shares := &m.calendar[t]
	capital, own := a[capitalAmount], a[capitalAmount]-a[grantAmount]
	y.Year = t
	if m.terms.DiscountFirstYear {
		y.Year++
	}
	y.Capital, y.Grant = capital*shares.building, a[grantAmount]*shares.building
	y.Sales, y.Support = 0, 0
	if t >= m.building {
		y.Sales, y.Support = m.plan.Year(a.income(), t-m.building)
		y.Sales += a[flatAmount]
	}
	y.Charges = a[chargesAmount] * shares.charges
	y.Royalty = (y.Sales + y.Support) * m.charges.RoyaltyShare
	y.Replacement, y.Residual = capital*shares.replacement, capital*shares.residual
	y.Drawn, y.Interest, y.Repaid = own*shares.drawn, own*shares.interest, own*shares.repaid

	earned := y.Sales + y.Support + y.Residual - y.Charges - y.Royalty - y.Replacement
	if m.terms.Tax != nil {
		profit := earned - own*shares.depreciation
		y.ProjectTax = m.tax(profit, &carried.project)
		y.EquityTax = m.tax(profit-y.Interest, &carried.equity)
	}
	beforeTax := earned - own*shares.building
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
