package discover

import (
	"context"

	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/stage/describe"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
	"github.com/headrace/headrace/pipeline/internal/stage/flows"
	"github.com/headrace/headrace/pipeline/internal/stage/locate"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

// Request holds what a search works with.
type Request struct {
	Rivers      *locate.Rivers
	Constraints *locate.Constraints
	Describe    *describe.Stage
	Flows       *flows.Stage
	Design      *design.Stage
	// Accumulated holds the sums of each of the describe stage's layers, or is nil until they are needed.
	Accumulated []terrain.Totals
}

// search is what all basins share.
type search struct {
	Request
	env      env.Env
	rainfall int // its place in Accumulated, or -1
	// remote and withDemand value a layout without and with demand on site.
	remote, withDemand *valueTable
}

// Search finds the candidate schemes on all the rivers of the request.
func Search(ctx context.Context, e env.Env, req Request) (*Found, error) {
	s, err := newSearch(ctx, e, req)
	if err != nil {
		return nil, err
	}
	// Small basins go in groups, so that no worker waits behind a large one.
	const groupNodes = 100_000
	groups := Split(req.Rivers.Routing, 1+req.Rivers.Nodes()/groupNodes)
	parts := make([]Found, len(groups))
	advance := e.Progress("search", len(req.Rivers.Systems))
	err = parallel.Each(ctx, e.Workers, len(groups), func(i int) error {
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
	found := Join(parts)
	found.Notices = req.Describe.FillNotices()
	return found, nil
}

func newSearch(ctx context.Context, e env.Env, req Request) (*search, error) {
	s, err := newCatchments(ctx, e, req)
	if err != nil {
		return nil, err
	}
	if s.remote, err = s.newTable(ctx, false); err != nil {
		return nil, err
	}
	if req.Constraints.HasDemand() {
		s.withDemand, err = s.newTable(ctx, true)
	}
	return s, err
}

func (b *basin) searchOne(ctx context.Context, system terrain.Basin, found *Found) error {
	if b.Rivers.AreaKM2(system.Mouth) < b.env.Survey.Search.MinCatchmentKM2 {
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
