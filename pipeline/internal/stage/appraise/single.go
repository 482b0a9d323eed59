package appraise

import (
	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
)

// Designer returns the design stage of the scenario's settings.
func (s *Scenario) Designer() *design.Stage { return s.designer }

// Develop returns the best of a designed site's options, as a survey chooses it.
// Where the screening limits rule them all out, it returns the best all the
// same, with the limit that it fails.
func (s *Scenario) Develop(at *site.Site) (best site.Option, limit string, ok bool) {
	c := chooser{Scenario: s}
	if c.study(at, 1) {
		return c.options[c.best[0]], "", true
	}
	unscreened := *s
	unscreened.screen = design.NewScreen(configs.Screening{MaxCapacityKW: s.Model.Plan().LimitKW()})
	c.Scenario = &unscreened
	if !c.study(at, 1) {
		return best, "", false
	}
	best = c.options[c.best[0]]
	limit = s.screen.HeadReason(at)
	if limit == "" {
		limit = s.screen.CapacityReason(at, best.CapacityKW)
	}
	return best, limit, true
}
