package discover

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/pipeline/internal/constraints"
	"github.com/headrace/headrace/pipeline/internal/describe"
	"github.com/headrace/headrace/pipeline/internal/design"
	"github.com/headrace/headrace/pipeline/internal/flows"
	"github.com/headrace/headrace/pipeline/internal/funnel"
	"github.com/headrace/headrace/pipeline/internal/ground"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/pool"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Request holds what a search works with.
type Request struct {
	Rivers      *ground.Rivers
	Constraints *constraints.Layers
	Describe    *describe.Stage
	Flows       *flows.Stage
	Design      *design.Stage
}

// Found is the result of a search, basin by basin. The results for consecutive
// runs of basins, joined slice to slice, are the result for them all.
type Found struct {
	// Sites are located and described.
	Sites     []site.Site
	Potential []funnel.Potential
	Gaps      []Gap
}

// A Gap is a length of one basin's rivers that has no flows to search. With no
// reason, it is the rest of them, so that the gaps add up to all the river.
type Gap struct {
	Reason string
	RiverM float64
	// Failed is true where data is wanting, and false where the river is dry.
	Failed bool
}

// search is what all basins share.
type search struct {
	Request
	job      *job.Job
	totals   []terrain.Totals
	rainfall int // its place in totals, or -1
	// remote and supplied value a layout without and with demand on site.
	remote, supplied *table
}

// Search finds the candidate schemes on all the rivers of the request.
func Search(ctx context.Context, j *job.Job, req Request) (*Found, error) {
	s, err := newSearch(ctx, j, req)
	if err != nil {
		return nil, err
	}
	// Small basins go in groups, so that no worker waits behind a large one.
	const groupNodes = 100_000
	groups := Split(req.Rivers.Routing, 1+req.Rivers.Nodes()/groupNodes)
	parts := make([]Found, len(groups))
	advance := j.Progress("search", len(req.Rivers.Systems))
	err = pool.Each(ctx, j.Workers, len(groups), func(i int) error {
		b := &basin{search: s}
		for _, system := range groups[i] {
			if err := b.searchOne(ctx, system, &parts[i]); err != nil {
				return err
			}
		}
		advance(len(groups[i]))
		return nil
	})
	if err != nil {
		return nil, err
	}
	return Join(parts), nil
}

func newSearch(ctx context.Context, j *job.Job, req Request) (*search, error) {
	s := &search{Request: req, job: j, rainfall: -1}
	var layers []terrain.Layer
	for i, l := range req.Describe.Layers() {
		layers = append(layers, terrain.Layer{Grid: l.Grid, Classes: l.Classes})
		if l.Name == "rainfall" {
			s.rainfall = i
		}
	}
	advance := j.Progress("accumulate", 1)
	var err error
	if s.totals, err = req.Rivers.Accumulate(ctx, layers, ground.Limits(j)); err != nil {
		return nil, err
	}
	advance(1)
	if s.remote, err = s.newTable(ctx, false); err != nil {
		return nil, err
	}
	if req.Constraints.HasDemand() {
		s.supplied, err = s.newTable(ctx, true)
	}
	return s, err
}

func (b *basin) searchOne(ctx context.Context, system terrain.Basin, found *Found) error {
	if b.Rivers.AreaKM2(system.Mouth) < b.job.Survey.Search.MinCatchmentKM2 {
		return nil
	}
	if err := b.load(system); err != nil {
		return err
	}
	potential, err := b.potential()
	if err != nil {
		return err
	}
	layouts, err := b.chooseLayouts(ctx)
	if err != nil {
		return err
	}
	found.Potential = append(found.Potential, potential...)
	found.Gaps = append(found.Gaps, b.gaps...)
	for _, l := range layouts {
		s, err := b.candidate(l)
		if err != nil {
			return err
		}
		found.Sites = append(found.Sites, s)
	}
	return nil
}

// Split divides the basins, in order, into n runs of about equal work. A run
// can be empty, as a basin is never divided.
func Split(r *terrain.Routing, n int) [][]terrain.Basin {
	runs := make([][]terrain.Basin, n)
	for _, b := range r.Basins() {
		middle := (int64(b.Mouth) + int64(r.End(b.Mouth))) / 2
		i := middle * int64(n) / int64(r.Nodes())
		runs[i] = append(runs[i], b)
	}
	return runs
}

// Join returns the result of several searches together.
func Join(parts []Found) *Found {
	sites := 0
	for _, p := range parts {
		sites += len(p.Sites)
	}
	all := &Found{Sites: make([]site.Site, 0, sites)}
	for _, p := range parts {
		all.Sites = append(all.Sites, p.Sites...)
		all.Potential = append(all.Potential, p.Potential...)
		all.Gaps = append(all.Gaps, p.Gaps...)
	}
	return all
}

// Report tells the job what the whole search assumed and missed, and starts the
// funnel table. It is bad input if there was no river to search.
func (f *Found) Report(j *job.Job) error {
	constraints.NoticeAssumptions(j)
	gaps := map[string]float64{}
	summary := &j.Manifest.Summary
	summary.RiverKM = 0
	summary.UnsearchedKM = 0
	for _, g := range f.Gaps {
		gaps[g.Reason] += g.RiverM / 1000
		summary.RiverKM += g.RiverM / 1000
		if g.Failed {
			summary.UnsearchedKM += g.RiverM / 1000
		}
	}
	var reasons []string
	for _, reason := range slices.Sorted(maps.Keys(gaps)) {
		if reason != "" && gaps[reason] > 0 {
			j.Notice("Not searched, because %s: %.1f km of river.", reason, gaps[reason])
			reasons = append(reasons, fmt.Sprintf("%s (%.1f km)", reason, gaps[reason]))
		}
	}
	switch {
	case summary.RiverKM == 0:
		return job.BadInput(j.Survey.Errorf("discover", "no river in the terrain model drains discovery.min_catchment_km2 (%g km²); check the extent and cell size of inputs.dem", j.Survey.Search.MinCatchmentKM2))
	case gaps[""] == 0:
		return job.BadInput(j.Survey.Errorf("discover", "no river could be searched: %s; check that the grids cover the terrain model, and their units", strings.Join(reasons, ", ")))
	}
	return funnel.Start(j, f.Potential)
}
