package finance

import (
	"fmt"

	"github.com/headrace/headrace/econ/money"
	"github.com/headrace/headrace/econ/tariff"
)

// Scheme is one design at one site, with what its appraisal needs.
type Scheme struct {
	tariff.Output
	CapitalCost float64 // in Assumptions.CostBasis, before Terms.CapitalCostFactor
	WaterM3     float64 // turbined in a year
	Region      string  // sets the abstraction charge
}

// ScaleOutput multiplies the energy of every month, and the water used, by factor.
func (s *Scheme) ScaleOutput(factor float64) {
	s.EnergyMWh *= factor
	s.WaterM3 *= factor
	for m := range s.MonthlyMWh {
		s.MonthlyMWh[m] *= factor
	}
}

// Assumptions are all that an appraisal rests on, apart from the scheme.
type Assumptions struct {
	Tariff    tariff.Tariff
	Charges   Charges
	Terms     Terms
	Money     money.Converter
	CostBasis money.Basis // the money of Scheme.CapitalCost; that of the run if empty
}

// Model values schemes under one set of assumptions. It is safe for concurrent use.
type Model struct {
	plan           *tariff.Plan
	charges        Charges
	terms          Terms
	capitalFactor  float64
	building       int                    // years before the first operating year
	calendar       []yearShares           // building years, then operating years
	linear         bool                   // the project's cash flow is linear in the amounts
	unitFlows      [amountCount][]float64 // the cash flow of one unit of each amount
	discount       Discount
	hurdle         Discount
	receiptWeights amounts   // present value of what one unit of each amount pays
	declining      []float64 // discount factors; nil without declining rates
}

// amounts is all that a scheme's cash flow depends on: its Income, then the rest.
type amounts [amountCount]float64

const (
	capitalAmount = tariff.Parts + iota
	grantAmount
	chargesAmount
	flatAmount // level revenue outside the tariff, for the break-even price
	amountCount
)

func (a *amounts) income() *tariff.Income { return (*tariff.Income)(a[:tariff.Parts]) }

// NewModel checks the assumptions and compiles them. An error starts with the
// key of the setting at fault.
func NewModel(a Assumptions) (*Model, error) {
	if err := a.Terms.Validate(); err != nil {
		return nil, fmt.Errorf("finance: %w", err)
	}
	if err := a.Charges.Validate(); err != nil {
		return nil, fmt.Errorf("charges: %w", err)
	}
	plan, err := tariff.NewPlan(a.Tariff, tariff.Context{
		Years:     a.Terms.LifeYears,
		Inflation: a.Terms.Inflation,
		Money:     a.Money,
	})
	if err != nil {
		return nil, err
	}
	chargeFactor, err := a.Money.Factor(a.Charges.Basis)
	if err != nil {
		return nil, fmt.Errorf("charges: %w", err)
	}
	costFactor, err := a.Money.Factor(a.CostBasis)
	if err != nil {
		return nil, fmt.Errorf("costs: %w", err)
	}
	m := &Model{
		plan:          plan,
		charges:       a.Charges.scaled(chargeFactor),
		terms:         a.Terms,
		capitalFactor: costFactor * a.Terms.CapitalCostFactor,
		building:      len(a.Terms.BuildingShares),
		calendar:      newCalendar(a.Terms, a.Charges.Escalation),
		linear:        plan.Linear() && (a.Terms.Tax == nil || a.Terms.Tax.OffsetLosses),
	}
	// The fast path takes its weights from the full cash flow, so the two cannot
	// disagree.
	for k := range m.unitFlows {
		var unit amounts
		unit[k] = 1
		m.unitFlows[k] = make([]float64, len(m.calendar))
		m.projectFlows(&unit, m.unitFlows[k])
	}
	m.discount = m.At(a.Terms.DiscountRate)
	m.hurdle = m.At(a.Terms.Hurdle())
	for k := range m.receiptWeights {
		var unit amounts
		unit[k] = 1
		m.receiptWeights[k] = m.receipts(&unit)
	}
	if len(a.Terms.DecliningRates) > 0 {
		m.declining = m.discountFactors(a.Terms.DecliningRates)
	}
	return m, nil
}

// Plan returns the compiled tariff.
func (m *Model) Plan() *tariff.Plan { return m.plan }

// CapitalFactor returns the multiplier that brings Scheme.CapitalCost, or any
// part of it, to the cost that the model appraises.
func (m *Model) CapitalFactor() float64 { return m.capitalFactor }

// amounts fills a from a scheme.
func (m *Model) amounts(s *Scheme, a *amounts) {
	*a.income() = m.plan.Income(&s.Output)
	a[capitalAmount] = s.CapitalCost * m.capitalFactor
	a[grantAmount] = m.plan.Grant(a[capitalAmount], s.CapacityKW)
	a[chargesAmount] = m.firstYearCharges(s).total()
}
