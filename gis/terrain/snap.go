package terrain

import (
	"math"

	"github.com/paulmach/orb"
)

// A Snap is a point moved onto a river.
type Snap struct {
	Node      Node
	DistanceM float64
	// RivalKM2 is the catchment of the largest river within reach, if that is
	// more than twice the one chosen and no area was given to decide by.
	RivalKM2 float64
}

// What a move is worth. With a known area, a cell that agrees with it comes
// before any that does not, and otherwise moving 100 m must bring the area 1%
// nearer. Without one, a point is taken to be uncertain by pointCells, and a
// river to be meant in proportion to its catchment.
const (
	areasAgree    = 0.05
	areaErrorPerM = 1e-4
	pointCells    = 1.0
)

// OnLand reports whether the terrain model has land at p.
func (r *Routing) OnLand(p orb.Point) bool {
	return r.inRange(p) && r.flow(r.cellAt(r.locate(p))).dir() != dry
}

func (g geometry) inRange(p orb.Point) bool {
	return math.Abs(p[0]/g.CellWidth) < 1<<31 && math.Abs(p[1]/g.CellHeight) < 1<<31
}

// Snap moves p to a river cell at most radiusM away. It takes the one whose
// catchment is nearest to areaKM2, or, if that is 0 or NaN, the nearest river
// of any weight. It returns false if there is no river within reach.
func (r *Routing) Snap(p orb.Point, radiusM, areaKM2 float64) (Snap, bool) {
	if !r.inRange(p) {
		return Snap{}, false
	}
	perX, perY := r.crs.LengthScale(p)
	cellM := math.Sqrt(perX * r.CellWidth * perY * r.CellHeight)
	const farthestCells = 2048 // bounds the search, whatever the radius
	reach := func(stepM float64) int { return int(min(radiusM/stepM, farthestCells)) + 1 }
	cols := reach(perX * r.CellWidth)
	rows := reach(perY * r.CellHeight)
	col0, row0 := r.locate(p)
	best := Snap{Node: -1}
	bestCost := math.Inf(1)
	largest := 0.0
	for row := row0 - rows; row <= row0+rows; row++ {
		for col := col0 - cols; col <= col0+cols; col++ {
			c := r.cellAt(col, row)
			if *r.flow(c)&isRiver == 0 {
				continue
			}
			n := r.nodeAt(c)
			q := r.centre(c)
			movedM := math.Hypot((q[0]-p[0])*perX, (q[1]-p[1])*perY)
			if n < 0 || movedM > radiusM {
				continue
			}
			area := r.AreaKM2(n)
			cost := math.Pow(movedM/(pointCells*cellM), 2) - math.Log(area)
			if areaKM2 > 0 {
				cost = math.Abs(math.Log(area/areaKM2)) + areaErrorPerM*movedM
				if math.Abs(area/areaKM2-1) > areasAgree {
					cost += areaErrorPerM * radiusM
				}
			}
			if cost < bestCost {
				best = Snap{Node: n, DistanceM: movedM}
				bestCost = cost
			}
			largest = max(largest, area)
		}
	}
	if best.Node < 0 {
		return Snap{}, false
	}
	if !(areaKM2 > 0) && largest > 2*r.AreaKM2(best.Node) {
		best.RivalKM2 = largest
	}
	return best, true
}
