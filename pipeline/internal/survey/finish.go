package survey

import (
	"context"

	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/render/chart"
	"github.com/headrace/headrace/pipeline/internal/render/export"
	"github.com/headrace/headrace/pipeline/internal/render/report"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/stage/appraise"
	"github.com/headrace/headrace/pipeline/internal/stage/discover"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Designed is a survey on the eve of appraisal, whether it comes from one
// process, from shards, or from a stored run.
type Designed struct {
	Env env.Env
	// Plan is nil for a run that stops before appraisal.
	Plan       *appraise.Plan
	Candidates appraise.Candidates
	// Summary counts the sites.
	Summary runfolder.Summary
	// Funnel holds at least the physical stages of a search, and is empty without one.
	Funnel  []tables.FunnelRow
	Notices notice.List
}

// Finish runs the stages after design as far as last, and writes their files to dir.
func Finish(ctx context.Context, d *Designed, dir string, last Stage) (*Outcome, error) {
	e := d.Env
	out := tables.NewFolder(dir, e)
	outcome := &Outcome{Env: e, Summary: d.Summary, Notices: d.Notices}
	if last < Appraise {
		return outcome, tables.Funnel.WriteIfAny(out, d.Funnel)
	}

	appraised, err := d.Plan.Run(ctx, e.Machine, d.Candidates, out)
	if err != nil {
		return nil, err
	}
	outcome.Summary.Scenarios = appraised.Totals
	outcome.Summary.Caveats = caveats(e.Survey, appraised.Comparison[0])
	outcome.Comparison = appraised.Comparison
	outcome.Notices.Add(appraised.Notices...)
	if len(d.Funnel) > 0 {
		if err := tables.Funnel.Write(out, discover.WholeFunnel(e.Survey, d.Funnel, appraised.Economic)); err != nil {
			return nil, err
		}
	}
	if last < Render {
		return outcome, nil
	}

	exportNotices, err := export.Write(ctx, e, out, d.Candidates.RunDir, outcome.Summary)
	if err != nil {
		return nil, err
	}
	outcome.Notices.Add(exportNotices...)
	renderers := []func() error{
		func() error { return report.Write(ctx, e, dir, outcome.Summary, outcome.Notices) },
		func() error { return chart.Write(ctx, e, dir) },
	}
	return outcome, parallel.Each(ctx, e.Workers, len(renderers), func(i int) error { return renderers[i]() })
}
