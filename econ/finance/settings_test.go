package finance

import (
	"math"
	"strings"
	"testing"

	"github.com/headrace/headrace/econ/money"
	"github.com/headrace/headrace/econ/tariff"
)

// The expected values in this file are worked by hand from round numbers.

func premium(price float64) *tariff.Premium {
	return &tariff.Premium{Support: tariff.Support{Price: flat(price)}}
}

func TestRoyaltyIsChargedOnSupportToo(t *testing.T) {
	a := level(60, 0, 2)
	a.Tariff.Premium = premium(40)
	a.Charges.RoyaltyShare = 0.1
	got := model(t, a).Appraise(scheme(100, 1))
	near(t, "gross revenue, with support", got.GrossRevenue, 100, 1e-9)
	near(t, "a royalty of a tenth of sales and support", got.Royalty, 10, 1e-9)
	near(t, "NPV after that royalty", got.NPV, 80, 1e-9)
	near(t, "levelised cost, which leaves the royalty out", got.LCOEPerMWh, 50, 1e-9)
}

func TestChargesEscalateFromTheSecondYear(t *testing.T) {
	a := level(60, 0, 3)
	a.Charges = Charges{OperationPerYear: 10, Escalation: 0.5}
	years := model(t, a).CashFlow(scheme(100, 1))
	for year, want := range []float64{0, 10, 15, 22.5} {
		near(t, "charges that grow by half each year", years[year].Charges, want, 1e-9)
	}
}

func TestChargesAndCapitalAreConvertedToTheRunsMoney(t *testing.T) {
	a := level(0, 0, 2)
	a.Money = money.Converter{Currency: "GBP", PriceYear: 2020, PriceIndex: map[string]map[int]float64{"GBP": {1990: 20, 2000: 30, 2020: 60}}}
	a.CostBasis = money.Basis{PriceYear: 1990}
	a.Terms.CapitalCostFactor = 1.5
	a.Charges = Charges{
		Basis:               money.Basis{PriceYear: 2000},
		OperationShare:      0.1,
		OperationPerYear:    1,
		OperationPerKW:      10,
		OperationPerMWh:     100,
		StandingPerMonth:    1,
		CapacityPerKVAMonth: 2,
		PowerFactor:         1,
		RatesPerMWh:         3,
		AbstractionPer1000:  5,
		AbstractionByRegion: map[string]float64{"Wales": 7},
	}
	m := model(t, a)
	s := scheme(100, 4)
	s.WaterM3 = 1000
	got := m.Appraise(s)
	near(t, "capital, tripled by the index and times capital_cost_factor", got.CapitalCost, 450, 1e-9)
	near(t, "the capital factor", m.CapitalFactor(), 4.5, 1e-12)
	near(t, "operation, with its amounts doubled", got.OperationCost, 45+2*411, 1e-9)
	near(t, "connection charges, doubled", got.ConnectionCharges, 2*36, 1e-9)
	near(t, "rates, doubled", got.LocalRates, 2*12, 1e-9)
	near(t, "abstraction, doubled", got.AbstractionCharge, 10, 1e-9)
	s.Region = " wales"
	near(t, "regional abstraction, doubled", m.Appraise(s).AbstractionCharge, 14, 1e-9)
}

func TestIsolatedSchemePaysNoConnectionAndSpillsTheRest(t *testing.T) {
	a := level(60, 0, 2)
	a.Tariff.OnSite = &tariff.OnSite{Price: flat(100), Utilisation: 0.25, Isolated: true}
	a.Charges.StandingPerMonth = 1
	a.Terms.CO2TonnesPerMWh = 0.5
	m := model(t, a)
	s := scheme(100, 8)
	near(t, "connection charges with no demand on site", m.Appraise(s).ConnectionCharges, 12, 0)

	s.OnSiteDemand = true
	got := m.Appraise(s)
	near(t, "connection charges when isolated", got.ConnectionCharges, 0, 0)
	near(t, "CO2 avoided by the 2 MWh that are used", got.CO2AvoidedT, 1, 1e-12)
	near(t, "the break-even price of those 2 MWh", got.BreakEvenPerMWh, 25, 1e-9)
	near(t, "the levelised cost of all 8 MWh", got.LCOEPerMWh, 6.25, 1e-9)
}

func TestHurdleAndDiscountRatesHaveTheirOwnMeasures(t *testing.T) {
	a := level(100, 0.25, 2)
	a.Terms.HurdleRate = new(1.0)
	got := model(t, a).Appraise(scheme(120, 1)) // Discounted: -120, 80, 64.
	near(t, "NPV at the discount rate", got.NPV, 24, 1e-9)
	near(t, "discounted payback", got.DiscountedPaybackYears, 1+40.0/64, 1e-9)
	near(t, "the break-even price at the hurdle rate", got.BreakEvenPerMWh, 120/0.75, 1e-9)
	if !math.IsNaN(got.EquityIRR) || !math.IsNaN(got.NPVDeclining) {
		t.Errorf("with no debt or declining rates, equity IRR is %g and declining NPV %g", got.EquityIRR, got.NPVDeclining)
	}
}

func TestNPVsAtSeveralRates(t *testing.T) {
	for name, c := range map[string]struct {
		tax  *Tax
		want [2]float64
	}{
		"no tax":                 {want: [2]float64{80, -45}},
		"losses carried forward": {tax: &Tax{Rate: 0.5, DepreciationYears: 1}, want: [2]float64{40, -55}},
	} {
		a := level(100, 0.05, 2)
		a.Terms.Tax = c.tax
		m := model(t, a)
		npv := make([]float64, 2)
		m.NPVs(scheme(120, 1), []Discount{m.At(0), m.At(1)}, npv)
		near(t, name+": NPV at 0%", npv[0], c.want[0], 1e-9)
		near(t, name+": NPV at 100%", npv[1], c.want[1], 1e-9)
	}
}

func TestGrantAndReceipts(t *testing.T) {
	// A one-way contract takes the path that is not linear.
	for _, oneWay := range []bool{false, true} {
		a := level(60, 1, 2)
		a.Terms.BuildingShares = []float64{0.5, 0.5}
		a.Tariff.ContractForDifference = &tariff.Contract{Support: tariff.Support{Price: flat(100), TermYears: new(1)}, OneWay: oneWay}
		a.Tariff.Grant = &tariff.Grant{Share: 0.1, PerKW: 40}
		m := model(t, a)
		presentValue, firstYear := m.Receipts(scheme(100, 1))
		near(t, "receipts, the grant included", presentValue, 10+10.0/2+100.0/4+60.0/8, 1e-9)
		near(t, "first year's receipts", firstYear, 100, 1e-9)

		got := m.Appraise(scheme(100, 1))
		near(t, "the grant", got.Grant, 20, 1e-9)
		near(t, "NPV with the grant", got.NPV, presentValue-75, 1e-9)
		near(t, "return on the investment net of grant", got.ReturnOnInvestment, 40.0/80, 1e-9)
	}
}

func TestInterestRelievesTaxOnEquityAlone(t *testing.T) {
	a := level(200, 0, 1)
	a.Terms.Tax = &Tax{Rate: 0.5, DepreciationYears: 1}
	a.Terms.Debt = &Debt{Share: 0.5, Rate: 0.2, TermYears: 1}
	got := model(t, a).Appraise(scheme(100, 1))
	near(t, "project IRR, after tax of 50", got.IRR, 0.5, 1e-9)
	near(t, "equity IRR, after tax of 45 and a loan of 60", got.EquityIRR, 0.9, 1e-9)

	a.Terms.Debt.Rate = 0
	near(t, "equity IRR with a free loan", model(t, a).Appraise(scheme(100, 1)).EquityIRR, 1, 1e-9)
}

func TestCostOfRemovalIsAnOutlay(t *testing.T) {
	a := level(100, 0, 3)
	a.Terms.ResidualShare = -0.5
	a.Charges.OperationPerYear = 10
	got := model(t, a).Appraise(scheme(100, 1))
	near(t, "benefit-cost ratio", got.BenefitCost, 300.0/180, 1e-9)
	near(t, "net benefit-cost ratio", got.NetBenefitCost, 270.0/150, 1e-9)
}

func TestScaleOutput(t *testing.T) {
	s := Scheme{WaterM3: 5, CapitalCost: 7, Output: tariff.Output{EnergyMWh: 3, MonthlyMWh: [12]float64{11: 3}}}
	s.ScaleOutput(2)
	if want := (Scheme{WaterM3: 10, CapitalCost: 7, Output: tariff.Output{EnergyMWh: 6, MonthlyMWh: [12]float64{11: 6}}}); s != want {
		t.Errorf("twice the output gives %+v, want %+v", s, want)
	}
}

func TestAssumptionsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*Assumptions){
		"life_years: 0":       func(a *Assumptions) { a.Terms.LifeYears = 0 },
		"capital_cost_factor": func(a *Assumptions) { a.Terms.CapitalCostFactor = 0 },
		"may be negative":     func(a *Assumptions) { a.Terms.BuildingShares = []float64{2, -1} },
		"add up to 0.9":       func(a *Assumptions) { a.Terms.BuildingShares = []float64{0.9} },
		"start with":          func(a *Assumptions) { a.Terms.DecliningRates = []RateStep{{FromYear: 1}} },
		"in order of year":    func(a *Assumptions) { a.Terms.DecliningRates = []RateStep{{}, {}} },
		"has no year":         func(a *Assumptions) { a.Terms.Replacements = []Replacement{{Share: 0.1}} },
		"years of grace":      func(a *Assumptions) { a.Terms.Debt = &Debt{TermYears: 2, GraceYears: 2} },
		"shorten the loan":    func(a *Assumptions) { a.Terms.Debt = &Debt{TermYears: 31} },
		"equity_only_years":   func(a *Assumptions) { a.Terms.Debt = &Debt{TermYears: 9, EquityOnlyYears: 1} },
		"one way to write":    func(a *Assumptions) { a.Terms.Tax = &Tax{Rate: 0.2} },
		"power_factor":        func(a *Assumptions) { a.Charges.CapacityPerKVAMonth = 1 },
		"lists one region":    func(a *Assumptions) { a.Charges.AbstractionByRegion = map[string]float64{"Wales": 1, "wales": 2} },
	} {
		a := level(60, 0.05, 30)
		spoil(&a)
		if _, err := NewModel(a); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// A loan of 210 at 10% over two years has instalments of 121.
func TestInstalmentsRepayTheLoan(t *testing.T) {
	a := level(300, 0, 2)
	a.Terms.Debt = &Debt{Share: 0.5, Rate: 0.1, TermYears: 2}
	years := model(t, a).CashFlow(scheme(420, 1))
	near(t, "the first repayment", years[1].Repaid, 100, 1e-9)
	near(t, "interest on what is left", years[2].Interest, 11, 1e-9)
	near(t, "the last repayment", years[2].Repaid, 110, 1e-9)
}

func TestAllowancesAreOnTheCashSpent(t *testing.T) {
	a := level(0, 0, 1)
	a.Terms.BuildingShares = []float64{0.5, 0.5}
	a.Terms.Inflation = 1
	a.Terms.Tax = &Tax{Rate: 0.5, DepreciationYears: 1, OffsetLosses: true}
	near(t, "tax saved on 50 and 100 in cash, at a price level of 4", model(t, a).CashFlow(scheme(100, 1))[2].ProjectTax, -0.5*150/4, 1e-9)
}

func TestRevenueIsThatOfTheFirstYear(t *testing.T) {
	a := level(60, 0, 3)
	a.Tariff.Escalation = 0.5
	near(t, "gross revenue", model(t, a).Appraise(scheme(100, 1)).GrossRevenue, 60, 1e-9)
}

func TestOneWayContractPaysNothingBackInReceipts(t *testing.T) {
	a := level(60, 0, 2)
	a.Tariff.ContractForDifference = &tariff.Contract{Support: tariff.Support{Price: flat(40)}, OneWay: true}
	got, _ := model(t, a).Receipts(scheme(100, 1))
	near(t, "receipts above the strike price", got, 120, 1e-9)
}
