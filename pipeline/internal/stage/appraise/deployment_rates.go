package appraise

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/econ/deployment"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

var rateColumns = []string{"from", "to", "from_kw", "to_kw", "price_per_mwh"}

// supportReader returns the function that adds the rows of a table of dated rates
// to those that are written beside it.
func supportReader(r *input.Reader) func(string, *configs.DatedSupport) ([]configs.DatedRate, error) {
	return func(setting string, support *configs.DatedSupport) ([]configs.DatedRate, error) {
		t, err := r.Table(setting+".table", support.Table, rateColumns)
		if err != nil {
			return nil, err
		}
		_, fromErr := t.Require("from")
		_, toErr := t.Require("to")
		_, priceErr := t.Require("price_per_mwh")
		if err := errors.Join(fromErr, toErr, priceErr); err != nil {
			return nil, err
		}
		if t.Len() == 0 {
			return nil, fmt.Errorf("%s: has no rows, so it gives no rate", t.Path)
		}
		all := configs.DatedSupport{Rates: slices.Clone(support.Rates)}
		for row := range t.Len() {
			rate, err := readRate(t, row)
			if err != nil {
				return nil, err
			}
			if support.TableFactor != nil {
				*rate.PricePerMWh *= *support.TableFactor
			}
			all.Rates = append(all.Rates, rate)
		}

		written := len(support.Rates)
		name := func(i int) string {
			if i < written {
				return fmt.Sprintf("%s.rates[%d]", setting, i)
			}
			return fmt.Sprintf("row %d of %s", t.Line(i-written), t.Path)
		}
		switch i, err := deployment.CheckRates(all.Parsed(), name); {
		case err == nil:
			return all.Rates, nil
		case i < written:
			return nil, fmt.Errorf("%s: %s: %w", r.Survey.File(), name(i), err)
		default:
			return nil, t.Errorf(i-written, -1, "%v", err)
		}
	}
}

func readRate(t *table.Table, row int) (rate configs.DatedRate, err error) {
	from, fromErr := t.Date(row, t.Column("from"))
	to, toErr := t.Date(row, t.Column("to"))
	fromKW, fromKWErr := t.Number(row, t.Column("from_kw"))
	toKW, toKWErr := t.Number(row, t.Column("to_kw"))
	price, priceErr := t.Number(row, t.Column("price_per_mwh"))
	switch err := errors.Join(fromErr, toErr, fromKWErr, toKWErr, priceErr); {
	case err != nil:
		return rate, err
	case from.IsZero():
		return rate, t.Errorf(row, t.Column("from"), "is blank; give the first date of commitment")
	case fromKW < 0:
		return rate, t.Errorf(row, t.Column("from_kw"), "%g is not a capacity of 0 or more", fromKW)
	case !(price >= 0):
		return rate, t.Errorf(row, t.Column("price_per_mwh"), "%q is not a price of 0 or more", t.Text(row, t.Column("price_per_mwh")))
	}
	rate = configs.DatedRate{From: from.Format(time.DateOnly), PricePerMWh: &price}
	if !to.IsZero() {
		rate.To = to.Format(time.DateOnly)
	}
	if !math.IsNaN(fromKW) {
		rate.FromKW = fromKW
	}
	if !math.IsNaN(toKW) {
		rate.ToKW = &toKW
	}
	return rate, nil
}
