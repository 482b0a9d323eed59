package terrain

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// Within returns, in their order, the nodes at most radiusM from p whose
// catchments are at least minKM2.
func (r *Routing) Within(p orb.Point, radiusM, minKM2 float64) []Node {
	if !r.inRange(p) {
		return nil
	}
	perX, perY := r.crs.LengthScale(p)
	distanceM := func(q orb.Point) float64 {
		eastM := (q[0] - p[0]) * perX
		northM := (q[1] - p[1]) * perY
		return math.Sqrt(eastM*eastM + northM*northM)
	}
	col0, row0 := r.locate(p)
	cols := int(radiusM/(r.CellWidth*perX)) + 1
	rows := int(radiusM/(r.CellHeight*perY)) + 1
	var nodes []Node
	for _, b := range r.blocks {
		if len(b.nodes) == 0 {
			continue
		}
		first := r.cells[b.nodes[0]]
		col, row := r.position(first)
		west := col - int(first.local())%side
		north := row - int(first.local())/side
		if west > col0+cols || west+side <= col0-cols || north > row0+rows || north+side <= row0-rows {
			continue
		}
		for _, n := range b.nodes {
			if r.AreaKM2(n) >= minKM2 && distanceM(r.Point(n)) <= radiusM {
				nodes = append(nodes, n)
			}
		}
	}
	slices.Sort(nodes)
	return nodes
}
