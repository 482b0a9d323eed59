package pipeline

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// ErrGate matches the error of a result that a quality gate held back.
var ErrGate = errors.New("a quality gate held the result back, and any earlier one is unchanged; --ignore-gates publishes it")

// checkGates tests a finished result against the survey's gates.
func checkGates(j *job.Job) error {
	if j.Survey == nil || j.Manifest.Kind != runKind {
		return nil
	}
	var tripped []error
	gates := j.Survey.Gates
	now := j.Manifest.Summary
	if limit := gates.MaxFailedShare; limit != nil && float64(now.Failed) > *limit*float64(now.Sites) {
		commonest := now.Reasons[slices.IndexFunc(now.Reasons, func(r Reason) bool { return r.Status == string(site.Failed) })]
		tripped = append(tripped, fmt.Errorf("%d of %d sites failed (%d with %q), more than gates.max_failed_share, %g",
			now.Failed, now.Sites, commonest.Sites, commonest.Reason, *limit))
	}
	if limit := gates.MaxFailedShare; limit != nil && now.UnsearchedKM > *limit*now.RiverKM {
		tripped = append(tripped, fmt.Errorf("%.1f of %.1f km of river lacked the data to be searched, more than gates.max_failed_share, %g",
			now.UnsearchedKM, now.RiverKM, *limit))
	}
	if limit := gates.MaxCapacityChange; limit != nil && j.Previous != nil {
		for _, was := range j.Previous.Summary.Scenarios {
			i := slices.IndexFunc(now.Scenarios, func(s ScenarioTotal) bool { return s.Name == was.Name })
			if len(now.Scenarios) == 0 {
				tripped = append(tripped, errors.New("a run that stops before appraisal has no capacity to test against gates.max_capacity_change"))
				break
			} else if i < 0 {
				continue // the user has removed this scenario
			}
			if mw := now.Scenarios[i].CapacityMW; math.Abs(mw-was.CapacityMW) > *limit*was.CapacityMW {
				tripped = append(tripped, fmt.Errorf("the capacity of scenario %q went from %.3f to %.3f MW, more than gates.max_capacity_change, %g",
					was.Name, was.CapacityMW, mw, *limit))
			}
		}
	}
	if tripped == nil {
		return nil
	}
	return errors.Join(append(tripped, ErrGate)...)
}
