package terrain

import (
	"math"

	"github.com/headrace/headrace/gis/raster"
)

const maxOverviewCells = 6e6

// overview is a coarse copy of the heights.
type overview struct {
	frame   raster.Frame
	heightM []float32
}

// Overview returns the land's heights, in metres, averaged to at most six
// million cells for drawing a map. It is nil for a [Routing.Subset].
func (r *Routing) Overview() *raster.Grid {
	if len(r.overview.heightM) == 0 {
		return nil
	}
	return raster.FromValues(r.overview.frame, r.crs, r.overview.heightM)
}

func (r *Routing) makeOverview(pool workerPool) error {
	extents := make([]extent, len(r.blocks))
	err := eachBlock(pool, r.lattice, func(_ *struct{}, b *block) { extents[b.first.blockIndex()] = b.landExtent() })
	if err != nil {
		return err
	}
	var land extent
	for _, e := range extents {
		land = land.union(e)
	}
	// A power of two keeps each coarse cell within one block, up to a whole one.
	step := 1
	for float64(land.right-land.left)*float64(land.bottom-land.top) > maxOverviewCells*float64(step)*float64(step) {
		step *= 2
	}
	left := land.left &^ (step - 1)
	top := land.top &^ (step - 1)
	cols := (land.right - left + step - 1) / step
	rows := (land.bottom - top + step - 1) / step
	corner := r.point(float64(left), float64(top))
	heights := make([]float32, cols*rows)
	r.overview = overview{frame: raster.Frame{
		Cols:       cols,
		Rows:       rows,
		West:       corner[0],
		North:      corner[1],
		CellWidth:  r.CellWidth * float64(step),
		CellHeight: r.CellHeight * float64(step),
	}, heightM: heights}
	return each(pool, rows, func(_ *struct{}, row int) error {
		for col := range cols {
			heights[row*cols+col] = r.meanHeightM(r.cellAt(left+col*step, top+row*step), min(step, side))
		}
		return nil
	})
}

// meanHeightM averages the land in a square, and is NaN if it is mostly sea.
func (l *lattice) meanHeightM(corner cell, cells int) float32 {
	var sum, n int
	for row := 0; row < cells && corner >= blockCells; row++ {
		for _, z := range l.block(corner).height[int(corner.local())+row*side:][:cells] {
			if z < sea {
				sum += int(z)
				n++
			}
		}
	}
	if 2*n < cells*cells {
		return float32(math.NaN())
	}
	return float32(sum) / float32(n*cmPerM)
}

// An extent is a rectangle of the lattice, without its right and bottom edges.
type extent struct{ left, top, right, bottom int }

func (e extent) union(o extent) extent {
	switch {
	case e == extent{}:
		return o
	case o == extent{}:
		return e
	}
	return extent{
		left:   min(e.left, o.left),
		top:    min(e.top, o.top),
		right:  max(e.right, o.right),
		bottom: max(e.bottom, o.bottom),
	}
}

func (b *block) landExtent() (e extent) {
	for row := range side {
		line := b.flow[row*side:][:side]
		from := 0
		to := side
		for from < to && line[from] == dry {
			from++
		}
		for from < to && line[to-1] == dry {
			to--
		}
		if from < to {
			e = e.union(extent{left: b.col + from, top: b.row + row, right: b.col + to, bottom: b.row + row + 1})
		}
	}
	return e
}
