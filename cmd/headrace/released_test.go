package main

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/demo"
	"github.com/headrace/headrace/pipeline"
)

// releases has a folder for each release, with what that release offered to
// programs and scripts. The files are written by make snapshot and never edited.
const releases = "testdata/releases"

// promises is a set of lines, each of which states one thing that the program offers.
type promises map[string]bool

func (p promises) add(format string, args ...any) {
	p[fmt.Sprintf(format, args...)] = true
}

// broken returns the lines of a release that no longer hold. A line holds if it
// is there, or is the first words of one: a JSON key that was null has no type.
func (p promises) broken(released string) []string {
	holds := map[string]bool{}
	for line := range p {
		holds[line] = true
		if space := strings.LastIndex(line, " "); space >= 0 {
			holds[line[:space]] = true
		}
	}
	var broken []string
	for line := range strings.Lines(released) {
		if line = strings.TrimSpace(line); !holds[line] {
			broken = append(broken, line)
		}
	}
	return broken
}

// checkReleases fails if a line of any release's file of that name no longer holds.
// With HEADRACE_WRITE_RELEASE set, as by make snapshot, it first writes a new one.
func checkReleases(t *testing.T, name string, now promises) {
	t.Helper()
	if release := os.Getenv("HEADRACE_WRITE_RELEASE"); release != "" {
		lines := slices.Sorted(maps.Keys(now))
		putFile(t, filepath.Join(releases, release, name), strings.Join(lines, "\n")+"\n")
	}
	folders, err := os.ReadDir(releases)
	if err != nil || len(folders) == 0 {
		t.Fatalf("%s holds no release: %v", releases, err)
	}
	for _, folder := range folders {
		file := filepath.Join(releases, folder.Name(), name)
		if broken := now.broken(getFile(t, file)); len(broken) > 0 {
			t.Errorf("%s: these have gone or changed, which breaks scripts written against that release:\n%s", file, strings.Join(broken, "\n"))
		}
	}
}

func TestOnlyAdditionsKeepAPromise(t *testing.T) {
	now := promises{"kept number": true, "added text": true, "retyped text": true, "was_null number": true, "longer_name text": true}
	broken := now.broken("kept number\nretyped number\nremoved text\nwas_null\nlonger\n")
	if want := []string{"retyped number", "removed text", "longer"}; !slices.Equal(broken, want) {
		t.Errorf("got %q, want %q", broken, want)
	}
}

func TestReleasedCommandsRemain(t *testing.T) {
	now := promises{}
	addCommand(now, newRoot(&app{stdout: io.Discard, stderr: io.Discard}))
	for _, stage := range pipeline.Stages() {
		now.add("stage %s", stage)
	}
	for _, example := range demo.Examples() {
		now.add("example %s", example.Name)
	}
	for _, name := range configs.ReadyScenarios() {
		now.add("scenario file %s", name)
	}
	checkReleases(t, "commands.txt", now)
}

func addCommand(now promises, c *cobra.Command) {
	now.add("%s", c.CommandPath())
	addFlag := func(f *pflag.Flag) {
		now.add("%s --%s %s default=%q", c.CommandPath(), f.Name, f.Value.Type(), f.DefValue)
		if f.Shorthand != "" {
			now.add("%s --%s is -%s", c.CommandPath(), f.Name, f.Shorthand)
		}
		if f.Annotations[cobra.BashCompOneRequiredFlag] == nil {
			now.add("%s --%s is optional", c.CommandPath(), f.Name)
		}
	}
	c.LocalFlags().VisitAll(addFlag)
	c.InheritedFlags().VisitAll(addFlag)
	for _, child := range c.Commands() {
		addCommand(now, child)
	}
}

func TestReleasedSettingsRemain(t *testing.T) {
	now := promises{}
	addKeys(now, "yaml", "survey ", reflect.TypeFor[configs.Survey]())
	addKeys(now, "yaml", "site-file ", reflect.TypeFor[configs.SiteFile]())
	checkReleases(t, "settings.txt", now)
}

// addKeys adds the path and type of every key under t, as its yaml or json tags name them.
func addKeys(now promises, format, path string, t reflect.Type) {
	switch t.Kind() {
	case reflect.Pointer:
		addKeys(now, format, path, t.Elem())
	case reflect.Slice, reflect.Array:
		addKeys(now, format, path+"[]", t.Elem())
	case reflect.Map:
		addKeys(now, format, path+".*", t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			addField(now, format, path, field)
		}
	default:
		now.add("%s %s", path, t.Kind())
	}
}

func addField(now promises, format, path string, field reflect.StructField) {
	name, option, _ := strings.Cut(field.Tag.Get(format), ",")
	if option == "inline" || (format == "json" && field.Anonymous && name == "") {
		addKeys(now, format, path, field.Type)
		return
	}
	if name == "" || name == "-" {
		return
	}
	addKeys(now, format, path+"."+name, field.Type)
	if field.Tag.Get("shorthand") != "" {
		now.add("%s is short for .%s", path, name)
	}
	for choice := range strings.SplitSeq(field.Tag.Get("enum"), ",") {
		if choice != "" {
			now.add("%s.%s allows %s", path, name, choice)
		}
	}
}
