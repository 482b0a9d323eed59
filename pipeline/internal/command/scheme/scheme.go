// Package scheme appraises one scheme in depth, by the functions that a survey
// uses, and writes the resulting sheet as text, JSON or a page of HTML.
package scheme

import (
	"context"
	"errors"
	"fmt"
	"os"
)

// Pick names a scenario and, in a run, a scheme: by its site or else by its rank.
type Pick struct {
	Scenario string
	SiteID   string
	Rank     int
}

// Appraise returns the sheet of the site file at path, or of a scheme of the run folder there.
func Appraise(ctx context.Context, path string, pick Pick) (*Sheet, error) {
	info, err := os.Stat(path)
	if errors.Is(err, os.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such file or folder", path)
	}
	if err != nil {
		return nil, err
	}
	bySite := pick.SiteID != ""
	byRank := pick.Rank != 0
	switch {
	case !info.IsDir() && (bySite || byRank):
		return nil, fmt.Errorf("%s: --site and --rank pick a scheme of a run folder, and this is a file", path)
	case !info.IsDir():
		return fromFile(ctx, path, pick.Scenario)
	case bySite == byRank:
		return nil, fmt.Errorf("%s: say which scheme of this run, with either --site ID or --rank N", path)
	}
	return fromRun(ctx, path, pick)
}
