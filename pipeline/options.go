package pipeline

import (
	"cmp"
	"log/slog"

	"github.com/headrace/headrace/pipeline/internal/cache"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/survey"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

// Options say where and how a command works. None changes a result's numbers.
type Options struct {
	// OutDir is the folder to publish. It must be new, empty, or an earlier result.
	OutDir string
	// Workers is the number of parallel workers; 0 means every CPU allowed.
	Workers int
	// MemoryBytes is the most memory to use; 0 means all that is allowed.
	MemoryBytes int64
	// CacheDir is the folder of the stage cache; "" uses none.
	CacheDir string
	// CacheMaxBytes is the size that the cache is pruned to after a command;
	// 0 means [DefaultCacheMaxBytes].
	CacheMaxBytes int64
	// IgnoreGates publishes a result that the survey's gates would hold back.
	IgnoreGates bool
	// Log, if set, receives a line for each notable event.
	Log *slog.Logger
	// Progress, if set, is called as each step advances, one call at a time.
	Progress func(step string, done, total int)
}

// Version returns the version of this build.
func Version() string { return runfolder.ProgramVersion() }

// Limits returns the CPUs and the memory that the machine, a container or a
// Slurm job allows this process.
func Limits() (cpus int, memoryBytes int64) { return parallel.CPUs(), parallel.MemoryBytes() }

// machine fills in the limits that the options leave open.
func (o Options) machine() env.Machine {
	m := env.Quiet()
	m.Workers = o.Workers
	if m.Workers <= 0 {
		m.Workers = parallel.CPUs()
	}
	m.MemoryBytes = o.MemoryBytes
	if m.MemoryBytes <= 0 {
		m.MemoryBytes = parallel.MemoryBytes()
	}
	m.Log = cmp.Or(o.Log, m.Log)
	m.OnProgress = o.Progress
	return m
}

func (o Options) resolved() survey.Options {
	return survey.Options{
		Machine:       o.machine(),
		OutDir:        o.OutDir,
		CacheDir:      o.CacheDir,
		CacheMaxBytes: cmp.Or(o.CacheMaxBytes, DefaultCacheMaxBytes),
		IgnoreGates:   o.IgnoreGates,
	}
}

// DefaultCacheMaxBytes is the size limit of a cache that is given none.
const DefaultCacheMaxBytes = 10e9

// PruneCache removes the entries of a cache that were used longest ago until it
// holds at most maxBytes. Other files in the folder are left alone.
func PruneCache(dir string, maxBytes int64) (keptBytes, freedBytes int64, err error) {
	return cache.Prune(dir, maxBytes)
}
