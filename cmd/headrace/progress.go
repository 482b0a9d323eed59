package main

import (
	"io"
	"log/slog"
	"os"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"
)

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// bars shows a bar for each step on a terminal.
type bars struct {
	progress *mpb.Progress
	byStep   map[string]*mpb.Bar
}

func newBars(w io.Writer) *bars {
	return &bars{progress: mpb.New(mpb.WithOutput(w), mpb.WithWidth(40)), byStep: map[string]*mpb.Bar{}}
}

func (b *bars) update(step string, done, total int) {
	bar := b.byStep[step]
	restarted := bar != nil && bar.Completed() && done == 0
	if bar == nil || restarted {
		bar = b.progress.AddBar(int64(max(total, 1)),
			mpb.PrependDecorators(decor.Name(step, decor.WC{W: 11, C: decor.DindentRight})),
			mpb.AppendDecorators(decor.Percentage(decor.WC{W: 5})))
		b.byStep[step] = bar
	}
	if total == 0 {
		done = 1
	}
	bar.SetCurrent(int64(done))
}

func (b *bars) stop() {
	for _, bar := range b.byStep {
		bar.Abort(false) // does nothing to a finished bar
	}
	b.progress.Wait()
}

// progressLog logs the end of each step, and the state of a long one now and then.
func progressLog(log *slog.Logger) func(step string, done, total int) {
	const interval = 15 * time.Second
	type times struct{ started, logged time.Time }
	steps := map[string]times{}
	return func(step string, done, total int) {
		now := time.Now()
		t, running := steps[step]
		if !running {
			t = times{started: now, logged: now}
		}
		if done >= total {
			log.Info("done", "step", step, "count", total, "seconds", now.Sub(t.started).Round(time.Millisecond).Seconds())
			delete(steps, step)
			return
		}
		if now.Sub(t.logged) > interval {
			log.Info("working", "step", step, "done", done, "count", total)
			t.logged = now
		}
		steps[step] = t
	}
}
