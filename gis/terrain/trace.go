package terrain

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// Catchment returns the outline of the cells that drain through n. Shells run
// anticlockwise, and cells that meet only at a corner are in separate rings, so
// the result is a valid simple feature.
func (r *Routing) Catchment(n Node) orb.MultiPolygon {
	m := r.maskOf(r.upstream(r.cells[n]))
	var shells orb.MultiPolygon
	var holes []orb.Ring
	for _, corners := range m.loops() {
		ring := make(orb.Ring, len(corners))
		for i, c := range corners {
			ring[i] = r.point(float64(m.left+c%m.cols), float64(m.top+c/m.cols))
		}
		if ring.Orientation() == orb.CCW {
			shells = append(shells, orb.Polygon{ring})
		} else {
			holes = append(holes, ring)
		}
	}
	for _, hole := range holes {
		// Rings share corners but never an edge.
		onEdge := orb.Point{hole[0][0] + sign(hole[1][0]-hole[0][0])*r.CellWidth/2, hole[0][1] + sign(hole[1][1]-hole[0][1])*r.CellHeight/2}
		owner := 0
		least := math.Inf(1)
		for i, shell := range shells {
			if planar.RingContains(shell[0], onEdge) {
				if area := planar.Area(shell[0]); area < least {
					owner = i
					least = area
				}
			}
		}
		shells[owner] = append(shells[owner], hole)
	}
	return shells
}

func sign(v float64) float64 {
	if v == 0 {
		return 0
	}
	return math.Copysign(1, v)
}

func (l *lattice) upstream(from cell) []cell {
	cells := append(make([]cell, 0, 4096), from)
	for i := 0; i < len(cells); i++ {
		c := cells[i]
		if c.onBorder() {
			for d := range flow(8) {
				if n := l.next(c, d); l.flow(n).dir() == d.reverse() {
					cells = append(cells, n)
				}
			}
			continue
		}
		// Each neighbour is written down and kept only if it flows in, as a
		// branch here could not be predicted.
		flows := l.block(c).flow
		n := len(cells)
		cells = slices.Grow(cells, 8)[:n+8]
		for d, step := range localStep {
			next := c + cell(step)
			cells[n] = next
			mismatch := uint32(flows[next.local()].dir() ^ flow(d).reverse())
			n += int((mismatch - 1) >> 31) // 1 if there is none
		}
		cells = cells[:n]
	}
	return cells
}

// A mask is a set of cells with an empty margin. A corner has the index of the
// cell to its south-east.
type mask struct {
	left, top, cols int
	in              []bool
}

func (l *lattice) maskOf(cells []cell) mask {
	var e extent
	for _, c := range cells {
		col, row := l.position(c)
		e = e.union(extent{left: col - 1, top: row - 1, right: col + 2, bottom: row + 2})
	}
	m := mask{
		left: e.left,
		top:  e.top,
		cols: e.right - e.left,
		in:   make([]bool, (e.right-e.left)*(e.bottom-e.top)),
	}
	for _, c := range cells {
		col, row := l.position(c)
		m.in[(row-m.top)*m.cols+col-m.left] = true
	}
	return m
}

// loops walks the boundary with the inside on the left, and returns each closed
// loop as the corners at which it turns.
func (m mask) loops() (loops [][]int) {
	// Headings are south, east, north and west: each a left turn from the last.
	step := [4]int{m.cols, 1, -m.cols, -1}
	aheadLeft := [4]int{0, -m.cols, -m.cols - 1, -1}
	walked := make([]bool, len(m.in)) // the west side of each cell
	for start := 1; start < len(m.in); start++ {
		if !m.in[start] || m.in[start-1] || walked[start] {
			continue
		}
		var corners []int
		pinches := map[int]int{}
		for at, heading := start, 0; heading != 0 || !walked[at]; {
			walked[at] = walked[at] || heading == 0
			at += step[heading]
			left := m.in[at+aheadLeft[heading]]
			right := m.in[at+aheadLeft[(heading+3)%4]]
			switch {
			case !left:
				heading = (heading + 1) % 4
			case right:
				heading = (heading + 3) % 4
			default:
				continue
			}
			if !left && right {
				if k, seen := pinches[at]; seen && k < len(corners) && corners[k] == at {
					loops = append(loops, append(slices.Clone(corners[k:]), at))
					corners = corners[:k]
				}
				pinches[at] = len(corners)
			}
			corners = append(corners, at)
		}
		loops = append(loops, append(corners, corners[0]))
	}
	return loops
}

// Course returns the line of the river from one node down to another, or to
// the mouth if it does not pass that one.
func (r *Routing) Course(from, to Node) orb.LineString {
	line := orb.LineString{r.Point(from)}
	for n := from; n != to && r.down[n] >= 0; n = r.down[n] {
		next := r.down[n]
		if next == to || r.flow(r.cells[next]).dir() != r.flow(r.cells[n]).dir() {
			line = append(line, r.Point(next))
		}
	}
	return line
}

// A Link is a stretch of river between confluences.
type Link struct {
	// Top and Foot are its first and last nodes. The node below Foot is the Top
	// of the next link.
	Top, Foot Node
}

// Links divides the rivers that drain at least minKM2 into links, in the order
// of their nodes.
func (r *Routing) Links(minKM2 float64) []Link {
	var links []Link
	for foot := Node(0); int(foot) < len(r.cells); foot++ {
		if r.AreaKM2(foot) < minKM2 {
			foot = r.end[foot] - 1
			continue
		}
		if to := r.down[foot]; to >= 0 && r.onlyInflow(to, minKM2) >= 0 {
			continue
		}
		top := foot
		for n := foot; n >= 0; n = r.onlyInflow(n, minKM2) {
			top = n
		}
		links = append(links, Link{Top: top, Foot: foot})
	}
	return links
}

// onlyInflow returns the one river of minKM2 that enters n, or else -1.
func (r *Routing) onlyInflow(n Node, minKM2 float64) Node {
	only := Node(-1)
	for branch := n + 1; branch < r.end[n]; branch = r.end[branch] {
		if r.AreaKM2(branch) >= minKM2 {
			if only >= 0 {
				return -1
			}
			only = branch
		}
	}
	return only
}
