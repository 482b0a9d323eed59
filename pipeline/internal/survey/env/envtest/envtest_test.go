package envtest

import (
	"os"
	"path/filepath"
	"testing"
)

func TestEnvHasItsInputsAndItsCRS(t *testing.T) {
	e := Env(t, "crs: EPSG:27700\ninputs: {sites: in/sites.csv}", Files{"in/sites.csv": "site_id\na\n"})
	if text := Must(os.ReadFile(e.Survey.Inputs.Sites.Path))(t); string(text) != "site_id\na\n" || e.CRS.EPSG() != 27700 {
		t.Errorf("got %q in %s", text, e.CRS)
	}
}

func TestModuleRootHoldsTheMakefile(t *testing.T) {
	Must(os.Stat(filepath.Join(moduleRoot(t), "Makefile")))(t)
}
