// Package flows is the flows stage.
package flows

import (
	"context"

	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Stage works on batches of sites. It is safe for concurrent use.
type Stage struct{}

// New opens and checks what the stage reads.
func New(j *job.Job) (*Stage, error) { return &Stage{}, nil }

// Prepare does the work that all sites share.
func (st *Stage) Prepare(ctx context.Context) error { return nil }

// Run works on the live sites of a batch.
func (st *Stage) Run(sites []site.Site) error { return nil }
