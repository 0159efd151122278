package layout

import (
	"math"
	"slices"
)

// canvas is an author's drawing, in which links and labels look for room.
type canvas struct {
	*space
	// effort is how many more tiles may be searched for routes. Then links take their shortest one.
	effort float64
	// These are used again for each link and label.
	waiting queue
	places  []point
}

func newCanvas(d *Diagram) *canvas {
	const effort = 2e6
	const thingsPerStep = 5
	c := &canvas{space: newSpace(thingsPerStep * len(d.Index.Flow.Nodes)), effort: effort}
	add := func(s *Shape) bool {
		b := s.Box
		if s.Scope == nil {
			c.addBox(b, solid)
			return true
		}
		c.addPath([]point{pt(b.X, b.Y), pt(right(b), b.Y), pt(right(b), bottom(b)), pt(b.X, bottom(b)), pt(b.X, b.Y)}, frame)
		if s.Kind == Pool {
			c.addPath([]point{pt(b.X+PoolBand, b.Y), pt(b.X+PoolBand, bottom(b))}, frame)
		} else { // viewers differ in where along the top they put the title
			c.addPath([]point{pt(b.X, b.Y+InnerLine), pt(right(b), b.Y+InnerLine)}, frame)
		}
		return true
	}
	walk(d.Pools, add)
	walk(d.Parties, add)
	return c
}

// connect keeps the author's route if it joins the two shapes and runs through no other.
func (c *canvas) connect(l *Link) {
	route := trim(l.Points, l.From, l.To)
	if route == nil && l.Endpoint != nil { // some messages are drawn against their direction
		slices.Reverse(l.Points)
		route = trim(l.Points, l.From, l.To)
	}
	if route == nil || c.blocked(route, l) > 0 {
		route = c.route(l)
	}
	l.Points = route
	c.addPath(route, line)
}

// blocked counts the shapes that a route runs through. A slanted line may cut the corner of the box
// around a circle or diamond at its own ends.
func (c *canvas) blocked(route []point, l *Link) int {
	const slack = -2
	n := c.crossings(route, slack)
	last := len(route) - 1
	if l.From.Scope == nil && crosses(route[0], route[1], grow(l.From.Box, slack)) {
		n--
	}
	if l.To.Scope == nil && crosses(route[last-1], route[last], grow(l.To.Box, slack)) {
		n--
	}
	return n
}

// trim cuts a route at the outlines of its shapes, since editors store it from centre to centre. It
// returns nil for a route that does not join them.
func trim(points []point, from, to *Shape) []point {
	route := slices.Clone(points)
	for _, s := range []*Shape{from, to} {
		if len(route) < 2 || !overlap(grow(s.Box, labelSpace), around(route[0], 1, 1)) {
			return nil
		}
		outside := slices.IndexFunc(route, func(p point) bool { return !s.holds(p) })
		if outside < 0 {
			return nil
		}
		if outside > 0 {
			route = route[outside-1:]
			route[0] = s.border(route[0], route[1])
		}
		slices.Reverse(route)
	}
	if route = straighten(route); len(route) < 2 {
		return nil
	}
	return route
}

// border returns where the line from a point inside s to one outside meets its outline.
func (s *Shape) border(inside, outside point) point {
	for distance(inside, outside) > 0.01 {
		if middle := between(inside, outside, 0.5); s.holds(middle) {
			inside = middle
		} else {
			outside = middle
		}
	}
	return pt(math.Round(inside.X*10)/10, math.Round(inside.Y*10)/10)
}

func (c *canvas) route(l *Link) []point {
	const crossingCost, grazeCost, shareCost, searchCost = 1e5, 60, 90, 1000
	from, to := centre(l.From.Box), centre(l.To.Box)
	direct := trim([]point{from, pt(from.X, to.Y), to}, l.From, l.To)
	if direct != nil && c.effort < 0 || len(direct) == 2 && l.Edge != nil && c.crossings(direct, -1)+c.shares(direct) == 0 {
		return direct
	}
	c.effort -= searchCost
	var best []point
	least := math.Inf(1)
	for route, cost := range c.candidates(l.From, l.To) {
		if cost >= least || c.effort < 0 && best != nil {
			break
		}
		c.effort -= cost / tileSize
		crossings := 0
		for i := 1; i < len(route) && cost+crossingCost*float64(crossings) < least; i++ {
			crossings += c.crossings(route[i-1:i+1], -1)
		}
		if cost += crossingCost * float64(crossings); cost < least {
			cost += grazeCost*float64(c.crossings(route, labelSpace)) + shareCost*float64(c.shares(route))
		}
		if cost < least {
			best, least = append(best[:0], route...), cost
		}
	}
	return best
}
