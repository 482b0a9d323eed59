package terrain

import "math"

// floodSea marks what is connected to the edge of the model and is not land:
// unknown cells become outside, and low ones sea. Each round floods within
// blocks and hands on the cells where the water crossed into a neighbour.
func (l *lattice) floodSea(pool workerPool, seaLevelM float64) error {
	level := int32(math.Round(seaLevelM * cmPerM))
	seeds := make([][]cell, len(l.blocks))
	for i, b := range l.blocks[1:] {
		for k := range side {
			for d, at := range [4]int{k*side + side - 1, k * side, (side-1)*side + k, k} {
				if from := b.first | cell(at); l.next(from, flow(d)) < blockCells {
					seeds[i+1] = append(seeds[i+1], from)
				}
			}
		}
	}
	crossed := make([][]cell, len(l.blocks))
	for more := true; more; {
		err := eachBlock(pool, l, func(stack *[]cell, b *block) {
			i := b.first.blockIndex()
			*stack = append((*stack)[:0], seeds[i]...)
			seeds[i] = nil
			crossed[i] = l.floodBlock(b, stack, level)
		})
		if err != nil {
			return err
		}
		more = false
		for _, cells := range crossed {
			for _, to := range cells {
				if floods(l.height(to), level) {
					seeds[to.blockIndex()] = append(seeds[to.blockIndex()], to)
					more = true
				}
			}
		}
	}
	return nil
}

func floods(z, level int32) bool { return z <= level || z == void }

// floodBlock floods a block a run at a time, from the cells on the stack.
func (l *lattice) floodBlock(b *block, stack *[]cell, level int32) (crossed []cell) {
	for len(*stack) > 0 {
		at := (*stack)[len(*stack)-1]
		*stack = (*stack)[:len(*stack)-1]
		row := at.row()
		from := at.col()
		line := b.height[row*side:][:side]
		if !floods(line[from], level) {
			continue
		}
		to := from
		for from > 0 && floods(line[from-1], level) {
			from--
		}
		for to < side && floods(line[to], level) {
			to++
		}
		for col := from; col < to; col++ {
			if line[col] == void {
				line[col] = outside
			} else {
				line[col] = sea
			}
		}
		if from == 0 {
			crossed = append(crossed, b.offset(-1, row))
		}
		if to == side {
			crossed = append(crossed, b.offset(side, row))
		}
		for _, r := range [2]int{row - 1, row + 1} {
			if r < 0 || r == side {
				for col := from; col < to; col++ {
					crossed = append(crossed, b.offset(col, r))
				}
				continue
			}
			inRun := false
			for col, z := range b.height[r*side:][from:to] {
				wet := floods(z, level)
				if wet && !inRun {
					*stack = append(*stack, b.first|cell(r*side+from+col))
				}
				inRun = wet
			}
		}
	}
	return crossed
}
