package finance_test

import (
	"fmt"

	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/econ/tariff"
)

// The German scheme of ESHA (2004), Table 8.7.
func ExampleModel_Appraise() {
	model, err := finance.NewModel(finance.Assumptions{
		Tariff:  tariff.Tariff{Price: tariff.Price{Rate: tariff.Rate{PricePerMWh: new(76.13)}}},
		Charges: finance.Charges{OperationPerYear: 19850},
		Terms:   finance.Terms{DiscountRate: 0.08, LifeYears: 30, BuildingShares: []float64{1}, CapitalCostFactor: 1},
	})
	if err != nil {
		panic(err)
	}
	m := model.Appraise(&finance.Scheme{CapitalCost: 486500, Output: tariff.Output{CapacityKW: 110, EnergyMWh: 903}})
	fmt.Printf("IRR %.2f%%, payback %.2f years\n", 100*m.IRR, m.PaybackYears)
	// Output: IRR 9.37%, payback 9.95 years
}
