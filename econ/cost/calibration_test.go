package cost_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/headrace/headrace/econ/cost"
)

// At Trebartha's 256 kW the plant's multiplier is 2, half way between its two values.
const calibration = "calibration: {model: jones, lengths: [[100, 1.5]], plant: [[56, 1], [456, 3]], no_pipeline: 1.25}"

func TestCalibrationMultipliesEachGroupOfComponents(t *testing.T) {
	w, o := trebartha()
	plain := model("generic", "").Estimate(w, o)
	b := model("generic", "costs: {"+calibration+"}").Estimate(w, o)
	near(t, "the lengths", b.Pipeline+b.Leat+b.Transmission+b.AccessRoad, 1.5*(plain.Pipeline+plain.Leat+plain.Transmission+plain.AccessRoad), 1e-12)
	near(t, "the plant", b.TurboGenerator+b.Intake+b.Consenting, 2*(plain.TurboGenerator+plain.Intake+plain.Consenting), 1e-12)
	near(t, "contingency, a tenth of all else", b.Contingency, b.Total()/11, 1e-12)

	w.PipelineM = 0
	atWeir := model("generic", "costs: {"+calibration+"}").Estimate(w, o)
	near(t, "the plant with no pipeline", atWeir.TurboGenerator, 2*1.25*plain.TurboGenerator, 1e-12)
}

func TestCalibrationLeavesTheUsersPricesAndOtherModelsAlone(t *testing.T) {
	w, o := trebartha()
	plain := model("generic", "").Estimate(w, o)
	w.Quotes = []cost.Item{{Component: "powerhouse", Amount: 1234}}
	b := model("generic", "costs: {"+calibration+", unit_costs: {access_road: {per_m: 90}}, factors: {intake: 3}}").Estimate(w, o)
	near(t, "a quotation", b.Powerhouse, 1234, 0)
	near(t, "a unit cost", b.AccessRoad, 90*100, 0)
	near(t, "a factor, which multiplies the calibrated estimate", b.Intake, 3*2*plain.Intake, 1e-12)

	other := model("gb-2025", "costs: {model: retscreen}").Estimate(w, o)
	near(t, "another model", other.Total(), model("generic", "costs: {model: retscreen}").Estimate(w, o).Total(), 0)
}

func TestBritishCostsRiseWithSizeAndEveryLength(t *testing.T) {
	m := model("gb-2025", "")
	rng := rand.New(rand.NewPCG(13, 1))
	for range 500 {
		w, o := trebartha()
		o.CapacityKW = 10 + 5000*rng.Float64()*rng.Float64()
		before := m.Estimate(w, o).Total()
		for name, size := range map[string]*float64{"capacity": &o.CapacityKW, "pipe": &w.PipelineM, "line": &w.TransmissionM, "road": &w.AccessRoadM} {
			was := *size
			*size *= 1.05
			if after := m.Estimate(w, o).Total(); after <= before {
				t.Fatalf("at %.0f kW, more %s takes the cost from %.0f to %.0f", o.CapacityKW, name, before, after)
			}
			*size = was
		}
	}
}

func TestAnIncompleteCalibrationIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"{lengths: [[1, 1]], plant: [[1, 1]], no_pipeline: 1}":                       "has no model",
		"{model: jones, lengths: [[1, 1]], plant: [[1, 1]]}":                         "has no no_pipeline",
		"{model: jones, plant: [[1, 1]], no_pipeline: 1}":                            "lengths is empty",
		"{model: jones, lengths: [[1, 1]], plant: [[9, 1], [2, 1]], no_pipeline: 1}": "plant: pair 2",
	} {
		if _, err := settings("gb-2025", "").With("costs: {calibration: " + text + "}"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", text, err, want)
		}
	}
}
