// Package costs fits the cost model to schemes that were built, and scores the
// fit on each project in turn with that project left out.
package costs

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// minProjects leaves enough to fit on, and to judge the scatter by, when one is left out.
const minProjects = 5

// Outcome sums up a calibration of costs.
type Outcome struct {
	Projects int `json:"projects"`
	// Used counts the projects that were fitted and scored, all of one Country.
	Used    int    `json:"used"`
	Country string `json:"country"`
	// Overrun is a final cost over its budget.
	Overrun float64 `json:"overrun"`
	// Scatter is the standard deviation of the logarithm of a project's cost about the
	// fit, and Doubt the standard error of the fit itself.
	Scatter  float64    `json:"scatter"`
	Doubt    float64    `json:"doubt"`
	Accuracy []Accuracy `json:"accuracy"`
	// Report is the name of the page that shows all this.
	Report string `json:"report"`
}

// study is one calibration at work.
type study struct {
	env.Env
	Outcome
	notices notice.List

	// book is the survey's, without any calibration, and factor brings its costs to the survey's money.
	book   cost.Book
	factor float64

	all, used []*project
	fit       *fit
}

// Calibrate fits the survey's cost model to its built schemes, and writes the
// settings, the table and the report, under the given name, to out.
func Calibrate(ctx context.Context, e env.Env, out tables.Folder, report string) (*Outcome, notice.List, error) {
	s := &study{Env: e, book: e.Survey.Costs}
	s.book.Calibration = nil
	s.Report = report
	if err := s.load(); err != nil {
		return nil, nil, env.BadInput(err)
	}
	if err := s.fitAndValidate(ctx); err != nil {
		return nil, nil, err
	}
	rows := make([]tables.BuiltScheme, len(s.all))
	for i, p := range s.all {
		rows[i] = p.BuiltScheme
	}
	return &s.Outcome, s.notices, cmp.Or(tables.BuiltSchemes.Write(out, rows), s.writeSettings(out.Dir), s.writeReport(out.Dir))
}

// load reads and designs the projects, and chooses those to fit.
func (s *study) load() error {
	settings := s.Survey
	var err error
	if s.factor, err = settings.Money.Factor(settings.Assumptions().CostBasis); err != nil {
		return settings.Errorf("costs", "%w", err)
	}
	r := input.NewReader(settings)
	t, err := r.Table(setting, settings.Inputs.BuiltSchemes, columns)
	if err != nil {
		return err
	}
	s.notices = r.Notices
	if s.all, err = readProjects(t, settings); err != nil {
		return err
	}
	s.Country = cmp.Or(settings.Calibration.Country, commonestCountry(s.all))
	if err := s.designAll(); err != nil {
		return err
	}
	s.choose()
	faults := s.faults()
	if s.Used < minProjects {
		const text = "%s: too few projects: %d of %d can be used%s, and a calibration needs %d. With so few, set costs.factors by hand"
		lines := slices.Concat([]string{fmt.Sprintf(text, t.Path, s.Used, s.Projects, s.inCountry(), minProjects)}, faults, s.passedOver())
		return settings.Errorf(setting, "%s", strings.Join(lines, "\n"))
	}
	s.notices.Add(faults...)
	s.notices.Add(s.passedOver()...)
	return nil
}

func (s *study) inCountry() string {
	if s.Country == "" {
		return ""
	}
	return " in " + s.Country
}

// commonestCountry returns the country with most usable projects; of equals, the first by name.
func commonestCountry(projects []*project) (commonest string) {
	counts := map[string]int{}
	for _, p := range projects {
		if p.usable() && p.Country != "" {
			counts[strings.ToUpper(p.Country)]++
		}
	}
	for _, country := range slices.Sorted(maps.Keys(counts)) {
		if counts[country] > counts[commonest] {
			commonest = country
		}
	}
	return commonest
}

// isLocal reports whether a project is of the fitted country. One that names none is.
func (s *study) isLocal(p *project) bool {
	return p.Country == "" || strings.EqualFold(p.Country, s.Country)
}

// designAll costs the foreign projects too, to show how far the model is out there.
func (s *study) designAll() error {
	model, err := cost.NewModel(s.book)
	if err != nil {
		return err
	}
	designs := cost.NewSearch(plant.NewDesigner(s.Survey.Design), model)
	local := slices.DeleteFunc(slices.Clone(s.all), func(p *project) bool { return !p.usable() || !s.isLocal(p) })
	layouts := newTypical(s.Survey, local)
	for _, p := range s.all {
		if p.usable() {
			layouts.complete(p, designs)
		}
		if p.usable() {
			p.UncalibratedCost = s.factor * model.Estimate(&p.works, &p.design).Total()
		}
	}
	return nil
}

// choose marks the projects to fit.
func (s *study) choose() {
	// No country is this far from the model, but a cost in thousands or a capacity in MW is.
	const mostRatio = 20
	for _, p := range s.all {
		ratio := p.Cost / p.UncalibratedCost
		switch {
		case !p.usable():
		case ratio > mostRatio || ratio < 1.0/mostRatio:
			p.refuse("its cost is %.3g times the model's; check the units of its cost and its capacity", ratio)
		case !s.isLocal(p):
			p.Reason = "it is not" + s.inCountry() + ", which calibration.country can change"
		default:
			p.Used = true
			s.used = append(s.used, p)
		}
	}
	s.Projects = len(s.all)
	s.Used = len(s.used)
}

// faults names each row that is left out for a fault, or has a note.
func (s *study) faults() (lines []string) {
	file := filepath.Base(s.Survey.Inputs.BuiltSchemes.Path)
	for _, p := range s.all {
		place := fmt.Sprintf("%s: row %d", file, p.Row)
		if name := cmp.Or(p.ID, p.Name); name != "" {
			place += " (" + name + ")"
		}
		switch {
		case p.faulty:
			lines = append(lines, fmt.Sprintf("%s is left out: %s.", place, p.Reason))
		case p.note != "" && p.Used:
			lines = append(lines, fmt.Sprintf("%s: %s.", place, p.note))
		}
	}
	return lines
}

// passedOver counts the sound projects that are of another kind or country.
func (s *study) passedOver() (lines []string) {
	var otherKinds []string
	foreign := 0
	for _, p := range s.all {
		switch {
		case p.Used || p.faulty:
		case p.Kind != piped && p.Kind != weir:
			otherKinds = append(otherKinds, fmt.Sprintf("row %d (%s)", p.Row, p.Kind))
		default:
			foreign++
		}
	}
	if len(otherKinds) > 0 {
		lines = append(lines, fmt.Sprintf("Projects left out because their kind is not %s or %s: %s.", piped, weir, strings.Join(otherKinds, ", ")))
	}
	if foreign > 0 {
		lines = append(lines, fmt.Sprintf("Projects left out because they are not%s: %d. No one fit suits all countries; calibration.country chooses another.", s.inCountry(), foreign))
	}
	return lines
}

// fitAndValidate fits all the projects, and then all but each in turn.
func (s *study) fitAndValidate(ctx context.Context) (err error) {
	if s.fit, err = newFit(s.book, s.factor, s.used); err != nil {
		return err
	}
	advance := s.Progress("fit costs", len(s.used))
	err = parallel.Each(ctx, s.Workers, len(s.used), func(i int) error {
		defer advance(1)
		without, err := newFit(s.book, s.factor, slices.Concat(s.used[:i], s.used[i+1:]))
		if err != nil {
			return err
		}
		p := s.used[i]
		p.HeldOutCost = without.finalCost(p)
		p.HeldOutFigure = without.figure(p)
		return nil
	})
	s.Overrun = s.fit.overrun()
	s.Scatter = s.fit.scatter
	s.Doubt = s.fit.doubt(s.used)
	s.Accuracy = accuracyByClass(s.used, s.p10Factor())
	return err
}

// p10Factor returns the factor on a scheme's cost that is exceeded with 10% chance.
func (s *study) p10Factor() float64 {
	const z90 = 1.2816 // the standard normal deviate of that chance
	return math.Exp(z90 * math.Hypot(s.Scatter, s.Doubt))
}

// uncertainty returns the survey's settings with the fit's spread of cost. All schemes
// share the error of the fit, and each has its own scatter.
func (s *study) uncertainty() configs.Uncertainty {
	u := s.Survey.Uncertainty
	u.CostP10Factor = s.p10Factor()
	u.CostP90Factor = 1 / u.CostP10Factor
	u.CostCommonShare = s.Doubt * s.Doubt / (s.Scatter*s.Scatter + s.Doubt*s.Doubt)
	return u
}
