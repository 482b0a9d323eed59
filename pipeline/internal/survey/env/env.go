// Package env holds the environment that every stage may read and none may change.
//
// An environment is passed by value. Whatever a stage learns, it returns.
package env

import (
	"log/slog"
	"sync"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
)

// Env is a survey's settings, the coordinate system of its results, and the
// machine that it runs on.
type Env struct {
	Survey *configs.Survey
	// CRS is that of the results. It is unknown if no input states one.
	CRS crs.CRS
	Machine
}

// Machine is what a command may use of the computer. It never changes a result.
type Machine struct {
	Workers     int
	MemoryBytes int64
	Log         *slog.Logger
	// OnProgress, if set, hears of each step's progress.
	OnProgress func(step string, done, total int)
}

// Quiet returns a machine with one worker, no limit on memory and no log.
func Quiet() Machine {
	return Machine{Workers: 1, MemoryBytes: 1 << 62, Log: slog.New(slog.DiscardHandler)}
}

// Progress starts a step of total units, and returns the function that counts
// more of them as done. That function is safe for concurrent use.
func (m Machine) Progress(step string, total int) (advance func(units int)) {
	if m.OnProgress == nil {
		return func(int) {}
	}
	var mu sync.Mutex
	done := 0
	m.OnProgress(step, done, total)
	return func(units int) {
		mu.Lock()
		defer mu.Unlock()
		done += units
		m.OnProgress(step, done, total)
	}
}
