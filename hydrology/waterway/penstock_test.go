package waterway_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/hydrology/waterway"
)

// narrow carries 3 m/s in a bore of 0.5 m, so that no factor of its formulae is 1.
var narrow = waterway.Pipe{LengthM: 900, DiameterM: 0.5, FlowM3S: 3 * math.Pi / 16, GrossHeadM: 100, LossM: 4}

func steelRules(t *testing.T) *waterway.Rules {
	r := rules(t)
	r.Materials = r.Materials[len(r.Materials)-1:]
	return r
}

// Ramos (2000), written out.
func TestNarrowPenstockAndItsTank(t *testing.T) {
	r := steelRules(t)
	r.ThomaFactor = 4
	d := r.Penstock(narrow)
	near(t, "submergence (5.1)", d.SubmergenceM, 2.3*3*math.Sqrt(0.5/9.81), 1e-9)
	near(t, "wall (5.41)", d.WallMM, 5.2, 1e-9)
	near(t, "wave speed (7.6a)", d.WaveSpeedMS, 1425/math.Sqrt(1+2*500/(200*5.2)), 1e-9)
	near(t, "starting time (7.10)", d.StartingS, 2700/(9.81*96), 1e-9)

	areaRatio := 4 * 900 * (9 / 19.62) / (96 * 4) // of the tank to the pipe
	swingM := 3 * math.Sqrt(900/(9.81*areaRatio))
	near(t, "tank of 4 Thoma areas (7.52)", d.TankDiameterM, 0.5*math.Sqrt(areaRatio), 1e-9)
	near(t, "its period (7.50)", d.TankPeriodS, 2*math.Pi*math.Sqrt(900*areaRatio/9.81), 1e-9)
	near(t, "its rise (7.51)", d.TankRiseM, swingM-2*4.0/3+16/(9*swingM), 1e-9)
}

// The narrow pipe starts in 2.87 s, and its surge is 550 m over the closing time in s.
func TestWhenATankIsNeeded(t *testing.T) {
	for _, c := range []struct {
		name                   string
		closureS, maxStartingS float64
		deflector, want        bool
	}{
		{name: "a surge of 28% and a start in time", closureS: 20, maxStartingS: 3},
		{name: "a surge of 37%, above the 35% allowed", closureS: 15, maxStartingS: 3, want: true},
		{name: "a slow start", closureS: 20, maxStartingS: 2.5, want: true},
		{name: "a deflector, which closes in 40 s", closureS: 1, maxStartingS: 2.5, deflector: true},
	} {
		r := steelRules(t)
		r.ClosureS = c.closureS
		r.MaxStartingS = c.maxStartingS
		p := narrow
		p.Deflector = c.deflector
		if got := r.Penstock(p).NeedsTank; got != c.want {
			t.Errorf("%s: needs a tank: %v", c.name, got)
		}
	}
}

func TestMaterialMustBeMadeInTheBoreAndStandTheSurge(t *testing.T) {
	r := rules(t)
	p := narrow
	p.GrossHeadM = 190 // With 55 m of surge, above the 240 m of plastic.
	if got := r.Penstock(p).Material; got != "ductile iron" {
		t.Errorf("190 m with its surge takes %s", got)
	}
	p = waterway.Pipe{LengthM: 10, DiameterM: 0.06, FlowM3S: 0.001, GrossHeadM: 20}
	if got := r.Penstock(p).Material; got != "steel" {
		t.Errorf("a bore of 60 mm takes %s, which is not made so small", got)
	}
}

func TestClosureWithFriction(t *testing.T) {
	// A valve that hardly moves leaves the steady flow as it is.
	tr := simulate(t, waterway.Closure{Pipe: narrow, WaveSpeedMS: 1000, ClosureS: 2000})
	near(t, "the head before the closure", tr.HeadM[0], 96, 1e-9)
	near(t, "the head just after it starts", tr.HeadM[1], 96, 0.003)
	near(t, "the head long after it", tr.HeadM[len(tr.HeadM)-1], 100, 0.003)

	// Joukowsky's surge reaches every point of a pipe with no friction.
	tr = simulate(t, waterway.Closure{Pipe: pipe, WaveSpeedMS: 1000})
	near(t, "the least of the envelope", slices.Min(tr.Envelope[1:]), 100+2000/9.81, 1e-9)
	near(t, "the downsurge", tr.MinHeadM, 100-2000/9.81, 1e-9)

	for name, c := range map[string]waterway.Closure{
		"no wave speed":  {Pipe: pipe},
		"a rigid column": {Pipe: pipe, WaveSpeedMS: 1e7, ClosureS: 600},
	} {
		if _, err := c.Simulate(); err == nil {
			t.Errorf("%s is simulated", name)
		}
	}
}

func TestLaminarFlowFollowsPoiseuille(t *testing.T) {
	near(t, "gradient", waterway.Bore{DiameterM: 0.1}.Gradient(1e-5), 128*1.14e-6*1e-5/(math.Pi*9.81*1e-4), 1e-9)
}

func TestSectionsKeepTheirSettings(t *testing.T) {
	r := rules(t)
	in := r.Intake(1.2)
	near(t, "the basin's width over its depth", in.BasinWidthM/in.BasinDepthM, 1.5, 1e-12)
	c := r.Channel(2, "unlined")
	near(t, "the leat's velocity", 2/(c.LeatDepthM*(c.LeatWidthM+c.LeatBedM)/2), 0.5, 1e-9)
	near(t, "the slope of its sides", 2*c.LeatDepthM/(c.LeatWidthM-c.LeatBedM), math.Tan(34*math.Pi/180), 1e-9)
}

func TestRulesAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*waterway.Rules){
		"materials: give":     func(r *waterway.Rules) { r.Materials = nil },
		"entry 1 needs":       func(r *waterway.Rules) { r.Materials = []waterway.Material{{Name: "wood"}} },
		"allowed_surge: give": func(r *waterway.Rules) { r.AllowedSurge = nil },
		"pair 2 needs":        func(r *waterway.Rules) { r.AllowedSurge = [][2]float64{{50, 0.5}, {40, 0.5}} },
	} {
		r := rules(t)
		spoil(r)
		if err := r.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
