package configs

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strconv"

	"github.com/headrace/headrace/configs/internal/settings"
)

// Load reads a survey file over its preset. The error holds every fault found.
func Load(path string) (*Survey, error) {
	root, notices, err := parseFile(path)
	if err != nil {
		return nil, err
	}
	return resolve(root, notices)
}

// Parse is [Load] for text in memory. Paths in it are taken from the folder of
// path, which also names the text in errors.
func Parse(path string, text []byte) (*Survey, error) {
	root, notices, err := parseText(path, text)
	if err != nil {
		return nil, err
	}
	return resolve(root, notices)
}

// MarshalJSON writes every setting, as a run's manifest records them.
func (s *Survey) MarshalJSON() ([]byte, error) {
	return json.Marshal(settings.Plain(reflect.ValueOf(s)))
}

// FromJSON reads what [Survey.MarshalJSON] wrote, in this release or an earlier
// one: a setting added since then takes the value that changes no result. The
// text is called file in errors.
func FromJSON(file string, text []byte) (*Survey, error) {
	var plain any
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&plain); err != nil {
		return nil, fmt.Errorf("%s: the settings cannot be read: %w", file, err)
	}
	root := settings.FromPlain(plain, settings.Place{File: file})
	s, err := fromPreset(root)
	if err != nil {
		return nil, err
	}
	if err := s.layFolders(storedFolder); err != nil {
		return nil, err
	}
	if err := settings.Restore(root, s, s.places); err != nil {
		return nil, err
	}
	return s, settings.Check(s, s.places)
}

func parseFile(path string) (*settings.Node, []string, error) {
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil, fmt.Errorf("%s: no such file", path)
	} else if err != nil {
		return nil, nil, err
	}
	defer f.Close()
	text, err := io.ReadAll(io.LimitReader(f, settings.MaxBytes+1))
	if err != nil {
		return nil, nil, err
	}
	return parseText(path, text)
}

func parseText(path string, text []byte) (*settings.Node, []string, error) {
	return settings.Parse(path, filepath.Dir(path), text)
}

// resolve lays a parsed survey file over its preset, and checks the result.
func resolve(root *settings.Node, notices []string) (*Survey, error) {
	s, err := fromPreset(root)
	if err != nil {
		return nil, err
	}
	s.notices = notices
	if err := s.layIncluded(root); err != nil {
		return nil, err
	}
	if err := s.lay(root); err != nil {
		return nil, err
	}
	return s, nil
}

// fromPreset returns the settings of the preset that root names.
func fromPreset(root *settings.Node) (*Survey, error) {
	if n := root.Get("version"); n != nil {
		if v, _ := strconv.Atoi(n.Text); v > surveyVersion {
			return nil, n.Place.Errorf("version", "format %d is newer than this program, which reads up to %d; upgrade headrace", v, surveyVersion)
		}
	}
	s := &Survey{
		Version: surveyVersion,
		Preset:  defaultPreset,
		file:    root.Place.File,
		places:  settings.Places{"": {File: root.Place.File}},
	}
	if root.Get("preset") != nil {
		if err := settings.Decode(root.Only("preset"), s, s.places); err != nil {
			return nil, err
		}
	}
	if _, err := presetFiles.ReadDir("presets/" + s.Preset); err != nil || s.Preset == sharedFolder || s.Preset == storedFolder {
		return nil, s.Errorf("preset", "%q is not one of uk-1987, gb-2025, generic", s.Preset)
	}
	return s, s.layFolders(sharedFolder, s.Preset)
}

// lay decodes n over s and checks the result.
func (s *Survey) lay(n *settings.Node) error {
	err := settings.Decode(n, s, s.places)
	s.places[""] = settings.Place{File: n.Place.File}
	if err != nil {
		return err
	}
	return settings.Check(s, s.places)
}
