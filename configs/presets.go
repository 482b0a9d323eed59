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

// Beside those of the presets, one folder holds the values that all share, and
// one those of a run that was stored before its settings existed.
const (
	sharedFolder = "base"
	storedFolder = "stored"
)

// Preset returns the settings of a preset, with no inputs.
func Preset(name string) (*Survey, error) {
	root := &settings.Node{
		Kind:  settings.Map,
		Keys:  []string{"preset"},
		Items: []*settings.Node{{Kind: settings.Scalar, Text: name}},
	}
	return resolve(root, nil)
}

// layFolders lays the files of some folders of presets over s, in order.
func (s *Survey) layFolders(folders ...string) error {
	var faults []error
	for _, folder := range folders {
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
	name := "preset " + strings.TrimPrefix(file, "presets/")
	root, _, err := settings.Parse(name, "", text)
	if err != nil {
		return err
	}
	return settings.Decode(root, s, s.places)
}
