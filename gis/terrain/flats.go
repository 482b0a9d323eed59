package terrain

// While a flat is being worked on, its cells hold this in place of a direction.
const collected flow = 11

// drainFlats leads each cell of level ground to the nearest cell of the same
// height that drains. A flat with no such cell is the floor of a hollow, and is
// led to one pit. Flats that reach a block's border are done last, in turn.
func (l *lattice) drainFlats(pool workerPool) error {
	crossing := make([][]cell, len(l.blocks))
	err := eachBlock(pool, l, func(f *flat, b *block) {
		var postponed []cell
		f.withinBlock = true
		for at := range b.flow {
			if b.flow[at]&(dirMask|inHollow) != pit {
				continue
			}
			if f.collect(l, b.first|cell(at)) {
				f.drain(l)
			} else {
				postponed = append(postponed, f.cells...)
			}
		}
		for _, c := range postponed {
			l.flow(c).point(pit)
		}
		crossing[b.first.blockIndex()] = postponed
	})
	if err != nil {
		return err
	}
	var f flat
	for _, cells := range crossing {
		for _, c := range cells {
			if *l.flow(c)&(dirMask|inHollow) == pit {
				f.collect(l, c)
				f.drain(l)
			}
		}
	}
	return nil
}

// A flat is a connected set of cells of one height, none with a lower neighbour.
type flat struct {
	cells, exits []cell
	// withinBlock keeps the work out of other blocks, which other workers own.
	withinBlock bool
}

// collect finds the flat that holds start. If it must stay within the block and
// the flat reaches the border, it returns false.
func (f *flat) collect(l *lattice, start cell) (whole bool) {
	f.cells = append(f.cells[:0], start)
	f.exits = f.exits[:0]
	whole = true
	l.flow(start).point(collected)
	z := l.height(start)
	for i := 0; i < len(f.cells); i++ {
		for d := range flow(8) {
			n := l.next(f.cells[i], d)
			if f.withinBlock && n.blockIndex() != start.blockIndex() {
				whole = whole && l.height(n) != z
				continue
			}
			if l.height(n) != z {
				continue
			}
			switch p := l.flow(n); p.dir() {
			case pit:
				p.point(collected)
				f.cells = append(f.cells, n)
			case collected:
			default:
				f.exits = append(f.exits, n)
			}
		}
	}
	return whole
}

func (f *flat) drain(l *lattice) {
	if len(f.exits) == 0 {
		for _, c := range f.cells {
			*l.flow(c) |= inHollow
		}
		l.flow(f.cells[0]).point(pit)
		f.exits = append(f.exits, f.cells[0])
	}
	if len(f.cells) == 1 && f.exits[0] == f.cells[0] {
		return
	}
	z := l.height(f.cells[0])
	for i := 0; i < len(f.exits); i++ {
		for d := range flow(8) {
			n := l.next(f.exits[i], d)
			if f.withinBlock && n.blockIndex() != f.cells[0].blockIndex() {
				continue
			}
			if l.height(n) == z && l.flow(n).dir() == collected {
				l.flow(n).point(d.reverse())
				f.exits = append(f.exits, n)
			}
		}
	}
}
