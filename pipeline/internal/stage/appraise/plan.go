package appraise

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/money"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Plan is the checked scenarios of a survey.
type Plan struct {
	// Survey is the survey as its manifest must record it: with the rows of its
	// price paths and dated rates in place of their files, and the output settings of base.
	Survey  *configs.Survey
	Notices notice.List

	scenarios []*Scenario // base first
}

// designSettings are those that a scenario can change and the stored options depend on.
var designSettings = configs.SettingsOf(configs.StageFlows, configs.StageDesign)

// Open checks every scenario of a survey, and reads the tables that they name.
func Open(s *configs.Survey) (*Plan, error) {
	r := input.NewReader(s)
	resolved, err := s.WithPricePaths(pathReader(r))
	if err != nil {
		return nil, env.BadInput(err)
	}
	if resolved, err = resolved.WithSupportTables(supportReader(r)); err != nil {
		return nil, env.BadInput(err)
	}
	cases, err := resolved.Cases()
	if err != nil {
		return nil, env.BadInput(err)
	}
	resolved.Output = cases[0].Settings.Output
	p := &Plan{Survey: resolved}
	var faults []error
	for _, c := range cases {
		scenario, err := p.open(r, c)
		switch {
		case err == nil:
			p.scenarios = append(p.scenarios, scenario)
		case c.Name == configs.BaseScenario:
			return nil, env.BadInput(err)
		case !slices.ContainsFunc(faults, func(known error) bool { return known.Error() == err.Error() }):
			faults = append(faults, err)
		}
	}
	if len(faults) > 0 {
		return nil, env.BadInput(errors.Join(faults...))
	}
	p.Notices.Add(r.Notices...)
	return p, nil
}

func (p *Plan) open(r *input.Reader, c configs.Case) (s *Scenario, err error) {
	if c.Settings, err = c.Settings.WithPricePaths(pathReader(r)); err != nil {
		return nil, err
	}
	if c.Target != nil && c.Target.HurdleRate != nil {
		c.Settings.Finance.HurdleRate = c.Target.HurdleRate
	}
	s = &Scenario{
		Case:          c,
		screen:        design.NewScreen(c.Settings.Screening),
		needsRedesign: c.Settings.Differs(p.Survey, designSettings...),
	}
	if s.designer, err = p.designerFor(c.Settings); err != nil {
		return nil, err
	}
	if s.visits, err = p.visitsFor(r, c.Settings); err != nil {
		return nil, err
	}
	base := s
	if len(p.scenarios) > 0 {
		base = p.scenarios[0]
	}
	p.noteConversions(s, base)
	p.noteSmallPrice(s)
	p.noteUncalibrated(s, base)
	return s, cmp.Or(s.compile(base.Settings), s.checkDeployment())
}

// designerFor shares the design stage of an earlier scenario where it can, so
// that the two can share their designs.
func (p *Plan) designerFor(settings *configs.Survey) (*design.Stage, error) {
	for _, earlier := range p.scenarios {
		if !settings.Differs(earlier.Settings, designSettings...) {
			return earlier.designer, nil
		}
	}
	return design.New(settings)
}

// visitsFor returns nil for a scenario that names no table of visits.
func (p *Plan) visitsFor(r *input.Reader, settings *configs.Survey) (*visits, error) {
	in := settings.Analysis.Visits
	if !in.Given() {
		return nil, nil
	}
	for _, earlier := range p.scenarios {
		if !settings.Differs(earlier.Settings, "analysis") {
			return earlier.visits, nil
		}
	}
	return readVisits(r, in)
}

// noteConversions tells of each group of amounts that is not in the run's money.
func (p *Plan) noteConversions(s, base *Scenario) {
	run := s.Settings.Money
	note := func(what string, from money.Basis) {
		from = from.Within(run.Basis())
		factor, err := run.Factor(from)
		if err != nil || from == run.Basis() {
			return
		}
		if s != base {
			what = NoticePrefix + strings.ToLower(what)
		}
		p.Notices.Addf("%s in %s are multiplied by %.4g to give %s.", what, from, factor, run.Basis())
	}
	if s == base || s.Settings.Differs(base.Settings, "tariff") {
		t := &s.Settings.Tariff
		for _, price := range t.Prices() {
			note("Prices", price.Within(t.Basis))
		}
	}
	if d := s.Settings.Deployment; d != nil && d.Support != nil {
		note("Rates of support", d.Support.Within(s.Settings.Tariff.Basis))
	}
	if s == base || s.Settings.Differs(base.Settings, "charges") {
		note("Charges", s.Settings.Charges.Basis)
	}
	if s == base || s.needsRedesign {
		note("Costs", s.Settings.Assumptions().CostBasis)
	}
}

// noteUncalibrated tells of a scenario that loses the calibration of base.
func (p *Plan) noteUncalibrated(s, base *Scenario) {
	if base.Settings.Costs.Calibrated() && !s.Settings.Costs.Calibrated() {
		p.Notices.Add(s.notice("its costs are uncalibrated, unlike those of base, and may be further out than its likely range allows."))
	}
}

// noteSmallPrice tells of a price that looks like that of a kWh.
func (p *Plan) noteSmallPrice(s *Scenario) {
	for _, price := range s.Settings.Tariff.Prices() {
		if x := price.PricePerMWh; x != nil && *x > 0 && *x < 1 && s.Target == nil {
			p.Notices.Add(s.notice("a price_per_mwh is under 1; if it is the price of a kWh, multiply it by 1,000."))
		}
	}
}

// Named returns the scenario of a name, for the appraisal of a single site.
func (p *Plan) Named(name string) (*Scenario, error) {
	var names []string
	for _, s := range p.scenarios {
		switch {
		case s.Name != name:
			names = append(names, s.Name)
		case s.Target != nil:
			return nil, fmt.Errorf("scenario %s searches for its own tariff; appraise a scenario that states the price or grant that it found", name)
		default:
			return s, nil
		}
	}
	return nil, fmt.Errorf("there is no scenario named %q; the scenarios are %s", name, strings.Join(names, ", "))
}
