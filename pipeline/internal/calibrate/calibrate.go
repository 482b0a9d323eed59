// Package calibrate fits a regional flow model to a survey's gauges, validates
// it on gauges that it has not seen, and reports on both.
package calibrate

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/coefficients"
	"github.com/headrace/headrace/pipeline/internal/flows"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/pool"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// ModelFile is the name of the model in a calibration's folder.
const ModelFile = "model.json"

// minGauges leaves enough to fit on when a fold is held out.
const minGauges = 12

// Outcome sums up a calibration.
type Outcome struct {
	Gauges, Used, Influenced int
	Accuracy                 []flows.AccuracyRow
}

// study is one calibration at work.
type study struct {
	job *job.Job
	all []flows.Gauge
	// used holds the gauges that are fitted and scored, and from says where each is in all.
	used []regional.Gauge
	from []int
	fold []int

	folds      int
	validation string

	model     *regional.Model
	diagnosis regional.Diagnosis
	methods   []method
	// held holds, for each method, the held-out result at each used gauge.
	held [][]result
}

// Run calibrates on loaded gauges and writes the model, tables and report to j.Dir.
func Run(ctx context.Context, j *job.Job, gauges []flows.Gauge) (*Outcome, error) {
	s := &study{job: j, all: gauges}
	if err := s.choose(); err != nil {
		return nil, job.BadInput(err)
	}
	if err := s.deal(); err != nil {
		return nil, job.BadInput(err)
	}
	s.listMethods()
	advance := j.Progress("fit", s.folds+1)
	err := pool.Each(ctx, j.Workers, s.folds+1, func(i int) (err error) {
		defer advance(1)
		if i > 0 {
			return s.validate(i - 1)
		}
		s.model, s.diagnosis, err = regional.Fit(s.used)
		return err
	})
	if err != nil {
		return nil, job.BadInput(j.Survey.Errorf("inputs.gauges", "%s: %w", j.Survey.Inputs.Gauges.Path, err))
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

// choose picks the gauges to fit. Where most have a measured catchment, the rest
// are left out: their descriptors would be of another quality.
func (s *study) choose() error {
	measured := 0
	for i := range s.all {
		if s.all[i].Measured {
			measured++
		}
	}
	for i := range s.all {
		switch g := &s.all[i]; {
		case g.Fault != "":
		case !g.Measured && 2*measured > len(s.all):
			g.Fault = cmp.Or(g.Note, "it has no catchment")
			g.Note = ""
		case !(g.SAARMM > 0):
			g.Fault = "it has no rainfall; give inputs.rainfall with a dem or gauge_catchments, or observed_rainfall_mm"
		default:
			s.used = append(s.used, g.Gauge)
			s.from = append(s.from, i)
		}
	}
	if survey := s.job.Survey; len(s.used) < minGauges {
		return survey.Errorf("inputs.gauges", "%s: too few gauges: %d of %d can be used and calibration needs %d%s. With so few, give them to headrace run, which corrects any method from them",
			survey.Inputs.Gauges.Path, len(s.used), len(s.all), minGauges, flows.FirstFault(s.all))
	}
	return nil
}

// deal puts each gauge in a group, and deals the groups in order into folds.
func (s *study) deal() error {
	survey := s.job.Survey
	by := survey.Calibration.GroupBy
	own := false
	alone := 0
	for i := range s.used {
		switch g := &s.used[i]; {
		case g.Group != "":
			own = true
		case by == "hydrometric_area":
			id, err := strconv.Atoi(g.ID)
			if err != nil {
				return survey.Errorf("calibration.group_by", "gauge %q has no number from which to take a hydrometric area; use basin, or add a group column", g.ID)
			}
			g.Group = fmt.Sprintf("%03d", id/1000)
		case by == "basin" && g.Terrain.Basin != 0:
			g.Group = fmt.Sprint("basin ", g.Terrain.Basin)
		default:
			g.Group = "gauge " + g.ID
			alone++
		}
	}
	if by == "basin" && alone > 0 {
		s.job.Notice("%d of %d gauges were not traced on a terrain model and have no basin, so each is held out alone and those on one river flatter each other; add a group column to the table.", alone, len(s.used))
	}
	if alone == len(s.used) {
		by = "gauge"
	}
	var groups []string
	for i := range s.used {
		groups = append(groups, s.used[i].Group)
	}
	slices.Sort(groups)
	groups = slices.Compact(groups)
	s.folds = min(survey.Calibration.Folds, len(groups))
	sizes := make([]int, s.folds)
	for i := range s.used {
		rank, _ := slices.BinarySearch(groups, s.used[i].Group)
		s.fold = append(s.fold, rank%s.folds)
		sizes[rank%s.folds]++
	}
	if left := len(s.used) - slices.Max(sizes); left < regional.MinGauges {
		return survey.Errorf("calibration.group_by", "%s: too few gauges: holding out the largest fold leaves %d, and a fit needs %d; use more folds, smaller groups, or group_by: gauge",
			survey.Inputs.Gauges.Path, left, regional.MinGauges)
	}
	held := map[string]string{"hydrometric_area": "Whole hydrometric areas", "basin": "Whole river basins", "gauge": "Single gauges"}[by]
	if own {
		held = "The table's groups of gauges"
	}
	s.validation = fmt.Sprintf("%s held out in %d folds", held, s.folds)
	return nil
}

func (s *study) writeModel(accuracy []flows.AccuracyRow) error {
	survey := s.job.Survey
	about := regional.About{Name: cmp.Or(survey.Calibration.Name, survey.Title, "Regional flow model")}
	in := &survey.Inputs
	for _, credit := range []string{in.Gauges.Credit, in.Flows.Credit, in.DEM.Credit, in.Rainfall.Credit, in.Evaporation.Credit, in.Soil.Credit} {
		if credit != "" && !slices.Contains(about.Credit, credit) {
			about.Credit = append(about.Credit, credit)
		}
	}
	for i := range accuracy {
		about.Accuracy = append(about.Accuracy, accuracy[i].Accuracy())
	}
	s.model = s.model.WithAbout(about)
	text, err := coefficients.Marshal(s.model)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(s.job.Dir, ModelFile), text, 0o666)
}

// known returns the values that are not NaN, in order of size.
func known(values []float64) []float64 {
	sorted := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !site.Known(v) })
	slices.Sort(sorted)
	return sorted
}
