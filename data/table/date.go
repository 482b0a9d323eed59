package table

import (
	"strings"
	"time"

	"github.com/headrace/headrace/data/internal/cell"
)

// Date reads a cell as a date, or the zero time if it is blank. A time of day
// is kept as written and labelled UTC, whatever its zone.
func (t *Table) Date(row, col int) (time.Time, error) {
	text := t.Text(row, col)
	if cell.Blank(text) {
		return time.Time{}, nil
	}
	d := cell.ParseDate(text)
	switch {
	case d == cell.Date{}:
		return time.Time{}, t.Errorf(row, col, "%s is not a date; write it as 2024-02-01", quote(text))
	case d[cell.DMY] == d[cell.MDY] && d[cell.DMY] == d[cell.YMD]:
		return d[cell.DMY], nil
	}
	s := &t.styles[col]
	s.orderOnce.Do(func() { s.order, s.decided = t.dateOrder(col) })
	switch {
	case s.decided && !d[s.order].IsZero():
		return d[s.order], nil
	case s.decided:
		return time.Time{}, t.Errorf(row, col, "%s is not a date in the column's order, %s; correct the cell or set %s",
			quote(text), [...]string{"day-month-year", "month-day-year", "year-month-day"}[s.order], t.options.setting("date_order"))
	case d[cell.DMY] == d[cell.MDY] && !d[cell.DMY].IsZero():
		return d[cell.DMY], nil
	}
	return time.Time{}, t.Errorf(row, col, "the column does not show whether %s has its day or its month first; set %s to dmy, mdy or ymd",
		quote(text), t.options.setting("date_order"))
}

// dateOrder returns the order under which most of a column's cells are dates.
func (t *Table) dateOrder(col int) (order cell.Order, decided bool) {
	if order, ok := t.options.dateOrder(); ok {
		return order, true
	}
	var valid [3]int
	dotted := true
	for row := range t.rows {
		text := t.Text(row, col)
		d := cell.ParseDate(text)
		for order, reading := range d {
			if !reading.IsZero() {
				valid[order]++
			}
		}
		if d[cell.DMY] != d[cell.MDY] && strings.Count(text, ".") < 2 {
			dotted = false
		}
	}
	switch dmy, mdy := valid[cell.DMY], valid[cell.MDY]; {
	case valid[cell.YMD] > max(dmy, mdy):
		return cell.YMD, true
	case mdy > dmy:
		return cell.MDY, true
	default:
		// No country writes the month first with dots.
		return cell.DMY, dmy > mdy || dotted
	}
}
