package discover

import (
	"cmp"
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

	// Intakes lie within a range that grows with capacity: 3 km at 1 MW, and 30 km from 100 MW.
	rangeAt1MWM   = 3000
	rangeExponent = 0.5
	leastRangeM   = 1500
	mostRangeM    = 30_000

	// A plant of this size is likely to have a reservoir.
	storageFromKW = 5000
	// Such a plant draws on a lake this share of its range above an intake.
	lakeRangeShare = 0.25
	// It also draws on a dam or a lake at the edge of its range that could give this
	// share of its output, and on a nearer one that could give less in proportion.
	damOutputShare  = 0.1
	lakeOutputShare = 0.3

	// A river is no longer depleted once its catchment is this many times the intake's.
	recoveredRatio = 10
	// A stream passes a plant if it has grown by less than this ratio on reaching it.
	sameStreamRatio = 5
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
	// Works that supply half the water are as unlikely as works of eight times the cost.
	shortfallExponent = 3
	// A tailrace away from the plant's point costs this much more for each doubling of the distance.
	misplacedCost = 2
	// No further tailrace is tried once the works supply this share of the water.
	trustedShare = 0.9
	headStep     = 1.07 // the ratio between the heads that are tried
)

// A powerStation is an existing plant whose works are sought.
type powerStation struct {
	meanFlows
	locate.Plant
	point  orb.Point // in the CRS of the terrain
	rangeM float64
	rivers []terrain.Node // within rangeM
	tailrace
}

// A tailrace is where a plant returns its water.
type tailrace struct {
	position orb.Point
	near     []terrain.Node // the rivers that pass it
	tailM    float64
}

// A stream is a river where it passes the level of the intakes.
type stream struct {
	node    terrain.Node
	offsetM orb.Point // east and north of the tailrace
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

// isBetter prefers works that can feed the plant, and then the cheaper. Of works
// that cannot, it prefers those that come nearer.
func (w works) isBetter(than works) bool {
	if min(w.suppliedShare, than.suppliedShare) < leastSuppliedShare {
		return w.suppliedShare > than.suppliedShare
	}
	return w.cost < than.cost
}

func (s *search) newPowerStation(p locate.Plant, point orb.Point) *powerStation {
	rangeM := min(max(rangeAt1MWM*math.Pow(p.CapacityKW/1000, rangeExponent), leastRangeM), mostRangeM)
	return &powerStation{
		meanFlows: meanFlows{search: s, perRain: map[terrain.Node]float64{}},
		Plant:     p,
		point:     point,
		rangeM:    rangeM,
		rivers:    s.Rivers.Within(point, rangeM, s.env.Survey.Search.MinCatchmentKM2),
	}
}

// likeliestWorks returns the best works, and leaves the station with their tailrace.
// A register may give the dam or the nearest village as the point, so the tailrace
// is tried on the lowest river within each of several distances of it.
func (st *powerStation) likeliestWorks() (best works, err error) {
	r := st.Rivers
	var bestTailrace tailrace
	costFactor := 1.0
	for withinM := float64(tailraceM); withinM <= max(st.rangeM/2, farFromRiverM); withinM *= 2 {
		near := r.Within(st.point, withinM, 0)
		if near == nil {
			continue
		}
		lowest := slices.MinFunc(near, func(a, b terrain.Node) int { return cmp.Compare(r.Profile(a).WaterM, r.Profile(b).WaterM) })
		st.tailrace = tailrace{position: st.point, near: near, tailM: r.Profile(lowest).WaterM}
		if withinM > tailraceM {
			st.position = r.Point(lowest)
			st.near = r.Within(st.position, tailraceM, 0)
		}
		w, err := st.worksForTailrace()
		if err != nil {
			return best, err
		}
		w.cost *= costFactor
		if bestTailrace.near == nil || w.isBetter(best) {
			best = w
			bestTailrace = st.tailrace
		}
		if best.suppliedShare >= trustedShare {
			break
		}
		costFactor *= misplacedCost
	}
	st.tailrace = bestTailrace
	return best, nil
}

// worksForTailrace keeps to a stated head, unless that leaves the plant too large.
func (st *powerStation) worksForTailrace() (works, error) {
	statedM := site.Or(st.HeadM, st.CapacityKW/(physics.Gravity*ratedEfficiency*st.MaxFlowM3S))
	if site.Known(statedM) {
		w, err := st.bestOf([]float64{statedM})
		w.headStated = true
		if err != nil || w.suppliedShare >= leastSuppliedShare {
			return w, err
		}
	}
	const lowestHeadM = 2
	return st.bestOf(geometric(lowestHeadM, highestHeadM, headStep))
}

// bestOf tries intakes at each of several rising heads.
func (st *powerStation) bestOf(headsM []float64) (best works, err error) {
	r := st.Rivers
	streams := make([][]stream, len(headsM))
	for _, n := range st.rivers {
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
		if w := st.gather(streams[k], headM); w.isBetter(best) {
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
	s := stream{node: n, offsetM: orb.Point{(p.X() - st.position.X()) * perX, (p.Y() - st.position.Y()) * perY}}
	_, s.stored = st.lakeAbove(n, belowLakeM)
	s.passes = slices.ContainsFunc(st.near, func(below terrain.Node) bool {
		return below <= n && n < r.End(below) && r.AreaKM2(below) < sameStreamRatio*r.AreaKM2(n)
	})
	var err error
	s.meanM3S, err = st.at(n)
	return s, err
}

// neededM3S returns the mean flow that the plant uses if it has the given head.
func (st *powerStation) neededM3S(headM float64) float64 {
	settings := &st.env.Survey.Search
	return settings.PlantLoadFactor * st.CapacityKW / (physics.Gravity * settings.Efficiency * headM)
}

// gather joins streams at one head to the works, each time the one that adds most
// of the missing water for its length of waterway. It returns the best works on the way.
func (st *powerStation) gather(streams []stream, headM float64) (best works) {
	neededM3S := st.neededM3S(headM)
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
	var w works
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
		w.suppliedShare = 1 - max(missingM3S, 0)/neededM3S
		w.cost = lengthM * math.Pow(neededM3S, flowExponent) / math.Pow(w.suppliedShare, shortfallExponent)
		if st.CapacityKW >= storageFromKW && !slices.ContainsFunc(w.intakes, func(s stream) bool { return s.stored }) {
			w.cost *= noStorageCost
		}
		if w.isBetter(best) {
			best = w
		}
		waterwayM[next] = math.Inf(1)
		for i, s := range streams {
			if !math.IsInf(waterwayM[i], 1) {
				waterwayM[i] = min(waterwayM[i], otherValleyCost*planar.Distance(s.offsetM, taken.offsetM))
			}
		}
	}
	return best
}

// reservoirs returns the outlets of the reservoirs and lakes that are taken to feed
// a large plant, whatever its likeliest works. Its capacity says little of its
// water, as it may run for a tenth of the year or for nearly all of it.
func (st *powerStation) reservoirs() (outlets []terrain.Node, err error) {
	if st.CapacityKW < storageFromKW {
		return nil, nil
	}
	for _, n := range st.rivers {
		headM := st.Rivers.Profile(n).WaterM - st.tailM
		if headM <= 0 || st.Rivers.Down(n) < 0 {
			continue
		}
		leastShare := damOutputShare
		if _, isDam := st.damAt(n); !isDam {
			if !st.isLakeOutlet(n) {
				continue
			}
			leastShare = lakeOutputShare
		}
		s, err := st.streamAt(n)
		if err != nil {
			return nil, err
		}
		leastShare *= math.Hypot(s.offsetM.X(), s.offsetM.Y()) / st.rangeM
		if s.meanM3S >= leastShare*st.neededM3S(headM) {
			outlets = append(outlets, n)
		}
	}
	return outlets, nil
}

// outletBelow returns the river just below a lake on whose shore a large plant
// stands. The point may mark the plant's reservoir, and not its powerhouse.
func (st *powerStation) outletBelow() (outlet, end terrain.Node, found bool) {
	r := st.Rivers
	shore := slices.IndexFunc(st.near, st.isLake)
	if st.CapacityKW < storageFromKW || shore < 0 {
		return 0, 0, false
	}
	start := st.near[shore]
	outlet = start
	for r.Down(outlet) >= 0 && st.fallM(start, r.Down(outlet)) <= levelToleranceM {
		outlet = r.Down(outlet)
	}
	end = outlet
	for r.Down(end) >= 0 && r.DistanceM(outlet)-r.DistanceM(end) < lakeRangeShare*st.rangeM {
		end = r.Down(end)
	}
	return outlet, end, end != outlet && r.DistanceM(start)-r.DistanceM(outlet) <= st.rangeM
}

// raiseToLake moves an intake up to a lake that is near for a plant of this size.
func (st *powerStation) raiseToLake(in stream) (intake terrain.Node, stored bool) {
	withinM := float64(belowLakeM)
	if st.CapacityKW >= storageFromKW {
		withinM = lakeRangeShare * st.rangeM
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
