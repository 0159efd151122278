package collector

import "testing"

const mebibyte = 1 << 20

type fakeRuntime map[string]int64

func (r fakeRuntime) measure(name string) int64 { return r[name] }
func (r fakeRuntime) allocate(size int64)       { r["/gc/heap/allocs:bytes"] += size * mebibyte }

func (r fakeRuntime) collect(live int64) {
	r["/gc/cycles/total:gc-cycles"]++
	r["/gc/heap/live:bytes"] = live * mebibyte
}

func TestACollectionIsDueOnceTheRoomIsFilled(t *testing.T) {
	r := fakeRuntime{}
	p := pacer{measure: r.measure, allowed: room}
	for i, step := range []struct {
		live, allocated int64
		due             bool
	}{
		{0, 190, false}, {0, 3, true},
		{100, 90, false}, {0, 3, true},
		{150, 43, true},                // one large result does not add room
		{160, 63, false}, {0, 3, true}, // two do: half as much again as 150
		{1000, 249, false}, {0, 2, true}, // and there is always some
		{10, 1200, false},
	} {
		if step.live > 0 {
			r.collect(step.live)
			p.update()
		}
		if r.allocate(step.allocated); p.due() != step.due {
			t.Errorf("step %d: due is %t, with %d MiB allowed", i, p.due(), p.allowed/mebibyte)
		}
	}
}

func TestTheLimitLeavesRoomAboveAFragmentedHeap(t *testing.T) {
	p := pacer{allowed: 400, measure: fakeRuntime{
		"/memory/classes/total:bytes": 900, "/memory/classes/heap/objects:bytes": 350,
		"/memory/classes/heap/free:bytes": 50, "/memory/classes/heap/released:bytes": 300,
	}.measure}
	if got := p.limit(); got != 600 {
		t.Errorf("the limit is %d, want 400 for objects and 200 beside them", got)
	}
	p = pacer{allowed: room, measure: measure}
	if p.due() || p.limit() != 264*mebibyte {
		t.Errorf("a process that holds next to nothing has the limit %d", p.limit())
	}
}
