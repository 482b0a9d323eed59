package appraise

import (
	"fmt"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/pipeline/internal/design"
	"github.com/headrace/headrace/pipeline/internal/screen"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Named returns the scenario of a name, for the appraisal of a single site.
func (p *Plan) Named(name string) (*Scenario, error) {
	var names []string
	for _, s := range p.scenarios {
		if s.Name == name && s.Target != nil {
			return nil, fmt.Errorf("scenario %s searches for its own tariff; appraise a scenario that states the price or grant that it found", name)
		} else if s.Name == name {
			return s, nil
		}
		names = append(names, s.Name)
	}
	return nil, fmt.Errorf("there is no scenario named %q; the scenarios are %s", name, strings.Join(names, ", "))
}

// Designer returns the design stage of the scenario's settings.
func (s *Scenario) Designer() *design.Stage { return s.designer }

// Develop returns the best of a designed site's options, as a survey chooses it.
// Where the screening limits rule them all out, it returns the best all the
// same, with the limit that it fails.
func (s *Scenario) Develop(at *site.Site) (best site.Option, limit string, ok bool) {
	d := developer{Scenario: s}
	if d.study(at, 1) {
		return d.options[d.best[0]], "", true
	}
	unscreened := *s
	unscreened.screen = screen.New(configs.Screening{MaxCapacityKW: s.Model.Plan().LimitKW()})
	d.Scenario = &unscreened
	if !d.study(at, 1) {
		return best, "", false
	}
	best = d.options[d.best[0]]
	limit = s.screen.HeadReason(at)
	if limit == "" {
		limit = s.screen.CapacityReason(at, best.CapacityKW)
	}
	return best, limit, true
}

// Money returns what the cash flow of an option at a site rests on.
func Money(at *site.Site, o *site.Option) (s finance.Scheme) {
	schemeOf(&s, o, at.Region, at.OnSiteDemand)
	return s
}
