package report

import (
	"context"
	"errors"
	"io/fs"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"

	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/pipeline/internal/publish"
	"github.com/headrace/headrace/pipeline/internal/rows"
)

// siteFacts is what the sites and fdc tables add to a scheme. A folder may lack either.
type siteFacts struct {
	warnings string
	curve    []float64
}

type siteRow struct {
	ID       string `col:"site_id"`
	Warnings string `col:"warnings"`
}

// addSiteFacts gives each listed scheme its site's warnings and annual duration curve.
func addSiteFacts(ctx context.Context, dir string, details []*detail) error {
	sites := map[string]*siteFacts{}
	for _, d := range details {
		for i := range d.Schemes {
			sites[d.Schemes[i].siteID] = &siteFacts{}
		}
	}
	_, err := rows.Scan(ctx, dir, "sites", func(r *siteRow) error {
		if s := sites[r.ID]; s != nil {
			s.warnings = strings.Clone(r.Warnings)
		}
		return nil
	})
	for _, err := range []error{err, readCurves(ctx, dir, sites)} {
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	for _, d := range details {
		for i := range d.Schemes {
			s := &d.Schemes[i]
			site := sites[s.siteID]
			s.FDC = site.curve
			s.Warnings = clipped(sentences(site.warnings, s.Warnings), longestNote)
		}
	}
	return nil
}

// readCurves picks from the batches without decoding them, as the table may hold
// a million other sites.
func readCurves(ctx context.Context, dir string, sites map[string]*siteFacts) error {
	columns := []string{"site_id", "month"}
	for _, f := range publish.CurveSchema().Fields() {
		if strings.HasPrefix(f.Name, "q") {
			columns = append(columns, f.Name)
		}
	}
	_, err := output.ScanParquet(rows.Path(dir, "fdc"), columns, func(rec arrow.Record) error {
		if rec.NumCols() != 2+flow.Knots {
			return nil
		}
		ids := rec.Column(0).(*array.String)
		months := rec.Column(1).(*array.Int32)
		for row := range ids.Len() {
			if s := sites[ids.Value(row)]; s != nil && months.Value(row) == 0 {
				s.curve = make([]float64, flow.Knots)
				for k := range s.curve {
					s.curve[k] = rounded(rec.Column(2+k).(*array.Float64).Value(row), 3)
				}
			}
		}
		return ctx.Err()
	})
	return err
}
