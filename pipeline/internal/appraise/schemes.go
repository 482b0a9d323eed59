package appraise

import (
	"context"
	"slices"
	"sync"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/econ/supply"
	"github.com/headrace/headrace/pipeline/internal/design"
	"github.com/headrace/headrace/pipeline/internal/pool"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Scheme is one row of the schemes table.
type Scheme struct {
	SiteID             string  `col:"site_id" doc:"The site's id."`
	Scenario           string  `col:"scenario" doc:"Name of the scenario."`
	Rank               int     `col:"rank" doc:"Place in the scenario by falling IRR, from 1."`
	Name               string  `col:"name" doc:"The site's name."`
	Region             string  `col:"region" doc:"The site's region."`
	Easting            float64 `col:"easting" doc:"Easting of the intake."`
	Northing           float64 `col:"northing" doc:"Northing of the intake."`
	PowerhouseEasting  float64 `col:"powerhouse_easting" doc:"Easting of the powerhouse, where known."`
	PowerhouseNorthing float64 `col:"powerhouse_northing" doc:"Northing of the powerhouse, where known."`
	Viable             bool    `col:"viable" doc:"Whether the IRR reaches the scenario's hurdle rate."`
	GrossHeadM         float64 `col:"gross_head_m" doc:"Fall from intake to tailrace, m."`
	ExistingCivils     bool    `col:"existing_civils" doc:"Whether existing civil works are used again."`
	design.Scheme
	CostPerKW float64 `col:"cost_per_kw" doc:"Capital cost for each kW of capacity."`
	finance.Measures
	PublicCost          float64 `col:"public_cost" doc:"Present value of what the scheme would be paid beyond the market price, grant included."`
	PublicCostFirstYear float64 `col:"public_cost_first_year" doc:"The same in the first operating year, without the grant."`
	ViableUnaided       bool    `col:"viable_unaided" doc:"Whether the site would reach the hurdle rate at the market price alone."`
	Warnings            string  `col:"warnings" doc:"What to check of the site before relying on its figures."`
	ReachWKT            string  `col:"reach_wkt" doc:"The depleted reach of river, where known."`

	// Site has its flows but no options. Money is what the measures rest on.
	Site   *site.Site
	Stored *site.Option
	Money  finance.Scheme
}

func (s *Scenario) fill(row *Scheme, rank int, p *pick, b *built, merit supply.Merit) {
	at := &b.site
	row.SiteID = at.ID
	row.Scenario = s.Name
	row.Rank = rank
	row.Name = at.Name
	row.Region = at.Region
	row.Easting = at.Easting
	row.Northing = at.Northing
	row.ReachWKT = b.reachWKT
	row.PowerhouseEasting = at.PowerhouseEasting
	row.PowerhouseNorthing = at.PowerhouseNorthing
	row.Warnings = at.Warnings
	row.GrossHeadM = at.GrossHeadM
	row.ExistingCivils = at.ExistingCivils
	row.Site = at
	row.Stored = &p.option
	row.Money = p.scheme()
	row.Scheme = b.works
	row.Scale(s.Model.CapitalFactor())
	row.Measures = s.Model.Appraise(&row.Money)
	row.IRR = merit.IRR // to the last bit, so that it falls with rank
	row.Viable = merit.Clears(s.Settings.Finance.Hurdle())
	row.CostPerKW = row.CapitalCost / p.option.CapacityKW
	row.PublicCost, row.PublicCostFirstYear = s.publicCost(&row.Money)
	row.ViableUnaided = s.Holds == "" && p.unaided || s.viableUnaided(&row.Money)
}

// A selection of more than windowRows schemes is described a window of ranks
// at a time, in at most maxWindows readings of the store.
var windowRows, maxWindows = 64 * chunkRows, 12

// schemeRows are used again, since clearing new ones costs as much as filling them.
var schemeRows = sync.Pool{New: func() any { return new([chunkRows]Scheme) }}

// publish ranks the schemes of a scenario and adds them to every table.
func (r *run) publish(ctx context.Context, s *Scenario, sel *selection) error {
	merits, err := r.merits(ctx, s, sel.picks)
	if err != nil {
		return err
	}
	order := supply.Rank(merits)
	added := r.columns(s)
	sum := newSummary(s)
	if len(order) <= windowRows && sel.built == nil {
		if sel.built, err = r.load(ctx, sel, nil, nil); err != nil {
			return err
		}
	}
	type rows struct {
		schemes []Scheme
		record  arrow.Record
		done    func()
	}
	var room []built
	first := 0
	for window := range slices.Chunk(order, max(windowRows, (len(order)+maxWindows-1)/maxWindows)) {
		builtOf := func(i int) *built { return &sel.built[i] }
		if sel.built == nil {
			wanted := slices.Sorted(slices.Values(window))
			if room, err = r.load(ctx, sel, wanted, room); err != nil {
				return err
			}
			builtOf = func(i int) *built {
				k, _ := slices.BinarySearch(wanted, i)
				return &room[k]
			}
		}
		err := pool.Ordered(ctx, r.job.Workers, chunks(len(window)), func(c int) (out rows, _ error) {
			ranked := chunk(window, c)
			out.schemes = schemeRows.Get().(*[chunkRows]Scheme)[:len(ranked)]
			for k, i := range ranked {
				s.fill(&out.schemes[k], first+c*chunkRows+k+1, &sel.picks[i], builtOf(i), merits[i])
			}
			out.record, out.done = added.Schemes(out.schemes)
			if s.Settings.Analysis.ListSchemes {
				out.record = schemeRecord(out.schemes, out.record)
			}
			return out, nil
		}, func(in rows) error {
			defer schemeRows.Put((*[chunkRows]Scheme)(in.schemes[:chunkRows]))
			for i := range in.schemes {
				sum.add(&in.schemes[i])
			}
			if in.done != nil {
				in.done()
			}
			if !s.Settings.Analysis.ListSchemes {
				return nil
			}
			return r.out.schemes.Write(in.record)
		})
		if err != nil {
			return err
		}
		first += len(window)
	}
	if err := r.writeCurve(s, sel.picks, merits, order, added); err != nil {
		return err
	}
	return r.summarise(ctx, sum, sel, merits)
}

func schemeRecord(schemes []Scheme, added arrow.Record) arrow.Record {
	return batch.Beside(batch.Encode(schemes), added)
}

// columns returns what the hooks add to the tables of a scenario.
func (r *run) columns(s *Scenario) Columns {
	if r.hooks.Columns != nil {
		return r.hooks.Columns(s)
	}
	return Columns{
		Schemes: func([]Scheme) (arrow.Record, func()) { return nil, nil },
		Curve:   func([]float64) arrow.Record { return nil },
	}
}
