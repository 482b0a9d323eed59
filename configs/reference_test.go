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
The source of each value is beside it in [configs/presets](../configs/presets).

For completion and checking in an editor, save [survey.schema.json](survey.schema.json) beside the survey and start
the file with ` + "`# yaml-language-server: $schema=survey.schema.json`" + `.

A settings file may be UTF-8, UTF-16 or Windows-1252, with any line ends, and up to 4 MB. ` + "`make docs`" + ` writes this page
from the code. Where the presets differ, the value is given for uk-1987 / gb-2025 / generic.
`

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
		limits := cmp.Or(strings.ReplaceAll(strings.Trim(f.Tag.Get("enum"), ","), ",", ", "), settings.RangeOf(f.Tag).String())
		r.row(path, doc, limits, presetValues(values))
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
	return r.page.String()
}

// With HEADRACE_WRITE_DOCS set, as by make docs, this writes the files instead.
func TestDocsMatchTheSettings(t *testing.T) {
	schema, err := json.MarshalIndent(settings.Schema(reflect.TypeFor[Survey]()), "", " ")
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{"../docs/settings.md": settingsPage(t), "../docs/survey.schema.json": string(schema) + "\n"} {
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
