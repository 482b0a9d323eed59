package discover

import (
	"math"
	"slices"

	"github.com/headrace/headrace/econ/network"
	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/locate"
)

// basin is one river system being searched. Its stations are its nodes, counted
// from the mouth; those with too small a catchment are left blank.
type basin struct {
	*search
	terrain.Basin
	stations []station
	searched []int32       // the stations that are not blank
	lands    []locate.Land // the few distinct ones that the basin has; the first is unconstrained
	access   map[int32]locate.Access
	dams     []dam
	gaps     []Gap    // the first is the river that has flows
	pairs    [][]pair // by price
}

// A station is one cell of a river.
type station struct {
	down      int32 // the next station downstream, or -1
	land      int32 // its place in the basin's lands
	distanceM float64
	// intakeM is the height of the water and tailM that of the ground or the tide.
	// They are -Inf and +Inf where the terrain model gives no height to trust.
	intakeM, tailM float32
	// meanM3S is the river's mean flow, and waterM3S the mean of what a scheme
	// designed for that flow could take. Both are 0 where flows are unknown.
	meanM3S, waterM3S float32
	lake              bool
	dam               bool // it is on the face of one
}

func (b *basin) load(system terrain.Basin) error {
	b.Basin = system
	b.searched = b.searched[:0]
	b.gaps = []Gap{{}}
	b.stations = append(b.stations[:0], make([]station, b.Rivers.End(b.Mouth)-b.Mouth)...)
	b.lands = append(b.lands[:0], locate.Land{CostFactor: 1})
	b.access = map[int32]locate.Access{}
	probe := b.Constraints.Probe()
	for i := int32(0); int(i) < len(b.stations); i++ {
		n := b.Mouth + i
		if b.Rivers.AreaKM2(n) < b.env.Survey.Search.MinCatchmentKM2 {
			i = b.Rivers.End(n) - b.Mouth - 1 // All that is upstream is smaller still.
			continue
		}
		b.stations[i] = b.newStation(n, probe)
		b.searched = append(b.searched, i)
	}
	b.markDams()
	return b.estimateFlows()
}

func (b *basin) newStation(n terrain.Node, probe *locate.Probe) station {
	r := b.Rivers
	settings := &b.env.Survey.Search
	tideM := b.env.Survey.Terrain.SeaLevelM + settings.HighTideM
	p := r.Profile(n)
	st := station{
		down:      max(r.Down(n)-b.Mouth, -1),
		distanceM: r.DistanceM(n),
		intakeM:   float32(p.WaterM),
		tailM:     float32(max(p.GroundM, tideM)),
		lake:      p.Level,
	}
	if p.Interpolated {
		st.intakeM = float32(math.Inf(-1))
	}
	if p.Interpolated || p.SpillM-p.GroundM > settings.MaxHollowM {
		st.tailM = float32(math.Inf(1))
	}
	if !b.Constraints.HasAreas() {
		return st
	}
	land := probe.At(r.Position(n), r.StepM(n)/2)
	st.land = int32(slices.Index(b.lands, land))
	if st.land < 0 {
		st.land = int32(len(b.lands))
		b.lands = append(b.lands, land)
	}
	if b.Constraints.HasLakes() {
		st.lake = land.Lake
	}
	return st
}

// sampleStations picks the stations where the catchment has halved, going upstream,
// or the licence zone changes.
// For each station, sampleOf gives the place in sampled of the one that stands for it.
func (b *basin) sampleStations() (sampled, sampleOf []int32) {
	areaKM2 := func(i int32) float64 { return b.Rivers.AreaKM2(b.Mouth + i) }
	sampleOf = make([]int32, len(b.stations))
	for _, i := range b.searched {
		down := b.stations[i].down
		sameZone := down >= 0 && b.landAt(i).LicenceZone == b.landAt(down).LicenceZone
		if sameZone && 2*areaKM2(i) >= areaKM2(sampled[sampleOf[down]]) {
			sampleOf[i] = sampleOf[down]
		} else {
			sampleOf[i] = int32(len(sampled))
			sampled = append(sampled, i)
		}
	}
	return sampled, sampleOf
}

// estimateFlows runs the survey's flow model at a sample of the stations, and scales
// it by the rain that falls to the stations between.
func (b *basin) estimateFlows() error {
	sampled, sampleOf := b.sampleStations()
	type yield struct {
		mean, water float64 // for each unit of rain
		gap         int     // 0 where there are flows
	}
	yields := make([]yield, len(sampled))
	one := make([]site.Site, 1)
	for k, i := range sampled {
		s := &one[0]
		*s = b.described(i)
		if err := b.Flows.Run(one); err != nil {
			return err
		}
		if s.Live() {
			yields[k] = yield{mean: s.MeanFlowM3S / b.rain(i), water: b.usableFlow(s) / b.rain(i)}
		} else {
			yields[k].gap = b.gapFor(s)
		}
	}
	for _, i := range b.searched {
		st := &b.stations[i]
		y := yields[sampleOf[i]]
		if rain := b.rain(i); y.gap == 0 && y.mean*rain > 0 {
			st.meanM3S = float32(y.mean * rain)
			st.waterM3S = float32(y.water * rain)
		}
		if st.down >= 0 {
			b.gaps[y.gap].RiverM += st.distanceM - b.stations[st.down].distanceM
		}
	}
	return nil
}

// gapFor returns the place in b.gaps of the reason why a site has no flows.
func (b *basin) gapFor(s *site.Site) int {
	if i := slices.IndexFunc(b.gaps, func(g Gap) bool { return g.Reason == s.Reason }); i >= 0 {
		return i
	}
	b.gaps = append(b.gaps, Gap{Reason: s.Reason, Failed: s.Status == site.Failed})
	return len(b.gaps) - 1
}

func (b *basin) rain(i int32) float64 { return b.rainAbove(b.Mouth + i) }

// described returns a site at a station, with its catchment's statistics.
func (b *basin) described(i int32) site.Site { return b.siteAt(b.Basin, b.Mouth+i, b.landAt(i)) }

func (b *basin) landAt(i int32) *locate.Land { return &b.lands[b.stations[i].land] }

// accessAt says what it takes to connect a powerhouse at a station.
func (b *basin) accessAt(i int32) locate.Access {
	if !b.Constraints.HasAccess() {
		return locate.Access{TransmissionM: math.NaN(), AccessRoadM: math.NaN()}
	}
	a, known := b.access[i]
	if !known {
		a = b.Constraints.Access(b.Rivers.Position(b.Mouth + i))
		b.access[i] = a
	}
	return a
}

func (b *basin) reach(top, foot int32) network.Reach {
	return network.Reach{
		Basin:       b.ID,
		Top:         top,
		Foot:        foot,
		TopEnd:      b.Rivers.End(b.Mouth+top) - b.Mouth,
		FootEnd:     b.Rivers.End(b.Mouth+foot) - b.Mouth,
		IntakeM:     b.stations[top].distanceM,
		PowerhouseM: b.stations[b.stations[foot].down].distanceM,
	}
}
