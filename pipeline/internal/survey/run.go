package survey

import (
	"context"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/appraise"
	"github.com/headrace/headrace/pipeline/internal/stage/discover"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Run takes a survey through the stages as far as last, in one process, and
// publishes its run folder.
func Run(ctx context.Context, o Options, s *configs.Survey, last Stage) (*Published, error) {
	inputs, err := runfolder.FindInputs(s)
	if err != nil {
		return nil, env.BadInput(err)
	}
	req := Request{Kind: runfolder.KindRun, Survey: s, Inputs: inputs, Reusable: true}
	if last < Render {
		req.Until = last.String()
	}
	return Publish(ctx, o, req, func(w Workspace) (*Outcome, error) {
		d, err := designAll(ctx, w, s, last)
		if err != nil {
			return nil, err
		}
		return Finish(ctx, d, w.Dir, last)
	})
}

// designAll runs the stages before appraisal. It returns none of the inputs, so
// that their memory is free for what follows.
func designAll(ctx context.Context, w Workspace, s *configs.Survey, last Stage) (*Designed, error) {
	opened, err := Open(s, w.Machine, last)
	if err != nil {
		opened.Close()
		return nil, err
	}
	defer opened.Close()
	e := opened.Env
	out := tables.NewFolder(w.Dir, e)
	prepared, err := opened.Prepare(ctx, w)
	if err != nil {
		return nil, err
	}
	if err := prepared.WriteFiles(out); err != nil {
		return nil, err
	}

	found := &discover.Found{}
	if s.Discover {
		wholeArea := func() (Area, error) { return prepared.Area, nil }
		if found, err = prepared.Chain.Search(ctx, "", wholeArea); err != nil {
			return nil, err
		}
	}
	prepared.accumulated = nil // Its memory is free for the designs.
	search, err := SumUpSearch(e.Survey, found)
	if err != nil {
		return nil, err
	}
	all, err := site.Join(prepared.Listed, site.FromSlice(found.Sites))
	if err != nil {
		return nil, env.BadInput(err)
	}
	written, err := prepared.Chain.Write(ctx, "", all, out, filesAfter(last))
	if err != nil {
		return nil, err
	}
	return &Designed{
		Env:        e,
		Plan:       opened.Plan,
		Candidates: appraise.Candidates{RunDir: w.Dir, GaugeYears: prepared.Chain.gaugeYears},
		Summary:    search.AddTo(written.Summary),
		Funnel:     search.Funnel,
		Notices:    notice.Merge(prepared.Notices, search.Notices, written.Notices),
	}, nil
}

// SearchTotals sum up a whole search. They are zero for a survey without one.
type SearchTotals struct {
	discover.Coverage
	Funnel []tables.FunnelRow
}

// SumUpSearch returns the totals of all that a survey's search found.
func SumUpSearch(s *configs.Survey, found *discover.Found) (SearchTotals, error) {
	if !s.Discover {
		return SearchTotals{}, nil
	}
	coverage, err := found.Coverage(s)
	return SearchTotals{Coverage: coverage, Funnel: discover.PhysicalFunnel(s, found)}, err
}

// AddTo returns the summary of the sites with the lengths of river added.
func (t SearchTotals) AddTo(summary runfolder.Summary) runfolder.Summary {
	summary.RiverKM = t.RiverKM
	summary.UnsearchedKM = t.UnsearchedKM
	return summary
}
