// Package job holds what the stages of one command share: its settings, its
// limits, the folder it writes, and the ways to tell the user things.
package job

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/pipeline/internal/cache"
	"github.com/headrace/headrace/pipeline/internal/manifest"
)

// Job is one command at work. Its methods are safe for concurrent use.
type Job struct {
	Survey *configs.Survey
	// CRS is that of the results. The locate stage sets it from the inputs where
	// the survey states none.
	CRS crs.CRS
	// Dir is the folder being written; it is empty for a command that writes none.
	Dir string
	// Manifest is written to Dir when the work is done.
	Manifest *manifest.Manifest
	// Previous describes the result that Dir will replace; nil if there is none.
	Previous *manifest.Manifest
	// Cache is nil where none is used.
	Cache       *cache.Cache
	Workers     int
	MemoryBytes int64 // the most that the command may use
	Log         *slog.Logger
	// OnProgress, if set, hears of each step's progress, one call at a time.
	OnProgress func(step string, done, total int)

	mu      sync.Mutex
	notices []string
	closers []func()
	grids   []OpenedGrid
}

// New returns a job for a survey, with one worker and no log.
func New(s *configs.Survey) (*Job, error) {
	j := &Job{
		Survey:      s,
		Workers:     1,
		MemoryBytes: 1 << 62,
		Log:         slog.New(slog.DiscardHandler),
		Manifest:    manifest.New("run"),
	}
	if s == nil {
		return j, nil
	}
	j.Notices(s.Notices())
	j.Manifest.Currency = s.Money.Currency
	j.Manifest.PriceYear = s.Money.PriceYear
	if s.CRS != "" {
		var err error
		if j.CRS, err = crs.Parse(s.CRS); err != nil {
			return nil, BadInput(s.Errorf("crs", "%w", err))
		}
	}
	return j, nil
}

// Notice records an assumption for the summary, the manifest and the report.
// The same text is kept once.
func (j *Job) Notice(format string, args ...any) {
	j.Notices([]string{fmt.Sprintf(format, args...)})
}

// Notices records several notices.
func (j *Job) Notices(texts []string) {
	j.mu.Lock()
	defer j.mu.Unlock()
	for _, text := range texts {
		if i, found := slices.BinarySearch(j.notices, text); !found {
			j.notices = slices.Insert(j.notices, i, text)
		}
	}
}

// Noticed returns the notices so far, sorted.
func (j *Job) Noticed() []string {
	j.mu.Lock()
	defer j.mu.Unlock()
	return append([]string{}, j.notices...)
}

// Watch returns a function that lists the notices given from now on, so that
// they can be cached with the work that gave them.
func (j *Job) Watch() (since func() []string) {
	before := j.Noticed()
	return func() []string {
		return slices.DeleteFunc(j.Noticed(), func(text string) bool { return slices.Contains(before, text) })
	}
}

// Progress starts a step of total units, and returns the function that counts
// more of them as done.
func (j *Job) Progress(step string, total int) (advance func(n int)) {
	done := 0
	advance = func(n int) {
		if j.OnProgress != nil {
			j.mu.Lock()
			defer j.mu.Unlock()
			done += n
			j.OnProgress(step, done, total)
		}
	}
	advance(0)
	return advance
}

// Defer has f called when the job closes.
func (j *Job) Defer(f func()) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.closers = append(j.closers, f)
}

// Close releases what the job opened.
func (j *Job) Close() {
	for _, f := range slices.Backward(j.closers) {
		f()
	}
	j.closers = nil
}

// ErrInput matches every error that the user can mend in the inputs or the usage.
var ErrInput = errors.New("bad input")

type inputError struct{ error }

func (e inputError) Unwrap() error        { return e.error }
func (e inputError) Is(target error) bool { return target == ErrInput }

// BadInput marks err as matching [ErrInput], and leaves nil alone.
func BadInput(err error) error {
	if err == nil {
		return nil
	}
	return inputError{err}
}
