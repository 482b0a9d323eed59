// Package calibrate fits a regional flow model to a survey's gauges, validates
// it on gauges that it has not seen, and reports on both. Package costs does the
// same for the cost model and built schemes.
package calibrate

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/command/calibrate/costs"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/stage/flows"
	"github.com/headrace/headrace/pipeline/internal/survey"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// ModelFile is the name of the model in a calibration's folder.
const ModelFile = "model.json"

const reportFile = "report.html"

// minGauges leaves enough to fit on when a fold is held out.
const minGauges = 12

// Outcome sums up a calibration.
type Outcome struct {
	Gauges, Used, Influenced int
	Accuracy                 []tables.AccuracyRow
	// Costs is nil without built schemes.
	Costs *costs.Outcome
}

// study holds the inputs and the results of one calibration.
type study struct {
	env.Env
	out     tables.Folder
	notices notice.List

	all []flows.Gauge
	// used holds the gauges that are fitted and scored. The next two have an entry for each.
	used       []regional.Gauge
	indexInAll []int
	fold       []int

	folds      int
	validation string // how the gauges were held out, in words

	model     *regional.Model
	diagnosis regional.Diagnosis
	methods   []method
	// heldOut holds, for each method, the held-out result at each used gauge.
	heldOut [][]result
}

// Publish calibrates on a survey's gauges and on its built schemes, as far as it
// has them, and publishes each fit with its tables and report. It reads no sites.
func Publish(ctx context.Context, o survey.Options, s *configs.Survey) (*survey.Published, *Outcome, error) {
	if !s.Inputs.Gauges.Given() && !s.Inputs.BuiltSchemes.Given() {
		return nil, nil, env.BadInput(s.Errorf("inputs.gauges", "is needed to fit flows, or inputs.built_schemes to fit costs"))
	}
	fitting := forFitting(s)
	inputs, err := runfolder.FindInputs(fitting)
	if err != nil {
		return nil, nil, env.BadInput(err)
	}
	outcome := new(Outcome)
	req := survey.Request{Kind: runfolder.KindCalibration, Survey: fitting, Inputs: inputs}
	published, err := survey.Publish(ctx, o, req, func(w survey.Workspace) (*survey.Outcome, error) {
		result := &survey.Outcome{Env: env.Env{Survey: fitting, Machine: w.Machine}}
		// Costs come first, since they are quick and their faults should not wait for the flows.
		if err := fitCosts(ctx, w, outcome, result); err != nil {
			return nil, err
		}
		return result, fitFlows(ctx, w, outcome, result)
	})
	return published, outcome, err
}

// fitCosts adds the calibration of costs, if there are built schemes, to the outcome and the result.
func fitCosts(ctx context.Context, w survey.Workspace, outcome *Outcome, result *survey.Outcome) (err error) {
	inputs := &result.Env.Survey.Inputs
	if !inputs.BuiltSchemes.Given() {
		return nil
	}
	report := reportFile
	if inputs.Gauges.Given() {
		report = "costs.html"
	}
	outcome.Costs, result.Notices, err = costs.Calibrate(ctx, result.Env, tables.NewFolder(w.Dir, result.Env), report)
	return err
}

// fitFlows adds the calibration of flows, if there are gauges, to the outcome and the result.
func fitFlows(ctx context.Context, w survey.Workspace, outcome *Outcome, result *survey.Outcome) error {
	if !result.Env.Survey.Inputs.Gauges.Given() {
		return nil
	}
	gauged, err := survey.LoadGauges(ctx, w, result.Env.Survey)
	if err != nil {
		return err
	}
	s := &study{Env: gauged.Env, out: tables.NewFolder(w.Dir, gauged.Env), notices: gauged.Notices, all: gauged.Gauges}
	fitted, err := s.run(ctx)
	if err != nil {
		return err
	}
	fitted.Costs = outcome.Costs
	*outcome = *fitted
	result.Env = s.Env
	result.Notices.Add(s.notices...)
	return nil
}

// forFitting returns a survey without its sites, and without the files of fits that
// it may already name, which are about to be made again.
func forFitting(s *configs.Survey) *configs.Survey {
	fitting := *s
	fitting.Hydrology.Method = "regional"
	fitting.Hydrology.Model = ""
	fitting.Hydrology.NorthernIreland = false
	fitting.Inputs.Sites = configs.Input{}
	fitting.Discover = false
	fitting.Include = nil
	return &fitting
}

func (s *study) run(ctx context.Context) (*Outcome, error) {
	if err := s.chooseGauges(); err != nil {
		return nil, env.BadInput(err)
	}
	if err := s.assignFolds(); err != nil {
		return nil, env.BadInput(err)
	}
	s.listMethods()
	// The first fit is on every gauge, and each of the others leaves out a fold.
	fits := 1 + s.folds
	advance := s.Progress("fit", fits)
	err := parallel.Each(ctx, s.Workers, fits, func(i int) (err error) {
		defer advance(1)
		if i > 0 {
			return s.validate(i - 1)
		}
		s.model, s.diagnosis, err = regional.Fit(s.used)
		return err
	})
	if err != nil {
		return nil, env.BadInput(s.Survey.Errorf("inputs.gauges", "%s: %w", s.Survey.Inputs.Gauges.Path, err))
	}
	out := &Outcome{Gauges: len(s.all), Used: len(s.used), Accuracy: s.accuracy()}
	rows := s.gaugeRows()
	for i := range rows {
		if rows[i].Influence != "" {
			out.Influenced++
		}
	}
	return out, cmp.Or(s.writeModel(out.Accuracy), s.writeTables(rows, out.Accuracy), s.writeReport(rows, out))
}

// chooseGauges picks the gauges to fit. Where most have a measured catchment, the rest
// are left out: their descriptors would be of another quality.
func (s *study) chooseGauges() error {
	measured := 0
	for i := range s.all {
		if s.all[i].Measured {
			measured++
		}
	}
	mostAreMeasured := 2*measured > len(s.all)
	for i := range s.all {
		g := &s.all[i]
		if g.Fault != "" {
			continue
		}
		switch {
		case !g.Measured && mostAreMeasured:
			g.Fault = cmp.Or(g.Note, "it has no catchment")
			g.Note = ""
		case !(g.SAARMM > 0):
			g.Fault = "it has no rainfall; give inputs.rainfall with a dem or gauge_catchments, or observed_rainfall_mm"
		default:
			s.used = append(s.used, g.Gauge)
			s.indexInAll = append(s.indexInAll, i)
		}
	}
	if len(s.used) < minGauges {
		return s.Survey.Errorf("inputs.gauges", "%s: too few gauges: %d of %d can be used and calibration needs %d%s. With so few, give them to headrace run, which corrects any method from them",
			s.Survey.Inputs.Gauges.Path, len(s.used), len(s.all), minGauges, flows.FirstFault(s.all))
	}
	return nil
}

func (s *study) writeModel(accuracy []tables.AccuracyRow) error {
	settings := s.Survey
	about := regional.About{Name: cmp.Or(settings.Calibration.Name, settings.Title, "Regional flow model")}
	in := &settings.Inputs
	for _, credit := range []string{in.Gauges.Credit, in.Flows.Credit, in.DEM.Credit, in.Rainfall.Credit, in.Evaporation.Credit, in.Soil.Credit} {
		if credit != "" && !slices.Contains(about.Credit, credit) {
			about.Credit = append(about.Credit, credit)
		}
	}
	for i := range accuracy {
		about.Accuracy = append(about.Accuracy, accuracy[i].Accuracy())
	}
	s.model = s.model.WithAbout(about)
	text, err := MarshalCoefficients(s.model)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(s.out.Dir, ModelFile), text, 0o666)
}
