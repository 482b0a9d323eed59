package locate

import (
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/gis/zonal"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// A river with more than this many times the published area, or less than that
// share of it, is another river.
const otherRiverRatio = 2

// Trace snaps sites to the rivers and outlines their catchments. A site with a
// polygon of its own keeps it and its position, and gains only the terrain's
// descriptors. Where there is no river, PolygonFault says so.
func (r *Rivers) Trace(sites []site.Site) {
	for i := range sites {
		s := &sites[i]
		if !s.Live() || s.PolygonFault != "" || s.FlowSchedule != "" {
			continue
		}
		p, err := r.toTerrain.Point(orb.Point{s.Easting, s.Northing})
		placed := err == nil && site.Known(s.Easting) && site.Known(s.Northing)
		switch {
		case len(s.Polygon) == 0 && !placed:
			s.PolygonFault = "it has no position from which to trace one"
		case len(s.Polygon) == 0:
			r.trace(s, p)
		case placed:
			r.match(s, p)
		}
	}
}

func (r *Rivers) trace(s *site.Site, p orb.Point) {
	settings := r.env.Survey.Terrain
	guideKM2 := site.Or(s.PublishedAreaKM2, s.AreaKM2)
	snap, found := r.Snap(p, settings.SnapM, guideKM2)
	if !found && !r.OnLand(p) {
		s.PolygonFault = "the position is outside the terrain model, or in its sea; check the position and its CRS, or add the tile to inputs.dem"
		return
	}
	if !found {
		s.PolygonFault = fmt.Sprintf("the terrain model has no river of %g km² within %g m; check the position, or raise terrain.snap_m", settings.RiverKM2, settings.SnapM)
		return
	}
	areaKM2 := r.AreaKM2(snap.Node)
	switch ratio := areaKM2 / guideKM2; {
	case ratio > otherRiverRatio || ratio < 1.0/otherRiverRatio:
		s.PolygonFault = fmt.Sprintf("no river within %g m drains about %.4g km², the nearest being %.4g km²; check the position and the area, or raise terrain.snap_m",
			settings.SnapM, guideKM2, areaKM2)
		return
	case math.Abs(ratio-1) > settings.AreaTolerance:
		s.Warn("the traced catchment is %.4g km², %+.0f%% from the area given", areaKM2, 100*(ratio-1))
	case snap.RivalKM2 > 0:
		s.Warn("a larger river, of %.4g km², is within %g m; give published_area_km2 to choose", snap.RivalKM2, settings.SnapM)
	}
	at := r.Position(snap.Node)
	s.Easting = at[0]
	s.Northing = at[1]
	s.SnapM = snap.DistanceM
	s.Polygon = r.Catchment(snap.Node)
	s.PolygonCRS = r.CRS()
	r.FlagCut(s, snap.Node)
	r.place(s, snap.Node)
}

// match finds the river whose catchment is the site's own polygon.
func (r *Rivers) match(s *site.Site, p orb.Point) {
	settings := r.env.Survey.Terrain
	areaKM2 := zonal.AreaM2(s.Polygon, s.PolygonCRS) / 1e6
	snap, found := r.Snap(p, settings.SnapM, areaKM2)
	tolerance := 2 * settings.AreaTolerance // The polygon and the terrain model may each be out.
	if found && math.Abs(r.AreaKM2(snap.Node)/areaKM2-1) <= tolerance {
		r.place(s, snap.Node)
	}
}

// place puts a site on the network.
func (r *Rivers) place(s *site.Site, top terrain.Node) {
	basin := terrain.BasinOf(r.Systems, top)
	r.Describe(s, basin, top)
	mouth := r.Profile(basin.Mouth)
	fallM := r.Profile(top).GroundM - min(mouth.WaterM, mouth.GroundM)
	if s.GrossHeadM > fallM+r.env.Survey.Search.MinTerrainHeadM {
		s.Warn("gross_head_m is more than the %.0f m that the river falls from here to its end in the terrain model; check that it is not in feet", fallM)
	}
	if r.env.Survey.Discover {
		r.claimReach(s, top)
	}
}

// claimReach has a listed site compete with discovered ones for the river, for as
// far as its waterway runs.
func (r *Rivers) claimReach(s *site.Site, top terrain.Node) {
	foot := top
	endM := r.DistanceM(top) - site.Or(s.PipelineM, 0) - site.Or(s.LeatM, 0)
	for next := r.Down(foot); next >= 0 && r.DistanceM(next) > endM; next = r.Down(foot) {
		foot = next
	}
	r.Deplete(s, top, foot)
	if err := r.Draw(s, top, foot); err != nil {
		s.Warn("the reach cannot be drawn: %v", err)
	}
}
