package plant_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/plant"
)

func randomSite(r *rand.Rand) plant.Site {
	headM, meanM3S := 2*math.Exp(5.5*r.Float64()), 0.05*math.Exp(6*r.Float64())
	s := river(headM, float64(r.IntN(3))*headM*(2+20*r.Float64()), meanM3S, meanM3S*(0.02+0.4*r.Float64()))
	if r.IntN(2) == 0 {
		for m := range 12 {
			s.Take.HandsOffM3S[m] = meanM3S * float64(r.IntN(4)) / 10
		}
		s.Take.Share, s.Take.CapM3S = 0.5+r.Float64()/2, float64(r.IntN(2))*meanM3S
	}
	return s
}

// bruteForce steps through every band of every month.
func bruteForce(s *plant.Site, of func(usableM3S, riverM3S float64) float64) (months [12]float64) {
	const steps = 40
	for k, shares := range s.Regime.Seasons {
		for m, share := range shares {
			for i := range steps {
				q := s.Regime.Annual[k] + (s.Regime.Annual[k+1]-s.Regime.Annual[k])*(float64(i)+0.5)/steps
				months[m] += of(s.Take.Usable(m, q), q) * share / steps
			}
		}
	}
	return months
}

func sum(months [12]float64) (total float64) {
	for _, x := range months {
		total += x
	}
	return total
}

// The band method and the quadrature must both agree with a plain sum of the
// output, and no scheme may make more than its water holds.
func TestYieldAgreesWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	formulae := rules("gb-2025")
	formulae.EfficiencyModel = "retscreen"
	var worst float64
	for _, set := range []plant.Rules{rules("uk-1987"), rules("gb-2025"), formulae} {
		d := plant.NewDesigner(set)
		for i := range 150 {
			s := randomSite(r)
			if i%5 == 0 {
				s.TailwaterM, s.PeakLoadKW = s.GrossHeadM/5, 5*s.GrossHeadM*s.MeanFlowM3S
			}
			options, err := d.Options(s, nil)
			if errors.Is(err, plant.ErrNoTurbine) {
				continue
			} else if err != nil {
				t.Fatal(err)
			}
			heldMWh := 9.81 * s.GrossHeadM * 8.76 * sum(bruteForce(&s, func(usable, _ float64) float64 { return usable }))
			for _, o := range options {
				if o.EnergyMWh > heldMWh || o.EnergyMWh > 1.01*8.76*o.CapacityKW || o.EnergyMWh*3.6e6 > 9.81*s.GrossHeadM*o.WaterM3 {
					t.Fatalf("%+v makes more than its water or its machines allow", o)
				}
				near(t, "sum of the months", sum(o.MonthlyMWh), o.EnergyMWh, 1e-9)
			}
			o := options[r.IntN(len(options))]
			op, hours := d.Operation(&s, &o), 8.76*d.Availability()
			want := bruteForce(&s, func(usable, river float64) float64 { return hours * op.DeliveredKW(op.PowerKW(usable, river)) })
			near(t, "energy", o.EnergyMWh, sum(want), 0.003)
			near(t, "January", o.MonthlyMWh[0], want[0], 0.01)
			worst = max(worst, math.Abs(o.EnergyMWh/sum(want)-1))
			near(t, "water", o.WaterM3, sum(bruteForce(&s, func(usable, _ float64) float64 {
				if usable < op.LeastFlowM3S() {
					return 0
				}
				return min(usable, o.DesignFlowM3S) * hours * 3.6e6
			})), 0.002)
			near(t, "energy of the same choice", evaluate(t, d, s, o.Choice()).EnergyMWh, o.EnergyMWh, 1e-9)
		}
	}
	t.Logf("at most %.2f%% apart", 100*worst)
}

// plain returns rules with a crossflow turbine of 80% at any flow, and no losses.
func plain() plant.Rules {
	r := rules("uk-1987")
	r.DriveEfficiency, r.GeneratorEfficiency = 1, [][2]float64{{0, 1}}
	r.Turbines.Crossflow.ManufacturerCurve = [][2]float64{{0.25, 0.8}, {1, 0.8}}
	return r
}

// straight is a river whose flow falls evenly from 4 m³/s to nothing.
func straight() plant.Site {
	s := plant.Site{GrossHeadM: 10, MeanFlowM3S: 2, Take: flow.ConstantTake(0)}
	for k, p := range flow.Exceedances {
		s.Regime.Annual[k] = 4 * (1 - p)
	}
	return s
}

// The expected values are integrals of RETScreen's equations 7 to 20 on a
// straight duration curve.
func TestLossesInClosedForm(t *testing.T) {
	const kwPerM3S = 9.81 * 10 * 0.8
	const meanM3S = 2*0.5 + (4-0.25)/2/4 // full for half the year, and running down to 0.5 m³/s
	c, r, s := plant.Choice{Turbine: "crossflow", DesignFlowM3S: 2}, plain(), straight()
	r.FirmExceedance = 0.75
	o := evaluate(t, plant.NewDesigner(r), s, c)
	near(t, "capacity", o.CapacityKW, 2*kwPerM3S, 1e-9)
	near(t, "energy", o.EnergyMWh, 8.76*kwPerM3S*meanM3S, 1e-9)
	near(t, "firm capacity", o.FirmKW, kwPerM3S, 1e-9)

	lossy := r
	lossy.Losses = plant.Losses{Transformer: 0.02, Parasitic: 0.03, Downtime: 0.04}
	near(t, "energy after losses", evaluate(t, plant.NewDesigner(lossy), s, c).EnergyMWh, o.EnergyMWh*0.98*0.97*0.96, 1e-9)

	lossy.Losses = plant.Losses{OpenIntakeShare: 0.1}
	meanCube := 8*0.5 + (16-0.0625)/4/4
	near(t, "energy after hydraulic loss", evaluate(t, plant.NewDesigner(lossy), s, c).EnergyMWh, 8.76*kwPerM3S*(meanM3S-0.1*meanCube/4), 5e-4)

	lossy.Losses = plant.Losses{TailwaterM: 3}
	near(t, "energy after tailwater", evaluate(t, plant.NewDesigner(lossy), s, c).EnergyMWh, 8.76*kwPerM3S*(meanM3S-2*0.5*0.3/3), 1e-6)

	// A load that falls evenly from the capacity to nothing takes x - x²/2 of an output x.
	r.IsolatedGrid = plant.IsolatedGrid{PeakLoadKW: o.CapacityKW, LoadDuration: []float64{1, 0}}
	isolated := evaluate(t, plant.NewDesigner(r), s, c)
	meanSquare := 4*0.5 + (8-0.125)/3/4
	near(t, "excess", isolated.ExcessMWh, 8.76*kwPerM3S*meanSquare/4, 1e-6)
	near(t, "delivered and excess", isolated.EnergyMWh+isolated.ExcessMWh, o.EnergyMWh, 1e-6)

	c.Units = 2
	near(t, "energy of two units", evaluate(t, plant.NewDesigner(plain()), s, c).EnergyMWh, 8.76*kwPerM3S*(1+(4-0.0625)/2/4), 1e-9)
}

func TestScheduleWithVaryingHead(t *testing.T) {
	s := plant.Site{Take: flow.ConstantTake(0), HeadCurve: [][2]float64{{1, 12}, {2, 10}}}
	for m := range 12 {
		s.Schedule = append(s.Schedule, plant.Period{Month: m, Days: 365.0 / 12, FlowM3S: float64(m % 3)})
	}
	options, err := plant.NewDesigner(plain()).Options(s, nil)
	if err != nil {
		t.Fatal(err)
	}
	o := options[0]
	near(t, "design flow", o.DesignFlowM3S, 2, 0)
	near(t, "February", o.MonthlyMWh[1], 9.81*0.8*1*12*0.73, 1e-9)
	near(t, "March", o.MonthlyMWh[2], 9.81*0.8*2*10*0.73, 1e-9)
	if o.MonthlyMWh[0] != 0 || o.FirmKW != 0 {
		t.Errorf("a dry January has %g MWh, and leaves %g kW firm", o.MonthlyMWh[0], o.FirmKW)
	}
}

// RETScreen (2004, §2.5.2) states no losses and no number of jets. Its Francis
// figure is that of the turbine alone, so all three are compared at the shaft.
func TestHydrAComparison(t *testing.T) {
	r := rules("uk-1987")
	r.EfficiencyModel, r.Jets, r.DriveEfficiency, r.GeneratorEfficiency = "retscreen", 1, 1, [][2]float64{{0, 1}}
	d := plant.NewDesigner(r)
	documented := map[string]float64{"francis": 0.001, "crossflow": -0.008, "turgo": 0.014}
	for kind, want := range map[string]float64{"francis": 819, "crossflow": 745, "turgo": 758} {
		o := evaluate(t, d, river(65, 500, 1.9, 0.27), plant.Choice{Turbine: kind, DesignFlowM3S: 1.63, HeadLossM: 6.5})
		t.Logf("%s: %.1f kW against %g", kind, o.CapacityKW, want)
		near(t, kind+" against the difference that the manual gives", o.CapacityKW, want*(1+documented[kind]), 0.0005)
	}
}

// Ramage and Everett (2018, Tables 6.1, 6.2 and 6.5). Elan Valley's flows are
// not given, and are worked back from capacity at an efficiency of 85%.
func TestGallowayAndElanValley(t *testing.T) {
	d := plant.NewDesigner(rules("gb-2025"))
	elan := func(kw, headM float64) float64 { return kw / (9.81 * headM * 0.85) }
	for _, p := range []struct {
		name, kind         string
		headM, unitFlowM3S float64
	}{
		{"Drumjohn", "propeller", 11, 16}, {"Kendoon", "francis", 46, 55.0 / 2}, {"Carsfad", "propeller", 20, 73.0 / 2},
		{"Earlston", "propeller", 20, 71.0 / 2}, {"Glenlee", "francis", 116, 26.0 / 2}, {"Tongland", "francis", 32, 127.0 / 3},
		{"Craig Goch", "francis", 36.5, elan(480, 36.5)}, {"Pen-y-Garreg", "francis", 37.5, elan(810, 37.5)},
		{"Caban Coch", "francis", 37, elan(475, 37)}, {"Foel Tower", "kaplan", 13.5, elan(300, 13.5)}, {"Claerwen", "francis", 56, elan(1680, 56)},
	} {
		if got := d.Suitable(p.headM, p.unitFlowM3S); !slices.Contains(got, p.kind) {
			t.Errorf("%s has a %s turbine, but only %v suit", p.name, p.kind, got)
		}
	}
}

func TestSizeTo(t *testing.T) {
	d, s := plant.NewDesigner(rules("gb-2025")), river(80, 700, 0.6, 0.07)
	like := evaluate(t, d, s, plant.Choice{Turbine: "turgo", DesignFlowM3S: 0.5, FrictionShare: 0.05})
	o, ok := d.SizeTo(s, like, 100)
	if !ok || o.CapacityKW > 100 {
		t.Fatalf("%+v, %v", o, ok)
	}
	near(t, "capacity", o.CapacityKW, 100, 1e-6)
	near(t, "head loss", o.HeadLossM, like.HeadLossM, 0.1)
	s.MaxFlowM3S = 0.6
	if _, ok := d.SizeTo(s, like, 500); ok {
		t.Error("a design passes more than the existing works")
	}
}

func TestRefusalsAndWarnings(t *testing.T) {
	d := plant.NewDesigner(rules("uk-1987"))
	for name, c := range map[string]struct {
		change func(*plant.Site)
		want   error
	}{
		"no head":     {func(s *plant.Site) { s.GrossHeadM = math.NaN() }, plant.ErrImpossible},
		"bad turbine": {func(s *plant.Site) { s.Turbine = "screw" }, plant.ErrImpossible},
		"short year":  {func(s *plant.Site) { s.Schedule = []plant.Period{{Days: 31, FlowM3S: 1}} }, plant.ErrImpossible},
		"all kept":    {func(s *plant.Site) { s.Take = flow.ConstantTake(1e3) }, plant.ErrNoFlow},
		"low head":    {func(s *plant.Site) { s.GrossHeadM = 1 }, plant.ErrNoTurbine},
	} {
		s := river(20, 200, 1, 0.1)
		c.change(&s)
		if _, err := d.Options(s, nil); !errors.Is(err, c.want) {
			t.Errorf("%s: %v", name, err)
		}
	}
	s := river(20, 200, 1, 0.1)
	if _, err := d.Evaluate(s, plant.Choice{Turbine: "crossflow", DesignFlowM3S: 1, PipeDiameterM: 0.3}); !errors.Is(err, plant.ErrImpossible) {
		t.Errorf("a pipe that loses all the head: %v", err)
	}
	s.Turbine = " Turgo"
	if options, err := d.Options(s, nil); err != nil || !strings.Contains(options[0].Warning, "30 to 300 m") {
		t.Errorf("a named turbine outside its range: %+v, %v", options, err)
	}
	s.Turbine, s.MaxFlowM3S = "", 0.4
	if options, err := d.Options(s, nil); err != nil || options[0].DesignFlowM3S != 0.4 {
		t.Errorf("existing works: %+v, %v", options, err)
	}
}

// The bore from the chart must lose what Colebrook-White says that it loses.
func TestPipeChart(t *testing.T) {
	r, d := rand.New(rand.NewPCG(5, 6)), plant.NewDesigner(rules("gb-2025"))
	for range 300 {
		s := randomSite(r)
		options, _ := d.Options(s, nil)
		for i := 0; i < len(options) && s.PipelineM > 0; i += 7 {
			o, c := options[i], options[i].Choice()
			c.HeadLossM = 0
			near(t, "head loss", evaluate(t, d, s, c).HeadLossM, o.HeadLossM, 0.002)
			if v := o.DesignFlowM3S / float64(o.Pipes) / (math.Pi / 4 * o.PipeDiameterM * o.PipeDiameterM); v > 5.0001 || o.PipeDiameterM > 2.5 || o.PipeDiameterM < 0.15 {
				t.Fatalf("%g m/s in a pipe of %g m", v, o.PipeDiameterM)
			}
		}
	}
}

func TestPondMovesOutputToThePeak(t *testing.T) {
	r, s := plain(), straight()
	r.Pondage = plant.Pondage{Hours: 1, PeakFromHour: 22, PeakHours: 4}
	d := plant.NewDesigner(r)
	o := evaluate(t, d, s, plant.Choice{Turbine: "crossflow", DesignFlowM3S: 2})
	pond := d.NewPond(&s, &o)
	pond.Day(1, 1)
	// The pond holds 2 m³/s for an hour, which adds 0.5 m³/s to each peak hour
	// and takes two hours to refill.
	const kwPerM3S = 9.81 * 10 * 0.8
	for hour, kw := range pond.Day(1, 1) {
		want := kwPerM3S
		if r.Pondage.Peak(hour) {
			want *= 1.5
		} else if hour == 2 || hour == 3 {
			want = 0
		}
		near(t, "output", kw, want, 1e-9)
	}
	detail := d.Detail(&s, &o)
	near(t, "peak energy with no pond", detail.PeakMWh, o.EnergyMWh/6, 0.002)
	// Flows up to 0.1 m³/s are multiplied by 6, and the rest gain 0.5 m³/s.
	near(t, "peak energy with the pond", detail.PondPeakMWh, 8.76/6*kwPerM3S*(2*2.5+(4-0.36)/2+(0.36-0.25)/12)/4, 0.002)
}

// Ramage and Everett (2018, §6.5): a cubic metre must rise 360 m to store 1 kWh
// if g is 10, and nearly 80% comes back.
func TestPumpedStore(t *testing.T) {
	store := plant.PumpedStore{VolumeM3: 1000, HeadM: 360, CapacityKW: 450, GeneratingEfficiency: 0.9, PumpingEfficiency: 0.88}
	if store.Validate() != nil || (plant.PumpedStore{VolumeM3: 1000}).Validate() == nil {
		t.Error("a store must pass only with all its figures")
	}
	c := store.Cycle()
	near(t, "stated round trip", c.RoundTrip, 0.792, 1e-12)
	near(t, "stored", c.StoredMWh, 0.981, 1e-12)
	near(t, "round trip", c.OutputMWh/c.InputMWh, 0.792, 1e-12)
	near(t, "output at the flow", 9.81*c.FlowM3S*360*0.9, 450, 1e-12)
}

func BenchmarkOptions(b *testing.B) {
	st, s := plant.NewDesigner(rules("gb-2025")).NewStudy(), river(35, 400, 2, 0.25)
	var options []plant.Option
	for b.Loop() {
		st.SetWater(&s)
		options, _ = st.Options(&s, options[:0])
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(options)), "ns/option")
}
