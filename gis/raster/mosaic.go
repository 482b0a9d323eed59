package raster

import (
	"fmt"
	"math"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

const (
	// mosaicBlockSide is the size of the blocks that a mosaic is cut into.
	mosaicBlockSide = 256
	// alignment is how far, in cells, a tile may lie from the common lattice.
	alignment = 0.01
)

// tile is part of a grid, placed in a mosaic.
type tile struct {
	grid *Grid
	// col and row place the grid's first cell, and shown is the part of the
	// mosaic that it may paint.
	col, row int
	shown    Window
}

func wholeTile(g *Grid, col, row int) tile {
	return tile{grid: g, col: col, row: row, shown: g.all().shift(col, row)}
}

// tiled returns a mosaic on a frame.
func (in *input) tiled(f Frame, tiles []tile) *Grid {
	return &Grid{Frame: f, tiles: tiles, input: in, layout: layout{cols: mosaicBlockSide, rows: mosaicBlockSide}}
}

func (g *Grid) paintTiles(out Block, w Window, stream bool) error {
	for _, t := range g.tiles {
		part := w.intersect(t.shown)
		if part.empty() {
			continue
		}
		moved := Block{Window: out.shift(-t.col, -t.row), Values: out.Values}
		if err := t.grid.paint(moved, part.shift(-t.col, -t.row), overlayRow, stream); err != nil {
			return err
		}
	}
	return nil
}

// overlayRow copies the cells that have data.
func overlayRow(dst, src []float32) {
	dst = dst[:len(src)]
	for i, v := range src {
		if !math.IsNaN(float64(v)) {
			dst[i] = v
		}
	}
}

// describeAs gives g the description of another grid.
func (g *Grid) describeAs(o *Grid) *Grid {
	g.CRS = o.CRS
	g.Units = o.Units
	g.Format = o.Format
	g.Monthly = o.Monthly
	return g
}

// mosaic joins grids that lie on one lattice.
func (in *input) mosaic(grids []*Grid, names []string) (*Grid, error) {
	first := grids[0]
	if len(grids) == 1 {
		return first, nil
	}
	f := first.Frame
	for _, g := range grids {
		f.West = min(f.West, g.West)
		f.North = max(f.North, g.North)
	}
	var tiles []tile
	for i, g := range grids {
		if !g.CRS.Equal(first.CRS) {
			return nil, mismatch(names[i], names[0], "it is in %s and the other in %s", g.CRS, first.CRS)
		}
		if g.Units != first.Units && g.Units != "" && first.Units != "" {
			return nil, fmt.Errorf("%s: it is in %s and %s is in %s; give this input its true units", names[i], g.Units, names[0], first.Units)
		}
		if math.Abs(g.CellWidth/f.CellWidth-1)*float64(g.Cols) > alignment || math.Abs(g.CellHeight/f.CellHeight-1)*float64(g.Rows) > alignment {
			return nil, mismatch(names[i], names[0], "its cells are %g by %g and the other's %g by %g", g.CellWidth, g.CellHeight, f.CellWidth, f.CellHeight)
		}
		if _, ok := wholeCells((g.West-first.West)/f.CellWidth, (first.North-g.North)/f.CellHeight); !ok {
			return nil, mismatch(names[i], names[0], "their cells do not line up")
		}
		col := source.Count(math.Round((g.West - f.West) / f.CellWidth))
		row := source.Count(math.Round((f.North - g.North) / f.CellHeight))
		t := wholeTile(g, col, row)
		f.Cols = max(f.Cols, t.col+g.Cols)
		f.Rows = max(f.Rows, t.row+g.Rows)
		tiles = append(tiles, t)
	}
	if err := source.CheckSize(f.Cols, f.Rows, 1); err != nil {
		return nil, fmt.Errorf("%s and the other tiles: %w", names[0], err)
	}
	m := in.tiled(f, tiles).describeAs(first)
	for _, g := range grids {
		m.Monthly = m.Monthly && g.Monthly
	}
	return m, nil
}

// wholeCells rounds distances in cells, and reports whether all were whole.
func wholeCells(distances ...float64) ([]int, bool) {
	cells := make([]int, len(distances))
	for i, d := range distances {
		if !(math.Abs(d-math.Round(d)) <= alignment && math.Abs(d) < math.MaxInt32) {
			return nil, false
		}
		cells[i] = int(math.Round(d))
	}
	return cells, true
}

func mismatch(name, other, format string, args ...any) error {
	return fmt.Errorf("%s does not fit with %s: %s; leave one out, or merge them with: gdalwarp -r bilinear TILES... merged.tif",
		name, other, fmt.Sprintf(format, args...))
}

// wrapLongitudes makes a grid that reaches past 180° east or west, as those of
// climate models do, readable in the range from -180 to 180.
func (in *input) wrapLongitudes(g *Grid) *Grid {
	east := g.Bound().Max[0]
	pastEast := east > 180+g.CellWidth && east <= 540
	pastWest := g.West < -180-g.CellWidth && g.West >= -540
	if !g.CRS.Geographic() || pastEast == pastWest {
		return g
	}
	turn, whole := wholeCells(360 / g.CellWidth)
	whole = whole && turn[0] > 0 && turn[0] <= source.MaxSide
	switch {
	case pastEast && g.West >= 180-g.CellWidth:
		g.West -= 360
	case pastWest && east <= -180+g.CellWidth:
		g.West += 360
	case whole && (g.Cols >= turn[0] || in.Quantity != Elevation):
		// Terrain that crosses 180° stays in one piece, so that its rivers do.
		f := g.Frame
		moved := int(math.Ceil((g.West + 180) / g.CellWidth))
		f.West = g.West - float64(moved)*g.CellWidth
		f.Cols = turn[0] + 1
		copies := []tile{wholeTile(g, moved-turn[0], 0), wholeTile(g, moved+turn[0], 0), wholeTile(g, moved, 0)}
		if g.Cols < turn[0] {
			// A region also keeps its own longitudes, for catchments that use them.
			before := max(-moved, 0)
			f.West -= float64(before) * g.CellWidth
			f.Cols = max(f.Cols, moved+g.Cols) + before
			for i, t := range copies {
				copies[i] = wholeTile(g, t.col+before, 0)
			}
		}
		wrapped := in.tiled(f, copies).describeAs(g)
		wrapped.unwrapped = g
		g = wrapped
	default:
		return g
	}
	if pastEast {
		in.notice("longitudes beyond 180° are read as west of Greenwich")
	} else {
		in.notice("longitudes below -180° are read as east of Greenwich")
	}
	return g
}
