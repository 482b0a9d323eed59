// Package describe is the describe stage: it gives each site the area of its
// catchment, and the means and class shares of the survey's grids over it.
package describe

import (
	"cmp"
	"slices"

	"github.com/headrace/headrace/gis/zonal"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Stage works on batches of sites. It is safe for concurrent use.
type Stage struct {
	Layers
	job        *job.Job
	transforms transforms
}

// New opens and checks what the stage reads.
func New(j *job.Job) (*Stage, error) {
	layers, err := OpenLayers(j)
	return &Stage{Layers: layers, job: j, transforms: transforms{job: j}}, err
}

// Run works on the live sites of a batch.
func (st *Stage) Run(sites []site.Site) error {
	for i := range sites {
		if s := &sites[i]; s.Live() {
			if err := st.describe(s); err != nil {
				return err
			}
		}
	}
	for _, l := range st.Given() {
		st.job.NoticeFills(l.Setting(), l.Grid)
	}
	return nil
}

// describe fills what is blank. A grid that lacks data fails the site only if
// its flows depend on that grid.
func (st *Stage) describe(s *site.Site) error {
	gives := func(l Layer, known bool) bool { return l.Grid != nil && !known }
	rainfall, evaporation := gives(st.Rainfall, site.Known(s.SAARMM)), gives(st.Evaporation, site.Known(s.PETMM))
	bfi, soil := gives(st.BFI, site.Known(s.BFI)), gives(st.Soil, slices.ContainsFunc(s.Soil[:], site.Known))

	needsBalance := s.FlowSchedule == "" && !site.Known(s.MeanFlowM3S)
	needsShape := s.FlowSchedule == "" && !site.Known(s.BFI) && !site.Known(s.Q95M3S)
	if len(s.Polygon) == 0 {
		lacksBalance := needsBalance && (rainfall || evaporation || !site.Known(s.AreaKM2))
		lacksShape := needsShape && (bfi || soil) && !slices.ContainsFunc(s.Soil[:], site.Known)
		if lacksBalance || lacksShape {
			s.Fail("no catchment polygon", "%s", cmp.Or(s.PolygonFault, "give inputs.catchments or inputs.dem, or the site's own area_km2, saar_mm, pet_mm and bfi"))
		}
		return nil
	}
	areaM2 := zonal.AreaM2(s.Polygon, s.PolygonCRS)
	if areaM2 == 0 {
		s.Fail("no catchment polygon", "its polygon encloses no area")
		return nil
	}
	s.AreaKM2 = site.Or(s.AreaKM2, areaM2/1e6)

	c := st.catchment(s)
	if rainfall {
		s.SAARMM = c.mean(st.Rainfall, needsBalance, mostRainfallMM)
	}
	if evaporation {
		s.PETMM = c.mean(st.Evaporation, needsBalance, mostEvaporationMM)
	}
	if bfi {
		s.BFI = c.mean(st.BFI, needsShape, 1)
	}
	needsShape = needsShape && !bfi
	if soil {
		c.soil(needsShape)
	}
	if st.Geology.Grid != nil {
		c.geology(needsShape)
	}
	return c.err
}
