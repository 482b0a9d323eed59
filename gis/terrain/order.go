package terrain

import (
	"errors"
	"math"
)

// orderRivers numbers the river cells as [Node] describes.
func (r *Routing) orderRivers(pool workerPool) error {
	first := make([]int, len(r.blocks)+1)
	for i, b := range r.blocks {
		first[i+1] = first[i] + len(b.rivers)
	}
	n := first[len(r.blocks)]
	if n > math.MaxInt32 {
		return errors.New("the terrain model has over two billion river cells; raise terrain.river_km2")
	}
	// The cells are first numbered block by block.
	down := makeLarge[int32](n)
	err := eachBlock(pool, r.lattice, func(_ *struct{}, b *block) {
		for k, at := range b.rivers {
			to := -1
			if d := b.flow[at].dir(); d != outlet {
				next := r.next(b.first|cell(at), d)
				to = first[next.blockIndex()] + int(r.block(next).work[next.local()])
			}
			down[first[b.first.blockIndex()]+k] = int32(to)
		}
	})
	if err != nil {
		return err
	}
	place, size := preorder(down)
	r.cells = makeLarge[cell](n)
	r.down = makeLarge[int32](n)
	r.end = makeLarge[int32](n)
	return eachBlock(pool, r.lattice, func(_ *struct{}, b *block) {
		base := first[b.first.blockIndex()]
		b.nodes = place[base : base+len(b.rivers)]
		b.work = nil
		for k, i := range b.nodes {
			r.cells[i] = b.first | cell(b.rivers[k])
			r.down[i] = -1
			r.end[i] = i + size[base+k]
			if to := down[base+k]; to >= 0 {
				r.down[i] = place[to]
			}
		}
	})
}

// preorder returns the place of each node of a forest in a depth-first walk
// that takes the largest branch first, and the size of the tree above it.
func preorder(down []int32) (place, size []int32) {
	n := len(down)
	inflows := make([]int8, n)
	for _, to := range down {
		if to >= 0 {
			inflows[to]++
		}
	}
	size = makeLarge[int32](n)
	place = makeLarge[int32](n)
	largest := makeLarge[int32](n) // the largest inflow, from 1
	downstream := makeLarge[int32](n)[:0]
	for start := range int32(n) {
		for i := start; i >= 0 && inflows[i] == 0; i = down[i] {
			inflows[i] = -1
			size[i]++
			downstream = append(downstream, i)
			if to := down[i]; to >= 0 {
				// Until the walk down, place is the size of the earlier inflows.
				place[i] = size[to]
				size[to] += size[i]
				inflows[to]--
				if largest[to] == 0 || size[i] > size[largest[to]-1] {
					largest[to] = i + 1
				}
			}
		}
	}
	var next int32
	for i, to := range down {
		if to < 0 {
			place[i] = next
			next += size[i]
		}
	}
	// Side branches follow the main stem in the order in which they were met.
	for k := n - 1; k >= 0; k-- {
		i := downstream[k]
		to := down[i]
		if to < 0 {
			continue
		}
		switch stem := largest[to] - 1; {
		case i == stem:
			place[i] = place[to] + 1
			inflows[to] = 0
		case inflows[to] == 0:
			place[i] += place[to] + 1 + size[stem]
		default:
			place[i] += place[to] + 1
		}
	}
	return place, size
}
