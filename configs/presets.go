package configs

import (
	"embed"
	"errors"
	"io/fs"
	"path"
	"strings"

	"github.com/headrace/headrace/configs/internal/settings"
)

//go:embed presets
var presetFiles embed.FS

// defaultPreset is the preset of a survey file that names none.
const defaultPreset = "gb-2025"

// storedValuesFile holds the settings of a run that was stored before they existed.
const storedValuesFile = "presets/stored.yaml"

// Preset returns the settings of a preset, with no inputs.
func Preset(name string) (*Survey, error) {
	root := &settings.Node{
		Kind:  settings.Map,
		Keys:  []string{"preset"},
		Items: []*settings.Node{{Kind: settings.Scalar, Text: name}},
	}
	return resolve(root, nil)
}

// layPreset lays the shared values, then those of the preset, over s.
func (s *Survey) layPreset(name string) error {
	var faults []error
	for _, folder := range []string{"base", name} {
		files, _ := fs.Glob(presetFiles, path.Join("presets", folder, "*.yaml"))
		for _, file := range files {
			faults = append(faults, s.layPresetFile(file))
		}
	}
	return errors.Join(faults...)
}

func (s *Survey) layPresetFile(file string) error {
	text, err := presetFiles.ReadFile(file)
	if err != nil {
		return err
	}
	root, _, err := settings.Parse("preset "+strings.TrimPrefix(file, "presets/"), "", text)
	if err != nil {
		return err
	}
	return settings.Decode(root, s, s.places)
}
