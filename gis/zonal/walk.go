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
	blocks []raster.Block // those that meet the current row
	spans  []span
}

// span is the values of a run, or of its part in one block.
type span struct {
	values []float32
	cover  float64
}

var walkers = sync.Pool{New: func() any { return new(walker) }}

// walk calls visit for each row that p meets, with the relative true area of the
// row's cells. visit returns the cells' worth of cover that had data and that
// had none. walk returns the share of p that has data.
func walk(g *raster.Grid, p orb.MultiPolygon, visit func(spans []span, weight float64) (data, missing float64)) (float64, error) {
	k := walkers.Get().(*walker)
	defer k.release()
	if !k.shape.measure(p) {
		return 0, ErrNoArea
	}
	w, within := k.shape.window(g.Frame)
	if w.Cols <= 0 || w.Rows <= 0 {
		return 0, nil
	}
	cells := k.shape.area / (g.CellWidth * g.CellHeight)
	weights := newRowWeights(g, w)
	var data, missing, onGrid float64
	var err error
	k.cover(g.Frame, w, &k.shape, 1e-9*min(cells, 1), func(row int, runs []run) {
		if err == nil {
			err = k.fetch(g, row, runs)
		}
		if err == nil {
			weight := weights.at(row)
			d, m := visit(k.spans, weight)
			data, missing, onGrid = data+weight*d, missing+weight*m, onGrid+d+m
		}
	})
	if err != nil || data <= 0 {
		return 0, err
	}
	share := data / (data + missing)
	if !within {
		share *= onGrid / cells
	}
	return min(share, 1), nil
}

// release returns k to the pool without the caller's polygon and blocks.
func (k *walker) release() {
	clear(k.shape.rings)
	clear(k.spans[:cap(k.spans)])
	clear(k.blocks[:cap(k.blocks)])
	k.blocks = k.blocks[:0]
	walkers.Put(k)
}

// fetch sets k.spans to the values of a row's runs.
func (k *walker) fetch(g *raster.Grid, row int, runs []run) error {
	if len(k.blocks) > 0 && row >= k.blocks[0].Row+k.blocks[0].Rows {
		k.blocks = k.blocks[:0]
	}
	spans := k.spans[:0]
	var line []float32 // the row within one block, which starts at column left
	left := 0
	for _, r := range runs {
		for col, end := r.col, r.col+r.cols; col < end; {
			if col-left >= len(line) {
				b, err := k.block(g, col, row)
				if err != nil {
					return err
				}
				line, left = b.Values[(row-b.Row)*b.Cols:][:b.Cols], b.Col
			}
			values := line[col-left : min(end-left, len(line))]
			spans = append(spans, span{values, r.cover})
			col += len(values)
		}
	}
	k.spans = spans
	return nil
}

func (k *walker) block(g *raster.Grid, col, row int) (*raster.Block, error) {
	for i := range k.blocks {
		if b := &k.blocks[i]; col >= b.Col && col < b.Col+b.Cols {
			return b, nil
		}
	}
	b, err := g.Block(col, row)
	if err != nil {
		return nil, err
	}
	k.blocks = append(k.blocks, b)
	return &k.blocks[len(k.blocks)-1], nil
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
