package flows

import (
	"math"
	"sync"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// positions turns sites into catchments, whose positions are in degrees so that a
// model serves surveys in any CRS.
type positions struct {
	fromResults  *crs.Transform
	fromPolygons sync.Map // from crs.CRS to *crs.Transform
}

func newPositions(results crs.CRS) *positions { return &positions{fromResults: toDegrees(results)} }

// toDegrees returns nil if a system has no known place on the Earth.
func toDegrees(from crs.CRS) *crs.Transform {
	if !from.Known() {
		return nil
	}
	t, _ := crs.NewTransform(from, crs.WGS84())
	return t
}

// position returns a point in degrees, or NaN if it has no known place.
func position(t *crs.Transform, p orb.Point) regional.Position {
	if t != nil && site.Known(p[0]) && site.Known(p[1]) {
		if p, err := t.Point(p); err == nil {
			return regional.Position{Lon: p[0], Lat: p[1]}
		}
	}
	return regional.Position{Lon: math.NaN(), Lat: math.NaN()}
}

// catchment returns a site as the flow model sees it.
func (p *positions) catchment(s *site.Site) regional.Catchment {
	c := regional.Catchment{
		ID:       s.ID,
		AreaKM2:  s.AreaKM2,
		SAARMM:   s.SAARMM,
		PETMM:    s.PETMM,
		RunoffMM: s.RunoffMM,
		Soil:     s.Soil,
		Chalk:    s.ChalkShare,
		Clay:     s.ClayShare,
		Gravel:   s.GravelShare,
		Outlet:   position(p.fromResults, orb.Point{s.Easting, s.Northing}),
		Centroid: position(p.fromResults, orb.Point{s.CentroidX, s.CentroidY}),
		Terrain: regional.Terrain{
			CellM:       s.CellM,
			MeanHeightM: s.MeanHeightM,
			ReliefM:     s.ReliefM,
			MeanSlope:   s.MeanSlope,
			LakeShare:   s.LevelShare,
			GentleShare: s.GentleShare,
			Texture:     s.Texture,
			Basin:       s.Basin,
			Top:         s.Top,
			TopEnd:      s.TopEnd,
		},
		BFI:         s.BFI,
		MeanFlowM3S: s.MeanFlowM3S,
		Q95M3S:      s.Q95M3S,
	}
	if !site.Known(c.Centroid.Lon) && len(s.Polygon) > 0 {
		t, ok := p.fromPolygons.Load(s.PolygonCRS)
		if !ok {
			t, _ = p.fromPolygons.LoadOrStore(s.PolygonCRS, toDegrees(s.PolygonCRS))
		}
		centroid, _ := planar.CentroidArea(s.Polygon)
		c.Centroid = position(t.(*crs.Transform), centroid)
	}
	return c
}
