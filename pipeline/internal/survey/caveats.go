package survey

import (
	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
)

// caveats returns what must be said beside the answer of a survey, given its base scenario.
func caveats(s *configs.Survey, base tables.ScenarioTotal) (texts []string) {
	for _, text := range []string{base.Answer, design.CostCaveat(s)} {
		if text != "" {
			texts = append(texts, text)
		}
	}
	return texts
}
