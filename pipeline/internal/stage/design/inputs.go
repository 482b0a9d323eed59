package design

import (
	"fmt"
	"slices"
	"strings"

	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Inputs are a site as the plant and cost packages see it.
type Inputs struct {
	Site  plant.Site
	Works cost.Works
}

// fault is a cell of a site that cannot be used.
type fault struct {
	reason, detail string
}

func (f *fault) Error() string { return f.reason + ": " + f.detail }

func unreadable(column string, err error) *fault {
	return &fault{reason: column + " cannot be read", detail: err.Error()}
}

// Inputs returns the inputs of a site that has flows, with the assumed lengths
// where it gives none.
func (st *Stage) Inputs(s *site.Site) (Inputs, error) {
	var in Inputs
	if f := st.fill(&in, s); f != nil {
		return in, f
	}
	return in, nil
}

func (st *Stage) fill(in *Inputs, s *site.Site) *fault {
	st.fillLayout(in, s)
	if s.LowPressureM > in.Site.PipelineM {
		return &fault{reason: "low_pressure_m is more than pipeline_m", detail: "pipeline_m is all the pipe, low pressure included"}
	}
	if f := in.readText(s); f != nil {
		return f
	}
	if p := s.Particulars; p != nil {
		in.Site.Schedule = p.Schedule
		in.Site.SpeedRPM = p.SpeedRPM
		in.Site.HeadCurve = p.HeadCurve
		in.Works.Quotes = p.Quotes
		in.Works.Earthworks = p.Earthworks
	}
	return st.fillWater(in, s)
}

// pipelineM returns the site's length of pipe, or the assumed one.
func (st *Stage) pipelineM(s *site.Site) float64 {
	if site.Known(s.PipelineM) {
		return s.PipelineM
	}
	assumed := &st.survey.AssumedLayout
	lengthM := site.Or(s.LowPressureM, 0)
	if s.GrossHeadM > assumed.PipelineAboveM {
		lengthM += s.GrossHeadM * assumed.PipelinePerHeadM
	}
	return lengthM
}

// fillLayout starts the inputs afresh from the site's own columns. The plant and
// cost packages take 0 for a value that is not given.
func (st *Stage) fillLayout(in *Inputs, s *site.Site) {
	assumed := &st.survey.AssumedLayout
	pipelineM := st.pipelineM(s)
	in.Site = plant.Site{
		GrossHeadM:    s.GrossHeadM,
		PipelineM:     pipelineM,
		LeatM:         site.Or(s.LeatM, 0),
		Regime:        s.Regime(),
		MeanFlowM3S:   s.MeanFlowM3S,
		Q95M3S:        s.Q95M3S,
		DesignFlowM3S: site.Or(s.DesignFlowM3S, 0),
		MaxFlowM3S:    site.Or(s.MaxFlowM3S, 0),
		Turbine:       s.Turbine,
		Units:         s.Units,
		PipeDiameterM: site.Or(s.PipeDiameterM, 0),
		HeadLossM:     site.Or(s.HeadLossM, 0),
		TailwaterM:    site.Or(s.TailwaterM, 0),
		PeakLoadKW:    site.Or(s.PeakLoadKW, 0),
		LowPressureM:  site.Or(s.LowPressureM, 0),
		AltitudeM:     site.Or(s.AltitudeM, 0),
		LeatLining:    st.survey.Costs.Jones.Leat.Lining,
	}
	in.Works = cost.Works{
		MeanFlowM3S:    s.MeanFlowM3S,
		PipelineM:      pipelineM,
		LowPressureM:   in.Site.LowPressureM,
		LeatM:          in.Site.LeatM,
		TransmissionM:  site.Or(s.TransmissionM, assumed.TransmissionM),
		AccessRoadM:    site.Or(s.AccessRoadM, assumed.AccessRoadM),
		ExistingCivils: s.ExistingCivils,
		OnSiteDemand:   s.OnSiteDemand,
		PenaltyFactor:  site.Or(s.CostFactor, 0),
	}
}

// readText reads the columns that a table gives as text.
func (in *Inputs) readText(s *site.Site) *fault {
	if s.LeatLining != "" {
		in.Works.LeatLining = strings.ToLower(strings.TrimSpace(s.LeatLining))
		in.Site.LeatLining = in.Works.LeatLining
		if !slices.Contains([]string{"unlined", "geotextile", "concrete"}, in.Works.LeatLining) {
			return unreadable("leat_lining", fmt.Errorf("%q is not unlined, geotextile or concrete", s.LeatLining))
		}
	}
	var err error
	if in.Works.Quotes, err = parseQuotes(s.Quotes); err != nil {
		return unreadable("quotes", err)
	}
	if in.Site.HeadCurve, err = parseHeadCurve(s.HeadCurve); err != nil {
		return unreadable("head_curve", err)
	}
	if in.Site.Schedule, err = parseSchedule(s.FlowSchedule); err != nil {
		return unreadable("flow_schedule", err)
	}
	return nil
}

// fillWater sets the flows that reach the site, and how much of them it may take.
func (st *Stage) fillWater(in *Inputs, s *site.Site) *fault {
	if len(in.Site.Schedule) > 0 {
		// The operator's own works divert the water, and leave the river its due.
		in.Site.Take = flow.ConstantTake(0)
		in.Works.MeanFlowM3S = 0
		return nil
	}
	if s.Seasons == nil {
		return &fault{reason: "no flows", detail: "the site has no duration curve"}
	}
	in.Site.Take = st.survey.ReservedFlow.AtLatitude(s.Centre[1]).TakeIn(s.LicenceZone, in.Site.Regime, s.AreaKM2)
	// The licence and the design flows stay those of today's river.
	in.Site.Regime = st.climate.Apply(in.Site.Regime)
	return nil
}
