package constraints

import (
	"cmp"
	"math"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/proximity"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Ground is what the layers say of a point on a river.
type Ground struct {
	Region string
	// Excluded is the reason why nothing may be built there, or "".
	Excluded   string
	CostFactor float64
	Lake       bool
}

// A Probe asks about points that follow one another, for one goroutine.
type Probe struct {
	layers                *Layers
	exclusions, penalties []*proximity.Cursor
	lakes, regions        *proximity.Cursor
}

// Probe returns a new probe.
func (l *Layers) Probe() *Probe {
	p := &Probe{layers: l}
	for _, z := range l.exclusions {
		p.exclusions = append(p.exclusions, z.index.Cursor())
	}
	for _, z := range l.penalties {
		p.penalties = append(p.penalties, z.index.Cursor())
	}
	if l.lakes != nil {
		p.lakes = l.lakes.Cursor()
	}
	if l.regions != nil {
		p.regions = l.regions.Cursor()
	}
	return p
}

// HasAreas reports whether [Probe.At] can say anything.
func (l *Layers) HasAreas() bool {
	return len(l.exclusions)+len(l.penalties) > 0 || l.lakes != nil || l.regions != nil
}

// HasAccess reports whether [Layers.Access] can say anything.
func (l *Layers) HasAccess() bool { return l.lines != nil || l.roads != nil || l.demand != nil }

// HasLakes reports whether the survey maps its lakes.
func (l *Layers) HasLakes() bool { return l.lakes != nil }

// HasDemand reports whether any place can have demand on site.
func (l *Layers) HasDemand() bool { return l.demand != nil }

// At describes a point that stands for the river within reachM of it, so that a
// narrow area cannot slip between two points.
func (p *Probe) At(at orb.Point, reachM float64) Ground {
	g := Ground{CostFactor: 1}
	for i, z := range p.layers.exclusions {
		if g.Excluded == "" && p.exclusions[i].Touching(at, max(z.bufferM, reachM)) >= 0 {
			g.Excluded = z.reason
		}
	}
	for i, z := range p.layers.penalties {
		if z.costFactor > g.CostFactor && p.penalties[i].Touching(at, max(z.bufferM, reachM)) >= 0 {
			g.CostFactor = z.costFactor
		}
	}
	g.Lake = p.lakes != nil && p.lakes.Touching(at, 0) >= 0
	if p.regions != nil {
		if i := p.regions.Touching(at, 0); i >= 0 {
			g.Region = p.layers.regionNames[i]
		}
	}
	return g
}

// Access is what it takes to connect a powerhouse. A length is NaN where the
// survey has no layer for it.
type Access struct {
	TransmissionM, AccessRoadM float64
	OnSiteDemand               bool
}

// Access describes a powerhouse at p.
func (l *Layers) Access(p orb.Point) Access {
	return Access{
		TransmissionM: math.Round(distanceM(l.lines, p) * l.settings.RouteFactor),
		AccessRoadM:   math.Round(distanceM(l.roads, p) * l.settings.RouteFactor),
		OnSiteDemand:  distanceM(l.demand, p) <= l.settings.DemandWithinM,
	}
}

func distanceM(x *proximity.Index, p orb.Point) float64 {
	if x == nil {
		return math.NaN()
	}
	if x.Holder(p) >= 0 {
		return 0
	}
	_, m := x.Nearest(p)
	return m
}

// Apply fills what the user left blank for sites from a table, by their position.
func (l *Layers) Apply(sites []site.Site) error {
	probe := l.Probe()
	for i := range sites {
		s := &sites[i]
		if !site.Known(s.Easting) || !site.Known(s.Northing) {
			continue
		}
		p := orb.Point{s.Easting, s.Northing}
		g := probe.At(p, 0)
		a := l.Access(p)
		s.Region = cmp.Or(s.Region, g.Region)
		s.Excluded = g.Excluded
		if g.CostFactor > 1 {
			s.CostFactor = site.Or(s.CostFactor, g.CostFactor)
		}
		s.TransmissionM = site.Or(s.TransmissionM, a.TransmissionM)
		s.AccessRoadM = site.Or(s.AccessRoadM, a.AccessRoadM)
		s.OnSiteDemand = s.OnSiteDemand || a.OnSiteDemand
	}
	return nil
}
