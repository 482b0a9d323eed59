package survey

import (
	"cmp"
	"context"

	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/render/export"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/store"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Files chooses which of the files of sites are written.
type Files struct{ Sites, Curves, Store bool }

// filesAfter returns the files of a run that stops at the given stage.
func filesAfter(last Stage) Files {
	return Files{Sites: true, Curves: last >= Flows, Store: last >= Design}
}

// Written sums up the sites that were written.
type Written struct {
	Summary runfolder.Summary
	Notices notice.List
}

// WriteDesigned writes all the files of sites that are already designed.
func WriteDesigned(ctx context.Context, e env.Env, step string, src *site.Source, out tables.Folder) (*Written, error) {
	unchanged := func([]site.Site) (notice.List, error) { return nil, nil }
	return writeSites(ctx, e, step, src, unchanged, out, filesAfter(Design))
}

// batchSize gives a small survey enough batches to share out, and a large one
// batches big enough to be cheap. It must not depend on the workers.
func batchSize(sites int) int {
	const fewestBatches, smallest, largest = 32, 32, 1024
	return min(max(sites/fewestBatches, smallest), largest)
}

// writeSites reads and processes a source batch by batch on the pool, as the
// named step, and writes it in order.
func writeSites(ctx context.Context, e env.Env, step string, src *site.Source, process func([]site.Site) (notice.List, error), out tables.Folder, files Files) (*Written, error) {
	w, err := createSiteFiles(e, src, out, files)
	if err != nil {
		return nil, err
	}
	advance := e.Progress(step, src.Count)
	size := batchSize(src.Count)
	prepare := func(i int) (encodedSites, error) {
		sites, err := src.Batch(i, size)
		if err != nil {
			return encodedSites{}, err
		}
		notices, err := process(sites)
		if err != nil {
			return encodedSites{}, err
		}
		advance(len(sites))
		return w.encode(sites, notices), nil
	}
	err = parallel.Ordered(ctx, e.Workers, src.Batches(size), prepare, w.write)
	if err := cmp.Or(err, w.close()); err != nil {
		return nil, err
	}
	return new(w.written), nil
}

// siteFiles writes batches of sites. A file that is not wanted is nil.
type siteFiles struct {
	env           env.Env
	monthlyCurves bool
	sites         *tables.SitesWriter
	curves        *tables.Writer[tables.DurationCurve]
	store         *store.Writer
	written       Written
}

func createSiteFiles(e env.Env, src *site.Source, out tables.Folder, files Files) (_ *siteFiles, err error) {
	limit := e.Survey.Output.MonthlyCurvesMaxSites
	w := &siteFiles{env: e, monthlyCurves: src.Count <= limit}
	if files.Curves && !w.monthlyCurves {
		w.written.Notices.Addf("%s holds annual curves only, as there are more than %d sites (output.monthly_curves_max_sites); energy still comes from monthly curves", tables.FDC.File(), limit)
	}
	if files.Sites {
		w.sites, err = tables.CreateSites(out, src.Carried)
	}
	if err == nil && files.Curves {
		w.curves, err = tables.FDC.Create(out)
	}
	if err == nil && files.Store {
		w.store, err = store.Create(out.Dir, src.Carried)
	}
	if err != nil {
		_ = w.close()
		return nil, err
	}
	return w, nil
}

// encodedSites is one batch, ready to write.
type encodedSites struct {
	stored store.Batch
	sites  tables.Batch[site.Site]
	curves tables.Batch[tables.DurationCurve]
	Written
}

// encode is safe for concurrent use, and write is not.
func (w *siteFiles) encode(sites []site.Site, notices notice.List) encodedSites {
	if w.store != nil {
		export.KeepOutlines(w.env, sites)
	}
	b := encodedSites{stored: store.Encode(sites), Written: Written{Summary: runfolder.Count(sites), Notices: notices}}
	if w.sites != nil {
		b.sites = w.sites.Encode(sites, b.stored.Sites)
	}
	if w.curves != nil {
		b.curves = tables.Encode(tables.DurationCurves(sites, w.monthlyCurves))
	}
	return b
}

func (w *siteFiles) write(b encodedSites) (err error) {
	runfolder.AddCounts(&w.written.Summary, b.Summary)
	w.written.Notices.Add(b.Notices...)
	if w.sites != nil {
		err = w.sites.Write(b.sites)
	}
	if err == nil && w.curves != nil {
		err = w.curves.Write(b.curves)
	}
	if err == nil && w.store != nil {
		err = w.store.Write(b.stored)
	}
	return err
}

func (w *siteFiles) close() (err error) {
	if w.sites != nil {
		err = w.sites.Close()
	}
	if w.curves != nil {
		err = cmp.Or(err, w.curves.Close())
	}
	if w.store != nil {
		err = cmp.Or(err, w.store.Close())
	}
	return err
}
