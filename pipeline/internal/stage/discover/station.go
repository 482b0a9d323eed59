package discover

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/hydrology/physics"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/locate"
)

// Where the works of an existing plant may lie. All of these are assumed.
const (
	farFromRiverM = 1000
	tailraceM     = 500 // from the plant's point

	// Intakes lie within a range that grows with capacity: 3 km at 1 MW, and 19 km at 100 MW.
	rangeAt1MWM   = 3000
	rangeExponent = 0.4
	leastRangeM   = 1500
	mostRangeM    = 30_000

	// A plant of this size is likely to have a reservoir.
	storageFromKW = 5000
	// A river is no longer depleted once its catchment is this many times the intake's.
	recoveredRatio = 5
	// Below this share of the water that it needs, a plant is too large for its rivers.
	leastSuppliedShare = 0.25
)

// How much water a plant needs. These are assumed too.
const (
	// runOfRiverShare is the part of the mean flow that an intake without storage takes.
	runOfRiverShare = 0.6
	// ratedEfficiency gives the head of a plant from its capacity and greatest flow.
	ratedEfficiency = 0.8
)

// What makes one set of works likelier than another. Their cost is taken to be
// the length of the waterways times the flow to the power of flowExponent, as a
// pipe's diameter is.
const (
	flowExponent    = 0.4
	otherValleyCost = 1.5 // for a stream that does not pass the plant
	noStorageCost   = 2   // for a plant of storageFromKW with no lake
	intakeCostShare = 0.1 // of the range: what an intake costs, as a length of waterway
	mostIntakes     = 12
	headStep        = 1.07 // the ratio between the heads that are tried
)

// A powerStation is an existing plant whose works are sought.
type powerStation struct {
	meanFlows
	locate.Plant
	point  orb.Point // in the CRS of the terrain
	near   []terrain.Node
	tailM  float64
	rangeM float64
}

// A stream is a river where it passes the level of the intakes.
type stream struct {
	node    terrain.Node
	offsetM orb.Point // east and north of the plant
	meanM3S float64
	stored  bool // a lake lies just above
	passes  bool // it flows past the plant
}

// usableM3S is the mean flow that a plant can take from the stream.
func (s stream) usableM3S() float64 {
	if s.stored {
		return s.meanM3S
	}
	return runOfRiverShare * s.meanM3S
}

// works are intakes at one level that feed a plant.
type works struct {
	intakes       []stream
	suppliedShare float64 // of the water that the plant needs, up to 1
	cost          float64
	headStated    bool
}

// newPowerStation puts a plant's tailrace on the lowest of the rivers near it.
func (s *search) newPowerStation(p locate.Plant, point orb.Point, near []terrain.Node) *powerStation {
	st := &powerStation{
		meanFlows: meanFlows{search: s, perRain: map[terrain.Node]float64{}},
		Plant:     p,
		point:     point,
		near:      near,
		tailM:     math.Inf(1),
		rangeM:    min(max(rangeAt1MWM*math.Pow(p.CapacityKW/1000, rangeExponent), leastRangeM), mostRangeM),
	}
	if beside := s.Rivers.Within(point, tailraceM, 0); beside != nil {
		st.near = beside
	}
	for _, n := range st.near {
		st.tailM = min(st.tailM, s.Rivers.Profile(n).WaterM)
	}
	return st
}

// likeliestWorks returns the cheapest works that supply the plant, or else those
// that come nearest to it. A stated head holds unless it leaves the plant too large.
func (st *powerStation) likeliestWorks() (works, error) {
	rivers := st.Rivers.Within(st.point, st.rangeM, st.env.Survey.Search.MinCatchmentKM2)
	statedM := site.Or(st.HeadM, st.CapacityKW/(physics.Gravity*ratedEfficiency*st.MaxFlowM3S))
	if site.Known(statedM) {
		w, err := st.bestOf(rivers, []float64{statedM})
		w.headStated = true
		if err != nil || w.suppliedShare >= leastSuppliedShare {
			return w, err
		}
	}
	const lowestHeadM = 2
	return st.bestOf(rivers, geometric(lowestHeadM, highestHeadM, headStep))
}

// bestOf tries intakes on some rivers at each of several rising heads.
func (st *powerStation) bestOf(rivers []terrain.Node, headsM []float64) (best works, err error) {
	r := st.Rivers
	streams := make([][]stream, len(headsM))
	for _, n := range rivers {
		if r.Down(n) < 0 {
			continue
		}
		// The river falls through the heads from first up to last, on leaving n.
		first := countUpTo(headsM, r.Profile(r.Down(n)).WaterM-st.tailM)
		last := countUpTo(headsM, r.Profile(n).WaterM-st.tailM)
		if first >= last {
			continue
		}
		s, err := st.streamAt(n)
		if err != nil {
			return best, err
		}
		for k := first; k < last; k++ {
			streams[k] = append(streams[k], s)
		}
	}
	for k, headM := range headsM {
		w := st.gather(streams[k], headM)
		if w.suppliedShare > best.suppliedShare || (w.suppliedShare == best.suppliedShare && w.cost < best.cost) {
			best = w
		}
	}
	return best, nil
}

// countUpTo returns how many of some rising values are at most x.
func countUpTo(rising []float64, x float64) int {
	i, found := slices.BinarySearch(rising, x)
	if found {
		return i + 1
	}
	return i
}

func (st *powerStation) streamAt(n terrain.Node) (stream, error) {
	r := st.Rivers
	perX, perY := r.CRS().LengthScale(st.point)
	p := r.Point(n)
	s := stream{node: n, offsetM: orb.Point{(p.X() - st.point.X()) * perX, (p.Y() - st.point.Y()) * perY}}
	_, s.stored = st.lakeAbove(n, belowLakeM)
	s.passes = slices.ContainsFunc(st.near, func(below terrain.Node) bool {
		return below <= n && n < r.End(below) && r.AreaKM2(below) < recoveredRatio*r.AreaKM2(n)
	})
	var err error
	s.meanM3S, err = st.at(n)
	return s, err
}

// gather joins streams to the works until they supply the plant at a head. It
// always takes the one that adds most of the missing water for its length of waterway.
func (st *powerStation) gather(streams []stream, headM float64) (w works) {
	settings := &st.env.Survey.Search
	neededM3S := settings.PlantLoadFactor * st.CapacityKW / (physics.Gravity * settings.Efficiency * headM)
	intakeM := intakeCostShare * st.rangeM
	waterwayM := make([]float64, len(streams)) // from the nearest part of the works; +Inf once taken
	for i, s := range streams {
		waterwayM[i] = math.Hypot(s.offsetM.X(), s.offsetM.Y())
		if !s.passes {
			waterwayM[i] *= otherValleyCost
		}
	}
	missingM3S := neededM3S
	var lengthM float64
	for missingM3S > 0 && len(w.intakes) < mostIntakes {
		next := -1
		var bestGain float64
		for i, s := range streams {
			if gain := min(s.usableM3S(), missingM3S) / (waterwayM[i] + intakeM); gain > bestGain {
				next = i
				bestGain = gain
			}
		}
		if next < 0 {
			break
		}
		taken := streams[next]
		w.intakes = append(w.intakes, taken)
		missingM3S -= taken.usableM3S()
		lengthM += waterwayM[next] + intakeM
		waterwayM[next] = math.Inf(1)
		for i, s := range streams {
			if !math.IsInf(waterwayM[i], 1) {
				waterwayM[i] = min(waterwayM[i], otherValleyCost*planar.Distance(s.offsetM, taken.offsetM))
			}
		}
	}
	w.suppliedShare = 1 - max(missingM3S, 0)/neededM3S
	w.cost = lengthM * math.Pow(neededM3S, flowExponent)
	if st.CapacityKW >= storageFromKW && !slices.ContainsFunc(w.intakes, func(s stream) bool { return s.stored }) {
		w.cost *= noStorageCost
	}
	return w
}

// upstream returns the next node up the main stem, or -1 at a source.
func (s *search) upstream(n terrain.Node) terrain.Node {
	if n+1 < s.Rivers.End(n) {
		return n + 1
	}
	return -1
}

// lakeAbove returns the outlet of the first lake on the main stem within withinM
// above n, or else n.
func (s *search) lakeAbove(n terrain.Node, withinM float64) (outlet terrain.Node, found bool) {
	r := s.Rivers
	for at := n; at >= 0 && r.DistanceM(at)-r.DistanceM(n) <= withinM; at = s.upstream(at) {
		if s.lakeLengthM(at) >= leastLakeM {
			return at, true
		}
	}
	return n, false
}

// Level ground along less of a river than this stores nothing. It is assumed.
const leastLakeM = 300

// lakeLengthM returns how far the main stem above n is dead level, up to leastLakeM.
func (s *search) lakeLengthM(n terrain.Node) (lengthM float64) {
	r := s.Rivers
	for at := n; at >= 0 && r.Profile(at).Level && lengthM < leastLakeM; at = s.upstream(at) {
		lengthM = r.DistanceM(at) - r.DistanceM(n)
	}
	return lengthM
}

// raiseToLake moves an intake up to a lake that is near for a plant of this size.
func (st *powerStation) raiseToLake(in stream) (intake terrain.Node, stored bool) {
	withinM := float64(belowLakeM)
	if st.CapacityKW >= storageFromKW {
		withinM = st.rangeM / 4
	}
	return st.lakeAbove(in.node, withinM)
}

// marginAbove returns the node discovery.plant_buffer_m up the main stem from an
// intake, whose place is no surer than the plant's.
func (st *powerStation) marginAbove(intake terrain.Node) terrain.Node {
	r := st.Rivers
	limitM := r.DistanceM(intake) + st.env.Survey.Search.PlantBufferM
	top := intake
	for next := st.upstream(top); next >= 0 && r.DistanceM(next) <= limitM; next = st.upstream(top) {
		top = next
	}
	return top
}

// endOfDepletion returns where the river below an intake has fallen to the level
// of the tailrace, or has recovered.
func (st *powerStation) endOfDepletion(intake terrain.Node) terrain.Node {
	r := st.Rivers
	end := r.Down(intake)
	for r.Down(end) >= 0 && r.Profile(end).WaterM > st.tailM && r.AreaKM2(end) < recoveredRatio*r.AreaKM2(intake) {
		end = r.Down(end)
	}
	return end
}
