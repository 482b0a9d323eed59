package terrain

import "slices"

// A pass is the lowest crossing between two hollows.
type pass struct {
	height int32
	from   cell
	a, b   int32 // the hollows of from and of its neighbour
	dir    flow  // towards the neighbour, or outlet for a way off the edge
}

// slotBits gives eight slots to a cell, which has at most five passes.
const slotBits = 19

// passFinder holds the lowest pass seen for each pair of hollows in one block.
type passFinder struct {
	surface passSurface
	heights halo
	ids     halo
	slots   [1 << slotBits]int32 // open addressing; an index into passes, from 1
	used    []uint32
	passes  []pass
}

// findPasses returns the passes of each block.
func (h *hollows) findPasses(pool workerPool) ([][]pass, error) {
	found := make([][]pass, len(h.blocks))
	return found, eachBlock(pool, h.lattice, func(f *passFinder, b *block) {
		f.surface.load(h.lattice, b, &f.heights)
		f.loadIDs(h, b)
		f.scan(b)
		found[b.first.blockIndex()] = slices.Clone(f.passes)
		for _, slot := range f.used {
			f.slots[slot] = 0
		}
		f.used = f.used[:0]
		f.passes = f.passes[:0]
	})
}

func (f *passFinder) loadIDs(h *hollows, b *block) {
	ids := h.ids[b.first.blockIndex()]
	for row := 0; row <= side; row++ {
		line := f.ids[(row+1)*haloSide:][:haloSide]
		heights := f.heights[(row+1)*haloSide:][:haloSide]
		for i, z := range heights {
			switch col := i - 1; {
			case z >= sea:
				line[i] = -1
			case row < side && uint(col) < side:
				line[i] = ids[b.work[row*side+col]]
			default:
				line[i] = h.of(b.offset(col, row))
			}
		}
	}
}

func (f *passFinder) scan(b *block) {
	for row := range side {
		_, ids, idsSouth := f.ids.rows(row)
		_, here, south := f.heights.rows(row)
		for col := range side {
			id := ids[col+1]
			if id < 0 {
				continue
			}
			from := b.first | cell(row*side+col)
			z := here[col+1]
			if b.flow[from.local()]&atEdge != 0 && id != 0 {
				f.offer(pass{height: z, from: from, a: id, b: 0, dir: outlet})
			}
			e := ids[col+2]
			s := idsSouth[col+1]
			se := idsSouth[col+2]
			sw := idsSouth[col]
			if (e^id)|(s^id)|(se^id)|(sw^id) == 0 {
				continue
			}
			if e != id && e >= 0 {
				f.offer(pass{height: max(z, here[col+2]), from: from, a: id, b: e, dir: toEast})
			}
			if s != id && s >= 0 {
				f.offer(pass{height: max(z, south[col+1]), from: from, a: id, b: s, dir: toSouth})
			}
			if se != id && se >= 0 {
				f.offer(pass{height: max(z, south[col+2]), from: from, a: id, b: se, dir: toSouthEast})
			}
			if sw != id && sw >= 0 {
				f.offer(pass{height: max(z, south[col]), from: from, a: id, b: sw, dir: toSouthWest})
			}
		}
	}
}

// offer keeps p if it is the lowest so far between its two hollows.
func (f *passFinder) offer(p pass) {
	const mask = uint32(len(f.slots) - 1)
	low := min(p.a, p.b)
	high := max(p.a, p.b)
	hash := uint32(low)*0x9e3779b1 + uint32(high)*0x85ebca77 // any large odd factors would do
	for slot := hash >> (32 - slotBits); ; slot = (slot + 1) & mask {
		k := f.slots[slot]
		if k == 0 {
			f.passes = append(f.passes, p)
			f.used = append(f.used, slot)
			f.slots[slot] = int32(len(f.passes))
			return
		}
		if q := &f.passes[k-1]; min(q.a, q.b) == low && max(q.a, q.b) == high {
			if p.height < q.height {
				*q = p
			}
			return
		}
	}
}
