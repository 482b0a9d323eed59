package sheet

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/records"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/hydrology/turbine"
	"github.com/headrace/headrace/pipeline/internal/appraise"
	"github.com/headrace/headrace/pipeline/internal/design"
	"github.com/headrace/headrace/pipeline/internal/flows"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// FromFile appraises the scheme of a site file under one of its scenarios.
func FromFile(ctx context.Context, path, scenario string) (*Sheet, error) {
	file, err := configs.LoadSite(path)
	if err != nil {
		return nil, err
	}
	j, sc, err := open(file.Settings(), scenario)
	if err != nil {
		return nil, err
	}
	defer j.Close()
	stem := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	sh := newSheet(stem, sc)
	switch {
	case file.PumpedStore != nil:
		cycle := file.PumpedStore.Cycle()
		sh.Store = &cycle
	case file.Tidal != nil:
		yield := file.Tidal.Yield()
		sh.Tidal = &yield
		sh.tides = file.Tidal.Tides
		sh.Warnings = append([]string{"the oscillator is experimental: none has been built, and its characteristic is reconstructed from one design study"}, yield.Warnings...)
	default:
		sh.Name = cmp.Or(file.Site.Name, stem)
		if err := sh.fromSite(ctx, j, sc, file.Site); err != nil {
			return nil, file.Settings().Errorf("site", "%w", err)
		}
	}
	sh.Notices = append(j.Noticed(), sh.Notices...)
	return sh, nil
}

func open(settings *configs.Survey, scenario string) (*job.Job, *appraise.Scenario, error) {
	j, err := job.New(settings)
	if err != nil {
		return nil, nil, err
	}
	plan, err := appraise.Open(j)
	if err != nil {
		return nil, nil, err
	}
	sc, err := plan.Named(cmp.Or(scenario, configs.BaseScenario))
	return j, sc, err
}

func (sh *Sheet) fromSite(ctx context.Context, j *job.Job, sc *appraise.Scenario, in *configs.Site) error {
	at := record(sh.Name, in)
	days, err := giveFlows(ctx, j, &at, in)
	if err != nil {
		return err
	}
	if in.Turbine == turbine.Oscillator && in.Units == 0 && len(at.Particulars.Schedule) > 0 {
		least := at.Curve[flow.Knots-1]
		most := site.Or(at.DesignFlowM3S, at.Curve[0])
		if _, at.Units, err = turbine.ChooseOscillators(cmp.Or(least, most/2), most, at.GrossHeadM); err != nil {
			return fmt.Errorf("%w; give units to appraise it all the same", err)
		}
	}
	best, err := sh.develop(sc, &at)
	if err != nil {
		return err
	}
	if err := sh.appraise(sc, &at, &best, in); err != nil {
		return err
	}
	if a := sc.Settings.AssumedLayout; in.TransmissionM == nil || in.AccessRoadM == nil {
		j.Notice("With no transmission_m or access_road_m, %g m of line or %g m of road is assumed.", a.TransmissionM, a.AccessRoadM)
	}
	if days == nil {
		return nil
	}
	return sh.simulateDays(sc, *days)
}

// record returns the site that a row of a sites table would give.
func record(id string, in *configs.Site) site.Site {
	s := site.New(id)
	for to, from := range map[*float64]*float64{
		&s.GrossHeadM: in.GrossHeadM, &s.PipelineM: in.PipelineM, &s.LowPressureM: in.LowPressureM, &s.LeatM: in.LeatM,
		&s.TransmissionM: in.TransmissionM, &s.AccessRoadM: in.AccessRoadM, &s.AltitudeM: in.AltitudeM,
		&s.TailwaterM: in.TailwaterM, &s.PeakLoadKW: in.PeakLoadKW, &s.AreaKM2: in.AreaKM2, &s.SAARMM: in.SAARMM,
		&s.PETMM: in.PETMM, &s.BFI: in.BFI, &s.MeanFlowM3S: in.MeanFlowM3S, &s.Q95M3S: in.Q95M3S,
		&s.MaxFlowM3S: in.MaxFlowM3S, &s.DesignFlowM3S: in.DesignFlowM3S, &s.PipeDiameterM: in.PipeDiameterM,
		&s.HeadLossM: in.HeadLossM, &s.CostFactor: in.CostFactor,
	} {
		if from != nil {
			*to = *from
		}
	}
	s.Name = in.Name
	s.Region = in.Region
	s.LeatLining = in.LeatLining
	s.Turbine = in.Turbine
	s.Units = in.Units
	s.ExistingCivils = in.ExistingCivils
	s.OnSiteDemand = in.OnSiteDemand
	s.Particulars = &site.Particulars{Earthworks: in.Earthworks, SpeedRPM: in.SpeedRPM}
	for _, name := range slices.Sorted(maps.Keys(in.Quotes)) {
		s.Quotes += fmt.Sprintf("%s=%g ", name, in.Quotes[name])
	}
	for _, p := range in.HeadCurve {
		s.HeadCurve += fmt.Sprintf("%g=%g ", p[0], p[1])
		if in.GrossHeadM == nil {
			s.GrossHeadM = max(site.Or(s.GrossHeadM, 0), p[1])
		}
	}
	for _, p := range in.Periods {
		s.Particulars.Schedule = append(s.Particulars.Schedule, plant.Period{Month: p.Month - 1, Days: p.Days, FlowM3S: p.FlowM3S})
	}
	if len(in.FlowSchedule) > 0 {
		s.Particulars.Schedule = design.Monthly(in.FlowSchedule)
	}
	return s
}

// giveFlows sets the site's duration curves, and returns its record if it has one.
func giveFlows(ctx context.Context, j *job.Job, at *site.Site, in *configs.Site) (*gauge.Record, error) {
	switch {
	case len(at.Particulars.Schedule) > 0:
		design.SetSchedule(at, at.Particulars.Schedule)
	case in.Record != nil:
		return readRecord(j, at, in.Record)
	case len(in.DurationCurve) > 0:
		var curve flow.Curve
		last := len(in.DurationCurve) - 1
		for k, p := range flow.Exceedances {
			i := min(int(p*float64(last)), last-1)
			curve[k] = in.DurationCurve[i] + (in.DurationCurve[i+1]-in.DurationCurve[i])*(p*float64(last)-float64(i))
		}
		setRegime(at, flow.Regime{Annual: curve.Scaled(site.Or(at.MeanFlowM3S/curve.Mean(), 1)), Seasons: flow.EvenSeasons()})
		j.Notice("A duration curve says nothing of seasons, so every month is taken to be alike.")
	default:
		stage, err := flows.New(j)
		sites := []site.Site{*at}
		if err == nil {
			err = stage.Prepare(ctx, func([]site.Site) error { return nil }) // Gauges are known by their table alone.
		}
		if err == nil {
			err = stage.Run(sites)
		}
		*at = sites[0]
		if err == nil && !at.Live() {
			err = refusal(at)
		}
		return nil, err
	}
	return nil, nil
}

func readRecord(j *job.Job, at *site.Site, in *configs.SiteRecord) (*gauge.Record, error) {
	read, err := records.Read(in.Path, records.Options{Units: in.Units})
	if err != nil {
		return nil, err
	}
	j.Notices(read.Notices)
	days := gauge.Record{Start: read.Start, FlowM3S: read.FlowM3S}
	if site.Known(at.MeanFlowM3S) {
		days = days.Transfer(at.MeanFlowM3S)
	}
	summary, err := days.Summarise()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.Path, err)
	}
	// Jones (1988, §2.3.2) trusts the mean of a record only from ten years.
	if years := summary.Years(); years < 10 && !site.Known(at.MeanFlowM3S) {
		at.Warn("the record has %.1f years, and a mean needs 10; give mean_flow_m3s to scale it", math.Floor(10*years)/10)
	}
	setRegime(at, summary.Regime)
	return &days, nil
}

func setRegime(at *site.Site, r flow.Regime) {
	at.Curve = r.Annual
	at.Seasons = r.Seasons
	at.MeanFlowM3S = r.Annual.Mean()
	at.Q95M3S = r.Annual.Q95()
}
