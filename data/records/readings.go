package records

import (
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
	readings := make([]reading, 0, t.Len())
	coded := 0
	if r.record.Station == "" {
		r.record.Station = strings.Clone(t.Text(0, r.stations))
	}
	for row := range t.Len() {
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
		if id := t.Text(row, r.stations); id != "" && id != t.Text(0, r.stations) {
			return nil, t.Errorf(row, r.stations, "station %q follows %q; give each station a file of its own", id, t.Text(0, r.stations))
		}
		q, err := r.flowAt(row)
		switch {
		case err != nil:
			return nil, err
		case q < 0 && (slices.Contains(missingCodes, q) || t.Text(row, r.flag) == "M"):
			q = math.NaN()
			coded++
		case q < 0:
			return nil, t.Errorf(row, r.flow, "the flow %s is negative; correct it, or leave it blank if it is missing", t.Text(row, r.flow))
		case q*r.toM3S > mostFlowM3S:
			return nil, t.Errorf(row, r.flow, "the flow %s is more than any river carries; leave it blank if it is missing, or set %s", t.Text(row, r.flow), r.setting("units"))
		}
		readings = append(readings, reading{second: when.Unix(), flowM3S: math.Abs(q) * r.toM3S, row: row})
	}
	if coded > 0 && r.format == plain {
		r.notef("%d flow(s) written as a code such as -999 were taken as missing", coded)
	}
	return readings, nil
}

// footer reports whether the last few rows, from row on, are notes or totals.
func (r *reader) footer(row int) bool {
	t := r.table
	const mostRows = 10
	if row == 0 || t.Len()-row > mostRows {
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

func (r *reader) flowAt(row int) (float64, error) {
	q, err := r.table.Number(row, r.flow)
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
		return r.table.Number(row, r.originalFlow)
	}
	return q, err
}
