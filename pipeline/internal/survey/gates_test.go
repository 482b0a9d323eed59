package survey

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func failing(failed, sites int) runfolder.Summary {
	return runfolder.Summary{Sites: sites, Failed: failed, Reasons: []runfolder.Reason{
		{Status: "rejected", Reason: "too low", Sites: sites - failed},
		{Status: "failed", Reason: "no head", Sites: failed},
	}}
}

func TestFailedShareMayEqualItsGate(t *testing.T) {
	for percent := range 100 {
		limit := envtest.Must(strconv.ParseFloat(fmt.Sprintf("0.%02d", percent), 64))(t)
		if tripped := checkFailures(failing(percent, 100), limit); len(tripped) > 0 {
			t.Errorf("a share that equals the gate trips it: %v", tripped)
		}
		if len(checkFailures(failing(percent+1, 100), limit)) != 1 {
			t.Errorf("%d failures in 100 pass a gate of %g", percent+1, limit)
		}
	}
}

func TestEachGateAtItsEdge(t *testing.T) {
	capacity := func(name string, mw float64) runfolder.Summary {
		return runfolder.Summary{Scenarios: []runfolder.Scenario{{Name: name, Total: runfolder.Total{CapacityMW: mw}}}}
	}
	s := envtest.Survey(t, "gates: {max_failed_share: 0.25, max_capacity_change: 0.25}", nil)
	run := Request{Kind: runfolder.KindRun, Survey: s}
	eightMW := &runfolder.Manifest{Summary: capacity("base", 8)}
	for name, c := range map[string]struct {
		now      runfolder.Summary
		previous *runfolder.Manifest
		want     string
	}{
		"no sites":               {},
		"over a quarter failed":  {now: failing(3, 8), want: `3 of 8 sites failed (3 with "no head")`},
		"a quarter unsearched":   {now: runfolder.Summary{RiverKM: 8, UnsearchedKM: 2}},
		"more unsearched":        {now: runfolder.Summary{RiverKM: 8, UnsearchedKM: 2.001}, want: "2.0 of 8.0 km"},
		"a quarter more":         {now: capacity("base", 10), previous: eightMW},
		"a quarter less":         {now: capacity("base", 6), previous: eightMW},
		"over a quarter more":    {now: capacity("base", 10.001), previous: eightMW, want: "from 8.000 to 10.001 MW"},
		"over a quarter less":    {now: capacity("base", 5.999), previous: eightMW, want: "from 8.000 to 5.999 MW"},
		"no earlier result":      {now: capacity("base", 100)},
		"a scenario was removed": {now: capacity("other", 100), previous: eightMW},
		"no appraisal":           {previous: eightMW, want: "stops before appraisal"},
	} {
		now := &runfolder.Manifest{Summary: c.now}
		err := checkGates(Options{}, run, now, c.previous)
		if c.want == "" && err != nil {
			t.Errorf("%s: held back by %v", name, err)
		}
		if c.want != "" && !(errors.Is(err, ErrGate) && strings.Contains(err.Error(), c.want)) {
			t.Errorf("%s: got %v, want a gate with %q", name, err, c.want)
		}
		if err := checkGates(Options{IgnoreGates: true}, run, now, c.previous); err != nil {
			t.Errorf("%s: an ignored gate gave %v", name, err)
		}
		if err := checkGates(Options{}, Request{Kind: runfolder.KindShard, Survey: s}, now, c.previous); err != nil {
			t.Errorf("%s: a shard, which is only part of a run, gave %v", name, err)
		}
	}
}
