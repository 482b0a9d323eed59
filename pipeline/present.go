package pipeline

import (
	"context"

	"github.com/headrace/headrace/pipeline/internal/chart"
	"github.com/headrace/headrace/pipeline/internal/job"
)

// present draws the charts and the report from the tables in j.Dir.
func present(ctx context.Context, j *job.Job) error {
	if err := writeManifest(j); err != nil {
		return err
	}
	return chart.Write(ctx, j.Dir)
}
