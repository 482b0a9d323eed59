package money_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/headrace/headrace/econ/money"
)

func ExampleConverter_Factor() {
	run := money.Converter{Currency: "GBP", PriceYear: 2025, PriceIndex: map[string]map[int]float64{"GBP": {1987: 101.9, 2025: 402.7}}}
	factor, _ := run.Factor(money.Basis{PriceYear: 1987})
	fmt.Printf("%.3f\n", factor)
	// Output: 3.952
}

// Expected values are worked by hand from round numbers.
func TestFactor(t *testing.T) {
	run := money.Converter{
		Currency: "GBP", PriceYear: 2020,
		PriceIndex: map[string]map[int]float64{"GBP": {2000: 100, 2020: 200}, "EUR": {2010: 50, 2020: 60}},
		ExchangeRates: []money.ExchangeRate{
			{From: "EUR", To: "GBP", Year: 2000, Rate: 0.6}, {From: "GBP", To: "EUR", Year: 2020, Rate: 1.25},
		},
	}
	for from, want := range map[money.Basis]float64{
		{}: 1, {PriceYear: 2000}: 2, {Currency: "EUR"}: 0.8,
		{Currency: "EUR", PriceYear: 2000}: 1.2, {Currency: "EUR", PriceYear: 2010}: 0.96,
	} {
		if got, err := run.Factor(from); err != nil || math.Abs(got-want) > 1e-12 {
			t.Errorf("%v: %g, %v; want %g", from, got, err, want)
		}
	}
	for from, want := range map[money.Basis]string{
		{PriceYear: 2010}: "no GBP price index for 2010", {Currency: "USD"}: "no exchange rate",
		{Currency: "EUR", PriceYear: 2005}: "no EUR price index for 2005", {Currency: "euro"}: "not a currency code",
	} {
		if _, err := run.Factor(from); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: %v; want %q", from, err, want)
		}
	}
}
