package regional

import "math"

// neighbour holds what the correlation between two catchments depends on.
type neighbour struct {
	centre, outlet point
	areaKM2        float64
	// These are scaled so that a difference of 1 halves the correlation.
	logRain, logArea, permeability float64
	terrain                        *Terrain
}

// The differences in the logarithms of rainfall and of area that halve the
// correlation. They are assumed.
const (
	logRainScale = 0.4
	logAreaScale = 4
)

func neighbourOf(c *Catchment, p *prior) neighbour {
	return neighbour{
		centre:       c.Centre().point(),
		outlet:       c.Outlet.point(),
		areaKM2:      c.AreaKM2,
		terrain:      &c.Terrain,
		logRain:      math.Log(c.SAARMM) / logRainScale,
		logArea:      math.Log(c.AreaKM2) / logAreaScale,
		permeability: p.indices[targetBFI],
	}
}

// correlations returns the share of the larger catchment that the smaller covers, and
// how close and similar the two are; each from 0 to 1. Both change smoothly along a
// river, so corrections do too.
func (a *neighbour) correlations(b *neighbour, rangeKM float64) (nested, proximity float64) {
	areaRatio := min(a.areaKM2, b.areaKM2) / max(a.areaKM2, b.areaKM2)
	if a.terrain.Basin != 0 && b.terrain.Basin != 0 {
		if a.terrain.contains(b.terrain) || b.terrain.contains(a.terrain) {
			nested = areaRatio
		}
	} else if apart := a.outlet.squaredKM(&b.outlet) / min(a.areaKM2, b.areaKM2); apart < 1 {
		// With no river network, only catchments of similar size with outlets close
		// together can be taken to share a river.
		nested = areaRatio * areaRatio * areaRatio * wendland(math.Sqrt(apart))
	}
	if squaredKM := a.centre.squaredKM(&b.centre); squaredKM < rangeKM*rangeKM {
		rain := knownOr(a.logRain-b.logRain, 0)
		area := a.logArea - b.logArea
		permeability := knownOr(a.permeability-b.permeability, 0)
		proximity = wendland(math.Sqrt(squaredKM)/rangeKM) / (1 + rain*rain + area*area + permeability*permeability)
	}
	return nested, proximity
}

// wendland is Wendland's C² correlation function, which falls smoothly from 1 at
// 0 to 0 at 1.
func wendland(r float64) float64 {
	s := (1 - r) * (1 - r)
	return s * s * (4*r + 1)
}
