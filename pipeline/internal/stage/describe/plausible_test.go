package describe

import (
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func TestImplausibleDepthsAreRefusedAndTheAdviceWorks(t *testing.T) {
	for _, c := range []struct {
		input, units   string
		stored, wantMM float64
	}{
		{input: "runoff", units: "mm/day", stored: 3, wantMM: 3 * 365.25},
		{input: "runoff", units: "mm/month", stored: 36, wantMM: 36 * 12},
		{input: "runoff", units: "mm/year", stored: 36, wantMM: 36},
		{input: "runoff", units: "0.1 mm", stored: 9000, wantMM: 900},
		{input: "evaporation", units: "-1 mm/year", stored: -600, wantMM: 600},
		{input: "evaporation", units: "-1 m/day", stored: -0.002, wantMM: 2 * 365.25},
	} {
		files := envtest.Files{"a.asc": stagetest.Strips(c.stored, c.stored, c.stored)}
		if _, err := open(t, "", c.input+": a.asc", files); err == nil || !strings.Contains(err.Error(), c.units) {
			t.Errorf("%+v: got %v, want a refusal that offers the units", c, err)
		}
		st := envtest.Must(open(t, "", c.input+": {path: a.asc, units: "+c.units+"}", files))(t)
		s := described(t, st, strip(t, 9, 13))
		got := map[string]float64{"runoff": s.RunoffMM, "evaporation": s.PETMM}[c.input]
		stagetest.Within(t, c.input, got, c.wantMM, 1e-3)
	}
}

func TestZeroCellsAreNoticedAndTheAdviceWorks(t *testing.T) {
	files := envtest.Files{"a.asc": stagetest.Strips(1800, 0, 1800)}
	st := envtest.Must(open(t, "", "rainfall: a.asc", files))(t)
	if notices := strings.Join(st.Inputs.Notices.Texts(), "\n"); !strings.Contains(notices, "set inputs.rainfall.nodata to 0") {
		t.Errorf("notices: %s", notices)
	}
	st = envtest.Must(open(t, "", "rainfall: {path: a.asc, nodata: 0}", files))(t)
	stagetest.Near(t, "rainfall", described(t, st, strip(t, 9, 13)).SAARMM, 1800)
}
