package pipeline

import (
	"context"

	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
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
	m, err := runfolder.ReadManifest(dir)
	if err != nil {
		return 0, env.BadInput(err)
	}
	checked := m.Outputs
	if o.Inputs {
		checked = append(checked, m.Inputs...)
	}
	return len(checked), runfolder.Verify(ctx, parallel.CPUs(), dir, checked)
}
