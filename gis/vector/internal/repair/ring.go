package repair

import (
	"math"
	"math/bits"
	"slices"

	"github.com/paulmach/orb"
)

// orientStar reports whether r is closed and circles its middle once, always
// advancing. Such a ring is sound, which one pass shows. It leaves r anticlockwise.
func orientStar(r orb.Ring) bool {
	if len(r) < 4 || r[0] != r[len(r)-1] {
		return false
	}
	var cx, cy, n float64
	for i := 1; i < len(r); i += len(r)/16 + 1 {
		cx += r[i][0]
		cy += r[i][1]
		n++
	}
	cx /= n
	cy /= n
	x := r[0][0] - cx
	y := r[0][1] - cy
	sign := math.Copysign(1, x*(r[1][1]-cy)-y*(r[1][0]-cx))
	crossings := 0
	size := cx*cx + cy*cy
	for _, p := range r[1:] {
		nx := p[0] - cx
		ny := p[1] - cy
		if !(sign*(x*ny-y*nx) > 0) {
			return false
		}
		if (y < 0) != (ny < 0) {
			crossings++
		}
		x = nx
		y = ny
		size = size + nx*nx + ny*ny
	}
	if crossings != 2 || !(size < maxCoordinate*maxCoordinate) {
		return false
	}
	if sign < 0 {
		slices.Reverse(r)
	}
	return true
}

// clean closes a ring and drops each vertex that repeats the one before.
func (m *Mender) clean(r orb.Ring) orb.Ring {
	n := len(r)
	r = slices.Compact(r)
	if len(r) < n {
		m.faults |= Repeated
	}
	if r[0] != r[len(r)-1] {
		m.faults |= Unclosed
		r = append(slices.Clip(r), r[0])
	}
	return r
}

// loop is a closed ring that visits no vertex twice.
type loop struct {
	ring orb.Ring
	area float64 // signed, positive anticlockwise
}

// split cuts a closed ring wherever it returns to a vertex, and appends the loops.
func (m *Mender) split(loops []loop, r orb.Ring) []loop {
	shift := 64 - bits.Len(uint(2*len(r)))
	size := 1 << (64 - shift)
	m.table = slices.Grow(m.table[:0], size)[:size]
	clear(m.table)
	// The path so far is r[:n]. The hash table holds positions in it, plus one;
	// an entry for a vertex that has since been cut out just fails to match.
	n := 0
vertices:
	for _, p := range r[:len(r)-1] {
		// A multiplicative hash: any large odd factors would do.
		h := math.Float64bits(p[0]) * 0x9E3779B97F4A7C15
		h = (h ^ h>>32 ^ bits.RotateLeft64(math.Float64bits(p[1]), 27)) * 0xD6E8FEB86659FD93
		slot := int(h >> shift)
		for ; m.table[slot] != 0; slot = (slot + 1) & (size - 1) {
			if at := int(m.table[slot]) - 1; at < n && r[at] == p {
				m.faults |= Touching
				loops = m.keep(loops, append(slices.Clone(r[at:n]), p))
				n = at + 1
				continue vertices
			}
		}
		r[n] = p
		n++
		m.table[slot] = int32(n)
	}
	return m.keep(loops, append(r[:n], r[0]))
}

// keep appends r unless it lies along one line. A bow tie can have no signed
// area either, but must stay so as to be refused.
func (m *Mender) keep(loops []loop, r orb.Ring) []loop {
	var area, spread, x, y float64
	for _, p := range r {
		nx := p[0] - r[0][0]
		ny := p[1] - r[0][1]
		cross := x*ny - y*nx
		area += cross
		spread += math.Abs(cross)
		x = nx
		y = ny
	}
	if spread == 0 {
		m.faults |= Collapsed
		return loops
	}
	return append(loops, loop{ring: r, area: area / 2})
}
