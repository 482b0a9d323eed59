package demo

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestExamplesAreSmallAndComplete(t *testing.T) {
	for _, e := range Examples() {
		dir := filepath.Join(t.TempDir(), "new", "folder")
		if err := Write(dir, e.Name); err != nil {
			t.Fatal(err)
		}
		survey, err := os.ReadFile(filepath.Join(dir, SurveyFile))
		if err != nil {
			t.Fatal(err)
		}
		if e.Name != "jones" && !strings.Contains(string(survey), "synthetic") {
			t.Errorf("%s does not say that it is synthetic", e.Name)
		}
		entries, _ := os.ReadDir(dir)
		for _, entry := range entries {
			if info, _ := entry.Info(); info.Size() > 500_000 {
				t.Errorf("%s has %d bytes", entry.Name(), info.Size())
			}
			if !strings.Contains(string(survey), entry.Name()) {
				t.Errorf("the survey of %s does not mention %s", e.Name, entry.Name())
			}
		}
	}
}

func TestWriteReplacesNothing(t *testing.T) {
	dir := t.TempDir()
	mine := filepath.Join(dir, "soil.tif")
	if err := os.WriteFile(mine, []byte("mine"), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := Write(dir, ""); !errors.Is(err, fs.ErrExist) || !strings.Contains(err.Error(), "soil.tif") {
		t.Errorf("got %v", err)
	}
	content, _ := os.ReadFile(mine)
	if entries, _ := os.ReadDir(dir); len(entries) != 1 || string(content) != "mine" {
		t.Errorf("the folder now holds %v, and the file %q", entries, content)
	}
	if err := Write(dir, "jones"); err != nil {
		t.Errorf("a file that is not in the way gave %v", err)
	}
}

func TestUnknownExampleListsTheOthers(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	if err := Write(dir, "wales"); !errors.Is(err, ErrUnknown) || !strings.Contains(err.Error(), "jones") {
		t.Errorf("got %v", err)
	}
	if _, err := os.Stat(dir); err == nil {
		t.Error("the folder was made all the same")
	}
}
