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

// want says whether a layer has something to give a site, and whether the
// site's flows depend on it.
type want struct{ given, needed bool }

type wants struct {
	rainfall, evaporation, runoff, bfi, soil, geology want
	area                                              bool
}

func (st *Stage) wants(s *site.Site) (w wants) {
	method := st.job.Survey.Hydrology.InUse()
	hasSoil := slices.ContainsFunc(s.Soil[:], site.Known)
	balance := s.FlowSchedule == "" && !site.Known(s.MeanFlowM3S)
	ground := s.FlowSchedule == "" && !site.Known(s.BFI) && !site.Known(s.Q95M3S)
	w.area = balance && !site.Known(s.AreaKM2)
	w.rainfall = want{given: st.Rainfall.Grid != nil && !site.Known(s.SAARMM), needed: balance && method != "runoff_grid"}
	w.runoff = want{given: st.Runoff.Grid != nil && !site.Known(s.RunoffMM), needed: balance && method == "runoff_grid"}
	w.bfi = want{given: st.BFI.Grid != nil && !site.Known(s.BFI) && !hasSoil, needed: ground}
	// A regional model has variants that do without evaporation and soil.
	w.evaporation = want{given: st.Evaporation.Grid != nil && !site.Known(s.PETMM), needed: balance && (method == "jones" || method == "budyko")}
	w.soil = want{given: st.Soil.Grid != nil && !hasSoil, needed: ground && !w.bfi.given && method == "jones"}
	w.geology = want{given: st.Geology.Grid != nil, needed: w.soil.needed}
	return w
}

func (w *wants) polygon() bool {
	return w.area || slices.Contains([]want{w.rainfall, w.evaporation, w.runoff, w.bfi, w.soil}, want{given: true, needed: true})
}

func (st *Stage) describe(s *site.Site) error {
	const reason = "no catchment polygon"
	if len(s.Polygon) == 0 {
		if w := st.wants(s); w.polygon() {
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
	c := catchment{Stage: st, site: s, measure: m}
	w := st.wants(s)
	if w.rainfall.given {
		s.SAARMM = c.mean(st.Rainfall, w.rainfall.needed, mostRainfallMM)
	}
	if w.evaporation.given {
		s.PETMM = c.mean(st.Evaporation, w.evaporation.needed, mostEvaporationMM)
	}
	if w.runoff.given {
		s.RunoffMM = c.mean(st.Runoff, w.runoff.needed, mostRainfallMM)
	}
	if w.bfi.given {
		s.BFI = c.mean(st.BFI, w.bfi.needed, 1)
	}
	if w.soil.given {
		c.soil(w.soil.needed)
	}
	if w.geology.given {
		c.geology(w.geology.needed)
	}
}
