package locate

import (
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func TestZonesMayShareOnlySlivers(t *testing.T) {
	for name, c := range map[string]struct {
		second  string
		overlap bool
	}{
		"a shared border": {"B," + stagetest.Box(5000, 0, 9000, 5000), false},
		"a sliver":        {"B," + stagetest.Box(4950, 0, 9000, 5000), false},
		"the same name":   {"a," + stagetest.Box(2000, 0, 9000, 5000), false},
		"a strip":         {"B," + stagetest.Box(4700, 0, 9000, 5000), true},
		"the same shape":  {"B," + stagetest.Box(0, 0, 5000, 5000), true},
		"an island":       {"B," + stagetest.Box(2000, 2000, 2050, 2050), true},
		"a crossing":      {"B," + stagetest.Box(-9000, 2000, 9000, 2050), true},
	} {
		layer := "zone,wkt\nA," + stagetest.Box(0, 0, 5000, 5000) + "\n" + c.second
		_, err := constraintsOf(t, "licence_zones: zones.csv", "", envtest.Files{"zones.csv": layer})
		namesBoth := err != nil && strings.Contains(err.Error(), "feature 1 (A) and feature 2 (B) overlap")
		if namesBoth != c.overlap || (err != nil) != c.overlap {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
