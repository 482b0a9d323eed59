package main

import (
	"archive/zip"
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
)

func docPages(t *testing.T) []string {
	pages, err := filepath.Glob("../../docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatal("no docs:", err)
	}
	return append(pages, "../../README.md")
}

var (
	yamlBlock  = regexp.MustCompile("(?s)```yaml\r?\n(.*?)```")
	namedBlock = regexp.MustCompile(`^# (\S+\.yaml)`)
	docCommand = regexp.MustCompile(`(?m)^(?:    )?headrace ([^#\r\n]+)`)
	docLink    = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]+))?\)`)
	heading    = regexp.MustCompile(`(?m)^#+ (.*?)\r?$`)
	notInSlug  = regexp.MustCompile(`[^a-z0-9_ -]`)
)

// Each page's commands run in turn, in a folder that holds the default example,
// its run folder "result", and the page's YAML blocks that start with a file name.
func TestDocumentedCommandsRun(t *testing.T) {
	if testing.Short() {
		t.Skip("runs many surveys")
	}
	t.Parallel()
	start := exampleDir(t, "discovery")
	expectExit(t, exitDone, start, "run", "survey.yaml", "--out", "result")
	data, _ := filepath.Abs(cmp.Or(os.Getenv("HEADRACE_DATA"), "../../../shared/data"))
	_, noData := os.Stat(data)
	for _, page := range docPages(t) {
		text := getFile(t, page)
		lines := docCommand.FindAllStringSubmatch(text, -1)
		if lines == nil {
			continue
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			dir := filepath.Join(t.TempDir(), "checkout")
			if err := errors.Join(os.CopyFS(dir, os.DirFS(start)), os.CopyFS(filepath.Join(dir, "docs"), os.DirFS("../../docs"))); err != nil {
				t.Fatal(err)
			}
			national := strings.Contains(text, "examples/great-britain/")
			if national && os.Getenv("HEADRACE_NATIONAL") != "1" {
				t.Skip("surveys all of Great Britain; set HEADRACE_NATIONAL=1")
			}
			if national || strings.Contains(text, "downloads/") {
				if noData != nil {
					t.Skip("no real data; set HEADRACE_DATA")
				}
				placeData(t, dir, data)
			}
			for _, block := range yamlBlock.FindAllStringSubmatch(text, -1) {
				if name := namedBlock.FindStringSubmatch(block[1]); name != nil {
					putFile(t, filepath.Join(dir, name[1]), block[1])
				}
			}
			for _, line := range lines {
				expectExit(t, exitDone, dir, strings.Fields(line[1])...)
			}
		})
	}
}

// placeData puts the real data beside the folder, and in it the tutorial's
// downloads, with four tiles of the terrain in place of the whole.
func placeData(t *testing.T, dir, data string) {
	shared, downloads := filepath.Join(dir, "..", "shared"), filepath.Join(dir, "downloads")
	if err := errors.Join(os.Mkdir(shared, 0o777), os.Symlink(data, filepath.Join(shared, "data")), os.Mkdir(downloads, 0o777)); err != nil {
		t.Fatal(err)
	}
	putFile(t, filepath.Join(downloads, "rainfall_hadukgrid_uk_5km_ann-30y_199101-202012.nc"), getFile(t, filepath.Join(data, "formats", "rainfall_hadukgrid_uk_5km_ann-30y.nc")))
	var archive strings.Builder
	w := zip.NewWriter(&archive)
	if err := errors.Join(w.AddFS(os.DirFS(filepath.Join(data, "formats", "terrain50"))), w.Close()); err != nil {
		t.Fatal(err)
	}
	putFile(t, filepath.Join(downloads, "terr50_gagg_gb.zip"), archive.String())
}

func TestDocumentedSettingsExist(t *testing.T) {
	for _, page := range docPages(t) {
		for _, block := range yamlBlock.FindAllStringSubmatch(getFile(t, page), -1) {
			if filepath.Base(page) == "appraise.md" {
				continue // site files, which its commands run
			}
			s, err := configs.Parse(page, []byte(block[1]))
			if err == nil {
				_, err = s.Cases()
			}
			if err != nil {
				t.Errorf("%v\nin:\n%s", err, block[1])
			}
		}
	}
}

func TestDocLinksLeadSomewhere(t *testing.T) {
	for _, page := range docPages(t) {
		for _, link := range docLink.FindAllStringSubmatch(getFile(t, page), -1) {
			target := filepath.Join(filepath.Dir(page), cmp.Or(link[1], filepath.Base(page)))
			_, err := os.Stat(target)
			found := err == nil && link[2] == ""
			if err == nil && !found {
				for _, h := range heading.FindAllStringSubmatch(getFile(t, target), -1) {
					found = found || strings.ReplaceAll(notInSlug.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == link[2]
				}
			}
			if !found {
				t.Errorf("%s: nothing at %s", page, link[0])
			}
		}
	}
}
