package scheme

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/turbine"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/appraise"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// fromFile appraises the scheme of a site file under one of its scenarios.
func fromFile(ctx context.Context, path, scenario string) (*Sheet, error) {
	file, err := configs.LoadSite(path)
	if err != nil {
		return nil, err
	}
	if _, err := input.SurveyCRS(file.Settings()); err != nil {
		return nil, err
	}
	plan, sc, err := openScenario(file.Settings(), scenario)
	if err != nil {
		return nil, err
	}
	notices := notice.Merge(plan.Survey.Notices(), plan.Notices)
	stem := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	sh := newSheet(stem, sc)
	switch {
	case file.PumpedStore != nil:
		cycle := file.PumpedStore.Cycle()
		sh.Store = &cycle
	case file.Tidal != nil:
		yield := file.Tidal.Yield()
		sh.Tidal = &yield
		for _, pair := range file.Tidal.Tides {
			sh.tides = append(sh.tides, tideClass{rangeM: pair[0], tidesPerYear: pair[1]})
		}
		sh.Warnings = append([]string{"the oscillator is experimental: none has been built, and its characteristic is reconstructed from one design study"}, yield.Warnings...)
	default:
		sh.Name = cmp.Or(file.Site.Name, stem)
		assumed, err := sh.fromSite(ctx, plan.Survey, sc, file.Site)
		if err != nil {
			return nil, file.Settings().Errorf("site", "%w", err)
		}
		notices.Add(assumed...)
	}
	sh.Notices = append(notices.Texts(), sh.Notices...)
	return sh, nil
}

// openScenario returns one of a survey's scenarios, or base if the name is empty.
func openScenario(settings *configs.Survey, name string) (*appraise.Plan, *appraise.Scenario, error) {
	plan, err := appraise.Open(settings)
	if err != nil {
		return nil, nil, err
	}
	sc, err := plan.Named(cmp.Or(name, configs.BaseScenario))
	return plan, sc, err
}

// fromSite appraises a site, and returns what had to be assumed of it.
func (sh *Sheet) fromSite(ctx context.Context, settings *configs.Survey, sc *appraise.Scenario, in *configs.Site) (notice.List, error) {
	at, err := newSite(sh.Name, in)
	if err != nil {
		return nil, err
	}
	days, notices, err := giveFlows(ctx, settings, &at, in)
	if err != nil {
		return nil, err
	}
	if in.Turbine == turbine.Oscillator && in.Units == 0 && len(at.Particulars.Schedule) > 0 {
		at.Units, err = oscillatorUnits(&at)
		if err != nil {
			return nil, err
		}
	}
	best, err := sh.develop(sc, &at)
	if err != nil {
		return nil, err
	}
	if err := sh.appraise(sc, &at, &best, in); err != nil {
		return nil, err
	}
	if in.TransmissionM == nil || in.AccessRoadM == nil {
		assumed := sc.Settings.AssumedLayout
		notices.Addf("With no transmission_m or access_road_m, %g m of line or %g m of road is assumed.", assumed.TransmissionM, assumed.AccessRoadM)
	}
	if days == nil {
		return notices, nil
	}
	return notices, sh.simulateDays(sc, *days)
}

// oscillatorUnits returns the number of oscillators that covers the range of a site's scheduled flows.
func oscillatorUnits(at *site.Site) (int, error) {
	mostM3S := site.Or(at.DesignFlowM3S, at.Curve[0])
	leastM3S := at.Curve[flow.Knots-1]
	if leastM3S == 0 {
		leastM3S = mostM3S / 2
	}
	_, units, err := turbine.ChooseOscillators(leastM3S, mostM3S, at.GrossHeadM)
	if err != nil {
		return 0, fmt.Errorf("%w; give units to appraise it all the same", err)
	}
	return units, nil
}
