package pipeline

import (
	"context"
	"errors"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/command/check"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/survey"
)

// Findings are what [Check] makes of a survey's inputs.
type Findings struct {
	// Inputs says what was understood of each input.
	Inputs []InputFacts `json:"inputs"`
	// Notices are the assumptions that a run would make.
	Notices []string `json:"notices"`
	// Warnings would not stop a run: sites that would fail alone, and odd values.
	Warnings []string `json:"warnings"`
	// Problems would stop a run, or leave it with no site to appraise.
	Problems []string `json:"problems"`
}

// InputFacts describes one input.
type InputFacts struct {
	Setting string `json:"setting"`
	Path    string `json:"path"`
	Facts   []Fact `json:"facts"`
}

// Fact is one thing known of an input, such as its extent, in words.
type Fact struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Check reads a survey's inputs as [Run] would with the same options, and finds
// every problem in them. It writes nothing. Problems are findings, not errors.
func Check(ctx context.Context, s *configs.Survey, o RunOptions) (*Findings, error) {
	last, err := survey.StageNamed(o.Until)
	if err != nil {
		return nil, err
	}
	var report *check.Report
	err = parallel.Guard(func() (err error) {
		report, err = check.Survey(ctx, s, o.machine(), last)
		return err
	})
	if err = errors.Join(ctx.Err(), err); err != nil {
		return nil, err
	}
	f := &Findings{
		Inputs:   []InputFacts{},
		Notices:  report.Notices.Texts(),
		Warnings: append([]string{}, report.Warnings...),
		Problems: append([]string{}, report.Problems...),
	}
	for _, in := range report.Inputs {
		facts := InputFacts{Setting: in.Setting, Path: in.Path, Facts: []Fact{}}
		for _, fact := range in.Facts {
			facts.Facts = append(facts.Facts, Fact(fact))
		}
		f.Inputs = append(f.Inputs, facts)
	}
	return f, nil
}
