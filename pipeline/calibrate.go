package pipeline

import (
	"context"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/command/calibrate"
	"github.com/headrace/headrace/pipeline/internal/command/calibrate/costs"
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
	// Costs is nil unless the survey has inputs.built_schemes.
	Costs   *CostCalibration `json:"costs,omitempty"`
	Notices []string         `json:"notices"`
}

// CostCalibration describes the fit of the cost model to built schemes.
type CostCalibration = costs.Outcome

// Calibrate fits a regional flow model to the survey's gauges, as model.json, and
// the cost model to its built schemes, as costs.yaml. It publishes whichever it
// has the inputs for, with a report of its cross-validation. It reads no sites.
func Calibrate(ctx context.Context, s *configs.Survey, o Options) (*CalibrationResult, error) {
	published, outcome, err := calibrate.Publish(ctx, o.resolved(), s)
	if err != nil {
		return nil, err
	}
	r := &CalibrationResult{
		Dir:        published.Dir,
		Gauges:     outcome.Gauges,
		Used:       outcome.Used,
		Influenced: outcome.Influenced,
		Costs:      outcome.Costs,
		Notices:    published.Manifest.Notices,
	}
	for i := range outcome.Accuracy {
		r.Accuracy = append(r.Accuracy, outcome.Accuracy[i].Accuracy())
	}
	return r, nil
}
