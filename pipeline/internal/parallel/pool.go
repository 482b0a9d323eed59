// Package parallel runs numbered tasks on a bounded number of goroutines, and
// finds how many CPUs and how much memory the process is allowed.
package parallel

import (
	"context"
	"fmt"
	"runtime/debug"

	"golang.org/x/sync/errgroup"
)

// Each calls work for 0 to n-1, in any order. It stops at the first error or
// when ctx ends.
func Each(ctx context.Context, workers, n int, work func(i int) error) error {
	g, inner := errgroup.WithContext(ctx)
	g.SetLimit(max(workers, 1))
	for i := 0; i < n && inner.Err() == nil; i++ {
		g.Go(func() error {
			if inner.Err() != nil {
				return nil
			}
			return Guard(func() error { return work(i) })
		})
	}
	if err := g.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

// Ordered calls work for 0 to n-1 and hands the results to emit in that order,
// one at a time, so neither what is written nor which error is returned depends
// on the number of workers. At most a few results for each worker are held.
func Ordered[T any](ctx context.Context, workers, n int, work func(i int) (T, error), emit func(T) error) error {
	type result struct {
		value T
		err   error
	}
	workers = max(workers, 1)
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	pending := make(chan chan result, 2*workers)
	var g errgroup.Group
	g.SetLimit(workers + 1) // one more for the goroutine that hands out the work
	g.Go(func() error {
		defer close(pending)
		for i := 0; i < n && ctx.Err() == nil; i++ {
			done := make(chan result, 1)
			pending <- done
			g.Go(func() error {
				r := result{err: ctx.Err()}
				if r.err == nil {
					r.err = Guard(func() (err error) {
						r.value, err = work(i)
						return err
					})
				}
				done <- r
				return nil
			})
		}
		return nil
	})
	var firstErr error
	for done := range pending {
		r := <-done
		if firstErr != nil {
			continue
		}
		firstErr = r.err
		if firstErr == nil {
			firstErr = Guard(func() error { return emit(r.value) })
		}
		if firstErr != nil {
			stop()
		}
	}
	_ = g.Wait() // the tasks report through their channels
	if firstErr != nil {
		return firstErr
	}
	return ctx.Err()
}

// Guard calls f and turns a panic into an error, so that a fault of the program
// fails the run cleanly and leaves the last result in place.
func Guard(f func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("internal fault, please report it: %v\n%s", p, debug.Stack())
		}
	}()
	return f()
}
