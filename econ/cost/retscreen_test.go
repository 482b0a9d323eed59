package cost_test

import (
	"math"
	"testing"

	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/plant"
)

// The expected values in this file are the formulae of RETScreen (2004, Appendix
// B), written out for cases that the Rose Blanche sheet does not cover.

func retscreen(changes string) cost.Model {
	return model("generic", "costs: {model: retscreen, retscreen: {index: 1, "+changes+"}}")
}

// duty is one unit under a gross head.
func duty(kind string, flowM3S, headM float64) *plant.Option {
	return &plant.Option{Turbine: kind, Units: 1, DesignFlowM3S: flowM3S, NetHeadM: headM - 1, HeadLossM: 1}
}

func TestRETScreenEnergyEquipment(t *testing.T) {
	pow := math.Pow
	generator := func(mw, headM float64) float64 { return 0.82 * pow(mw/pow(headM, 0.28), 0.9) }
	runner := func(flowM3S float64) float64 { return pow(0.482*pow(flowM3S, 0.45), 1.47) }
	smallWheel := 5.34 * pow(0.2259/10, 0.91)
	for _, c := range []struct {
		name, changes string
		option        *plant.Option
		millions      float64
	}{
		{"a micro Pelton", "", duty("pelton", 0.3, 100), 0.9*0.75*generator(0.2259, 100) + smallWheel},
		{"the same off the grid", "central_grid: false", duty("pelton", 0.3, 100), 0.75*generator(0.2259, 100) + smallWheel},
		{"a micro crossflow", "", duty("crossflow", 0.3, 100), 0.9*0.75*generator(0.2259, 100) + smallWheel/2},
		{"a Pelton of over 10 MW", "", duty("pelton", 5, 400), generator(15.58, 400) + 3.47*pow(15.58/20, 0.44)},
		{"a mini propeller", "", duty("propeller", 10, 10), 0.9*0.75*generator(0.779, 10) + 0.125*0.9*runner(10)*(1.17*pow(10, 0.12)+4)},
		{"a mini Francis", "", duty("francis", 2, 200), 0.75*generator(3.116, 200) + 0.17*1.1*0.9*runner(2)*(pow(15, 0.3)+3)},
		{"a Kaplan of the small class", "", duty("kaplan", 30, 10), 0.75*generator(2.466, 10) + 0.27*runner(30)*(1.17*pow(10, 0.12)+2)},
	} {
		near(t, c.name+" (equation 4)", retscreen(c.changes).Estimate(&cost.Works{}, c.option).TurboGenerator, 1e6*c.millions, 1e-9)
	}

	twins := duty("pelton", 0.3, 100)
	twins.Units = 2
	want := 1e6 * pow(2, 0.96) * (0.9*0.75*generator(0.2259, 100) + 5.34*pow(0.2259/20, 0.91))
	near(t, "two micro Peltons", retscreen("").Estimate(&cost.Works{}, twins).TurboGenerator, want, 1e-9)
}

func TestRETScreenCivilWorksAndOverheads(t *testing.T) {
	pow := math.Pow
	o := duty("francis", 2, 50)
	o.Units = 2
	size := 0.779 / pow(50, 0.3)
	engineering := 0.37e6 * pow(2, 0.1) * pow(size, 0.54)
	civil := 1.97e6 * pow(2, -0.04) * pow(size, 0.82) * (1 + 0.01*3)

	b := retscreen("rock_at_dam: false").Estimate(&cost.Works{}, o)
	near(t, "engineering (equation 3)", b.Engineering, engineering, 1e-9)
	near(t, "a new dam of 15 m off rock (equation 10)", b.Other, civil*1.05*(1+0.005*15/50), 1e-9)
	near(t, "the substation (equation 8)", b.Transformer, 1e6*(0.0025*pow(2, 0.95)+0.006)*pow(0.779/0.95, 0.9)*pow(11, 0.3), 1e-9)
	near(t, "installation (equations 5 and 9)", b.Installation, 0.15*(b.TurboGenerator+b.Transformer), 1e-9)

	miniBuilt := b.Total() - b.Consenting - b.Contingency
	near(t, "miscellaneous (equation 15)", b.Contingency, (0.25*0.06*pow(2, 0.35)*1.1+0.1)*1.04*miniBuilt, 1e-9)

	b = retscreen("").Estimate(&cost.Works{ExistingCivils: true}, o)
	near(t, "engineering at an existing dam", b.Engineering, 0.67*engineering, 1e-9)
	near(t, "civil works at an existing dam", b.Other, 0.44*civil, 1e-9)

	b = retscreen("interest_rate: 0.1").Estimate(&cost.Works{}, duty("pelton", 0.3, 100))
	built := b.Total() - b.Consenting - b.Contingency
	near(t, "micro engineering", b.Engineering, 0.04e6*pow(0.2259/pow(100, 0.3), 0.54), 1e-9)
	near(t, "micro miscellaneous (equation 15)", b.Contingency, (0.17*0.1*1.1+0.1)*1.04*built, 1e-9)
	near(t, "micro studies (equations 1 and 2)", b.Consenting, 0.04*built+0.031*(1.04*built+b.Contingency), 1e-9)
}

func TestRETScreenLinearWorks(t *testing.T) {
	pow := math.Pow
	w := &cost.Works{AccessRoadM: 2000, TransmissionM: 3000, LeatM: 100, PipelineM: 500}
	o := duty("francis", 2, 400)
	o.Pipes = 2
	o.PipeDiameterM = 0.8
	b := retscreen("tote_road: true, voltage_kv: 132, canal_rock_share: 0.3, tunnel_m: 200").Estimate(w, o)
	near(t, "a tote road (equation 6)", b.AccessRoad, 0.025e6*0.25*4*pow(2, 0.9), 1e-9)
	near(t, "a line on towers (equation 7)", b.Transmission, 0.0011e6*1.5*pow(3, 0.95)*132, 1e-9)
	near(t, "a canal partly in rock (equation 13)", b.Leat, 20*pow((1.5+0.01*pow(10, 1.5))*2*70, 0.9)+100*pow(7.9*2*30, 0.9), 1e-9)

	rockM3 := 0.185 * pow(200, 1.375) * pow(4/(0.04*400), 0.375)
	near(t, "a half-lined tunnel (equation 14)", b.AdditionalWorks, 400*pow(rockM3, 0.88)+4000*pow(0.306*rockM3*0.5, 0.88), 1e-9)

	wallMM := (pow(0.8, 1.3) + 6 + 0.0375*0.8*400) / 2
	steel := pow(24.7*0.8*500*wallMM, 0.88)
	near(t, "two penstocks (equation 11)", b.Pipeline, 20*pow(2, 0.95)*steel, 1e-9)
	near(t, "laying them (equation 12)", b.Installation-0.15*(b.TurboGenerator+b.Transformer), 5*pow(2, 0.88)*steel, 1e-9)
}

func TestRETScreenAbroad(t *testing.T) {
	w, o := trebartha()
	home := retscreen("tunnel_m: 100").Estimate(w, o)
	abroad := model("generic", `costs: {model: retscreen, retscreen: {index: 2, tunnel_m: 100,
		equipment_ratio: 2, fuel_ratio: 3, labour_ratio: 0.5, manufacture: 0.8}}`).Estimate(w, o).Scaled(0.5)
	const b, k = (5.0/2 + 2*0.5) / 3, 0.8
	near(t, "engineering, 40% local", abroad.Engineering, home.Engineering*(0.4+0.6*k), 1e-9)
	near(t, "civil works, 85% local", abroad.Other, home.Other*(0.85*b+0.15*k), 1e-9)
	near(t, "a tunnel, 85% local", abroad.AdditionalWorks, home.AdditionalWorks*(0.85*b+0.15*k), 1e-9)
	near(t, "a canal, all local", abroad.Leat, home.Leat*b, 1e-9)
	near(t, "installation, all local", abroad.Installation, home.Installation*b, 1e-9)
	near(t, "the penstock, all imported", abroad.Pipeline, home.Pipeline*k, 1e-9)
	near(t, "the substation, all imported", abroad.Transformer, home.Transformer*k, 1e-9)
	near(t, "a few days of frost, which save nothing", retscreen("tunnel_m: 100, frost_days: 30").Estimate(w, o).Total(), home.Total(), 0)
}
