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
)

type files = map[string]string

func write(t *testing.T, dir string, content files) {
	t.Helper()
	for name, text := range content {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
}

// result writes files and the manifest that owns them.
func result(t *testing.T, dir string, content files) {
	t.Helper()
	write(t, dir, content)
	m := NewManifest("run")
	m.Finished = time.Now()
	if err := errors.Join(m.ListOutputs(t.Context(), 1, dir), m.Write(dir)); err != nil {
		t.Fatal(err)
	}
}

func publish(t *testing.T, dir string, content files) error {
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
func expect(t *testing.T, dir string, want files) {
	t.Helper()
	got := files{}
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
	if err := publish(t, dir, files{"a.csv": "1", "b.csv": "1", "charts/c.svg": "1"}); err != nil {
		t.Fatal(err)
	}
	write(t, dir, files{"notes.txt": "mine", "charts/mine.png": "mine", "sub/x": "mine", "a.csv": "edited"})
	if err := publish(t, dir, files{"a.csv": "2"}); err != nil {
		t.Fatal(err)
	}
	// 1fb9f409 starts the SHA-256 of "edited", by sha256sum.
	expect(t, dir, files{"a.csv": "2", "a.edited-1fb9f409.csv": "edited", "notes.txt": "mine", "charts/mine.png": "mine", "sub/x": "mine"})
}

func TestForeignFolderAndFilesAreRefused(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	write(t, dir, files{"a.csv": "mine", ManifestName: `{"name": "a web app"}`})
	if err := publish(t, dir, files{"a.csv": "1"}); err == nil || !strings.Contains(err.Error(), "left alone") {
		t.Errorf("got %v", err)
	}
	expect(t, dir, files{"a.csv": "mine"})

	dir = filepath.Join(t.TempDir(), "out")
	result(t, dir, files{"a.csv": "1"})
	write(t, dir, files{"report.html": "mine"})
	if err := publish(t, dir, files{"a.csv": "2", "report.html": "2"}); err == nil || !strings.Contains(err.Error(), "report.html") {
		t.Errorf("got %v", err)
	}
	expect(t, dir, files{"a.csv": "1", "report.html": "mine"})
}

func TestSecondWriterIsTurnedAway(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	first, err := Claim(dir)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Claim(dir); !errors.Is(err, ErrBusy) {
		t.Errorf("got %v, want ErrBusy", err)
	}
	first.Release()
	if err := publish(t, dir, files{"a": "1"}); err != nil {
		t.Error(err)
	}
}

func TestRecoveryFromEachStateOfADeadRun(t *testing.T) {
	old, fresh := files{"a": "old"}, files{"a": "new"}
	for name, c := range map[string]struct {
		folders map[string]files // by their place: "" is the published one
		notes   string           // where a user's file is
		want    string
	}{
		"while writing":           {map[string]files{"": old, "new": fresh}, "", "old"},
		"before the exchange":     {map[string]files{"": old, "swap": fresh}, "", "old"},
		"after the exchange":      {map[string]files{"": fresh, "swap": old}, "swap", "new"},
		"between the two renames": {map[string]files{"old": old, "swap": fresh}, "old", "old"},
		"after the two renames":   {map[string]files{"": fresh, "old": old}, "old", "new"},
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
			write(t, place(c.notes), files{"notes": "mine"})
			write(t, place("."), files{"lock": ""})
			f, err := Claim(dir)
			if err != nil {
				t.Fatal(err)
			}
			f.Release()
			expect(t, dir, files{"a": c.want, "notes": "mine"})
		})
	}
}
