package design

import (
	"math"
	"reflect"
	"testing"

	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func TestEveryColumnOfTheLayoutIsPassedOn(t *testing.T) {
	s := river(2, 100)
	s.Layout = site.Layout{
		GrossHeadM: 100, PipelineM: 700, LeatM: 800, TransmissionM: 900, AccessRoadM: 110,
		ExistingCivils: true, OnSiteDemand: true, MaxFlowM3S: 3, DesignFlowM3S: 1.5, Turbine: "turgo", Units: 2,
		PipeDiameterM: 0.9, HeadLossM: 4, LowPressureM: 250, LeatLining: " Concrete", AltitudeM: 320,
		TailwaterM: 1.2, PeakLoadKW: 60, HeadCurve: "1=100, 5:98", CostFactor: 1.3, Quotes: "Cost_Pipeline=95000; intake=7",
	}
	got := envtest.Must(newStage(t, "preset: uk-1987").Inputs(&s))(t)
	wantSite := plant.Site{
		GrossHeadM: 100, PipelineM: 700, LeatM: 800, Regime: s.Regime(), Take: flow.ConstantTake(s.Curve.Q95()),
		MeanFlowM3S: 2, Q95M3S: 0.2, MaxFlowM3S: 3, DesignFlowM3S: 1.5, Turbine: "turgo", Units: 2,
		PipeDiameterM: 0.9, HeadLossM: 4, LowPressureM: 250, LeatLining: "concrete", AltitudeM: 320,
		TailwaterM: 1.2, PeakLoadKW: 60, HeadCurve: [][2]float64{{1, 100}, {5, 98}},
	}
	wantWorks := cost.Works{
		MeanFlowM3S: 2, PipelineM: 700, LowPressureM: 250, LeatM: 800, LeatLining: "concrete",
		TransmissionM: 900, AccessRoadM: 110, ExistingCivils: true, OnSiteDemand: true, PenaltyFactor: 1.3,
		Quotes: []cost.Item{{Component: "pipeline", Amount: 95000}, {Component: "intake", Amount: 7}},
	}
	if !reflect.DeepEqual(got.Site, wantSite) {
		t.Errorf("the designer is given\n%+v, want\n%+v", got.Site, wantSite)
	}
	if !reflect.DeepEqual(got.Works, wantWorks) {
		t.Errorf("the cost model is given\n%+v, want\n%+v", got.Works, wantWorks)
	}
}

func TestParticularsOfASiteFileArePassedOn(t *testing.T) {
	s := river(2, 100)
	s.Particulars = &site.Particulars{
		Schedule:   Monthly([]float64{3}),
		HeadCurve:  [][2]float64{{1, 100}},
		Quotes:     []cost.Item{{Component: "intake", Amount: 7}},
		Earthworks: &cost.Earthworks{RockM3: 5},
		SpeedRPM:   750,
	}
	in := envtest.Must(newStage(t, "preset: uk-1987").Inputs(&s))(t)
	got := &site.Particulars{Schedule: in.Site.Schedule, HeadCurve: in.Site.HeadCurve, Quotes: in.Works.Quotes, Earthworks: in.Works.Earthworks, SpeedRPM: in.Site.SpeedRPM}
	if !reflect.DeepEqual(got, s.Particulars) {
		t.Errorf("got %+v", got)
	}
}

func TestBlankLengthsAreAssumed(t *testing.T) {
	st := newStage(t, `preset: uk-1987
assumed_layout: {transmission_m: 700, access_road_m: 60, pipeline_above_head_m: 20, pipeline_per_head_m: 4}
costs: {jones: {leat: {lining: geotextile}}}`)
	for _, c := range []struct{ headM, lowPressureM, wantPipelineM float64 }{
		{20, math.NaN(), 0}, {21, math.NaN(), 84}, {20, 50, 50}, {21, 50, 134},
	} {
		s := river(1, c.headM)
		s.PipelineM = math.NaN()
		s.LowPressureM = c.lowPressureM
		in := envtest.Must(st.Inputs(&s))(t)
		stagetest.Near(t, "the pipe that is designed", in.Site.PipelineM, c.wantPipelineM)
		stagetest.Near(t, "the pipe that is costed", in.Works.PipelineM, c.wantPipelineM)
		stagetest.Near(t, "the line, from assumed_layout.transmission_m", in.Works.TransmissionM, 700)
		stagetest.Near(t, "the road, from assumed_layout.access_road_m", in.Works.AccessRoadM, 60)
		stagetest.Says(t, "the lining", in.Site.LeatLining, "geotextile")
	}
}

func TestReservedFlowIsThatOfTodaysRiver(t *testing.T) {
	s := river(2, 100)
	s.AreaKM2 = 50
	const halved = "\nclimate: {monthly_flow_factors: [0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5]}"
	in := envtest.Must(newStage(t, "preset: uk-1987"+halved).Inputs(&s))(t)
	stagetest.Near(t, "the hands-off flow", in.Site.Take.HandsOffM3S[0], 0.2)
	stagetest.Within(t, "the mean flow in a drier climate", in.Site.Regime.Annual.Mean(), 1, 0.01)

	in = envtest.Must(newStage(t, "preset: uk-1987\nreserved_flow: {rule: specific_flow, litres_per_s_km2: 6}").Inputs(&s))(t)
	stagetest.Near(t, "6 l/s from each of 50 km²", in.Site.Take.HandsOffM3S[0], 0.3)
}

func TestScheduleGivesTheFlowsAndNeedsNoWeir(t *testing.T) {
	sites := []site.Site{site.New("canal")}
	s := &sites[0]
	s.FlowSchedule = "4 4 2 2 2 2 2 2 2 2 2 1"
	s.HeadCurve = "1=30 2=32 4=29"
	ReadSchedules(sites)
	const otherDays = 365.25 - 59.25 - 31
	stagetest.Within(t, "the mean flow", s.MeanFlowM3S, (59.25*4+otherDays*2+31*1)/365.25, 0.002)
	stagetest.Near(t, "Q10", s.Q10M3S, 4)
	stagetest.Near(t, "Q50", s.Q50M3S, 2)
	stagetest.Near(t, "Q95", s.Q95M3S, 1)
	stagetest.Near(t, "the head", s.GrossHeadM, 32)
	if s.Seasons == nil {
		t.Error("the site has no seasons")
	}

	in := envtest.Must(newStage(t, "preset: uk-1987").Inputs(s))(t)
	stagetest.Near(t, "the flow that may be used of 1 m³/s", in.Site.Take.Usable(0, 1), 1)
	stagetest.Near(t, "the flow that sizes a weir", in.Works.MeanFlowM3S, 0)
	december := in.Site.Schedule[11]
	stagetest.Within(t, "the days of December", december.Days, 31, 0.05)
	stagetest.Near(t, "December's flow", december.FlowM3S, 1)
}

func TestGivenHeadStandsBesideAHeadCurve(t *testing.T) {
	sites := []site.Site{river(1, 25)}
	sites[0].HeadCurve = "1=30"
	ReadSchedules(sites)
	stagetest.Near(t, "the head", sites[0].GrossHeadM, 25)
}

func TestUnreadableCellsAreRefused(t *testing.T) {
	for cell, want := range map[string]string{"1,5": "use a point", "-1": "0 or more", "Inf": "0 or more", "1 2 3": "holds 3 values"} {
		sites := []site.Site{site.New("a")}
		sites[0].FlowSchedule = cell
		ReadSchedules(sites)
		stagetest.Says(t, "the schedule "+cell, sites[0].Detail, want)
	}
	for cell, want := range map[string]string{
		"pipeline": "list of pairs", "pipeline 5 6": "list of pairs", "pipeline=95,000": "thousands marks",
		"gold=1": "not a cost component", "intake=1 cost_intake=2": "quoted twice",
	} {
		_, err := parseQuotes(cell)
		stagetest.Says(t, "the quotes "+cell, err, want)
	}
	_, err := AddQuote(nil, "intake", math.NaN())
	stagetest.Says(t, "a blank price", err, "0 or more")

	sites := []site.Site{site.New("a")}
	sites[0].HeadCurve = "x=1"
	ReadSchedules(sites)
	stagetest.Says(t, "a head curve", sites[0].Reason, "head_curve cannot be read")
}
