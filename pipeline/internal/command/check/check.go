// Package check says what a survey's inputs hold, and what is wrong with them.
package check

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/survey"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Report is the outcome of an inspection.
type Report struct {
	Inputs             []*Input
	Notices            notice.List
	Warnings, Problems []string
}

// Input is one input, with what was understood of it.
type Input struct {
	Setting string
	configs.Input
	Facts []Fact

	absent bool
}

// Fact is a named statement about an input.
type Fact struct{ Name, Value string }

type inspection struct {
	Report
	env.Env
	// inputs opens what the run's own stages do not.
	inputs *input.Reader
	// places are points in placesCRS that every grid should cover, and placesAre
	// says in words what they stand for.
	places    []orb.Point
	placesCRS crs.CRS
	placesAre string
}

// Survey opens a survey as a run that stops at last would, and inspects every input.
func Survey(ctx context.Context, s *configs.Survey, m env.Machine, last survey.Stage) (*Report, error) {
	opened, faults := survey.Open(s, m, last)
	if opened == nil {
		return nil, faults
	}
	defer opened.Close()
	in := &inspection{Env: opened.Env, inputs: input.NewReader(s)}
	defer in.inputs.Close()
	in.list("inputs", reflect.ValueOf(s.Inputs))
	in.addFaults(faults)

	if err := in.sites(ctx, opened); err != nil {
		return nil, err
	}
	if err := in.gauges(ctx, opened); err != nil {
		return nil, err
	}
	grids := map[string]input.Grid{}
	for _, g := range slices.Backward(opened.Grids()) {
		grids[g.Setting] = g
	}
	if dem, ok := grids[terrainSetting]; ok && len(in.places) == 0 {
		in.spreadPlaces(dem.Grid)
	}
	for _, file := range in.Inputs {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		// What the file holds comes before what was learnt from using it.
		learnt := file.Facts
		file.Facts = nil
		if g, ok := grids[file.Setting]; ok {
			in.grid(file, g)
		} else if !file.absent {
			in.file(file)
		}
		file.Facts = append(file.Facts, learnt...)
	}
	in.Notices = notice.Merge(in.Notices, opened.Notices(), in.inputs.Notices)
	return &in.Report, nil
}

// addFaults records the files that are missing, and the faults of opening the rest.
func (in *inspection) addFaults(faults error) {
	_, missing := runfolder.FindInputs(in.Survey)
	in.problem(missing)
	var absentPaths []string
	for _, file := range in.Inputs {
		if !runfolder.IsPresent(file.Path) {
			file.absent = true
			file.add("status", "not found")
			absentPaths = append(absentPaths, file.Path)
		}
	}
	// A missing file is also a fault of whatever opens it, and is told once.
	for _, line := range lines(faults) {
		if !slices.ContainsFunc(absentPaths, func(path string) bool { return strings.Contains(line, path) }) {
			in.Problems = appendNew(in.Problems, line)
		}
	}
}

// list finds the inputs that are given, in the order of the settings.
func (in *inspection) list(setting string, v reflect.Value) {
	if file, ok := v.Interface().(configs.Input); ok {
		if file.Given() {
			in.Inputs = append(in.Inputs, &Input{Setting: setting, Input: file})
		}
		return
	}
	switch v.Kind() {
	case reflect.Slice:
		for i := range v.Len() {
			in.list(fmt.Sprintf("%s[%d]", setting, i), v.Index(i))
		}
	case reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() {
				name, _, _ := strings.Cut(field.Tag.Get("yaml"), ",")
				in.list(strings.TrimSuffix(setting+"."+name, "."), value)
			}
		}
	}
}

// input returns the input of a setting, or nil.
func (in *inspection) input(setting string) *Input {
	if i := slices.IndexFunc(in.Inputs, func(i *Input) bool { return i.Setting == setting }); i >= 0 {
		return in.Inputs[i]
	}
	return nil
}

func (i *Input) add(name, format string, args ...any) {
	i.Facts = append(i.Facts, Fact{Name: name, Value: fmt.Sprintf(format, args...)})
}

func (in *inspection) problem(err error) {
	for _, line := range lines(err) {
		in.Problems = appendNew(in.Problems, line)
	}
}

// faulted reports whether a problem already names a setting.
func (in *inspection) faulted(setting string) bool {
	return slices.ContainsFunc(in.Problems, func(p string) bool { return strings.Contains(p, setting+":") })
}

func (in *inspection) warn(format string, args ...any) {
	in.Warnings = appendNew(in.Warnings, fmt.Sprintf(format, args...))
}

func lines(err error) []string {
	if err == nil {
		return nil
	}
	return strings.Split(strings.TrimSpace(err.Error()), "\n")
}

func appendNew(list []string, text string) []string {
	if slices.Contains(list, text) {
		return list
	}
	return append(list, text)
}

func (i *Input) addCRS(c crs.CRS) {
	switch {
	case !c.Known():
		i.add("CRS", "not stated")
	case c.EPSG() == 0:
		i.add("CRS", "%s", c)
	default:
		i.add("CRS", "%s (%s)", c, c.Name())
	}
}

func (i *Input) addExtent(b orb.Bound) {
	i.add("extent", "x %.9g to %.9g, y %.9g to %.9g", b.Min.X(), b.Max.X(), b.Min.Y(), b.Max.Y())
}

// counted returns "1 site" or "2 sites".
func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
