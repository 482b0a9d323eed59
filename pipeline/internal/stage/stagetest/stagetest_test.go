package stagetest

import (
	"errors"
	"math"
	"testing"
)

// recorder counts the failures that a check reports.
type recorder struct {
	testing.TB
	failures int
}

func (r *recorder) Errorf(string, ...any) { r.failures++ }

func TestChecksFailWhenTheyShould(t *testing.T) {
	r := &recorder{TB: t}
	Near(r, "", 1.0000001, 1)
	Says(r, "", errors.New("no such file"), "such")
	Says(r, "", nil, "")
	if r.failures != 0 {
		t.Fatalf("%d true checks failed", r.failures)
	}
	Near(r, "", 1.0001, 1)
	Near(r, "", math.NaN(), 1)
	Says(r, "", nil, "nil")
	Says(r, "", []string{"a warning"}, "")
	if r.failures != 4 {
		t.Errorf("%d of 4 false checks failed", r.failures)
	}
}
