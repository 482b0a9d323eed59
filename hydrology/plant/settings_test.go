package plant_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/hydrology/turbine"
	"github.com/headrace/headrace/hydrology/waterway"
)

// The expected values in this file are worked by hand from the manual.

func options(t *testing.T, r plant.Rules, s plant.Site) []plant.Option {
	t.Helper()
	all, err := plant.NewDesigner(r).Options(s, nil)
	if err != nil {
		t.Fatal(err)
	}
	return all
}

// distinct returns the sorted values that a measure takes over some options.
func distinct(all []plant.Option, of func(plant.Option) float64) []float64 {
	var values []float64
	for _, o := range all {
		values = append(values, math.Round(1e6*of(o))/1e6)
	}
	slices.Sort(values)
	return slices.Compact(values)
}

func TestCapacityIsTheProductOfItsEfficiencies(t *testing.T) {
	r := rules("gb-2025")
	r.DriveEfficiency = 0.9
	r.GeneratorEfficiency = [][2]float64{{0, 0.5}, {1000, 1}}
	r.Turbines.Crossflow.Peak = [][2]float64{{0, 0.4}, {800, 0.8}} // 0.8 at 1,000 kW of water
	r.Turbines.Crossflow.PartFlow = [][2]float64{{0.5, 1}, {1, 0.95}}
	d := plant.NewDesigner(r)
	s := river(20, 0, 5, 0.5)
	o := evaluate(t, d, s, plant.Choice{Turbine: "crossflow", Units: 2, DesignFlowM3S: 6})

	const waterKW = 9.81 * 3 * 19.4
	const shaftKW = waterKW * (0.4 + 0.4*waterKW/1000) * 0.95 * 0.9
	const capacityKW = 2 * shaftKW * (0.5 + 0.5*shaftKW/1000) * 0.99 * 0.99
	near(t, "capacity", o.CapacityKW, capacityKW, 1e-9)
	near(t, "one unit at half flow", d.PowerKW(s, o, 1.5), capacityKW/4/0.95*(20-0.6/16)/19.4, 1e-9)
	near(t, "two units at three quarters", d.PowerKW(s, o, 4.5), capacityKW*0.75*0.975/0.95*(20-0.6*9/16)/19.4, 1e-9)
	near(t, "output below the cut-off", d.PowerKW(s, o, 0.49), 0, 0)
}

func TestRETScreenSettingsReachTheCurve(t *testing.T) {
	r := plain()
	r.EfficiencyModel = "retscreen"
	r.Jets = 4
	r.RETScreen = plant.RETScreen{ManufactureCoefficient: 3, EfficiencyAdjustment: -0.05}
	d := plant.NewDesigner(r)
	s := river(100, 0, 5, 0.5)
	for _, kind := range []string{"francis", "pelton"} {
		o := evaluate(t, d, s, plant.Choice{Turbine: kind, Units: 2, DesignFlowM3S: 6})
		curve := turbine.RETScreen(turbine.Unit{Kind: kind, NetHeadM: 100, FlowM3S: 3, Jets: 4}, turbine.Maker{Coefficient: 3, Adjustment: -0.05})
		near(t, kind+" at full flow", o.CapacityKW, 981*6*curve.At(1), 1e-9)
		near(t, kind+" at half of one unit's flow", d.PowerKW(s, o, 1.5), 981*1.5*curve.At(0.5), 1e-9)
	}
	o := evaluate(t, d, s, plant.Choice{Turbine: "crossflow", DesignFlowM3S: 6})
	near(t, "a manufacturer's curve, which replaces the formula", o.CapacityKW, 981*6*0.8, 1e-9)
}

func TestDesignFlowsAndUnitsThatAreTried(t *testing.T) {
	r := plain()
	r.FlowMultiples = []float64{2, 0.5}
	r.MaxUnits = 2
	flows := func(o plant.Option) float64 { return o.DesignFlowM3S }
	units := func(o plant.Option) float64 { return float64(o.Units) }
	for _, c := range []struct {
		name   string
		change func(*plant.Site)
		of     func(plant.Option) float64
		want   []float64
	}{
		{"multiples of the mean less Q95", func(s *plant.Site) { s.Q95M3S = 0.4 }, flows, []float64{0.8, 3.2}},
		{"flows under a cap", func(s *plant.Site) { s.Take.CapM3S = 3 }, flows, []float64{1, 3}},
		{"flows up to the greatest there is", func(s *plant.Site) { s.Take.Share = 0.5 }, flows, []float64{1, 2}},
		{"multiples of the firm flow", func(s *plant.Site) { s.Q95M3S = 2 }, flows, []float64{0.1, 0.4}},
		{"a fixed flow", func(s *plant.Site) { s.DesignFlowM3S = 1.7 }, flows, []float64{1.7}},
		{"units up to max_units", func(*plant.Site) {}, units, []float64{1, 2}},
		{"a fixed number of units", func(s *plant.Site) { s.Units = 4 }, units, []float64{4}},
	} {
		s := straight()
		c.change(&s)
		if got := distinct(options(t, r, s), c.of); !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", c.name, got, c.want)
		}
	}
}

func TestEachLimitOfAMachineExcludesIt(t *testing.T) {
	s := river(20, 0, 3, 0.3)
	s.DesignFlowM3S = 2
	s.Units = 2
	isCrossflow := func(o plant.Option) bool { return o.Turbine == "crossflow" }
	if !slices.ContainsFunc(options(t, rules("gb-2025"), s), isCrossflow) {
		t.Fatal("no crossflow turbine suits 1 m³/s under 20 m")
	}
	for name, limit := range map[string]func(*plant.Machine){
		"enabled":           func(m *plant.Machine) { m.Enabled = false },
		"min_head_m":        func(m *plant.Machine) { m.MinHeadM = 21 },
		"max_head_m":        func(m *plant.Machine) { m.MaxHeadM = 19 },
		"min_flow_m3s":      func(m *plant.Machine) { m.MinFlowM3S = 1.1 },
		"max_flow_m3s":      func(m *plant.Machine) { m.MaxFlowM3S = 0.9 },
		"min_flow_per_head": func(m *plant.Machine) { m.MinFlowPerHead = 0.06 },
		"min_unit_kw":       func(m *plant.Machine) { m.MinUnitKW = 200 },
	} {
		r := rules("gb-2025")
		limit(&r.Turbines.Crossflow)
		if slices.ContainsFunc(options(t, r, s), isCrossflow) {
			t.Errorf("%s is ignored", name)
		}
		o := evaluate(t, plant.NewDesigner(r), s, plant.Choice{Turbine: "crossflow", Units: 2, DesignFlowM3S: 2})
		if warned := o.Warning != ""; warned != (name != "enabled") {
			t.Errorf("a named turbine beyond %s has the warning %q", name, o.Warning)
		}
	}
}

func TestPeltonIsListedOnlyWhereItDiffersFromATurgo(t *testing.T) {
	isPelton := func(o plant.Option) bool { return o.Turbine == "pelton" }
	r := rules("gb-2025")
	s := river(100, 500, 0.5, 0.05)
	if slices.ContainsFunc(options(t, r, s), isPelton) {
		t.Error("a Pelton wheel is listed beside the same Turgo")
	}
	r.Turbines.Pelton.CutOff = 0.1
	if !slices.ContainsFunc(options(t, r, s), isPelton) {
		t.Error("a Pelton wheel with a lower cut-off is not listed")
	}
}

func TestPipeRules(t *testing.T) {
	r := rules("gb-2025")
	r.Pipe = plant.PipeRules{FrictionShares: []float64{0.02, 0.08}, FittingsShare: 0.01, RoughnessMM: 2, MaxVelocityMS: 5, MinDiameterM: 0.1, MaxDiameterM: 2}
	s := river(100, 2000, 1, 0.1)
	s.DesignFlowM3S = 1
	losses := distinct(options(t, r, s), func(o plant.Option) float64 { return o.HeadLossM })
	if !slices.Equal(losses, []float64{3, 9}) {
		t.Errorf("the friction shares and 1%% at the fittings lose %v m, want 3 and 9", losses)
	}
	first := func(r plant.Rules, s plant.Site) plant.Option { return options(t, r, s)[0] }
	near(t, "the bore of a rough pipe", first(r, s).PipeDiameterM, waterway.BoreFor(1, 0.001, 2).DiameterM, 2e-4)

	limited := r
	limited.Pipe.MaxVelocityMS = 0.5
	near(t, "the bore at max_velocity_ms", first(limited, s).PipeDiameterM, math.Sqrt(8/math.Pi), 1e-9)
	limited = r
	limited.Pipe.FittingsK = 2 * 9.81 * 2 / 0.25 // loses the friction share at 0.5 m/s
	near(t, "the bore that fittings_k needs", first(limited, s).PipeDiameterM, math.Sqrt(8/math.Pi), 1e-9)
	limited = r
	limited.Pipe.MinDiameterM = 1.5
	near(t, "the bore at min_diameter_m", first(limited, s).PipeDiameterM, 1.5, 0)
	limited = r
	limited.Pipe.MaxDiameterM = 1
	near(t, "the pipes under max_diameter_m", float64(first(limited, s).Pipes), 2, 0)
	near(t, "the bore of each", first(limited, s).PipeDiameterM, waterway.BoreFor(0.5, 0.001, 2).DiameterM, 2e-4)

	given := s
	given.HeadLossM = 5
	near(t, "a given head loss", first(r, given).NetHeadM, 95, 0)
	near(t, "its bore, for 4 m of friction", first(r, given).PipeDiameterM, waterway.BoreFor(1, 0.002, 2).DiameterM, 2e-4)
	given = s
	given.PipeDiameterM = 0.9
	r.Pipe.FittingsK = 3
	bore := waterway.Bore{DiameterM: 0.9, RoughnessMM: 2}
	near(t, "the loss in a given bore", first(r, given).HeadLossM, 2000*bore.Gradient(1)+1+3/(19.62*bore.AreaM2()*bore.AreaM2()), 1e-9)

	given.PipeDiameterM = 0.3
	if _, err := plant.NewDesigner(r).Options(given, nil); !errors.Is(err, plant.ErrImpossible) {
		t.Errorf("a given bore that loses all the head: %v", err)
	}
}

func TestSiteOverridesTailwaterAndLoad(t *testing.T) {
	c := plant.Choice{Turbine: "crossflow", DesignFlowM3S: 2}
	r := plain()
	r.Losses.TailwaterM = 3
	r.IsolatedGrid.PeakLoadKW = 120
	want := evaluate(t, plant.NewDesigner(r), straight(), c)

	r.Losses.TailwaterM = 1
	r.IsolatedGrid.PeakLoadKW = 50
	s := straight()
	s.TailwaterM = 3
	s.PeakLoadKW = 120
	d := plant.NewDesigner(r)
	o := evaluate(t, d, s, c)
	near(t, "energy with the site's own values", o.EnergyMWh, want.EnergyMWh, 1e-12)
	near(t, "what a load below the output takes", d.Operation(&s, &o).DeliveredKW(500), 120*(0.5+0.8+0.68+0.58+0.48+0.175)/5, 1e-12)
}

func TestHeadCurveIsReadAtTheRiversFlow(t *testing.T) {
	s := straight()
	s.HeadCurve = [][2]float64{{0, 6}, {4, 14}}
	s.Take = flow.ConstantTake(1)
	s.Take.Share = 0.5
	d := plant.NewDesigner(plain())
	o := evaluate(t, d, s, plant.Choice{Turbine: "crossflow", DesignFlowM3S: 1})
	near(t, "the rated head, with 3 m³/s in the river", o.NetHeadM, 12, 1e-12)
	near(t, "output with 2 m³/s in the river", d.PowerKW(s, o, 0.5), 9.81*0.8*0.5*10, 1e-9)
	near(t, "output above the rated head", d.PowerKW(s, o, 1.5), o.CapacityKW, 1e-12)
}

// With 1 m³/s kept back in half the year, a usable flow q is there for
// 1 - q/4 - 1/8 of the time.
func TestFirmOutputUnderASeasonalReserve(t *testing.T) {
	r := plain()
	r.FirmExceedance = 0.5
	s := straight()
	var keptShare float64
	for m := range 6 {
		s.Take.HandsOffM3S[m] = 1
		keptShare += flow.MonthShares[m]
	}
	o := evaluate(t, plant.NewDesigner(r), s, plant.Choice{Turbine: "crossflow", DesignFlowM3S: 2})
	near(t, "firm output", o.FirmKW, 9.81*10*0.8*(2-keptShare), 1e-9)
}

// Jones (1988, Table 6.4): in May two units give 212 kW in the oil.
func TestOscillatorRating(t *testing.T) {
	s := river(2.05, 0, 30, 10)
	d := plant.NewDesigner(plain())
	o := evaluate(t, d, s, plant.Choice{Turbine: "oscillator", Units: 2, DesignFlowM3S: 31.9})
	near(t, "capacity behind a motor of 91%", o.CapacityKW, 0.91*212, 1e-9)
	near(t, "the size of a cell", d.Detail(&s, &o).OscillatorSizeM, 4, 0)
	if !strings.Contains(o.Warning, "experimental") {
		t.Errorf("the warning is %q", o.Warning)
	}
}

func TestDetailSizesOneUnitAndOnePressurePipe(t *testing.T) {
	r := rules("gb-2025")
	d := plant.NewDesigner(r)
	s := plant.Site{PipelineM: 1000, LowPressureM: 600, LeatM: 50, LeatLining: "concrete", AltitudeM: 900, SpeedRPM: 750, Isolated: true}
	for _, kind := range []string{"turgo", "francis"} {
		o := plant.Option{Turbine: kind, Units: 3, DesignFlowM3S: 3, Pipes: 2, PipeDiameterM: 0.8, NetHeadM: 90, HeadLossM: 10, CapacityKW: 2100}
		want := waterway.Pipe{LengthM: 400, DiameterM: 0.8, FlowM3S: 1.5, GrossHeadM: 94, LossM: 4, Deflector: kind == "turgo"}
		if got, _ := s.PressurePipe(&o); got != want {
			t.Errorf("the pipe below the header tank is %+v, want %+v", got, want)
		}
		detail := d.Detail(&s, &o)
		runner := turbine.Unit{Kind: kind, NetHeadM: 90, FlowM3S: 1, Jets: 2}.Runner(750, 900)
		near(t, "the specific speed of one unit", detail.SpecificSpeed, runner.SpecificSpeed, 0)
		if kind == "turgo" {
			near(t, "each of two jets", detail.JetDiameterM, runner.JetDiameterM, 0)
		} else {
			near(t, "the setting at altitude", detail.SettingM, runner.SettingM, 0)
		}
		near(t, "the rating of one generator", detail.GeneratorKVA, 1.3*700, 1e-12)
		near(t, "the screen", detail.ScreenAreaM2, 6, 1e-12)
		near(t, "the depth of a concrete leat", detail.LeatDepthM, math.Sqrt(1.5), 1e-12)
		near(t, "the surge", detail.SurgeM, r.Waterway.Penstock(want).SurgeM, 0)
		if detail.Generator != "synchronous" {
			t.Errorf("an isolated scheme has an %s generator", detail.Generator)
		}
	}
	open := d.Detail(&plant.Site{}, &plant.Option{Turbine: "kaplan", Units: 1, DesignFlowM3S: 10, NetHeadM: 4, CapacityKW: 300})
	if !math.IsNaN(open.BasinLengthM) || !math.IsNaN(open.SurgeM) || !math.IsNaN(open.LeatDepthM) || !math.IsNaN(open.PeakMWh) {
		t.Errorf("a scheme with no pipe, leat or pond has figures for one: %+v", open)
	}
}

func TestSizeToKeepsWhatIsFixed(t *testing.T) {
	d := plant.NewDesigner(rules("gb-2025"))
	s := river(80, 700, 0.6, 0.07)
	like := evaluate(t, d, s, plant.Choice{Turbine: "turgo", DesignFlowM3S: 0.5})
	if _, ok := d.SizeTo(s, like, 4000); ok {
		t.Error("a Turgo is sized beyond its range of flow")
	}
	s.Take.CapM3S = 0.6
	if _, ok := d.SizeTo(s, like, 500); ok {
		t.Error("a design takes more than the licence allows")
	}
	s.DesignFlowM3S = 0.5
	if _, ok := d.SizeTo(s, like, 100); ok {
		t.Error("a fixed design flow is changed")
	}
}

func TestRulesAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*plant.Rules){
		"flow_multiples":       func(r *plant.Rules) { r.FlowMultiples = nil },
		"friction_shares":      func(r *plant.Rules) { r.Pipe.FrictionShares = nil },
		"min_diameter_m":       func(r *plant.Rules) { r.Pipe.MinDiameterM = 9 },
		"load_duration":        func(r *plant.Rules) { r.IsolatedGrid.LoadDuration = []float64{1, 0.2, 0.5} },
		"generator_efficiency": func(r *plant.Rules) { r.GeneratorEfficiency = nil },
		"turgo.min_head_m":     func(r *plant.Rules) { r.Turbines.Turgo.MinHeadM = 900 },
		"turgo.min_flow_m3s":   func(r *plant.Rules) { r.Turbines.Turgo.MinFlowM3S = 900 },
		"efficiency of 0.99":   func(r *plant.Rules) { r.Turbines.Turgo.Peak = [][2]float64{{0, 0.99}} },
		"must rise":            func(r *plant.Rules) { r.Turbines.Turgo.PartFlow = [][2]float64{{1, 1}, {0.5, 1}} },
		"to a share of 1":      func(r *plant.Rules) { r.Turbines.Turgo.ManufacturerCurve = [][2]float64{{0.3, 0.8}} },
	} {
		r := rules("gb-2025")
		spoil(&r)
		if err := r.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// On the straight river, 1 m³/s or more is there for three quarters of the year.
func TestCapLimitsALargerPlant(t *testing.T) {
	s := straight()
	s.Take.CapM3S = 1
	o := evaluate(t, plant.NewDesigner(plain()), s, plant.Choice{Turbine: "crossflow", DesignFlowM3S: 2})
	const meanM3S = 0.75 + (1-0.25)/2/4
	near(t, "energy under a cap of half the design flow", o.EnergyMWh, 8.76*9.81*10*0.8*meanM3S, 1e-9)
	near(t, "the water used", o.WaterM3, 8760*3600*meanM3S, 1e-9)
}

// The head peaks with 2 m³/s in the river. Half the flow above 1 m³/s may be
// taken, up to 0.5 m³/s, so the plant runs from 1.25 m³/s in the river.
func TestHeadFollowsTheRiverBelowAndAtTheCap(t *testing.T) {
	s := straight()
	s.HeadCurve = [][2]float64{{0, 2}, {2, 6}, {4, 2}}
	s.Take = flow.ConstantTake(1)
	s.Take.Share = 0.5
	s.Take.CapM3S = 0.5

	d := plant.NewDesigner(plain())
	o := evaluate(t, d, s, plant.Choice{Turbine: "crossflow", DesignFlowM3S: 0.5})
	// The integral of (q-1)/2 × (2+2q) from 1.25 to 2, and 0.5 × a mean of 4 m above.
	const flowTimesHead = ((8-1.25*1.25*1.25)/3 - 0.75 + 0.5*4*2) / 4
	near(t, "energy", o.EnergyMWh, 8.76*9.81*0.8*flowTimesHead, 1e-9)
}

func TestTailwaterOnASchedule(t *testing.T) {
	s := plant.Site{GrossHeadM: 10, TailwaterM: 4, Take: flow.ConstantTake(0)}
	s.Schedule = []plant.Period{{Month: 0, Days: 182.5, FlowM3S: 5}, {Month: 6, Days: 182.5, FlowM3S: 3}}
	d := plant.NewDesigner(plain())
	o := evaluate(t, d, s, plant.Choice{Turbine: "crossflow", DesignFlowM3S: 1})
	near(t, "energy at heads of 6 and 9 m", o.EnergyMWh, 8.76*9.81*0.8*7.5, 1e-9)
	near(t, "output half way to the greatest flow", d.PowerKW(s, o, 3), 9.81*0.8*9, 1e-9)
}

func TestPondHoldsItsHours(t *testing.T) {
	r := plain()
	r.Pondage = plant.Pondage{Hours: 0.75, PeakFromHour: 20, PeakHours: 4}
	s := straight()
	d := plant.NewDesigner(r)
	o := evaluate(t, d, s, plant.Choice{Turbine: "crossflow", DesignFlowM3S: 2})
	const kwPerM3S = 9.81 * 10 * 0.8
	kw := d.NewPond(&s, &o).Day(1.2, 1.2)
	near(t, "the hour in which 1.5 m³/s-hours fill up", kw[1], 0.9*kwPerM3S, 1e-9)
	near(t, "a peak hour", kw[21], (1.2+1.5/4)*kwPerM3S, 1e-9)

	// Flows up to 0.075 m³/s are multiplied by 6, and the rest gain 0.375 m³/s. The
	// plant runs from 0.125 m³/s in the river, and is full from 1.625.
	near(t, "peak energy with the pond", d.Detail(&s, &o).PondPeakMWh, 8.76/6*kwPerM3S*(2*2.375+(4-0.25)/2)/4, 0.002)
}

func TestImpossibleChoicesAreRefused(t *testing.T) {
	d := plant.NewDesigner(rules("gb-2025"))
	s := river(30, 300, 1, 0.1)
	for want, c := range map[string]plant.Choice{
		"is not one of":   {Turbine: "screw", DesignFlowM3S: 1},
		"must be above 0": {Turbine: "francis"},
		"beyond a third":  {Turbine: "francis", DesignFlowM3S: 1, HeadLossM: 10.1},
		"give 1 to 30":    {Turbine: "francis", DesignFlowM3S: 1, Units: 31},
	} {
		if _, err := d.Evaluate(s, c); !errors.Is(err, plant.ErrImpossible) || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", c, err, want)
		}
	}
}

func TestChoiceAndSiteFixTheLoss(t *testing.T) {
	r := rules("uk-1987")
	s := river(100, 2000, 1, 0.1)
	o := evaluate(t, plant.NewDesigner(r), s, plant.Choice{Turbine: "turgo", DesignFlowM3S: 1, FrictionShare: 0.02})
	near(t, "2% to friction and 5% at the fittings", o.HeadLossM, 7, 1e-9)
	s.HeadLossM = 12
	near(t, "a given loss, whatever the fittings", options(t, r, s)[0].HeadLossM, 12, 0)
}
