package report

import (
	"context"
	"errors"
	"io/fs"
	"strings"

	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// addSiteFacts gives each listed scheme its site's warnings and annual duration
// curve. A folder may lack the table of either.
func addSiteFacts(ctx context.Context, dir string, details []*detail) error {
	warnings := map[string]string{} // of every listed site
	for _, d := range details {
		for i := range d.Schemes {
			warnings[d.Schemes[i].siteID] = ""
		}
	}
	isListed := func(siteID string) bool {
		_, listed := warnings[siteID]
		return listed
	}
	err := tables.SiteWarnings.Scan(ctx, dir, func(r *tables.SiteWarning) error {
		if r.Warnings != "" && isListed(r.SiteID) {
			// Copies let go of the rest of the batch.
			warnings[strings.Clone(r.SiteID)] = strings.Clone(r.Warnings)
		}
		return nil
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	curves, err := tables.AnnualCurves(ctx, dir, isListed)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, d := range details {
		for i := range d.Schemes {
			s := &d.Schemes[i]
			s.Warnings = clipped(sentences(warnings[s.siteID], s.Warnings), longestNote)
			if curve, ok := curves[s.siteID]; ok {
				for _, flowM3S := range curve {
					s.FDC = append(s.FDC, rounded(flowM3S, 3))
				}
			}
		}
	}
	return nil
}
