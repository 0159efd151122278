package corpus

import "sync"

// bufferSizes are the sizes of the buffers that are used again and again. A small file does not keep a large
// buffer alive, and the sizes are few because memory that is touched for the first time is slow.
var bufferSizes = [...]uint64{256 << 10, 2 * mebibyte, 16 * mebibyte, maxArchiveSize}

var buffers [len(bufferSizes)]sync.Pool

func bufferClass(size uint64) (class int) {
	for class < len(bufferSizes)-1 && bufferSizes[class] < size {
		class++
	}
	return class
}

func borrow(size uint64) *[]byte {
	class := bufferClass(size)
	buffer, ok := buffers[class].Get().(*[]byte)
	if !ok || uint64(cap(*buffer)) < size {
		room := bufferSizes[class]
		if class == len(bufferSizes)-1 {
			room = size
		}
		buffer = new(make([]byte, room))
	}
	*buffer = (*buffer)[:size]
	return buffer
}

func giveBack(buffer *[]byte) {
	if buffer != nil {
		buffers[bufferClass(uint64(cap(*buffer)))].Put(buffer)
	}
}
