package waterway_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/hydrology/waterway"
)

func rules(t *testing.T) *waterway.Rules {
	s, err := configs.Preset("uk-1987")
	if err != nil {
		t.Fatal(err)
	}
	return &s.Design.Waterway
}

// near fails unless got is within the share tolerance of want.
func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got/want-1) <= tolerance) {
		t.Errorf("%s = %.6g, want %.6g within %g%%", what, got, want, 100*tolerance)
	}
}

func ExampleBoreFor() {
	// Lose 5% of a head of 50 m in 200 m of pipe.
	fmt.Printf("%.2f m\n", waterway.BoreFor(0.5, 0.05*50/200, 0.1).DiameterM)
	// Output: 0.48 m
}

func TestColebrookWhite(t *testing.T) {
	// Von Kármán's law for a wholly rough pipe.
	near(t, "rough friction", waterway.Bore{DiameterM: 1, RoughnessMM: 10}.Friction(100), math.Pow(2*math.Log10(370), -2), 1e-3)
	// The Moody chart has 0.0180 for a smooth pipe at a Reynolds number of 100,000.
	near(t, "smooth friction", waterway.Bore{DiameterM: 1}.Friction(0.114*math.Pi/4), 0.0180, 2e-3)
	r := rand.New(rand.NewPCG(3, 4))
	for range 1000 {
		q, gradient := math.Exp(8*r.Float64()-4), math.Exp(6*r.Float64()-8)
		near(t, "flow by the explicit form", waterway.BoreFor(q, gradient, r.Float64()).FlowM3S(gradient), q, 1e-7)
	}
}

// Worked by hand from Jones (1988, §3.2.3 and §3.2.4).
func TestIntake(t *testing.T) {
	r := rules(t)
	r.Screen = waterway.Screen{ApproachMS: 0.5, BarMM: 10, GapMM: 80, AngleDeg: 30, Coefficient: 2.4}
	in := r.Intake(1.2)
	near(t, "screen area", in.ScreenAreaM2, 2.4, 1e-12)
	near(t, "screen loss", in.ScreenLossM, 2.4/16*0.25/19.62*0.5, 1e-9)
	near(t, "basin length", in.BasinLengthM, 60*1.2/(2*in.BasinWidthM), 1e-12)
	near(t, "basin section", in.BasinWidthM*in.BasinDepthM*r.Basin.ThroughMS, 1.2, 1e-12)
	// Jones gives 2 m a minute for a grain of 0.3 mm.
	r.Basin.GrainMM = 0.3
	near(t, "basin length by Ramos", r.Intake(1.2).BasinLengthM, in.BasinLengthM, 0.25)
	// Stokes's law holds for a fine grain.
	r.Basin.GrainMM = 0.01
	near(t, "settling of silt", 1.2/(r.Intake(1.2).BasinLengthM*in.BasinWidthM), 9.81*1.5*1e-10/(18*1.14e-6), 0.01)
}

// The section that comes out must carry the flow by Manning's equation.
func TestChannel(t *testing.T) {
	r := rules(t)
	for name, l := range map[string]waterway.Lining{"unlined": r.Leat.Unlined, "geotextile": r.Leat.Geotextile, "concrete": r.Leat.Concrete} {
		c := r.Channel(2, name)
		area := c.LeatDepthM * (c.LeatWidthM + c.LeatBedM) / 2
		perimeter := c.LeatBedM + 2*math.Hypot(c.LeatDepthM, (c.LeatWidthM-c.LeatBedM)/2)
		near(t, name, area*math.Pow(area/perimeter, 2.0/3)*math.Sqrt(c.LeatSlope)/l.Manning, 2, 1e-9)
	}
}

// A pipe of 1 m at 2 m/s, worked by hand from Ramos (2000).
var pipe = waterway.Pipe{LengthM: 1000, DiameterM: 1, FlowM3S: math.Pi / 2, GrossHeadM: 100}

func TestPenstock(t *testing.T) {
	r := rules(t)
	all := r.Materials
	r.Materials, r.ClosureS, r.SubmergenceFactor = all[len(all)-1:], 20, 1.7
	d := r.Penstock(pipe)
	near(t, "wall against vacuum (5.41)", d.WallMM, 9.4, 1e-9)
	near(t, "wave speed (7.6a)", d.WaveSpeedMS, 991.9, 1e-3)
	near(t, "Joukowsky (7.7)", d.JoukowskyM, 202.2, 1e-3)
	near(t, "Michaud (7.9)", d.SurgeM, 20.39, 1e-3)
	near(t, "starting time (7.10)", d.StartingS, 2.039, 1e-3)
	near(t, "submergence (5.1)", d.SubmergenceM, 1.0855, 1e-3)
	near(t, "economic diameter (5.37)", d.EconomicDiameterM, 1.3*1.2143*0.33113, 1e-3)
	if d.NeedsTank {
		t.Error("a surge of 20% and a starting time of 2 s need no tank")
	}
	high := pipe
	high.GrossHeadM = 600
	near(t, "wall by hoop stress", r.Penstock(high).WallMM, 9810*620.39/(2*140e3)+1, 1e-4)

	long := pipe
	long.LengthM, long.LossM = 2000, 5
	d = r.Penstock(long)
	near(t, "tank of 1.5 Thoma areas (7.52)", d.TankDiameterM, math.Sqrt(1.5*2000*0.20387/(95*5)), 1e-3)

	r.Materials = all
	for headM, want := range map[float64]string{50: "grp", 225: "ductile iron", 400: "steel"} {
		high.GrossHeadM = headM
		if got := r.Penstock(high); got.Material != want || got.Warning != "" {
			t.Errorf("%g m: %q, want %q; %s", headM, got.Material, want, got.Warning)
		}
	}
	if high.GrossHeadM = 5000; !strings.Contains(r.Penstock(high).Warning, "4000 m of water") {
		t.Error("no warning names the rating")
	}
}

func simulate(t *testing.T, c waterway.Closure) waterway.Transient {
	t.Helper()
	tr, err := c.Simulate()
	if err != nil {
		t.Fatal(err)
	}
	return tr
}

func TestInstantClosureGivesJoukowsky(t *testing.T) {
	tr := simulate(t, waterway.Closure{Pipe: pipe, WaveSpeedMS: 1000})
	near(t, "surge", tr.MaxHeadM-100, 1000*2/9.81, 1e-9)
	back := slices.IndexFunc(tr.HeadM, func(m float64) bool { return m < 99 })
	near(t, "the wave's return", tr.TimeS[back], 2, 0.03)
	if tr.Warning == "" {
		t.Error("no warning of the vacuum that follows")
	}
}

// Allievi's limit for a slow closure, which Michaud's formula bounds.
func TestSlowClosureGivesAllievi(t *testing.T) {
	tr := simulate(t, waterway.Closure{Pipe: pipe, WaveSpeedMS: 1000, ClosureS: 30})
	k := 1000 * 2 / (9.81 * 100 * 30)
	near(t, "surge", tr.MaxHeadM-100, 100*k*(k/2+math.Sqrt(1+k*k/4)), 0.02)
}

// Ramos (2000, equations 7.49 to 7.51). The tank stands 2% of the way up the pipe.
func TestSurgeTank(t *testing.T) {
	c := waterway.Closure{Pipe: pipe, WaveSpeedMS: 1400, TankDiameterM: 3, ClosureS: 1}
	tr := simulate(t, c)
	lengthM := 1000 * (1 - 1/float64(len(tr.Envelope)-1))
	want, swingM := 2*math.Pi*math.Sqrt(lengthM*9/9.81), 2*math.Sqrt(lengthM/(9.81*9))
	got := tr.TankPeriodS
	t.Logf("period %.2f s against %.2f s", got, want)
	near(t, "period, which the manual gives as 0.02 s out", got, want, 0.03/188)
	near(t, "swing", slices.Max(tr.TankM)-100, swingM, 0.005)
	c.LossM = 2
	near(t, "Jaeger's rise", slices.Max(simulate(t, c).TankM)-100, swingM-2*2.0/3+4/(9*swingM), 0.015)
}
