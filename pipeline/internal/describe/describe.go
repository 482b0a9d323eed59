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
	Grids
	layers     []Layer
	job        *job.Job
	transforms transforms
}

// New opens and checks what the stage reads.
func New(j *job.Job) (*Stage, error) {
	grids, err := openGrids(j)
	return &Stage{Grids: grids, layers: grids.given(), job: j, transforms: transforms{job: j}}, err
}

// Layers returns every grid that the stage measures, in a fixed order.
func (st *Stage) Layers() []Layer { return st.layers }

// Run works on the live sites of a batch.
func (st *Stage) Run(sites []site.Site) error {
	for i := range sites {
		if s := &sites[i]; s.Live() {
			if err := st.describe(s); err != nil {
				return err
			}
		}
	}
	for _, l := range st.layers {
		st.job.NoticeFills(l.Setting(), l.Grid)
	}
	return nil
}

// Fill describes a site that has an area and no polygon, by the same rules as
// Run. stat returns the mean of one of the Layers, or writes the shares of its
// classes over the cells with data, and returns the share that has data.
func (st *Stage) Fill(s *site.Site, stat func(layer int, shares []float64) (mean, dataShare float64)) {
	st.fill(s, func(l Layer, shares []float64) (float64, float64) {
		mean, dataShare := stat(slices.Index(st.layers, l), shares)
		if l.Classes > 0 {
			mean = 0
		}
		return mean, dataShare
	})
}

// wants says which layers have something to give a site, and whether its flows
// depend on the water balance and on the ground.
type wants struct {
	rainfall, evaporation, bfi, soil bool
	balance, ground                  bool
}

func (st *Stage) wants(s *site.Site) wants {
	hasSoil := slices.ContainsFunc(s.Soil[:], site.Known)
	return wants{
		rainfall:    st.Rainfall.Grid != nil && !site.Known(s.SAARMM),
		evaporation: st.Evaporation.Grid != nil && !site.Known(s.PETMM),
		bfi:         st.BFI.Grid != nil && !site.Known(s.BFI) && !hasSoil,
		soil:        st.Soil.Grid != nil && !hasSoil,
		balance:     s.FlowSchedule == "" && !site.Known(s.MeanFlowM3S),
		ground:      s.FlowSchedule == "" && !site.Known(s.BFI) && !site.Known(s.Q95M3S),
	}
}

func (st *Stage) describe(s *site.Site) error {
	const reason = "no catchment polygon"
	if len(s.Polygon) == 0 {
		w := st.wants(s)
		if w.balance && (w.rainfall || w.evaporation || !site.Known(s.AreaKM2)) || w.ground && (w.bfi || w.soil) {
			s.Fail(reason, "%s", cmp.Or(s.PolygonFault, "give inputs.catchments or inputs.dem, or the site's own area_km2, saar_mm, pet_mm and bfi"))
		}
		return nil
	}
	areaM2 := zonal.AreaM2(s.Polygon, s.PolygonCRS)
	if areaM2 == 0 {
		s.Fail(reason, "its polygon encloses no area")
		return nil
	}
	s.AreaKM2 = site.Or(s.AreaKM2, areaM2/1e6)
	o := st.overlay(s)
	st.fill(s, o.measure)
	return o.err
}

// fill gives a site what it lacks. A grid without enough data fails the site
// only if its flows depend on that grid.
func (st *Stage) fill(s *site.Site, m measure) {
	c, w := catchment{st, s, m}, st.wants(s)
	if w.rainfall {
		s.SAARMM = c.mean(st.Rainfall, w.balance, mostRainfallMM)
	}
	if w.evaporation {
		s.PETMM = c.mean(st.Evaporation, w.balance, mostEvaporationMM)
	}
	if w.bfi {
		s.BFI = c.mean(st.BFI, w.ground, 1)
	}
	if w.soil {
		c.soil(w.ground && !w.bfi)
	}
	if st.Geology.Grid != nil {
		c.geology(w.ground && !w.bfi)
	}
}
