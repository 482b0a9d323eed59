package parallel

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"strconv"
	"strings"
)

// CPUs returns the number of CPUs to use. The Go runtime already obeys CPU
// affinity and cgroup quotas; Slurm may grant fewer without enforcing them.
func CPUs() int { return cpus(runtime.GOMAXPROCS(0), os.Getenv) }

func cpus(allowed int, env func(string) string) int {
	for _, name := range []string{"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"} {
		if n, err := strconv.Atoi(env(name)); err == nil && n > 0 {
			return min(allowed, n)
		}
	}
	return allowed
}

// MemoryBytes returns the tightest limit on memory that can be found, or
// [math.MaxInt64] where there is none.
func MemoryBytes() int64 { return memoryBytes(os.DirFS("/"), os.Getenv) }

func memoryBytes(root fs.FS, env func(string) string) int64 {
	limit := int64(math.MaxInt64)
	tighten := func(text string, unit int64) {
		if n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64); err == nil && n > 0 && n < limit/unit {
			limit = n * unit
		}
	}
	read := func(name string) string {
		text, _ := fs.ReadFile(root, name)
		return string(text)
	}
	if _, rest, ok := strings.Cut(read("proc/meminfo"), "MemTotal:"); ok {
		kB, _, _ := strings.Cut(rest, "kB")
		tighten(kB, 1<<10)
	}
	// Each line is id:controllers:path. A limit on any ancestor applies too.
	for line := range strings.Lines(read("proc/self/cgroup")) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) < 3 || !path.IsAbs(parts[2]) {
			continue
		}
		mount := "sys/fs/cgroup"
		file := "memory.max"
		if strings.Contains(parts[1], "memory") {
			mount = "sys/fs/cgroup/memory"
			file = "memory.limit_in_bytes"
		} else if parts[1] != "" {
			continue
		}
		for group := parts[2]; ; group = path.Dir(group) {
			tighten(read(path.Join(mount, group, file)), 1)
			if group == "/" {
				break
			}
		}
	}
	tighten(env("SLURM_MEM_PER_NODE"), 1<<20)
	if granted := cpus(math.MaxInt32, env); granted < math.MaxInt32 {
		tighten(env("SLURM_MEM_PER_CPU"), int64(granted)<<20)
	}
	return limit
}
