package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// keepHeapTight makes the garbage collector run sooner, unless GOGC is set.
//
// By default the heap doubles between collections, to spread their cost. But a
// collection costs only as much as the memory that holds pointers, and a large
// solve is nearly all flat arrays. So after each collection this lets the heap
// grow by that much, by a twentieth, or by a fixed floor, whichever is most.
func keepHeapTight() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const floor = 16 << 20
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/total:bytes"}}
	metrics.Read(samples)
	live, scanned := max(samples[0].Value.Uint64(), floor/4), samples[1].Value.Uint64()
	debug.SetGCPercent(int(100 * max(floor, scanned, live/20) / live))
	// The next collection finds the new object dead, and so calls this again.
	runtime.AddCleanup(new(*int), func(struct{}) { keepHeapTight() }, struct{}{})
}
