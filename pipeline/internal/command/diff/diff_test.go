package diff

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func design(id string, npv float64) tables.SchemeDesign {
	return tables.SchemeDesign{
		SiteID:      id,
		Scenario:    "base",
		Turbine:     "pelton",
		Units:       1,
		GrossHeadM:  80,
		CapacityKW:  500,
		EnergyMWh:   2000,
		CapitalCost: 1e6,
		NPV:         npv,
		IRR:         0.1,
	}
}

// The tolerance is one part in 10⁹ of a figure, or of 1 if that is more.
func TestEachFigureIsComparedWithinTheTolerance(t *testing.T) {
	was := design("a", 3e5)
	now := was
	for name, figure := range map[string]*float64{
		"head": &now.GrossHeadM, "capacity": &now.CapacityKW, "energy": &now.EnergyMWh,
		"cost": &now.CapitalCost, "NPV": &now.NPV, "IRR": &now.IRR,
	} {
		for step, wantSame := range map[float64]bool{0.9e-9: true, -0.9e-9: true, 1.1e-9: false, -1.1e-9: false, math.NaN(): false} {
			*figure += step * max(1, *figure)
			if same(&was, &now) != wantSame {
				t.Errorf("a %s that moved by %g counts as the same: %v", name, step, !wantSame)
			}
			now = was
		}
	}
	now.Units = 2
	if same(&was, &now) {
		t.Error("another number of units counts as the same")
	}
	now = was
	now.Turbine = "turgo"
	if same(&was, &now) {
		t.Error("another turbine counts as the same")
	}
	was.IRR = math.NaN()
	if !same(&was, &was) || figuresOf(&was).IRR != nil {
		t.Error("a scheme with no IRR differs from itself, or is given one")
	}
}

func TestChangesAreListedByHowFarTheNPVMoved(t *testing.T) {
	a := []tables.SchemeDesign{design("same", 1), design("up", 100), design("down", 100), design("lost-b", 5), design("lost-a", 5), design("lost-loss", -9)}
	b := []tables.SchemeDesign{design("small", 2), design("up", 130), design("large", 70), design("same", 1), design("down", 50)}
	s := scenario("base", a, b)
	for want, changes := range map[string][]SchemeChange{"large small": s.Gained, "lost-loss lost-a lost-b": s.Lost, "down up": s.Changed} {
		var ids []string
		for _, c := range changes {
			ids = append(ids, c.SiteID)
		}
		if got := strings.Join(ids, " "); got != want {
			t.Errorf("got the order %q, want %q", got, want)
		}
	}
	if s.Unchanged != 1 {
		t.Errorf("%d schemes are unchanged, want 1", s.Unchanged)
	}
	// Every scheme has 0.5 MW and an IRR of exactly 10%.
	for _, got := range s.Curve {
		want := CurveShift{IRR: got.IRR}
		if got.IRR <= 0.1 {
			want.CapacityAMW = 3
			want.CapacityBMW = 2.5
		}
		if got != want {
			t.Errorf("the curve has %+v, want %+v", got, want)
		}
	}
}

func TestScenariosComeInTheOrderOfAThenB(t *testing.T) {
	e := envtest.Env(t, "", nil)
	folder := func(scenarios ...string) string {
		var rows []tables.SchemeDesign
		for _, name := range scenarios {
			row := design("a", 1)
			row.Scenario = name
			rows = append(rows, row)
		}
		out := tables.NewFolder(t.TempDir(), e)
		envtest.Check(t, tables.SchemeDesigns.Write(out, rows))
		return out.Dir
	}
	var got []string
	for _, s := range envtest.Must(Schemes(t.Context(), folder("base", "old"), folder("added", "base")))(t) {
		got = append(got, fmt.Sprintf("%s +%d -%d", s.Name, len(s.Gained), len(s.Lost)))
	}
	if want := []string{"base +0 -0", "old +0 -1", "added +1 -0"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMovedInputIsNoChangeButAnEditedTileIs(t *testing.T) {
	manifest := func(dir, tileDigest, rates string) *runfolder.Manifest {
		return &runfolder.Manifest{
			Settings: fmt.Appendf(nil, `{"inputs": {"dem": {"path": %q}}, "finance": {"rates": %s}}`, dir, rates),
			Inputs: []runfolder.File{
				{Setting: "inputs.dem", Path: dir + "/east.tif", SHA256: "e"},
				{Setting: "inputs.dem", Path: dir + "/west.tif", SHA256: tileDigest},
			},
		}
	}
	a := manifest("/old", "1", "[0.05]")
	b := manifest("/new", "2", "[0.05, 0.08]")
	if got, want := Inputs(a, b), []Change{{Name: "inputs.dem (west.tif)", A: "1", B: "2"}}; !slices.Equal(got, want) {
		t.Errorf("the inputs differ in %v, want %v", got, want)
	}
	if got, want := Settings(a, b), []Change{{Name: "finance.rates[1]", B: "0.08"}}; !slices.Equal(got, want) {
		t.Errorf("the settings differ in %v, want %v", got, want)
	}
}
