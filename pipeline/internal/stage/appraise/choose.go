package appraise

import (
	"context"
	"slices"

	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/econ/network"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// pick is a design at a site.
type pick struct {
	option        site.Option
	region        string
	batch, row    int32 // of the site in the store
	onSiteDemand  bool
	viableUnaided bool // some design of the site clears the hurdle without support
}

func (p *pick) money() (s finance.Scheme) {
	p.option.SetMoney(&s, p.region, p.onSiteDemand)
	return s
}

// selection is the schemes that a scenario would see built.
type selection struct {
	by       *Scenario // that chose or last revised them
	picks    []pick    // in the order of the store
	envelope []tables.EnvelopePoint
	economic []tables.Potential // of base, in a search
	details  []detail           // of each pick, once loaded, unless there are too many
}

// offers are the sites of one batch that a scenario could build on.
type offers struct {
	picks []pick // the best designs of each site in turn

	// In a survey that discovers nothing, every pick is taken and the rest is empty.
	sites []offer
	// npv holds each site's NPV at each of the scenario's rates, and best the pick
	// that earns it, counted from the site's first; -1 for none.
	npv  []float64
	best []int32
	// viable is filled for base alone.
	viable []viableSite
}

// offer is a site that competes for its reach.
type offer struct {
	reach     network.Reach
	firstPick int32
}

// choose selects the schemes of several scenarios in one reading of the store.
func (a *appraisal) choose(ctx context.Context, scenarios []*Scenario) ([]*selection, error) {
	offered := make([][]offers, len(scenarios)) // by scenario, and then by batch
	for k := range offered {
		offered[k] = make([]offers, a.store.Batches())
	}
	err := parallel.Each(ctx, a.Workers, a.store.Batches(), func(batch int) error {
		stored, err := a.store.Sites(batch)
		if err != nil {
			return err
		}
		var sites []site.Site
		for k, s := range scenarios {
			switch {
			case !s.needsRedesign:
				sites = stored
			case k == 0 || s.designer != scenarios[k-1].designer:
				sites = redesigned(s, stored)
			}
			offered[k][batch] = a.offersOf(s, batch, sites)
		}
		if !scenarios[0].isTrial {
			a.advance(len(scenarios))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	selections := make([]*selection, len(scenarios))
	err = parallel.Each(ctx, a.Workers, len(scenarios), func(k int) (err error) {
		selections[k], err = selectFrom(scenarios[k], offered[k])
		offered[k] = nil
		return err
	})
	return selections, err
}

// redesigned designs the sites again from their stored duration curves. That
// includes a site that had no design, since it may have one now.
func redesigned(s *Scenario, stored []site.Site) []site.Site {
	sites := slices.Clone(stored)
	for i := range sites {
		sites[i].Reopen()
	}
	s.designer.Run(sites)
	return sites
}

// offersOf finds the best designs of a batch of sites.
func (a *appraisal) offersOf(s *Scenario, batch int, sites []site.Site) (o offers) {
	competing := s.Settings.Discover
	rates := 1
	if competing {
		rates = len(s.rates)
	} else {
		o.picks = make([]pick, 0, len(sites))
	}
	c := chooser{Scenario: s}
	for row := range sites {
		at := &sites[row]
		if !c.study(at, rates) {
			continue
		}
		if competing && s == a.base() && c.bestNPV[0] > 0 {
			o.viable = append(o.viable, newViableSite(at, &c.options[c.best[0]], c.bestNPV[0]))
		}
		// A site on a river must earn its reach. Any other is listed whatever it earns.
		mustPay := onRiver(at)
		if at.Excluded != "" || (mustPay && slices.Max(c.bestNPV) <= 0) {
			continue
		}
		if competing {
			o.sites = append(o.sites, offer{reach: at.Reach(), firstPick: int32(len(o.picks))})
			o.npv = append(o.npv, c.bestNPV...)
		}
		o.addPicks(&c, pick{
			region:        at.Region,
			batch:         int32(batch),
			row:           int32(row),
			onSiteDemand:  at.OnSiteDemand,
			viableUnaided: c.anyViableUnaided(),
		}, mustPay)
	}
	return o
}

// addPicks adds a copy of p for each design of the chooser's site that is the best
// at some rate, and pays at it. Unless mustPay, the best at the hurdle rate need not pay.
func (o *offers) addPicks(c *chooser, p pick, mustPay bool) {
	c.picked = c.picked[:0]
	for rate, best := range c.best {
		k := slices.Index(c.picked, best)
		wanted := c.bestNPV[rate] > 0 || (rate == 0 && !mustPay)
		if k < 0 && wanted {
			k = len(c.picked)
			c.picked = append(c.picked, best)
			p.option = c.options[best]
			o.picks = append(o.picks, p)
		}
		if c.Settings.Discover {
			o.best = append(o.best, int32(k))
		}
	}
}
