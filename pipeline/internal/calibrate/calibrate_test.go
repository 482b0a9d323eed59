package calibrate

import (
	"fmt"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/job"
)

func TestOneUntracedGaugeLeavesTheBasinsWhole(t *testing.T) {
	survey, err := configs.Preset("generic")
	if err != nil {
		t.Fatal(err)
	}
	j, err := job.New(survey)
	if err != nil {
		t.Fatal(err)
	}
	s := &study{job: j, used: make([]regional.Gauge, 21)}
	for i := range s.used {
		s.used[i].ID, s.used[i].Terrain.Basin = fmt.Sprint(i), int64((i+1)/2)
	}
	if err := s.deal(); err != nil {
		t.Fatal(err)
	}
	for i := 1; i < len(s.fold); i += 2 {
		if s.fold[i] != s.fold[i+1] {
			t.Errorf("basin %d is split between folds", (i+1)/2)
		}
	}
	if notices := strings.Join(j.Noticed(), " "); !strings.Contains(notices, "1 of 21 gauges") || !strings.Contains(s.validation, "basins") {
		t.Errorf("got %q and %q", notices, s.validation)
	}
}
