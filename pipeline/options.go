package pipeline

import (
	"cmp"
	"log/slog"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/cache"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/limits"
	"github.com/headrace/headrace/pipeline/internal/manifest"
)

// ErrInput matches, with [errors.Is], every error that the user can mend in the
// inputs, the settings or the usage.
var ErrInput = job.ErrInput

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
func Version() string { return manifest.ProgramVersion() }

// Limits returns the CPUs and the memory that the machine, a container or a
// Slurm job allows this process.
func Limits() (cpus int, memoryBytes int64) { return limits.CPUs(), limits.MemoryBytes() }

// newJob returns the job of one command, which the caller must close.
func newJob(s *configs.Survey, o Options) (*job.Job, error) {
	j, err := job.New(s)
	if err != nil {
		return nil, err
	}
	j.Workers = o.Workers
	j.MemoryBytes = o.MemoryBytes
	j.OnProgress = o.Progress
	if j.Workers <= 0 {
		j.Workers = limits.CPUs()
	}
	if j.MemoryBytes <= 0 {
		j.MemoryBytes = limits.MemoryBytes()
	}
	if o.Log != nil {
		j.Log = o.Log
	}
	j.Cache = cache.Open(o.CacheDir, j.Log)
	if j.Cache != nil {
		j.Defer(func() {
			if _, _, err := PruneCache(o.CacheDir, cmp.Or(o.CacheMaxBytes, DefaultCacheMaxBytes)); err != nil {
				j.Log.Warn("the cache could not be pruned", "cause", err.Error())
			}
		})
	}
	return j, nil
}

// DefaultCacheMaxBytes is the size limit of a cache that is given none.
const DefaultCacheMaxBytes = 10e9

// PruneCache removes the entries of a cache that were used longest ago until it
// holds at most maxBytes. Other files in the folder are left alone.
func PruneCache(dir string, maxBytes int64) (keptBytes, freedBytes int64, err error) {
	return cache.Prune(dir, maxBytes)
}
