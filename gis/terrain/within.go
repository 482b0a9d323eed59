package terrain

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// Within returns, in their order, the nodes at most radiusM from p whose
// catchments are at least minKM2.
func (r *Routing) Within(p orb.Point, radiusM, minKM2 float64) []Node {
	perX, perY := r.crs.LengthScale(p)
	distanceM := func(q orb.Point) float64 {
		eastM := (q[0] - p[0]) * perX
		northM := (q[1] - p[1]) * perY
		return math.Sqrt(eastM*eastM + northM*northM)
	}
	blockDiagonalM := side * math.Hypot(r.CellWidth*perX, r.CellHeight*perY)
	var nodes []Node
	for _, b := range r.blocks {
		if len(b.nodes) == 0 || distanceM(r.Point(b.nodes[0])) > radiusM+blockDiagonalM {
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
