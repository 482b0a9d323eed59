package appraise

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/headrace/headrace/econ/supply"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// detail is what the tables say of a pick, whatever the tariff.
type detail struct {
	site     site.Site
	design   site.Design
	reachWKT string
}

// chunkRows is how many schemes one task appraises.
const chunkRows = 1024

func chunks(n int) int { return (n + chunkRows - 1) / chunkRows }

func chunk[T any](all []T, i int) []T { return all[i*chunkRows : min((i+1)*chunkRows, len(all))] }

// allOf returns the index of every pick.
func allOf(picks []pick) []int {
	indices := make([]int, len(picks))
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// visit calls f with the site of picks[wanted[k]] for every k. The wanted indices must rise.
func (a *appraisal) visit(ctx context.Context, picks []pick, wanted []int, f func(k int, p *pick, s *site.Site) error) error {
	return parallel.Each(ctx, a.Workers, a.store.Batches(), func(batch int) error {
		k, found := slices.BinarySearchFunc(wanted, batch, func(i, batch int) int { return int(picks[i].batch) - batch })
		if !found {
			return nil
		}
		var rows []int
		for _, i := range wanted[k:] {
			if int(picks[i].batch) != batch {
				break
			}
			rows = append(rows, int(picks[i].row))
		}
		sites, err := a.store.Rows(batch, rows)
		for n := 0; err == nil && n < len(sites); n++ {
			err = f(k+n, &picks[wanted[k+n]], &sites[n])
		}
		return err
	})
}

// loadDetails describes the wanted picks. It uses the memory of spare if that is large enough.
func (a *appraisal) loadDetails(ctx context.Context, sel *selection, wanted []int, spare []detail) ([]detail, error) {
	details := slices.Grow(spare[:0], len(wanted))[:len(wanted)]
	err := a.visit(ctx, sel.picks, wanted, func(k int, p *pick, s *site.Site) (err error) {
		d := &details[k]
		d.site = *s
		d.reachWKT = s.ReachWKT()
		if d.design, err = sel.by.designer.Design(s, &p.option); err != nil {
			return fmt.Errorf("site %s: its stored design cannot be rebuilt: %w", s.ID, err)
		}
		return nil
	})
	return details, err
}

// held returns the schemes of another scenario as s finds them: the same works
// on its own flows and costs, less those that its screen rules out.
func (a *appraisal) held(ctx context.Context, s *Scenario, from *selection) (*selection, error) {
	reevaluate := s.designer != from.by.designer
	if !reevaluate && s.Settings.Screening == from.by.Settings.Screening {
		return from, nil
	}
	const dropped = -1
	var cannotRun atomic.Bool
	picks := slices.Clone(from.picks)
	err := a.visit(ctx, picks, allOf(picks), func(_ int, p *pick, at *site.Site) error {
		if s.screen.HeadReason(at) != "" || s.screen.CapacityReason(at, p.option.CapacityKW) != "" {
			p.row = dropped
			return nil
		}
		if !reevaluate {
			return nil
		}
		var err error
		if p.option, err = s.designer.Hold(at, &p.option); err != nil {
			cannotRun.Store(true)
			p.row = dropped
		}
		return nil
	})
	if cannotRun.Load() {
		a.Notices.Add(s.notice("schemes whose fixed design cannot run under its settings are left out."))
	}
	return &selection{by: s, picks: slices.DeleteFunc(picks, func(p pick) bool { return p.row == dropped })}, err
}

// merits returns what each pick is ranked by.
func (a *appraisal) merits(ctx context.Context, s *Scenario, picks []pick) ([]supply.Merit, error) {
	merits := make([]supply.Merit, len(picks))
	return merits, parallel.Each(ctx, a.Workers, chunks(len(picks)), func(c int) error {
		out := chunk(merits, c)
		in := chunk(picks, c)
		for i := range in {
			scheme := in[i].money()
			out[i] = supply.Merit{IRR: s.Model.IRR(&scheme), NPV: s.Model.NPV(&scheme)}
		}
		return nil
	})
}
