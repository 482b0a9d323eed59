package turbine

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// near fails unless got is within tolerance of want.
func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.5g, want %g ± %.3g", what, got, want, tolerance)
	}
}

var defaultMaker = Maker{Coefficient: 4.5}

// The manufacturer's efficiencies of RETScreen (2004, Table 1).
func TestBrownLake(t *testing.T) {
	e := RETScreen(Unit{Kind: Francis, NetHeadM: 103.6, FlowM3S: 7.35}, defaultMaker)
	var worst float64
	for i, want := range []float64{0.93, 0.93, 0.93, 0.92, 0.91, 0.90, 0.90, 0.88, 0.87, 0.85, 0.84, 0.82} {
		got := e.At((7.35 - 0.35*float64(i)) / 7.35)
		near(t, "efficiency", got, want, 0.0465) // The manual gives 4.6 points.
		worst = max(worst, math.Abs(got-want))
	}
	t.Logf("at most %.1f points apart", 100*worst)
}

// The expected values are worked by hand from RETScreen (2004, Appendix A).
func TestEfficiencyFormulae(t *testing.T) {
	// At this head the specific speed is 170, and with this flow the throat is
	// 0.46 m, so the peak is 0.897 + 0.095 (1 - 0.789 / 0.46^0.2) = 0.90445.
	axial := Unit{Kind: Kaplan, NetHeadM: 800.0 / 170 * 800 / 170, FlowM3S: 1}
	kaplan := RETScreen(axial, defaultMaker)
	near(t, "Kaplan at its peak", kaplan.At(0.75), 0.90445, 1e-4)
	near(t, "Kaplan at half that", kaplan.At(0.375), 0.90445*(1-3.5/64), 1e-4)
	axial.Kind = Propeller
	propeller := RETScreen(axial, defaultMaker)
	near(t, "propeller at half flow", propeller.At(0.5), 0.90445*(1-1.25*0.45692), 1e-4)
	crossflow := RETScreen(Unit{Kind: Crossflow, NetHeadM: 20, FlowM3S: 1}, defaultMaker)
	near(t, "crossflow at half flow", crossflow.At(0.5), 0.71492, 1e-4)
	// One jet and 2.5394 m³/s give a wheel of 1 m.
	wheel := Unit{Kind: Pelton, NetHeadM: 200, FlowM3S: 2.5394}
	pelton := RETScreen(wheel, defaultMaker)
	near(t, "Pelton at its peak", pelton.At(0.663), 0.864, 1e-4)
	near(t, "Pelton at half that", pelton.At(0.3315), 0.864*(1-1.335/64), 1e-4)
	wheel.Kind = Turgo
	turgo := RETScreen(wheel, defaultMaker)
	near(t, "Turgo at its peak", turgo.At(0.663), 0.834, 1e-4)
}

func TestSmallWheelsDoNotGainEfficiency(t *testing.T) {
	e := RETScreen(Unit{Kind: Pelton, NetHeadM: 100, FlowM3S: 0.02}, defaultMaker)
	near(t, "peak of a 15 kW wheel (Jones, Table 2.1)", e.At(0.663), 0.75, 1e-9)
	if !strings.Contains(e.Warning, "35-2000 kW") {
		t.Errorf("the warning %q names no range", e.Warning)
	}
}

func TestEfficiencyIsPhysical(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 1))
	kinds := []string{Crossflow, Turgo, Pelton, Francis, Propeller, Kaplan}
	for range 20000 {
		u := Unit{kinds[r.IntN(6)], math.Exp(r.Float64()*9 - 2), math.Exp(r.Float64()*14 - 8), r.IntN(7)}
		e := RETScreen(u, Maker{2.8 + 3.3*r.Float64(), 0.25*r.Float64() - 0.2})
		if got := e.At(r.Float64() * 1.1); !(got >= 0 && got <= 0.95) {
			t.Fatalf("%+v has an efficiency of %g", u, got)
		}
	}
}

// The two examples of ESHA (2004, §6.2.2).
func TestESHASimilarity(t *testing.T) {
	model, rpm := Unit{NetHeadM: 80, FlowM3S: 10}.Similar(750, 0.2, 10)
	near(t, "model flow", model.FlowM3S, 0.141, 0.0005)
	near(t, "model speed", rpm, 1326, 0.5)
	lower, rpm := Unit{NetHeadM: 120, FlowM3S: 1}.Similar(750, 1, 100)
	near(t, "flow at 100 m", lower.FlowM3S, 0.913, 0.0005)
	near(t, "speed at 100 m", rpm, 685, 0.5)
}

// The examples of ESHA (2004, §6.2.4).
func TestESHASelection(t *testing.T) {
	within := func(u Unit, rpm float64) bool {
		least, most := u.specificSpeedRange()
		return u.SpecificSpeed(rpm) >= least && u.SpecificSpeed(rpm) <= most
	}
	near(t, "specific speed", Unit{NetHeadM: 100, FlowM3S: 0.9}.SpecificSpeed(1500), 0.135, 0.0005)
	if !within(Unit{Francis, 100, 0.9, 0}, 1500) || within(Unit{Pelton, 100, 0.9, 4}, 1500) || within(Unit{Kaplan, 100, 0.9, 0}, 1500) {
		t.Error("only a Francis turbine suits 1500 rpm")
	}
	wheel := Unit{Pelton, 400, 0.42, 1}.Runner(1000, 0)
	near(t, "specific speed of the wheel", wheel.SpecificSpeed, 0.022, 0.0005)
	near(t, "its diameter", wheel.DiameterM, 0.815, 0.002)

	// The guide rounds sigma from 0.0897 to 0.09, which is 0.03 m of setting.
	francis := Unit{Francis, 100, 1, 0}
	rpm := 0.15 / francis.SpecificSpeed(1)
	near(t, "sigma", francis.Runner(rpm, 0).Sigma, 0.090, 0.0005)
	near(t, "setting at sea level", francis.Runner(rpm, 0).SettingM, 1.41, 0.08)
	near(t, "setting at 2000 m", francis.Runner(rpm, 2000).SettingM, -0.79, 0.08)
}

// The example of ESHA (2004, §6.9).
func TestESHAExample(t *testing.T) {
	d, at := Drivetrain{FrequencyHz: 50, LeastSettingM: -2}, Station{AltitudeM: 1000}
	for _, c := range []struct {
		jets                            int
		rpm, nQE, wheel, bucket, nozzle float64
	}{{1, 333, 0.023, 1.733, 0.547, 0.217}, {4, 600, 0.042, 0.962, 0.274, 0.108}} {
		s := d.Choose(Unit{Pelton, 200, 1.5, c.jets}, at)
		near(t, "speed", s.SpeedRPM, c.rpm, 0.5)
		near(t, "specific speed", s.SpecificSpeed, c.nQE, 0.0005)
		near(t, "wheel", s.DiameterM, c.wheel, 0.003)
		near(t, "bucket", s.BucketWidthM, c.bucket, 0.0005)
		near(t, "nozzle", s.JetDiameterM, c.nozzle, 0.0005)
	}
	for _, c := range []struct{ lowest, rpm, nQE, outlet, inlet, sigma, setting float64 }{
		{-2, 1500, 0.104, 0.453, 0.595, 0.0533, -1.35}, {0, 1000, 0.069, 0.576, 1.02, 0.0305, 3.21},
	} {
		d.LeastSettingM = c.lowest
		s := d.Choose(Unit{Francis, 200, 1.5, 0}, at)
		near(t, "speed", s.SpeedRPM, c.rpm, 0)
		near(t, "specific speed", s.SpecificSpeed, c.nQE, 0.0005)
		near(t, "outlet", s.DiameterM, c.outlet, 0.001)
		near(t, "inlet", s.InletDiameterM, c.inlet, 0.002)
		near(t, "band", s.BandDiameterM, c.inlet, 0.002)
		near(t, "sigma", s.Sigma, c.sigma, 0.0002)
		near(t, "setting", s.SettingM, c.setting, 0.05)
	}
}

func TestDrivesAndGenerators(t *testing.T) {
	d := Drivetrain{FrequencyHz: 60, DirectAboveRPM: 400, SynchronousFromKW: 1000, GeneratorMargin: 1.3}
	// The limit of 722 rpm in ESHA's example admits 720 rpm at 60 Hz (Table 6.5).
	if s := d.Choose(Unit{Pelton, 200, 1.5, 4}, Station{UnitKW: 2500}); s.SpeedRPM != 720 || s.GeneratorRPM != 720 || s.DriveRatio != 1 || s.Generator != "synchronous" {
		t.Errorf("Pelton set: %+v", s)
	}
	low := Unit{Kaplan, 3.6, 15, 0}
	s := d.Choose(low, Station{UnitKW: 450})
	if s.SpeedRPM >= 400 || s.GeneratorRPM != 1200 || s.DriveRatio <= 3 || s.Generator != "induction" || s.SettingM < 0 {
		t.Errorf("Kaplan set: %+v", s)
	}
	// RETScreen's throat for this flow is an independent estimate of the size.
	near(t, "Kaplan runner", s.DiameterM, 0.46*math.Pow(15, 0.473), 0.3)
	if d.Choose(low, Station{UnitKW: 450, Isolated: true}).Generator != "synchronous" {
		t.Error("an isolated unit needs a synchronous generator")
	}
	if s := d.Choose(Unit{Francis, 300, 0.1, 0}, Station{}); !strings.Contains(s.Warning, "0.05 to 0.33") {
		t.Errorf("the warning %q names no range", s.Warning)
	}
}
