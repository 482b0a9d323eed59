package pipeline

import (
	"context"

	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/limits"
	"github.com/headrace/headrace/pipeline/internal/manifest"
)

// VerifyOptions are the options of [Verify].
type VerifyOptions struct {
	// Inputs also checks that the input files are still those that were read.
	Inputs bool
}

// Verify checks every file of a result folder against the size and hash in its
// manifest. It returns how many it checked, and an error that names each
// difference. The error matches [ErrInput] if the manifest cannot be read.
func Verify(ctx context.Context, dir string, o VerifyOptions) (files int, err error) {
	m, err := manifest.Read(dir)
	if err != nil {
		return 0, job.BadInput(err)
	}
	if o.Inputs {
		m.Outputs = append(m.Outputs, m.Inputs...)
	}
	return len(m.Outputs), m.Verify(ctx, limits.CPUs(), dir)
}
