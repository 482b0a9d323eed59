package table

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// headerSearchRows is how far below a title the header may lie.
const headerSearchRows = 100

// maxNameBytes spares the search for the header from long cells, such as geometry.
const maxNameBytes = 200

// key reduces a name to its letters and digits, so that "Area (km²)" is area_km2.
func key(name string) string {
	k := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKC.String(name))
	if k == "" {
		return name
	}
	return k
}

// findHeader returns the index of the header row, or -1, and how many wanted
// names it holds. It is the row with most of them, and failing that the first
// row that is not much emptier than those below.
func findHeader(g *grid, line int, wanted map[string]bool) (header, known int) {
	count := func(r gridRow) (n int) {
		for col := range int(r.cells) {
			// A number is no name, and most cells searched are numbers.
			name := g.cell(r, col)
			mayBeName := len(name) < maxNameBytes && strings.ContainsFunc(name, unicode.IsLetter)
			if mayBeName && wanted[key(name)] {
				n++
			}
		}
		return n
	}
	if line > 0 {
		header = slices.IndexFunc(g.rows, func(r gridRow) bool { return int(r.line) == line })
		if header < 0 {
			return -1, 0
		}
		return header, count(g.rows[header])
	}
	rows := g.rows[:min(len(g.rows), headerSearchRows)]
	widest := 0
	for _, r := range rows {
		if !g.comment(r) {
			widest = max(widest, g.filled(r))
		}
	}
	header = slices.IndexFunc(rows, func(r gridRow) bool { return 2*g.filled(r) > widest && !g.comment(r) })
	if header >= 0 {
		known = count(rows[header])
	}
	for i, r := range rows {
		// One name alone may be a title's word or a cell's value.
		if n := count(r); n > known && (n > 1 || i < header || header < 0) {
			header = i
			known = n
		}
	}
	return header, known
}

func (g *grid) comment(r gridRow) bool {
	first := g.cell(r, 0)
	return strings.HasPrefix(first, "# ") || (strings.HasPrefix(first, "#") && g.filled(r) == 1)
}

// takeHeader separates the header from the rows, and names the columns.
func (t *Table) takeHeader() error {
	g := t.grid
	o := &t.options
	if o.Names != nil {
		return t.takeNames(o.Names)
	}
	at, _ := findHeader(g, o.HeaderRow, t.wanted)
	switch {
	case at < 0 && o.HeaderRow > 0:
		return fmt.Errorf("row %d is empty; set %s to the row of column names", o.HeaderRow, o.setting("header_row"))
	case at < 0:
		return errors.New("the table is empty; it needs a row of column names")
	case at > 0 && o.HeaderRow == 0 && !g.comment(g.rows[at-1]):
		t.notef("the column names were found in row %d, and the text above was skipped; if that is wrong, set %s", g.rows[at].line, o.setting("header_row"))
	}
	header := g.rows[at]
	t.rows = g.rows[at+1:]
	t.dropNonData(header)
	t.dropUnits(header)
	t.dropFooter(header)
	if err := t.checkWidths(header); err != nil {
		return err
	}
	return t.nameColumns(header)
}

// takeNames gives a header to a grid that holds only data.
func (t *Table) takeNames(names []string) error {
	g := t.grid
	header := gridRow{first: uint32(len(g.ends)), cells: uint32(len(names))}
	for _, name := range names {
		g.text = append(g.text, name...)
		g.endCell(false)
	}
	t.rows = g.rows
	if g.delimiter != 0 {
		t.dropNonData(header)
	}
	return t.nameColumns(header)
}

func (t *Table) nameColumns(header gridRow) error {
	g := t.grid
	used := t.usedColumns(header)
	taken := map[string]int{}
	for col := range used {
		if !used[col] {
			continue
		}
		typed := strings.Join(strings.Fields(g.cell(header, col)), " ")
		name := typed
		isRead := t.wanted[key(name)] || len(t.wanted) == 0
		if earlier, twice := taken[key(name)]; twice && header.line > 0 && isRead {
			return fmt.Errorf("row %d: columns %d and %d are both named %q; rename or remove one", header.line, earlier+1, col+1, name)
		}
		if name == "" {
			name = fmt.Sprintf("column_%d", col+1)
		}
		for _, twice := taken[key(name)]; twice; _, twice = taken[key(name)] {
			name = fmt.Sprintf("%s_%d", name, col+1)
		}
		if name != typed {
			t.notef("column %d has no name of its own, and is called %s", col+1, name)
		}
		taken[key(name)] = col
		t.index[key(name)] = len(t.Columns)
		t.Columns = append(t.Columns, name)
		t.sources = append(t.sources, col)
	}
	t.styles = make([]columnStyle, len(t.Columns))
	return t.rename()
}

// usedColumns marks the columns that have a name or a value.
func (t *Table) usedColumns(header gridRow) []bool {
	used := make([]bool, header.cells)
	for col := range used {
		used[col] = t.grid.cell(header, col) != ""
	}
	unnamed := slices.Index(used, false)
	if unnamed < 0 {
		unnamed = len(used)
	}
	for _, r := range t.rows {
		for col := unnamed; col < int(r.cells); col++ {
			if col == len(used) {
				used = append(used, false)
			}
			used[col] = used[col] || t.grid.cell(r, col) != ""
		}
	}
	return used
}

// rename applies the columns option. A renamed column answers only to its new name.
func (t *Table) rename() error {
	o := &t.options
	renamed := map[string]int{}
	for _, name := range slices.Sorted(maps.Keys(o.Columns)) {
		col := t.Column(o.Columns[name])
		if col < 0 {
			return fmt.Errorf("%s: there is no column %q to use as %s; the columns are %s", o.setting("columns"), o.Columns[name], name, listed(t.Columns))
		}
		if len(o.Known) > 0 && !slices.ContainsFunc(o.Known, func(k string) bool { return key(k) == key(name) }) {
			return fmt.Errorf("%s: %s is not a column that is read; use one of %s", o.setting("columns"), name, strings.Join(o.Known, ", "))
		}
		renamed[key(name)] = col
	}
	for _, name := range o.Columns {
		delete(t.index, key(name))
	}
	maps.Copy(t.index, renamed)
	return nil
}

// listed quotes the first few names for a message.
func listed(names []string) string {
	const most = 20
	var parts []string
	for _, name := range names[:min(len(names), most)] {
		parts = append(parts, quote(name))
	}
	if len(names) > most {
		parts = append(parts, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(parts, ", ")
}
