package main

import (
	"fmt"
	"io"
	"log/slog"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline"
)

// app holds the streams and the flags that commands share.
type app struct {
	stdout, stderr io.Writer
	printed        bool // a JSON document has gone to stdout
	working        bool // the command line was understood

	logFormat string
	quiet     bool
	out       string
	workers   int
	json      bool
	memory    byteSize

	cacheDir    string
	cacheSize   byteSize
	noCache     bool
	ignoreGates bool

	bars *bars
}

// outFlag adds --out, which is required unless it has a default.
func (a *app) outFlag(c *cobra.Command, byDefault string) {
	c.Flags().StringP("out", "o", byDefault, "`DIR` to write: new, empty, or an earlier result")
	_ = c.MarkFlagDirname("out")
	if byDefault == "" {
		_ = c.MarkFlagRequired("out")
	}
	c.PreRun = func(c *cobra.Command, _ []string) { a.out, _ = c.Flags().GetString("out") }
}

// completeFlag has the shell offer some choices for a flag, and no files.
func completeFlag(c *cobra.Command, flag string, choices []string) {
	_ = c.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// computes is the annotation of a command that works on a survey's inputs or designs.
const computes = "computes"

// workFlags marks a command that computes, and adds its flags.
func (a *app) workFlags(c *cobra.Command) {
	c.Annotations = map[string]string{computes: "true"}
	c.Flags().IntVar(&a.workers, "workers", 0, "use `N` CPUs (default: all that are allowed)")
	c.Flags().Var(&a.memory, "memory", "use at most `SIZE` of memory, such as 4GB (default: all that is allowed)")
	c.Flags().BoolVar(&a.json, "json", false, "print the summary as JSON")
}

// maxWorkers is above any machine's CPUs, so that only a slip is refused.
const maxWorkers = 4096

// start checks the shared flags, and fits the runtime to them and to the command.
func (a *app) start(c *cobra.Command) error {
	if a.logFormat != "text" && a.logFormat != "json" {
		return fmt.Errorf("--log-format %q is not text or json", a.logFormat)
	}
	if a.workers < 0 || a.workers > maxWorkers {
		return fmt.Errorf("--workers %d must be between 1 and %d", a.workers, maxWorkers)
	}
	if c.Annotations[computes] != "" {
		tuneMemory()
	}
	cpus, memoryBytes := pipeline.Limits()
	if a.workers > 0 {
		cpus = min(cpus, a.workers)
	}
	if a.memory > 0 {
		memoryBytes = min(memoryBytes, int64(a.memory))
	}
	if cpus < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(cpus)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		// The collector works harder as the heap nears the limit, so that garbage
		// never gets the process killed. A tenth is left for memory outside the heap.
		debug.SetMemoryLimit(memoryBytes / 10 * 9)
	}
	return nil
}

// gateFlag adds the flag of a command whose result must pass the gates.
func (a *app) gateFlag(c *cobra.Command) {
	c.Flags().BoolVar(&a.ignoreGates, "ignore-gates", false, "publish the result even if a quality gate trips")
}

// options returns the pipeline options that the shared flags ask for.
func (a *app) options() pipeline.Options {
	o := pipeline.Options{
		OutDir:        a.out,
		Workers:       a.workers,
		MemoryBytes:   int64(a.memory),
		CacheDir:      a.cacheFolder(),
		CacheMaxBytes: int64(a.cacheSize),
		IgnoreGates:   a.ignoreGates,
	}
	if !a.quiet && a.logFormat == "text" && isTerminal(a.stderr) {
		a.bars = newBars(a.stderr)
		o.Log = a.newLog(a.bars.progress)
		o.Progress = a.bars.update
		return o
	}
	o.Log = a.newLog(a.stderr)
	o.Progress = progressLog(o.Log)
	return o
}

func (a *app) newLog(w io.Writer) *slog.Logger {
	o := &slog.HandlerOptions{}
	if a.quiet {
		o.Level = slog.LevelWarn
	}
	if a.logFormat == "json" {
		return slog.New(slog.NewJSONHandler(w, o))
	}
	return slog.New(slog.NewTextHandler(w, o))
}

// stopProgress takes the bars off the terminal, before anything else is printed.
func (a *app) stopProgress() {
	if a.bars != nil {
		a.bars.stop()
		a.bars = nil
	}
}

func loadSurvey(path string) (*configs.Survey, error) {
	s, err := configs.Load(path)
	return s, badInput(err)
}
