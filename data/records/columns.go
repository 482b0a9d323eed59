package records

import (
	"fmt"
	"slices"
	"strings"

	"github.com/headrace/headrace/data/internal/cell"
	"github.com/headrace/headrace/data/internal/source"
	"github.com/headrace/headrace/data/table"
)

// A reader holds what is known of one file as it is read.
type reader struct {
	path    string
	options Options
	format  format
	unit    string // as the preamble states it
	series  string // what the file says it holds
	layout  layout
	record  Record

	table                              *table.Table
	date, clock, year, month, day      int // columns, or -1
	flow, originalFlow, flag, stations int
	rows                               []int   // those of the station's flows
	toM3S                              float64 // or noUnit, until the flows have been tested
}

func (r *reader) setting(name string) string {
	return strings.TrimPrefix(r.options.Setting+"."+name, ".")
}

func (r *reader) notef(format string, args ...any) {
	r.record.Notices = append(r.record.Notices, r.path+": "+fmt.Sprintf(format, args...))
}

// open reads the table, and finds the column, the rows and the unit of the flows.
func (r *reader) open(data []byte) error {
	if err := r.openTable(data); err != nil {
		return err
	}
	if err := r.findFlow(); err != nil {
		return err
	}
	if err := r.selectRows(); err != nil {
		return err
	}
	return r.findUnit()
}

// openTable reads the preamble and the table, and finds every column but the flow.
func (r *reader) openTable(data []byte) error {
	if source.IsText(data) {
		// Notices of encoding are dropped, as no name in a record is used.
		setting := r.setting("encoding")
		text, _, err := source.Decode(data, r.options.Encoding, setting)
		if err == nil {
			r.options.Encoding = ""
			data, err = r.cutPreamble(text)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", r.path, err)
		}
	}
	o := r.options.Options
	o.Known = slices.Concat(dateNames, flowNames, flagNames, []string{"year", "month", "yyyy", "dd"})
	t, err := table.Parse(r.path, data, o)
	if err != nil {
		return err
	}
	r.table = t
	// The names above are alternatives, so the lack of one is no misspelling.
	r.record.Notices = slices.DeleteFunc(t.Notices, func(n string) bool { return strings.Contains(n, "but looks like") })
	if t.Len() == 0 {
		return fmt.Errorf("%s: the file holds no flows; it needs a date and a flow in each row", r.path)
	}
	// A number in the flag's place may be the flow, after a level or a decimal comma.
	if headerless := o.Names != nil && r.format != rdb && r.format != camelsUS; headerless {
		const flagColumn = 2
		numericFlag := r.format == plain && cell.ParseNumber(t.Text(0, flagColumn)).Valid != 0
		if len(t.Columns) > len(o.Names) || numericFlag {
			return fmt.Errorf("%s: the file has no header, and its rows are more than a date, a flow and a flag; add a row of column names", r.path)
		}
	}
	r.flag = r.first(flagNames)
	r.originalFlow = t.Column("original")
	r.stations = r.first(stationNames)
	// A column called id may instead number the rows.
	if id := t.Column("id"); r.stations < 0 && id >= 0 && r.firstRepeats(id) {
		r.stations = id
	}
	r.findDate()
	if r.stations == r.date {
		r.stations = -1 // The name belongs to the ids beside it, each above a gauge's column.
	}
	return nil
}

func (r *reader) first(names []string) int {
	for _, name := range names {
		if col := r.table.Column(name); col >= 0 {
			return col
		}
	}
	return -1
}

// firstRepeats reports whether a column's first value comes again.
func (r *reader) firstRepeats(col int) bool {
	for row := 1; row < r.table.Len(); row++ {
		if r.table.Text(row, col) == r.table.Text(0, col) {
			return true
		}
	}
	return false
}

// findDate falls back on the first column.
func (r *reader) findDate() {
	t := r.table
	r.date = r.first(dateNames)
	if date := t.Column("date"); date >= 0 && (r.options.Columns["date"] != "" || t.Blank(0, r.date)) {
		r.date = date
	}
	r.year = r.first(yearNames)
	r.month = -1
	r.day = t.Column("day")
	if r.year >= 0 {
		r.month = r.first(monthNames)
		r.day = r.first(dayNames)
	}
	r.clock = r.first([]string{"time", "hh:mm"})
	if r.clock == r.date {
		r.clock = -1
	}
	// Canada's DD, with no month, is the day of the year.
	inParts := r.year >= 0 && r.day >= 0 && (r.month >= 0 || r.day == t.Column("dd"))
	if inParts && (r.date < 0 || r.date == r.day) {
		r.date = -1
	} else if r.date < 0 {
		r.date = max(0, slices.IndexFunc(t.Columns, func(name string) bool { return slices.Contains(words(name), "date") }))
	}
}

// hasDates reports whether the table's first row has a date, as a table of gauges has not.
func (r *reader) hasDates() bool {
	when, _ := r.timeAt(0)
	return !when.IsZero()
}

// findLayout recognises a publisher's table by its columns.
func (r *reader) findLayout() {
	absent := func(name string) bool { return r.table.Column(name) < 0 }
	for _, l := range layouts {
		if !absent(l.flow) && !slices.ContainsFunc(l.with, absent) {
			r.layout = l
			return
		}
	}
}

func (r *reader) findFlow() error {
	t := r.table
	r.findLayout()
	namesFlow := func(name string) bool { return kindOf(name) >= flows && !hasWord(name, remarkWords) }
	ownColumn := indexOfStation(t.Columns, r.options.Station)
	tests := []func(col int, name string) bool{
		func(col int, _ string) bool { return col == t.Column("flow") },
		func(col int, _ string) bool { return r.layout.flow != "" && col == t.Column(r.layout.flow) },
		// USGS parameter 00060 is discharge, and statistic 00003 the daily mean.
		func(_ int, name string) bool { return strings.HasSuffix(name, "00060_00003") },
		func(_ int, name string) bool { return strings.HasSuffix(name, "00060") },
		func(col int, _ string) bool { return col == r.first(flowNames) },
		func(col int, _ string) bool { return col == ownColumn },
		func(_ int, name string) bool { return namesFlow(name) && kindOf(name) == meanFlows },
		func(_ int, name string) bool { return namesFlow(name) && unitIn(name) > 0 && r.format != rdb },
		func(_ int, name string) bool { return namesFlow(name) && r.format != rdb },
		func(_ int, name string) bool { return hasWord(name, valueWords) },
		func(_ int, name string) bool { return r.format == plain && !strings.HasSuffix(name, "_cd") },
	}
	otherColumns := []int{r.date, r.clock, r.year, r.month, r.day, r.flag, r.stations}
	for _, test := range tests {
		var found []string
		for col, name := range t.Columns {
			if !slices.Contains(otherColumns, col) && test(col, name) {
				r.flow = col
				found = append(found, name)
			}
		}
		if len(found) > 1 {
			return fmt.Errorf("%s: the flow may be in any of the columns %s; name one in %s", r.path, strings.Join(found, ", "), r.setting("columns.flow"))
		}
		if len(found) == 1 {
			if code := t.Column(found[0] + "_cd"); code >= 0 {
				r.flag = code
			}
			if r.layout.flow != "" && r.flow != t.Column(r.layout.flow) {
				r.layout = layout{}
			}
			if kindOf(found[0]) < unknownSeries && r.options.Columns["flow"] == "" {
				return r.notFlowError(found[0])
			}
			return nil
		}
	}
	return fmt.Errorf("%s: there is no column of daily mean flow among %s; add one, or name it in %s", r.path, strings.Join(t.Columns, ", "), r.setting("columns.flow"))
}

// bareName reduces a name to its letters and digits, in lower case.
func bareName(name string) string { return strings.Join(words(name), "") }

func hasWord(name string, list []string) bool {
	return slices.ContainsFunc(words(name), func(w string) bool { return slices.Contains(list, w) })
}

func words(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(c rune) bool { return strings.ContainsRune(" _-.,()[]/^", c) })
}
