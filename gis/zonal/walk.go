package zonal

import (
	"errors"
	"math"
	"sync"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/raster"
)

// ErrNoArea is returned for a polygon that is empty, flat or not finite.
var ErrNoArea = errors.New("the polygon encloses no area")

// walker reads the cells under a polygon straight from the grid's blocks.
type walker struct {
	sweep
	shape  shape
	path   []orb.Point
	blocks []raster.Block // those that meet the current row
	// fetched keeps the compiler from dropping the reads of prefetch.
	fetched uint32
}

// span is part of a row of the grid. Each cell's cover is that of the cell
// before plus its change.
type span struct {
	values  []float32
	changes []float64
	before  float64
	// weight is the relative true area of the row's cells.
	weight float64
	// least is the cover under which a cell is touched only by rounding.
	least float64
}

// tally is the cover of a span's cells with data, of those without, and of its last.
type tally struct{ data, missing, last float64 }

var walkers = sync.Pool{New: func() any { return new(walker) }}

// newWalker returns a walker round p, which the caller must release.
func newWalker(p orb.MultiPolygon) (*walker, error) {
	k := walkers.Get().(*walker)
	if !k.shape.measure(p) {
		k.release()
		return nil, ErrNoArea
	}
	return k, nil
}

// walk calls visit for each span under the polygon, and returns the share of it with data.
func (k *walker) walk(g *raster.Grid, visit func(span) tally) (float64, error) {
	w, within := k.shape.window(g.Frame)
	cells := k.shape.area / (g.CellWidth * g.CellHeight)
	var data, missing, onGrid float64
	var err error
	if w.Cols > 0 && w.Rows > 0 {
		weights := newRowWeights(g, w)
		k.cover(g.Frame, w, &k.shape, func(row, col int, changes []float64) {
			s := span{weight: weights.at(row), least: rounding * min(cells, 1)}
			for len(changes) > 0 && err == nil {
				if s.values, err = k.line(g, w, row, col); err != nil {
					return
				}
				n := min(len(s.values), len(changes))
				s.values = s.values[:n]
				s.changes = changes[:n]
				t := visit(s)
				data += s.weight * t.data
				missing += s.weight * t.missing
				onGrid += t.data + t.missing
				s.before = t.last
				col += n
				changes = changes[n:]
			}
		})
	}
	if err != nil || data <= 0 {
		return 0, err
	}
	share := data / (data + missing)
	if !within {
		share *= onGrid / cells
	}
	if share <= rounding {
		return 0, nil
	}
	return min(share, 1), nil
}

// rounding is the share of a cell, or of a polygon, that is taken as nothing.
const rounding = 1e-9

// release returns k to the pool without the caller's polygon and blocks.
func (k *walker) release() {
	clear(k.shape.rings)
	clear(k.blocks[:cap(k.blocks)])
	k.blocks = k.blocks[:0]
	walkers.Put(k)
}

// line returns a row's values from a column to the end of its block.
func (k *walker) line(g *raster.Grid, w raster.Window, row, col int) ([]float32, error) {
	if len(k.blocks) > 0 && row >= k.blocks[0].Row+k.blocks[0].Rows {
		k.blocks = k.blocks[:0]
	}
	i := 0
	for i < len(k.blocks) && (col < k.blocks[i].Col || col >= k.blocks[i].Col+k.blocks[i].Cols) {
		i++
	}
	if i == len(k.blocks) {
		b, err := g.Block(col, row)
		if err != nil {
			return nil, err
		}
		k.blocks = append(k.blocks, b)
		k.prefetch(b, w)
	}
	b := &k.blocks[i]
	return b.Values[(row-b.Row)*b.Cols:][col-b.Col : b.Cols], nil
}

// prefetch touches each cache line of a block that lies in a small window. Short
// rows end before the processor sees a pattern, so it would wait for each in
// turn; here it waits for many at once.
func (k *walker) prefetch(b raster.Block, w raster.Window) {
	const (
		lineCells = 16 // in a cache line of 64 bytes
		mostCells = 1 << 16
	)
	left := max(w.Col, b.Col) - b.Col
	right := min(w.Col+w.Cols, b.Col+b.Cols) - b.Col
	top := max(w.Row, b.Row) - b.Row
	bottom := min(w.Row+w.Rows, b.Row+b.Rows) - b.Row
	if (right-left)*(bottom-top) > mostCells {
		return
	}
	var bits uint32
	for row := top; row < bottom; row++ {
		values := b.Values[row*b.Cols:][left:right]
		for i := 0; i < len(values); i += lineCells {
			bits |= math.Float32bits(values[i])
		}
		bits |= math.Float32bits(values[len(values)-1])
	}
	k.fetched = bits
}

// rowWeights gives the relative true area of the cells in each row of a window.
type rowWeights struct {
	grid *raster.Grid
	x    float64
	vary bool
}

func newRowWeights(g *raster.Grid, w raster.Window) rowWeights {
	r := rowWeights{grid: g, x: g.West + (float64(w.Col)+float64(w.Cols)/2)*g.CellWidth, vary: true}
	if !g.CRS.Geographic() {
		const negligible = 1e-5
		middle := r.at(w.Row + w.Rows/2)
		r.vary = math.Abs(r.at(w.Row)/middle-1) > negligible || math.Abs(r.at(w.Row+w.Rows-1)/middle-1) > negligible
	}
	return r
}

func (r rowWeights) at(row int) float64 {
	if !r.vary {
		return 1
	}
	return r.grid.CRS.AreaScale(orb.Point{r.x, r.grid.North - (float64(row)+0.5)*r.grid.CellHeight})
}
