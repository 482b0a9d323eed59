package design

import (
	"fmt"
	"math"
	"testing"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func newStage(t *testing.T, settings string) *Stage {
	return envtest.Must(New(envtest.Survey(t, settings, nil)))(t)
}

// river returns a site whose Q95 is a tenth of its mean flow, with ten metres of
// pipe for each metre of head.
func river(meanM3S, headM float64) site.Site {
	s := site.New("a")
	s.MeanFlowM3S = meanM3S
	s.Q95M3S = meanM3S / 10
	regime := flow.FromQ95(s.MeanFlowM3S, s.Q95M3S, 0.5)
	s.Curve = regime.Annual
	s.Seasons = regime.Seasons
	s.GrossHeadM = headM
	s.PipelineM = 10 * headM
	return s
}

func designed(st *Stage, s site.Site) site.Site {
	sites := []site.Site{s}
	st.Run(sites)
	return sites[0]
}

// firstDesign returns the first option of a site in full.
func firstDesign(t *testing.T, st *Stage, s site.Site) site.Design {
	t.Helper()
	s = designed(st, s)
	if len(s.Options) == 0 {
		t.Fatalf("no design: %s: %s", s.Reason, s.Detail)
	}
	return envtest.Must(st.Design(&s, &s.Options[0]))(t)
}

// The rates are those of the preset, and 3.952 is its index from 1987.
func TestModernSchemePaysForItsConnectionAndItsAssumedLine(t *testing.T) {
	d := firstDesign(t, newStage(t, "preset: generic"), river(1, 100))
	stagetest.Near(t, "the assumed line, in m", d.TransmissionM, 1000)
	stagetest.Near(t, "the assumed road, in m", d.AccessRoadM, 300)
	stagetest.Near(t, "the pipe, in m", d.PipelineM, 1000)
	stagetest.Near(t, "the grid connection, at £40,000, £150 a kW and £45 a metre", d.GridConnection, 40_000+150*d.CapacityKW+45*1000)
	stagetest.Near(t, "the cost of the assumed line, at £11 a metre", d.Transmission, 11*3.952*1000)
	stagetest.Near(t, "the cost of the assumed road, at £35.35 a metre", d.AccessRoad, 35.35*3.952*300)
}

// A propeller set of 200 to 400 kW costs exp(7.088 - 0.704 ln H) a kW (Jones 1988, Figure 4.10).
func TestKaplanSetCostsAMultipleOfAPropellerSet(t *testing.T) {
	st := newStage(t, "preset: generic\ncosts: {jones: {aggidis_floor: 0, smooth_bands: false}}")
	for turbine, factor := range map[string]float64{"propeller": 1, "kaplan": 1.35} {
		s := river(8, 5)
		s.PipelineM = 0
		s.Turbine = turbine
		s.Units = 1
		s.DesignFlowM3S = 8
		d := firstDesign(t, st, s)
		propellerCost := 3.952 * d.CapacityKW * math.Exp(7.088-0.704*math.Log(d.NetHeadM))
		// The cost model reads its powers from a table, to about five figures.
		stagetest.Within(t, "the cost of a "+turbine+" set over that of a propeller set (kaplan_factor)", d.TurboGenerator/propellerCost, factor, 1e-5)
	}
}

func TestStoredOptionsAreRebuiltWithTheSameFigures(t *testing.T) {
	st := newStage(t, "preset: gb-2025")
	sites := []site.Site{river(0.3, 150), river(12, 20), river(2, 60)}
	st.Run(sites)
	for _, s := range sites {
		if len(s.Options) < 2 {
			t.Fatalf("a free design flow gives %d options", len(s.Options))
		}
		for _, o := range s.Options {
			d := envtest.Must(st.Design(&s, &o))(t)
			stagetest.Near(t, "capacity", o.CapacityKW, d.CapacityKW)
			stagetest.Near(t, "energy", o.EnergyMWh, d.EnergyMWh)
			stagetest.Near(t, "water", o.WaterM3, d.WaterM3)
			stagetest.Near(t, "cost", o.CapitalCost, d.Total())
			stagetest.Near(t, "net head", d.NetHeadM, s.GrossHeadM-o.HeadLossM)
			stagetest.Near(t, "January's share of the energy", float64(o.MonthShares[0]), d.MonthlyMWh[0]/d.EnergyMWh)
			if d.Choice() != o.Choice() || !(o.PipeDiameterM > 0) {
				t.Errorf("%+v is rebuilt as %+v", o.Choice(), d.Choice())
			}
		}
	}
}

func TestHeldDesignTakesNewCostsAndFlows(t *testing.T) {
	s := designed(newStage(t, "preset: uk-1987"), river(1, 100))
	was := s.Options[0]
	st := newStage(t, "preset: uk-1987\ncosts: {factors: {pipeline: 2}}\nreserved_flow: {take_share: 0.5}")
	now := envtest.Must(st.Hold(&s, &was))(t)
	if now.Choice() != was.Choice() || now.CapitalCost <= was.CapitalCost || now.EnergyMWh >= was.EnergyMWh {
		t.Errorf("with dearer pipe and half the water, %+v became %+v", was, now)
	}
}

func TestSizeToStopsJustUnderACapacity(t *testing.T) {
	st := newStage(t, "preset: uk-1987")
	s := designed(st, river(1, 100))
	sized, ok := st.SizeTo(&s, &s.Options[0], 500)
	if !ok || sized.CapacityKW > 500 || sized.CapacityKW < 499.9 {
		t.Fatalf("got %g kW, %t", sized.CapacityKW, ok)
	}
	stagetest.Near(t, "its cost", sized.CapitalCost, envtest.Must(st.Design(&s, &sized))(t).Total())
}

func TestComparisonAndDetailsFollowTheirSettings(t *testing.T) {
	for _, wanted := range []bool{true, false} {
		settings := fmt.Sprintf("preset: uk-1987\ncosts: {compare: %t}\ndesign: {details: %t}", wanted, !wanted)
		d := firstDesign(t, newStage(t, settings), river(1, 100))
		hasDetails := fmt.Sprint(d.Detail) != fmt.Sprint(blankDesign.Detail)
		if site.Known(d.Comparison.Jones) != wanted || hasDetails == wanted {
			t.Errorf("%q gives the comparison %v, and details %t", settings, d.Comparison, hasDetails)
		}
	}
}

// Jones (1988, §4.2.9): under 50 kW, a scheme with its own demand runs isolated.
func TestSmallSchemeWithDemandIsIsolated(t *testing.T) {
	st := newStage(t, "preset: uk-1987")
	for meanM3S, wantIsolated := range map[float64]bool{0.1: true, 0.3: false} {
		s := river(meanM3S, 50)
		remote := firstDesign(t, st, s)
		s.OnSiteDemand = true
		d := firstDesign(t, st, s)
		otherGenerator := fmt.Sprint(d.Set) != fmt.Sprint(remote.Set)
		if (d.Protection == 5000) != wantIsolated || otherGenerator != wantIsolated {
			t.Errorf("%.0f kW has protection for £%g and the set %+v; isolated should be %t", d.CapacityKW, d.Protection, d.Set, wantIsolated)
		}
	}
}

func TestSiteWithNoDesignSaysWhy(t *testing.T) {
	st := newStage(t, "preset: uk-1987")
	for want, change := range map[string]func(*site.Site){
		"failed: no flows": func(s *site.Site) { s.Seasons = nil },
		"failed: low_pressure_m is more than pipeline_m": func(s *site.Site) { s.LowPressureM = 1001 },
		"failed: leat_lining cannot be read":             func(s *site.Site) { s.LeatLining = "clay" },
		"failed: quotes cannot be read":                  func(s *site.Site) { s.Quotes = "gold=1" },
		"failed: head_curve cannot be read":              func(s *site.Site) { s.HeadCurve = "1" },
		"failed: flow_schedule cannot be read":           func(s *site.Site) { s.FlowSchedule = "1 2" },
		"failed: " + plant.ErrImpossible.Error():         func(s *site.Site) { s.HeadLossM = 101 },
		"failed: earlier":                                func(s *site.Site) { s.Fail("earlier", "") },
		"rejected: " + plant.ErrNoTurbine.Error():        func(s *site.Site) { s.GrossHeadM = 2000 },
		"rejected: " + plant.ErrNoFlow.Error():           func(s *site.Site) { s.Q95M3S = s.MeanFlowM3S },
		"rejected: too high": func(s *site.Site) {
			s.GrossHeadM = 2000
			s.Options = make([]site.Option, 1)
			s.ScreenOut("too high", "")
		},
	} {
		s := river(1, 100)
		change(&s)
		s = designed(st, s)
		if got := string(s.Status) + ": " + s.Reason; got != want || len(s.Options) > 0 || s.Live() {
			t.Errorf("got %q with %d options, want %q", got, len(s.Options), want)
		}
	}
}

func TestDoubtfulLayoutsAreWarnedOf(t *testing.T) {
	st := newStage(t, "preset: gb-2025")
	for _, c := range []struct {
		change func(*site.Site)
		want   string
	}{
		{func(s *site.Site) {}, ""},
		{func(s *site.Site) { s.PipelineM = math.NaN() }, "900 m is assumed"},
		{func(s *site.Site) { s.PipelineM = 0 }, "no pipe is costed"},
		{func(s *site.Site) { s.PipelineM, s.GrossHeadM = 0, 30 }, ""},
		{func(s *site.Site) { s.PipelineM, s.FlowSchedule = 0, "1" }, ""},
		{func(s *site.Site) { s.PipelineM = 99 }, "less than gross_head_m"},
		{func(s *site.Site) { s.DesignFlowM3S, s.MaxFlowM3S = 1, 0.9 }, "above max_flow_m3s"},
		{func(s *site.Site) { s.DesignFlowM3S, s.MaxFlowM3S = 1, 1 }, ""},
		{func(s *site.Site) { s.Quotes = "pipeline=5" }, "quotes apply to every design flow"},
		{func(s *site.Site) { s.Quotes, s.DesignFlowM3S = "pipeline=5", 1 }, ""},
	} {
		s := river(1, 100)
		c.change(&s)
		stagetest.Says(t, "the warnings", designed(st, s).Warnings, c.want)
	}
}

func TestNotices(t *testing.T) {
	modern := envtest.Survey(t, "preset: gb-2025", nil)
	stagetest.Says(t, "costs of 1987", Notices(envtest.Survey(t, "preset: uk-1987", nil)), "")
	stagetest.Says(t, "the oscillator", Notices(envtest.Survey(t, "preset: uk-1987\ndesign: {turbines: {oscillator: {enabled: true}}}", nil)), "experimental")

	sites := []site.Site{river(1, 100), river(1, 100)}
	sites[0].Discovered = true
	sites[1].TransmissionM = 0
	stagetest.Says(t, "a site with no road", AssumedLengths(modern, sites), "1000 m of line or 300 m of road")
	sites[1].AccessRoadM = 0
	stagetest.Says(t, "a site with both lengths", AssumedLengths(modern, sites), "")
}
