package money

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
)

// Converter holds the currency and price year of a run, and the price indices
// and exchange rates that convert other amounts to them.
type Converter struct {
	Currency      string                     `yaml:"currency" doc:"ISO 4217 code of the currency of all results."`
	PriceYear     int                        `yaml:"price_year" doc:"Year whose prices all results are in." range:"1900,2200"`
	PriceIndex    map[string]map[int]float64 `yaml:"price_index" doc:"Price index by currency and then by year, for amounts stated in the prices of another year." range:"(0,"`
	ExchangeRates []ExchangeRate             `yaml:"exchange_rates" doc:"Exchange rates, for amounts stated in another currency. Each works both ways."`
}

// ExchangeRate is the price of one currency in another in a given year.
type ExchangeRate struct {
	From string  `yaml:"from" doc:"ISO 4217 code of the currency sold."`
	To   string  `yaml:"to" doc:"ISO 4217 code of the currency bought."`
	Year int     `yaml:"year" doc:"Year in which the rate held." range:"1900,2200"`
	Rate float64 `yaml:"rate" doc:"Units of the currency bought for one unit of the currency sold." range:"(0,"`
}

var currencyCode = regexp.MustCompile(`^[A-Z]{3}$`)

func checkCode(code string) error {
	if !currencyCode.MatchString(code) {
		return fmt.Errorf("%q is not a currency code; write three capitals, such as GBP or EUR", code)
	}
	return nil
}

// Validate reports an exchange rate that is incomplete.
func (x ExchangeRate) Validate() error {
	for _, code := range []string{x.From, x.To} {
		if err := checkCode(code); err != nil {
			return err
		}
	}
	if x.From == x.To || x.Year == 0 || !(x.Rate > 0) {
		return fmt.Errorf("the exchange rate from %s to %s needs two different currencies, a year and a rate above 0", x.From, x.To)
	}
	return nil
}

// Validate reports a malformed currency code.
func (c Converter) Validate() error {
	if err := checkCode(c.Currency); err != nil {
		return fmt.Errorf("currency: %w", err)
	}
	for _, code := range slices.Sorted(maps.Keys(c.PriceIndex)) {
		if err := checkCode(code); err != nil {
			return fmt.Errorf("price_index: %w", err)
		}
	}
	return nil
}

// Basis returns the currency and price year of the run.
func (c Converter) Basis() Basis { return Basis{Currency: c.Currency, PriceYear: c.PriceYear} }

// Factor returns what one unit of money in basis from is worth in the money of
// the run. Across currencies it indexes to the year of the exchange rate,
// exchanges, and indexes again; the first rate listed that allows this is used.
func (c Converter) Factor(from Basis) (float64, error) {
	to := c.Basis()
	from = from.Within(to)
	factor, err := c.factor(from, to)
	if err != nil {
		return 0, fmt.Errorf("amounts in %s cannot be mixed with the run's %s: %w", from, to, err)
	}
	return factor, nil
}

func (c Converter) factor(from, to Basis) (float64, error) {
	if from.Currency == to.Currency {
		return c.index(to.Currency, from.PriceYear, to.PriceYear)
	}
	if err := checkCode(from.Currency); err != nil {
		return 0, err
	}
	problem := fmt.Errorf("there is no exchange rate; add exchange_rates: [{from: %s, to: %s, year: %d, rate: ...}]",
		from.Currency, to.Currency, from.PriceYear)
	for _, x := range c.ExchangeRates {
		var rate float64
		switch {
		case x.From == from.Currency && x.To == to.Currency:
			rate = x.Rate
		case x.From == to.Currency && x.To == from.Currency:
			rate = 1 / x.Rate
		default:
			continue
		}
		before, err := c.index(from.Currency, from.PriceYear, x.Year)
		if err != nil {
			problem = err
			continue
		}
		after, err := c.index(to.Currency, x.Year, to.PriceYear)
		if err != nil {
			problem = err
			continue
		}
		return before * rate * after, nil
	}
	return 0, problem
}

// index returns the price level of year to over that of year from. It never
// interpolates: a guessed index would move every result unseen.
func (c Converter) index(currency string, from, to int) (float64, error) {
	if from == to {
		return 1, nil
	}
	var level [2]float64
	for i, year := range [2]int{from, to} {
		level[i] = c.PriceIndex[currency][year]
		if !(level[i] > 0) {
			return 0, fmt.Errorf("there is no %s price index for %d; add price_index: {%s: {%d: ...}}", currency, year, currency, year)
		}
	}
	return level[1] / level[0], nil
}
