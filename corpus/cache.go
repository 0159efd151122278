package corpus

import (
	"container/list"
	"sync"
)

// The memory that a catalog spends on the archives that were opened first, and on those that were used last.
const (
	firstSize  = 24 * mebibyte
	recentSize = 8 * mebibyte
)

// cache keeps the archives that were used last, so that reading a flow's files opens its archive once. It
// also keeps the first for good: a catalog is gone through several times, and each pass would else push out
// what the next needs first.
type cache struct {
	buffers buffers

	mu          sync.Mutex
	first       map[*archive]*directory
	firstWeight int64

	recent list.List // of cached, the latest first
	places map[*archive]*list.Element
	weight int64
}

type cached struct {
	archive   *archive
	directory *directory
}

func (c *cache) get(a *archive) *directory {
	c.mu.Lock()
	defer c.mu.Unlock()
	place := c.places[a]
	if place == nil {
		return c.first[a]
	}
	c.recent.MoveToFront(place)
	entry, _ := place.Value.(cached)
	return entry.directory
}

func (c *cache) put(a *archive, d *directory) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.places[a] != nil || c.first[a] != nil {
		return
	}
	if c.places == nil {
		c.places, c.first = map[*archive]*list.Element{}, map[*archive]*directory{}
	}
	if c.firstWeight+d.weight <= firstSize {
		c.first[a], c.firstWeight = d, c.firstWeight+d.weight
		return
	}
	c.places[a] = c.recent.PushFront(cached{a, d})
	c.weight += d.weight
	// An archive that alone overflows the cache stays for a while, or each entry would inflate it again.
	const largeKept = 4
	for c.weight > recentSize && c.recent.Len() > largeKept || c.weight > recentSize+maxArchiveSize && c.recent.Len() > 1 {
		oldest, _ := c.recent.Remove(c.recent.Back()).(cached)
		delete(c.places, oldest.archive)
		c.weight -= oldest.directory.weight
	}
}
