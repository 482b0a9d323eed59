package pipeline

import (
	"context"
	"errors"

	"github.com/headrace/headrace/pipeline/internal/constraints"
	"github.com/headrace/headrace/pipeline/internal/discover"
	"github.com/headrace/headrace/pipeline/internal/ground"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/locate"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// locator does the work of the locate stage, with the stages that follow it at hand.
type locator func(ctx context.Context, c *chain) (*site.Source, error)

// origins are what a survey's sites come from.
type origins struct {
	job         *job.Job
	terrain     *ground.Model // nil without inputs.dem
	listed      *site.Source  // the sites and weirs of tables
	constraints *constraints.Layers
}

// openLocator opens and checks whatever the sites come from, and sets j.CRS. It
// does no lengthy work, so that every fault in the inputs is found first.
func openLocator(j *job.Job, until stage) (locator, error) {
	o, err := openOrigins(j, until)
	return o.locate, err
}

func openOrigins(j *job.Job, until stage) (*origins, error) {
	s, o := j.Survey, &origins{job: j}
	hasSites := s.Inputs.Sites.Given() || s.Inputs.Catchments.Given()
	var faults [5]error
	switch {
	case s.Discover && !s.Inputs.DEM.Given():
		faults[0] = s.Errorf("discover", "needs a terrain model; set inputs.dem")
	case !s.Discover && !hasSites && !s.Inputs.Weirs.Given():
		faults[0] = s.Errorf("inputs.sites", "is needed, unless discover is true")
	}
	o.terrain, faults[1] = ground.Open(j)
	var required []string
	if until >= screenStage {
		required = []string{"gross_head_m"}
	}
	sites, weirs := &site.Source{}, &site.Source{}
	if hasSites {
		sites, faults[2] = locate.Open(j, locate.Request{Setting: "inputs.sites", Input: s.Inputs.Sites, Required: required})
	}
	if s.Inputs.Weirs.Given() {
		weirs, faults[3] = locate.Open(j, locate.Request{Setting: "inputs.weirs", Input: s.Inputs.Weirs, Required: required})
	}
	o.constraints, faults[4] = constraints.Open(j)
	if err := errors.Join(faults[:]...); err != nil {
		return o, job.BadInput(err)
	}
	var err error
	if o.listed, err = site.Join(sites, weirs.With(asWeirs)); err != nil {
		return o, job.BadInput(s.Errorf("inputs.weirs", "%w", err))
	}
	return o, nil
}

// asWeirs makes low-head sites on existing works.
func asWeirs(sites []site.Site) error {
	for i := range sites {
		sites[i].ExistingCivils, sites[i].PipelineM = true, site.Or(sites[i].PipelineM, 0)
	}
	return nil
}

func (o *origins) locate(ctx context.Context, c *chain) (*site.Source, error) {
	if o.terrain == nil {
		return o.listed.With(o.constraints.Apply), nil
	}
	routing, err := o.terrain.Route(ctx)
	if err != nil {
		return nil, err
	}
	rivers, err := ground.NewRivers(o.job, routing)
	if err != nil {
		return nil, err
	}
	if err := rivers.WriteFiles(); err != nil {
		return nil, err
	}
	listed := o.listed.With(rivers.Trace).With(o.constraints.Apply)
	if !o.job.Survey.Discover {
		return listed, nil
	}
	found, err := o.search(ctx, c, rivers)
	if err != nil {
		return nil, err
	}
	if err := found.Report(o.job); err != nil {
		return nil, err
	}
	all, err := site.Join(listed, site.FromSlice(found.Sites))
	return all, job.BadInput(err)
}

// search finds the candidates on some rivers. It needs the flow and design
// models even in a run that stops before them.
func (o *origins) search(ctx context.Context, c *chain, rivers *ground.Rivers) (_ *discover.Found, err error) {
	if c.until < designStage {
		if c, err = openChain(o.job, designStage); err != nil {
			return nil, err
		}
		if err := c.prepare(ctx); err != nil {
			return nil, err
		}
	}
	return discover.Search(ctx, o.job, discover.Request{Rivers: rivers, Constraints: o.constraints, Describe: c.describe, Flows: c.flows, Design: c.design})
}
