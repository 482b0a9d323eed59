package appraise

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/store"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Candidates are what a run knows of its sites before any tariff.
type Candidates struct {
	// RunDir is the folder that holds their store.
	RunDir     string
	GaugeYears []tables.GaugeYear
}

// Result is what the stage found, besides the tables that it wrote.
type Result struct {
	// Comparison and Totals have an entry for each scenario, base first.
	Comparison []tables.ScenarioTotal
	Totals     []runfolder.Scenario
	// Economic holds the schemes of the funnel's economic stages, in a search.
	Economic []tables.Potential
	Notices  notice.List
}

// appraisal is a plan at work on a store.
type appraisal struct {
	env.Machine
	Result
	plan       *Plan
	store      *store.Reader
	gaugeYears []tables.GaugeYear
	advance    func(batches int)

	selections      map[string]*selection // those that a later scenario needs
	counterfactuals []counterfactual      // base first
	stock           knownStock

	// The long tables are written as they come, and the short ones at the end.
	schemes     *tables.Writer[tables.Scheme]
	curves      *tables.Writer[tables.CurvePoint]
	envelope    []tables.EnvelopePoint
	sensitivity []tables.Swing
	classes     []tables.SizeClass
	shares      []tables.CostShare
	strata      []tables.Stratum
	deployment  []tables.DeploymentYear
}

func (a *appraisal) base() *Scenario { return a.plan.scenarios[0] }

// Run appraises the candidates under every scenario, and writes the tables.
func (p *Plan) Run(ctx context.Context, m env.Machine, in Candidates, out tables.Folder) (*Result, error) {
	stored, err := store.Open(in.RunDir)
	if err != nil {
		return nil, err
	}
	defer stored.Close()
	a := &appraisal{
		Machine:    m,
		plan:       p,
		store:      stored,
		gaugeYears: in.GaugeYears,
		selections: map[string]*selection{},
	}

	terms := a.base().Settings.Finance
	ranked := out.WithRates(terms.Hurdle(), terms.DiscountRate)
	if a.schemes, err = tables.Schemes.Create(ranked); err != nil {
		return nil, err
	}
	if a.curves, err = tables.Curves.Create(ranked); err != nil {
		return nil, errors.Join(err, a.schemes.Close())
	}
	if err := cmp.Or(a.appraiseAll(ctx), a.schemes.Close(), a.curves.Close()); err != nil {
		return nil, err
	}
	err = cmp.Or(
		tables.Comparison.Write(out, a.Comparison),
		tables.Sensitivity.Write(out, a.sensitivity),
		tables.SizeClasses.Write(out, a.classes),
		tables.CostShares.Write(out, a.shares),
		tables.Envelope.WriteIfAny(out, a.envelope),
		tables.SampleEstimate.WriteIfAny(out, a.strata),
		tables.Deployment.WriteIfAny(out, a.deployment),
	)
	// A copy lets go of the appraisal's working memory.
	return new(a.Result), err
}

func (a *appraisal) appraiseAll(ctx context.Context) error {
	scenarios := a.plan.scenarios
	choosers := 0
	for _, s := range scenarios {
		if s.choosesAtOnce() {
			choosers++
		}
	}
	a.advance = a.Progress("appraise", choosers*a.store.Batches())
	var advanceWritten func(int)
	for i, s := range scenarios {
		sel, err := a.selectionOf(ctx, i)
		if err != nil {
			return err
		}
		if i == 0 {
			advanceWritten = a.Progress("select", len(scenarios))
		}
		if s.Target != nil {
			if s, sel, err = a.solve(ctx, s, sel); err != nil {
				return err
			}
		}
		if err := a.write(ctx, s, sel); err != nil {
			return err
		}
		if err := a.deploy(ctx, s); err != nil {
			return err
		}
		a.keepSelectionsFor(scenarios[i+1:])
		advanceWritten(1)
	}
	return nil
}

// keepSelectionsFor forgets the selections that none of the later scenarios needs.
func (a *appraisal) keepSelectionsFor(later []*Scenario) {
	for name := range a.selections {
		if !slices.ContainsFunc(later, func(s *Scenario) bool { return s.Name == name || s.Holds == name }) {
			delete(a.selections, name)
		}
	}
}

// selectionOf returns the schemes of scenario i, or nil where the search for its
// target must find them.
func (a *appraisal) selectionOf(ctx context.Context, i int) (*selection, error) {
	s := a.plan.scenarios[i]
	if s.Holds == "" && s.Target != nil {
		return nil, nil
	}
	name := cmp.Or(s.Holds, s.Name)
	if a.selections[name] == nil {
		group := a.groupWith(name, a.plan.scenarios[i+1:])
		selections, err := a.choose(ctx, group)
		if err != nil {
			return nil, err
		}
		for k, sel := range selections {
			a.selections[group[k].Name] = sel
		}
	}
	if s.Holds == "" {
		return a.selections[name], nil
	}
	return a.held(ctx, s, a.selections[name])
}

// groupWith returns the named scenario, and some later ones to choose for in the
// same reading of the store: reading it costs more than valuing it.
func (a *appraisal) groupWith(name string, later []*Scenario) []*Scenario {
	first := slices.IndexFunc(a.plan.scenarios, func(s *Scenario) bool { return s.Name == name })
	group := []*Scenario{a.plan.scenarios[first]}
	for _, s := range later {
		stillToChoose := s.choosesAtOnce() && s.Name != name && a.selections[s.Name] == nil
		if stillToChoose && len(group) < a.groupSize() {
			group = append(group, s)
		}
	}
	return group
}

// groupSize is how many scenarios to choose for in one reading of the store.
func (a *appraisal) groupSize() int {
	// A group's picks are in memory together, and those of a million sites fill this many batches.
	const mostBatchesHeld, mostScenarios = 1000, 8
	return min(max(mostBatchesHeld/max(a.store.Batches(), 1), 1), mostScenarios)
}
