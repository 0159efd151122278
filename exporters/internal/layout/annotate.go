package layout

import (
	"math"
	"slices"
)

// annotate finds room in an author's drawing for the labels, and then for as much data as fits.
func (c *canvas) annotate(d *Diagram) {
	for s := range d.Shapes() {
		if s.Kind == Event || s.Kind == Gateway {
			c.place(&s.Label, func(width, height float64) []point { return besideShape(c.places[:0], s.Box, width, height) })
		}
	}
	for l := range d.Links() {
		c.place(&l.Label, func(width, height float64) []point { return besidePath(c.places[:0], l.Points, width, height) })
	}
	outer := slices.Concat(d.Pools, d.Parties)
	for s := range d.Shapes() {
		for _, data := range s.tellingData() {
			c.hang(s, data, outer)
		}
	}
}

// place centres a label on the first of some points where it meets least.
func (c *canvas) place(l *Label, places func(width, height float64) []point) {
	const coverCost = 4 // a line through a label does less harm than a shape or another label
	width, height := l.wrapOuter()
	if width == 0 {
		return
	}
	least := math.MaxInt
	c.places = places(width, height)
	for _, p := range c.places {
		b := around(pt(math.Round(p.X), math.Round(p.Y)), width, height)
		if cost := coverCost*c.hits(grow(b, 1), solid|ink) + c.hits(grow(b, 1), line|frame); cost < least {
			l.Box, least = b, cost
		}
		if least == 0 {
			break
		}
	}
	c.addBox(l.Box, ink)
}

func besideShape(places []point, b box, width, height float64) []point {
	c := centre(b)
	for _, gap := range []float64{labelSpace, 4 * labelSpace} {
		dx, dy, aside := (b.Width+width)/2+gap, (b.Height+height)/2+gap, width/2+gap+2
		for _, d := range [][2]float64{
			{0, dy}, {0, -dy}, {aside, -dy}, {-aside, -dy}, {aside, dy}, {-aside, dy}, {dx, 0}, {-dx, 0},
			{aside / 2, dy}, {-aside / 2, dy}, {aside / 2, -dy}, {-aside / 2, -dy},
		} {
			places = append(places, pt(c.X+d[0], c.Y+d[1]))
		}
	}
	return places
}

// besidePath offers places on both sides of a path. Its last stretch comes first, since the branches
// of a gateway often share their first.
func besidePath(places, points []point, width, height float64) []point {
	const stretches = 4
	for _, gap := range []float64{labelSpace, 5 * labelSpace, 9 * labelSpace} {
		for i := min(len(points)-1, stretches); i > 0; i-- {
			p, q := points[i-1], points[i]
			dx, dy := 0.0, height/2+gap
			if math.Abs(q.X-p.X) < math.Abs(q.Y-p.Y) {
				dx, dy = -width/2-gap, 0
			}
			near := min(0.5, max(width, height)/distance(p, q))
			for _, share := range []float64{near, 0.5, 0.3, 0.7, 0.15, 0.85} {
				at := between(p, q, share)
				places = append(places, pt(at.X-dx, at.Y-dy), pt(at.X+dx, at.Y+dy))
			}
		}
	}
	return places
}

// hang draws data where it meets nothing, reads above their step and writes below if they can. As a
// last resort the pool grows.
func (c *canvas) hang(s *Shape, d *Data, outer []*Shape) {
	for _, stretch := range []bool{false, true} {
		for _, above := range []bool{d == s.Reads, d != s.Reads} {
			for _, share := range []float64{0.5, 0.1, 0.9} {
				d.hang(s.Box, math.Round(s.Box.X+share*s.Box.Width), above)
				room := grow(union(d.Box, d.Label.Box), labelSpace)
				stem := around(between(d.Points[0], d.Points[1], 0.5), 2*labelSpace, dataGap-2)
				obstacles := solid | ink | line
				if !stretch {
					obstacles |= frame
				}
				if c.hits(room, obstacles) > 0 || c.hits(stem, obstacles) > 0 {
					continue
				}
				if !stretch && covers(s.Parent.Box, room) || stretch && s.Parent.stretch(union(room, stem), outer) {
					c.addBox(union(d.Box, d.Label.Box), solid)
					c.addPath(d.Points, line)
					return
				}
			}
		}
	}
	d.Box, d.Label.Box, d.Points = box{}, box{}, nil
}

// stretch makes a pool tall enough to hold some room, unless it would then come near one of the outer
// shapes. It leaves a crowded diagram alone, since it looks at all of those.
func (s *Shape) stretch(room box, outer []*Shape) bool {
	const crowded = 300
	if s.Kind != Pool || len(outer)+len(s.Children) > crowded || room.X < s.Box.X+PoolBand || right(room) > right(s.Box) {
		return false
	}
	taller := union(s.Box, room)
	if slices.ContainsFunc(s.Children, func(child *Shape) bool { return child.Scope != nil && overlap(child.Box, room) }) ||
		slices.ContainsFunc(outer, func(other *Shape) bool { return other != s && overlap(other.Box, grow(taller, laneWidth)) }) {
		return false
	}
	s.Box = taller
	return true
}
