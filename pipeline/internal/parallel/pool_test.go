package parallel

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

func TestOrderedKeepsOrderAndBound(t *testing.T) {
	for _, workers := range []int{1, 3, 8} {
		var running, next atomic.Int64
		err := Ordered(t.Context(), workers, 200, func(i int) (int64, error) {
			defer running.Add(-1)
			// The goroutine that hands out work frees its place at the very end.
			if n := running.Add(1); n > int64(workers)+1 {
				t.Errorf("%d tasks at once on %d workers", n, workers)
			}
			time.Sleep(time.Duration(rand.New(rand.NewPCG(1, uint64(i))).IntN(200)) * time.Microsecond)
			return int64(i), nil
		}, func(i int64) error {
			if want := next.Add(1) - 1; i != want {
				t.Errorf("got result %d, want %d", i, want)
			}
			return nil
		})
		if err != nil || next.Load() != 200 {
			t.Errorf("%d results, error %v", next.Load(), err)
		}
	}
}

func TestOrderedReturnsTheEarliestError(t *testing.T) {
	err := Ordered(t.Context(), 8, 100, func(i int) (int, error) {
		if i == 5 {
			time.Sleep(5 * time.Millisecond)
		}
		if i >= 5 {
			return 0, fmt.Errorf("task %d", i)
		}
		return i, nil
	}, func(int) error { return nil })
	if err == nil || err.Error() != "task 5" {
		t.Errorf("got %v, want task 5", err)
	}
}

func TestPanicBecomesError(t *testing.T) {
	err := Each(t.Context(), 2, 4, func(int) error { panic("boom") })
	if err == nil || !strings.Contains(err.Error(), "boom") {
		t.Errorf("got %v", err)
	}
}

func TestCancelStopsTheWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var started atomic.Int64
	err := Ordered(ctx, 2, 1e6, func(int) (int, error) { started.Add(1); return 0, nil }, func(int) error { cancel(); return nil })
	if !errors.Is(err, context.Canceled) || started.Load() > 20 {
		t.Errorf("error %v after %d tasks", err, started.Load())
	}
}
