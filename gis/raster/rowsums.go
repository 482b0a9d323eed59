package raster

import (
	"math"
	"sync"
)

const (
	// mostSummedCells keeps the running sums of a grid under 64 MiB.
	mostSummedCells = 1 << 23
	// summedRows is how many rows are summed together when one is first wanted.
	summedRows = 32
)

// RowSums are running sums along the rows of a grid.
type RowSums struct {
	// West[row*Stride+col] is the sum of the row's cells to the west of col.
	// It is read-only, and only the rows that were asked for may be read.
	West   []float64
	Stride int
	// Largest is at least the size of any sum in those rows, and so bounds their rounding.
	Largest float64
}

type summedGrid struct {
	start sync.Once
	west  []float64
	bands []summedBand
}

type summedBand struct {
	fill    sync.Once
	largest float64
	// gaps[col] counts the columns to the west of col that lack a value in some row.
	gaps []int32
}

// RowSums returns the running sums of the rows that w meets, and keeps them for
// later calls. It declines if the grid is large or not from a file, or if w
// leaves the grid or comes near cells that have no data or cannot be read.
func (g *Grid) RowSums(w Window) (s RowSums, ok bool) {
	if g.input == nil || g.all().cells() > mostSummedCells || w.empty() || w.intersect(g.all()) != w {
		return s, false
	}
	all := &g.summed
	all.start.Do(func() {
		all.west = make([]float64, g.Rows*(g.Cols+1))
		all.bands = make([]summedBand, (g.Rows+summedRows-1)/summedRows)
	})
	s = RowSums{West: all.west, Stride: g.Cols + 1}
	for i := w.Row / summedRows; i*summedRows < w.Row+w.Rows; i++ {
		b := &all.bands[i]
		b.fill.Do(func() { g.sumBand(b, i*summedRows) })
		if b.gaps == nil || b.gaps[w.Col] != b.gaps[w.Col+w.Cols] {
			return RowSums{}, false
		}
		s.Largest = max(s.Largest, b.largest)
	}
	return s, true
}

// sumBand leaves b without gaps if its rows cannot be read.
func (g *Grid) sumBand(b *summedBand, top int) {
	w := Window{Col: 0, Row: top, Cols: g.Cols, Rows: min(summedRows, g.Rows-top)}
	cells, spare := spareBlock(w)
	defer spareBlocks.Put(spare)
	if g.read(cells, true) != nil {
		return
	}
	b.gaps = make([]int32, g.Cols+1)
	for row := top; row < top+w.Rows; row++ {
		west := g.summed.west[row*(g.Cols+1)+1:][:g.Cols]
		sum := 0.0
		size := 0.0
		for col, value := range cells.row(row, w) {
			if v := float64(value); math.IsNaN(v) {
				b.gaps[col+1] = 1
			} else {
				sum += v
				size += math.Abs(v)
			}
			west[col] = sum
		}
		b.largest = max(b.largest, size)
	}
	for col := range g.Cols {
		b.gaps[col+1] += b.gaps[col]
	}
}
