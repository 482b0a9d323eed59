// Package flows is the flows stage: it gives each site its duration curves, and
// reads the gauges that correct them.
package flows

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/describe"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

// doubtfulRunoffRatio is the runoff, over rainfall, from which a flow earns a warning.
const doubtfulRunoffRatio = 1.5

// Stage works on batches of sites. It is safe for concurrent use.
type Stage struct {
	survey    *configs.Survey
	estimator *regional.Estimator
	positions *positions
	// rainfall is nil unless the seasons follow monthly rainfall.
	rainfall *describe.Months

	longRecords   []*Gauge
	hasLongRecord map[string]bool // by the gauge's id
	doubted       []string        // ids of the gauges with far more runoff than rainfall
	// doubtedRecords holds the gauges, used or not, whose records have a notice or a fault.
	doubtedRecords []*Gauge
}

// Run works on the live sites of a batch.
func (st *Stage) Run(sites []site.Site) error {
	for i := range sites {
		s := &sites[i]
		switch {
		case !s.Live():
		case s.FlowSchedule != "":
			s.FlowMethod = "schedule"
		default:
			if err := st.estimate(s); err != nil {
				return err
			}
		}
	}
	return nil
}

func (st *Stage) estimate(s *site.Site) error {
	c := st.positions.catchment(s)
	centre := c.Centre()
	s.Centre = [2]float64{centre.Lon, centre.Lat}
	var err error
	if c.MonthlyRainfall, err = st.monthlyRainfall(s); err != nil {
		return err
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
	st.warn(s, &c, &e)
	st.warnOfRecords(s, &c, e.Donors)
	if !s.Live() {
		return nil
	}
	if e.MeanFlowM3S == 0 {
		s.Reject("no runoff", "the water balance leaves nothing of %.0f mm of rainfall", site.Or(s.SAARMM, 0))
		return nil
	}
	st.checkLicence(s)
	return nil
}

// checkLicence tells a site what it lacks for its rule of reserved flow.
func (st *Stage) checkLicence(s *site.Site) {
	reserve := &st.survey.ReservedFlow
	if !s.Discovered && s.LicenceZone != "" && !reserve.HasRuleFor(s.LicenceZone) {
		s.Warn("licence zone %s has no rule of its own, so the general reserved_flow applies", s.LicenceZone)
	}
	if site.Known(s.AreaKM2) {
		return
	}
	switch licence := reserve.Licence(s.LicenceZone); {
	case licence.NeedsArea():
		s.Fail("no area for the reserved flow", "reserved_flow is in litres a second for each km², so give area_km2")
	case len(licence.SmallCatchments) > 0:
		s.Warn("area_km2 is blank, so the hands-off flow is that of a catchment under %g km²", licence.SmallCatchments[0].BelowKM2)
	}
}

// monthlyRainfall returns that at the centre of a site's catchment. It is nil if
// there is none, or if the seasons do not follow it.
func (st *Stage) monthlyRainfall(s *site.Site) (*[12]float64, error) {
	if st.rainfall == nil {
		return nil, nil
	}
	months, err := st.rainfall.At(s.Centre)
	if err != nil {
		return nil, env.BadInput(st.survey.Errorf("inputs.rainfall", "%w", err))
	}
	if !site.Known(months[0]) {
		s.Warn("there is no monthly rainfall at the catchment's centre, so every month has the same flows")
		return nil, nil
	}
	return &months, nil
}

// fail gives the first cause: a site may lack a layer only for want of a polygon
// to read it over.
func (st *Stage) fail(s *site.Site, err error) {
	in := &st.survey.Inputs
	hasGrids := in.Rainfall.Given() || in.Soil.Given() || in.BFI.Given()
	lacksPolygon := len(s.Polygon) == 0 && !s.Discovered
	hasOwnFigures := site.Known(s.Q95M3S) || site.Known(s.SAARMM)
	if hasGrids && lacksPolygon && !hasOwnFigures {
		s.Fail("no catchment polygon", "%s", cmp.Or(s.PolygonFault, "the grids cannot be read without one; give inputs.catchments or inputs.dem, or the site's own mean_flow_m3s with bfi or q95_m3s"))
		return
	}
	s.Fail("flows cannot be estimated", "%v", err)
}

// warn tells the site what is doubtful about its estimate.
func (st *Stage) warn(s *site.Site, c *regional.Catchment, e *regional.Estimate) {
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
}
