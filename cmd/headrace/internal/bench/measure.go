//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

// usage is what one process took.
type usage struct {
	seconds, cpuSeconds, peakMB float64
	stepSeconds                 map[string]float64 // from its log
}

func (u usage) String() string { return fmt.Sprintf("%.3g s, %.0f MB", u.seconds, u.peakMB) }

func (b *bench) measure(name string, args ...string) usage {
	var printed bytes.Buffer
	c := exec.Command(name, args...)
	c.Dir = b.work
	c.Stderr = &printed
	c.Env = append(os.Environ(), "HEADRACE_CACHE="+b.path("cache"))
	syscall.Sync() // so that no earlier writing is charged to this process
	start := time.Now()
	if err := c.Run(); err != nil {
		log.Fatalf("%s %s: %v\n%s", name, strings.Join(args, " "), err, &printed)
	}
	u := usage{seconds: time.Since(start).Seconds(), stepSeconds: map[string]float64{}}
	u.cpuSeconds = (c.ProcessState.UserTime() + c.ProcessState.SystemTime()).Seconds()
	u.peakMB = float64(c.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1e6
	if runtime.GOOS != "darwin" { // which alone counts bytes
		u.peakMB *= 1024
	}
	for line := range strings.Lines(printed.String()) {
		var entry struct {
			Step    string
			Seconds float64
		}
		if json.Unmarshal([]byte(line), &entry) == nil {
			u.stepSeconds[entry.Step] += entry.Seconds
		}
	}
	return u
}

// headrace runs the program on whatever cache and result the last call left.
func (b *bench) headrace(args string) usage {
	return b.measure(b.program, append(strings.Fields(args), "--log-format", "json")...)
}

// cold runs a survey into the folder out, with an empty cache.
func (b *bench) cold(args string) usage {
	check(os.RemoveAll(b.path("cache")))
	check(os.RemoveAll(b.path("out")))
	return b.headrace("run --out out " + args)
}

// median returns the middle one by CPU time of five runs, for a run too short to time once.
func median(run func() usage) usage {
	runs := []usage{run(), run(), run(), run(), run()}
	slices.SortFunc(runs, func(a, b usage) int { return int(1e6 * (a.cpuSeconds - b.cpuSeconds)) })
	return runs[2]
}

func (b *bench) path(name string) string { return filepath.Join(b.work, name) }

// write makes a settings file, in which DATA stands for the folder of the real data.
func (b *bench) write(name, text string) {
	check(os.WriteFile(b.path(name), []byte(strings.ReplaceAll(text, "DATA", b.data)), 0o666))
}
