package pipeline

import (
	"context"
	"errors"
	"slices"

	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/pipeline/internal/constraints"
	"github.com/headrace/headrace/pipeline/internal/design"
	"github.com/headrace/headrace/pipeline/internal/ground"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/keys"
	"github.com/headrace/headrace/pipeline/internal/locate"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// origins are what a survey's sites come from.
type origins struct {
	job         *job.Job
	until       stage
	terrain     *ground.Model // nil without inputs.dem
	listed      *site.Source  // the sites and weirs of tables
	constraints *constraints.Layers
}

// openOrigins opens and checks whatever the sites come from, and sets j.CRS. It
// does no lengthy work, so that every fault in the inputs is found first.
func openOrigins(j *job.Job, until stage) (*origins, error) {
	s := j.Survey
	o := &origins{job: j, until: until}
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
	sites := &site.Source{}
	weirs := &site.Source{}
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

// rivers routes the terrain model, or takes its routing from the cache. It
// returns nil for a survey without one.
func (o *origins) rivers(ctx context.Context, k *keys.Keys) (*ground.Rivers, error) {
	if o.terrain == nil {
		return nil, nil
	}
	routing, err := cached(o.job, k.Routing(), terrain.Read, (*terrain.Routing).Write,
		func() (*terrain.Routing, error) { return o.terrain.Route(ctx) })
	if err != nil {
		return nil, err
	}
	return ground.NewRivers(o.job, routing)
}

// placed returns the sites of the survey's tables, traced on the rivers if there are any.
func (o *origins) placed(rivers *ground.Rivers) *site.Source {
	src := o.listed
	if rivers != nil {
		src = src.With(rivers.Trace)
	}
	return src.With(o.constraints.Apply).With(func(sites []site.Site) error {
		design.ReadSchedules(sites)
		o.noticeBlankLengths(sites)
		return nil
	})
}

// noticeBlankLengths says what the design stage will assume of listed sites.
func (o *origins) noticeBlankLengths(sites []site.Site) {
	if o.until >= designStage && slices.ContainsFunc(sites, func(s site.Site) bool { return !site.Known(s.TransmissionM) || !site.Known(s.AccessRoadM) }) {
		a := o.job.Survey.AssumedLayout
		o.job.Notice("A listed site with no transmission_m or access_road_m is given %g m of line or %g m of road (assumed_layout).", a.TransmissionM, a.AccessRoadM)
	}
}

// measurer returns the function that traces and describes the catchments of gauges.
func measurer(rivers *ground.Rivers, c *chain) func([]site.Site) error {
	return func(gauges []site.Site) error {
		if rivers != nil {
			if err := rivers.Trace(gauges); err != nil {
				return err
			}
		}
		return c.describe.Run(gauges)
	}
}
