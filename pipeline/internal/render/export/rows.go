package export

import (
	"context"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// recordScanner is the ScanRecords method of a table.
type recordScanner func(ctx context.Context, dir string, each func(arrow.Record) error) error

// bestRows returns the best rows of each scenario in a ranked table. Its first
// record is empty, and gives the columns.
func (x *exporter) bestRows(ctx context.Context, scan recordScanner) (records []arrow.Record, err error) {
	scenarios := x.summary.Scenarios
	limit := max(1, x.Survey.Output.ExportMaxRows/max(1, len(scenarios)))
	err = scan(ctx, x.folder.Dir, func(rec arrow.Record) error {
		rows, err := batch.Decode[tables.Ranked](rec)
		if err != nil {
			return err
		}
		if records == nil {
			records = append(records, rec.NewSlice(0, 0))
		}
		for from := 0; from < len(rows); {
			to := from
			for to < len(rows) && rows[to].Rank <= limit {
				to++
			}
			if to > from {
				records = append(records, rec.NewSlice(int64(from), int64(to)))
			}
			if to < len(rows) && rows[to].Rank == limit+1 {
				x.notices.Addf("the GIS files and the workbook hold only the best %d schemes of a scenario (output.export_max_rows); %s holds them all", limit, tables.Schemes.File())
				if rows[to].Scenario == scenarios[len(scenarios)-1].Name {
					return tables.ErrEnough
				}
			}
			from = to + 1
		}
		return nil
	})
	return records, err
}

// onlyColumns keeps the named columns, in the record's order.
func onlyColumns(rec arrow.Record, names []string) arrow.Record {
	return filterColumns(rec, func(f arrow.Field) bool { return slices.Contains(names, f.Name) })
}

// scalarColumns drops the columns that no GIS or sheet shows: lists, bytes, and
// the reach as text, which can outgrow a cell.
func scalarColumns(rec arrow.Record) arrow.Record {
	return filterColumns(rec, func(f arrow.Field) bool {
		_, isScalar := kindOf(f.Type)
		return isScalar && f.Name != "reach_wkt"
	})
}

func filterColumns(rec arrow.Record, keep func(arrow.Field) bool) arrow.Record {
	var names []string
	for _, f := range rec.Schema().Fields() {
		if keep(f) {
			names = append(names, f.Name)
		}
	}
	return batch.Select(rec, names...)
}
