package pipeline

import (
	"context"
	"errors"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/calibrate"
	"github.com/headrace/headrace/pipeline/internal/describe"
	"github.com/headrace/headrace/pipeline/internal/flows"
	"github.com/headrace/headrace/pipeline/internal/ground"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/keys"
	"github.com/headrace/headrace/pipeline/internal/manifest"
)

// CalibrationResult describes the published folder of a calibration.
type CalibrationResult struct {
	Dir string `json:"dir"`
	// Gauges counts the rows of the gauge table, Used those that were fitted and
	// scored, and Influenced those of them that were given little weight.
	Gauges     int `json:"gauges"`
	Used       int `json:"used"`
	Influenced int `json:"influenced"`
	// Accuracy is that of each method at held-out gauges. Its measures are named
	// as the columns of the accuracy table.
	Accuracy []regional.Accuracy `json:"accuracy"`
	Notices  []string            `json:"notices"`
}

// Calibrate fits a regional flow model to the survey's gauges, and publishes it
// as model.json with a report of its cross-validation. It reads no sites.
func Calibrate(ctx context.Context, s *configs.Survey, o Options) (*CalibrationResult, error) {
	if !s.Inputs.Gauges.Given() {
		return nil, job.BadInput(s.Errorf("inputs.gauges", "is needed: calibration fits a model to a table of gauges"))
	}
	// The survey may already name the model that is about to be fitted.
	fitting := *s
	fitting.Hydrology.Method = "regional"
	fitting.Hydrology.Model = ""
	fitting.Hydrology.NorthernIreland = false
	fitting.Inputs.Sites = configs.Input{}
	fitting.Discover = false
	inputs, err := manifest.FindInputs(&fitting)
	if err != nil {
		return nil, job.BadInput(err)
	}
	var outcome *calibrate.Outcome
	r, err := produce(ctx, &fitting, o, "calibration", func(j *job.Job) error {
		k, err := identify(ctx, j, inputs)
		if err != nil {
			return err
		}
		gauges, err := loadGauges(ctx, j, k)
		if err != nil {
			return err
		}
		outcome, err = calibrate.Run(ctx, j, gauges)
		return err
	})
	if err != nil {
		return nil, err
	}
	out := &CalibrationResult{
		Dir:        r.Dir,
		Gauges:     outcome.Gauges,
		Used:       outcome.Used,
		Influenced: outcome.Influenced,
		Notices:    r.Notices,
	}
	for i := range outcome.Accuracy {
		out.Accuracy = append(out.Accuracy, outcome.Accuracy[i].Accuracy())
	}
	return out, nil
}

func loadGauges(ctx context.Context, j *job.Job, k *keys.Keys) ([]flows.Gauge, error) {
	terrain, terrainErr := ground.Open(j)
	table, tableErr := flows.OpenGauges(j)
	grids, gridsErr := describe.New(j)
	if err := errors.Join(terrainErr, tableErr, gridsErr); err != nil {
		return nil, job.BadInput(err)
	}
	rivers, err := (&origins{job: j, terrain: terrain}).rivers(ctx, k)
	if err != nil {
		return nil, err
	}
	return table.Load(ctx, measurer(rivers, &chain{describe: grids}))
}
