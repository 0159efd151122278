package layout

import (
	"container/heap"
	"iter"
	"math"
	"slices"
)

// port is where a line leaves a shape, and a point a little way out.
type port struct{ at, out point }

// ports returns the right, bottom, top and left one. A large shape has them in line with its partner.
func (s *Shape) ports(partner *Shape) [4]port {
	const stub = 16
	b, c := s.Box, centre(s.Box)
	if p := centre(partner.Box); s.Kind == Party || s.Kind == Block {
		if p.X > b.X && p.X < right(b) {
			c.X = p.X
		}
		if p.Y > b.Y && p.Y < bottom(b) {
			c.Y = p.Y
		}
	}
	return [4]port{
		{pt(right(b), c.Y), pt(right(b)+stub, c.Y)}, {pt(c.X, bottom(b)), pt(c.X, bottom(b)+stub)},
		{pt(c.X, b.Y), pt(c.X, b.Y-stub)}, {pt(b.X, c.Y), pt(b.X-stub, c.Y)},
	}
}

// candidate is an orthogonal route that joins two ports over one level or upright channel.
type candidate struct {
	cost, channel float64
	// order decides between equal costs.
	order    int16
	from, to uint8
	upright  bool
}

// queue is a heap of candidates, the cheapest first.
type queue []candidate

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q queue) Less(i, j int) bool {
	return q[i].cost < q[j].cost || q[i].cost == q[j].cost && q[i].order < q[j].order
}
func (q *queue) Push(c any) { *q = append(*q, c.(candidate)) }

// Pop drops the last candidate, which the caller has taken before.
func (q *queue) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}

// candidates yields routes between two shapes with their costs, the short and straight ones first. A
// route is valid until the next one.
func (c *canvas) candidates(from, to *Shape) iter.Seq2[[]point, float64] {
	const bendCost, detour, detours = 40, 24, 6
	starts, ends := from.ports(to), to.ports(from)
	var room [6]point
	points := func(way candidate) []point {
		p, q := starts[way.from], ends[way.to]
		room = [6]point{p.at, p.out, pt(p.out.X, way.channel), pt(q.out.X, way.channel), q.out, q.at}
		if way.upright {
			room[2], room[3] = pt(way.channel, p.out.Y), pt(way.channel, q.out.Y)
		}
		return room[:]
	}
	c.waiting = slices.Grow(c.waiting[:0], len(starts)*len(ends)*2*(3+4*detours))
	add := func(way candidate, channels ...float64) {
		for _, way.channel = range channels {
			route, length := points(way), 0.0
			for i := 1; i < len(route); i++ {
				length += distance(route[i-1], route[i])
			}
			if corners := len(straighten(route)); corners >= 2 {
				way.cost, way.order = length+bendCost*float64(corners), int16(len(c.waiting))
				c.waiting = append(c.waiting, way)
			}
		}
	}
	spread := func(way candidate, a, b float64) {
		add(way, math.Round((a+b)/2), a, b)
		for i := 1.0; i <= detours; i++ {
			add(way, a-i*detour, a+i*detour, b-i*detour, b+i*detour)
		}
	}
	for i, p := range starts {
		for k, q := range ends {
			spread(candidate{from: uint8(i), to: uint8(k)}, p.out.Y, q.out.Y)
			spread(candidate{from: uint8(i), to: uint8(k), upright: true}, p.out.X, q.out.X)
		}
	}
	return func(yield func([]point, float64) bool) {
		for heap.Init(&c.waiting); len(c.waiting) > 0 && yield(straighten(points(c.waiting[0])), c.waiting[0].cost); {
			heap.Pop(&c.waiting)
		}
	}
}
