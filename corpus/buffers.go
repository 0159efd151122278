package corpus

import (
	"slices"
	"sync"
)

// bufferSizes are few, because memory that is touched for the first time is slow.
var bufferSizes = [...]uint64{256 << 10, 2 * mebibyte, 16 * mebibyte}

// buffers lends memory for the files of a catalog. It has as many of each size as were ever needed at once; a
// [sync.Pool] would make several times as many. A file that is larger still gets memory of its own.
type buffers struct {
	mu   sync.Mutex
	free [len(bufferSizes)][][]byte
}

func (b *buffers) take(size uint64) []byte {
	class, _ := slices.BinarySearch(bufferSizes[:], size)
	if class == len(bufferSizes) {
		return make([]byte, size)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	last := len(b.free[class]) - 1
	if last < 0 {
		return make([]byte, size, bufferSizes[class])
	}
	buffer := b.free[class][last]
	b.free[class] = b.free[class][:last]
	return buffer[:size]
}

func (b *buffers) give(buffer []byte) {
	if class, ours := slices.BinarySearch(bufferSizes[:], uint64(cap(buffer))); ours {
		b.mu.Lock()
		defer b.mu.Unlock()
		b.free[class] = append(b.free[class], buffer)
	}
}
