package survey

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// ErrGate matches the error of a result that a quality gate held back.
var ErrGate = errors.New("a quality gate held the result back, and any earlier one is unchanged; --ignore-gates publishes it")

// checkGates tests a finished run against the survey's gates. previous is nil
// where it replaces none.
func checkGates(o Options, req Request, now, previous *runfolder.Manifest) error {
	if o.IgnoreGates || req.Kind != runfolder.KindRun {
		return nil
	}
	var tripped []error
	gates := req.Survey.Gates
	if gates.MaxFailedShare != nil {
		tripped = append(tripped, checkFailures(now.Summary, *gates.MaxFailedShare)...)
	}
	if gates.MaxCapacityChange != nil && previous != nil {
		tripped = append(tripped, checkCapacity(now.Summary, previous.Summary, *gates.MaxCapacityChange)...)
	}
	if len(tripped) == 0 {
		return nil
	}
	return errors.Join(append(tripped, ErrGate)...)
}

func checkFailures(now runfolder.Summary, limit float64) (tripped []error) {
	// Dividing keeps a share that equals the limit from passing it: 0.29 × 100 rounds to under 29.
	if float64(now.Failed)/float64(now.Sites) > limit {
		isFailure := func(r runfolder.Reason) bool { return r.Status == string(site.Failed) }
		commonest := now.Reasons[slices.IndexFunc(now.Reasons, isFailure)]
		tripped = append(tripped, fmt.Errorf("%d of %d sites failed (%d with %q), more than gates.max_failed_share, %g",
			now.Failed, now.Sites, commonest.Sites, commonest.Reason, limit))
	}
	if now.UnsearchedKM > limit*now.RiverKM {
		tripped = append(tripped, fmt.Errorf("%.1f of %.1f km of river lacked the data to be searched, more than gates.max_failed_share, %g",
			now.UnsearchedKM, now.RiverKM, limit))
	}
	return tripped
}

func checkCapacity(now, previous runfolder.Summary, limit float64) (tripped []error) {
	if len(now.Scenarios) == 0 && len(previous.Scenarios) > 0 {
		return []error{errors.New("a run that stops before appraisal has no capacity to test against gates.max_capacity_change")}
	}
	for _, was := range previous.Scenarios {
		i := slices.IndexFunc(now.Scenarios, func(s runfolder.Scenario) bool { return s.Name == was.Name })
		if i < 0 {
			continue // The user has removed this scenario.
		}
		mw := now.Scenarios[i].CapacityMW
		if math.Abs(mw-was.CapacityMW) > limit*was.CapacityMW {
			tripped = append(tripped, fmt.Errorf("the capacity of scenario %q went from %.3f to %.3f MW, more than gates.max_capacity_change, %g",
				was.Name, was.CapacityMW, mw, limit))
		}
	}
	return tripped
}
