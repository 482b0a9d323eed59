package money

import "fmt"

// Basis is the currency and price year of a group of amounts. A field left
// empty takes its value from the enclosing group, and in the end from the run.
type Basis struct {
	Currency  string `yaml:"currency" doc:"ISO 4217 code of the amounts in this block, where it differs from that of the enclosing block or the run."`
	PriceYear int    `yaml:"price_year" doc:"Year whose prices the amounts in this block are in, where it differs from that of the enclosing block or the run." range:"0,2200"`
}

// Within returns b with its empty fields taken from outer.
func (b Basis) Within(outer Basis) Basis {
	if b.Currency == "" {
		b.Currency = outer.Currency
	}
	if b.PriceYear == 0 {
		b.PriceYear = outer.PriceYear
	}
	return b
}

// String returns the basis as "1987 GBP".
func (b Basis) String() string { return fmt.Sprintf("%d %s", b.PriceYear, b.Currency) }
