package layout

import (
	"math"
	"slices"

	"github.com/reco/reco/ipcg"
)

// Bounds on an author's drawing. They keep the work on it about linear.
const (
	maxCoordinate = 1 << 20
	maxStepSize   = 1 << 10
	maxPartyArea  = 1 << 22
	maxUnplaced   = 64
)

// adopt takes over the author's drawing and completes it. It fails where there is none, or where
// shapes lie on top of each other.
func (d *Diagram) adopt() bool {
	var unplaced []*Shape
	placed := 0
	for s := range d.Shapes() {
		s.Box = s.authoredBox()
		switch {
		case s.Scope != nil:
		case isEmpty(s.Box):
			unplaced = append(unplaced, s)
		default:
			placed++
		}
	}
	if placed == 0 || len(unplaced) > min(placed, maxUnplaced) {
		return false
	}
	d.adoptParties()
	for l := range d.Links() {
		l.Points = l.authoredRoute()
	}
	if !d.insert(unplaced) || slices.ContainsFunc(d.Pools, func(s *Shape) bool { return !s.enclose() }) {
		return false
	}
	d.seatStrays()
	if !apart(slices.Concat(d.Pools, d.Parties)) {
		return false
	}
	c := newCanvas(d)
	for l := range d.Links() {
		c.connect(l)
	}
	c.annotate(d)
	return true
}

func inRange(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.Abs(v) > maxCoordinate })
}

func usable(b box) box {
	if !inRange(b.X, b.Y, b.Width, b.Height) || b.Width < 1 || b.Height < 1 {
		return box{}
	}
	return b
}

func (s *Shape) authoredBox() box {
	if s.Scope != nil {
		return usable(s.Scope.Origin.Box)
	}
	if b := usable(s.Node.Origin.Box); max(b.Width, b.Height) <= maxStepSize {
		return b
	}
	return box{}
}

func (l *Link) authoredRoute() []point {
	var route []point
	if l.Edge != nil {
		route = slices.Clone(l.Edge.Origin.Route)
	} else {
		route = slices.Clone(l.Endpoint.Origin.Route)
	}
	if slices.ContainsFunc(route, func(p point) bool { return !inRange(p.X, p.Y) }) {
		return nil
	}
	return route
}

// adoptParties makes one party of the endpoints that the author drew as one.
func (d *Diagram) adoptParties() {
	at, same := map[box]*Shape{}, map[*Shape]*Shape{}
	pools := map[box]bool{} // a process that messages another has that one's pool as its endpoint
	for _, s := range d.Pools {
		pools[s.Box] = true
	}
	d.Parties = slices.DeleteFunc(d.Parties, func(s *Shape) bool {
		e := s.Endpoints[0]
		b := usable(e.Origin.Box)
		if isEmpty(b) || b.Width*b.Height > maxPartyArea || pools[b] {
			return false
		}
		first := at[b]
		if first == nil {
			s.Box, at[b] = b, s
			return false
		}
		same[s], first.Endpoints = first, append(first.Endpoints, e)
		return true
	})
	for _, s := range d.Parties {
		s.Label.Text = PartyTitle(s.Endpoints...)
	}
	for _, l := range d.Messages {
		if first := same[l.From]; first != nil {
			l.From = first
		} else if first := same[l.To]; first != nil {
			l.To = first
		}
	}
}

// seatStrays puts the parties that the author did not draw in a row above the rest.
func (d *Diagram) seatStrays() {
	var all box
	for _, s := range slices.Concat(d.Pools, d.Parties) {
		all = union(all, s.Box)
	}
	wanted := map[*Shape]float64{}
	for _, l := range d.Messages {
		step, party := l.ends()
		wanted[party] = centre(step.Box).X - partyWidth/2
	}
	strays := slices.DeleteFunc(slices.Clone(d.Parties), func(s *Shape) bool { return !isEmpty(s.Box) })
	slices.SortStableFunc(strays, func(a, b *Shape) int { return int(wanted[a] - wanted[b]) })
	free := all.X
	for _, s := range strays {
		height := heightFor(s, partyWidth, partyHeight)
		s.Box = rect(max(free, wanted[s]), all.Y-poolGap-height, partyWidth, height)
		free = right(s.Box) + partyGap
	}
}

// enclose widens a scope to hold its children, and reports whether they stand apart.
func (s *Shape) enclose() bool {
	if s.Scope == nil {
		return true
	}
	drawn := s.Box
	for _, child := range s.Children {
		if !child.enclose() {
			return false
		}
		switch {
		case isEmpty(drawn):
			room := grow(child.Box, 2*padding)
			s.Box = union(s.Box, union(room, shift(room, -PoolBand, 0)))
		case s.Kind == Block && !overlap(drawn, child.Box): // the author drew it collapsed
			return false
		case !covers(drawn, child.Box):
			s.Box = union(s.Box, grow(child.Box, laneWidth))
		}
	}
	return !isEmpty(s.Box) && apart(s.Children)
}

// apart reports whether no two of the shapes overlap.
func apart(shapes []*Shape) bool {
	var frames []box // too large for a space, and few
	var steps *space
	if few := 40; len(shapes) > few {
		steps = newSpace(len(shapes))
	}
	for i, s := range shapes {
		inside := grow(s.Box, -1)
		switch {
		case s.Scope != nil:
			frames = append(frames, inside)
		case steps == nil:
			if slices.ContainsFunc(shapes[:i], func(other *Shape) bool { return other.Scope == nil && overlap(other.Box, inside) }) {
				return false
			}
		case steps.hits(inside, solid) > 0:
			return false
		default:
			steps.addBox(s.Box, solid)
		}
	}
	for _, frame := range frames {
		met := 0
		for _, s := range shapes {
			if overlap(frame, s.Box) {
				met++
			}
		}
		if met > 1 {
			return false
		}
	}
	return true
}

// insert finds a place for each step that has none, next to a neighbour that has.
func (d *Diagram) insert(unplaced []*Shape) bool {
	for len(unplaced) > 0 {
		before := len(unplaced)
		if unplaced = slices.DeleteFunc(unplaced, d.insertStep); len(unplaced) == before {
			return false
		}
	}
	return true
}

func (d *Diagram) insertStep(s *Shape) bool {
	const authorsTaskWidth, authorsTaskHeight, authorsGateway = 100, 60, 40
	width, height := float64(authorsTaskWidth), heightFor(s, authorsTaskWidth, authorsTaskHeight)
	if s.Kind != Task {
		width, height = authorsGateway, authorsGateway
	}
	if s.Node.Type == ipcg.Start || s.Node.Type == ipcg.End {
		width, height = eventSize, eventSize
	}
	var left, cut, y float64
	if at := slices.IndexFunc(s.Out, func(l *Link) bool { return !isEmpty(l.To.Box) }); at >= 0 {
		next := s.Out[at].To.Box
		left, cut, y = next.X-gutterWidth-width, next.X, centre(next).Y
	} else if at := slices.IndexFunc(s.In, func(l *Link) bool { return !isEmpty(l.From.Box) }); at >= 0 {
		previous := s.In[at].From.Box
		left, cut, y = right(previous)+gutterWidth, right(previous)+1, centre(previous).Y
	} else {
		return false
	}
	place := rect(left, y-height/2, width, height)
	room := grow(place, partyGap)
	if !covers(s.Parent.Box, shift(room, -PoolBand, 0)) || !covers(s.Parent.Box, room) ||
		slices.ContainsFunc(s.Parent.Children, func(other *Shape) bool { return overlap(room, other.Box) }) {
		place.X = max(left, cut)
		d.makeRoom(cut, right(place)+gutterWidth-cut)
	}
	s.Box = place
	for _, l := range slices.Concat(s.In, s.Out) {
		l.Points = nil
	}
	return true
}

// makeRoom moves all that starts at or beyond cut to the right, and stretches the scopes across it.
func (d *Diagram) makeRoom(cut, by float64) {
	push := func(s *Shape) bool {
		if s.Box.X >= cut {
			s.Box = shift(s.Box, by, 0)
		} else if s.Scope != nil && right(s.Box) >= cut {
			s.Box.Width += by
		}
		return true
	}
	walk(d.Pools, push)
	walk(d.Parties, push)
	for l := range d.Links() {
		for i, p := range l.Points {
			if p.X >= cut {
				l.Points[i].X += by
			}
		}
	}
}
