package survey

import (
	"errors"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/stage/appraise"
	"github.com/headrace/headrace/pipeline/internal/stage/describe"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
	"github.com/headrace/headrace/pipeline/internal/stage/flows"
	"github.com/headrace/headrace/pipeline/internal/stage/locate"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Opened is a survey whose inputs are open and checked.
type Opened struct {
	*Models
	Locate *locate.Stage
	// Plan is nil for a run that stops before appraisal.
	Plan *appraise.Plan
}

// Open opens what the stages as far as last will read, and does no lengthy work.
// With the error, which holds every fault, it returns as much as could be opened,
// unless the survey's own CRS is at fault. The caller must close what it returns.
func Open(s *configs.Survey, m env.Machine, last Stage) (*Opened, error) {
	if _, err := input.SurveyCRS(s); err != nil {
		return nil, err
	}
	var plan *appraise.Plan
	var planErr error
	if last >= Appraise {
		if plan, planErr = appraise.Open(s); planErr == nil {
			s = plan.Survey
		}
	}
	scope := locate.Positions
	if last >= Screen {
		scope = locate.PositionsAndHeads
	}
	located, locateErr := locate.Open(s, m, scope)
	models, modelsErr := OpenModels(env.Env{Survey: s, CRS: located.CRS, Machine: m}, last)
	return &Opened{Models: models, Locate: located, Plan: plan}, env.BadInput(errors.Join(locateErr, modelsErr, planErr))
}

// Notices returns what had to be assumed to open the survey.
func (o *Opened) Notices() notice.List {
	notices := notice.Merge(o.Env.Survey.Notices(), o.Locate.Inputs.Notices, o.Models.Notices())
	if o.Plan != nil {
		notices.Add(o.Plan.Notices...)
	}
	return notices
}

// Grids returns the grids that are open.
func (o *Opened) Grids() (grids []input.Grid) {
	for _, r := range append(o.readers(), o.Locate.Inputs) {
		grids = append(grids, r.Grids...)
	}
	return grids
}

// Close closes the inputs, unless o is nil.
func (o *Opened) Close() {
	if o != nil {
		o.Models.Close()
		o.Locate.Inputs.Close()
	}
}

// Models are the stages that work site by site, with their inputs open. One that
// the run does not reach is nil.
type Models struct {
	Env  env.Env
	Last Stage

	Describe *describe.Stage
	flows    *flows.Model
	design   *design.Stage
}

// OpenModels opens the stages after locate, as far as last. With the error, which
// holds every fault, it returns as much as could be opened.
func OpenModels(e env.Env, last Stage) (*Models, error) {
	m := &Models{Env: e, Last: last}
	needed := last
	if e.Survey.Discover {
		needed = Design // The search needs every model, however early the run stops.
	}
	var describeErr, flowsErr, designErr error
	if needed >= Describe {
		m.Describe, describeErr = describe.Open(e)
	}
	if needed >= Flows {
		m.flows, flowsErr = flows.Open(e)
	}
	if needed >= Design {
		m.design, designErr = design.New(e.Survey)
	}
	return m, env.BadInput(errors.Join(describeErr, flowsErr, designErr))
}

func (m *Models) readers() (readers []*input.Reader) {
	if m.Describe != nil {
		readers = append(readers, m.Describe.Inputs)
	}
	if m.flows != nil {
		readers = append(readers, m.flows.Inputs)
	}
	return readers
}

// Notices returns what had to be assumed to open the models.
func (m *Models) Notices() (notices notice.List) {
	for _, r := range m.readers() {
		notices.Add(r.Notices...)
	}
	if m.design != nil {
		notices.Add(design.Notices(m.Env.Survey)...)
	}
	return notices
}

// Close closes the models' inputs.
func (m *Models) Close() {
	for _, r := range m.readers() {
		r.Close()
	}
}
