package appraise

import (
	"context"
	"slices"
	"sync"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/econ/supply"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/stage/appraise/uncertainty"
)

// A selection of more than windowRows schemes is described a window of ranks
// at a time, in at most maxWindows readings of the store.
var windowRows = 64 * chunkRows

const maxWindows = 12

// ranking is the schemes of a scenario, on their way to the tables.
type ranking struct {
	*Scenario
	*selection
	merits   []supply.Merit // of each pick
	order    []int          // the picks, best first
	assessor *uncertainty.Assessor
	summary  *summary
}

// write ranks the schemes of a scenario and adds them to every table.
func (a *appraisal) write(ctx context.Context, s *Scenario, sel *selection) error {
	merits, err := a.merits(ctx, s, sel.picks)
	if err != nil {
		return err
	}
	r := &ranking{
		Scenario:  s,
		selection: sel,
		merits:    merits,
		order:     supply.Rank(merits),
		assessor:  a.assessorOf(s),
		summary:   newSummary(s),
	}
	if err := a.writeSchemes(ctx, r); err != nil {
		return err
	}
	if err := a.writeCurve(r); err != nil {
		return err
	}
	return a.summarise(ctx, r)
}

// assessorOf returns nil for a step of a sweep, or a scenario that holds its
// designs, unless it changes the uncertainty settings: there may be hundreds of those.
func (a *appraisal) assessorOf(s *Scenario) *uncertainty.Assessor {
	isVariant := s.Holds != "" || s.Sweep != ""
	if isVariant && s.Settings.Uncertainty == a.plan.Survey.Uncertainty {
		return nil
	}
	return uncertainty.NewAssessor(s.Settings, s.Model, s.designer, a.gaugeYears)
}

func (a *appraisal) writeSchemes(ctx context.Context, r *ranking) (err error) {
	if len(r.order) <= windowRows {
		// The details are kept, for the scenarios that hold this selection.
		if r.details == nil {
			if r.details, err = a.loadDetails(ctx, r.selection, allOf(r.picks), nil); err != nil {
				return err
			}
		}
		return a.writeWindow(ctx, r, 0, len(r.order), func(i int) *detail { return &r.details[i] })
	}
	var details []detail
	size := max(windowRows, (len(r.order)+maxWindows-1)/maxWindows)
	for from := 0; from < len(r.order); from += size {
		to := min(from+size, len(r.order))
		wanted := slices.Sorted(slices.Values(r.order[from:to]))
		if details, err = a.loadDetails(ctx, r.selection, wanted, details); err != nil {
			return err
		}
		detailOf := func(i int) *detail {
			k, _ := slices.BinarySearch(wanted, i)
			return &details[k]
		}
		if err := a.writeWindow(ctx, r, from, to, detailOf); err != nil {
			return err
		}
	}
	return nil
}

// rowChunks are used again, since clearing new ones costs as much as filling them.
var rowChunks = sync.Pool{New: func() any { return new([chunkRows]tables.Scheme) }}

// appraisedChunk is some schemes of consecutive ranks.
type appraisedChunk struct {
	picks     []int
	rows      *[chunkRows]tables.Scheme
	responses []uncertainty.Response
	encoded   tables.Batch[tables.Scheme]
}

// writeWindow appraises and writes the schemes at places from to to-1 of the order.
func (a *appraisal) writeWindow(ctx context.Context, r *ranking, from, to int, detailOf func(pick int) *detail) error {
	listed := r.Settings.Analysis.ListSchemes
	appraiseChunk := func(c int) (out appraisedChunk, err error) {
		out.picks = chunk(r.order[from:to], c)
		out.rows = rowChunks.Get().(*[chunkRows]tables.Scheme)
		for k, i := range out.picks {
			rank := from + c*chunkRows + k + 1
			scheme := r.fill(&out.rows[k], rank, i, detailOf(i))
			if r.assessor == nil {
				continue
			}
			if out.responses, err = r.assessor.Assess(&scheme, out.responses); err != nil {
				return out, err
			}
		}
		if listed {
			out.encoded = tables.Encode(out.rows[:len(out.picks)])
		}
		return out, nil
	}
	writeChunk := func(in appraisedChunk) error {
		defer rowChunks.Put(in.rows)
		for k, i := range in.picks {
			r.summary.add(&in.rows[k], &r.picks[i])
		}
		if r.assessor != nil {
			if err := r.assessor.Add(ctx, a.Workers, in.responses); err != nil {
				return err
			}
		}
		if !listed {
			return nil
		}
		return a.schemes.Write(in.encoded)
	}
	return parallel.Ordered(ctx, a.Workers, chunks(to-from), appraiseChunk, writeChunk)
}

var noUncertainty = batch.Blank[tables.SchemeUncertainty]()

// fill writes the row of pick i, but for its uncertainty.
func (r *ranking) fill(row *tables.Scheme, rank, i int, d *detail) uncertainty.Scheme {
	p := &r.picks[i]
	at := &d.site
	money := p.money()

	row.SiteID = at.ID
	row.Scenario = r.Name
	row.Rank = rank
	row.Name = at.Name
	row.Region = at.Region
	row.Easting = at.Easting
	row.Northing = at.Northing
	row.PowerhouseEasting = at.PowerhouseEasting
	row.PowerhouseNorthing = at.PowerhouseNorthing
	row.GrossHeadM = at.GrossHeadM
	row.ExistingCivils = at.ExistingCivils
	row.Warnings = at.Warnings
	row.ReachWKT = d.reachWKT

	row.Design = d.design
	row.ScaleCosts(r.Model.CapitalFactor())
	row.Measures = r.Model.Appraise(&money)
	row.IRR = r.merits[i].IRR // to the last bit, so that it falls with rank
	row.Viable = r.merits[i].Clears(r.Settings.Finance.Hurdle())
	row.CostPerKW = row.CapitalCost / p.option.CapacityKW
	row.PublicCost, row.PublicCostFirstYear = r.publicCost(&money)
	// A scheme whose design is held cannot turn to another design of its site.
	otherDesignPays := r.Holds == "" && p.viableUnaided
	row.ViableUnaided = otherDesignPays || r.viableUnaided(&money)
	row.SchemeUncertainty = noUncertainty
	return uncertainty.Scheme{Scheme: row, Site: at, Chosen: &p.option, Money: money}
}
