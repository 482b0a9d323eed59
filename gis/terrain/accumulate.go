package terrain

import (
	"context"
	"math"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
)

// A Layer is a grid to be summed over catchments.
type Layer struct {
	Grid *raster.Grid
	// Classes, if above 0, says that the grid holds classes 1 to Classes. Any
	// other value then counts as no data.
	Classes int
}

// Totals hold one layer's statistics for the catchment of every node.
type Totals struct {
	areaM2 []float32
	// The area with data, and then the sum of the values or the area of each class.
	channels [][]float32
}

// DataShare returns the share of the catchment of n for which the grid has data.
func (t Totals) DataShare(n Node) float64 {
	return min(1, float64(t.channels[0][n])/float64(t.areaM2[n]))
}

// Mean returns the mean over the part of the catchment of n that has data, or
// NaN if none has.
func (t Totals) Mean(n Node) float64 { return t.Share(n, 1) }

// Share returns the share of a class in the part of the catchment of n that has
// data, or NaN if none has.
func (t Totals) Share(n Node, class int) float64 {
	return float64(t.channels[class][n]) / float64(t.channels[0][n])
}

// Accumulate sums the layers down the rivers, in one pass for all of them.
// A grid in the terrain's CRS is weighted by the exact overlap of its cells,
// so the result is that of averaging it over the [Routing.Catchment]. A grid in
// another CRS is sampled at the centre of each terrain cell.
func (r *Routing) Accumulate(ctx context.Context, layers []Layer, limits Limits) ([]Totals, error) {
	sources := make([]source, len(layers))
	width := 0
	for i, l := range layers {
		sources[i] = source{Layer: l, channel: width}
		width += 1 + max(1, l.Classes)
		if !l.Grid.CRS.Equal(r.crs) {
			var err error
			if sources[i].transform, err = crs.NewTransform(r.crs, l.Grid.CRS); err != nil {
				return nil, err
			}
		}
	}
	channels := make([][]float32, width)
	err := sumCatchments(newWorkerPool(ctx, limits), r, channels, func(s *sampler, b *block, k *accumulator) error {
		for row := range side {
			s.areaM2[row] = r.rowSize(b, row).areaM2
		}
		for _, src := range sources {
			add := s.overlay
			if src.transform != nil {
				add = s.sample
			}
			if err := add(r.lattice, b, src, k); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	totals := make([]Totals, len(layers))
	for i, src := range sources {
		totals[i] = Totals{areaM2: r.values[areaM2], channels: channels[src.channel:][:1+max(1, src.Classes)]}
	}
	return totals, nil
}

type source struct {
	Layer
	channel   int
	transform *crs.Transform
}

// A term is what a square metre of one grid cell adds to a layer's channels.
type term struct {
	data    float64 // 1, or 0 without data
	value   float64
	channel int
}

func (s source) term(v float32) term {
	switch {
	case s.Classes == 0 && !math.IsNaN(float64(v)):
		return term{data: 1, value: float64(v), channel: s.channel + 1}
	case v >= 1 && v <= float32(s.Classes) && v == float32(int(v)):
		return term{data: 1, value: 1, channel: s.channel + int(v)}
	}
	return term{channel: s.channel}
}

// A piece is the share of a terrain column or row that one of a grid's covers.
type piece struct {
	terrain, grid int
	share         float64
}

// overlaps lists the pieces of count terrain cells, of which the first starts at
// start and each is step long, both measured in the cells of a grid.
func overlaps(dst []piece, start, step float64, count, gridCells int) []piece {
	const sliver = 1e-9
	for i := range count {
		from := start + float64(i)*step
		to := start + float64(i+1)*step
		for g := max(0, math.Floor(from)); g < min(to, float64(gridCells)); g++ {
			if share := (min(to, g+1) - max(from, g)) / step; share > 1-sliver {
				dst = append(dst, piece{terrain: i, grid: int(g), share: 1})
			} else if share > sliver {
				dst = append(dst, piece{terrain: i, grid: int(g), share: share})
			}
		}
	}
	return dst
}

type sampler struct {
	areaM2     [side]float64
	cols, rows []piece
	values     []float32
	terms      []term
}

func (s *sampler) overlay(l *lattice, b *block, src source, k *accumulator) error {
	g := src.Grid
	corner := l.point(float64(b.col), float64(b.row))
	s.cols = overlaps(s.cols[:0], (corner[0]-g.West)/g.CellWidth, l.CellWidth/g.CellWidth, side, g.Cols)
	s.rows = overlaps(s.rows[:0], (g.North-corner[1])/g.CellHeight, l.CellHeight/g.CellHeight, side, g.Rows)
	if len(s.cols) == 0 {
		return nil
	}
	w := raster.Window{Col: s.cols[0].grid, Row: -1, Cols: s.cols[len(s.cols)-1].grid - s.cols[0].grid + 1, Rows: 1}
	s.values = append(s.values[:0], make([]float32, w.Cols)...)
	for _, row := range s.rows {
		if row.grid != w.Row {
			w.Row = row.grid
			if err := g.ReadWindow(w, s.values); err != nil {
				return err
			}
			s.terms = s.terms[:0]
			for _, v := range s.values {
				s.terms = append(s.terms, src.term(v))
			}
		}
		ends := k.end[row.terrain*side:][:side]
		rowM2 := row.share * s.areaM2[row.terrain]
		for _, col := range s.cols {
			if end := int(ends[uint8(col.terrain)]); end >= 0 {
				t := &s.terms[col.grid-w.Col]
				areaM2 := rowM2 * col.share
				k.sums[end*k.width+src.channel] += areaM2 * t.data
				k.sums[end*k.width+t.channel] += areaM2 * t.value
			}
		}
	}
	return nil
}

// sample transforms a row at every stride cells, and takes it to be straight
// in between. What cannot be transformed is off the grid.
func (s *sampler) sample(l *lattice, b *block, src source, k *accumulator) error {
	const stride = 64
	g := src.Grid
	inGrid := func(col, row int) (x, y float64) {
		p, err := src.transform.Point(l.point(float64(b.col+col)+0.5, float64(b.row+row)+0.5))
		if err != nil {
			return math.NaN(), math.NaN()
		}
		return (p[0] - g.West) / g.CellWidth, (g.North - p[1]) / g.CellHeight
	}
	var held raster.Block
	for row := range side {
		x1, y1 := inGrid(0, row)
		var x0, y0 float64
		for col := range side {
			if col%stride == 0 {
				x0 = x1
				y0 = y1
				x1, y1 = inGrid(col+stride, row)
			}
			along := float64(col%stride) / stride
			x := x0 + along*(x1-x0)
			y := y0 + along*(y1-y0)
			sums := k.slot(row*side + col)
			if sums == nil || !(x >= 0 && y >= 0 && x < float64(g.Cols) && y < float64(g.Rows)) {
				continue
			}
			if uint(int(x)-held.Col) >= uint(held.Cols) || uint(int(y)-held.Row) >= uint(held.Rows) {
				var err error
				if held, err = g.Block(int(x), int(y)); err != nil {
					return err
				}
			}
			t := src.term(held.Values[(int(y)-held.Row)*held.Cols+int(x)-held.Col])
			sums[src.channel] += s.areaM2[row] * t.data
			sums[t.channel] += s.areaM2[row] * t.value
		}
	}
	return nil
}
