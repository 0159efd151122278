package corpus

import (
	"math/bits"
	"slices"
	"sync"
	"weak"
)

// buffers lends memory for the files of a catalog. A [sync.Pool] would make several times as many, and keep
// the largest alive through two collections, where these last only until the next.
type buffers struct {
	mu   sync.Mutex
	free []weak.Pointer[[]byte]
}

// take returns the smallest free buffer that has room, or else a new one.
func (b *buffers) take(size uint64) *[]byte {
	b.mu.Lock()
	var best *[]byte
	for _, free := range b.free {
		if buffer := free.Value(); buffer != nil && uint64(cap(*buffer)) >= size && (best == nil || cap(*buffer) < cap(*best)) {
			best = buffer
		}
	}
	b.free = slices.DeleteFunc(b.free, func(free weak.Pointer[[]byte]) bool { return free.Value() == nil || free.Value() == best })
	b.mu.Unlock()
	if best == nil {
		// Rounding up spares a run of growing files a buffer each.
		best = new(make([]byte, min(max(uint64(1)<<bits.Len64(size), 128<<10), size+2*mebibyte)))
	}
	*best = (*best)[:size]
	return best
}

func (b *buffers) give(buffer *[]byte) {
	if buffer != nil {
		b.mu.Lock()
		defer b.mu.Unlock()
		b.free = append(b.free, weak.Make(buffer))
	}
}
