package terrain

import (
	"fmt"
	"slices"
)

// fillVoids interpolates across the small holes that the sea did not reach.
// A large hole stays unknown, so catchments beside it count as cut.
func (l *lattice) fillVoids(pool workerPool, maxKM2 float64) (notices []string, err error) {
	hasVoid := make([]bool, len(l.blocks))
	err = eachBlock(pool, l, func(_ *struct{}, b *block) {
		hasVoid[b.first.blockIndex()] = slices.Contains(b.height[:], void)
	})
	var hole []cell
	var filled, left int
	var firstFilled, firstLeft string
	for i, b := range l.blocks {
		if !hasVoid[i] || err != nil {
			continue
		}
		for at := range b.height {
			if b.height[at] != void {
				continue
			}
			hole = l.collectVoid(b.first|cell(at), hole[:0])
			place := l.describe(l.position(hole[0]))
			if float64(len(hole))*l.rowSize(b, at/side).areaM2 > maxKM2*1e6 {
				left++
				if left == 1 {
					firstLeft = place
				}
				continue
			}
			l.interpolate(hole)
			filled++
			if filled == 1 {
				firstFilled = place
			}
		}
	}
	if filled > 0 {
		notices = append(notices, fmt.Sprintf("%d voids in the terrain model, the first at %s, were filled from their rims; no head is measured on them", filled, firstFilled))
	}
	if left > 0 {
		notices = append(notices, fmt.Sprintf("%d voids in the terrain model, the first at %s, are larger than terrain.max_void_km2; rivers end at them, and catchments beside them are flagged as cut", left, firstLeft))
	}
	return notices, err
}

// collectVoid lists the hole that holds start, and marks it as outside.
func (l *lattice) collectVoid(start cell, hole []cell) []cell {
	hole = append(hole, start)
	l.block(start).height[start.local()] = outside
	for i := 0; i < len(hole); i++ {
		for d := range flow(4) {
			if n := l.next(hole[i], d); l.height(n) == void {
				l.block(n).height[n.local()] = outside
				hole = append(hole, n)
			}
		}
	}
	return hole
}

// interpolate fills a hole ring by ring, each cell with the mean of its known
// neighbours.
func (l *lattice) interpolate(hole []cell) {
	for _, c := range hole {
		l.block(c).height[c.local()] = void
	}
	var ring []cell
	for _, c := range hole {
		if _, known := l.meanAround(c); known {
			*l.flow(c) |= isFilled
			ring = append(ring, c)
		}
	}
	for len(ring) > 0 {
		heights := make([]int32, len(ring))
		for i, c := range ring {
			heights[i], _ = l.meanAround(c)
		}
		var inner []cell
		for i, c := range ring {
			l.block(c).height[c.local()] = heights[i]
			for d := range flow(4) {
				if n := l.next(c, d); l.height(n) == void && *l.flow(n)&isFilled == 0 {
					*l.flow(n) |= isFilled
					inner = append(inner, n)
				}
			}
		}
		ring = inner
	}
}

func (l *lattice) meanAround(c cell) (z int32, known bool) {
	var sum, n int32
	for d := range flow(8) {
		if h := l.height(l.next(c, d)); h < sea {
			sum += h
			n++
		}
	}
	return sum / max(n, 1), n > 0
}
