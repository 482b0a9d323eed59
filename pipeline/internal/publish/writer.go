// Package publish writes what a run knows of each site: the sites table, the
// duration curves and the store. It also totals the result for the summary.
package publish

import (
	"cmp"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/pipeline/internal/exports"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/manifest"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/store"
)

// Parts chooses what is written.
type Parts struct{ Sites, Curves, Store bool }

// Writer writes batches of sites to a job's folder.
type Writer struct {
	job        *job.Job
	columns    siteColumns
	monthly    bool
	sites, fdc *output.Writer
	store      *store.Writer
}

// Rows is one batch, ready to write.
type Rows struct {
	batch      store.Batch
	sites, fdc arrow.Record
	counts     manifest.Summary
}

// Create starts the files for the sites of src.
func Create(j *job.Job, src *site.Source, parts Parts) (*Writer, error) {
	w := &Writer{job: j, columns: newSiteColumns(src.Carried)}
	limit := j.Survey.Output.MonthlyCurvesMaxSites
	w.monthly = src.Count <= limit
	if parts.Curves && !w.monthly {
		j.Notice("fdc.parquet holds annual curves only, as there are more than %d sites (output.monthly_curves_max_sites); energy still comes from monthly curves", limit)
	}
	var err error
	if parts.Sites {
		w.sites, err = j.CreateTable("sites", w.columns.record(nil, store.Encode(nil)).Schema(), output.Options{CSV: true})
	}
	if err == nil && parts.Curves {
		w.fdc, err = j.CreateTable("fdc", CurveSchema(), output.Options{})
	}
	if err == nil && parts.Store {
		w.store, err = store.Create(j.Dir, src.Carried)
	}
	if err != nil {
		_ = w.Close()
		return nil, err
	}
	return w, nil
}

// Prepare makes the rows of a batch. Unlike Write, it is safe for concurrent use.
func (w *Writer) Prepare(sites []site.Site) Rows {
	if w.store != nil {
		exports.KeepOutlines(w.job, sites)
	}
	r := Rows{batch: store.Encode(sites)}
	if w.sites != nil {
		r.sites = w.columns.record(sites, r.batch)
	}
	if w.fdc != nil {
		r.fdc = curveRecord(sites, w.monthly)
	}
	r.counts = count(sites)
	return r
}

// Write adds a batch to each file, and counts it into the job's summary.
func (w *Writer) Write(r Rows) error {
	addCounts(&w.job.Manifest.Summary, r.counts)
	var err error
	if w.sites != nil {
		err = w.sites.Write(r.sites)
	}
	if err == nil && w.fdc != nil {
		err = w.fdc.Write(r.fdc)
	}
	if err == nil && w.store != nil {
		err = w.store.Write(r.batch)
	}
	return err
}

// Close finishes the files.
func (w *Writer) Close() (err error) {
	for _, table := range []*output.Writer{w.sites, w.fdc} {
		if table != nil {
			err = cmp.Or(err, table.Close())
		}
	}
	if w.store != nil {
		err = cmp.Or(err, w.store.Close())
	}
	return err
}
