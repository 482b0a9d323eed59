package main

import (
	"archive/zip"
	"cmp"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
)

const checkout = "../.."

var (
	yamlBlock   = regexp.MustCompile("(?s)```yaml\r?\n(.*?)```")
	goBlock     = regexp.MustCompile("(?s)```go\r?\n(.*?)```")
	fencedBlock = regexp.MustCompile("(?s)```.*?```")
	namedBlock  = regexp.MustCompile(`^# (\S+\.yaml)`)
	siteKey     = regexp.MustCompile(`(?m)^site:`)
	docCommand  = regexp.MustCompile(`(?m)^(?:    )?headrace ([^#\r\n]+)`)
	docLink     = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]+))?\)`) // relative links only
	heading     = regexp.MustCompile(`(?m)^#+ (.*?)\r?$`)
	notInAnchor = regexp.MustCompile(`[^a-z0-9_ -]`)

	helpCommand = regexp.MustCompile(`(?m)^  ([a-z]+)  +[A-Z]`)
	helpFlag    = regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[a-z-]+)`)

	testFunction = regexp.MustCompile(`(?m)^func (Test\w+)`)
	testCommand  = regexp.MustCompile(`(?m)^    .*go test .*-run '?(\w[\w|]*)'? (\./.*)`)
	testCell     = regexp.MustCompile("\\| `([a-z/]+)` (`[A-Z][^|]*) \\|") // a folder, then names of tests
	testName     = regexp.MustCompile("`(\\w+)")
)

// filesUnder returns the files in a folder of the checkout, at any depth, whose names end in suffix.
func filesUnder(t *testing.T, folder, suffix string) []string {
	t.Helper()
	var files []string
	err := filepath.WalkDir(filepath.Join(checkout, folder), func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, suffix) {
			files = append(files, path)
		}
		return err
	})
	if err != nil || len(files) == 0 {
		t.Fatalf("no %s files under %s: %v", suffix, folder, err)
	}
	return files
}

func docPages(t *testing.T) []string {
	return append(filesUnder(t, "docs", ".md"), filepath.Join(checkout, "README.md"))
}

// Each page's commands run in turn, as a reader would run them: in a folder that
// holds only docs and the page's YAML blocks that start with a file name.
func TestDocumentedCommandsRun(t *testing.T) {
	if testing.Short() {
		t.Skip("runs many surveys")
	}
	t.Parallel()
	for _, page := range docPages(t) {
		text := getFile(t, page)
		commands := docCommand.FindAllStringSubmatch(text, -1)
		if commands == nil {
			continue
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			dir := readersFolder(t, text)
			for _, command := range commands {
				expectExit(t, exitDone, dir, strings.Fields(command[1])...)
			}
		})
	}
}

// readersFolder returns a new folder with the files that a page's commands need.
func readersFolder(t *testing.T, text string) string {
	national := strings.Contains(text, "examples/great-britain/")
	if national && os.Getenv("HEADRACE_NATIONAL") != "1" {
		t.Skip("surveys all of Great Britain; set HEADRACE_NATIONAL=1")
	}
	dir := filepath.Join(t.TempDir(), "checkout")
	if err := os.CopyFS(filepath.Join(dir, "docs"), os.DirFS(filepath.Join(checkout, "docs"))); err != nil {
		t.Fatal(err)
	}
	if national || strings.Contains(text, "downloads/") {
		placeData(t, dir)
	}
	for _, block := range yamlBlock.FindAllStringSubmatch(text, -1) {
		if name := namedBlock.FindStringSubmatch(block[1]); name != nil {
			putFile(t, filepath.Join(dir, name[1]), block[1])
		}
	}
	return dir
}

// placeData puts the real data beside the folder, and in it the downloads of
// the guide to a national survey, with four tiles of the terrain in place of the whole.
func placeData(t *testing.T, dir string) {
	data, err := filepath.Abs(cmp.Or(os.Getenv("HEADRACE_DATA"), filepath.Join(checkout, "..", "shared", "data")))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(data); err != nil {
		t.Skip("no real data; set HEADRACE_DATA")
	}
	shared := filepath.Join(dir, "..", "shared")
	downloads := filepath.Join(dir, "downloads")
	if err := errors.Join(os.Mkdir(shared, 0o777), os.Mkdir(downloads, 0o777)); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(data, filepath.Join(shared, "data")); err != nil {
		t.Fatal(err)
	}

	rainfall := getFile(t, filepath.Join(data, "formats", "rainfall_hadukgrid_uk_5km_ann-30y.nc"))
	putFile(t, filepath.Join(downloads, "rainfall_hadukgrid_uk_5km_ann-30y_199101-202012.nc"), rainfall)

	var archive strings.Builder
	w := zip.NewWriter(&archive)
	tiles := os.DirFS(filepath.Join(data, "formats", "terrain50"))
	if err := errors.Join(w.AddFS(tiles), w.Close()); err != nil {
		t.Fatal(err)
	}
	putFile(t, filepath.Join(downloads, "terr50_gagg_gb.zip"), archive.String())
}

func TestDocumentedGoProgramRuns(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles a program and runs a survey")
	}
	t.Parallel()
	block := goBlock.FindStringSubmatch(getFile(t, filepath.Join(checkout, "docs/guides/call-from-go.md")))
	if block == nil {
		t.Fatal("the guide has no Go program")
	}
	dir := t.TempDir()
	source := filepath.Join(dir, "main.go")
	executable := filepath.Join(dir, "survey.exe")
	putFile(t, source, block[1])
	// Built from inside this module, so that its imports need no network.
	if output, err := exec.Command("go", "build", "-o", executable, source).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}

	expectExit(t, exitDone, dir, "init", "mine")
	run := exec.Command(executable)
	run.Dir = dir
	output, err := run.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for _, want := range []string{"sites, 0 failed", "base: ", "fit-2010-04: "} {
		if !strings.Contains(string(output), want) {
			t.Errorf("the output lacks %q:\n%s", want, output)
		}
	}
}

func TestDocumentedSettingsExist(t *testing.T) {
	for _, page := range docPages(t) {
		for _, block := range yamlBlock.FindAllStringSubmatch(getFile(t, page), -1) {
			if err := loadSettings(t, block[1]); err != nil {
				t.Errorf("%s: %v\nin:\n%s", page, err, block[1])
			}
		}
	}
}

// loadSettings loads text as a site file if it has a site, and otherwise as a survey file.
func loadSettings(t *testing.T, text string) error {
	path := filepath.Join(t.TempDir(), "block.yaml")
	putFile(t, path, text)
	if siteKey.MatchString(text) {
		_, err := configs.LoadSite(path)
		return err
	}
	survey, err := configs.Load(path)
	if err != nil {
		return err
	}
	_, err = survey.Cases()
	return err
}

func TestEveryCommandAndFlagIsDocumented(t *testing.T) {
	page := getFile(t, filepath.Join(checkout, "docs/reference/commands.md"))
	documented := func(name string) bool {
		return strings.Contains(page, "`"+name+"`") || strings.Contains(page, "`"+name+" ")
	}
	usage, _ := expectExit(t, exitDone, ".", "--help")
	commands := helpCommand.FindAllStringSubmatch(usage, -1)
	if len(commands) == 0 {
		t.Fatalf("no commands in:\n%s", usage)
	}
	for _, command := range commands {
		name := command[1]
		if name == "help" {
			continue
		}
		if !documented(name) {
			t.Errorf("commands.md lacks the command %s", name)
		}
		help, _ := expectExit(t, exitDone, ".", name, "--help")
		for _, flag := range helpFlag.FindAllStringSubmatch(help, -1) {
			if flag[1] != "--help" && !documented(flag[1]) {
				t.Errorf("commands.md lacks the flag %s of %s", flag[1], name)
			}
		}
	}
}

// A page names the test behind each figure, and go test passes in silence when -run matches nothing.
func TestDocumentedTestsExist(t *testing.T) {
	for _, page := range docPages(t) {
		text := getFile(t, page)
		for _, command := range testCommand.FindAllStringSubmatch(text, -1) {
			folders := strings.Fields(strings.ReplaceAll(command[2], "...", ""))
			for name := range strings.SplitSeq(command[1], "|") {
				expectTest(t, page, name, folders...)
			}
		}
		for _, cell := range testCell.FindAllStringSubmatch(text, -1) {
			for _, name := range testName.FindAllStringSubmatch(cell[2], -1) {
				expectTest(t, page, name[1], cell[1])
			}
		}
	}
}

// expectTest checks that name is part of the name of a test under one of the folders.
func expectTest(t *testing.T, page, name string, folders ...string) {
	t.Helper()
	for _, folder := range folders {
		for _, file := range filesUnder(t, folder, "_test.go") {
			for _, function := range testFunction.FindAllStringSubmatch(getFile(t, file), -1) {
				if strings.Contains(function[1], name) {
					return
				}
			}
		}
	}
	t.Errorf("%s: no test under %v matches %s", page, folders, name)
}

func TestDocLinksLeadSomewhere(t *testing.T) {
	linked := map[string]bool{}
	for _, page := range docPages(t) {
		for _, link := range docLink.FindAllStringSubmatch(getFile(t, page), -1) {
			target := filepath.Join(filepath.Dir(page), cmp.Or(link[1], filepath.Base(page)))
			anchor := link[2]
			if target != page {
				linked[target] = true
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: no file at %s", page, link[1])
			} else if anchor != "" && !slices.Contains(anchors(getFile(t, target)), anchor) {
				t.Errorf("%s: %s has no heading #%s", page, target, anchor)
			}
		}
	}
	for _, page := range filesUnder(t, "docs", ".md") {
		if !linked[page] {
			t.Errorf("no other page links to %s", page)
		}
	}
}

// anchors returns the anchor that GitHub gives each heading of a page.
func anchors(text string) []string {
	prose := fencedBlock.ReplaceAllString(text, "") // a comment in YAML looks like a heading
	var list []string
	for _, title := range heading.FindAllStringSubmatch(prose, -1) {
		words := notInAnchor.ReplaceAllString(strings.ToLower(title[1]), "")
		list = append(list, strings.ReplaceAll(words, " ", "-"))
	}
	return list
}
