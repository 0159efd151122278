// Package collector paces the garbage collector. By default it runs whenever the heap has doubled, which is
// too often for a small heap. It also marks beside the work, on a quarter of the processors, and all that
// time the work pays for write barriers, and what it allocates counts as live. Collecting while the workers
// wait costs half as much.
package collector

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// room is the size that the heap may reach while little of it is live.
const room = 192 << 20

var (
	mu sync.Mutex
	// paced is nil if the runtime decides alone.
	paced *pacer
)

// Pace takes over the timing of collections, unless the user has set it.
func Pace() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		paced = &pacer{measure: measure, allowed: room}
		watch(paced)
		debug.SetGCPercent(-1)
	}
}

// watch sets the limit at which the runtime steps in, as it must when one piece of work is long. It runs again
// after each collection.
func watch(p *pacer) {
	mu.Lock()
	defer mu.Unlock()
	p.update()
	debug.SetMemoryLimit(p.limit())
	runtime.AddCleanup(new(*int), watch, p)
}

// Expect gives a large catalog more room from the start, since each collection has to go through what is known of all artifacts.
func Expect(artifacts int) {
	const usual, bytesForEach, most = 1000, 40 << 10, 400 << 20
	mu.Lock()
	defer mu.Unlock()
	if paced != nil {
		paced.allowed = max(paced.allowed, min(room+int64(artifacts-usual)*bytesForEach, most))
		debug.SetMemoryLimit(paced.limit())
	}
}

// Pause is for workers to call between two pieces of work. It waits for a collection if one is due.
func Pause() {
	mu.Lock()
	defer mu.Unlock()
	if paced == nil || !paced.due() {
		return
	}
	// This call waits for a collection that the runtime has begun, which then is enough.
	if debug.SetGCPercent(-1); paced.due() {
		runtime.GC()
		paced.update()
	}
}

func measure(name string) int64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

type pacer struct {
	measure func(name string) int64
	// allowed is the size of the heap that calls for a collection. It never falls, since the peak is what counts.
	allowed int64
	// These are from the end of the last collection.
	cycles, live, allocated int64
}

// update takes note of a new collection. The heap may always grow by a quarter of what is live. It gets more once
// two collections in a row find the room nearly full, since one alone may just have met a large flow.
func (p *pacer) update() {
	if cycles := p.measure("/gc/cycles/total:gc-cycles"); cycles != p.cycles {
		live := p.measure("/gc/heap/live:bytes")
		p.allowed = max(p.allowed, live*5/4)
		if lasting := min(live, p.live); lasting > room*3/4 {
			p.allowed = max(p.allowed, lasting+min(lasting/2, room))
		}
		p.cycles, p.live, p.allocated = cycles, live, p.measure("/gc/heap/allocs:bytes")
	}
}

func (p *pacer) due() bool {
	p.update()
	return p.live+p.measure("/gc/heap/allocs:bytes")-p.allocated > p.allowed
}

// limit is so far above the allowed heap that the runtime seldom begins first. What it takes beside the objects
// counts against the limit too, and without that a fragmented heap would be collected without pause.
func (p *pacer) limit() int64 {
	beside := p.measure("/memory/classes/total:bytes")
	for _, class := range []string{"objects", "free", "released"} {
		beside -= p.measure("/memory/classes/heap/" + class + ":bytes")
	}
	return p.allowed + max(min(p.allowed*3/8, room), beside)
}
