// Package flows is the flows stage: it gives each site its duration curves, and
// reads the gauges that correct them.
package flows

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/describe"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// doubtfulRunoffRatio is the runoff, over rainfall, from which a flow earns a warning.
const doubtfulRunoffRatio = 1.5

// mostModelBytes is far above the size of any model that calibrate writes.
const mostModelBytes = 64 << 20

// Stage works on batches of sites. It is safe for concurrent use.
type Stage struct {
	job       *job.Job
	estimator *regional.Estimator
	places    *places
	// rainfall is nil unless the seasons follow monthly rainfall.
	rainfall *describe.Months
	// gauges is nil without inputs.gauges.
	gauges    *Gauges
	corrected bool
	recorded  []*Gauge // those with a long record
	doubted   []string // ids of those with far more runoff than rainfall
	hasRecord map[string]bool
}

// New opens and checks what the stage reads.
func New(j *job.Job) (*Stage, error) {
	st := &Stage{job: j, places: &places{job: j}, hasRecord: map[string]bool{}}
	s := j.Survey
	var faults [3]error
	if st.estimator, faults[0] = openEstimator(j); faults[0] == nil {
		st.openSeasons()
	}
	switch {
	case s.Inputs.Gauges.Given():
		st.gauges, faults[1] = OpenGauges(j)
	case s.Inputs.Flows.Given():
		faults[1] = s.Errorf("inputs.flows", "needs inputs.gauges, the table that says where each record was taken")
	}
	method := s.Hydrology.InUse()
	switch {
	case method != "runoff_grid" && s.Inputs.Runoff.Given():
		faults[2] = s.Errorf("inputs.runoff", "is read only by method runoff_grid, and the method is %s; set hydrology.method: runoff_grid", method)
	case method == "regional" && s.Inputs.Geology.Given():
		j.Notice("The regional model does not use inputs.geology; hydrology.method: jones does.")
	}
	return st, job.BadInput(errors.Join(faults[:]...))
}

func openEstimator(j *job.Job) (*regional.Estimator, error) {
	settings := j.Survey.Hydrology
	if settings.Model == "" {
		return regional.NewEstimator(settings, nil)
	}
	info, err := os.Stat(settings.Model)
	if err == nil && (info.IsDir() || info.Size() > mostModelBytes) {
		return nil, j.Survey.Errorf("hydrology.model", "%s is not a flow model; name the model.json that headrace calibrate wrote", settings.Model)
	}
	text, err := os.ReadFile(settings.Model)
	if err != nil {
		return nil, j.Survey.Errorf("hydrology.model", "%w", err)
	}
	model, err := regional.ParseModel(text)
	if err != nil {
		return nil, j.Survey.Errorf("hydrology.model", "%s: %w", settings.Model, err)
	}
	return regional.NewEstimator(settings, model)
}

// openSeasons opens the months of rainfall, if the method has no seasons of its own.
func (st *Stage) openSeasons() {
	j := st.job
	s := st.job.Survey
	model := st.estimator.Model()
	if s.Hydrology.InUse() == "jones" || model != nil && model.HasSeasons() || len(s.Hydrology.Curve.MonthlyFlows) > 0 {
		return
	}
	if s.Inputs.Rainfall.Given() {
		// The describe stage reports a grid that cannot be opened.
		if m, err := describe.OpenMonths(j, "inputs.rainfall", s.Inputs.Rainfall, raster.WaterDepth, crs.WGS84()); err == nil && m.Year.Monthly && m.Year.CRS.Known() {
			st.rainfall = m
			j.Notice("The seasons of flow follow monthly rainfall less evaporation, with no snow; hydrology.curve.monthly_flows replaces them.")
			return
		}
	}
	j.Notice("Every month has the same flows; give monthly rainfall or hydrology.curve.monthly_flows if prices vary by season.")
}

// Prepare has any gauges correct every site, and writes the stage's own tables.
// It must come before Run. measure traces and describes a batch of gauges, as
// for any sites.
func (st *Stage) Prepare(ctx context.Context, measure func([]site.Site) error) error {
	if st.gauges == nil {
		return st.writeTables()
	}
	all, err := st.gauges.Load(ctx, measure)
	if err != nil {
		return err
	}
	var usable []regional.Gauge
	var doubted []string
	for i := range all {
		if g := &all[i]; g.Fault == "" {
			usable = append(usable, g.Gauge)
			if ratio := flow.RunoffMM(g.MeanFlowM3S, g.AreaKM2) / g.SAARMM; ratio > doubtfulRunoffRatio {
				doubted = append(doubted, fmt.Sprintf("%s (%.1f times)", g.ID, ratio))
				st.doubted = append(st.doubted, g.ID)
			}
			if len(g.Years) >= minOrderYears {
				st.recorded = append(st.recorded, g)
				st.hasRecord[g.ID] = true
			}
		}
	}
	corrected, donors, err := st.estimator.WithGauges(usable)
	if err != nil {
		return job.BadInput(st.job.Survey.Errorf("inputs.gauges", "%w%s", err, FirstFault(all)))
	}
	st.estimator = corrected
	st.corrected = true
	if len(doubted) > 0 {
		st.job.Notice("These gauges have far more runoff than rainfall, and are used all the same; check their flows, units and areas: %s.", strings.Join(doubted, ", "))
	}
	st.job.Notice("Flows are corrected from %d of the %d gauges of inputs.gauges%s.", donors, len(all), FirstFault(all))
	return st.writeTables()
}

// Run works on the live sites of a batch.
func (st *Stage) Run(sites []site.Site) error {
	if st.gauges != nil && !st.corrected {
		return errors.New("the flows stage was run before it was given its gauges")
	}
	for i := range sites {
		if s := &sites[i]; s.Live() && s.FlowSchedule == "" {
			if err := st.estimate(s); err != nil {
				return err
			}
		} else if s.Live() {
			s.FlowMethod = "schedule"
		}
	}
	return nil
}

func (st *Stage) estimate(s *site.Site) error {
	c := st.places.catchment(s)
	centre := c.Centre()
	s.Centre = [2]float64{centre.Lon, centre.Lat}
	if st.rainfall != nil {
		months, err := st.rainfall.At(s.Centre)
		if err != nil {
			return job.BadInput(st.job.Survey.Errorf("inputs.rainfall", "%w", err))
		}
		c.MonthlyRainfall = &months
		if !site.Known(months[0]) {
			c.MonthlyRainfall = nil
			s.Warn("there is no monthly rainfall at the catchment's centre, so every month has the same flows")
		}
	}
	e, err := st.estimator.Estimate(&c)
	if err != nil {
		st.fail(s, err)
		return nil
	}
	s.Curve = e.Regime.Annual
	s.Seasons = e.Regime.Seasons
	s.FlowMethod = e.Method
	s.Donors = strings.Join(e.Donors, " ")
	s.BFI = e.BFI
	s.MeanFlowM3S = e.MeanFlowM3S
	s.Q95M3S = e.Q95M3S
	s.Q50M3S = s.Curve.Q50()
	s.Q10M3S = s.Curve.Q10()
	s.FlowFactors = [2]float64{math.Exp(e.Spread.Low), math.Exp(e.Spread.High)}
	s.RecordGauge = st.recordFor(e.Donors, centre)
	for _, id := range e.Donors {
		if slices.Contains(st.doubted, id) {
			s.Warn("the flows are corrected from gauge %s, which has far more runoff than rainfall", id)
		}
	}
	for _, layer := range e.Unused {
		s.Warn("the site's %s is not used: the flow model reads evaporation and soil only together", layer)
	}
	if len(e.Outside) > 0 {
		s.Warn("outside the flow model's fitted range of %s", strings.Join(e.Outside, ", "))
	}
	if e.Method == "jones" && st.estimator.Model() != nil && !site.Known(c.MeanFlowM3S) {
		s.Warn("the regional model needs a position in a known CRS, so the flows are by Jones's method for Britain")
	}
	if site.Known(c.MeanFlowM3S) && flow.RunoffMM(c.MeanFlowM3S, c.AreaKM2) > doubtfulRunoffRatio*c.SAARMM {
		s.Warn("mean_flow_m3s is far more than the rain that falls on the catchment; check its unit")
	}
	switch {
	case e.MeanFlowM3S == 0:
		s.Reject("no runoff", "the water balance leaves nothing of %.0f mm of rainfall", site.Or(s.SAARMM, 0))
	case st.job.Survey.ReservedFlow.NeedsArea() && !site.Known(s.AreaKM2):
		s.Fail("no area for the reserved flow", "reserved_flow is in litres a second for each km², so give area_km2")
	}
	return nil
}

// fail gives the first cause: a site may lack a layer only for want of a polygon
// to read it over.
func (st *Stage) fail(s *site.Site, err error) {
	in := &st.job.Survey.Inputs
	hasGrids := in.Rainfall.Given() || in.Soil.Given() || in.BFI.Given()
	if hasGrids && len(s.Polygon) == 0 && !s.Discovered && !site.Known(s.Q95M3S) && !site.Known(s.SAARMM) {
		s.Fail("no catchment polygon", "%s", cmp.Or(s.PolygonFault, "the grids cannot be read without one; give inputs.catchments or inputs.dem, or the site's own mean_flow_m3s with bfi or q95_m3s"))
		return
	}
	s.Fail("flows cannot be estimated", "%v", err)
}

// FirstFault words the first fault among gauges as the end of a sentence, or
// returns "" if there is none.
func FirstFault(gauges []Gauge) (text string) {
	for i := range gauges {
		if g := &gauges[i]; g.Fault != "" {
			text = cmp.Or(text, "; the first left out is "+g.ID+": "+g.Fault)
		}
	}
	return text
}
