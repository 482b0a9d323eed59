package configs

import (
	"errors"

	"github.com/headrace/headrace/configs/internal/settings"
)

// Included is a file of settings. In a survey file a plain path stands for it.
type Included struct {
	Path string `yaml:"path" shorthand:"true" path:"true" doc:"The file, relative to the survey file."`
}

// Validate refuses an entry without a path.
func (in Included) Validate() error {
	if in.Path == "" {
		return errors.New("has no path")
	}
	return nil
}

// layIncluded lays over s the files that the survey file at root includes.
func (s *Survey) layIncluded(root *settings.Node) error {
	if root.Get("include") == nil {
		return nil
	}
	if err := settings.Decode(root.Only("include"), s, s.places); err != nil {
		return err
	}
	for _, in := range s.Include {
		included, notices, err := parseFile(in.Path)
		if err != nil {
			return s.Errorf("include", "%w", err)
		}
		for _, key := range []string{"include", "preset"} {
			if n := included.Get(key); n != nil {
				return n.Place.Errorf(key, "an included file may not set this; move it to the survey file")
			}
		}
		s.notices = append(s.notices, notices...)
		if err := settings.Decode(included, s, s.places); err != nil {
			return err
		}
	}
	return nil
}
