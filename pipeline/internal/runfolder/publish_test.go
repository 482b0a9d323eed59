package runfolder

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// result writes files and the manifest that owns them.
func result(t *testing.T, dir string, content envtest.Files) {
	t.Helper()
	content.Write(t, dir)
	m := NewManifest("run")
	m.Finished = time.Now()
	envtest.Check(t, errors.Join(m.ListOutputs(t.Context(), 1, dir), m.Write(dir)))
}

func publish(t *testing.T, dir string, content envtest.Files) error {
	t.Helper()
	f, err := Claim(dir)
	if err != nil {
		return err
	}
	defer f.Release()
	result(t, f.Staging, content)
	_, err = f.Publish()
	return err
}

// expect checks all that dir holds but its manifest, and that nothing is left beside it.
func expect(t *testing.T, dir string, want envtest.Files) {
	t.Helper()
	got := envtest.Files{}
	err := walk(dir, func(name string, info fs.FileInfo) error {
		if info.IsDir() || name == ManifestName {
			return nil
		}
		text, err := os.ReadFile(filepath.Join(dir, name))
		got[filepath.ToSlash(name)] = string(text)
		return err
	})
	if err != nil || !maps.Equal(got, want) {
		t.Errorf("folder holds %v (%v), want %v", got, err, want)
	}
	if beside, _ := os.ReadDir(filepath.Dir(dir)); len(beside) != 1 {
		t.Errorf("left beside the folder: %v", beside)
	}
}

func TestPublishReplacesOnlyItsOwnFiles(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	envtest.Check(t, publish(t, dir, envtest.Files{"a.csv": "1", "b.csv": "1", "charts/c.svg": "1"}))
	envtest.Files{"notes.txt": "mine", "charts/mine.png": "mine", "sub/x": "mine", "a.csv": "edited"}.Write(t, dir)
	envtest.Check(t, publish(t, dir, envtest.Files{"a.csv": "2"}))
	// 1fb9f409 starts the SHA-256 of "edited", by sha256sum.
	expect(t, dir, envtest.Files{"a.csv": "2", "a.edited-1fb9f409.csv": "edited", "notes.txt": "mine", "charts/mine.png": "mine", "sub/x": "mine"})
}

func TestForeignFolderAndFilesAreRefused(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	envtest.Files{"a.csv": "mine", ManifestName: `{"name": "a web app"}`}.Write(t, dir)
	if err := publish(t, dir, envtest.Files{"a.csv": "1"}); err == nil || !strings.Contains(err.Error(), "left alone") {
		t.Errorf("got %v", err)
	}
	expect(t, dir, envtest.Files{"a.csv": "mine"})

	dir = filepath.Join(t.TempDir(), "out")
	result(t, dir, envtest.Files{"a.csv": "1"})
	envtest.Files{"report.html": "mine"}.Write(t, dir)
	if err := publish(t, dir, envtest.Files{"a.csv": "2", "report.html": "2"}); err == nil || !strings.Contains(err.Error(), "report.html") {
		t.Errorf("got %v", err)
	}
	expect(t, dir, envtest.Files{"a.csv": "1", "report.html": "mine"})
}

func TestSecondWriterIsTurnedAway(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	first := envtest.Must(Claim(dir))(t)
	if _, err := Claim(dir); !errors.Is(err, ErrBusy) {
		t.Errorf("got %v, want ErrBusy", err)
	}
	first.Release()
	if err := publish(t, dir, envtest.Files{"a": "1"}); err != nil {
		t.Error(err)
	}
}

func TestRecoveryFromEachStateOfADeadRun(t *testing.T) {
	old, fresh := envtest.Files{"a": "old"}, envtest.Files{"a": "new"}
	for name, c := range map[string]struct {
		folders map[string]envtest.Files // by their place: "" is the published one
		notes   string                   // where a user's file is
		want    string
	}{
		"while writing":           {map[string]envtest.Files{"": old, "new": fresh}, "", "old"},
		"before the exchange":     {map[string]envtest.Files{"": old, "swap": fresh}, "", "old"},
		"after the exchange":      {map[string]envtest.Files{"": fresh, "swap": old}, "swap", "new"},
		"between the two renames": {map[string]envtest.Files{"old": old, "swap": fresh}, "old", "old"},
		"after the two renames":   {map[string]envtest.Files{"": fresh, "old": old}, "old", "new"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := filepath.Join(t.TempDir(), "out")
			place := func(name string) string {
				if name == "" {
					return dir
				}
				return filepath.Join(filepath.Dir(dir), ".out.headrace", name)
			}
			for at, content := range c.folders {
				result(t, place(at), content)
			}
			envtest.Files{"notes": "mine"}.Write(t, place(c.notes))
			envtest.Files{"lock": ""}.Write(t, place("."))
			f := envtest.Must(Claim(dir))(t)
			f.Release()
			expect(t, dir, envtest.Files{"a": c.want, "notes": "mine"})
		})
	}
}
