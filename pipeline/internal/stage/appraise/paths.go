package appraise

import (
	"errors"
	"fmt"
	"math"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/tariff"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

// lastYear is far past the end of any scheme, so a later one is a slip.
const lastYear = 2300

// pathReader returns the function that reads a tariff's path_file.
func pathReader(r *input.Reader) func(file string) ([]tariff.PathPoint, error) {
	return func(file string) ([]tariff.PathPoint, error) {
		t, err := r.Table("", configs.Input{Path: file}, []string{"year", "price_per_mwh"})
		if err != nil {
			return nil, err
		}
		yearColumn := t.Column("year")
		priceColumn := t.Column("price_per_mwh")
		if yearColumn < 0 || priceColumn < 0 || t.Len() == 0 {
			return nil, fmt.Errorf("%s: a price path needs the columns year and price_per_mwh and at least one row; it has %d rows under %q", file, t.Len(), t.Columns)
		}
		path := make([]tariff.PathPoint, t.Len())
		for row := range path {
			year, yearErr := t.Number(row, yearColumn)
			price, priceErr := t.Number(row, priceColumn)
			switch {
			case yearErr != nil || priceErr != nil:
				return nil, errors.Join(yearErr, priceErr)
			case year != math.Trunc(year) || year < 0 || year > lastYear:
				return nil, t.Errorf(row, yearColumn, "%q is not a year; give one such as 2030", t.Text(row, yearColumn))
			case row > 0 && int(year) <= path[row-1].Year:
				return nil, t.Errorf(row, yearColumn, "%g follows %d; list each year once, in order", year, path[row-1].Year)
			case !(price >= 0):
				return nil, t.Errorf(row, priceColumn, "%q is not a price of 0 or more; correct it, or remove the row to interpolate", t.Text(row, priceColumn))
			}
			path[row] = tariff.PathPoint{Year: int(year), PricePerMWh: &price}
		}
		return path, nil
	}
}
