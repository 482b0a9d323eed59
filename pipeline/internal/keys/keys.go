// Package keys works out what each stage's result depends on.
//
// A key is everything in the survey less what the stage is known not to read,
// so a new setting can cost a needless rerun but never leave a stale result.
package keys

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/cache"
	"github.com/headrace/headrace/pipeline/internal/manifest"
)

// methodVersions must be raised with any change to a stage's method. Every key
// also holds the build, so forgetting one is safe.
var methodVersions = map[string]int{"routing": 1, "search": 1, "describe": 1, "flows": 1, "design": 1, "run": 1}

// The groups of settings that stages leave out.
var (
	afterDesign = slices.Concat(namesOf[configs.Economics](""), []string{"title", "gates", "output"})
	designing   = append(namesOf[configs.Engineering](""), "screening")
	water       = slices.Concat(namesOf[configs.Water](""), namesOf[configs.WaterInputs]("inputs."))
	terrain     = slices.Concat(namesOf[configs.Discovery](""), namesOf[configs.TerrainInputs]("inputs."))
	// What these say of a site is in the site's own identity.
	located = []string{"inputs.sites", "inputs.catchments"}
)

// namesOf returns the top-level keys of a settings struct.
func namesOf[T any](prefix string) []string {
	var names []string
	var add func(t reflect.Type)
	add = func(t reflect.Type) {
		for f := range t.Fields() {
			if name, option, _ := strings.Cut(f.Tag.Get("yaml"), ","); option == "inline" {
				add(f.Type)
			} else if name != "" {
				names = append(names, prefix+name)
			}
		}
	}
	add(reflect.TypeFor[T]())
	return names
}

// Keys holds a digest of each section of a survey's settings, and of each input.
type Keys struct {
	parts  map[string]string
	gauged bool
}

// New digests a survey whose input files have been hashed.
func New(s *configs.Survey, inputs []manifest.File) (*Keys, error) {
	text, err := json.Marshal(s)
	if err != nil {
		return nil, err
	}
	var sections map[string]any
	if err := json.Unmarshal(text, &sections); err != nil {
		return nil, err
	}
	k := &Keys{parts: map[string]string{"the program": manifest.Build()}}
	for name, input := range sections["inputs"].(map[string]any) {
		if options, ok := input.(map[string]any); ok {
			delete(options, "path")
			delete(options, "credit")
		}
		sections["inputs."+name] = input
	}
	delete(sections, "inputs")
	sections["screening.min_data_share"] = s.Screening.MinDataShare
	files := map[string][]manifest.File{}
	for _, f := range inputs {
		steps := strings.FieldsFunc(f.Setting, func(r rune) bool { return r == '.' || r == '[' })
		section := steps[0]
		if section == "inputs" {
			section += "." + steps[1]
		}
		files[section] = append(files[section], f)
		k.gauged = k.gauged || slices.Contains(water, section) && steps[0] == "inputs"
	}
	for name, section := range sections {
		text, _ := json.Marshal(section) // it has just come from JSON
		k.parts[name] = cache.Sum(text, content(files[name])).String()
	}
	return k, nil
}

// content describes files by their bytes, and by their names where those carry
// meaning: in a set of files, or as the position of an SRTM tile.
func content(files []manifest.File) (text []byte) {
	for _, f := range files {
		name := filepath.Base(f.Path)
		if len(files) == 1 && slices.Contains([]string{".tif", ".csv", ".geojson", ".asc", ".nc", ".gpkg"}, filepath.Ext(name)) {
			name = filepath.Ext(name)
		}
		text = fmt.Appendf(text, "%s %q %s\n", f.Setting, name, f.SHA256)
	}
	return text
}

func (k *Keys) without(stage string, groups ...[]string) cache.Key {
	parts := maps.Clone(k.parts)
	for _, name := range slices.Concat(groups...) {
		delete(parts, name)
	}
	parts["the method"] = fmt.Sprint(methodVersions[stage])
	return cache.Key{Stage: stage, Parts: parts}
}

// elsewhere returns the inputs and settings that place sites. A stage needs
// them in its key only to describe the gauges that it corrects flows from.
func (k *Keys) elsewhere() []string {
	if k.gauged {
		return located
	}
	return slices.Concat(located, terrain)
}

// Run is the key of the whole result.
func (k *Keys) Run() cache.Key { return k.without("run") }

// Routing is the key of the routed terrain.
func (k *Keys) Routing() cache.Key {
	key := k.without("routing")
	maps.DeleteFunc(key.Parts, func(name, _ string) bool {
		return !slices.Contains([]string{"the program", "the method", "crs", "inputs.dem", "terrain"}, name)
	})
	return key
}

// Search is the key of the candidates found on the rivers.
func (k *Keys) Search() cache.Key {
	return k.without("search", afterDesign, located, []string{"inputs.weirs", "uncertainty"})
}

// Describe is the key of the describe stage.
func (k *Keys) Describe() cache.Key {
	return k.without("describe", afterDesign, designing, located, terrain, []string{"reserved_flow", "uncertainty"})
}

// Flows is the key of the flows stage.
func (k *Keys) Flows() cache.Key {
	return k.without("flows", afterDesign, designing, k.elsewhere(), []string{"uncertainty"})
}

// Design is the key of the screen and design stages.
func (k *Keys) Design() cache.Key {
	return k.without("design", afterDesign, k.elsewhere(), []string{"uncertainty"})
}
