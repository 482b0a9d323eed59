package table

import (
	"fmt"
	"unsafe"

	"github.com/headrace/headrace/data/internal/source"
)

// Limits on a table, far above a national survey's million rows.
const (
	maxRows    = 20_000_000
	maxColumns = 16_384
	maxCells   = 250_000_000
)

var errTooManyCells = fmt.Errorf("the table is over the limit of %d rows, %d columns or %d cells; split it", maxRows, maxColumns, maxCells)

// A grid holds rows of cells before any is known to be the header. All text
// lies in one buffer, so a cell costs its bytes and four more.
type grid struct {
	text []byte
	ends []uint32 // where each cell ends in text, with typedBit; it starts where the last ended
	rows []gridRow

	delimiter byte // 0 for a format with typed cells
	keepEmpty bool // rows with no text
	open      int  // first cell of the row being built
}

type gridRow struct{ first, cells, line uint32 }

// typedBit marks a number that the file stored as such, so that its point is
// certainly a decimal point.
const typedBit = 1 << 31

// endCell closes a cell over the bytes appended to text since the last.
func (g *grid) endCell(typed bool) {
	end := uint32(len(g.text))
	if typed {
		end |= typedBit
	}
	g.ends = append(g.ends, end)
}

// endRow closes a row, or drops it if all its cells are empty.
func (g *grid) endRow(line int) error {
	cells := len(g.ends) - g.open
	switch {
	case cells > maxColumns:
		return fmt.Errorf("row %d is over the limit of %d columns", line, maxColumns)
	case g.full():
		return source.ErrTooLarge
	case len(g.rows) > maxRows || len(g.ends) > maxCells:
		return errTooManyCells
	case g.start(g.open) == uint32(len(g.text)) && !g.keepEmpty:
		g.ends = g.ends[:g.open]
		return nil
	}
	g.rows = append(g.rows, gridRow{first: uint32(g.open), cells: uint32(cells), line: uint32(line)})
	g.open = len(g.ends)
	return nil
}

func (g *grid) full() bool { return len(g.text) > source.MaxBytes }

func (g *grid) start(i int) uint32 {
	if i == 0 {
		return 0
	}
	return g.ends[i-1] &^ typedBit
}

// cell returns the text without a copy; written bytes never change.
func (g *grid) cell(r gridRow, col int) string {
	if uint(col) >= uint(r.cells) {
		return ""
	}
	i := int(r.first) + col
	b := g.text[g.start(i) : g.ends[i]&^typedBit]
	return unsafe.String(unsafe.SliceData(b), len(b))
}

func (g *grid) typed(r gridRow, col int) bool { return g.ends[int(r.first)+col]&typedBit != 0 }

// filled counts the cells of a row that hold text.
func (g *grid) filled(r gridRow) int {
	n := 0
	for col := range int(r.cells) {
		if g.cell(r, col) != "" {
			n++
		}
	}
	return n
}
