package exports

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"strconv"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/pipeline/internal/job"
)

type sheet struct {
	name    string
	records []arrow.Record // at least one
}

func readSheets(j *job.Job, schemes []arrow.Record) ([]sheet, error) {
	limit := int64(j.Survey.Output.ExportMaxRows)
	type fact struct {
		Item  string `col:"item"`
		Value string `col:"value"`
	}
	facts := []fact{
		{"survey", j.Survey.Title}, {"preset", j.Survey.Preset}, {"currency", j.Manifest.Currency},
		{"price year", strconv.Itoa(j.Manifest.PriceYear)}, {"coordinate system", j.CRS.String()}, {"rates", "fractions: 0.085 is 8.5%"},
	}
	curves, err := readRanked(j, "curves")
	if err != nil {
		return nil, err
	}
	sheets := []sheet{{"schemes", schemes}, {"curves", curves}}
	listed := 0
	for _, rec := range schemes {
		listed += int(rec.NumRows())
	}
	for _, s := range j.Manifest.Summary.Scenarios {
		listed -= s.Schemes
	}
	if listed < 0 {
		facts = append(facts, fact{Item: "schemes", Value: strconv.Itoa(-listed) + " of the lowest rank are left out; schemes.csv has the full list"})
	}
	for _, name := range []string{"comparison", "sites"} {
		s := sheet{name: name}
		room := limit
		err := scan(j, name, func(rec arrow.Record) error {
			s.records = append(s.records, rec.NewSlice(0, min(room, rec.NumRows())))
			room -= rec.NumRows()
			if room >= 0 {
				return nil
			}
			facts = append(facts, fact{Item: name, Value: "only the first " + strconv.FormatInt(limit, 10) + " rows are here; " + name + ".csv has them all"})
			j.Notice("the workbook holds only the first %d rows of %s (output.export_max_rows)", limit, name)
			return errEnough
		})
		if err == nil {
			sheets = append(sheets, s)
		} else if !errors.Is(err, fs.ErrNotExist) { // a scenario folder has no sites
			return nil, err
		}
	}
	return append(sheets, sheet{name: "about", records: []arrow.Record{batch.Encode(facts)}}), nil
}

func writeWorkbook(ctx context.Context, j *job.Job, sheets []sheet) error {
	w, err := output.CreateWorkbook(filepath.Join(j.Dir, workbookName))
	if err != nil {
		return err
	}
	// The workbook keeps its first error for Close.
	for _, s := range sheets {
		for i := 0; i < len(s.records) && ctx.Err() == nil; i++ {
			rec := without(s.records[i], "reach_wkt") // which can outgrow a cell
			if i == 0 {
				_ = w.AddSheet(s.name, rec.Schema())
			}
			_ = w.Write(rec)
		}
	}
	return errors.Join(w.Close(), ctx.Err())
}
