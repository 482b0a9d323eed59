package discover

import (
	"math"

	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/hydrology/physics"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// atDam is why no new scheme may count the fall of a dam as its head.
const atDam = "at an existing dam"

// How lakes and dams look in a terrain model. These were set by eye on the profiles
// below well-known reservoirs and natural lakes, in cells of 50 m and 90 m.
const (
	leastLakeM      = 500 // of level water along the river
	levelToleranceM = 0.5
	faceCells       = 3 // a model spreads the face of a dam over this many
	lipM            = 1 // a step of no more than this is still the top of the face
	// The crest of a high dam stands above a drawn-down reservoir, and may hide this much of it.
	crestCells = 12
	// A river at least this steep, just below the face, is still on the dam.
	toeGradient = 0.1
)

// A dam is the fall from the top of its face to its toe.
type dam struct {
	top, toe terrain.Node
	heightM  float64
}

// upstream returns the next node up the main stem, or -1 at a source.
func (s *search) upstream(n terrain.Node) terrain.Node {
	if n+1 < s.Rivers.End(n) {
		return n + 1
	}
	return -1
}

// downstream returns the node some cells below n, or the mouth if that is nearer.
func (s *search) downstream(n terrain.Node, cells int) terrain.Node {
	for ; cells > 0 && s.Rivers.Down(n) >= 0; cells-- {
		n = s.Rivers.Down(n)
	}
	return n
}

func (s *search) fallM(from, to terrain.Node) float64 {
	return s.Rivers.Profile(from).WaterM - s.Rivers.Profile(to).WaterM
}

// isLake reports whether the main stem is level for leastLakeM above n.
func (s *search) isLake(n terrain.Node) bool {
	r := s.Rivers
	levelM := r.Profile(n).GroundM
	for at := n; at >= 0 && math.Abs(r.Profile(at).GroundM-levelM) <= levelToleranceM; at = s.upstream(at) {
		if r.DistanceM(at)-r.DistanceM(n) >= leastLakeM {
			return true
		}
	}
	return false
}

// isLakeOutlet reports whether n, which is not a mouth, is the last cell of a lake.
func (s *search) isLakeOutlet(n terrain.Node) bool {
	r := s.Rivers
	return math.Abs(r.Profile(r.Down(n)).GroundM-r.Profile(n).GroundM) > levelToleranceM && s.isLake(n)
}

// lakeAbove returns the outlet of the first lake on the main stem within withinM
// above n, or else n.
func (s *search) lakeAbove(n terrain.Node, withinM float64) (outlet terrain.Node, found bool) {
	r := s.Rivers
	for at := n; at >= 0 && r.DistanceM(at)-r.DistanceM(n) <= withinM; at = s.upstream(at) {
		if s.isLake(at) {
			return at, true
		}
	}
	return n, false
}

// damAt reports whether n is the top of a dam. The river falls from a reservoir
// at once, and eases at the toe. Below a natural lake it starts gently, over a
// sill, and steepens.
func (s *search) damAt(n terrain.Node) (dam, bool) {
	leastM := s.env.Survey.Search.MinDamHeightM
	above := s.upstream(n)
	if leastM == 0 || above < 0 || s.fallM(above, n) > lipM || s.fallM(n, s.downstream(n, 1)) <= lipM {
		return dam{}, false
	}
	toe := s.downstream(n, faceCells)
	faceM := s.fallM(n, toe)
	if faceM < leastM || s.fallM(toe, s.downstream(toe, faceCells)) >= faceM {
		return dam{}, false
	}
	hiddenCells := 1
	if faceM >= 2*leastM {
		hiddenCells = crestCells
	}
	if !s.hasReservoir(n, hiddenCells) {
		return dam{}, false
	}
	for range faceCells {
		if next := s.downstream(toe, 1); s.fallM(toe, next) >= toeGradient*s.Rivers.StepM(toe) {
			toe = next
		}
	}
	return dam{top: n, toe: toe, heightM: s.fallM(n, toe)}, true
}

// hasReservoir reports whether a lake at about the level of top begins within some cells of it.
func (s *search) hasReservoir(top terrain.Node, cells int) bool {
	const noiseM = 5
	for at := top; at >= 0 && int(at-top) <= cells && s.fallM(at, top) <= noiseM; at = s.upstream(at) {
		if s.isLake(at) {
			return true
		}
	}
	return false
}

// markDams finds the basin's dams, and marks the stations on their faces.
func (b *basin) markDams() {
	b.dams = b.dams[:0]
	for _, i := range b.searched {
		if b.stations[i].down < 0 || b.stations[i].intakeM-b.stations[b.stations[i].down].intakeM <= lipM {
			continue // This spares nearly every station the full test.
		}
		d, found := b.damAt(b.Mouth + i)
		if !found {
			continue
		}
		b.dams = append(b.dams, d)
		for n := d.top; n != d.toe; n = b.Rivers.Down(n) {
			b.stations[n-b.Mouth].dam = true
		}
	}
}

// addDams adds the power of the mean flow falling over each dam that no listed plant uses.
func (b *basin) addDams(sums totals) {
	for _, d := range b.dams {
		if b.Constraints.UsedByPlant(b.Rivers.Position(d.top), b.Rivers.StepM(d.top)) {
			continue
		}
		st := &b.stations[d.top-b.Mouth]
		kwPerM3S := physics.Gravity * b.env.Survey.Search.Efficiency * d.heightM
		sums.add(tables.Potential{
			Region:     b.lands[st.land].Region,
			Stage:      tables.ExistingDams,
			Schemes:    1,
			CapacityKW: kwPerM3S * float64(st.meanM3S),
			EnergyMWh:  kwPerM3S * float64(st.waterM3S) * physics.MWhPerKWYear,
		})
	}
}
