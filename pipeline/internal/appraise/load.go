package appraise

import (
	"context"
	"fmt"
	"slices"

	"github.com/headrace/headrace/econ/supply"
	"github.com/headrace/headrace/pipeline/internal/design"
	"github.com/headrace/headrace/pipeline/internal/pool"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// built is what the tables say of a pick, whatever the tariff.
type built struct {
	site     site.Site
	works    design.Scheme
	reachWKT string
}

// chunkRows is how many schemes one task appraises.
const chunkRows = 1024

func chunks(n int) int { return (n + chunkRows - 1) / chunkRows }

func chunk[T any](all []T, i int) []T { return all[i*chunkRows : min((i+1)*chunkRows, len(all))] }

// visit calls f with the site of picks[wanted[k]] for every k. The wanted
// indexes rise; nil wants them all.
func (r *run) visit(ctx context.Context, picks []pick, wanted []int, f func(k int, p *pick, s *site.Site) error) error {
	if wanted == nil {
		wanted = make([]int, len(picks))
		for i := range wanted {
			wanted[i] = i
		}
	}
	return pool.Each(ctx, r.job.Workers, r.store.Batches(), func(batch int) error {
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
		sites, err := r.store.Rows(batch, rows)
		for n := 0; err == nil && n < len(sites); n++ {
			err = f(k+n, &picks[wanted[k+n]], &sites[n])
		}
		return err
	})
}

// load describes the wanted picks, into room if that is large enough.
func (r *run) load(ctx context.Context, sel *selection, wanted []int, room []built) ([]built, error) {
	n := len(wanted)
	if wanted == nil {
		n = len(sel.picks)
	}
	all := slices.Grow(room[:0], n)[:n]
	return all, r.visit(ctx, sel.picks, wanted, func(k int, p *pick, s *site.Site) (err error) {
		all[k].site = *s
		all[k].reachWKT = s.ReachWKT()
		if all[k].works, err = sel.by.designer.Scheme(s, &p.option); err != nil {
			return fmt.Errorf("site %s: its stored design cannot be rebuilt: %w", s.ID, err)
		}
		return nil
	})
}

// held returns the schemes of another scenario as s finds them: the same works
// on its own flows and costs, less those that its screen rules out.
func (r *run) held(ctx context.Context, s *Scenario, from *selection) (*selection, error) {
	evaluate := s.designer != from.by.designer
	if !evaluate && s.Settings.Screening == from.by.Settings.Screening {
		return from, nil
	}
	sel := &selection{by: s, picks: slices.Clone(from.picks)}
	const dropped = -1
	err := r.visit(ctx, sel.picks, nil, func(_ int, p *pick, at *site.Site) error {
		if s.screen.HeadReason(at) != "" || s.screen.CapacityReason(at, p.option.CapacityKW) != "" {
			p.row = dropped
		} else if evaluate {
			var err error
			if p.option, err = s.designer.Hold(at, &p.option); err != nil {
				s.notice(r.job, "schemes whose fixed design cannot run under its settings are left out.")
				p.row = dropped
			}
		}
		return nil
	})
	sel.picks = slices.DeleteFunc(sel.picks, func(p pick) bool { return p.row == dropped })
	return sel, err
}

// merits returns what each pick is ranked by.
func (r *run) merits(ctx context.Context, s *Scenario, picks []pick) ([]supply.Merit, error) {
	merits := make([]supply.Merit, len(picks))
	return merits, pool.Each(ctx, r.job.Workers, chunks(len(picks)), func(c int) error {
		out := chunk(merits, c)
		in := chunk(picks, c)
		for i := range in {
			scheme := in[i].scheme()
			out[i] = supply.Merit{IRR: s.Model.IRR(&scheme), NPV: s.Model.NPV(&scheme)}
		}
		return nil
	})
}
