package terrain

import (
	"cmp"
	"slices"
)

// A Basin is a whole river system.
type Basin struct {
	// ID depends only on where the mouth is, and is never 0.
	ID int64
	// Mouth is its first node; the rest run up to End(Mouth). Their number is
	// a fair measure of the work that the basin takes.
	Mouth Node
}

// Basins lists the river systems in the order of their nodes.
func (r *Routing) Basins() []Basin {
	var basins []Basin
	for n := Node(0); int(n) < len(r.cells); n = r.end[n] {
		col, row := r.position(r.cells[n])
		id := int64(row)<<32 | int64(uint32(col+(1<<31))) // the offset keeps it from being 0
		basins = append(basins, Basin{ID: id, Mouth: n})
	}
	return basins
}

// BasinOf returns the one of a Routing's basins that holds n.
func BasinOf(basins []Basin, n Node) Basin {
	i, found := slices.BinarySearchFunc(basins, n, func(b Basin, n Node) int { return cmp.Compare(b.Mouth, n) })
	if !found {
		i--
	}
	return basins[i]
}

// Subset returns a Routing of some basins alone, which holds only the parts of
// the terrain that they cover. Their nodes keep their order and their distance
// from the mouth's number, and every statistic of theirs is unchanged.
func (r *Routing) Subset(basins []Basin) *Routing {
	basins = slices.Clone(basins)
	slices.SortFunc(basins, func(a, b Basin) int { return cmp.Compare(a.Mouth, b.Mouth) })
	basins = slices.Compact(basins)
	used := make([]bool, len(r.blocks))
	for _, b := range basins {
		for _, c := range r.upstream(r.cells[b.Mouth]) {
			used[c.blockIndex()] = true
		}
	}
	var blocks []*block
	moved := make([]cell, len(r.blocks))
	for i, b := range r.blocks {
		if used[i] {
			blocks = append(blocks, &block{col: b.col, row: b.row, flow: b.flow})
			moved[i] = cell(len(blocks)) << 16
		}
	}
	s := &Routing{Notices: r.Notices, lattice: newLattice(r.geometry, r.crs, blocks)}
	for _, b := range basins {
		from := b.Mouth
		to := r.end[b.Mouth]
		shift := Node(len(s.cells)) - from
		for n := from; n < to; n++ {
			s.cells = append(s.cells, moved[r.cells[n].blockIndex()]|cell(r.cells[n].local()))
			s.end = append(s.end, r.end[n]+shift)
		}
		for k := range s.values {
			s.values[k] = append(s.values[k], r.values[k][from:to]...)
		}
	}
	s.link()
	return s
}

// link derives from the nodes' cells and ends what else refers to them.
func (r *Routing) link() {
	r.down = slices.Repeat([]Node{-1}, len(r.cells))
	byBlock := make([][]uint64, len(r.blocks))
	for n, c := range r.cells {
		for branch := Node(n + 1); branch < r.end[n]; branch = r.end[branch] {
			r.down[branch] = Node(n)
		}
		byBlock[c.blockIndex()] = append(byBlock[c.blockIndex()], uint64(c)<<32|uint64(n))
	}
	for i, b := range r.blocks {
		slices.Sort(byBlock[i])
		b.rivers = make([]uint16, len(byBlock[i]))
		b.nodes = make([]Node, len(byBlock[i]))
		for k, pair := range byBlock[i] {
			b.rivers[k] = uint16(pair >> 32)
			b.nodes[k] = Node(pair)
		}
	}
}
