package pipeline

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/sheet"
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
type Sheet struct{ sheet *sheet.Sheet }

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
	var out *sheet.Sheet
	info, err := os.Stat(o.Path)
	switch picked := o.SiteID != "" || o.Rank != 0; {
	case errors.Is(err, os.ErrNotExist):
		err = fmt.Errorf("%s: no such file or folder", o.Path)
	case err != nil:
	case !info.IsDir() && picked:
		err = fmt.Errorf("%s: --site and --rank pick a scheme of a run folder, and this is a file", o.Path)
	case !info.IsDir():
		out, err = sheet.FromFile(ctx, o.Path, o.Scenario)
	case !picked || o.SiteID != "" && o.Rank != 0:
		err = fmt.Errorf("%s: say which scheme of this run, with either --site ID or --rank N", o.Path)
	default:
		out, err = sheet.FromRun(ctx, o.Path, sheet.Pick{Scenario: o.Scenario, SiteID: o.SiteID, Rank: o.Rank})
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, job.BadInput(err)
	}
	return &Sheet{out}, nil
}
