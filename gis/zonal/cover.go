package zonal

import (
	"math"
	"math/bits"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/raster"
)

// bandCells bounds the accumulator. A larger polygon is swept in bands of rows.
const bandCells = 1 << 18

// run is cells side by side, of each of which the polygon covers the same share.
type run struct {
	col, cols int
	cover     float64
}

// crossing sums the edges that pass through a cell. Height is their signed
// extent down the cell, which every cell to the east inherits as cover; area is
// the part of that cover which falls in this cell.
type crossing struct{ area, height float64 }

// sweep finds exact cell coverage by signed-area accumulation, as font
// rasterisers do. Its work grows with the polygon's perimeter and not its area,
// and its buffers are left zeroed for the next polygon.
type sweep struct {
	cols, rows int // of the band
	words      int // of touched, for each row
	crossings  []crossing
	touched    []uint64
	runs       []run
}

// cover calls visit with the covered runs of each row of w, from north to south.
// Cover under least, which is rounding, is dropped.
func (s *sweep) cover(f raster.Frame, w raster.Window, p *shape, least float64, visit func(row int, runs []run)) {
	// A spare column takes the edges on and beyond the eastern side.
	s.cols, s.words = w.Cols, w.Cols/64+1
	bandRows := min(w.Rows, max(1, bandCells/(w.Cols+1)))
	if n := bandRows * (w.Cols + 1); n > len(s.crossings) {
		s.crossings = make([]crossing, max(n, min(2*n, bandCells)))
	}
	if n := bandRows * s.words; n > len(s.touched) {
		s.touched = make([]uint64, 2*n)
	}
	for top := w.Row; top < w.Row+w.Rows; top += bandRows {
		s.rows = min(bandRows, w.Row+w.Rows-top)
		for _, r := range p.rings {
			s.addRing(r, f, w.Col, top)
		}
		for row := range s.rows {
			if runs := s.takeRow(row, w.Col, least); len(runs) > 0 {
				visit(top+row, runs)
			}
		}
	}
}

func (s *sweep) addRing(r ring, f raster.Frame, col, row int) {
	perX, perY := 1/f.CellWidth, 1/f.CellHeight
	left, top, right, bottom := float64(col), float64(row), float64(s.cols), float64(s.rows)
	toCells := func(p orb.Point) (x, y float64, inside bool) {
		x, y = (p[0]-f.West)*perX-left, (f.North-p[1])*perY-top
		return x, y, x >= 0 && x <= right && y >= 0 && y <= bottom
	}
	x0, y0, inside0 := toCells(r.points[len(r.points)-1])
	for _, p := range r.points {
		x1, y1, inside1 := toCells(p)
		switch {
		case y0 == y1:
		case inside0 && inside1:
			s.addEdge(x0, y0, x1, y1, r.sign)
		default:
			s.clipEdge(x0, y0, x1, y1, r.sign)
		}
		x0, y0, inside0 = x1, y1, inside1
	}
}

// clipEdge adds an edge that leaves the band. What lies north or south of the
// band is dropped, and what lies to either side is moved onto that side.
func (s *sweep) clipEdge(x0, y0, x1, y1, sign float64) {
	if y0 > y1 {
		x0, y0, x1, y1, sign = x1, y1, x0, y0, -sign
	}
	top, bottom, right := max(y0, 0), min(y1, float64(s.rows)), float64(s.cols)
	if top >= bottom {
		return
	}
	cuts := [4]float64{top, top, top, bottom}
	if x0 != x1 {
		a, b := y0+(y1-y0)*(-x0/(x1-x0)), y0+(y1-y0)*((right-x0)/(x1-x0))
		cuts[1], cuts[2] = min(max(min(a, b), top), bottom), min(max(a, b, top), bottom)
	}
	xAt := func(y float64) float64 { return min(max(x0+(x1-x0)*((y-y0)/(y1-y0)), 0), right) }
	for i := range 3 {
		if cuts[i] < cuts[i+1] {
			s.addEdge(xAt(cuts[i]), cuts[i], xAt(cuts[i+1]), cuts[i+1], sign)
		}
	}
}

// addEdge adds an edge that lies within the band, a row at a time.
func (s *sweep) addEdge(x0, y0, x1, y1, sign float64) {
	row := int(y0)
	if col := int(x0); col == int(x1) && row == int(y1) {
		s.addPiece(row, col, (x0+x1)/2, sign*(y1-y0))
		return
	}
	if y0 > y1 {
		x0, y0, x1, y1, sign, row = x1, y1, x0, y0, -sign, int(y1)
	}
	x, y := x0, y0
	if next := float64(row + 1); next < y1 {
		slope, right := (x1-x0)/(y1-y0), float64(s.cols)
		for ; next < y1; row, next = row+1, next+1 {
			xNext := x0 + slope*(next-y0)
			if xNext > right { // by rounding; just under 0 truncates to 0 anyway
				xNext = right
			}
			s.addSpan(row, x, xNext, sign*(next-y))
			x, y = xNext, next
		}
	}
	s.addSpan(row, x, x1, sign*(y1-y))
}

// addSpan adds the part of an edge within one row, a cell at a time.
func (s *sweep) addSpan(row int, xa, xb, height float64) {
	col, last := int(xa), int(xb)
	if col == last {
		s.addPiece(row, col, (xa+xb)/2, height)
		return
	}
	if col > last {
		xa, xb, col, last = xb, xa, last, col
	}
	perX := height / (xb - xa)
	for ; col < last; col++ {
		next := float64(col + 1)
		s.addPiece(row, col, (xa+next)/2, perX*(next-xa))
		xa = next
	}
	s.addPiece(row, col, (xa+xb)/2, perX*(xb-xa))
}

func (s *sweep) addPiece(row, col int, midX, height float64) {
	c := &s.crossings[row*(s.cols+1)+col]
	c.area += height * (float64(col+1) - midX)
	c.height += height
	s.touched[row*s.words+col>>6] |= 1 << (col & 63)
}

// takeRow turns a row's crossings into runs, and zeroes them.
func (s *sweep) takeRow(row, firstCol int, least float64) []run {
	runs, crossings, touched := s.runs[:0], s.crossings[row*(s.cols+1):], s.touched[row*s.words:][:s.words]
	cover, from := 0.0, 0
	for i, word := range touched {
		for ; word != 0; word &= word - 1 {
			col := i<<6 + bits.TrailingZeros64(word)
			c := crossings[col]
			crossings[col] = crossing{}
			if col > from && math.Abs(cover) > least {
				runs = append(runs, run{firstCol + from, col - from, cover})
			}
			if own := cover + c.area; math.Abs(own) > least && col < s.cols {
				runs = append(runs, run{firstCol + col, 1, own})
			}
			cover, from = cover+c.height, col+1
		}
		touched[i] = 0
	}
	s.runs = runs
	return runs
}
