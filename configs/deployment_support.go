package configs

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/headrace/headrace/configs/internal/settings"
	"github.com/headrace/headrace/econ/deployment"
	"github.com/headrace/headrace/econ/money"
)

// DatedSupport is support whose rate is fixed on the day that a scheme is committed.
type DatedSupport struct {
	money.Basis `yaml:",inline"`
	PaidAs      string      `yaml:"paid_as" doc:"A premium is paid on top of the export price. A feed_in price is paid in its place, in any year in which it is the higher." enum:"premium,feed_in"`
	TermYears   *int        `yaml:"term_years" doc:"Operating years for which it is paid; the whole life if left out." range:"1,100"`
	Rates       []DatedRate `yaml:"rates" doc:"Rates by date and capacity, without a gap or an overlap. There is no support before the first or after the last."`
	Table       Input       `yaml:"table" doc:"Table of further rates, with the keys of a rate as its columns."`
	TableFactor *float64    `yaml:"table_factor" doc:"Multiplier that brings the table's prices to those of a MWh: 10 for pence or cents a kWh." range:"(0,"`
	Degression  float64     `yaml:"degression" doc:"Share by which each rate falls, for new commitments, on every anniversary of its first date." range:"0,1)"`
	Closes      string      `yaml:"closes" doc:"Last date on which a scheme can be committed with support, whatever the rates say."`
}

// DatedRate is the rate for one band of capacity between two dates.
type DatedRate struct {
	From        string   `yaml:"from" doc:"First date of commitment, such as 2030-04-01."`
	To          string   `yaml:"to" doc:"Last date of commitment; there is none if left out."`
	FromKW      float64  `yaml:"from_kw" doc:"Capacity above which the band starts, kW." range:"0,"`
	ToKW        *float64 `yaml:"to_kw" doc:"Largest capacity in the band, kW; there is no limit if left out." range:"(0,"`
	PricePerMWh *float64 `yaml:"price_per_mwh" doc:"Real price of a MWh." range:"0,"`
}

// Validate refuses a rate without a first date or a price.
func (r DatedRate) Validate() error {
	switch {
	case r.From == "":
		return errors.New("has no first date; add one, such as from: 2030-04-01")
	case r.PricePerMWh == nil:
		return errors.New("has no price; add price_per_mwh")
	}
	_, fromErr := parseDate("from", r.From)
	_, toErr := parseDate("to", r.To)
	return errors.Join(fromErr, toErr)
}

// Validate refuses support without rates, and rates with a gap or an overlap. With
// a table, those are for its reader to find.
func (d DatedSupport) Validate() error {
	if _, err := parseDate("closes", d.Closes); err != nil {
		return err
	}
	switch {
	case d.PaidAs == "":
		return errors.New("does not say how it is paid; add paid_as: premium or feed_in")
	case d.Table.Given():
		return nil
	case d.TableFactor != nil:
		return errors.New("table_factor: there is no table for it to apply to; remove it")
	case len(d.Rates) == 0:
		return errors.New("has no rates; add rates or table")
	}
	name := func(i int) string { return fmt.Sprintf("rates[%d]", i) }
	if i, err := deployment.CheckRates(d.Parsed(), name); err != nil {
		return fmt.Errorf("%s: %w", name(i), err)
	}
	if len(d.Open()) == 0 {
		return fmt.Errorf("closes: %s is before the first rate starts", d.Closes)
	}
	return nil
}

// Parsed returns each of the rates, as written.
func (d *DatedSupport) Parsed() []deployment.Rate {
	rates := make([]deployment.Rate, len(d.Rates))
	for i, written := range d.Rates {
		r := deployment.Rate{AboveKW: written.FromKW, UpToKW: math.Inf(1), PerMWh: *written.PricePerMWh}
		r.From, _ = parseDate("", written.From)
		r.To, _ = parseDate("", written.To)
		if written.ToKW != nil {
			r.UpToKW = *written.ToKW
		}
		rates[i] = r
	}
	return rates
}

// Open returns the rates as far as the day on which the support closes.
func (d *DatedSupport) Open() []deployment.Rate {
	rates := d.Parsed()
	closes, _ := parseDate("", d.Closes)
	if closes.IsZero() {
		return rates
	}
	for i, r := range rates {
		if r.To.IsZero() || r.To.After(closes) {
			rates[i].To = closes
		}
	}
	return slices.DeleteFunc(rates, func(r deployment.Rate) bool { return r.From.After(closes) })
}

// WithSupportTables returns a copy of s in which each table of dated rates, in the
// survey or in a scenario, has given way to rows. The function read returns all the
// rates of some support, which is at the named setting. The copy needs no file.
func (s *Survey) WithSupportTables(read func(setting string, d *DatedSupport) ([]DatedRate, error)) (*Survey, error) {
	c := s.clone()
	resolve := func(setting string, d *DatedSupport) (err error) {
		d.Rates, err = read(setting, d)
		d.Table = Input{}
		d.TableFactor = nil
		return err
	}
	if d := c.Deployment; d != nil && d.Support != nil && d.Support.Table.Given() {
		if err := resolve("deployment.support", d.Support); err != nil {
			return nil, err
		}
	}
	c.Scenarios = slices.Clone(c.Scenarios)
	for i := range c.Scenarios {
		changes := c.Scenarios[i].Changes.Node
		written := changes.Get("deployment").Get("support")
		if written.Get("table") == nil {
			continue
		}
		var d DatedSupport
		places := settings.Places{}
		if settings.Decode(written, &d, places) != nil || settings.Check(&d, places) != nil || !d.Table.Given() {
			continue // Any fault is reported with those of the other scenarios.
		}
		if err := resolve("deployment.support", &d); err != nil {
			return nil, err
		}
		rows := settings.FromPlain(settings.Plain(reflect.ValueOf(d.Rates)), written.Place)
		support := withKey(withKey(withKey(written, "table", nil), "table_factor", nil), "rates", rows)
		c.Scenarios[i].Changes.Node = withKey(changes, "deployment", withKey(changes.Get("deployment"), "support", support))
	}
	return c, nil
}

// withKey returns a copy of a map in which key has another value, or none if that is nil.
func withKey(n *settings.Node, key string, value *settings.Node) *settings.Node {
	c := &settings.Node{Kind: n.Kind, Place: n.Place, Dir: n.Dir}
	for i, k := range n.Keys {
		if k != key {
			c.Keys = append(c.Keys, k)
			c.Items = append(c.Items, n.Items[i])
		}
	}
	if value != nil {
		c.Keys = append(c.Keys, key)
		c.Items = append(c.Items, value)
	}
	return c
}
