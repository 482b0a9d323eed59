package terrain

import "math"

// counter counts the cells that drain through each cell of one block.
type counter struct {
	inflows [blockCells]uint8
	cells   [blockCells]uint32
}

// An outflow is water that crosses into another block.
type outflow struct {
	to    cell
	cells uint32
}

// markRivers flags the cells that drain at least riverKM2. Counting stops at
// that threshold, so water is followed only a short way into the next block.
func (l *lattice) markRivers(pool workerPool, riverKM2 float64) error {
	middle := l.blocks[(len(l.blocks)+1)/2]
	threshold := uint32(min(max(math.Round(riverKM2*1e6/l.rowSize(middle, 0).areaM2), 1), math.MaxUint16))
	outflows := make([][]outflow, len(l.blocks))
	err := eachBlock(pool, l, func(k *counter, b *block) {
		outflows[b.first.blockIndex()] = k.count(l, b)
		for at, n := range k.cells {
			b.work[at] = uint16(min(n, threshold))
		}
	})
	if err != nil {
		return err
	}
	for _, list := range outflows {
		for _, o := range list {
			for at := o.to; ; {
				b := l.block(at)
				n := uint32(b.work[at.local()])
				if n == threshold {
					break
				}
				b.work[at.local()] = uint16(min(n+o.cells, threshold))
				d := b.flow[at.local()].dir()
				if d == outlet {
					break
				}
				at = l.next(at, d)
			}
		}
	}
	return eachBlock(pool, l, func(found *[]uint16, b *block) {
		rivers := (*found)[:0]
		for at, n := range b.work {
			if uint32(n) == threshold {
				b.flow[at] |= isRiver
				b.work[at] = uint16(len(rivers))
				rivers = append(rivers, uint16(at))
			}
		}
		b.rivers = append([]uint16(nil), rivers...)
		*found = rivers
	})
}

func (k *counter) count(l *lattice, b *block) (out []outflow) {
	const done = math.MaxUint8
	clear(k.inflows[:])
	for at, f := range b.flow {
		k.cells[at] = 1
		switch d := f.dir(); {
		case d == dry:
			k.cells[at] = 0
			k.inflows[at] = done
		case d < outlet && !leavesBlock(cell(at), d):
			k.inflows[uint16(at+localStep[d&7])]++
		}
	}
	for start := range blockCells {
		for at := uint16(start); k.inflows[at] == 0; {
			k.inflows[at] = done
			d := b.flow[at].dir()
			if d == outlet {
				break
			}
			if leavesBlock(cell(at), d) {
				out = append(out, outflow{to: l.next(b.first|cell(at), d), cells: k.cells[at]})
				break
			}
			to := at + uint16(localStep[d&7])
			k.cells[to] += k.cells[at]
			k.inflows[to]--
			at = to
		}
	}
	return out
}
