package appraise

import (
	"errors"
	"strconv"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/pipeline/internal/job"
)

// tables are the stage's outputs: two that are streamed, and the small ones.
type tables struct {
	schemes, curves *output.Writer

	comparison  []comparisonRow
	envelope    []envelopeRow
	sensitivity []sensitivityRow
	classes     []classRow
	shares      []shareRow
	sample      []sampleRow
}

// Schemas returns the columns of each table that the stage writes, by name,
// without those that hooks add.
func Schemas() map[string]*arrow.Schema {
	schemas := map[string]*arrow.Schema{"schemes": batch.Schema[Scheme](), "curves": batch.Schema[curveRow]()}
	for _, t := range new(tables).summaries() {
		schemas[t.name] = t.rows.Schema()
	}
	return schemas
}

func (r *run) createTables() (*tables, error) {
	base := r.scenarios[0]
	added := r.columns(base)
	extra, _ := added.Schemes(nil)
	o := output.Options{CSV: true, Metadata: map[string]string{
		"hurdle_rate":   strconv.FormatFloat(base.Settings.Finance.Hurdle(), 'f', -1, 64),
		"discount_rate": strconv.FormatFloat(base.Settings.Finance.DiscountRate, 'f', -1, 64),
	}}
	schemes, err := r.job.CreateTable("schemes", schemeRecord(nil, extra).Schema(), o)
	if err != nil {
		return nil, err
	}
	curves, err := r.job.CreateTable("curves", batch.Beside(batch.Encode([]curveRow{}), added.Curve(nil)).Schema(), o)
	if err != nil {
		return nil, errors.Join(err, schemes.Close())
	}
	return &tables{schemes: schemes, curves: curves}, nil
}

func (t *tables) close() error { return errors.Join(t.schemes.Close(), t.curves.Close()) }

type summaryTable struct {
	name     string
	rows     arrow.Record
	optional bool // left out when it has no rows
}

func (t *tables) summaries() []summaryTable {
	return []summaryTable{
		{name: "comparison", rows: batch.Encode(t.comparison), optional: false},
		{name: "sensitivity", rows: batch.Encode(t.sensitivity), optional: false},
		{name: "size_classes", rows: batch.Encode(t.classes), optional: false},
		{name: "cost_shares", rows: batch.Encode(t.shares), optional: false},
		{name: "envelope", rows: batch.Encode(t.envelope), optional: true},
		{name: "sample_estimate", rows: batch.Encode(t.sample), optional: true},
	}
}

func (t *tables) writeSummaries(j *job.Job) error {
	for _, table := range t.summaries() {
		if table.optional && table.rows.NumRows() == 0 {
			continue
		}
		if err := j.WriteTable(table.name, table.rows); err != nil {
			return err
		}
	}
	return nil
}
