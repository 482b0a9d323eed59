package records

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/headrace/headrace/data/internal/cell"
)

// mostFlowM3S is some three times the Amazon's flood.
const mostFlowM3S = 999_000

// missingCodes are the negative numbers that publishers write for a gap.
var missingCodes = []float64{-99, -99.9, -99.99, -99.999, -999, -999.9, -999.99, -999.999, -9999, -9999.9, -9999.99, -99999, -999999}

// A reading is one row of a file.
type reading struct {
	second  int64 // of the clock as written, from 1970
	flowM3S float64
	row     int
}

func (r *reader) readings() ([]reading, error) {
	t := r.table
	readings := make([]reading, 0, len(r.rows))
	coded := 0
	for _, row := range r.rows {
		when, err := r.timeAt(row)
		if err != nil || when.IsZero() {
			if r.footer(row) {
				r.notef("skipped the text below the flows, from row %d", t.Line(row))
				break
			}
			if err == nil {
				err = t.Errorf(row, r.date, "the date is blank; fill it in or remove the row")
			}
			return nil, err
		}
		q, err := r.flowAt(row)
		switch {
		case err != nil:
			return nil, err
		case q < 0 && (slices.Contains(missingCodes, q) || t.Text(row, r.flag) == "M"):
			q = math.NaN()
			coded++
		}
		readings = append(readings, reading{second: when.Unix(), flowM3S: q, row: row})
	}
	if coded > 0 && !r.published() {
		r.notef("%d flow(s) written as a code such as -999 were taken as missing", coded)
	}
	if r.layout.unsorted {
		slices.SortStableFunc(readings, func(a, b reading) int { return cmp.Compare(a.second, b.second) })
	}
	if err := r.dropNegatives(readings); err != nil {
		return nil, err
	}
	return readings, r.convert(readings)
}

// published reports whether the file is in a publisher's own layout.
func (r *reader) published() bool { return r.format != plain || r.layout.flow != "" }

// Negative flows are few if they are within either limit. Both are assumed.
const (
	fewNegatives     = 10
	fewNegativeShare = 0.05
)

// dropNegatives makes gaps of negative flows, if they are few or are all one
// code. Leaving out more would overstate the mean of a river that runs both ways.
func (r *reader) dropNegatives(readings []reading) error {
	var first reading
	count := 0
	oneCode := true
	for i, x := range readings {
		if x.flowM3S < 0 {
			if count == 0 {
				first = x
			}
			count++
			oneCode = oneCode && x.flowM3S == first.flowM3S
			readings[i].flowM3S = math.NaN()
		}
	}
	few := count <= fewNegatives || float64(count) <= fewNegativeShare*float64(len(readings))
	if !few && !oneCode {
		return r.table.Errorf(first.row, r.flow, "the flow %s is negative, as are %d of the %d, which is too many to take as gaps; correct them, or leave them blank",
			r.table.Text(first.row, r.flow), count, len(readings))
	}
	if count > 0 {
		r.notef("%d negative flow(s), the first in row %d, were taken as gaps", count, r.table.Line(first.row))
	}
	return nil
}

// convert turns the readings from the file's unit into m³/s.
func (r *reader) convert(readings []reading) error {
	if r.toM3S == noUnit {
		if err := r.inferUnit(readings); err != nil {
			return err
		}
	}
	for i := range readings {
		x := &readings[i]
		x.flowM3S = math.Abs(x.flowM3S) * r.toM3S // Abs clears the sign of -0.
		if x.flowM3S > mostFlowM3S {
			return r.table.Errorf(x.row, r.flow, "the flow %s is more than any river carries; leave it blank if it is missing, or set %s", r.table.Text(x.row, r.flow), r.setting("units"))
		}
	}
	return nil
}

// footer reports whether the last few rows, from row on, are notes or totals.
func (r *reader) footer(row int) bool {
	t := r.table
	const mostRows = 10
	if len(r.rows) == 0 || row == r.rows[0] || t.Len()-row > mostRows {
		return false
	}
	for ; row < t.Len(); row++ {
		text := t.Text(row, max(r.date, 0))
		if when, _ := r.timeAt(row); !when.IsZero() || text == "" || cell.Digits(text[:1]) {
			return false
		}
	}
	return true
}

func (r *reader) timeAt(row int) (when time.Time, err error) {
	t := r.table
	if r.date >= 0 {
		when, err = t.Date(row, r.date)
	} else if r.month < 0 {
		when, err = r.dayOfYear(row)
	} else {
		text := t.Text(row, r.year) + "-" + t.Text(row, r.month) + "-" + t.Text(row, r.day)
		when = cell.ParseDate(text)[cell.YMD]
		if when.IsZero() {
			err = t.Errorf(row, -1, "year, month and day give %q, which is not a date; correct them", text)
		}
	}
	// GRDC writes --:-- for a whole day.
	if clock := t.Text(row, r.clock); !when.IsZero() && strings.Contains(clock, ":") && clock[0] != '-' {
		when = cell.ParseDate(when.Format("2006-01-02 ") + clock)[cell.YMD]
		if when.IsZero() {
			err = t.Errorf(row, r.clock, "%q is not a time of day; write it as 09:15", clock)
		}
	}
	return when, err
}

func (r *reader) dayOfYear(row int) (time.Time, error) {
	t := r.table
	when, err := time.Parse("2006 002", fmt.Sprintf("%s %03s", t.Text(row, r.year), t.Text(row, r.day)))
	if err != nil {
		return time.Time{}, t.Errorf(row, r.day, "%q is not a day of the year %q; correct it, or add a column of months", t.Text(row, r.day), t.Text(row, r.year))
	}
	return when, nil
}

func (r *reader) flowAt(row int) (float64, error) {
	q, err := r.number(row, r.flow)
	switch {
	case err != nil && r.format == rdb:
		// The USGS writes the cause of a gap, such as Ice or Eqp, in place of the flow.
		if text := r.table.Text(row, r.flow); text == "ZFl" || text == "Dry" {
			return 0, nil
		} else if !strings.ContainsAny(text, "0123456789") {
			return math.NaN(), nil
		}
	case q < 0 && r.format == grdc && r.originalFlow >= 0:
		// Older files have the provider's value beside the centre's correction.
		return r.number(row, r.originalFlow)
	}
	return q, err
}

// number reads a cell. No publisher separates thousands, so the mark in its 19.654 is decimal.
func (r *reader) number(row, col int) (float64, error) {
	q, err := r.table.Number(row, col)
	if err != nil && r.published() && r.options.Decimal == "" {
		text := strings.Replace(r.table.Text(row, col), ",", ".", 1)
		if n := cell.ParseNumber(text); n.Ambiguous() {
			return n.ByPoint, nil
		}
	}
	return q, err
}
