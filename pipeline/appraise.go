package pipeline

import (
	"context"

	"github.com/headrace/headrace/pipeline/internal/command/scheme"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

// SheetOptions say which scheme [Appraise] works on.
type SheetOptions struct {
	// Path is a site file, or the folder of a run.
	Path string
	// SiteID, or else Rank, picks the scheme of a run.
	SiteID string
	Rank   int
	// Scenario is one of those of the file or the run; "" is base.
	Scenario string
}

// Sheet is the appraisal of one scheme in depth.
type Sheet struct{ sheet *scheme.Sheet }

// Text returns a summary for a terminal.
func (s *Sheet) Text() string { return s.sheet.Text() }

// HTML returns a page with the figures and charts, which needs no other file.
func (s *Sheet) HTML() ([]byte, error) { return s.sheet.HTML() }

// MarshalJSON returns every figure and curve.
func (s *Sheet) MarshalJSON() ([]byte, error) { return s.sheet.MarshalJSON() }

// Appraise designs, costs and values one scheme, by the functions that [Run]
// uses. It writes nothing. An impossible design is an error that matches
// [ErrInput], with the reason.
func Appraise(ctx context.Context, o SheetOptions) (*Sheet, error) {
	sheet, err := scheme.Appraise(ctx, o.Path, scheme.Pick{Scenario: o.Scenario, SiteID: o.SiteID, Rank: o.Rank})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, env.BadInput(err)
	}
	return &Sheet{sheet}, nil
}
