package pipeline

import (
	"context"

	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/locate"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// locator does the work of the locate stage, with the stages that follow it at hand.
type locator func(ctx context.Context, c *chain) (*site.Source, error)

// openLocator opens and checks whatever the sites come from, and sets j.CRS. It
// does no lengthy work, so that every fault in the inputs is found first.
func openLocator(j *job.Job, until stage) (locator, error) {
	req := locate.Request{Setting: "inputs.sites", Input: j.Survey.Inputs.Sites}
	if !req.Input.Given() {
		return nil, job.BadInput(j.Survey.Errorf("inputs.sites", "is needed, unless discover is true"))
	}
	if until >= screenStage {
		req.Required = []string{"gross_head_m"}
	}
	src, err := locate.Open(j, req)
	return func(context.Context, *chain) (*site.Source, error) { return src, nil }, err
}
