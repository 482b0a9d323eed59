package raster

import (
	"fmt"
	"iter"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

// Grid is one layer of values on a north-up frame. Its methods are safe for
// concurrent use.
type Grid struct {
	Frame
	CRS crs.CRS
	// Units are those of the values that the grid returns, where known.
	Units string
	// Notices tell the user what was assumed or converted.
	Notices []string
	// Format names the file format.
	Format string
	// Files lists every file that the grid depends on, sidecars included.
	Files []string
	// Monthly reports whether the input can also be opened with Options.Month.
	Monthly bool

	// A grid is held in memory (values), made of other grids (tiles), or
	// decoded block by block (decode).
	values []float32
	tiles  []tile
	decode func(w Window, dst []float32) error

	// unwrapped is the grid that this one repeats round the globe, if any.
	unwrapped *Grid

	layout layout
	input  *input
	summed summedGrid
}

// Block is a read-only view of some of a grid's cells, row by row. Its window
// may reach past the edges of the grid, where its values mean nothing.
type Block struct {
	Window
	Values []float32
}

// layout divides a grid into blocks. The first one starts at (col, row),
// which is off the grid where the file runs from the south or the east.
type layout struct{ col, row, cols, rows int }

// blockAt returns the block that holds a cell of the grid.
func (l layout) blockAt(col, row int) Window {
	return Window{Col: col - (col-l.col)%l.cols, Row: row - (row-l.row)%l.rows, Cols: l.cols, Rows: l.rows}
}

// blocks yields the blocks that meet w, which must lie on the grid.
func (l layout) blocks(w Window) iter.Seq[Window] {
	return func(yield func(Window) bool) {
		if w.empty() {
			return
		}
		first := l.blockAt(w.Col, w.Row)
		for row := first.Row; row < w.Row+w.Rows; row += l.rows {
			for col := first.Col; col < w.Col+w.Cols; col += l.cols {
				if !yield(Window{Col: col, Row: row, Cols: l.cols, Rows: l.rows}) {
					return
				}
			}
		}
	}
}

// FromValues returns a grid over values, which hold the frame's cells row by
// row from the north-west, with NaN for nodata. They are not copied. It panics
// if their number is not that of the cells.
func FromValues(f Frame, c crs.CRS, values []float32) *Grid {
	if len(values) != f.Cols*f.Rows {
		panic(fmt.Sprintf("raster: %d values for %d by %d cells", len(values), f.Cols, f.Rows))
	}
	return &Grid{Frame: f, CRS: c, values: values, layout: layout{cols: f.Cols, rows: f.Rows}}
}

// Block returns, without copying, the block that holds a cell of the grid.
func (g *Grid) Block(col, row int) (Block, error) {
	if col < 0 || row < 0 || col >= g.Cols || row >= g.Rows {
		return Block{}, fmt.Errorf("cell (%d, %d) is outside the grid of %d by %d", col, row, g.Cols, g.Rows)
	}
	if g.values != nil {
		return Block{Window: g.all(), Values: g.values}, nil
	}
	w := g.layout.blockAt(col, row)
	values, err := g.cached(w)
	return Block{Window: w, Values: values}, err
}

// streamCells is the size from which a window's whole blocks bypass the cache:
// whoever asks for so much at once keeps it, and would only flush the cache.
const streamCells = 1 << 20

// ReadWindow fills dst with the cells of w, row by row. A cell is NaN where it
// has no data or lies outside the grid.
func (g *Grid) ReadWindow(w Window, dst []float32) error {
	if w.Cols < 0 || w.Rows < 0 || len(dst) < w.cells() {
		return fmt.Errorf("a window of %d by %d cells does not fit in %d values", w.Cols, w.Rows, len(dst))
	}
	return g.read(Block{Window: w, Values: dst[:w.cells()]}, w.cells() >= streamCells)
}

func (g *Grid) read(out Block, stream bool) error {
	w := out.Window
	if g.tiles != nil || w.intersect(g.all()) != w {
		source.Fill(out.Values, source.NoData)
	}
	return g.paint(out, w, copyRow, stream)
}

// paint puts the cells of w that the grid has into out, a row at a time.
func (g *Grid) paint(out Block, w Window, put func(dst, src []float32), stream bool) error {
	w = w.intersect(g.all())
	if g.tiles != nil {
		return g.paintTiles(out, w, stream)
	}
	for at := range g.layout.blocks(w) {
		part := at.intersect(w)
		if stream && g.decode != nil && part == at.intersect(g.all()) {
			if err := g.decodeOnce(at, func(b Block) { out.take(b, part, put) }); err != nil {
				return err
			}
			continue
		}
		b, err := g.Block(part.Col, part.Row)
		if err != nil {
			return err
		}
		out.take(b, part, put)
	}
	return nil
}

// take puts the cells of w, which both blocks hold, from another block into b.
func (b Block) take(from Block, w Window, put func(dst, src []float32)) {
	for row := w.Row; row < w.Row+w.Rows; row++ {
		put(b.row(row, w), from.row(row, w))
	}
}

// row returns the part of one of the block's rows that lies in w.
func (b Block) row(row int, w Window) []float32 {
	return b.Values[(row-b.Row)*b.Cols+w.Col-b.Col:][:w.Cols]
}

func copyRow(dst, src []float32) { copy(dst, src) }

// Close releases the grid's files and cached blocks.
func (g *Grid) Close() error {
	if g.input == nil {
		return nil
	}
	g.input.blocks.Clear()
	g.input.chunks.Clear()
	return g.input.store.Close()
}
