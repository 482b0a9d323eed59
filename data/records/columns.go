package records

import (
	"fmt"
	"slices"
	"strings"

	"github.com/headrace/headrace/data/internal/cell"
	"github.com/headrace/headrace/data/table"
)

// The usual names of each column, the likeliest first.
var (
	dateNames = []string{"date", "datetime", "yyyy-mm-dd", "timestamp", "datum", "fecha", "data", "day", "time"}
	flowNames = []string{"flow", "flow_m3s", "discharge_m3s", "discharge_vol", "discharge", "streamflow", "gdf", "q", "q_m3s", "calculated", "value"}
	flagNames = []string{"flag", "flags", "quality", "qualifier", "quality_code", "symbol"}
	flowWords = []string{"flow", "flows", "discharge", "streamflow", "q", "qobs", "abfluss", "debit", "débit", "caudal", "portata"}
)

// A reader holds what is known of one file as it is read.
type reader struct {
	path    string
	options Options
	format  format
	unit    string // as the preamble states it
	record  Record

	table                              *table.Table
	date, clock, year, month, day      int // columns, or -1
	flow, originalFlow, flag, stations int
	toM3S                              float64
}

func (r *reader) setting(name string) string {
	return strings.TrimPrefix(r.options.Setting+"."+name, ".")
}

func (r *reader) notef(format string, args ...any) {
	r.record.Notices = append(r.record.Notices, r.path+": "+fmt.Sprintf(format, args...))
}

// open reads the table and finds its columns.
func (r *reader) open(data []byte) error {
	o := r.options.Options
	o.Known = slices.Concat(dateNames, flowNames, flagNames, []string{"year", "month"})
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
	if headerless := o.Names != nil && r.format != rdb; headerless {
		const flagColumn = 2
		numericFlag := r.format == plain && cell.ParseNumber(t.Text(0, flagColumn)).Valid != 0
		if len(t.Columns) > len(o.Names) || numericFlag {
			return fmt.Errorf("%s: the file has no header, and its rows are more than a date, a flow and a flag; add a row of column names", r.path)
		}
	}
	r.flag = r.first(flagNames)
	r.originalFlow = t.Column("original")
	r.stations = r.first([]string{"site_no", "site_id", "station_id", "gauge_id", "station"})
	r.findDate()
	if err := r.findFlow(); err != nil {
		return err
	}
	return r.findUnit()
}

func (r *reader) first(names []string) int {
	for _, name := range names {
		if col := r.table.Column(name); col >= 0 {
			return col
		}
	}
	return -1
}

// findDate falls back on the first column.
func (r *reader) findDate() {
	t := r.table
	r.date = r.first(dateNames)
	r.year = t.Column("year")
	r.month = t.Column("month")
	r.day = t.Column("day")
	r.clock = r.first([]string{"time", "hh:mm"})
	if r.clock == r.date {
		r.clock = -1
	}
	if r.date == r.day && min(r.year, r.month, r.day) >= 0 {
		r.date = -1
	} else if r.date < 0 {
		r.date = max(0, slices.IndexFunc(t.Columns, func(name string) bool { return slices.Contains(words(name), "date") }))
	}
}

func (r *reader) findFlow() error {
	t := r.table
	tests := []func(col int, name string) bool{
		func(col int, _ string) bool { return col == t.Column("flow") },
		// USGS parameter 00060 is discharge, and statistic 00003 the daily mean.
		func(_ int, name string) bool { return strings.HasSuffix(name, "00060_00003") },
		func(_ int, name string) bool { return strings.HasSuffix(name, "00060") },
		func(col int, _ string) bool { return col == r.first(flowNames) },
		func(_ int, name string) bool {
			return slices.ContainsFunc(words(name), func(w string) bool { return slices.Contains(flowWords, w) })
		},
		func(int, string) bool { return r.format == plain },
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
			return nil
		}
	}
	return fmt.Errorf("%s: there is no column of daily mean flow among %s; add one, or name it in %s", r.path, strings.Join(t.Columns, ", "), r.setting("columns.flow"))
}

func words(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(c rune) bool { return strings.ContainsRune(" _-.,()[]/^", c) })
}
