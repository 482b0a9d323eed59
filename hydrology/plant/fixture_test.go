package plant_test

import (
	"math"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/plant"
)

func rules(preset string) plant.Rules {
	s, err := configs.Preset(preset)
	if err != nil {
		panic(err)
	}
	return s.Design
}

// river returns a site that leaves Q95 in the river.
func river(headM, pipelineM, meanM3S, q95M3S float64) plant.Site {
	return plant.Site{
		GrossHeadM: headM, PipelineM: pipelineM, MeanFlowM3S: meanM3S, Q95M3S: q95M3S,
		Regime: flow.FromQ95(meanM3S, q95M3S, 0.45), Take: flow.ConstantTake(q95M3S),
	}
}

func evaluate(t *testing.T, d *plant.Designer, s plant.Site, c plant.Choice) plant.Option {
	t.Helper()
	o, err := d.Evaluate(s, c)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

// near fails unless got is within the share tolerance of want.
func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.6g, want %.6g within %g%%", what, got, want, 100*tolerance)
	}
}
