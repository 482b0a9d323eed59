package site

import (
	"slices"
	"strings"

	"github.com/paulmach/orb/encoding/wkb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/headrace/headrace/econ/network"
)

// Terrain is what the terrain model and the constraint layers say about a site.
type Terrain struct {
	Region       string `col:"region" in:"true" doc:"The region that the intake is in."`
	LicenceZone  string `col:"licence_zone" in:"true" doc:"The zone whose rule of reserved flow applies at the intake."`
	Designations string `col:"designations" in:"true" doc:"Names of the layers of inputs.penalties that the reach enters, with semicolons between."`
	Excluded     string `col:"_excluded"` // why the site may not be built, though it is designed
	// Discovered marks a site that the search found. Its catchment is described
	// without a polygon.
	Discovered bool `col:"_discovered"`

	SnapM       float64 `col:"snap_m" doc:"Distance that the site was moved to reach a river, in m."`
	Cut         bool    `col:"catchment_cut" doc:"Whether the catchment reaches the edge of the terrain model, so that the real one may be larger."`
	OutletM     float64 `col:"intake_height_m" doc:"Height of the river at the intake, in m."`
	MeanHeightM float64 `col:"mean_height_m" doc:"Mean height of the catchment, in m."`
	MeanSlope   float64 `col:"mean_slope" doc:"Mean gradient of the catchment, in m a metre."`
	LevelShare  float64 `col:"lake_share" doc:"Share of the catchment that is dead level in the terrain model, as lakes are."`
	ReliefM     float64 `col:"_relief_m"`
	GentleShare float64 `col:"_gentle_share"`
	Texture     float64 `col:"_texture"`
	CentroidX   float64 `col:"_centroid_x"`
	CentroidY   float64 `col:"_centroid_y"`
	CellM       float64 `col:"_cell_m"` // of the terrain model

	PowerhouseEasting  float64 `col:"powerhouse_easting" doc:"Easting of a discovered site's powerhouse."`
	PowerhouseNorthing float64 `col:"powerhouse_northing" doc:"Northing of a discovered site's powerhouse."`
	// Course is the depleted reach, as WKB.
	Course []byte `col:"_course"`

	// Basin, Top and TopEnd place the intake on the river network: site b is at
	// or above site a if both are in one basin and a.Top <= b.Top < a.TopEnd.
	// Basin is 0 for a site that was not traced.
	Basin  int64 `col:"_basin"`
	Top    int32 `col:"_top"`
	TopEnd int32 `col:"_top_end"`
	// The rest of the reach. FootEnd is 0 for a site that competes with no other.
	Foot        int32   `col:"_foot"`
	FootEnd     int32   `col:"_foot_end"`
	IntakeM     float64 `col:"_intake_m"`
	PowerhouseM float64 `col:"_powerhouse_m"`
}

// Reach returns the river that the site would deplete.
func (t *Terrain) Reach() network.Reach {
	if t.FootEnd == 0 {
		return network.Reach{}
	}
	return network.Reach{
		Basin:       t.Basin,
		Top:         t.Top,
		TopEnd:      t.TopEnd,
		Foot:        t.Foot,
		FootEnd:     t.FootEnd,
		IntakeM:     t.IntakeM,
		PowerhouseM: t.PowerhouseM,
	}
}

// ReachWKT returns the depleted reach as text, or "" where it is not known.
func (t *Terrain) ReachWKT() string {
	line, err := wkb.Unmarshal(t.Course)
	if err != nil {
		return ""
	}
	return wkt.MarshalString(line)
}

// SplitDesignations returns the names in a site's designations.
func SplitDesignations(designations string) (names []string) {
	for name := range strings.SplitSeq(designations, ";") {
		if name = strings.TrimSpace(name); name != "" {
			names = append(names, name)
		}
	}
	return names
}

// JoinDesignations returns the designations that are in either a or b.
func JoinDesignations(a, b string) string {
	if a == "" || a == b {
		return b
	}
	names := slices.Concat(SplitDesignations(a), SplitDesignations(b))
	slices.Sort(names)
	return strings.Join(slices.Compact(names), "; ")
}
