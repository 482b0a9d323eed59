package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/headrace/headrace/pipeline/internal/cache"
	"github.com/headrace/headrace/pipeline/internal/describe"
	"github.com/headrace/headrace/pipeline/internal/design"
	"github.com/headrace/headrace/pipeline/internal/flows"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/keys"
	"github.com/headrace/headrace/pipeline/internal/memo"
	"github.com/headrace/headrace/pipeline/internal/screen"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// stage numbers the stages in the order that sites pass through them.
type stage int

const (
	locateStage stage = iota
	describeStage
	flowsStage
	screenStage
	designStage
	appraiseStage
	selectStage
	publishStage
)

var stageNames = []string{"locate", "describe", "flows", "screen", "design", "appraise", "select", "publish"}

func (s stage) String() string { return stageNames[s] }

// Stages returns the names of the stages, in order.
func Stages() []string { return slices.Clone(stageNames) }

func stageNamed(name string) (stage, error) {
	if name == "" {
		return publishStage, nil
	}
	i := slices.Index(stageNames, name)
	if i < 0 {
		return 0, job.BadInput(fmt.Errorf("%q is not a stage; the stages are %s", name, strings.Join(stageNames, ", ")))
	}
	return stage(i), nil
}

// chain holds the stages that work site by site, as far as until.
type chain struct {
	until    stage
	describe *describe.Stage
	flows    *flows.Stage
	screen   *screen.Screen
	design   *design.Stage
}

// openChain opens the stages' inputs and returns every fault in them.
func openChain(j *job.Job, until stage) (*chain, error) {
	c := &chain{until: until, screen: screen.New(j.Survey.Screening)}
	var faults [3]error
	if j.Survey.Discover {
		until = designStage // the search needs every model, however early the run stops
	}
	if until >= describeStage {
		c.describe, faults[0] = describe.New(j)
	}
	if until >= flowsStage {
		c.flows, faults[1] = flows.New(j)
	}
	if until >= designStage {
		c.design, faults[2] = design.New(j)
	}
	return c, job.BadInput(errors.Join(faults[:]...))
}

// prepare does the work that all sites share. measure finds the catchments of gauges.
func (c *chain) prepare(ctx context.Context, measure func([]site.Site) error) error {
	if c.flows == nil {
		return nil
	}
	return c.flows.Prepare(ctx, measure)
}

// stages returns what the chain does to a batch of sites, with the key of each step.
func (c *chain) stages(k *keys.Keys) []memo.Stage {
	var stages []memo.Stage
	if c.until >= describeStage {
		stages = append(stages, memo.Stage{
			Key: k.Describe(),
			Run: c.describe.Run,
			Trivial: func(sites []site.Site) bool {
				return !slices.ContainsFunc(sites, func(s site.Site) bool { return s.Polygon != nil })
			},
		})
	}
	if c.until >= flowsStage {
		stages = append(stages, memo.Stage{Key: k.Flows(), Run: c.flows.Run})
	}
	if c.until >= designStage {
		stages = append(stages, memo.Stage{Key: k.Design(), Run: c.screenAndDesign})
	} else if c.until == screenStage {
		stages = append(stages, memo.Stage{
			Key:     cache.Key{Stage: screenStage.String()},
			Run:     c.screen.Run,
			Trivial: func([]site.Site) bool { return true },
		})
	}
	return stages
}

// screenAndDesign screens by head, designs, and screens again by capacity.
func (c *chain) screenAndDesign(sites []site.Site) error {
	return cmp.Or(c.screen.Run(sites), c.design.Run(sites), c.screen.Run(sites))
}
