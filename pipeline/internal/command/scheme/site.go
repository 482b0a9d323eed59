package scheme

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/records"
	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
	"github.com/headrace/headrace/pipeline/internal/stage/flows"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// newSite returns the site that a row of a sites table would give.
func newSite(id string, in *configs.Site) (site.Site, error) {
	s := site.New(id)
	s.Name = in.Name
	s.Region = in.Region
	s.LeatLining = in.LeatLining
	s.Turbine = in.Turbine
	s.Units = in.Units
	s.ExistingCivils = in.ExistingCivils
	s.OnSiteDemand = in.OnSiteDemand

	s.GrossHeadM = site.Or(given(in.GrossHeadM), design.GreatestHead(in.HeadCurve))
	s.PipelineM = given(in.PipelineM)
	s.LowPressureM = given(in.LowPressureM)
	s.LeatM = given(in.LeatM)
	s.TransmissionM = given(in.TransmissionM)
	s.AccessRoadM = given(in.AccessRoadM)
	s.AltitudeM = given(in.AltitudeM)
	s.TailwaterM = given(in.TailwaterM)
	s.PeakLoadKW = given(in.PeakLoadKW)
	s.AreaKM2 = given(in.AreaKM2)
	s.SAARMM = given(in.SAARMM)
	s.PETMM = given(in.PETMM)
	s.BFI = given(in.BFI)
	s.MeanFlowM3S = given(in.MeanFlowM3S)
	s.Q95M3S = given(in.Q95M3S)
	s.MaxFlowM3S = given(in.MaxFlowM3S)
	s.DesignFlowM3S = given(in.DesignFlowM3S)
	s.PipeDiameterM = given(in.PipeDiameterM)
	s.HeadLossM = given(in.HeadLossM)
	s.CostFactor = given(in.CostFactor)

	var quotes []cost.Item
	for _, name := range slices.Sorted(maps.Keys(in.Quotes)) {
		var err error
		if quotes, err = design.AddQuote(quotes, name, in.Quotes[name]); err != nil {
			return s, fmt.Errorf("quotes cannot be read: %w", err)
		}
	}
	s.Particulars = &site.Particulars{
		Schedule:   scheduleOf(in),
		HeadCurve:  in.HeadCurve,
		Quotes:     quotes,
		Earthworks: in.Earthworks,
		SpeedRPM:   in.SpeedRPM,
	}
	return s, nil
}

// given returns NaN for a setting that is left out.
func given(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}

func scheduleOf(in *configs.Site) (schedule []plant.Period) {
	if len(in.FlowSchedule) > 0 {
		return design.Monthly(in.FlowSchedule)
	}
	for _, p := range in.Periods {
		schedule = append(schedule, plant.Period{Month: p.Month - 1, Days: p.Days, FlowM3S: p.FlowM3S})
	}
	return schedule
}

// giveFlows sets the site's duration curves, and returns its daily record if it has one.
func giveFlows(ctx context.Context, settings *configs.Survey, at *site.Site, in *configs.Site) (*gauge.Record, notice.List, error) {
	switch {
	case len(at.Particulars.Schedule) > 0:
		design.SetSchedule(at, at.Particulars.Schedule)
		return nil, nil, nil
	case in.Record != nil:
		return readRecord(at, in.Record, settings.Simulation)
	case len(in.DurationCurve) > 0:
		curve := interpolateCurve(in.DurationCurve)
		scale := site.Or(at.MeanFlowM3S/curve.Mean(), 1)
		setRegime(at, flow.Regime{Annual: curve.Scaled(scale), Seasons: flow.EvenSeasons()})
		return nil, notice.List{"A duration curve says nothing of seasons, so every month is taken to be alike."}, nil
	}
	notices, err := estimateFlows(ctx, settings, at)
	return nil, notices, err
}

// interpolateCurve reads a curve from flows at even steps of exceedance.
func interpolateCurve(flowsM3S []float64) (curve flow.Curve) {
	last := len(flowsM3S) - 1
	for k, exceedance := range flow.Exceedances {
		place := exceedance * float64(last)
		i := min(int(place), last-1)
		curve[k] = flowsM3S[i] + (flowsM3S[i+1]-flowsM3S[i])*(place-float64(i))
	}
	return curve
}

// estimateFlows runs the flows stage. A site file has no inputs, and so no
// gauges, and its site has no position.
func estimateFlows(ctx context.Context, settings *configs.Survey, at *site.Site) (notice.List, error) {
	model, err := flows.Open(env.Env{Survey: settings, Machine: env.Quiet()})
	if err != nil {
		model.Inputs.Close()
		return nil, err
	}
	defer model.Inputs.Close()
	stage, notices, err := model.Stage(ctx, nil)
	if err != nil {
		return nil, err
	}
	sites := []site.Site{*at}
	if err := stage.Run(sites); err != nil {
		return nil, err
	}
	*at = sites[0]
	if !at.Live() {
		return nil, refusal(at)
	}
	return notice.Merge(model.Inputs.Notices, notices), nil
}

// yearsForMean is the length from which Jones (1988, §2.3.2) trusts the mean of a record.
const yearsForMean = 10

func readRecord(at *site.Site, in *configs.SiteRecord, simulation gauge.Simulation) (*gauge.Record, notice.List, error) {
	options := records.Options{Units: in.Units, AreaKM2: at.AreaKM2}
	if site.Known(at.MeanFlowM3S) {
		// The record is scaled to that mean, so any area serves.
		options.AreaKM2 = site.Or(at.AreaKM2, 1)
	} else {
		options.LeastMeanM3S, options.MostMeanM3S = flows.MeanFlowBounds(at.AreaKM2, at.SAARMM, at.PETMM)
	}
	read, err := records.Read(in.Path, options)
	if err != nil {
		return nil, nil, err
	}
	days, seasonNotices, err := flows.WholeSeasons(in.Path, gauge.Record{Start: read.Start, FlowM3S: read.FlowM3S}, simulation)
	if err != nil {
		return nil, nil, err
	}
	if site.Known(at.MeanFlowM3S) {
		days = days.Transfer(at.MeanFlowM3S)
	}
	summary, err := days.Summarise()
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", in.Path, err)
	}
	if years := summary.Years(); years < yearsForMean && !site.Known(at.MeanFlowM3S) {
		at.Warn("the record has %.1f years, and a mean needs %d; give mean_flow_m3s to scale it", math.Floor(10*years)/10, yearsForMean)
	}
	setRegime(at, summary.Regime)
	return &days, notice.Merge(read.Notices, seasonNotices), nil
}

func setRegime(at *site.Site, r flow.Regime) {
	at.Curve = r.Annual
	at.Seasons = r.Seasons
	at.MeanFlowM3S = r.Annual.Mean()
	at.Q95M3S = r.Annual.Q95()
}
