package appraise

import (
	"cmp"
	"context"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/manifest"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/store"
)

// Hooks let other parts of the pipeline share the stage's work. Any may be nil.
type Hooks struct {
	// Candidate sees every stored site under base, with its best option and
	// that option's NPV at the hurdle rate; best is nil if none passes the screen.
	// Batches come at the same time, and the sites of one batch in order. It
	// must not keep the pointers.
	Candidate func(batch int, s *site.Site, best *site.Option, npv float64)
	// Columns gives what is added to the schemes and the curve of a scenario.
	// It must add the same columns to every scenario.
	Columns func(s *Scenario) Columns
}

// Columns are added to the tables of one scenario. Both functions are also
// called with no rows, for the schema.
type Columns struct {
	// Schemes returns a row for each scheme of a run of ranks. Runs come at the
	// same time; then each done, if not nil, is called in rank order, one at a time.
	// The schemes hold until it returns.
	Schemes func(ranked []Scheme) (rows arrow.Record, done func())
	// Curve is called after all of those, with the IRR of each row of the curve.
	Curve func(irr []float64) arrow.Record
}

// run is a plan at work on a store.
type run struct {
	*Plan
	store   *store.Reader
	hooks   Hooks
	advance func(int)
	chosen  map[string]*selection // those that a later scenario needs
	out     *tables

	counterfactuals []counterfactual // base first
}

// Run appraises the store of the run folder dir under every scenario, and
// writes the tables to the job's folder.
func (p *Plan) Run(ctx context.Context, dir string, hooks Hooks) error {
	stored, err := store.Open(dir)
	if err != nil {
		return err
	}
	defer stored.Close()
	r := &run{Plan: p, store: stored, hooks: hooks, chosen: map[string]*selection{}}
	choosers := 0
	p.job.Manifest.Summary.Scenarios = nil
	for _, s := range p.scenarios {
		p.job.Manifest.Summary.Scenarios = append(p.job.Manifest.Summary.Scenarios, manifest.Scenario{Name: s.Name})
		if s.choosesAtOnce() {
			choosers++
		}
	}
	if r.out, err = r.createTables(); err != nil {
		return err
	}
	r.advance = p.job.Progress("appraise", choosers*stored.Batches())
	if err := cmp.Or(r.appraiseAll(ctx), r.out.close()); err != nil {
		return err
	}
	return r.out.writeSummaries(p.job)
}

func (r *run) appraiseAll(ctx context.Context) error {
	var written func(int)
	for i, s := range r.scenarios {
		sel, err := r.selection(ctx, i)
		if err != nil {
			return err
		}
		if i == 0 {
			written = r.job.Progress("select", len(r.scenarios))
		}
		if s.Target != nil {
			if s, sel, err = r.solve(ctx, s, sel); err != nil {
				return err
			}
		}
		if err := r.publish(ctx, s, sel); err != nil {
			return err
		}
		for name := range r.chosen {
			if !slices.ContainsFunc(r.scenarios[i+1:], func(later *Scenario) bool { return later.Name == name || later.Holds == name }) {
				delete(r.chosen, name)
			}
		}
		written(1)
	}
	return nil
}

// choosesAtOnce reports whether s picks its own schemes, under settings that
// need no search.
func (s *Scenario) choosesAtOnce() bool { return s.Holds == "" && s.Target == nil }

// selection returns the schemes of scenario i, or nil where a search must find them.
func (r *run) selection(ctx context.Context, i int) (*selection, error) {
	s := r.scenarios[i]
	if s.Holds == "" && s.Target != nil {
		return nil, nil
	}
	name := cmp.Or(s.Holds, s.Name)
	if r.chosen[name] == nil {
		// Reading the store costs more than valuing it, so scenarios share a reading.
		group := []*Scenario{r.scenarios[slices.IndexFunc(r.scenarios, func(s *Scenario) bool { return s.Name == name })]}
		for _, later := range r.scenarios[i+1:] {
			if len(group) < r.groupSize() && later.choosesAtOnce() && later.Name != name && r.chosen[later.Name] == nil {
				group = append(group, later)
			}
		}
		selections, err := r.choose(ctx, group)
		if err != nil {
			return nil, err
		}
		for k, sel := range selections {
			r.chosen[group[k].Name] = sel
		}
	}
	if s.Holds == "" {
		return r.chosen[name], nil
	}
	return r.held(ctx, s, r.chosen[name])
}

// groupSize keeps the picks in memory to those of about a million sites.
func (r *run) groupSize() int { return min(max(1000/max(r.store.Batches(), 1), 1), 8) }

// NoticePrefix starts every notice that is about one scenario.
const NoticePrefix = "Scenario "

// notice is for what holds of a whole sweep alike.
func (s *Scenario) notice(j *job.Job, format string, args ...any) {
	j.Notice(NoticePrefix+"%s: "+format, append([]any{cmp.Or(s.Sweep, s.Name)}, args...)...)
}
