package cost_test

import (
	"math"
	"strings"
	"testing"

	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/plant"
)

// The expected values in this file are worked by hand from the presets' laws and
// the rules of the manual.

// tableError is the relative error allowed to a power law that is read from a table.
const tableError = 1e-5

// twinSets is a low-head scheme of two units, with no pipeline.
func twinSets(kind string) *plant.Option {
	return &plant.Option{Turbine: kind, Units: 2, DesignFlowM3S: 16, NetHeadM: 5, CapacityKW: 600}
}

func TestModernCostsAreCharged(t *testing.T) {
	w, o := trebartha()
	b := model("generic", "").Estimate(w, o)
	near(t, "the grid connection, at £40,000, £150 a kW and £45 a metre", b.GridConnection, 40000+150*256+45*500, 0)
	near(t, "consenting, at £50,000 and £60 a kW", b.Consenting, 50000+60*256, 0)
	near(t, "fish screening, at £15,000 and £25,000 a m³/s", b.FishScreening, 15000+25000*0.52, 0)

	works := b.Total() - b.Engineering - b.Consenting - b.Contingency
	near(t, "fees, on the works in pounds of 1987", b.Engineering, 3.952*0.868*math.Pow(works/3.952, 0.855), tableError)
	near(t, "contingency, a tenth of all else", b.Contingency, b.Total()/11, 1e-12)
}

func TestOnlyASmallSchemeWithDemandAvoidsTheGridConnection(t *testing.T) {
	for _, c := range []struct {
		name     string
		demand   bool
		kw, want float64
	}{
		{name: "49 kW with demand", demand: true, kw: 49, want: 0},
		{name: "50 kW with demand", demand: true, kw: 50, want: 62500 + 150*50},
		{name: "49 kW with no demand", kw: 49, want: 62500 + 150*49},
	} {
		w, o := trebartha()
		w.OnSiteDemand = c.demand
		o.CapacityKW = c.kw
		near(t, "the grid connection of "+c.name, model("generic", "").Estimate(w, o).GridConnection, c.want, 0)
	}
}

func TestKaplanCostsItsFactorTimesAPropeller(t *testing.T) {
	b := model("uk-1987", "costs: {jones: {kaplan_factor: 1.6}}").Estimate(&cost.Works{}, twinSets("kaplan"))
	propellers := 600 * math.Exp(7.088-0.704*math.Log(5))
	near(t, "Kaplan sets, at kaplan_factor times propeller sets", b.TurboGenerator, 1.6*propellers, tableError)
}

func TestReconstructedLaws(t *testing.T) {
	m := model("uk-1987", "")
	w := &cost.Works{MeanFlowM3S: 20, LeatM: 100}
	b := m.Estimate(w, twinSets("propeller"))
	near(t, "dewatering and a new weir", b.Diversion, 1000*4+1800*math.Pow(20, 0.8), tableError)
	near(t, "a new intake with no pipeline", b.Intake, 6000*8, tableError)
	near(t, "an unlined leat", b.Leat, 100*15*math.Pow(16, 0.6), tableError)
	near(t, "a header tank with no pressure pipe", b.HeaderTank, 0, 0)
	near(t, "control of two sets", b.Control, 2*5000, 0)
	near(t, "the transformer", b.Transformer, 110*math.Pow(600, 0.6), tableError)

	near(t, "dewatering where no weir is built", m.Estimate(&cost.Works{}, twinSets("propeller")).Diversion, 1000*4, tableError)

	w.ExistingCivils = true
	b = m.Estimate(w, twinSets("propeller"))
	near(t, "dewatering at an existing weir", b.Diversion, 1000*4, tableError)
	near(t, "screens and gates in existing works", b.Intake, 346*16+1800*8, tableError)

	for kind, coefficient := range map[string]float64{"crossflow": 14000, "pelton": 24000, "francis": 20000, "kaplan": 14000} {
		near(t, "the houses of two "+kind+" sets", m.Estimate(w, twinSets(kind)).Powerhouse, 2*coefficient*math.Sqrt(8), tableError)
	}

	concreteByDefault := model("uk-1987", "costs: {jones: {leat: {lining: concrete}}}")
	near(t, "a leat in the book's lining", concreteByDefault.Estimate(w, twinSets("propeller")).Leat, 100*130*4, tableError)
	w.LeatLining = "geotextile"
	near(t, "a leat in the site's lining", concreteByDefault.Estimate(w, twinSets("propeller")).Leat, 100*30*math.Pow(16, 0.55), tableError)
}

func TestOscillatorHasOnePrice(t *testing.T) {
	w := &cost.Works{MeanFlowM3S: 20}
	for _, name := range []string{"jones", "retscreen"} {
		m := model("uk-1987", "costs: {model: "+name+"}")
		b := m.Estimate(w, twinSets("oscillator"))
		near(t, "two oscillators under "+name+", with no barrage or fees beside", b.Total(), 2*19920*math.Pow(8, 0.8), tableError)
		if warned := len(m.Warnings(w, twinSets("oscillator"))) > 0; warned != (name != "jones") {
			t.Errorf("under %s, the warning that Jones prices the oscillator is %v", name, warned)
		}
	}
}

func TestEachIndexScalesEveryComponent(t *testing.T) {
	for _, name := range []string{"jones", "retscreen", "ornl"} {
		plain := model("uk-1987", "costs: {model: "+name+", "+name+": {index: 1}}")
		tripled := model("uk-1987", "costs: {model: "+name+", "+name+": {index: 3}}")
		for _, existing := range []bool{false, true} {
			w, o := trebartha()
			w.Earthworks = &cost.Earthworks{RockM3: 10}
			if existing {
				w.ExistingCivils = true
				w.OnSiteDemand = true
				o.CapacityKW = 40
			}
			want := plain.Estimate(w, o).Scaled(3).Items()
			for i, item := range tripled.Estimate(w, o).Items() {
				near(t, name+"'s "+item.Component+" at an index of 3", item.Amount, want[i].Amount, tableError)
			}
		}
	}
}

func TestLimitsOnTheCostOfASet(t *testing.T) {
	set := func(changes, kind string, kw, headM float64) float64 {
		o := &plant.Option{Turbine: kind, Units: 1, DesignFlowM3S: 1, NetHeadM: headM, CapacityKW: kw}
		return model("uk-1987", "costs: {"+changes+"}").Estimate(&cost.Works{}, o).TurboGenerator
	}
	near(t, "a wheel above max_head_m", set("", "pelton", 500, 400), 500*math.Exp(9.93-0.911*math.Log(200)), tableError)
	near(t, "a set just into a cheaper band, with smooth_bands",
		set("jones: {smooth_bands: true}", "francis", 201, 40), 200*math.Exp(8.225-0.536*math.Log(40)), tableError)
	near(t, "a set at aggidis_floor",
		set("jones: {aggidis_floor: 2}", "francis", 900, 40), 2*0.365*15600*math.Pow(900, 0.56)*math.Pow(40, -0.112), tableError)
}

// The prices are those of Jones (1988, Table 4.1).
func TestPipeMaterials(t *testing.T) {
	m := model("uk-1987", "")
	w := &cost.Works{PipelineM: 100}
	o := &plant.Option{Turbine: "pelton", Units: 1, DesignFlowM3S: 1, Pipes: 2, PipeDiameterM: 0.6, NetHeadM: 215, HeadLossM: 10, CapacityKW: 1000}
	b := m.Estimate(w, o)
	const inPlastic = 240 / (1.1 * 225)
	near(t, "two pipes, in iron where head and surge pass 240 m", b.Pipeline, 2*100*(102.8*inPlastic+131.6*(1-inPlastic)), 1e-12)
	near(t, "a header tank with no headrace", b.HeaderTank, 0, 0)

	o.Pipes = 1
	o.NetHeadM = 50
	w.LowPressureM = 60
	b = m.Estimate(w, o)
	near(t, "60 m of concrete and 40 m of plastic", b.Pipeline, 60*57.4+40*102.8, 1e-12)
	near(t, "the header tank between them", b.HeaderTank, 4369.92, tableError)

	w.LowPressureM = 100
	near(t, "a header tank with only low pressure pipe", m.Estimate(w, o).HeaderTank, 0, 0)

	w.LowPressureM = 0
	o.PipeDiameterM = 2.7
	near(t, "a pipe 1.5 times as wide as the table's last", m.Estimate(w, o).Pipeline, 100*605.4*1.5*1.5, tableError)
}

func TestEarthworksFactors(t *testing.T) {
	w, o := trebartha()
	w.Earthworks = &cost.Earthworks{BankHeightM: 2, SheetPilingM: 1, GabionsM: 1, GeotextileM: 1, GeotextileWidthM: 4}
	m := model("uk-1987", "costs: {jones: {earthworks: {sheet_piling_factor: 2, gabion_factor: 3, geotextile_factor: 5}}}")
	near(t, "bank protection times its factors", m.Estimate(w, o).AdditionalWorks, 1.1*(2*(2.45*2.45+22.5)+3*54+5*12), 1e-12)
}

func TestWarningsNameTheRange(t *testing.T) {
	for _, c := range []struct {
		changes string
		change  func(*cost.Works, *plant.Option)
		want    string
	}{
		{"", func(*cost.Works, *plant.Option) {}, ""},
		{"", func(_ *cost.Works, o *plant.Option) { o.PipeDiameterM = 2 }, "bore of 1.8 m"},
		{"", func(_ *cost.Works, o *plant.Option) { o.HeadLossM = 240 }, "pressure of 300 m"},
		{"", func(_ *cost.Works, o *plant.Option) { o.CapacityKW = 5001 }, "5000 kW"},
		{"model: retscreen", func(*cost.Works, *plant.Option) {}, ""},
		{"model: retscreen, retscreen: {class: micro}", func(*cost.Works, *plant.Option) {}, "micro class"},
		{"model: retscreen, retscreen: {tunnel_m: 50}", func(_ *cost.Works, o *plant.Option) { o.DesignFlowM3S = 0.3 }, "micro class"},
		{"model: ornl", func(*cost.Works, *plant.Option) {}, ""},
		{"model: ornl, unit_costs: {leat: {per_m: 9}}", func(*cost.Works, *plant.Option) {}, "all under other"},
	} {
		w, o := trebartha()
		c.change(w, o)
		got := strings.Join(model("uk-1987", "costs: {"+c.changes+"}").Warnings(w, o), ";")
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("{%s}: the warnings are %q, want %q", c.changes, got, c.want)
		}
	}
}
