package terrain

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// workerPool runs loops in parallel until its context ends.
type workerPool struct {
	ctx     context.Context
	workers int
}

func newWorkerPool(ctx context.Context, l Limits) workerPool {
	if l.Workers <= 0 {
		return workerPool{ctx: ctx, workers: runtime.GOMAXPROCS(0)}
	}
	return workerPool{ctx: ctx, workers: l.Workers}
}

// each calls do for every i below n, giving each worker a scratch value of its
// own. Items start in order and the error of the first that fails is returned,
// so that a message does not depend on the number of workers.
func each[S any](pool workerPool, n int, do func(scratch *S, i int) error) error {
	var (
		group  errgroup.Group
		next   atomic.Int64
		failed atomic.Bool
		errs   = make([]error, n)
	)
	for range min(pool.workers, n) {
		group.Go(func() error {
			scratch := new(S)
			for !failed.Load() && pool.ctx.Err() == nil {
				i := int(next.Add(1) - 1)
				if i >= n {
					break
				}
				errs[i] = do(scratch, i)
				if errs[i] != nil {
					failed.Store(true)
				}
			}
			return pool.ctx.Err()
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
func eachBlock[S any](pool workerPool, g *lattice, do func(scratch *S, b *block)) error {
	return each(pool, len(g.blocks)-1, func(s *S, i int) error {
		do(s, g.blocks[i+1])
		return nil
	})
}
