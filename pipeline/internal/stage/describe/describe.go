// Package describe is the describe stage: it gives each site the area of its
// catchment, and the means and class shares of the survey's grids over it.
package describe

import (
	"cmp"
	"slices"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/zonal"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Stage works on batches of sites. It is safe for concurrent use.
type Stage struct {
	// Inputs has the notices of the files that the stage opened, and closes them.
	Inputs *input.Reader
	layerSet

	survey     *configs.Survey
	layers     []Layer
	transforms transforms
}

// Open opens and checks what the stage reads. With the error, which holds every
// fault, it returns a stage of the grids that could be opened.
func Open(e env.Env) (*Stage, error) {
	r := input.NewReader(e.Survey)
	set, err := openLayers(r, e.CRS)
	return &Stage{
		Inputs:     r,
		layerSet:   set,
		survey:     e.Survey,
		layers:     set.given(),
		transforms: transforms{survey: e.Survey},
	}, err
}

// Layers returns every grid that the stage measures, in a fixed order.
func (st *Stage) Layers() []Layer { return st.layers }

// Run works on the live sites of a batch.
func (st *Stage) Run(sites []site.Site) (notice.List, error) {
	var notices notice.List
	for i := range sites {
		if s := &sites[i]; s.Live() {
			if err := st.describe(s, &notices); err != nil {
				return nil, err
			}
		}
	}
	return notice.Merge(notices, st.FillNotices()), nil
}

// FillNotices names the grids that have so far shown fill values which they do not declare.
func (st *Stage) FillNotices() (notices notice.List) {
	for _, l := range st.layers {
		noteFills(&notices, l.Setting(), l.Grid)
	}
	return notices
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

// want is what a site asks of a layer.
type want struct {
	given  bool // the survey has the layer, and the site has no value of its own
	needed bool // the site's flows depend on it
}

// wants has a want for each layer, and says whether the flows lack an area.
type wants struct {
	rainfall, evaporation, runoff, bfi, soil, geology want
	area                                              bool
}

func (st *Stage) wants(s *site.Site) (w wants) {
	method := st.survey.Hydrology.InUse()
	hasSoil := slices.ContainsFunc(s.Soil[:], site.Known)
	needsMean := s.FlowSchedule == "" && !site.Known(s.MeanFlowM3S)
	needsBFI := s.FlowSchedule == "" && !site.Known(s.BFI) && !site.Known(s.Q95M3S)
	w.area = needsMean && !site.Known(s.AreaKM2)
	w.rainfall = want{given: st.Rainfall.Grid != nil && !site.Known(s.SAARMM), needed: needsMean && method != "runoff_grid"}
	w.runoff = want{given: st.Runoff.Grid != nil && !site.Known(s.RunoffMM), needed: needsMean && method == "runoff_grid"}
	w.bfi = want{given: st.BFI.Grid != nil && !site.Known(s.BFI) && !hasSoil, needed: needsBFI}
	// A regional model has variants that do without evaporation and soil.
	isWaterBalance := method == "jones" || method == "budyko"
	w.evaporation = want{given: st.Evaporation.Grid != nil && !site.Known(s.PETMM), needed: needsMean && isWaterBalance}
	w.soil = want{given: st.Soil.Grid != nil && !hasSoil, needed: needsBFI && !w.bfi.given && method == "jones"}
	w.geology = want{given: st.Geology.Grid != nil, needed: w.soil.needed}
	return w
}

// needPolygon reports whether the site's flows depend on anything that only a polygon can give.
func (w *wants) needPolygon() bool {
	layers := []want{w.rainfall, w.evaporation, w.runoff, w.bfi, w.soil}
	return w.area || slices.Contains(layers, want{given: true, needed: true})
}

func (st *Stage) describe(s *site.Site, notices *notice.List) error {
	const reason = "no catchment polygon"
	if len(s.Polygon) == 0 {
		if w := st.wants(s); w.needPolygon() {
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
	o := &overlay{stage: st, site: s, notices: notices}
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
