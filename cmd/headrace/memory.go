package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// tuneMemory readies the process for a command that computes. On the discovery
// example it cuts the page faults of run from 27,000 to 4,000, and its
// collections from 27 to 8; make bench shows the effect on time and memory.
// A command that only reads a result would pay for it and gain nothing.
var tuneMemory = sync.OnceFunc(func() {
	askForHugePages()
	if os.Getenv("GOGC") == "" {
		paceCollector()
	}
})

// paceCollector lets garbage grow by a fixed amount between collections. Go's
// default is as much again as the live heap, which has a small run collect too
// often and doubles the memory of a large one.
func paceCollector() {
	const (
		garbageBytes = 64 << 20
		leastPercent = 20
		mostPercent  = 800
	)
	liveBytes := max(runtimeMetric("/gc/heap/live:bytes"), 1)
	percent := 100 * garbageBytes / liveBytes
	debug.SetGCPercent(int(min(max(percent, leastPercent), mostPercent)))
	// The next collection finds this unreachable, and so calls again.
	runtime.AddCleanup(new([64]byte), func(struct{}) { paceCollector() }, struct{}{})
}

func runtimeMetric(name string) uint64 {
	samples := []metrics.Sample{{Name: name}}
	metrics.Read(samples)
	return samples[0].Value.Uint64()
}
