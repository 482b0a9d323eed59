package survey

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// publishText publishes a folder with one file, and then fails with fault unless that is nil.
func publishText(t *testing.T, dir string, req Request, text string, fault func() error) (*Published, error) {
	return Publish(t.Context(), Options{Machine: env.Quiet(), OutDir: dir}, req, func(w Workspace) (*Outcome, error) {
		envtest.Files{"a.csv": text}.Write(t, w.Dir)
		if fault != nil {
			return nil, fault()
		}
		e := env.Env{Survey: req.Survey, CRS: crs.WGS84()}
		return &Outcome{Env: e, Summary: runfolder.Summary{Sites: 3}, Notices: notice.List{"second", "first"}}, nil
	})
}

func TestManifestRecordsTheOutcome(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	req := Request{Kind: runfolder.KindRun, Survey: envtest.Survey(t, "preset: uk-1987", nil), Until: "flows"}
	envtest.Must(publishText(t, dir, req, "abc", nil))(t)
	m := envtest.Must(runfolder.ReadManifest(dir))(t)
	got := fmt.Sprint(m.Kind, " ", m.Until, " ", m.Currency, " ", m.PriceYear, " ", m.CRS, " ", m.Geographic, m.Summary.Sites, m.Notices)
	if want := "run flows GBP 1987 EPSG:4326 true 3 [first second]"; got != want {
		t.Errorf("the manifest says %q, want %q", got, want)
	}
	// The digest of "abc" is the first example of FIPS 180-2.
	if f, _ := m.Output("a.csv"); f.SHA256 != "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad" {
		t.Errorf("the output is recorded as %+v", f)
	}
	if m.Summary.Reasons == nil || m.Summary.Scenarios == nil {
		t.Error("an empty list is null in the manifest")
	}
}

func TestRefusedOrFailedCommandLeavesTheLastResult(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	run := Request{Kind: runfolder.KindRun, Survey: envtest.Survey(t, "", nil)}
	envtest.Must(publishText(t, dir, run, "old", nil))(t)
	output := filepath.Join(dir, "a.csv")
	readsTheOutput := envtest.Survey(t, fmt.Sprintf("inputs: {sites: %q}", output), nil)
	for want, c := range map[string]struct {
		req        Request
		fault      func() error
		isBadInput bool
	}{
		"no room":                       {req: run, fault: func() error { return errors.New("no room") }},
		"internal fault":                {req: run, fault: func() error { panic("a fault of the program") }},
		"which a plan may not replace":  {req: Request{Kind: runfolder.KindPlan, Survey: run.Survey}, isBadInput: true},
		"the survey's own inputs.sites": {req: Request{Kind: runfolder.KindRun, Survey: readsTheOutput}, isBadInput: true},
	} {
		_, err := publishText(t, dir, c.req, "new", c.fault)
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, env.ErrInput) != c.isBadInput {
			t.Errorf("got %v, want %q, as bad input: %v", err, want, c.isBadInput)
		}
		if text := envtest.Must(os.ReadFile(output))(t); string(text) != "old" {
			t.Errorf("after %q the result was replaced", want)
		}
	}
}
