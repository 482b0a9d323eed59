package terrain

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/internal/units"
	"github.com/headrace/headrace/gis/raster"
)

// A Tile is one grid of a terrain model.
type Tile struct {
	// Name identifies the tile in messages.
	Name string
	// Open opens the grid. It is called once to place the tile and once to read
	// it, and the grid is closed each time, so a mosaic may have any number.
	Open func() (*raster.Grid, error)
}

// A Mosaic is a set of tiles that share a CRS and a lattice of cells.
type Mosaic struct {
	geometry
	crs   crs.CRS
	tiles []placedTile
}

type placedTile struct {
	Tile
	raster.Window // in the lattice
	metresPerUnit float64
}

// A tile may be out of line by this share of a cell, which allows for corners
// and cell sizes that were rounded when they were written as text.
const alignment = 0.02

// NewMosaic places the tiles without reading their heights. It refuses, by
// name, tiles that differ in CRS, cell size or alignment.
func NewMosaic(tiles []Tile) (*Mosaic, error) {
	if len(tiles) == 0 {
		return nil, errors.New("the terrain model has no tiles")
	}
	m := &Mosaic{}
	for _, t := range tiles {
		g, err := t.Open()
		if err != nil {
			return nil, err
		}
		err = m.place(t, g)
		g.Close()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", t.Name, err)
		}
	}
	return m, nil
}

func (m *Mosaic) place(t Tile, g *raster.Grid) error {
	if !g.CRS.Known() {
		return errors.New("the tile states no CRS; set crs in the survey file")
	}
	first := t.Name
	if len(m.tiles) == 0 {
		m.crs = g.CRS
		m.geometry = geometry{
			West:       math.Remainder(g.West, g.CellWidth),
			North:      math.Remainder(g.North, g.CellHeight),
			CellWidth:  g.CellWidth,
			CellHeight: g.CellHeight,
		}
	} else {
		first = m.tiles[0].Name
	}
	if !g.CRS.Equal(m.crs) {
		return fmt.Errorf("the tile is in %s but %s is in %s; bring the tiles to one CRS with gdalwarp -t_srs", g.CRS, first, m.crs)
	}
	if math.Abs(g.CellWidth/m.CellWidth-1)*float64(g.Cols) > alignment || math.Abs(g.CellHeight/m.CellHeight-1)*float64(g.Rows) > alignment {
		return fmt.Errorf("its cells are %g by %g but those of %s are %g by %g; bring the tiles to one cell size with gdalwarp -tr -tap",
			g.CellWidth, g.CellHeight, first, m.CellWidth, m.CellHeight)
	}
	col := (g.West - m.West) / m.CellWidth
	row := (m.North - g.North) / m.CellHeight
	if !(math.Abs(col) < 1<<30 && math.Abs(row) < 1<<30) {
		return fmt.Errorf("its corner (%g, %g) is over a billion cells from the origin; correct its georeferencing", g.West, g.North)
	}
	if off := max(math.Abs(col-math.Round(col)), math.Abs(row-math.Round(row))); off > alignment {
		return fmt.Errorf("its cells are out of line with those of %s by %.2f of a cell; align the tiles with gdalwarp -tr -tap", first, off)
	}
	unit, err := metresPerUnit(g.Units)
	if err != nil {
		return err
	}
	m.tiles = append(m.tiles, placedTile{
		Tile:          t,
		Window:        raster.Window{Col: int(math.Round(col)), Row: int(math.Round(row)), Cols: g.Cols, Rows: g.Rows},
		metresPerUnit: unit,
	})
	return nil
}

func metresPerUnit(unit string) (float64, error) {
	switch strings.ToLower(strings.TrimSpace(unit)) {
	case "", "m", "metre", "metres", "meter", "meters":
		return 1, nil
	case "dm":
		return 0.1, nil
	case "cm":
		return 0.01, nil
	case "mm":
		return 0.001, nil
	case "ft", "foot", "feet":
		return units.FootM, nil
	case "us survey foot", "us-ft", "ftus", "foot_us":
		return units.SurveyFootM, nil
	}
	return 0, fmt.Errorf("heights are in %q, which is not a known unit of length; set the input's units to m, dm, cm, mm or ft", unit)
}

// CRS returns the system that the tiles are in.
func (m *Mosaic) CRS() crs.CRS { return m.crs }

// Cells returns the number of cells in the tiles, with or without data.
func (m *Mosaic) Cells() int64 {
	var n int64
	for _, t := range m.tiles {
		n += int64(t.Cols) * int64(t.Rows)
	}
	return n
}

// MemoryBytes estimates the memory that routing needs if every cell is land.
func (m *Mosaic) MemoryBytes(s Settings) int64 {
	const (
		bytesPerCell = 8 // height, direction, a work value, and the hollows
		bytesPerNode = 84
	)
	t := m.tiles[0]
	cellM2 := m.crs.AreaScale(m.point(float64(t.Col+t.Cols/2), float64(t.Row+t.Rows/2))) * m.CellWidth * m.CellHeight
	// The share of cells that drain at least n cells is about 0.6/√n.
	riverShare := min(1, 0.6*math.Sqrt(cellM2/(s.RiverKM2*1e6)))
	return int64(min(float64(m.Cells())*(bytesPerCell+riverShare*bytesPerNode), 1<<62))
}

// CheckMemory refuses a mosaic that cannot be routed within the limits.
func (m *Mosaic) CheckMemory(s Settings, l Limits) error {
	if m.Cells() >= maxBlocks*blockCells {
		return fmt.Errorf("the terrain model has %.3g cells, and at most %.3g can be routed together; split it along watersheds or use larger cells",
			float64(m.Cells()), float64(maxBlocks*blockCells))
	}
	if need := m.MemoryBytes(s); l.MemoryBytes > 0 && need > l.MemoryBytes {
		return fmt.Errorf("the terrain model has %.1f million cells and needs about %.0f MB to route, over the memory limit of %.0f MB; raise the limit, or use fewer tiles or larger cells",
			float64(m.Cells())/1e6, float64(need)/1e6, float64(l.MemoryBytes)/1e6)
	}
	return nil
}
