package pipeline

import (
	"context"

	"github.com/headrace/headrace/pipeline/internal/chart"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/pool"
	"github.com/headrace/headrace/pipeline/internal/report"
)

// present draws the charts and the report from the tables in j.Dir.
func present(ctx context.Context, j *job.Job) error {
	if err := writeManifest(j); err != nil {
		return err
	}
	writers := []func(context.Context, string) error{report.Write, chart.Write}
	return pool.Each(ctx, j.Workers, len(writers), func(i int) error { return writers[i](ctx, j.Dir) })
}
