package terrain

// A hollow is a pit with all the land that drains to it. Hollow 0 is the land
// that already drains out of the model.
type hollows struct {
	*lattice
	count int32
	// A cell's work value indexes these, which are kept for each block.
	ends [][]cell  // where a path stops, or leaves the block
	ids  [][]int32 // the hollow that each end belongs to
}

func (h *hollows) of(c cell) int32 { return h.ids[c.blockIndex()][h.block(c).work[c.local()]] }

// A pathTracer finds where the paths within one block lead.
type pathTracer struct {
	end  [blockCells]int32
	next [blockCells]uint16
}

// follow numbers the cells at which the paths of a block stop: those with no
// direction or with one of the stop flags, and those that drain to another
// block. It sets end to that number for every land cell, and to -1 for the rest.
func (f *pathTracer) follow(b *block, stop flow, ends []cell) []cell {
	for at, fl := range b.flow {
		d := fl.dir()
		if d < outlet && fl&stop == 0 && !leavesBlock(cell(at), d) {
			f.next[at] = uint16(at + localStep[d&7])
			continue
		}
		f.next[at] = uint16(at)
		f.end[at] = -1
		if d != dry {
			f.end[at] = int32(len(ends))
			ends = append(ends, b.first|cell(at))
		}
	}
	// Each sweep at least doubles how far every cell looks down its path, and
	// has no branch to mispredict, which following the paths would.
	for moved := uint16(1); moved != 0; {
		for at, to := range &f.next {
			f.next[at] = f.next[f.next[to]]
		}
		moved = 0
		for at := blockCells - 1; at >= 0; at-- {
			to := f.next[f.next[at]]
			f.next[at] = f.next[to]
			moved |= to ^ f.next[at]
		}
	}
	for at, to := range &f.next {
		f.end[at] = f.end[to]
	}
	return ends
}

func leavesBlock(c cell, d flow) bool {
	return c.onBorder() && (uint(c.col()+colStep[d&7]) >= side || uint(c.row()+rowStep[d&7]) >= side)
}

// findHollows labels every land cell with its hollow.
func (l *lattice) findHollows(pool workerPool) (*hollows, error) {
	h := &hollows{lattice: l, count: 1, ends: make([][]cell, len(l.blocks)), ids: make([][]int32, len(l.blocks))}
	pits := make([][]int32, len(l.blocks)) // for each end: its number among the block's pits, from 1
	firstPit := make([]int32, len(l.blocks))
	err := eachBlock(pool, l, func(f *pathTracer, b *block) {
		i := b.first.blockIndex()
		h.ends[i] = f.follow(b, 0, nil)
		for at, end := range f.end {
			b.work[at] = uint16(end)
		}
		pits[i] = make([]int32, len(h.ends[i]))
		for k, end := range h.ends[i] {
			if b.flow[end.local()].dir() == pit {
				firstPit[i]++
				pits[i][k] = firstPit[i]
			}
		}
	})
	if err != nil {
		return nil, err
	}
	for i, n := range firstPit {
		firstPit[i] = h.count - 1
		h.count += n
	}
	return h, eachBlock(pool, l, func(_ *struct{}, b *block) {
		ids := make([]int32, len(h.ends[b.first.blockIndex()]))
		for k, end := range h.ends[b.first.blockIndex()] {
			for d := l.flow(end).dir(); d < outlet; d = l.flow(end).dir() {
				n := l.next(end, d)
				end = h.ends[n.blockIndex()][l.block(n).work[n.local()]]
			}
			if p := pits[end.blockIndex()][l.block(end).work[end.local()]]; p > 0 {
				ids[k] = firstPit[end.blockIndex()] + p
			}
		}
		h.ids[b.first.blockIndex()] = ids
	})
}
