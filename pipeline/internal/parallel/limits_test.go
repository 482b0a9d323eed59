package parallel

import (
	"math"
	"testing"
	"testing/fstest"
)

// The file formats are those of proc(5) and the kernel's cgroup documentation;
// Slurm's variables are in MB, as sbatch(1) states.
func TestMemoryIsTheTightestLimit(t *testing.T) {
	const machine = "MemTotal:       16777216 kB\nMemFree: 1 kB\n"
	for name, c := range map[string]struct {
		files, env map[string]string
		want       int64
	}{
		"nothing known": {want: math.MaxInt64},
		"machine":       {files: map[string]string{"proc/meminfo": machine}, want: 16 << 30},
		"cgroup 2, limit on a parent": {files: map[string]string{
			"proc/meminfo": machine, "proc/self/cgroup": "0::/a/b\n",
			"sys/fs/cgroup/a/b/memory.max": "max\n", "sys/fs/cgroup/a/memory.max": "1073741824\n"}, want: 1 << 30},
		"cgroup 1, in a container": {files: map[string]string{
			"proc/meminfo": machine, "proc/self/cgroup": "5:cpu:/x\n4:memory:/docker/x\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "2147483648\n"}, want: 2 << 30},
		"slurm per node": {files: map[string]string{"proc/meminfo": machine}, env: map[string]string{"SLURM_MEM_PER_NODE": "3072"}, want: 3 << 30},
		"slurm per CPU":  {env: map[string]string{"SLURM_MEM_PER_CPU": "1024", "SLURM_CPUS_PER_TASK": "4"}, want: 4 << 30},
	} {
		root := fstest.MapFS{}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := memoryBytes(root, func(k string) string { return c.env[k] }); got != c.want {
			t.Errorf("%s: %d bytes, want %d", name, got, c.want)
		}
	}
}

func TestCPUsObeySlurm(t *testing.T) {
	for granted, want := range map[string]int{"": 8, "2": 2, "64": 8, "x": 8} {
		if got := cpus(8, func(string) string { return granted }); got != want {
			t.Errorf("granted %q: %d CPUs, want %d", granted, got, want)
		}
	}
}
