package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/headrace/headrace/data/internal/cell"
)

// dropNonData removes comments, and the headers that joining files leaves behind.
func (t *Table) dropNonData(header gridRow) {
	g := t.grid
	if g.filled(header) < 2 {
		return
	}
	dropped := 0
	first := uint32(0)
	lead := g.cell(header, 0)
	t.rows = slices.DeleteFunc(t.rows, func(r gridRow) bool {
		drop := false
		if text := g.cell(r, 0); text == lead {
			drop = g.sameCells(r, header)
		} else if text == "```" {
			drop = g.filled(r) == 1
		} else if text != "" && text[0] == '#' {
			drop = r.cells < header.cells && g.comment(r) && g.delimiter != 0
		}
		if drop {
			dropped++
			if dropped == 1 {
				first = r.line
			}
		}
		return drop
	})
	if dropped > 0 {
		t.notef("skipped %d comment or repeated header row(s), the first at row %d", dropped, first)
	}
}

var totalWords = []string{"total", "totals", "grandtotal", "sum", "average", "mean", "summe", "gesamt", "totale"}

// dropFooter removes a row of totals, and notes that stand apart below the table.
func (t *Table) dropFooter(header gridRow) {
	g := t.grid
	end := len(t.rows)
	for i := end - 1; i > 0 && g.filled(header) > 1; i-- {
		r := t.rows[i]
		var words []string
		for col := range int(r.cells) {
			if text := g.cell(r, col); !cell.Blank(text) && cell.ParseNumber(text).Valid == 0 {
				words = append(words, text)
			}
		}
		if len(words) != 1 {
			break
		}
		if slices.Contains(totalWords, key(words[0])) && (g.cell(r, 0) == "" || g.cell(r, 0) == words[0]) {
			end = i
		} else if g.filled(r) > 1 || !strings.Contains(words[0], " ") {
			break
		} else if r.line > t.rows[i-1].line+1 {
			end = i
		}
	}
	if end < len(t.rows) {
		t.notef("skipped the totals or notes below the table, from row %d", t.rows[end].line)
		t.rows = t.rows[:end]
	}
}

var (
	// plainUnits may stand below a name that has no unit, as easting and lat have none.
	plainUnits = []string{"m", "deg", "degrees", "°", "yyyymmdd", "ddmmyyyy", "yesno", "text"}
	unitWords  = append([]string{"mm", "km", "km2", "m3s", "kw", "mw", "mwh", "%"}, plainUnits...)
)

// dropUnits removes a row of units below the header, unless it gives a column
// that is read another unit than its name does. That row then fails as data.
func (t *Table) dropUnits(header gridRow) {
	g := t.grid
	units := 0
	if len(t.rows) == 0 {
		return
	}
	for col := range int(t.rows[0].cells) {
		name := g.cell(header, col)
		text := g.cell(t.rows[0], col)
		if bare := strings.Trim(text, "[]()"); bare == "-" {
			units++
		} else if unit := key(text); !cell.Blank(bare) {
			inName := strings.HasSuffix(strings.ToLower(name), "_"+unit) || t.wanted[key(name)+unit]
			implied := !strings.Contains(name, "_") && slices.Contains(plainUnits, unit)
			agrees := inName || implied || !t.wanted[key(name)]
			units++
			if !agrees || !slices.Contains(unitWords, unit) {
				return
			}
		}
	}
	if units > 0 && g.filled(header) > 1 {
		t.notef("skipped the units in row %d", t.rows[0].line)
		t.rows = t.rows[1:]
	}
}

func (g *grid) sameCells(a, b gridRow) bool {
	for col := range int(max(a.cells, b.cells)) {
		if g.cell(a, col) != g.cell(b, col) {
			return false
		}
	}
	return true
}

// checkWidths refuses rows whose cells may have slipped into the wrong columns,
// and allows those that only add or leave out blanks at the end.
func (t *Table) checkWidths(header gridRow) error {
	g := t.grid
	width := int(header.cells)
	if g.delimiter == 0 {
		return nil
	}
	named := width
	for g.cell(header, named-1) == "" {
		named--
	}
	var short, long []gridRow
	blankEnds := false // some row of the right width ends in a blank
	for _, r := range t.rows {
		switch n := int(r.cells); {
		case n < named:
			short = append(short, r)
		case n > width:
			long = append(long, r)
		case n == width && !blankEnds:
			blankEnds = g.cell(r, width-1) == ""
		}
	}
	for _, r := range long {
		slipped := blankEnds && g.cell(r, width-1) != ""
		for col := width; col < int(r.cells); col++ {
			slipped = slipped || g.cell(r, col) != ""
		}
		if slipped {
			return fmt.Errorf("row %d has %d cells but the header in row %d has %d; put quotes round a cell that holds %q, or set %s or %s",
				r.line, r.cells, header.line, width, string(g.delimiter), t.options.setting("delimiter"), t.options.setting("header_row"))
		}
	}
	if len(short) == 0 {
		return nil
	}
	// Some programs never write final blanks. A short row is suspect where the
	// others do write them, or where it is the only one to lack a column in use.
	r := short[0]
	lastRead := len(t.wanted) == 0 || t.wanted[key(g.cell(header, named-1))]
	if len(short) == 1 && r.cells > 1 && (blankEnds || lastRead || int(r.cells) < named-1) {
		return fmt.Errorf("row %d has %d cells but the header in row %d has %d; add the missing cells, blank if need be, so that each is in its column",
			r.line, r.cells, header.line, named)
	}
	t.notef("%d row(s) have fewer cells than the header, the first at row %d; their last columns were taken as blank", len(short), r.line)
	return nil
}
