// Package input opens the files that a survey's settings name, with the options
// that they give, and words each fault by its setting.
package input

import (
	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Reader opens the inputs of one stage. It is not safe for concurrent use.
type Reader struct {
	Survey *configs.Survey
	// Notices are what had to be assumed to read the inputs so far.
	Notices notice.List
	// Grids are those opened so far, one for each setting.
	Grids []Grid

	toClose []*raster.Grid
}

// NewReader returns a reader of a survey's inputs.
func NewReader(s *configs.Survey) *Reader { return &Reader{Survey: s} }

// Close closes every grid that the reader opened.
func (r *Reader) Close() {
	for _, g := range r.toClose {
		_ = g.Close() // Nothing was written.
	}
	r.toClose = nil
}

// StatedCRS returns the CRS that the survey gives an input that states none.
func StatedCRS(s *configs.Survey, setting string, in configs.Input) (crs.CRS, error) {
	if in.CRS == "" {
		return SurveyCRS(s)
	}
	return parseCRS(s, setting+".crs", in.CRS)
}

// SurveyCRS returns the CRS of the setting crs, which is unknown if that is blank.
func SurveyCRS(s *configs.Survey) (crs.CRS, error) {
	if s.CRS == "" {
		return crs.CRS{}, nil
	}
	return parseCRS(s, "crs", s.CRS)
}

func parseCRS(s *configs.Survey, setting, text string) (crs.CRS, error) {
	system, err := crs.Parse(text)
	if err != nil {
		return crs.CRS{}, env.BadInput(s.Errorf(setting, "%w", err))
	}
	return system, nil
}

// Transform returns the transformation of an input into the CRS of the results,
// and notes the accuracy of any datum shift.
func (r *Reader) Transform(setting string, from, results crs.CRS) (*crs.Transform, error) {
	t, err := crs.NewTransform(from, results)
	if err != nil {
		return nil, env.BadInput(r.Survey.Errorf(setting, "%w", err))
	}
	if shift := t.Shift(); shift != "" {
		r.Notices.Addf("%s is in %s and the results are in %s; the datum shift is %s", setting, from, results, shift)
	}
	return t, nil
}
