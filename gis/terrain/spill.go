package terrain

import "slices"

// A spill is the way out of a hollow: the cell on its rim, and the step beyond.
type spill struct {
	rim cell
	dir flow
}

// drainHollows gives every hollow a way out of the model.
func (l *lattice) drainHollows(pool workerPool) error {
	h, err := l.findHollows(pool)
	if err != nil {
		return err
	}
	passes, err := h.findPasses(pool)
	if err != nil {
		return err
	}
	spills := h.chooseSpills(sortPasses(passes))
	// Each path lies within its own hollow, so they can be cut side by side.
	const batch = 4096
	return each(pool, (len(spills)+batch-1)/batch, func(queue *[]cell, i int) error {
		for _, s := range spills[i*batch : min((i+1)*batch, len(spills))] {
			*queue = l.carve(s, (*queue)[:0])
		}
		return nil
	})
}

// sortPasses orders the passes by height with a counting sort. Passes of one
// height keep the order of their blocks.
func sortPasses(blocks [][]pass) []pass {
	low := sea
	high := -sea
	n := 0
	for _, passes := range blocks {
		n += len(passes)
		for _, p := range passes {
			low = min(low, p.height)
			high = max(high, p.height)
		}
	}
	if n == 0 {
		return nil
	}
	next := make([]int, high-low+2)
	for _, passes := range blocks {
		for _, p := range passes {
			next[p.height-low+1]++
		}
	}
	for i := range next[1:] {
		next[i+1] += next[i]
	}
	sorted := makeLarge[pass](n)
	for i, passes := range blocks {
		for _, p := range passes {
			sorted[next[p.height-low]] = p
			next[p.height-low]++
		}
		blocks[i] = nil
	}
	return sorted
}

// chooseSpills joins the hollows by their lowest passes into a tree (Kruskal's
// algorithm), and points each at the neighbour that is nearer the sea.
func (h *hollows) chooseSpills(passes []pass) []spill {
	group := make([]int32, h.count)
	for i := range group {
		group[i] = int32(i)
	}
	find := func(i int32) int32 {
		for group[i] != i {
			group[i] = group[group[i]]
			i = group[i]
		}
		return i
	}
	// A hollow's passes are kept as their count and the exclusive-or of their
	// numbers, which is the pass itself once all the others are used up.
	type links struct{ count, passes int32 }
	linked := make([]links, h.count)
	tree := slices.DeleteFunc(passes, func(p pass) bool {
		a := find(p.a)
		b := find(p.b)
		group[max(a, b)] = min(a, b)
		return a == b
	})
	toggle := func(k, count int32) {
		for _, id := range [2]int32{tree[k].a, tree[k].b} {
			linked[id] = links{count: linked[id].count + count, passes: linked[id].passes ^ k}
		}
	}
	for k := range tree {
		toggle(int32(k), 1)
	}
	spills := make([]spill, h.count-1)
	for id := range h.count {
		for id != 0 && linked[id].count == 1 {
			k := linked[id].passes
			toggle(k, -1)
			if p := tree[k]; id == p.a {
				spills[id-1] = spill{rim: p.from, dir: p.dir}
				id = p.b
			} else {
				spills[id-1] = spill{rim: h.next(p.from, p.dir), dir: p.dir.reverse()}
				id = p.a
			}
		}
	}
	return spills
}

// carve reverses the path from the rim of a hollow to its floor, and leads the
// floor, which may be a lake, to the foot of that path.
func (l *lattice) carve(s spill, queue []cell) []cell {
	at := s.rim
	dir := s.dir
	for *l.flow(at)&inHollow == 0 {
		down := l.flow(at).dir()
		l.flow(at).point(dir)
		at = l.next(at, down)
		dir = down.reverse()
	}
	l.flow(at).point(dir)
	*l.flow(at) &^= inHollow
	z := l.height(at)
	queue = append(queue, at)
	for i := 0; i < len(queue); i++ {
		for d := range flow(8) {
			if n := l.next(queue[i], d); l.height(n) == z && *l.flow(n)&inHollow != 0 {
				l.flow(n).point(d.reverse())
				*l.flow(n) &^= inHollow
				queue = append(queue, n)
			}
		}
	}
	return queue
}
