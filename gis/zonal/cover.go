package zonal

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/raster"
)

// bandCells bounds the accumulator. A larger polygon is swept in bands of rows.
const bandCells = 1 << 18

// sweep finds exact cell coverage by signed-area accumulation, as font
// rasterisers do. Each edge records, in the cells that it crosses, how the cover
// changes from the cell before; summing along a row then gives the cover.
type sweep struct {
	cols, rows int // of the band
	// changes has three spare columns, for edges on and beyond the eastern side.
	// It is left zeroed for the next polygon.
	changes []float64
}

// cover calls visit for each row of w that p meets, from north to south, with
// the changes in cover from the first column that it meets to the last.
func (s *sweep) cover(f raster.Frame, w raster.Window, p *shape, visit func(row, col int, changes []float64)) {
	s.cols = w.Cols
	bandRows := min(w.Rows, max(1, bandCells/s.stride()))
	if n := bandRows * s.stride(); n > len(s.changes) {
		s.changes = make([]float64, max(n, min(2*n, bandCells)))
	}
	for top := w.Row; top < w.Row+w.Rows; top += bandRows {
		s.rows = min(bandRows, w.Row+w.Rows-top)
		for _, r := range p.rings {
			s.addRing(r, f, w.Col, top)
		}
		for row := range s.rows {
			changes := s.changes[row*s.stride():][:s.stride()]
			first, end := changed(changes)
			// The last change takes the cover back to nothing.
			if last := min(end-1, s.cols); first < last {
				visit(top+row, w.Col+first, changes[first:last])
			}
			clear(changes[first:end])
		}
	}
}

// changed returns the part of a row outside which there is no change.
func changed(row []float64) (first, end int) {
	none := func(four []float64) bool {
		return math.Float64bits(four[0])|math.Float64bits(four[1])|math.Float64bits(four[2])|math.Float64bits(four[3]) == 0
	}
	for end = len(row); first+4 <= end && none(row[first:first+4]); {
		first += 4
	}
	for first+4 <= end && none(row[end-4:end]) {
		end -= 4
	}
	for first < end && row[first] == 0 {
		first++
	}
	for first < end && row[end-1] == 0 {
		end--
	}
	return first, end
}

func (s *sweep) stride() int { return s.cols + 3 }

func (s *sweep) addRing(r ring, f raster.Frame, col, row int) {
	perX := 1 / f.CellWidth
	perY := 1 / f.CellHeight
	left := float64(col)
	top := float64(row)
	right := float64(s.cols)
	bottom := float64(s.rows)
	toCells := func(p orb.Point) (x, y float64, inside bool) {
		x = (p[0]-f.West)*perX - left
		y = (f.North-p[1])*perY - top
		return x, y, x >= 0 && x <= right && y >= 0 && y <= bottom
	}
	x0, y0, inside0 := toCells(r.points[len(r.points)-1])
	for _, p := range r.points {
		x1, y1, inside1 := toCells(p)
		if inside0 && inside1 {
			s.addEdge(x0, y0, x1, y1, r.sign)
		} else {
			s.clipEdge(x0, y0, x1, y1, r.sign)
		}
		x0 = x1
		y0 = y1
		inside0 = inside1
	}
}

// clipEdge adds an edge that leaves the band. What lies north or south of the
// band is dropped, and what lies to either side is moved onto that side.
func (s *sweep) clipEdge(x0, y0, x1, y1, sign float64) {
	if y0 > y1 {
		x0, x1 = x1, x0
		y0, y1 = y1, y0
		sign = -sign
	}
	top := max(y0, 0)
	bottom := min(y1, float64(s.rows))
	right := float64(s.cols)
	if top >= bottom {
		return
	}
	cuts := [4]float64{top, top, top, bottom}
	if x0 != x1 {
		a := y0 + (y1-y0)*(-x0/(x1-x0))
		b := y0 + (y1-y0)*((right-x0)/(x1-x0))
		cuts[1] = min(max(min(a, b), top), bottom)
		cuts[2] = min(max(a, b, top), bottom)
	}
	xAt := func(y float64) float64 { return min(max(x0+(x1-x0)*((y-y0)/(y1-y0)), 0), right) }
	for i := range 3 {
		if cuts[i] < cuts[i+1] {
			s.addEdge(xAt(cuts[i]), cuts[i], xAt(cuts[i+1]), cuts[i+1], sign)
		}
	}
}

// addEdge adds an edge that lies within the band, a row at a time. Outlines turn
// unpredictably, so it avoids branching on their direction.
func (s *sweep) addEdge(x0, y0, x1, y1, sign float64) {
	const flat = 1e-100
	if math.Abs(y1-y0) < flat {
		return
	}
	y := min(y0, y1)
	bottom := max(y0, y1)
	slope := (x1 - x0) / (y1 - y0)
	sign *= math.Copysign(1, y1-y0)
	// perX is the signed height that the edge gains across a whole cell.
	perX := sign * math.Abs(y1-y0) / (math.Abs(x1-x0) + flat)
	row := int(y)
	stride := s.stride()
	xa := x0 + slope*(y-y0)
	for at, next := row*stride, float64(row+1); y < bottom; at, next = at+stride, next+1 {
		yNext := min(next, bottom)
		xb := x0 + slope*(yNext-y0)
		height := sign * (yNext - y)
		west := min(xa, xb)
		col := int(west) // rounding just past the west side truncates to 0
		middle := (xa+xb)/2 - float64(col)
		// tail is how far the edge reaches into the next cell.
		if tail := max(xa, xb) - float64(col+1); tail <= 1 {
			tail += math.Abs(tail) // twice its positive part
			beyond := perX * tail * tail / 8
			changes := s.changes[at+col:][:3]
			changes[0] += height - height*middle + beyond
			changes[1] += height*middle - 2*beyond
			changes[2] += beyond
		} else {
			addSpan(s.changes[at:], west, max(xa, xb), height)
		}
		xa = xb
		y = yNext
	}
}

// addSpan adds the part of an edge that runs east across several cells of one row.
func addSpan(changes []float64, xa, xb, height float64) {
	col := int(xa)
	last := int(xb)
	perX := height / (xb - xa)
	// The first and last cells hold a triangle each, and those between a whole step.
	head := float64(col+1) - xa
	tail := xb - float64(last)
	carried := perX * head * head / 2
	changes[col] += carried
	carried = perX*head - carried
	for col++; col < last; col++ {
		changes[col] += carried + perX/2
		carried = perX / 2
	}
	beyond := perX * tail * tail / 2
	changes[last] += carried + perX*tail - beyond
	changes[last+1] += beyond
}
