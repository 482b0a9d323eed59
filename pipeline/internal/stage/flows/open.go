package flows

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/describe"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// mostModelBytes is far above the size of any model that calibrate writes.
const mostModelBytes = 64 << 20

// Model is a survey's flow method, opened and checked, before any gauge corrects it.
type Model struct {
	// Inputs has the notices of the files that were opened, and closes them.
	Inputs *input.Reader
	// Gauges is nil without inputs.gauges.
	Gauges *GaugeTable

	env       env.Env
	estimator *regional.Estimator
	rainfall  *describe.Months
}

// Open opens and checks what the stage reads, and returns every fault in it.
func Open(e env.Env) (*Model, error) {
	s := e.Survey
	m := &Model{Inputs: input.NewReader(s), env: e}
	var modelErr, gaugesErr, runoffErr error
	m.estimator, modelErr = openEstimator(s)
	if modelErr == nil {
		m.openSeasons()
	}
	m.openZones()
	switch {
	case s.Inputs.Gauges.Given():
		m.Gauges, gaugesErr = OpenGauges(m.Inputs, e)
	case s.Inputs.Flows.Given():
		gaugesErr = s.Errorf("inputs.flows", "needs inputs.gauges, the table that says where each record was taken")
	}
	method := s.Hydrology.InUse()
	switch {
	case method != "runoff_grid" && s.Inputs.Runoff.Given():
		runoffErr = s.Errorf("inputs.runoff", "is read only by method runoff_grid, and the method is %s; set hydrology.method: runoff_grid", method)
	case method == "regional" && s.Inputs.Geology.Given():
		m.Inputs.Notices.Add("The regional model does not use inputs.geology; hydrology.method: jones does.")
	}
	return m, env.BadInput(errors.Join(modelErr, gaugesErr, runoffErr))
}

func openEstimator(s *configs.Survey) (*regional.Estimator, error) {
	settings := s.Hydrology
	if settings.Model == "" {
		return regional.NewEstimator(settings, nil)
	}
	info, err := os.Stat(settings.Model)
	if err == nil && (info.IsDir() || info.Size() > mostModelBytes) {
		return nil, s.Errorf("hydrology.model", "%s is not a flow model; name the model.json that headrace calibrate wrote", settings.Model)
	}
	text, err := os.ReadFile(settings.Model)
	if err != nil {
		return nil, s.Errorf("hydrology.model", "%w", err)
	}
	model, err := regional.ParseModel(text)
	if err != nil {
		return nil, s.Errorf("hydrology.model", "%s: %w", settings.Model, err)
	}
	return regional.NewEstimator(settings, model)
}

// openSeasons opens the months of rainfall, if the method has no seasons of its own.
func (m *Model) openSeasons() {
	s := m.env.Survey
	fitted := m.estimator.Model()
	hasFittedSeasons := fitted != nil && fitted.HasSeasons()
	if s.Hydrology.InUse() == "jones" || hasFittedSeasons || len(s.Hydrology.Curve.MonthlyFlows) > 0 {
		return
	}
	if s.Inputs.Rainfall.Given() {
		// The describe stage reports a grid that cannot be opened.
		months, err := describe.OpenMonths(m.Inputs, "inputs.rainfall", s.Inputs.Rainfall, raster.WaterDepth, crs.WGS84())
		if err == nil && months.Year.Monthly && months.Year.CRS.Known() {
			m.rainfall = months
			m.Inputs.Notices.Add("The seasons of flow follow monthly rainfall less evaporation, with no snow; hydrology.curve.monthly_flows replaces them.")
			return
		}
	}
	m.Inputs.Notices.Add("Every month has the same flows; give monthly rainfall or hydrology.curve.monthly_flows if prices vary by season.")
}

// Stage returns the flows stage, corrected by the gauges if there are any.
// measured holds the [GaugeTable.Sites], traced and described like any others.
func (m *Model) Stage(ctx context.Context, measured []site.Site) (*Stage, notice.List, error) {
	st := &Stage{
		survey:        m.env.Survey,
		estimator:     m.estimator,
		positions:     newPositions(m.env.CRS),
		rainfall:      m.rainfall,
		hasLongRecord: map[string]bool{},
	}
	if m.Gauges == nil {
		return st, nil, nil
	}
	gauges, recordNotices, err := m.Gauges.Load(ctx, measured)
	if err != nil {
		return nil, nil, err
	}
	notices, err := st.correct(gauges)
	if err != nil {
		return nil, nil, err
	}
	return st, notice.Merge(recordNotices, notices), nil
}

// correct has the usable gauges correct every estimate.
func (st *Stage) correct(gauges []Gauge) (notices notice.List, err error) {
	var usable []regional.Gauge
	var doubts []string
	for i := range gauges {
		g := &gauges[i]
		if len(g.recordNotices) > 0 || g.recordFault != "" {
			st.doubtedRecords = append(st.doubtedRecords, g)
		}
		if g.Fault != "" {
			continue
		}
		usable = append(usable, g.Gauge)
		if ratio := flow.RunoffMM(g.MeanFlowM3S, g.AreaKM2) / g.SAARMM; ratio > doubtfulRunoffRatio {
			doubts = append(doubts, fmt.Sprintf("%s (%.1f times)", g.ID, ratio))
			st.doubted = append(st.doubted, g.ID)
		}
		if len(g.Years) >= minOrderYears {
			st.longRecords = append(st.longRecords, g)
			st.hasLongRecord[g.ID] = true
		}
	}
	corrected, donors, err := st.estimator.WithGauges(usable)
	if err != nil {
		return nil, env.BadInput(st.survey.Errorf("inputs.gauges", "%w%s", err, FirstFault(gauges)))
	}
	st.estimator = corrected
	if len(doubts) > 0 {
		notices.Addf("These gauges have far more runoff than rainfall, and are used all the same; check their flows, units and areas: %s.", strings.Join(doubts, ", "))
	}
	notices.Addf("Flows are corrected from %d of the %d gauges of inputs.gauges%s.", donors, len(gauges), FirstFault(gauges))
	return notices, nil
}
