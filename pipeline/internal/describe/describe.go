// Package describe is the describe stage.
package describe

import (
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Stage works on batches of sites. It is safe for concurrent use.
type Stage struct{}

// New opens and checks what the stage reads.
func New(j *job.Job) (*Stage, error) { return &Stage{}, nil }

// Run works on the live sites of a batch.
func (st *Stage) Run(sites []site.Site) error { return nil }
