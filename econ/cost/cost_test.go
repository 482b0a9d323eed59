package cost_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/plant"
)

// settings returns a preset with some YAML laid over it.
func settings(preset, changes string) *configs.Survey {
	s, err := configs.Preset(preset)
	if err == nil && changes != "" {
		s, err = s.With(changes)
	}
	if err != nil {
		panic(err)
	}
	return s
}

func model(preset, changes string) cost.Model {
	m, err := cost.NewModel(settings(preset, changes).Costs)
	if err != nil {
		panic(err)
	}
	return m
}

// near fails unless got is within the share tolerance of want.
func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*want) {
		t.Errorf("%s = %.7g, want %.7g within %g%%", what, got, want, 100*tolerance)
	}
}

// trebartha is close to Trebartha Estates in Jones's Appendix A.
func trebartha() (*cost.Works, *plant.Option) {
	return &cost.Works{MeanFlowM3S: 0.59, PipelineM: 450, LeatM: 800, TransmissionM: 500, AccessRoadM: 100},
		&plant.Option{Turbine: "turgo", Units: 1, DesignFlowM3S: 0.52, Pipes: 1, PipeDiameterM: 0.5, NetHeadM: 67.5, HeadLossM: 7.5, CapacityKW: 256}
}

func Example() {
	b := model("uk-1987", "").Estimate(trebartha())
	fmt.Printf("£%.0f, of which the turbine and generator are %.0f%%\n", b.Total(), 100*b.TurboGenerator/b.Total())
	// Output: £278018, of which the turbine and generator are 41%
}

// Each expected value is a formula as printed in Jones (1988, chapter 4).
func TestJonesPrintedFormulae(t *testing.T) {
	m, exp, ln := model("uk-1987", ""), math.Exp, math.Log
	w, o := trebartha()
	w.Earthworks = &cost.Earthworks{DesiltingM3: 2000, RockM3: 10, SoftM3: 100, ClearanceM2: 500, BankHeightM: 2, SheetPilingM: 10, GabionsM: 20, GeotextileM: 30, GeotextileWidthM: 4}
	b := m.Estimate(w, o)
	const table = 1e-5
	near(t, "intake", b.Intake, exp(9.25+0.58*ln(0.52)), table)
	near(t, "header tank", b.HeaderTank, 0.42*exp(9.25+0.58*ln(0.52)), table)
	near(t, "pipeline", b.Pipeline, 450*(57.1+102.8)/2, table)
	near(t, "impulse set", b.TurboGenerator, 256*exp(9.93-0.911*ln(67.5)), table)
	near(t, "fixed sums", b.Protection+b.Control+b.Installation, 10000+5000+6770, 0)
	near(t, "line and road", b.Transmission+b.AccessRoad, 500*11+100*35.35, table)
	near(t, "additional works", b.AdditionalWorks, 1080+524+187+50+1.1*(10*2.45*2.45+225)+1.1*(11.4*20+21.3*40)+1.1*(2.2*120+3.2*30), table)
	near(t, "contingency", b.Contingency, b.Total()/11, table)
	near(t, "modern costs and raking", b.GridConnection+b.Consenting+b.FishScreening+b.ScreenCleaning, 0, 0)

	for _, c := range []struct {
		kind         string
		kw, head     float64
		log, falling float64
	}{
		{"crossflow", 120, 9, 7.237, 0.554}, {"francis", 150, 40, 8.225, 0.536}, {"francis", 300, 40, 7.483, 0.499},
		{"francis", 500, 40, 6.846, 0.444}, {"francis", 900, 40, 6.531, 0.398}, {"propeller", 80, 3, 7.771, 0.8216},
		{"propeller", 150, 3, 7.316, 0.717}, {"propeller", 300, 3, 7.088, 0.704}, {"propeller", 500, 3, 6.903, 0.753}, {"propeller", 1500, 3, 6.8, 0.763},
	} {
		o = &plant.Option{Turbine: c.kind, Units: 2, DesignFlowM3S: 30, NetHeadM: c.head, CapacityKW: 2 * c.kw}
		b = m.Estimate(&cost.Works{ExistingCivils: true}, o)
		near(t, c.kind, b.TurboGenerator, 2*c.kw*exp(c.log-c.falling*ln(c.head)), table)
	}
	near(t, "raking", b.ScreenCleaning, 1000*exp(1.501+0.677*ln(30)), table)
	near(t, "installing 3 MW", b.Installation, (6770+9025)/2.0, table)

	o.CapacityKW = 40
	b = m.Estimate(&cost.Works{OnSiteDemand: true}, o)
	near(t, "an isolated scheme", b.Protection+b.Installation+b.Transformer, 5000+4030, 0)
}

// A search finds any corner in which more costs less.
func TestModernCostsNeverFallWithSize(t *testing.T) {
	m := model("generic", "")
	for _, kind := range []string{"crossflow", "pelton", "francis", "propeller", "kaplan"} {
		for _, headM := range []float64{3, 30, 300, 900} {
			w, o := trebartha()
			o.Turbine, o.NetHeadM = kind, headM
			var before cost.Breakdown
			for o.CapacityKW, o.PipeDiameterM = 10, 0.1; o.CapacityKW < 6000; o.CapacityKW, o.PipeDiameterM = o.CapacityKW*1.02, o.PipeDiameterM*1.011 {
				b := m.Estimate(w, o)
				aggidis := 1.442 * 15600 * math.Pow(o.CapacityKW, 0.56) * math.Pow(headM, -0.112)
				if b.TurboGenerator < before.TurboGenerator || b.Pipeline < before.Pipeline || b.TurboGenerator < 0.9999*aggidis {
					t.Fatalf("%+v costs less than a smaller scheme, or than Aggidis", o)
				}
				before = b
			}
		}
	}
}

// Half of a pipe to twice its rating needs, on average, 1.5 times the wall.
func TestPipeAboveItsRating(t *testing.T) {
	m := model("uk-1987", "costs: {jones: {pipes: {surge_allowance: 0}}}")
	w, o := trebartha()
	o.PipeDiameterM, o.NetHeadM, o.HeadLossM = 0.15, 800, 0
	near(t, "pipeline", m.Estimate(w, o).Pipeline, 450*24.2*1.25, 1e-9)
	if warnings := strings.Join(m.Warnings(w, o), ";"); !strings.Contains(warnings, "400 m") || !strings.Contains(warnings, "200 m") {
		t.Errorf("%q does not name both ranges", warnings)
	}
}

func TestUsersPrices(t *testing.T) {
	w, o := trebartha()
	plain := model("uk-1987", "").Estimate(w, o)
	w.Quotes = []cost.Item{{Component: "turbo_generator", Amount: 90000}, {Component: "engineering", Amount: 20000}}
	m := model("uk-1987", "costs: {factors: {pipeline: 2, turbo_generator: 3}, unit_costs: {access_road: {fixed: 500, per_m: 90}}}")
	b := m.Estimate(w, o)
	near(t, "a factor", b.Pipeline, 2*plain.Pipeline, 1e-12)
	near(t, "a unit cost", b.AccessRoad, 9500, 0)
	near(t, "quotations", b.TurboGenerator+b.Engineering, 110000, 0)
	near(t, "contingency on the new total", b.Contingency, b.Total()/11, 1e-12)
	near(t, "the comparison", m.Compare(w, o).Jones, plain.Total(), 1e-12)

	w.Quotes, w.PenaltyFactor = nil, 1.5
	near(t, "penalty", model("uk-1987", "").Estimate(w, o).Penalty, (plain.Total()-plain.Engineering-plain.Contingency)/2, 1e-12)
	if _, err := settings("uk-1987", "").With("costs: {factors: {penstock: 2}}"); err == nil || !strings.Contains(err.Error(), "pipeline") {
		t.Errorf("an unknown component: %v", err)
	}
}

func TestCorrelations(t *testing.T) {
	w, o := trebartha()
	near(t, "Aggidis", model("uk-1987", "costs: {model: aggidis, aggidis: {index: 1}}").Estimate(w, o).TurboGenerator, 15600*math.Pow(256, 0.56)*math.Pow(67.5, -0.112), 1e-5)
	near(t, "ORNL", model("uk-1987", "costs: {model: ornl, ornl: {index: 1}}").Estimate(w, o).Total(), 9605710*math.Pow(0.256, 0.977)*math.Pow(67.5/0.3048, -0.126), 1e-5)
}

const roseBlanche = `costs: {model: retscreen, retscreen: {index: 1, class: small, frost_days: 200, interest_rate: 0.09, dam_crest_m: 250,
  road_difficulty: 3, line_difficulty: 1, voltage_kv: 44, pipe_wall_mm: 8.1%s}}`

func roseBlancheCost(more string) cost.Breakdown {
	return model("generic", fmt.Sprintf(roseBlanche, more)).Estimate(
		&cost.Works{PipelineM: 1300, TransmissionM: 5000, AccessRoadM: 5000, LeatM: float64(strings.Count(more, "slope")) * 100},
		&plant.Option{Turbine: "francis", Units: 2, DesignFlowM3S: 6.1, Pipes: 1, PipeDiameterM: 1.61, NetHeadM: 114.2, HeadLossM: 6})
}

// RETScreen (2004, Fig. 15).
func TestRoseBlanche(t *testing.T) {
	b := roseBlancheCost("")
	development := 0.04 * (b.Total() - b.Consenting - b.Contingency)
	for _, line := range []struct {
		name      string
		got, want float64
	}{
		{"feasibility study", b.Consenting - development, 504e3}, {"development", development, 529e3}, {"engineering", b.Engineering, 537e3},
		{"energy equipment", b.TurboGenerator, 3032e3}, {"access road", b.AccessRoad, 1096e3}, {"transmission line", b.Transmission, 217e3},
		{"substation", b.Transformer, 175e3}, {"penstock", b.Pipeline, 1831e3}, {"civil works", b.Other + b.Installation, 6326e3},
		{"miscellaneous", b.Contingency, 2015e3}, {"total", b.Total(), 16262e3},
	} {
		t.Logf("%s: %+.1f%%", line.name, 100*(line.got/line.want-1))
		near(t, line.name, line.got, line.want, 0.0325)
	}
	// These and the 3.2% above are the figures of the manual, to their rounding.
	near(t, "total", b.Total(), 16262e3*0.995, 0.0005)
	near(t, "penstock", b.Pipeline, 1831e3*0.968, 0.0005)
}

// No sheet has these, so they are worked from RETScreen's Appendix B.
func TestRETScreenCanalTunnelAndForeignFactors(t *testing.T) {
	home, frost := roseBlancheCost(""), 110/math.Pow(165, 0.9)
	b := roseBlancheCost(", soil_slope_deg: 25, tunnel_m: 1000, tunnel_loss: 0.04, tunnel_lined: 0")
	near(t, "canal", b.Leat, frost*20*math.Pow(2.75*6.1*100, 0.9), 1e-9)
	near(t, "tunnel", b.AdditionalWorks, frost*400*math.Pow(0.185*math.Pow(1000, 1.375)*math.Pow(6.1*6.1/(0.04*120.2), 0.375), 0.88), 1e-9)

	b = roseBlancheCost(", labour_ratio: 0.25, manufacture: 0.8")
	const civil = (2.0/2 + 2*0.25) / 3
	near(t, "road", b.AccessRoad, home.AccessRoad*civil, 1e-9)
	near(t, "equipment", b.TurboGenerator, home.TurboGenerator*0.8, 1e-9)
	near(t, "line", b.Transmission, home.Transmission*(0.6*civil+0.4*0.8/frost), 1e-9)
}
