package records

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// A seriesKind says how well a series gives daily mean flows, from worst to best.
type seriesKind int

const (
	notFlows seriesKind = iota
	extremeFlows
	unknownSeries
	flows
	meanFlows
)

// minutes matches a time step such as 15_min, in which min is no minimum.
var minutes = regexp.MustCompile(`(?i)\d[ _]?min`)

// kindOf classifies the name of a series or a column.
func kindOf(name string) seriesKind {
	name = minutes.ReplaceAllString(name, "")
	isFlow := hasWord(name, flowWords)
	switch {
	case !isFlow && hasWord(name, otherWords):
		return notFlows
	case hasWord(name, extremeWords):
		return extremeFlows
	case isFlow && hasWord(name, meanWords):
		return meanFlows
	case isFlow:
		return flows
	}
	return unknownSeries
}

// spellOut replaces a publisher's code, found under a key or in a column, by its meaning.
func spellOut(column, text string) string {
	return cmp.Or(seriesCodes[bareName(column)][strings.ToLower(text)], text)
}

// notFlowError refuses a file that holds something else.
func (r *reader) notFlowError(holds string) error {
	return fmt.Errorf("%s: the file holds %q, which is not mean flow; download the gauge's daily mean flows", r.path, holds)
}

// selectRows keeps the rows of one station's flows.
func (r *reader) selectRows() error {
	if err := r.selectStation(); err != nil {
		return err
	}
	return r.selectSeries()
}

func (r *reader) selectStation() error {
	t := r.table
	stations := r.stationsInRows()
	chosen := ""
	if len(stations) > 0 {
		chosen = stations[0]
	}
	if len(stations) > 1 {
		i := indexOfStation(stations, r.options.Station)
		if i < 0 {
			return fmt.Errorf("%s: station %q follows %q in column %s; give each station a file of its own", r.path, stations[1], stations[0], t.Columns[r.stations])
		}
		chosen = stations[i]
	}
	r.rows = make([]int, 0, t.Len())
	for row := range t.Len() {
		if id := t.Text(row, r.stations); len(stations) < 2 || id == chosen {
			r.rows = append(r.rows, row)
		}
	}
	r.record.Station = cmp.Or(r.record.Station, strings.Clone(chosen))
	stated := r.record.Station
	if wanted := r.options.Station; wanted != "" && stated != "" && indexOfStation([]string{stated}, wanted) < 0 {
		r.notef("the file states that it is of station %s, and is used for gauge %s; check that they are the same", stated, wanted)
	}
	return nil
}

// stationsInRows returns the ids in the column of stations, in order of appearance.
func (r *reader) stationsInRows() (ids []string) {
	if r.stations < 0 {
		return nil
	}
	seen := map[string]bool{"": true}
	for row := range r.table.Len() {
		id := r.table.Text(row, r.stations)
		isNote := r.table.Blank(row, max(r.date, r.year))
		if !seen[id] && !isNote {
			seen[id] = true
			ids = append(ids, id)
		}
	}
	return ids
}

// selectSeries keeps the best series of a file that says what it holds.
func (r *reader) selectSeries() error {
	t := r.table
	var cols []int
	for _, name := range seriesNames {
		if col := t.Column(name); col >= 0 && col != r.flow {
			cols = append(cols, col)
		}
	}
	rowsOf := map[string][]int{r.series: r.rows}
	if len(cols) > 0 {
		clear(rowsOf)
		for _, row := range r.rows {
			name := r.series
			for _, col := range cols {
				name += " " + spellOut(t.Columns[col], t.Text(row, col))
			}
			name = strings.TrimSpace(name)
			rowsOf[name] = append(rowsOf[name], row)
		}
	}
	names := slices.Sorted(maps.Keys(rowsOf))
	slices.SortStableFunc(names, func(a, b string) int { return int(kindOf(b) - kindOf(a)) })
	best := names[0]
	switch {
	case kindOf(best) < unknownSeries:
		return r.notFlowError(strings.TrimSpace(best))
	case len(names) > 1 && kindOf(names[1]) == kindOf(best):
		return fmt.Errorf("%s: the flows may be the series %q or %q; keep the rows of one", r.path, best, names[1])
	case len(names) > 1:
		r.notef("only the rows of %q were read, and %d other row(s) were skipped", best, len(r.rows)-len(rowsOf[best]))
	}
	r.series = best
	r.rows = rowsOf[best]
	return nil
}
