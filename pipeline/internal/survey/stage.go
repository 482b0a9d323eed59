// Package survey holds the one sequence of stages:
//
//	locate, describe, flows, screen, design, appraise, select, publish
//
// Every command composes its steps. [Open] checks the inputs, [Opened.Prepare]
// does the work that all sites share, a [Chain] takes the sites as far as design,
// and [Finish] appraises and renders them. [Publish] puts the result in place.
//
// Data goes one way. A step takes the read-only environment of package env and
// the results of earlier steps, and returns its own results and notices.
package survey

import (
	"fmt"
	"slices"
	"strings"

	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

// Stage numbers the stages in the order that sites pass through them.
type Stage int

// The stages.
const (
	Locate Stage = iota
	Describe
	Flows
	Screen
	Design
	Appraise
	Select
	Render // named publish for users
)

var stageNames = []string{"locate", "describe", "flows", "screen", "design", "appraise", "select", "publish"}

func (s Stage) String() string { return stageNames[s] }

// StageNames returns the names of the stages, in order.
func StageNames() []string { return slices.Clone(stageNames) }

// StageNamed returns the stage of a name, or the last if the name is empty.
func StageNamed(name string) (Stage, error) {
	if name == "" {
		return Render, nil
	}
	i := slices.Index(stageNames, name)
	if i < 0 {
		return 0, env.BadInput(fmt.Errorf("%q is not a stage; the stages are %s", name, strings.Join(stageNames, ", ")))
	}
	return Stage(i), nil
}
