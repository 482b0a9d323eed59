package check

import (
	"context"
	"log/slog"

	"github.com/headrace/headrace/pipeline/internal/stage/flows"
	"github.com/headrace/headrace/pipeline/internal/survey"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// gauges reads the gauges' records as a run does.
func (in *inspection) gauges(ctx context.Context, opened *survey.Opened) error {
	s := in.Survey
	needsFlows := opened.Last >= survey.Flows || s.Discover
	if !needsFlows || !s.Inputs.Gauges.Given() || opened.Describe == nil {
		return nil
	}
	e := in.Env
	e.Log = slog.New(slog.DiscardHandler)
	model, err := flows.Open(e)
	if err != nil {
		model.Inputs.Close()
		return nil // Opening the survey has reported it.
	}
	defer model.Inputs.Close()
	notices, err := in.loadGauges(ctx, model, opened)
	in.Notices.Add(notices...)
	if ctx.Err() == nil {
		in.problem(err)
	}
	return ctx.Err()
}

func (in *inspection) loadGauges(ctx context.Context, model *flows.Model, opened *survey.Opened) (notice.List, error) {
	sites := model.Gauges.Sites()
	if in.Survey.Inputs.DEM.Given() {
		// A check routes no terrain, so the table's area and rainfall stand in for
		// those of the catchments, and which gauges are usable stays open.
		_, notices, err := model.Gauges.Load(ctx, sites)
		return notices, err
	}
	described, err := opened.Describe.Run(sites)
	if err != nil {
		return nil, err
	}
	_, notices, err := model.Stage(ctx, sites)
	return notice.Merge(described, notices), err
}
