package terrain

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
)

// The terrain is held in square blocks, small enough to stay in a processor's
// cache. Blocks without data are left out.
const (
	side       = 256
	blockCells = side * side
	maxBlocks  = 1 << 16
)

// A cell is addressed by its block, row and column, of 16, 8 and 8 bits.
type cell uint32

func (c cell) blockIndex() int { return int(c >> 16) }

// local, row and col place a cell within its block.
func (c cell) local() uint16 { return uint16(c) }
func (c cell) row() int      { return int(uint8(c >> 8)) }
func (c cell) col() int      { return int(uint8(c)) }

// onBorder reports whether c has a neighbour in another block.
// Adding one wraps the last row or column round to 0.
func (c cell) onBorder() bool { return uint8(c+1) < 2 || uint8((c>>8)+1) < 2 }

// A flow is a cell's direction in the low four bits, and flags above them.
type flow uint8

// The D8 directions, which index colStep and rowStep. Each is beside its reverse.
const (
	toEast flow = iota
	toWest
	toSouth
	toNorth
	toSouthEast
	toNorthWest
	toSouthWest
	toNorthEast
)

func (f flow) reverse() flow { return f ^ 1 }

const (
	outlet  flow = 8  // water leaves the terrain here
	pit     flow = 9  // no direction yet
	dry     flow = 10 // not land: sea, or outside the model
	dirMask flow = 15

	inHollow flow = 1 << 4 // while routing: part of a flat with no way out
	isFilled flow = 1 << 5 // the height is interpolated across a void
	atEdge   flow = 1 << 6 // beside a cell of unknown height
	isRiver  flow = 1 << 7
)

func (f flow) dir() flow { return f & dirMask }

func (f *flow) point(d flow) { *f = *f&^dirMask | d }

var (
	colStep   = [8]int{1, -1, 0, 0, 1, -1, -1, 1}
	rowStep   = [8]int{0, 0, 1, -1, 1, -1, 1, -1}
	localStep = [8]int{1, -1, side, -side, side + 1, -side - 1, side - 1, -side + 1}
)

// Heights are whole centimetres. Cells that are not land sort above all land.
const (
	cmPerM        = 100
	sea     int32 = 1 << 24
	outside int32 = sea + 1 // unknown, and connected to the edge of the model
	void    int32 = sea + 2 // unknown
)

type block struct {
	first    cell    // the address of its north-west cell
	col, row int     // the position of that cell in the lattice
	around   [9]cell // the first cells of the blocks round it and of itself, in reading order
	flow     *[blockCells]flow
	rivers   []uint16 // its river cells, ascending
	nodes    []int32  // and their places in the network

	// size is that of all its cells, or zero where it changes from row to row.
	size size

	// Used only while routing.
	height *[blockCells]int32
	work   *[blockCells]uint16
}

// geometry places the lattice in the world. Column 0 and row 0 lie at the
// origin of the CRS, so a cell's block does not depend on the mosaic's extent.
type geometry struct {
	West, North           float64
	CellWidth, CellHeight float64
}

// A lattice is a sparse grid. Block 0 stands in for every missing block.
type lattice struct {
	geometry
	crs    crs.CRS
	blocks []*block
	index  map[[2]int]cell
}

// newLattice links blocks, which must be in reading order.
func newLattice(g geometry, c crs.CRS, blocks []*block) *lattice {
	missing := &block{flow: new([blockCells]flow), height: new([blockCells]int32), work: new([blockCells]uint16)}
	for i := range blockCells {
		missing.flow[i] = dry
		missing.height[i] = outside
	}
	l := &lattice{
		geometry: g,
		crs:      c,
		blocks:   append([]*block{missing}, blocks...),
		index:    make(map[[2]int]cell, len(blocks)),
	}
	for i, b := range blocks {
		b.first = cell(i+1) << 16
		l.index[[2]int{b.col, b.row}] = b.first
	}
	for _, b := range blocks {
		for k := range b.around {
			b.around[k] = l.index[[2]int{b.col + (k%3-1)*side, b.row + (k/3-1)*side}]
		}
		if north := l.rowSize(b, 0); north == l.rowSize(b, side-1) {
			b.size = north
		}
	}
	return l
}

func (l *lattice) block(c cell) *block { return l.blocks[c.blockIndex()] }
func (l *lattice) flow(c cell) *flow   { return &l.blocks[c.blockIndex()].flow[c.local()] }
func (l *lattice) height(c cell) int32 { return l.blocks[c.blockIndex()].height[c.local()] }

// next returns the neighbour of c in direction d.
func (l *lattice) next(c cell, d flow) cell {
	if !c.onBorder() {
		return c + cell(localStep[d&7])
	}
	return l.block(c).offset(c.col()+colStep[d&7], c.row()+rowStep[d&7])
}

// offset returns the cell at a position relative to b, at most a block away.
func (b *block) offset(col, row int) cell {
	neighbour := ((row>>8)+1)*3 + (col >> 8) + 1
	return b.around[neighbour] | cell(uint8(row))<<8 | cell(uint8(col))
}

// cellAt returns the cell at a position, in block 0 if there is no data there.
func (l *lattice) cellAt(col, row int) cell {
	return l.index[[2]int{col &^ (side - 1), row &^ (side - 1)}] | cell(uint8(row))<<8 | cell(uint8(col))
}

func (l *lattice) position(c cell) (col, row int) {
	b := l.block(c)
	return b.col + c.col(), b.row + c.row()
}

func (l *lattice) centre(c cell) orb.Point {
	col, row := l.position(c)
	return l.point(float64(col)+0.5, float64(row)+0.5)
}

func (g geometry) point(col, row float64) orb.Point {
	return orb.Point{g.West + col*g.CellWidth, g.North - row*g.CellHeight}
}

func (g geometry) locate(p orb.Point) (col, row int) {
	return int(math.Floor((p[0] - g.West) / g.CellWidth)), int(math.Floor((g.North - p[1]) / g.CellHeight))
}

// A size is the true size of a cell.
type size struct{ widthM, heightM, areaM2 float64 }

// rowSize returns the size of the cells in one row of a block.
func (l *lattice) rowSize(b *block, row int) size {
	if b.size.areaM2 != 0 {
		return b.size
	}
	p := l.point(float64(b.col+side/2), float64(b.row+row)+0.5)
	x, y := l.crs.LengthScale(p)
	return size{
		widthM:  x * l.CellWidth,
		heightM: y * l.CellHeight,
		areaM2:  l.crs.AreaScale(p) * l.CellWidth * l.CellHeight,
	}
}

func (s size) stepM(d flow) float64 {
	return math.Hypot(float64(colStep[d])*s.widthM, float64(rowStep[d])*s.heightM)
}

// A halo is a block's heights with a rim of one cell from its neighbours.
type halo [haloSide * haloSide]int32

const haloSide = side + 2

func (h *halo) load(l *lattice, b *block) { l.copyHeights(h[:], b, 1) }

// copyHeights copies the heights of a block and of a rim around it, row by row.
func (l *lattice) copyHeights(dst []int32, b *block, rim int) {
	runs := [3]struct{ col, cells int }{{col: -rim, cells: rim}, {col: 0, cells: side}, {col: side, cells: rim}}
	for row := -rim; row < side+rim; row++ {
		for _, run := range runs {
			start := b.offset(run.col, row)
			copied := copy(dst, l.block(start).height[start.local():][:run.cells])
			dst = dst[copied:]
		}
	}
}

// rows returns one row of the block between the rows north and south of it.
func (h *halo) rows(row int) (north, here, south *[haloSide]int32) {
	return (*[haloSide]int32)(h[row*haloSide:]),
		(*[haloSide]int32)(h[(row+1)*haloSide:]),
		(*[haloSide]int32)(h[(row+2)*haloSide:])
}
