package zonal

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/raster"
)

// meanByOutline finds a mean at a cost that goes with the perimeter, not the
// area. By Green's theorem, the integral of the grid over a polygon is that of
// its running row sums along the outline, against y.
//
// It declines a polygon that is small, is not wholly on cells with data and of
// equal area, or whose total would lose digits among the running sums.
func (k *walker) meanByOutline(g *raster.Grid) (mean float64, ok bool) {
	const (
		leastCells = 256
		// marginCells is how far past the outline a sum may be read.
		marginCells = 3
		// mostCancelled leaves twelve digits at worst.
		mostCancelled = 1e4
	)
	w, within := k.shape.window(g.Frame)
	if !within || k.shape.area < leastCells*g.CellWidth*g.CellHeight || newRowWeights(g, w).vary {
		return 0, false
	}
	sums, ok := g.RowSums(raster.Window{Col: w.Col - marginCells, Row: w.Row - marginCells, Cols: w.Cols + 2*marginCells, Rows: w.Rows + 2*marginCells})
	if !ok {
		return 0, false
	}
	var total, area, travel float64
	for _, r := range k.shape.rings {
		k.path = cutAtRows(k.path, r.points, g.Frame)
		ringTotal, ringArea, ringTravel := integrate(k.path, sums)
		total, area, travel = total+r.sign*ringTotal, area+r.sign*ringArea, travel+ringTravel
	}
	return total / area, travel*sums.Largest < mostCancelled*math.Abs(total)
}

// cutAtRows overwrites path with a closed ring in columns and rows, adding a
// vertex wherever it passes from one row to another.
func cutAtRows(path []orb.Point, r orb.Ring, f raster.Frame) []orb.Point {
	perX, perY := 1/f.CellWidth, 1/f.CellHeight
	x0, y0 := (r[len(r)-1][0]-f.West)*perX, (f.North-r[len(r)-1][1])*perY
	path = append(path[:0], orb.Point{x0, y0})
	for _, p := range r {
		x1, y1 := (p[0]-f.West)*perX, (f.North-p[1])*perY
		rows := int(y1) - int(y0)
		north := rows >> 63 // -1 going north, else 0
		cuts, step := rows^north-north, float64(north|1)
		y, slope := float64(int(y0)+1+north), (x1-x0)/(y1-y0)
		// Outlines turn unpredictably, so two cuts are written whether or not they
		// are needed, which costs less than a branch.
		added := slices.Grow(path, cuts+2)
		path, added = added[:len(path)+cuts+1], added[len(path):len(path)+cuts+2]
		added[0], added[1] = orb.Point{x0 + slope*(y-y0), y}, orb.Point{x0 + slope*(y+step-y0), y + step}
		for i := 2; i < cuts; i++ {
			at := y + float64(i)*step
			added[i] = orb.Point{x0 + slope*(at-y0), at}
		}
		added[cuts] = orb.Point{x1, y1}
		x0, y0 = x1, y1
	}
	return path
}

// integrate follows a path whose every piece lies in one row. It returns the
// signed total and area within, and the rows travelled up and down.
func integrate(path []orb.Point, sums raster.RowSums) (total, area, travel float64) {
	const upright = 1e-100
	a, origin := path[0], path[0][0]
	for _, b := range path[1:] {
		height, x, reach := b[1]-a[1], (a[0]+b[0])/2, math.Abs(b[0]-a[0])/2
		row, col := int((a[1]+b[1])/2)*sums.Stride, int(x-reach)
		along := x - float64(col)
		var mean float64
		// Most pieces lie within three cells, and need no loop.
		if end := along + reach; end <= 3 {
			west := sums.West[row+col : row+col+4]
			first, second, third := west[1]-west[0], west[2]-west[1], west[3]-west[2]
			// Twice the length of the piece that is past each border.
			past1, past2 := end-1+math.Abs(end-1), end-2+math.Abs(end-2)
			mean = west[0] + first*along + ((second-first)*past1*past1+(third-second)*past2*past2)/(16*reach+upright)
		} else {
			mean = meanAcross(sums.West[row:], x-reach, x+reach)
		}
		total, area, travel = total+height*mean, area+height*(x-origin), travel+math.Abs(height)
		a = b
	}
	return total, area, travel
}

// meanAcross returns the mean of a row's running sum between two places in it.
func meanAcross(west []float64, from, to float64) float64 {
	sum := 0.0
	for col, x := int(from), from; x < to; col++ {
		end := min(float64(col+1), to)
		sum += (end - x) * (west[col] + (west[col+1]-west[col])*((x+end)/2-float64(col)))
		x = end
	}
	return sum / (to - from)
}
