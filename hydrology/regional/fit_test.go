package regional

import (
	"bytes"
	"encoding/json"
	"math"
	"strings"
	"testing"
)

func TestFitRecoversAKnownLaw(t *testing.T) {
	gauges := country(1, 120)
	gauges[7].MeanFlowM3S /= 3
	model, diagnosis, err := Fit(gauges)
	if err != nil {
		t.Fatal(err)
	}
	if cause := diagnosis.Influence[7].Cause; !strings.Contains(cause, "less runoff") {
		t.Errorf("the gauge that loses two thirds of its water has the cause %q", cause)
	}
	text, err := json.Marshal(model)
	if err != nil {
		t.Fatal(err)
	}
	if model, err = ParseModel(text); err != nil {
		t.Fatal(err)
	}
	e := estimator(t, settings("regional"), model)
	var means, bfis []float64
	var covered float64
	unseen := country(2, 400)
	for _, g := range unseen {
		got := estimate(t, e, g.Ungauged())
		means, bfis = append(means, math.Abs(got.MeanFlowM3S/g.MeanFlowM3S-1)), append(bfis, math.Abs(got.BFI-g.BFI))
		near(t, "the curve's mean", got.Regime.Annual.Mean()/got.MeanFlowM3S, 1, 1e-9)
		if residual := FlowError(&got.Regime.Annual, &g.Record.Annual); residual > got.Spread.Low && residual < got.Spread.High {
			covered += 1 / float64(len(unseen))
		}
	}
	// The noise alone gives median errors of 0.674 standard deviations.
	near(t, "median error of the mean", quantile(means, 0.5), 0.034, 0.01)
	near(t, "median error of BFI", quantile(bfis, 0.5), 0.0135, 0.005)
	near(t, "share within the 80% interval", covered, 0.8, 0.1)

	c := upland(50)
	if _, err := e.Estimate(&c); err == nil || !strings.Contains(err.Error(), "preset: generic") {
		t.Errorf("Wales under the Chilean model: got %v", err)
	}
	c.Centroid = Position{-72, -36}
	if got := estimate(t, e, c).Outside; len(got) != 1 || got[0] != "position" {
		t.Errorf("330 km to the north is outside the model's %v", got)
	}
}

func TestFitFromStatisticsAlone(t *testing.T) {
	gauges := country(3, 20)
	for i := range gauges {
		gauges[i].Record, gauges[i].BFI = nil, math.NaN()
	}
	model, _, err := Fit(gauges)
	if err != nil {
		t.Fatal(err)
	}
	got := estimate(t, estimator(t, settings("regional"), model), gauges[0].Ungauged())
	near(t, "Q95", got.Q95M3S/gauges[0].Q95M3S, 1, 0.2)
	near(t, "BFI", got.BFI, got.Q95M3S/got.MeanFlowM3S/0.4, 1e-9)
	if _, _, err := Fit(gauges[:MinGauges-1]); err == nil || !strings.Contains(err.Error(), "too few gauges") {
		t.Errorf("got %v", err)
	}
}

func TestModelHoldsNoGauge(t *testing.T) {
	gauges := country(4, 60)
	s, _ := (&variant{}).sample(gauges, new(modelFile).fitCurves(gauges))
	knots := midpoints(s.places, &forms[len(forms)-1])
	if len(knots) < len(gauges)/2 {
		t.Fatalf("%d gauges give only %d knots", len(gauges), len(knots))
	}
	for _, knot := range knots {
		for _, p := range s.places {
			if knot.KM == p.KM {
				t.Fatal("a knot lies on a gauge")
			}
		}
	}
}

func TestParseModelRefusesOtherFiles(t *testing.T) {
	model, err := britainJSON()
	if err != nil {
		t.Fatal(err)
	}
	for want, text := range map[string][]byte{
		"not a whole flow model": model[:len(model)/2],
		"does not state":         []byte(`{"name": "x"}`),
		"upgrade Headrace":       bytes.Replace(model, []byte(`"version": 1`), []byte(`"version": 99`), 1),
		"type curves":            []byte(`{"format": "headrace flow model", "version": 1}`),
	} {
		if _, err := ParseModel(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// A curve that is the estimate scaled has the logarithm of the scale as its error.
func TestFlowError(t *testing.T) {
	curve := country(5, 1)[0].Record.Annual
	truth := curve.Scaled(0.8)
	near(t, "error", FlowError(&curve, &truth), math.Log(0.8), 1e-6)
}
