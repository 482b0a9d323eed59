package terrain

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// crew runs loops in parallel until its context ends.
type crew struct {
	ctx     context.Context
	workers int
}

func newCrew(ctx context.Context, l Limits) crew {
	if l.Workers <= 0 {
		return crew{ctx: ctx, workers: runtime.GOMAXPROCS(0)}
	}
	return crew{ctx: ctx, workers: l.Workers}
}

// each calls do for every i below n, giving each worker a scratch value of its
// own. Items start in order and the error of the first that fails is returned,
// so that a message does not depend on the number of workers.
func each[S any](c crew, n int, do func(scratch *S, i int) error) error {
	var (
		group  errgroup.Group
		next   atomic.Int64
		failed atomic.Bool
		errs   = make([]error, n)
	)
	for range min(c.workers, n) {
		group.Go(func() error {
			scratch := new(S)
			for !failed.Load() && c.ctx.Err() == nil {
				i := int(next.Add(1) - 1)
				if i >= n {
					break
				}
				if errs[i] = do(scratch, i); errs[i] != nil {
					failed.Store(true)
				}
			}
			return c.ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

// eachBlock calls do for every block that holds data.
func eachBlock[S any](c crew, g *lattice, do func(scratch *S, b *block)) error {
	return each(c, len(g.blocks)-1, func(s *S, i int) error {
		do(s, g.blocks[i+1])
		return nil
	})
}
