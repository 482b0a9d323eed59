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

func TestValidate(t *testing.T) {
	for want, value := range map[string]interface{ Validate() error }{
		"currency:":            money.Converter{Currency: "£"},
		"price_index:":         money.Converter{Currency: "GBP", PriceIndex: map[string]map[int]float64{"euro": nil}},
		"not a currency code":  money.ExchangeRate{From: "EUR", To: "pound", Year: 2020, Rate: 1},
		"different currencies": money.ExchangeRate{From: "EUR", To: "EUR", Year: 2020, Rate: 1},
		"a rate above 0":       money.ExchangeRate{From: "EUR", To: "GBP", Year: 2020},
	} {
		if err := value.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: %v; want %q", value, err, want)
		}
	}
	if err := (money.ExchangeRate{From: "EUR", To: "GBP", Year: 2020, Rate: 0.8}).Validate(); err != nil {
		t.Errorf("a whole exchange rate is refused: %v", err)
	}
}
