package terrain

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/headrace/headrace/gis/raster"
)

// Tiles are read in windows that suit the usual internal tiling of a GeoTIFF,
// and are large enough to bypass the grid's cache.
const (
	readRows = 1024
	readCols = 4096
)

// No sea bed is deeper. A lower value is a fill value that was not declared.
const deepestM = -11100

// loader copies tiles into blocks.
type loader struct {
	*Mosaic
	settings Settings

	mu     sync.Mutex
	blocks map[[2]int]*loadingBlock
	// Room for the next few blocks.
	heights [][blockCells]int32
	flows   [][blockCells]flow
	works   [][blockCells]uint16
}

type loadingBlock struct {
	sync.Mutex
	*block
	ready bool // its heights have been set to void
}

// openTile is a tile that stays open until its last band has been read.
type openTile struct {
	sync.Mutex
	grid    *raster.Grid
	bands   int
	hasLand bool
}

// load reads every tile, and names those that hold no land.
func (m *Mosaic) load(pool workerPool, s Settings) (*lattice, []string, error) {
	type band struct{ tile, row int }
	var bands []band
	open := make([]openTile, len(m.tiles))
	for i, t := range m.tiles {
		for row := 0; row < t.Rows; row += readRows {
			bands = append(bands, band{tile: i, row: row})
			open[i].bands++
		}
	}
	defer func() {
		for i := range open {
			if open[i].grid != nil {
				open[i].grid.Close()
			}
		}
	}()
	ld := &loader{Mosaic: m, settings: s, blocks: map[[2]int]*loadingBlock{}}
	err := each(pool, len(bands), func(buf *[]float32, i int) error {
		t := &m.tiles[bands[i].tile]
		o := &open[bands[i].tile]
		grid, err := o.acquire(t)
		if err != nil {
			return err
		}
		hasLand, err := ld.readBand(t, grid, bands[i].row, buf)
		o.release(hasLand)
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	var empty []string
	for i, t := range m.tiles {
		if !open[i].hasLand {
			empty = append(empty, t.Name)
		}
	}
	if len(ld.blocks) >= maxBlocks {
		return nil, nil, fmt.Errorf("the tiles are scattered over %d blocks of %d cells, and at most %d can be routed together; split the terrain model", len(ld.blocks), blockCells, maxBlocks-1)
	}
	var blocks []*block
	for b := range maps.Values(ld.blocks) {
		blocks = append(blocks, b.block)
	}
	slices.SortFunc(blocks, func(a, b *block) int { return cmp.Or(a.row-b.row, a.col-b.col) })
	return newLattice(m.geometry, m.crs, blocks), empty, nil
}

func (o *openTile) acquire(t *placedTile) (grid *raster.Grid, err error) {
	o.Lock()
	defer o.Unlock()
	if o.grid == nil {
		o.grid, err = t.Open()
	}
	return o.grid, err
}

func (o *openTile) release(hasLand bool) {
	o.Lock()
	defer o.Unlock()
	o.hasLand = o.hasLand || hasLand
	o.bands--
	if o.bands == 0 {
		o.grid.Close()
		o.grid = nil
	}
}

func (ld *loader) readBand(t *placedTile, g *raster.Grid, row int, buf *[]float32) (hasLand bool, err error) {
	for col := 0; col < t.Cols; col += readCols {
		w := raster.Window{Col: col, Row: row, Cols: min(readCols, t.Cols-col), Rows: min(readRows, t.Rows-row)}
		*buf = slices.Grow((*buf)[:0], w.Cols*w.Rows)
		values := (*buf)[:w.Cols*w.Rows]
		if err := g.ReadWindow(w, values); err != nil {
			return false, err
		}
		w.Col += t.Col
		w.Row += t.Row
		for top := w.Row &^ (side - 1); top < w.Row+w.Rows; top += side {
			for left := w.Col &^ (side - 1); left < w.Col+w.Cols; left += side {
				land, err := ld.paste(t, w, values, left, top)
				if err != nil {
					return false, err
				}
				hasLand = hasLand || land
			}
		}
	}
	return hasLand, nil
}

// paste copies the part of a window that falls in the block at left, top.
// Where tiles overlap the lower height stands, whichever was read first.
func (ld *loader) paste(t *placedTile, w raster.Window, values []float32, left, top int) (hasLand bool, err error) {
	var b *loadingBlock
	scale := t.metresPerUnit * cmPerM
	lowest := float32(deepestM / t.metresPerUnit)
	highest := float32(ld.settings.MaxHeightM / t.metresPerUnit)
	tolerance := ld.settings.OverlapToleranceM * cmPerM
	from := max(left, w.Col)
	to := min(left+side, w.Col+w.Cols)
	summit := int32(math.MinInt32)
	for row := max(top, w.Row); row < min(top+side, w.Row+w.Rows); row++ {
		line := values[(row-w.Row)*w.Cols+from-w.Col:][:to-from]
		if b == nil {
			if !slices.ContainsFunc(line, func(v float32) bool { return v >= lowest }) {
				continue
			}
			b = ld.blockAt(left, top)
			b.Lock()
			defer b.Unlock()
		}
		heights := b.height[(row-top)*side+from-left:][:len(line)]
		for i, v := range line {
			if !(v >= lowest) {
				continue
			}
			if v > highest {
				return false, ld.tooHigh(t, from+i, row, float64(v)*t.metresPerUnit)
			}
			// The bias keeps the sum above zero, where truncation rounds down.
			const biasCM = 1 << 22
			z := int32(float64(v)*scale+(biasCM+0.5)) - biasCM
			if old := heights[i]; old != void {
				if gap := math.Abs(float64(old - z)); gap > tolerance {
					return false, ld.conflict(t, from+i, row, gap/cmPerM)
				}
				z = min(z, old)
			}
			heights[i] = z
			summit = max(summit, z)
		}
	}
	return float64(summit) > ld.settings.SeaLevelM*cmPerM, nil
}

func (ld *loader) blockAt(col, row int) *loadingBlock {
	ld.mu.Lock()
	b := ld.blocks[[2]int{col, row}]
	if b == nil {
		b = &loadingBlock{block: ld.newBlock(col, row)}
		ld.blocks[[2]int{col, row}] = b
	}
	ld.mu.Unlock()

	b.Lock()
	defer b.Unlock()
	if !b.ready {
		b.ready = true
		for i := range b.height {
			b.height[i] = void
		}
	}
	return b
}

// newBlock takes a block from slabs that grow with the terrain.
func (ld *loader) newBlock(col, row int) *block {
	if len(ld.heights) == 0 {
		n := min(1+len(ld.blocks)/2, 128)
		ld.heights = makeLarge[[blockCells]int32](n)
		ld.flows = makeLarge[[blockCells]flow](n)
		ld.works = makeLarge[[blockCells]uint16](n)
	}
	b := &block{col: col, row: row, height: &ld.heights[0], flow: &ld.flows[0], work: &ld.works[0]}
	ld.heights = ld.heights[1:]
	ld.flows = ld.flows[1:]
	ld.works = ld.works[1:]
	return b
}

func (ld *loader) tooHigh(t *placedTile, col, row int, heightM float64) error {
	return fmt.Errorf("%s: the height at %s is %.0f m, above terrain.max_height_m (%g); if the tile is in feet set the input's units to ft, and if the ground is that high raise the setting",
		t.Name, ld.describe(col, row), heightM, ld.settings.MaxHeightM)
}

func (ld *loader) conflict(t *placedTile, col, row int, gapM float64) error {
	names := []string{t.Name, ld.otherTile(t, col, row)}
	slices.Sort(names)
	return fmt.Errorf("%s and %s overlap and disagree, by %.1f m at %s; remove one, check their units, or raise terrain.overlap_tolerance_m",
		names[0], names[1], gapM, ld.describe(col, row))
}

// otherTile names a tile other than t that covers a position.
func (m *Mosaic) otherTile(t *placedTile, col, row int) string {
	for i := range m.tiles {
		if o := &m.tiles[i]; o != t && col >= o.Col && col < o.Col+o.Cols && row >= o.Row && row < o.Row+o.Rows {
			return o.Name
		}
	}
	return ""
}

func (g geometry) describe(col, row int) string {
	p := g.point(float64(col)+0.5, float64(row)+0.5)
	return fmt.Sprintf("(%.8g, %.8g)", p[0], p[1])
}
