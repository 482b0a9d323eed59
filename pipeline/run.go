package pipeline

import (
	"context"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/survey"
)

// RunOptions are the options of [Run].
type RunOptions struct {
	Options
	// Until names the last of the [Stages] to run; "" runs them all.
	Until string
}

// Stages returns the names of the stages, in order.
func Stages() []string { return survey.StageNames() }

// Run carries out a survey and publishes its run folder. A site that cannot be
// appraised gets a row with the reason, and is no error.
func Run(ctx context.Context, s *configs.Survey, o RunOptions) (*Result, error) {
	last, err := survey.StageNamed(o.Until)
	if err != nil {
		return nil, err
	}
	return publishedResult(survey.Run(ctx, o.resolved(), s, last))
}
