package locate

import (
	"cmp"
	"math"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/proximity"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Land is what the layers say of a point on a river.
type Land struct {
	Region, LicenceZone string
	// Designations names the penalised areas that it is in, as a site does.
	Designations string
	// Excluded is the reason why nothing may be built there, or "".
	Excluded   string
	CostFactor float64
	Lake       bool
}

// A Probe asks about points that follow one another, for one goroutine.
type Probe struct {
	constraints           *Constraints
	exclusions, penalties []*proximity.Cursor
	lakes                 *proximity.Cursor
	regions, licenceZones namedCursor
}

// Probe returns a new probe.
func (c *Constraints) Probe() *Probe {
	p := &Probe{constraints: c, regions: c.regions.cursor(), licenceZones: c.licenceZones.cursor()}
	for _, z := range c.exclusions {
		p.exclusions = append(p.exclusions, z.index.Cursor())
	}
	for _, z := range c.penalties {
		p.penalties = append(p.penalties, z.index.Cursor())
	}
	if c.lakes != nil {
		p.lakes = c.lakes.Cursor()
	}
	return p
}

// HasAreas reports whether [Probe.At] can say anything.
func (c *Constraints) HasAreas() bool {
	return len(c.exclusions)+len(c.penalties) > 0 || c.lakes != nil || c.regions.given() || c.licenceZones.given()
}

// HasAccess reports whether [Constraints.Access] can say anything.
func (c *Constraints) HasAccess() bool { return c.lines != nil || c.roads != nil || c.demand != nil }

// HasLakes reports whether the survey maps its lakes.
func (c *Constraints) HasLakes() bool { return c.lakes != nil }

// HasDemand reports whether any place can have demand on site.
func (c *Constraints) HasDemand() bool { return c.demand != nil }

// At describes a point that stands for the river within reachM of it, so that a
// narrow area cannot slip between two points.
func (p *Probe) At(at orb.Point, reachM float64) Land {
	land := Land{CostFactor: 1}
	for i, z := range p.constraints.exclusions {
		if land.Excluded == "" && p.exclusions[i].Touching(at, max(z.bufferM, reachM)) >= 0 {
			land.Excluded = z.reason
		}
	}
	for i, z := range p.constraints.penalties {
		if p.penalties[i].Touching(at, max(z.bufferM, reachM)) >= 0 {
			land.CostFactor = max(land.CostFactor, z.costFactor)
			land.Designations = site.JoinDesignations(land.Designations, z.name)
		}
	}
	land.Lake = p.lakes != nil && p.lakes.Touching(at, 0) >= 0
	land.Region = p.regions.nameAt(at)
	land.LicenceZone = p.licenceZones.nameAt(at)
	return land
}

// Access is what it takes to connect a powerhouse. A length is NaN where the
// survey has no layer for it.
type Access struct {
	TransmissionM, AccessRoadM float64
	OnSiteDemand               bool
}

// Access describes a powerhouse at p.
func (c *Constraints) Access(p orb.Point) Access {
	return Access{
		TransmissionM: math.Round(distanceM(c.lines, p) * c.settings.RouteFactor),
		AccessRoadM:   math.Round(distanceM(c.roads, p) * c.settings.RouteFactor),
		OnSiteDemand:  distanceM(c.demand, p) <= c.settings.DemandWithinM,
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
func (c *Constraints) Apply(sites []site.Site) {
	probe := c.Probe()
	for i := range sites {
		s := &sites[i]
		if !site.Known(s.Easting) || !site.Known(s.Northing) {
			continue
		}
		p := orb.Point{s.Easting, s.Northing}
		land := probe.At(p, 0)
		access := c.Access(p)
		s.Region = cmp.Or(s.Region, land.Region)
		s.LicenceZone = cmp.Or(s.LicenceZone, land.LicenceZone)
		s.Designations = cmp.Or(s.Designations, land.Designations)
		s.Excluded = land.Excluded
		if land.CostFactor > 1 {
			s.CostFactor = site.Or(s.CostFactor, land.CostFactor)
		}
		s.TransmissionM = site.Or(s.TransmissionM, access.TransmissionM)
		s.AccessRoadM = site.Or(s.AccessRoadM, access.AccessRoadM)
		s.OnSiteDemand = s.OnSiteDemand || access.OnSiteDemand
	}
}
