package configs

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs/internal/settings"
)

var presetNames = []string{"uk-1987", "gb-2025", "generic"}

const referenceHead = `# Settings

A survey file is YAML. It names a preset and overrides any of its values; an unknown key or a value out of range
stops the run with its file and line. Maps are merged key by key, while lists and the tariff are replaced whole, and
` + "`null`" + ` clears an optional value. Paths are relative to the file that holds them, and rates and shares are fractions.
The source of each value is beside it in [configs/presets](../../configs/presets).

For completion and checking in an editor, save [survey.schema.json](../survey.schema.json) beside the survey and start
the file with ` + "`# yaml-language-server: $schema=survey.schema.json`" + `.

A settings file may be UTF-8, UTF-16 or Windows-1252, with any line ends, and up to 4 MB. ` + "`make docs`" + ` writes this page
from the code. Where the presets differ, the value is given for uk-1987 / gb-2025 / generic.
`

const optionsHead = `
## Input options

An input is a path, or a map of a path and options, such as ` + "`{path: pet.nc, variable: pet}`" + `. Each input's row above
lists the options that apply to it, besides ` + "`path`" + `. The others do not apply, and are usually ignored without a message.
[Input files](inputs.md) describes the formats.

| Option | Meaning | Allowed |
|---|---|---|
`

// All inputs share the type Input, but each kind of reader uses only some of its options.
const (
	tableOptions  = "columns sheet header_row encoding delimiter"
	gridOptions   = "crs band variable units nodata credit"
	vectorOptions = "crs layer " + tableOptions + " credit" // a table may hold geometry
	pointOptions  = "crs layer " + tableOptions + " decimal credit"
	siteOptions   = "crs layer units " + tableOptions + " decimal credit"
	recordOptions = "units " + tableOptions + " decimal date_order credit"
)

// inputOptions gives the options that each input's reader uses.
var inputOptions = map[string]string{
	"inputs.sites": siteOptions,
	"inputs.weirs": siteOptions,

	"inputs.gauges":        pointOptions,
	"inputs.rain_gauges":   pointOptions,
	"inputs.flows":         recordOptions,
	"inputs.built_schemes": tableOptions + " decimal credit",
	"analysis.visits":      tableOptions + " decimal",

	"deployment.support.table": tableOptions + " decimal date_order",

	"inputs.catchments":       vectorOptions,
	"inputs.gauge_catchments": vectorOptions,
	"inputs.exclusions":       vectorOptions,
	"inputs.penalties":        vectorOptions,
	"inputs.lakes":            vectorOptions,
	"inputs.plants":           pointOptions + " date_order",
	"inputs.grid_lines":       vectorOptions,
	"inputs.roads":            vectorOptions,
	"inputs.demand":           vectorOptions,
	"inputs.regions":          vectorOptions,
	"inputs.licence_zones":    vectorOptions,

	"inputs.dem":             gridOptions,
	"inputs.rainfall":        gridOptions,
	"inputs.evaporation":     gridOptions,
	"inputs.soil":            gridOptions,
	"inputs.geology":         gridOptions,
	"inputs.bfi":             gridOptions,
	"inputs.runoff":          gridOptions,
	"inputs.temperature":     gridOptions,
	"inputs.min_temperature": gridOptions,
	"inputs.max_temperature": gridOptions,
	"inputs.wind":            gridOptions,
	"inputs.vapour_pressure": gridOptions,
	"inputs.humidity":        gridOptions,
	"inputs.radiation":       gridOptions,
	"inputs.sunshine":        gridOptions,
}

// isInput reports whether the struct type t is Input or embeds it.
func isInput(t reflect.Type) bool {
	_, embeds := t.FieldByName("Input")
	return embeds || t == reflect.TypeFor[Input]()
}

func isInputOption(name string) bool {
	return slices.ContainsFunc(settings.Fields(reflect.TypeFor[Input]()), func(f settings.Field) bool { return f.Name == name })
}

// reference builds the settings page. A struct type that recurs is set out once.
type reference struct {
	t    *testing.T
	page strings.Builder
	seen map[reflect.Type]string
}

func (r *reference) fields(path string, t reflect.Type, values []any) {
	for _, f := range settings.Fields(t) {
		if f.Name != "" {
			r.field(strings.TrimPrefix(path+"."+f.Name, "."), f, values)
		}
	}
}

func (r *reference) field(path string, f settings.Field, parents []any) {
	values := make([]any, len(parents))
	for i, parent := range parents {
		if m, ok := parent.(map[string]any); ok {
			values[i] = m[f.Name]
		}
	}
	doc := f.Tag.Get("doc")
	if doc == "" {
		r.t.Errorf("%s has no doc tag", path)
	}
	t, inner := f.Type, path
	for slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map}, t.Kind()) {
		inner += map[reflect.Kind]string{reflect.Slice: "[]", reflect.Array: "[]", reflect.Map: ".NAME"}[t.Kind()]
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct {
		r.row(path, doc, allowedValues(f), presetValues(values))
		return
	}
	if isInput(t) {
		r.row(inner, doc, r.optionsOf(path), "")
		for _, own := range settings.Fields(t) {
			if !isInputOption(own.Name) {
				r.field(inner+"."+own.Name, own, values)
			}
		}
		return
	}
	if first, seen := r.seen[t]; seen {
		r.row(inner, doc, "as `"+first+"`", "")
		return
	}
	r.seen[t] = inner
	r.row(inner, doc, "", "")
	r.fields(inner, t, values)
}

// optionsOf lists the options of the input at path.
func (r *reference) optionsOf(path string) string {
	options := strings.Fields(inputOptions[path])
	if len(options) == 0 {
		r.t.Errorf("%s is an input; add it to inputOptions", path)
	}
	for _, option := range options {
		if !isInputOption(option) {
			r.t.Errorf("inputOptions gives %s the option %s, which Input lacks", path, option)
		}
	}
	return "[options](#input-options): `" + strings.Join(options, "`, `") + "`"
}

func allowedValues(f settings.Field) string {
	choices := strings.ReplaceAll(strings.Trim(f.Tag.Get("enum"), ","), ",", ", ")
	return cmp.Or(choices, settings.RangeOf(f.Tag).String())
}

func (r *reference) row(path, doc, limits, value string) {
	fmt.Fprintf(&r.page, "| `%s` | %s | %s | %s |\n", path, strings.ReplaceAll(doc, "|", `\|`), limits, value)
}

func presetValues(values []any) string {
	texts := make([]string, len(values))
	for i, v := range values {
		text, _ := json.Marshal(v)
		if texts[i] = strings.NewReplacer(`"`, "", ",", ", ", "null", "").Replace(string(text)); len(texts[i]) > 70 {
			return "see the preset"
		}
	}
	if len(slices.Compact(slices.Clone(texts))) == 1 {
		return texts[0]
	}
	for i := range texts {
		texts[i] = cmp.Or(texts[i], "none")
	}
	return strings.Join(texts, " / ")
}

func settingsPage(t *testing.T) string {
	var values []any
	for _, name := range presetNames {
		values = append(values, settings.Plain(reflect.ValueOf(mustParse(t, "preset: "+name))))
	}
	r := &reference{t: t, seen: map[reflect.Type]string{}}
	r.page.WriteString(referenceHead)
	heading := func(name string) {
		fmt.Fprintf(&r.page, "\n## %s\n\n| Setting | Meaning | Allowed | Preset value |\n|---|---|---|---|\n", name)
	}
	fields := settings.Fields(reflect.TypeFor[Survey]())
	section := func(f settings.Field) bool {
		return f.Type.Kind() == reflect.Struct || f.Type.Kind() == reflect.Slice && f.Type.Elem().Kind() == reflect.Struct
	}
	heading("Top level")
	for _, f := range fields {
		if !section(f) {
			r.field(f.Name, f, values)
		}
	}
	for _, f := range fields {
		if section(f) {
			heading(f.Name)
			r.field(f.Name, f, values)
		}
	}
	r.page.WriteString(optionsHead)
	for _, f := range settings.Fields(reflect.TypeFor[Input]()) {
		fmt.Fprintf(&r.page, "| `%s` | %s | %s |\n", f.Name, f.Tag.Get("doc"), allowedValues(f))
	}
	return r.page.String()
}

// With HEADRACE_WRITE_DOCS set, as by make docs, this writes the files instead.
func TestDocsMatchTheSettings(t *testing.T) {
	schema, err := json.MarshalIndent(settings.Schema(reflect.TypeFor[Survey]()), "", " ")
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{"../docs/reference/settings.md": settingsPage(t), "../docs/survey.schema.json": string(schema) + "\n"} {
		if os.Getenv("HEADRACE_WRITE_DOCS") != "" {
			if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if got, _ := os.ReadFile(path); strings.ReplaceAll(string(got), "\r", "") != want {
			t.Errorf("%s is out of date; run make docs", path)
		}
	}
}
