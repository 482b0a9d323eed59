package calibrate

import (
	"fmt"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func TestOneUntracedGaugeLeavesTheBasinsWhole(t *testing.T) {
	settings := envtest.Must(configs.Preset("generic"))(t)

	s := &study{Env: env.Env{Survey: settings}, used: make([]regional.Gauge, 21)}
	for i := range s.used {
		s.used[i].ID, s.used[i].Terrain.Basin = fmt.Sprint(i), int64((i+1)/2)
	}
	envtest.Check(t, s.assignFolds())
	for i := 1; i < len(s.fold); i += 2 {
		if s.fold[i] != s.fold[i+1] {
			t.Errorf("basin %d is split between folds", (i+1)/2)
		}
	}
	if notices := strings.Join(s.notices, " "); !strings.Contains(notices, "1 of 21 gauges") || !strings.Contains(s.validation, "basins") {
		t.Errorf("got %q and %q", notices, s.validation)
	}
}
