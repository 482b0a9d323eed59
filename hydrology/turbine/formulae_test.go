package turbine

import (
	"math"
	"testing"
)

// RETScreen (2004, Appendix A), written out away from its default inputs.
func TestEfficiencyAwayFromTheDefaults(t *testing.T) {
	pow := math.Pow
	maker := Maker{Coefficient: 3, Adjustment: -0.02}

	francis := RETScreen(Unit{Kind: Francis, NetHeadM: 36, FlowM3S: 30}, maker) // nq = 100
	speedLoss := pow(44.0/256, 2)
	peak := 0.919 - speedLoss + (0.081+speedLoss)*(1-0.789*pow(0.41*pow(30, 0.473), -0.2)) - 0.0305 + 0.015
	peakShare := 0.65 * pow(100, 0.05)
	drop := 0.0072 * pow(100, 0.4)
	near(t, "a large Francis at its peak", francis.At(peakShare), peak-0.02, 1e-12)
	near(t, "at half that flow", francis.At(peakShare/2), peak*(1-1.25*pow(0.5, 1.99))-0.02, 1e-12)
	near(t, "half way to full flow", francis.At((1+peakShare)/2), peak*(1-drop/4)-0.02, 1e-12)

	kaplan := RETScreen(Unit{Kind: Kaplan, NetHeadM: 4, FlowM3S: 1}, maker) // nq = 400
	speedLoss = pow(230.0/700, 2)
	peak = 0.905 - speedLoss + (0.095+speedLoss)*(1-0.789*pow(0.46, -0.2)) - 0.0305 + 0.015
	near(t, "a fast Kaplan at its peak", kaplan.At(0.75), peak-0.02, 1e-12)

	pelton := RETScreen(Unit{Kind: Pelton, NetHeadM: 400, FlowM3S: 9, Jets: 4}, maker)
	peak = 0.864 * pow(49.4*20*pow(4, 0.02)/(31*30), 0.04)
	near(t, "four jets at half the peak's flow", pelton.At(0.333), peak*(1-1.41*pow(0.5, 7.2))-0.02, 1e-12)

	crossflow := RETScreen(Unit{Kind: Crossflow, NetHeadM: 20, FlowM3S: 1}, maker)
	near(t, "a crossflow at a fifth of its flow", crossflow.At(0.2), 0.79-0.12-1.37*pow(0.8, 14)-0.02, 1e-12)

	near(t, "Jones's impulse peak half way from 35 to 75 kW", impulsePeak((35/0.75+75/0.83)/2), 0.79, 1e-12)
	if RETScreen(Unit{Kind: Francis, NetHeadM: 9, FlowM3S: 1}, maker).Warning == "" {
		t.Error("a Francis turbine under 10 m has no warning")
	}
	if unknown := RETScreen(Unit{Kind: Oscillator}, Maker{Adjustment: 0.05}); unknown.At(1) != 0 {
		t.Errorf("a kind that RETScreen lacks has an efficiency of %g", unknown.At(1))
	}
}

// ESHA (2004), equations 6.10 to 6.12 and 6.20 to 6.29, and Table 6.6, written out.
func TestReactionRunners(t *testing.T) {
	at := func(kind string, nQE float64) (Runner, float64) {
		u := Unit{Kind: kind, NetHeadM: 16, FlowM3S: 5}
		rpm := nQE / u.SpecificSpeed(1)
		return u.Runner(rpm, 0), rpm
	}
	kaplan, rpm := at(Kaplan, 0.5)
	near(t, "Kaplan tips (6.23)", kaplan.DiameterM, 84.5*1.591*4/rpm, 1e-9)
	near(t, "Kaplan hub (6.24)", kaplan.HubDiameterM, 0.4402*kaplan.DiameterM, 1e-9)
	near(t, "Kaplan sigma (6.29)", kaplan.Sigma, 1.5241*math.Pow(0.5, 1.46)+4/(19.62*16), 1e-9)
	francis, _ := at(Francis, 0.2)
	near(t, "the band of a fast Francis (6.22)", francis.BandDiameterM, francis.DiameterM/1.03562, 1e-9)

	for kind, want := range map[string]float64{Kaplan: 3.2, Propeller: 2.6, Francis: 2.2, Pelton: 1.9} {
		r, rpm := at(kind, 0.2)
		near(t, kind+" runaway over rated speed", r.RunawayRPM/rpm, want, 1e-9)
	}
	for kind, want := range map[string]float64{
		Francis: 1.924 / math.Pow(36, 0.512), Kaplan: 2.294 / math.Pow(36, 0.486), Propeller: 2.716 / 6, Crossflow: 0.516 / 6, Turgo: 0.1,
	} {
		near(t, "the usual specific speed of a "+kind, Unit{Kind: kind, NetHeadM: 36, Jets: 4}.usualSpecificSpeed(), want, 1e-9)
	}
}

func TestGivenAndGearedSpeeds(t *testing.T) {
	d := Drivetrain{FrequencyHz: 50, DirectAboveRPM: 400, SynchronousFromKW: 1000, GeneratorMargin: 1.3}
	u := Unit{Kind: Francis, NetHeadM: 50, FlowM3S: 2}
	for rpm, generatorRPM := range map[float64]float64{750: 750, 800: 1000} {
		s := d.Choose(u, Station{SpeedRPM: rpm, UnitKW: 800})
		near(t, "the given speed", s.SpeedRPM, rpm, 0)
		near(t, "the generator's speed", s.GeneratorRPM, generatorRPM, 0)
		near(t, "the drive ratio", s.DriveRatio, generatorRPM/rpm, 1e-12)
		near(t, "the generator's rating", s.GeneratorKVA, 1040, 1e-9)
	}
	if s := d.Choose(u, Station{SpeedRPM: 3000}); s.Warning == "" {
		t.Errorf("a specific speed of %.2f has no warning", s.SpecificSpeed)
	}

	// The setting decides the speed of this unit, which is geared.
	low := Unit{Kind: Kaplan, NetHeadM: 10, FlowM3S: 30}
	d.LeastSettingM = 2
	s := d.Choose(low, Station{AltitudeM: 1500})
	near(t, "the geared ratio", s.DriveRatio*s.SpeedRPM, 1000, 1e-9)
	near(t, "the setting at altitude", s.SettingM, low.Runner(s.SpeedRPM, 1500).SettingM, 0)
	if faster := low.Runner(s.SpeedRPM/0.95, 1500); s.SettingM < 2 || faster.SettingM >= 2 {
		t.Errorf("the runner is set at %.2f m, and one a step faster at %.2f m; 2 m must lie between", s.SettingM, faster.SettingM)
	}
	if (Drivetrain{FrequencyHz: 55}).Validate() == nil || d.Validate() != nil {
		t.Error("only grids of 50 and 60 Hz must pass")
	}
}
