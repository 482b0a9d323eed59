package survey

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/headrace/headrace/pipeline/internal/cache"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/describe"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
	"github.com/headrace/headrace/pipeline/internal/stage/flows"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Chain takes located sites through describe, flows, screen and design, or as
// far as the run goes. It reuses what the cache holds.
type Chain struct {
	env   env.Env
	last  Stage
	cache *cache.Cache
	keys  *cache.Keys

	describe   *describe.Stage
	flows      *flows.Stage
	screen     *design.Screen
	design     *design.Stage
	gaugeYears []tables.GaugeYear
}

// Chain returns the models ready for sites, with their flows corrected by the
// survey's gauges, which must have been measured.
func (m *Models) Chain(ctx context.Context, w Workspace, gauges []site.Site) (*Chain, notice.List, error) {
	keys, err := cache.NewKeys(m.Env, w.Inputs)
	if err != nil {
		return nil, nil, err
	}
	c := &Chain{
		env:      m.Env,
		last:     m.Last,
		cache:    w.Cache,
		keys:     keys,
		describe: m.Describe,
		screen:   design.NewScreen(m.Env.Survey.Screening),
		design:   m.design,
	}
	if m.flows == nil {
		return c, nil, nil
	}
	var notices notice.List
	if c.flows, notices, err = m.flows.Stage(ctx, gauges); err != nil {
		return nil, nil, err
	}
	c.gaugeYears = c.flows.GaugeYears()
	return c, notices, nil
}

// cacheName tells one survey's history in a cache from another's.
func cacheName(e env.Env) string {
	path, _ := filepath.Abs(e.Survey.File())
	return path
}

// Write takes every site of a source through the chain, and writes the chosen
// files. part tells this source from others of the same survey, for the cache.
func (c *Chain) Write(ctx context.Context, part string, src *site.Source, out tables.Folder, files Files) (*Written, error) {
	cached := cache.NewSites(c.cache, cacheName(c.env)+part, c.steps())
	process := func(sites []site.Site) (notice.List, error) {
		notices, err := cached.Run(sites)
		if c.last >= Design {
			notices.Add(design.AssumedLengths(c.env.Survey, sites)...)
		}
		return notices, err
	}
	written, err := writeSites(ctx, c.env, min(c.last, Design).String(), src, process, out, files)
	if err != nil {
		return nil, err
	}
	cached.Finish()
	return written, nil
}

// steps returns what the chain does to a batch of sites, with the key of each step.
func (c *Chain) steps() (steps []cache.Step) {
	if c.last >= Describe {
		steps = append(steps, cache.Step{Key: c.keys.Describe(), Run: c.describe.Run, Cheap: haveNoPolygons})
	}
	if c.last >= Flows {
		steps = append(steps, cache.Step{Key: c.keys.Flows(), Run: c.estimateFlows})
	}
	if c.last == Screen {
		always := func([]site.Site) bool { return true }
		steps = append(steps, cache.Step{Key: cache.Key{Stage: Screen.String()}, Run: c.screenByHead, Cheap: always})
	}
	if c.last >= Design {
		steps = append(steps, cache.Step{Key: c.keys.Design(), Run: c.screenAndDesign})
	}
	return steps
}

func haveNoPolygons(sites []site.Site) bool {
	return !slices.ContainsFunc(sites, func(s site.Site) bool { return s.Polygon != nil })
}

func (c *Chain) estimateFlows(sites []site.Site) (notice.List, error) {
	return nil, c.flows.Run(sites)
}

func (c *Chain) screenByHead(sites []site.Site) (notice.List, error) {
	c.screen.Run(sites)
	return nil, nil
}

func (c *Chain) screenAndDesign(sites []site.Site) (notice.List, error) {
	c.screen.Run(sites) // by head
	c.design.Run(sites)
	c.screen.Run(sites) // by the capacity of the designs
	return nil, nil
}
