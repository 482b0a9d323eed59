// Package inspect says what a survey's inputs hold, and what is wrong with them.
package inspect

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/describe"
	"github.com/headrace/headrace/pipeline/internal/job"
)

// Opened is the outcome of opening a survey as a run does.
type Opened struct {
	// Missing joins the faults of files that are not there, and Faults the rest.
	Missing, Faults error
	// Describe is nil if the run stops before that stage.
	Describe *describe.Stage
}

// Report is the outcome of an inspection.
type Report struct {
	Inputs             []*Input
	Warnings, Problems []string
}

// Input is one input, with what was understood of it.
type Input struct {
	Setting string
	configs.Input
	Facts []Fact
}

// Fact is a named statement about an input.
type Fact struct{ Name, Value string }

type inspection struct {
	Report
	job *job.Job
	// places are points in placesCRS that the other inputs should reach, and
	// placesAre says what they stand for.
	places    []orb.Point
	placesCRS crs.CRS
	placesAre string
}

// Survey inspects every input of a job whose stages have been opened.
func Survey(ctx context.Context, j *job.Job, o Opened) (*Report, error) {
	in := &inspection{job: j}
	in.list("inputs", reflect.ValueOf(j.Survey.Inputs))
	in.problem(o.Missing)
	absent := map[string]bool{}
	for _, input := range in.Inputs {
		if o.Missing != nil && strings.Contains(o.Missing.Error(), input.Path+": ") {
			absent[input.Path] = true
			input.add("status", "not found")
		}
	}
	// A missing file is also a fault of whatever opens it, and is told once.
	for _, line := range lines(o.Faults) {
		if !slices.ContainsFunc(in.Inputs, func(i *Input) bool { return absent[i.Path] && strings.Contains(line, i.Path) }) {
			in.Problems = appendNew(in.Problems, line)
		}
	}

	if dem := in.input(terrainSetting); dem != nil && !absent[dem.Path] {
		// A run reads the terrain tile by tile; here it is wanted as one grid.
		if _, err := j.OpenGrid(terrainSetting, dem.Input, raster.Elevation); len(in.Problems) == 0 {
			in.problem(err)
		}
	}
	grids := j.Grids()
	if err := in.sites(ctx, o.Describe, len(in.Problems) == 0); err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(grids, func(g job.OpenedGrid) bool { return g.Setting == terrainSetting }); i >= 0 && len(in.places) == 0 {
		in.spreadPlaces(grids[i].Grid)
	}
	for _, input := range in.Inputs {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		known := input.Facts
		input.Facts = nil
		if i := slices.IndexFunc(grids, func(g job.OpenedGrid) bool { return g.Setting == input.Setting }); i >= 0 {
			in.grid(input, grids[i])
		} else if !absent[input.Path] {
			in.file(input)
		}
		input.Facts = append(input.Facts, known...)
	}
	return &in.Report, nil
}

// list finds the inputs that are given, in the order of the settings.
func (in *inspection) list(setting string, v reflect.Value) {
	if input, ok := v.Interface().(configs.Input); ok {
		if input.Given() {
			in.Inputs = append(in.Inputs, &Input{Setting: setting, Input: input})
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
			if name, _, _ := strings.Cut(field.Tag.Get("yaml"), ","); field.IsExported() {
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
	i.add("extent", "x %.9g to %.9g, y %.9g to %.9g", b.Min[0], b.Max[0], b.Min[1], b.Max[1])
}

// counted returns "1 site" or "2 sites".
func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
