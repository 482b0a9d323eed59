package cache

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

// Keys gives the key of each stage of a survey. Which settings a stage reads is
// for [configs.SettingsOf] to say; here is only which stage builds on which.
type Keys struct {
	settings map[string]any // as JSON holds them
	inputs   []runfolder.File
	system   string // the CRS of the results
	gauged   bool
}

// NewKeys returns the keys of a survey whose input files have been hashed.
func NewKeys(e env.Env, inputs []runfolder.File) (*Keys, error) {
	text, err := json.Marshal(e.Survey)
	if err != nil {
		return nil, err
	}
	k := &Keys{inputs: inputs, system: e.CRS.Definition(), gauged: e.Survey.Inputs.Gauges.Given()}
	return k, json.Unmarshal(text, &k.settings)
}

// Routing is the key of the routed terrain.
func (k *Keys) Routing() Key { return k.key("routing", configs.StageRoute) }

// Plants is the key of the rivers that existing plants are inferred to use.
func (k *Keys) Plants() Key {
	return k.key("plants", configs.StageRoute, configs.StageSearch, configs.StageDescribe, configs.StageFlows)
}

// Search is the key of the candidates found on the rivers. The search values its
// layouts by the survey's own flows and designs.
func (k *Keys) Search() Key {
	return k.key("search", configs.StageRoute, configs.StageSearch, configs.StageDescribe, configs.StageFlows, configs.StageScreen, configs.StageDesign)
}

// Describe is the key of the describe stage. It leaves out how a site was
// located, as do the keys that follow, since that is in the site's own identity.
func (k *Keys) Describe() Key { return k.key("describe", configs.StageDescribe) }

// Flows is the key of the flows stage.
func (k *Keys) Flows() Key { return k.key("flows", k.throughFlows()...) }

// Design is the key of the screen and design stages.
func (k *Keys) Design() Key {
	return k.key("design", append(k.throughFlows(), configs.StageScreen, configs.StageDesign)...)
}

func (k *Keys) throughFlows() []configs.Stage {
	stages := []configs.Stage{configs.StageDescribe, configs.StageFlows}
	if k.gauged {
		// The gauges that correct the flows are traced on the terrain.
		stages = append(stages, configs.StageRoute)
	}
	return stages
}

func (k *Keys) key(name string, stages ...configs.Stage) Key {
	parts := map[string]string{"the program": runfolder.Build(), "the coordinate system": k.system}
	for _, setting := range configs.SettingsOf(stages...) {
		parts[setting] = k.digest(setting)
	}
	return Key{Stage: name, Parts: parts}
}

// digest hashes the value of a setting, and the content of the files that it names.
func (k *Keys) digest(setting string) string {
	var value any = k.settings
	for name := range strings.SplitSeq(setting, ".") {
		section, _ := value.(map[string]any)
		value = section[name]
	}
	// Where an input is kept, and whom it credits, change no result.
	if options, ok := value.(map[string]any); ok && strings.HasPrefix(setting, "inputs.") {
		options = maps.Clone(options)
		delete(options, "path")
		delete(options, "credit")
		value = options
	}
	text, _ := json.Marshal(value) // It has just come from JSON.

	var files []runfolder.File
	for _, f := range k.inputs {
		isUnder := strings.HasPrefix(f.Setting, setting+".") || strings.HasPrefix(f.Setting, setting+"[")
		if f.Setting == setting || isUnder {
			files = append(files, f)
		}
	}
	return Sum(text, content(files)).String()
}

// content describes files by their bytes, and by their names where those carry
// meaning: in a set of files, or as the position of an SRTM tile.
func content(files []runfolder.File) (text []byte) {
	selfDescribing := []string{".tif", ".csv", ".geojson", ".asc", ".nc", ".gpkg"}
	for _, f := range files {
		name := filepath.Base(f.Path)
		if len(files) == 1 && slices.Contains(selfDescribing, filepath.Ext(name)) {
			name = filepath.Ext(name)
		}
		text = fmt.Appendf(text, "%s %q %s\n", f.Setting, name, f.SHA256)
	}
	return text
}
