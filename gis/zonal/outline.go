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
		marginCells = 2
		// mostCancelled leaves twelve digits at worst.
		mostCancelled = 1e4
	)
	w, within := k.shape.window(g.Frame)
	cells := k.shape.area / (g.CellWidth * g.CellHeight)
	if !within || cells < leastCells || newRowWeights(g, w).vary {
		return 0, false
	}
	sums, ok := g.RowSums(raster.Window{
		Col:  w.Col - marginCells,
		Row:  w.Row - marginCells,
		Cols: w.Cols + 2*marginCells,
		Rows: w.Rows + 2*marginCells,
	})
	if !ok {
		return 0, false
	}
	total := 0.0
	cuts := 0
	for _, r := range k.shape.rings {
		k.path = cutAtRows(k.path, r.points, g.Frame)
		k.fetched = prefetchAlong(k.path, sums)
		total += r.sign * integrate(k.path, sums)
		cuts = cuts + len(k.path) - len(r.points)
	}
	return total / cells, float64(cuts)*sums.Largest < mostCancelled*math.Abs(total)
}

// cutAtRows overwrites path with a closed ring in columns and rows, adding a
// vertex wherever it passes from one row to another.
func cutAtRows(path []orb.Point, r orb.Ring, f raster.Frame) []orb.Point {
	perX := 1 / f.CellWidth
	perY := 1 / f.CellHeight
	x0 := (r[len(r)-1][0] - f.West) * perX
	y0 := (f.North - r[len(r)-1][1]) * perY
	path = append(path[:0], orb.Point{x0, y0})
	for _, p := range r {
		x1 := (p[0] - f.West) * perX
		y1 := (f.North - p[1]) * perY
		rows := int(y1) - int(y0)
		north := rows >> 63            // -1 going north, else 0
		cuts := (rows ^ north) - north // the absolute value, without a branch
		step := float64(north | 1)
		y := float64(int(y0) + 1 + north)
		slope := (x1 - x0) / (y1 - y0)
		// Outlines turn unpredictably, so two cuts are written whether or not they
		// are needed, which costs less than a branch.
		path = slices.Grow(path, cuts+2)
		added := path[len(path) : len(path)+cuts+2]
		path = path[:len(path)+cuts+1]
		added[0] = orb.Point{x0 + slope*(y-y0), y}
		added[1] = orb.Point{x0 + slope*(y+step-y0), y + step}
		for i := 2; i < cuts; i++ {
			at := y + float64(i)*step
			added[i] = orb.Point{x0 + slope*(at-y0), at}
		}
		added[cuts] = orb.Point{x1, y1}
		x0 = x1
		y0 = y1
	}
	return path
}

// prefetchAlong touches the sums under a path, so that the processor waits for
// many of them at once.
func prefetchAlong(path []orb.Point, sums raster.RowSums) uint32 {
	var bits uint64
	for i := 0; i < len(path); i += 2 {
		bits |= math.Float64bits(sums.West[int(path[i][1])*sums.Stride+int(path[i][0])])
	}
	return uint32(bits)
}

// integrate returns the total within a path whose every piece lies in one row.
// It is positive if the path runs anticlockwise on the map.
func integrate(path []orb.Point, sums raster.RowSums) (total float64) {
	const upright = 1e-100 // keeps a piece that runs due north from dividing by zero
	west := sums.West
	stride := sums.Stride
	x0 := path[0][0]
	y0 := path[0][1]
	for i := 1; i < len(path); i++ {
		x1 := path[i][0]
		y1 := path[i][1]
		x := (x0 + x1) / 2
		reach := math.Abs(x1-x0) / 2
		row := int((y0+y1)/2) * stride
		col := int(x - reach)
		along := x - float64(col)
		height := y0 - y1
		x0 = x1
		y0 = y1
		// tail is how far the piece reaches into the next cell.
		if tail := along + reach - 1; tail <= 1 {
			before := west[row+col]
			between := west[row+col+1]
			after := west[row+col+2]
			here := between - before
			next := after - between
			tail += math.Abs(tail) // twice its positive part
			total += height * (before + here*along + (next-here)*(tail*tail/(16*reach+upright)))
		} else {
			total += height * meanAcross(west[row:], x-reach, x+reach)
		}
	}
	return total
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
