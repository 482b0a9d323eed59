package tariff_test

import (
	"fmt"

	"github.com/headrace/headrace/econ/tariff"
)

// A market price of 60, with a premium of 40 for twenty years.
func ExampleNewPlan() {
	flat := func(price float64) tariff.Price { return tariff.Price{Rate: tariff.Rate{PricePerMWh: &price}} }
	plan, err := tariff.NewPlan(tariff.Tariff{
		Price:   flat(60),
		Premium: &tariff.Premium{Support: tariff.Support{Price: flat(40), TermYears: new(20)}},
	}, tariff.Context{Years: 30})
	if err != nil {
		panic(err)
	}
	income := plan.Income(&tariff.Output{CapacityKW: 250, EnergyMWh: 1000})
	fmt.Println(plan.Year(&income, 19))
	fmt.Println(plan.Year(&income, 20))
	// Output:
	// 60000 40000
	// 60000 0
}
