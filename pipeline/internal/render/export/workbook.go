package export

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strconv"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

type sheet struct {
	name    string
	records []arrow.Record // at least one
}

// fact is a row of the workbook's last sheet.
type fact struct {
	Item  string `col:"item"`
	Value string `col:"value"`
}

func (x *exporter) readSheets(ctx context.Context, schemes []arrow.Record) ([]sheet, error) {
	s := x.Survey
	facts := []fact{
		{Item: "survey", Value: s.Title},
		{Item: "preset", Value: s.Preset},
		{Item: "currency", Value: s.Money.Currency},
		{Item: "price year", Value: strconv.Itoa(s.Money.PriceYear)},
		{Item: "coordinate system", Value: x.CRS.String()},
		{Item: "rates", Value: "fractions: 0.085 is 8.5%"},
	}
	curves, err := x.bestRows(ctx, tables.Curves.ScanRecords)
	if err != nil {
		return nil, err
	}
	sheets := []sheet{{name: tables.Schemes.Name(), records: schemes}, {name: tables.Curves.Name(), records: curves}}
	if n := x.schemesLeftOut(schemes); n > 0 {
		facts = append(facts, fact{Item: "schemes", Value: strconv.Itoa(n) + " of the lowest rank are left out; schemes.csv has the full list"})
	}
	limit := s.Output.ExportMaxRows
	for _, table := range []struct {
		name string
		scan recordScanner
	}{
		{name: tables.Comparison.Name(), scan: tables.Comparison.ScanRecords},
		{name: tables.Deployment.Name(), scan: tables.Deployment.ScanRecords},
		{name: tables.Sites.Name(), scan: tables.Sites.ScanRecords},
	} {
		records, cut, err := x.firstRows(ctx, table.scan, limit)
		if errors.Is(err, fs.ErrNotExist) {
			continue // A folder of scenarios has no sites, and most have no deployment.
		}
		if err != nil {
			return nil, err
		}
		if cut {
			facts = append(facts, fact{Item: table.name, Value: fmt.Sprintf("only the first %d rows are here; %s.csv has them all", limit, table.name)})
			x.notices.Addf("the workbook holds only the first %d rows of %s (output.export_max_rows)", limit, table.name)
		}
		sheets = append(sheets, sheet{name: table.name, records: records})
	}
	return append(sheets, sheet{name: "about", records: []arrow.Record{batch.Encode(facts)}}), nil
}

func (x *exporter) schemesLeftOut(kept []arrow.Record) (n int) {
	for _, s := range x.summary.Scenarios {
		n += s.Schemes
	}
	for _, rec := range kept {
		n -= int(rec.NumRows())
	}
	return n
}

// firstRows returns at most limit rows of a table, and whether it has more.
func (x *exporter) firstRows(ctx context.Context, scan recordScanner, limit int) (records []arrow.Record, cut bool, err error) {
	room := int64(limit)
	err = scan(ctx, x.folder.Dir, func(rec arrow.Record) error {
		records = append(records, rec.NewSlice(0, min(room, rec.NumRows())))
		room -= rec.NumRows()
		if room < 0 {
			return tables.ErrEnough
		}
		return nil
	})
	return records, room < 0, err
}

func writeWorkbook(ctx context.Context, path string, sheets []sheet) error {
	w, err := output.CreateWorkbook(path)
	if err != nil {
		return err
	}
	// The workbook keeps its first error for Close.
	for _, s := range sheets {
		for i, whole := range s.records {
			if ctx.Err() != nil {
				break
			}
			rec := scalarColumns(whole)
			if i == 0 {
				_ = w.AddSheet(s.name, rec.Schema())
			}
			_ = w.Write(rec)
		}
	}
	return errors.Join(w.Close(), ctx.Err())
}
