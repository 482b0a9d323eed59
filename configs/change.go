package configs

import (
	"maps"
	"reflect"

	"github.com/headrace/headrace/configs/internal/settings"
)

// clone returns a copy of s that shares no setting with it.
func (s *Survey) clone() *Survey {
	c := *s
	settings.Unshare(reflect.ValueOf(&c).Elem())
	c.places = maps.Clone(s.places)
	return &c
}

// with returns a checked copy of s with the changes laid over it.
func (s *Survey) with(changes settings.Rest) (*Survey, error) {
	c := s.clone()
	if changes.Node == nil {
		return c, nil
	}
	if err := c.lay(changes.Node); err != nil {
		return nil, err
	}
	return c, nil
}

// With returns a checked copy of s with YAML text laid over it, such as
// "screening: {min_head_m: 5}".
func (s *Survey) With(text string) (*Survey, error) {
	root, _, err := parseText(s.file, []byte(text))
	if err != nil {
		return nil, err
	}
	return s.with(settings.Rest{Node: root})
}
