package raster

import "github.com/paulmach/orb"

// Frame places a north-up grid. Lengths are in the units of its CRS, and
// (West, North) is the outer corner of the first cell.
type Frame struct {
	Cols, Rows            int
	West, North           float64
	CellWidth, CellHeight float64
}

// Bound returns the outer edges of the frame.
func (f Frame) Bound() orb.Bound {
	return orb.Bound{
		Min: orb.Point{f.West, f.North - float64(f.Rows)*f.CellHeight},
		Max: orb.Point{f.West + float64(f.Cols)*f.CellWidth, f.North},
	}
}

func (f Frame) all() Window { return Window{Cols: f.Cols, Rows: f.Rows} }

// Window is a rectangle of cells. Columns count from the west and rows from
// the north, both from 0.
type Window struct {
	Col, Row, Cols, Rows int
}

func (w Window) cells() int  { return w.Cols * w.Rows }
func (w Window) empty() bool { return w.Cols <= 0 || w.Rows <= 0 }

func (w Window) intersect(o Window) Window {
	col := max(w.Col, o.Col)
	row := max(w.Row, o.Row)
	return Window{
		Col:  col,
		Row:  row,
		Cols: max(0, min(w.Col+w.Cols, o.Col+o.Cols)-col),
		Rows: max(0, min(w.Row+w.Rows, o.Row+o.Rows)-row),
	}
}

func (w Window) shift(cols, rows int) Window {
	return Window{Col: w.Col + cols, Row: w.Row + rows, Cols: w.Cols, Rows: w.Rows}
}
