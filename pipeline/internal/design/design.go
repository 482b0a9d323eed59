// Package design is the design stage. It turns a site's record into the inputs
// of the plant and cost packages, and keeps the options that could win.
package design

import (
	"errors"
	"sync"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Stage designs and costs sites by one survey's settings. It is safe for
// concurrent use.
type Stage struct {
	Designer *plant.Designer
	Costs    cost.Model

	survey  *configs.Survey
	climate *flow.Change
	benches sync.Pool
}

// bench is the working memory of one goroutine.
type bench struct {
	search *cost.Search
	front  []cost.Priced
	in     Inputs
}

// New returns the stage of a job, and tells the job of its weak points.
func New(j *job.Job) (*Stage, error) {
	if costs := j.Survey.Costs; costs.Model == "jones" && costs.Jones.Index > 1 {
		j.Notice("Costs are curves of 1987, indexed. Above 500 kW they are lower than modern cost models, so the viable total leans high; finance.capital_cost_factor tests that.")
	}
	if j.Survey.Design.Turbines.Oscillator.Enabled {
		j.Notice("The Salford Transverse Oscillator is experimental: none has been built, and its efficiency and cost come from one design study.")
	}
	return For(j.Survey)
}

// For returns the stage of any settings, such as a scenario's. It takes about a
// millisecond.
func For(s *configs.Survey) (*Stage, error) {
	costs, err := cost.NewModel(s.Costs)
	if err != nil {
		return nil, err
	}
	st := &Stage{Designer: plant.NewDesigner(s.Design), Costs: costs, survey: s, climate: flow.NewChange(s.Climate)}
	st.benches.New = func() any { return &bench{search: cost.NewSearch(st.Designer, st.Costs)} }
	return st, nil
}

// Run replaces the options of the live sites of a batch. A site with none is
// rejected or failed, with the reason.
func (st *Stage) Run(sites []site.Site) error {
	b := st.benches.Get().(*bench)
	defer st.benches.Put(b)
	// The sites share blocks of memory, which spares the collector.
	var block []site.Option
	for i := range sites {
		s := &sites[i]
		if !s.Live() {
			continue
		}
		s.Options = nil
		if !st.design(b, s) {
			continue
		}
		if n := len(b.front); cap(block) < n {
			block = make([]site.Option, 0, n*min(len(sites)-i, 64))
		}
		for k := range b.front {
			block = append(block, Store(&b.front[k].Option, b.front[k].CapitalCost))
		}
		s.Options = block[:len(block):len(block)]
		block = block[len(block):]
	}
	return nil
}

// design fills the bench's front, and reports whether it has any option.
func (st *Stage) design(b *bench, s *site.Site) bool {
	if fault := st.fill(&b.in, s); fault != nil {
		s.Fail(fault.reason, "%s", fault.detail)
		return false
	}
	st.warn(s, &b.in)
	var err error
	if b.front, err = b.search.Front(&b.in.Site, &b.in.Works, b.front[:0]); err == nil {
		return true
	}
	switch {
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

func (st *Stage) warn(s *site.Site, in *Inputs) {
	if !site.Known(s.PipelineM) {
		s.Warn("pipeline_m is blank, so %.0f m is assumed", in.Site.PipelineM)
	} else if s.PipelineM == 0 && s.GrossHeadM > 30 && len(in.Site.Schedule) == 0 {
		// The highest of Jones's schemes with no pipeline (Table 7.5).
		s.Warn("pipeline_m is 0, so no pipe is costed, though a head above 30 m needs one")
	} else if s.PipelineM > 0 && s.PipelineM < s.GrossHeadM && len(in.Site.Schedule) == 0 {
		s.Warn("pipeline_m is less than gross_head_m")
	}
	if s.DesignFlowM3S > s.MaxFlowM3S {
		s.Warn("design_flow_m3s is above max_flow_m3s, and is used as given")
	}
	if s.Quotes != "" && !site.Known(s.DesignFlowM3S) && len(st.survey.Design.FlowMultiples) > 1 {
		s.Warn("quotes apply to every design flow tried; give the design_flow_m3s that they are for")
	}
}

// Store returns the stored form of a complete option.
func Store(o *plant.Option, capitalCost float64) site.Option {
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
