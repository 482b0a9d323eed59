package raster

import (
	"sync"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

// cacheBytes bounds the decoded blocks that one input keeps, over all its tiles.
const cacheBytes = 256 << 20

type blockKey struct {
	grid     *Grid
	col, row int
}

// cached returns the values of a block, decoding them if they are not at hand.
func (g *Grid) cached(w Window) ([]float32, error) {
	return g.input.blocks.Get(blockKey{grid: g, col: w.Col, row: w.Row}, 4*w.cells(), func() ([]float32, error) {
		values := make([]float32, w.cells())
		if g.decode == nil {
			return values, g.ReadWindow(w, values)
		}
		return values, g.decode(w, values)
	})
}

var spareBlocks = sync.Pool{New: func() any { return new([]float32) }}

// spareBlock returns room for the cells of w, and what to put back in spareBlocks.
func spareBlock(w Window) (Block, *[]float32) {
	spare := spareBlocks.Get().(*[]float32)
	*spare = source.Grow(*spare, w.cells())
	return Block{Window: w, Values: *spare}, spare
}

// decodeOnce passes a block to use without keeping it.
func (g *Grid) decodeOnce(w Window, use func(Block)) error {
	b, spare := spareBlock(w)
	defer spareBlocks.Put(spare)
	if err := g.decode(w, b.Values); err != nil {
		return err
	}
	use(b)
	return nil
}
