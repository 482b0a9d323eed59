package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/headrace/headrace/data/internal/xlsx"
)

func (t *Table) parseWorkbook(data []byte) error {
	book, err := xlsx.Open(data)
	if err != nil {
		return err
	}
	sheet, err := t.chooseSheet(book)
	if err != nil {
		return err
	}
	t.grid, err = readSheet(book, sheet, maxRows)
	return err
}

// chooseSheet takes the sheet named, or else the one visible sheet that shows
// most of the known columns.
func (t *Table) chooseSheet(book *xlsx.Workbook) (xlsx.Sheet, error) {
	o := &t.options
	var names []string
	for _, s := range book.Sheets {
		names = append(names, s.Name)
	}
	if o.Sheet != "" {
		i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), strings.TrimSpace(o.Sheet)) })
		if n, err := strconv.Atoi(o.Sheet); i < 0 && err == nil && n <= len(names) {
			i = n - 1
		}
		if i < 0 {
			return xlsx.Sheet{}, fmt.Errorf("%s: there is no sheet %q; the sheets are %s", o.setting("sheet"), o.Sheet, listed(names))
		}
		return book.Sheets[i], nil
	}
	var best xlsx.Sheet
	var tied []string
	most := -1
	filled := 0
	for _, s := range book.Sheets {
		if s.Hidden {
			continue
		}
		g, err := readSheet(book, s, headerSearchRows+o.HeaderRow)
		if err != nil {
			return s, err
		}
		header, known := findHeader(g, o.HeaderRow, t.wanted)
		if header < 0 {
			continue
		}
		filled++
		if known > most {
			best = s
			most = known
			tied = nil
		}
		if known == most {
			tied = append(tied, s.Name)
		}
	}
	switch {
	case filled == 0:
		return best, errors.New("the workbook has no visible sheet with a row of column names")
	case len(tied) > 1:
		return best, fmt.Errorf("the table may be on any of the sheets %s; set %s", listed(tied), o.setting("sheet"))
	case filled > 1:
		t.notef("sheet %s was read; to read another, set %s", quote(best.Name), o.setting("sheet"))
	}
	return best, nil
}

func readSheet(book *xlsx.Workbook, s xlsx.Sheet, rows int) (*grid, error) {
	g := &grid{}
	line := 0
	var limit error
	err := book.Cells(s, func(c xlsx.Cell) bool {
		if c.Row != line {
			limit = g.endRow(line)
			line = c.Row
			if limit != nil || len(g.rows) >= rows {
				return false
			}
		}
		for len(g.ends)-g.open < c.Column {
			g.endCell(false)
		}
		g.text = append(g.text, trim([]byte(c.Text))...)
		g.endCell(c.Number)
		return !g.full()
	})
	if limit == nil {
		limit = g.endRow(line)
	}
	return g, errors.Join(err, limit)
}
