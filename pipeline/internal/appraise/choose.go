package appraise

import (
	"context"
	"slices"

	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/econ/network"
	"github.com/headrace/headrace/pipeline/internal/pool"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// pick is a design at a site.
type pick struct {
	option       site.Option
	region       string
	batch, row   int32 // of the site in the store
	onSiteDemand bool
	unaided      bool // some design of the site clears the hurdle without support
}

func (p *pick) scheme() (s finance.Scheme) {
	schemeOf(&s, &p.option, p.region, p.onSiteDemand)
	return s
}

// selection is the schemes that a scenario would see built.
type selection struct {
	by       *Scenario // that chose or last revised them
	picks    []pick    // in the order of the store
	envelope []envelopeRow
	built    []built // of each pick, once loaded, unless there are too many
}

// offers are the sites of some batches that a scenario could build on.
type offers struct {
	picks []pick // the best designs of each site in turn
	// In a survey that discovers nothing, every pick is taken and these are empty.
	reaches []network.Reach
	npv     []float64 // of each site at each rate
	best    []int32   // the pick that earns it, counted from the site's first; -1 for none
	first   []int32   // the first pick of each site
}

// choose selects the schemes of several scenarios in one reading of the store.
func (r *run) choose(ctx context.Context, scenarios []*Scenario) ([]*selection, error) {
	all := make([][]offers, len(scenarios))
	for k := range all {
		all[k] = make([]offers, r.store.Batches())
	}
	err := pool.Each(ctx, r.job.Workers, r.store.Batches(), func(batch int) error {
		stored, err := r.store.Sites(batch)
		if err != nil {
			return err
		}
		sites := stored
		for k, s := range scenarios {
			if !s.stale {
				sites = stored
			} else if k == 0 || s.designer != scenarios[k-1].designer {
				if sites, err = redesigned(s, stored); err != nil {
					return err
				}
			}
			all[k][batch] = r.study(s, batch, sites)
		}
		if !scenarios[0].uncounted {
			r.advance(len(scenarios))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	selections := make([]*selection, len(scenarios))
	return selections, pool.Each(ctx, r.job.Workers, len(scenarios), func(k int) (err error) {
		selections[k], err = selectFrom(scenarios[k], all[k])
		all[k] = nil
		return err
	})
}

// redesigned designs the sites again from their stored duration curves. That
// includes a site that had no design, since it may have one now.
func redesigned(s *Scenario, stored []site.Site) ([]site.Site, error) {
	sites := slices.Clone(stored)
	for i := range sites {
		if at := &sites[i]; at.Status == site.Rejected && at.Seasons != nil {
			at.Status = site.OK
			at.Screened = false
		}
	}
	return sites, s.designer.Run(sites)
}

// study finds the best designs of a batch of sites.
func (r *run) study(s *Scenario, batch int, sites []site.Site) (o offers) {
	d := developer{Scenario: s}
	rates := 1
	if s.Settings.Discover {
		rates = len(s.rates)
	} else {
		o.picks = make([]pick, 0, len(sites))
	}
	observe := r.hooks.Candidate
	if s != r.scenarios[0] {
		observe = nil
	}
	var kept []int
	for row := range sites {
		at := &sites[row]
		passes := d.study(at, rates)
		if observe != nil && passes {
			observe(batch, at, &d.options[d.best[0]], d.bestNPV[0])
		} else if observe != nil {
			observe(batch, at, nil, 0)
		}
		if !passes || at.Excluded != "" || onRiver(at) && slices.Max(d.bestNPV) <= 0 {
			continue
		}
		if s.Settings.Discover {
			o.reaches = append(o.reaches, at.Reach())
			o.npv = append(o.npv, d.bestNPV...)
			o.first = append(o.first, int32(len(o.picks)))
		}
		unaided := d.anyViableUnaided()
		kept = kept[:0]
		for rate, best := range d.best {
			k := slices.Index(kept, best)
			if k < 0 && (d.bestNPV[rate] > 0 || rate == 0 && !onRiver(at)) {
				k = len(kept)
				kept = append(kept, best)
				o.picks = append(o.picks, pick{
					option:       d.options[best],
					region:       at.Region,
					batch:        int32(batch),
					row:          int32(row),
					onSiteDemand: at.OnSiteDemand,
					unaided:      unaided,
				})
			}
			if s.Settings.Discover {
				o.best = append(o.best, int32(k))
			}
		}
	}
	return o
}
