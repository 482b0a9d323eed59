package site

import (
	"fmt"
	"math"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/econ/network"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func TestNewSiteKnowsOnlyItsID(t *testing.T) {
	s := New("a")
	if s.ID != "a" || s.Status != OK || Known(s.GrossHeadM) || Known(s.Soil[4]) {
		t.Errorf("got %+v", s)
	}
	if Or(0, 7) != 0 || Or(math.NaN(), 7) != 7 {
		t.Error("zero is a known value, and NaN is not")
	}
}

func TestChangesOfStatus(t *testing.T) {
	fail := func(s *Site) { s.Fail("failure", "%d", 1) }
	failAgain := func(s *Site) { s.Fail("second failure", "") }
	reject := func(s *Site) { s.Reject("rejection", "%d", 2) }
	screen := func(s *Site) { s.ScreenOut("limit", "%d", 3) }
	giveFlows := func(s *Site) { s.Seasons = flow.EvenSeasons() }
	type steps []func(*Site)
	for name, c := range map[string]struct {
		steps steps
		want  string
	}{
		"the first failure stands":         {steps{fail, failAgain, reject, screen}, "failed failure 1 live=false"},
		"a rejection is final":             {steps{reject, screen}, "rejected rejection 2 live=false"},
		"a screened site stays live":       {steps{screen}, "rejected limit 3 live=true"},
		"a screened site can be rejected":  {steps{screen, reject}, "rejected rejection 2 live=false"},
		"a screened site can fail":         {steps{screen, fail}, "failed failure 1 live=false"},
		"a site with flows can reopen":     {steps{giveFlows, reject, (*Site).Reopen}, "ok   live=true"},
		"a site without flows cannot":      {steps{reject, (*Site).Reopen}, "rejected rejection 2 live=false"},
		"a failed site cannot be reopened": {steps{giveFlows, fail, (*Site).Reopen}, "failed failure 1 live=false"},
	} {
		s := New("a")
		for _, step := range c.steps {
			step(&s)
		}
		if got := fmt.Sprintf("%s %s %s live=%t", s.Status, s.Reason, s.Detail, s.Live()); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestEachWarningIsGivenOnce(t *testing.T) {
	s := New("a")
	s.Warn("under %d m", 5)
	s.Warn("dry")
	s.Warn("under 5 m")
	if s.Warnings != "under 5 m; dry" {
		t.Errorf("got %q", s.Warnings)
	}
}

func TestOptionPassesOnEveryField(t *testing.T) {
	o := Option{
		Turbine: "turgo", Units: 2, Pipes: 3, DesignFlowM3S: 0.4, PipeDiameterM: 0.5, HeadLossM: 6,
		CapacityKW: 70, EnergyMWh: 800, CapitalCost: 9000, WaterM3: 1e6,
		MonthShares: [12]float32{0: 0.5, 11: 1.5},
	}
	wantChoice := plant.Choice{Turbine: "turgo", Units: 2, Pipes: 3, DesignFlowM3S: 0.4, PipeDiameterM: 0.5, HeadLossM: 6}
	if got := o.Choice(); got != wantChoice {
		t.Errorf("the choice is %+v, want %+v", got, wantChoice)
	}

	s := New("a")
	s.Region = "Powys"
	s.OnSiteDemand = true
	want := finance.Scheme{CapitalCost: 9000, WaterM3: 1e6, Region: "Powys"}
	want.CapacityKW = 70
	want.EnergyMWh = 800
	want.MonthlyMWh = [12]float64{0: 200, 11: 600}
	want.OnSiteDemand = true
	if got := s.Money(&o); got != want {
		t.Errorf("the cash flow rests on %+v, want %+v", got, want)
	}
	if got := new(Option).MonthlyMWh(); got != [12]float64{} {
		t.Errorf("an option with no energy has the months %v", got)
	}
}

func TestScaleCostsReachesEveryModel(t *testing.T) {
	d := Design{Breakdown: cost.Breakdown{Intake: 5}, Comparison: cost.Comparison{Jones: 1, RETScreen: 2, Aggidis: 3, ORNL: 4}}
	d.ScaleCosts(10)
	if want := (cost.Comparison{Jones: 10, RETScreen: 20, Aggidis: 30, ORNL: 40}); d.Comparison != want || d.Total() != 50 {
		t.Errorf("got %+v and a total of %g", d.Comparison, d.Total())
	}
}

func TestReach(t *testing.T) {
	at := Terrain{Basin: 1, Top: 5, TopEnd: 7, Foot: 2, IntakeM: 500, PowerhouseM: 100}
	if at.Reach() != (network.Reach{}) || at.ReachWKT() != "" {
		t.Error("a site that was traced, but depletes no reach, must compete with no other")
	}
	at.FootEnd = 9
	at.Course = envtest.Must(wkb.Marshal(orb.LineString{{1, 2}, {3, 4}}))(t)
	want := network.Reach{Basin: 1, Top: 5, TopEnd: 7, Foot: 2, FootEnd: 9, IntakeM: 500, PowerhouseM: 100}
	if at.Reach() != want || at.ReachWKT() != "LINESTRING(1 2,3 4)" {
		t.Errorf("got %+v along %s", at.Reach(), at.ReachWKT())
	}
}
