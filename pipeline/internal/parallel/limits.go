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

const (
	kibibyte = 1 << 10
	mebibyte = 1 << 20
)

func memoryBytes(root fs.FS, env func(string) string) int64 {
	return min(machineBytes(root), cgroupBytes(root), slurmBytes(env))
}

func machineBytes(root fs.FS) int64 {
	_, rest, _ := strings.Cut(readText(root, "proc/meminfo"), "MemTotal:")
	total, _, _ := strings.Cut(rest, "kB")
	return parseLimit(total, kibibyte)
}

// cgroupBytes returns the least limit of the process's control groups and their ancestors.
func cgroupBytes(root fs.FS) int64 {
	limit := int64(math.MaxInt64)
	for line := range strings.Lines(readText(root, "proc/self/cgroup")) {
		// A line is id:controllers:path.
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		if !path.IsAbs(group) {
			continue
		}
		var mount, file string
		switch {
		case controllers == "": // cgroup v2
			mount = "sys/fs/cgroup"
			file = "memory.max"
		case strings.Contains(controllers, "memory"): // cgroup v1
			mount = "sys/fs/cgroup/memory"
			file = "memory.limit_in_bytes"
		default:
			continue
		}
		for {
			limit = min(limit, parseLimit(readText(root, path.Join(mount, group, file)), 1))
			if group == "/" {
				break
			}
			group = path.Dir(group)
		}
	}
	return limit
}

func slurmBytes(env func(string) string) int64 {
	limit := parseLimit(env("SLURM_MEM_PER_NODE"), mebibyte)
	if granted := cpus(math.MaxInt32, env); granted < math.MaxInt32 {
		limit = min(limit, parseLimit(env("SLURM_MEM_PER_CPU"), int64(granted)*mebibyte))
	}
	return limit
}

// parseLimit returns a number of units in bytes. Any other text, such as "max", is no limit.
func parseLimit(text string, unitBytes int64) int64 {
	n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
	if err != nil || n <= 0 || n >= math.MaxInt64/unitBytes {
		return math.MaxInt64
	}
	return n * unitBytes
}

// readText returns "" for a file that cannot be read.
func readText(root fs.FS, name string) string {
	text, _ := fs.ReadFile(root, name)
	return string(text)
}
