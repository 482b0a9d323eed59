package pipeline

import (
	"context"

	"github.com/headrace/headrace/pipeline/internal/exports"
	"github.com/headrace/headrace/pipeline/internal/job"
)

// export writes the files for GIS programs and spreadsheets from what j.Dir holds.
func export(ctx context.Context, j *job.Job) error { return exports.Write(ctx, j, j.Dir) }
