package packed

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/reco/reco/ipcg"
)

// codec writes the values that it is shown, or else fills them, so that one description of the model serves both ways.
type codec struct {
	packing bool
	out     []byte
	in      string
	shapes  []*ipcg.Shape
	// Long lists stay shared. seen numbers them while packing, and lists has them while unpacking.
	seen  map[identity]int
	lists []any
}

type identity struct {
	first  any
	length int
}

// uint writes a number and returns it, or else returns the next one.
func (c *codec) uint(n uint64) uint64 {
	if c.packing {
		c.out = binary.AppendUvarint(c.out, n)
		return n
	}
	n = 0
	for shift := 0; ; shift += 7 {
		b := c.in[0]
		if n, c.in = n|uint64(b&0x7f)<<shift, c.in[1:]; b < 0x80 {
			return n
		}
	}
}

func (c *codec) int(n *int) {
	if got := int(c.uint(uint64(*n))); !c.packing {
		*n = got
	}
}

func (c *codec) floats(list ...*float64) {
	for _, f := range list {
		// A round number has its zeros at the end.
		if got := c.uint(bits.ReverseBytes64(math.Float64bits(*f))); !c.packing {
			*f = math.Float64frombits(bits.ReverseBytes64(got))
		}
	}
}

func (c *codec) flags(list ...*bool) {
	var set uint64
	for i, flag := range list {
		if *flag {
			set |= 1 << i
		}
	}
	if set = c.uint(set); !c.packing {
		for i, flag := range list {
			*flag = set&(1<<i) != 0
		}
	}
}

func (c *codec) text(s *string) {
	switch length := c.uint(uint64(len(*s))); {
	case length == 0:
	case !c.packing:
		*s, c.in = c.in[:length], c.in[length:]
	case len(c.out) <= maxSize:
		c.out = append(c.out, *s...)
	}
}

func (c *codec) texts(list ...*string) {
	for _, s := range list {
		c.text(s)
	}
}

func (c *codec) shape(s **ipcg.Shape) {
	if c.packing && *s != nil {
		c.shapes = append(c.shapes, *s)
	}
	if present(c, *s != nil) && !c.packing {
		*s, c.shapes = c.shapes[0], c.shapes[1:]
	}
}

func present(c *codec, is bool) bool {
	c.flags(&is)
	return is
}

func pointer[T any](c *codec, p **T, each func(*codec, *T)) {
	if !present(c, *p != nil) {
		return
	}
	if !c.packing {
		*p = new(T)
	}
	each(c, *p)
}

func pointers[T any](c *codec, items *[]*T, each func(*codec, *T)) {
	list(c, items, func(c *codec, p **T) { pointer(c, p, each) })
}

func list[L ~[]T, T any](c *codec, items *L, each func(*codec, *T)) {
	const long = 8
	length := len(*items)
	if *items == nil {
		length = -1
	}
	switch length = int(c.uint(uint64(length+1))) - 1; {
	case length < 0 || length >= long && shared(c, items):
		return
	case !c.packing:
		*items = make(L, length)
		if length >= long {
			c.lists = append(c.lists, *items)
		}
	}
	for i := range *items {
		each(c, &(*items)[i])
	}
}

// shared reports whether the list has come before, and if so fills it in.
func shared[L ~[]T, T any](c *codec, items *L) bool {
	if c.packing {
		key := identity{&(*items)[0], len(*items)}
		number := c.seen[key]
		if c.uint(uint64(number)); number == 0 {
			c.seen[key] = len(c.seen) + 1
		}
		return number > 0
	}
	number := c.uint(0)
	if number > 0 {
		*items, _ = c.lists[number-1].(L)
	}
	return number > 0
}
