// Package design holds the screen and design stages. It turns a site's record into
// the inputs of the plant and cost packages, and keeps the options that could win.
package design

import (
	"errors"
	"sync"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Stage designs and costs sites by one survey's settings. It is safe for
// concurrent use.
type Stage struct {
	Designer *plant.Designer
	Costs    cost.Model

	survey     *configs.Survey
	climate    *flow.Change
	workspaces sync.Pool
}

// workspace is the working memory of one goroutine.
type workspace struct {
	search *cost.Search
	front  []cost.Priced // the options that no other beats on cost, energy and capacity
	in     Inputs
}

// Notices states the weak points of a survey's design settings.
func Notices(s *configs.Survey) (notices notice.List) {
	if s.Design.Turbines.Oscillator.Enabled {
		notices.Add("The Salford Transverse Oscillator is experimental: none has been built, and its efficiency and cost come from one design study.")
	}
	return notices
}

// CostCaveat warns of costs that rest on no built schemes, or returns "". Those of
// uk-1987 are a record of their day, and claim nothing of today's.
func CostCaveat(s *configs.Survey) string {
	if s.Costs.Calibrated() || s.Preset == "uk-1987" {
		return ""
	}
	return "Costs are uncalibrated, and real ones may be half or several times these, whatever the likely range; headrace calibrate fits them to built schemes."
}

// AssumedLengths says what the stage assumes of the listed sites of a batch.
func AssumedLengths(s *configs.Survey, sites []site.Site) (notices notice.List) {
	for i := range sites {
		at := &sites[i]
		hasBothLengths := site.Known(at.TransmissionM) && site.Known(at.AccessRoadM)
		if !at.Discovered && !hasBothLengths {
			notices.Addf("A listed site with no transmission_m or access_road_m is given %g m of line or %g m of road (assumed_layout).",
				s.AssumedLayout.TransmissionM, s.AssumedLayout.AccessRoadM)
			break
		}
	}
	return notices
}

// New returns the stage of any settings, such as a scenario's. It takes about a
// millisecond.
func New(s *configs.Survey) (*Stage, error) {
	costs, err := cost.NewModel(s.Costs)
	if err != nil {
		return nil, err
	}
	st := &Stage{Designer: plant.NewDesigner(s.Design), Costs: costs, survey: s, climate: flow.NewChange(s.Climate)}
	st.workspaces.New = func() any { return &workspace{search: cost.NewSearch(st.Designer, st.Costs)} }
	return st, nil
}

// Run replaces the options of the live sites of a batch. A site with none is
// rejected or failed, with the reason.
func (st *Stage) Run(sites []site.Site) {
	w := st.workspaces.Get().(*workspace)
	defer st.workspaces.Put(w)
	// The sites share blocks of memory, which spares the collector.
	const sitesPerBlock = 64
	var block []site.Option
	for i := range sites {
		s := &sites[i]
		if !s.Live() {
			continue
		}
		s.Options = nil
		if !st.design(w, s) {
			continue
		}
		if n := len(w.front); cap(block) < n {
			block = make([]site.Option, 0, n*min(len(sites)-i, sitesPerBlock))
		}
		for k := range w.front {
			block = append(block, storedOption(&w.front[k].Option, w.front[k].CapitalCost))
		}
		s.Options = block[:len(block):len(block)]
		block = block[len(block):]
	}
}

// design finds the site's options, and reports whether it has any.
func (st *Stage) design(w *workspace, s *site.Site) bool {
	if fault := st.fill(&w.in, s); fault != nil {
		s.Fail(fault.reason, "%s", fault.detail)
		return false
	}
	st.warn(s, &w.in)
	var err error
	w.front, err = w.search.Front(&w.in.Site, &w.in.Works, w.front[:0])
	switch {
	case err == nil:
		return true
	case errors.Is(err, plant.ErrImpossible):
		s.Fail(plant.ErrImpossible.Error(), "%v", err)
	case s.Screened:
		// The limit that ruled the site out is still the plainer reason.
		s.Reject(s.Reason, "%s; %v", s.Detail, err)
	case errors.Is(err, plant.ErrNoFlow):
		s.Reject(plant.ErrNoFlow.Error(), "%v", err)
	default:
		s.Reject(plant.ErrNoTurbine.Error(), "%v", err)
	}
	return false
}

// highestHeadWithoutPipeM is that of Jones's schemes with no pipeline (1988, Table 7.5).
const highestHeadWithoutPipeM = 30

func (st *Stage) warn(s *site.Site, in *Inputs) {
	onRiver := len(in.Site.Schedule) == 0
	switch {
	case !site.Known(s.PipelineM):
		s.Warn("pipeline_m is blank, so %.0f m is assumed", in.Site.PipelineM)
	case onRiver && s.PipelineM == 0 && s.GrossHeadM > highestHeadWithoutPipeM:
		s.Warn("pipeline_m is 0, so no pipe is costed, though a head above %d m needs one", highestHeadWithoutPipeM)
	case onRiver && s.PipelineM > 0 && s.PipelineM < s.GrossHeadM:
		s.Warn("pipeline_m is less than gross_head_m")
	}
	if s.DesignFlowM3S > s.MaxFlowM3S {
		s.Warn("design_flow_m3s is above max_flow_m3s, and is used as given")
	}
	if len(in.Works.Quotes) > 0 && !site.Known(s.DesignFlowM3S) && len(st.survey.Design.FlowMultiples) > 1 {
		s.Warn("quotes apply to every design flow tried; give the design_flow_m3s that they are for")
	}
}

// storedOption returns the stored form of a complete option.
func storedOption(o *plant.Option, capitalCost float64) site.Option {
	out := site.Option{
		Turbine:       o.Turbine,
		Units:         int32(o.Units),
		Pipes:         int32(o.Pipes),
		DesignFlowM3S: o.DesignFlowM3S,
		PipeDiameterM: o.PipeDiameterM,
		HeadLossM:     o.HeadLossM,
		CapacityKW:    o.CapacityKW,
		EnergyMWh:     o.EnergyMWh,
		CapitalCost:   capitalCost,
		WaterM3:       o.WaterM3,
	}
	if o.EnergyMWh > 0 {
		scale := 1 / o.EnergyMWh
		for m, mwh := range o.MonthlyMWh {
			out.MonthShares[m] = float32(mwh * scale)
		}
	}
	return out
}
