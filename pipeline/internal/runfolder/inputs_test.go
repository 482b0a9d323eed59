package runfolder

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func TestInputsIncludeSidecarsMatchesAndFolders(t *testing.T) {
	files := envtest.Files{}
	for _, name := range strings.Fields("c.shp c.dbf c.PRJ c.txt dem/a.tif dem/a.tfw dem/b.tif dem/notes flows/1.csv flows/old/2.csv flows/.hidden flows/.git/x") {
		files[name] = ""
	}
	s := envtest.Survey(t, "inputs: {catchments: c.shp, dem: dem/*.tif, flows: flows}", files)
	var got []string
	for _, f := range envtest.Must(FindInputs(s))(t) {
		name := envtest.Must(filepath.Rel(filepath.Dir(s.File()), f.Path))(t)
		got = append(got, strings.ToLower(filepath.ToSlash(name)))
	}
	slices.Sort(got)
	got = slices.Compact(got) // A file system that ignores case finds a sidecar twice.
	if want := strings.Fields("c.dbf c.prj c.shp dem/a.tfw dem/a.tif dem/b.tif flows/1.csv flows/old/2.csv"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestEveryAbsentInputIsNamed(t *testing.T) {
	_, err := FindInputs(envtest.Survey(t, "inputs: {sites: a.csv, dem: '*.tif'}", nil))
	for _, want := range []string{"inputs.sites", "a.csv: no such file", "inputs.dem", "no file matches"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
