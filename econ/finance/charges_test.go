package finance

import "testing"

// By hand: 500 MWh at 100 earns 50,000 a year from a capital of 400,000.
func TestInsuranceAndRatesOnRevenue(t *testing.T) {
	a := level(100, 0.05, 20)
	plain := model(t, a).Appraise(scheme(400_000, 500))
	a.Charges.InsuranceShare = 0.005
	a.Charges.RatesRevenueShare = 0.04
	a.Charges.RatesPerMWh = 1
	got := model(t, a).Appraise(scheme(400_000, 500))

	near(t, "insurance", got.Insurance, 2000, 1e-9)
	near(t, "local rates", got.LocalRates, 2000+500, 1e-9)
	near(t, "net revenue", got.NetRevenue, plain.NetRevenue-4500, 1e-9)
	near(t, "NPV", got.NPV, plain.NPV-4500*annuityFactor(0.05, 20), 1e-6)
	near(t, "the levelised cost, which takes no share of revenue", got.LCOEPerMWh, plain.LCOEPerMWh+2500.0/500, 1e-9)
	near(t, "the break-even price", got.BreakEvenPerMWh, got.LCOEPerMWh/0.96, 1e-6)

	a.Charges.RoyaltyShare = 0.9
	a.Charges.RatesRevenueShare = 0.1
	if _, err := NewModel(a); err == nil {
		t.Error("charges that take all the revenue are accepted")
	}
}
