package cfg

import (
	"slices"

	"github.com/reco/reco/ipcg"
)

// Calls can double the graph at every level. Past this many points for each node of the flow, further
// calls share an occurrence of their scope, which is less precise but still sound.
const pointsPerNode = 20

// Build returns the control-flow graph of a flow.
func Build(x *ipcg.Index) *Graph {
	b := builder{
		x: x, budget: pointsPerNode * len(x.Flow.Nodes),
		inner: map[string][]*ipcg.Scope{}, last: map[string]*occurrence{}, regions: map[*ipcg.Node]ipcg.Region{},
	}
	for _, s := range x.Flow.Scopes {
		b.inner[s.Parent] = append(b.inner[s.Parent], s)
	}
	g := &Graph{Index: x}
	for _, s := range x.Flow.Scopes {
		if s.Kind != ipcg.ScopeMain {
			continue
		}
		done, failed := b.point(Point{}), b.point(Point{Failed: true})
		for _, n := range x.Members(s.ID) {
			for _, e := range x.Endpoints(n) {
				done.Reads, failed.Reads = done.Reads.With(e.Reply...), failed.Reads.With(e.ReplyOnFailure...)
			}
		}
		g.Entries = append(g.Entries, b.scope(s, exits{back: done, stop: done, fail: failed}))
	}
	g.sort()
	return g
}

type builder struct {
	x       *ipcg.Index
	budget  int
	inner   map[string][]*ipcg.Scope
	last    map[string]*occurrence
	regions map[*ipcg.Node]ipcg.Region
	spare   []roomyPoint
}

const maxBatch = 128

type roomyPoint struct {
	Point
	arc [1]Arc
}

// exits are where control goes from inside a scope.
type exits struct {
	back, stop, fail *Point
	// resumes are the ends of the handlers that go on after the step that failed.
	resumes []*Point
}

// occurrence is one copy of a scope.
type occurrence struct {
	entry *Point
	exits
	building bool
	points   map[*ipcg.Node]*Point
	// finish is where the scope's handlers end the flow.
	finish    *Point
	originals []original
}

// original is a handler that gets the message as it was at a start.
type original struct {
	start   *ipcg.Node
	handler *Point
}

func (p *Point) link(to *Point, share float64) { p.Arcs = append(p.Arcs, Arc{To: to, Share: share}) }

// point adds a point, with room for one arc. A large flow has tens of thousands, so they are allocated in batches.
func (b *builder) point(p Point) *Point {
	if len(b.spare) == 0 {
		b.spare = make([]roomyPoint, min(len(b.x.Flow.Nodes)/2+8, maxBatch))
	}
	room := &b.spare[0]
	b.spare, room.Point = b.spare[1:], p
	room.Arcs = room.arc[:0]
	return &room.Point
}

func (b *builder) junction(to *Point, share float64) *Point {
	p := b.point(Point{})
	p.link(to, share)
	return p
}

// scope adds an occurrence of s that leaves through outer, and returns its entry.
func (b *builder) scope(s *ipcg.Scope, outer exits) *Point {
	if o := b.last[s.ID]; o != nil && (o.building || b.budget < 0) {
		o.back.link(outer.back, 0)
		o.stop.link(outer.stop, 0)
		o.fail.link(outer.fail, 0)
		return o.entry
	}
	members := b.x.Members(s.ID)
	o := &occurrence{entry: b.point(Point{}), building: true, points: make(map[*ipcg.Node]*Point, len(members))}
	o.exits = exits{b.junction(outer.back, 1), b.junction(outer.stop, 1), b.junction(outer.fail, 0), outer.resumes}
	o.finish = b.junction(o.stop, 0)
	b.last[s.ID] = o
	b.budget -= len(members) + 1

	inside := b.attach(s, o)
	for _, n := range members {
		p := b.point(Point{Node: n})
		if n.Fan != nil || n.Invokes != nil && n.Invokes.TestsLast {
			p.Before = b.point(Point{})
		}
		o.points[n] = p
		if n.Type == ipcg.Start {
			o.entry.link(p, 1)
		}
	}
	if len(o.entry.Arcs) == 0 {
		o.entry.link(o.back, 1)
	}
	inRegion := b.fans(members, o, inside)
	for _, n := range members {
		from, ok := inRegion[n]
		if !ok {
			from = inside
		}
		b.node(o.points[n], o, from)
	}
	o.building = false
	return o.entry
}

// attach adds the handlers and completions of s, and returns the exits for its steps.
func (b *builder) attach(s *ipcg.Scope, o *occurrence) exits {
	inside := o.exits
	inside.fail = b.junction(o.fail, 0)
	for _, sub := range b.inner[s.ID] {
		switch sub.Kind {
		case ipcg.ScopeCompletion:
			b.completion(sub, o)
		case ipcg.ScopeHandler:
			b.handler(sub, o, &inside)
		default: // a block is entered by its node
		}
	}
	return inside
}

func (b *builder) completion(s *ipcg.Scope, o *occurrence) {
	after := b.point(Point{})
	for _, exit := range []*Point{o.back, o.stop, o.fail} {
		after.link(exit.Arcs[0].To, 0)
	}
	entry := b.scope(s, exits{back: after, stop: after, fail: after})
	o.back.Arcs[0].Share, after.Arcs[0].Share = 0, 1 // the usual way out leads through the completion
	o.back.link(entry, 1)
	o.stop.link(entry, 0)
	o.fail.link(entry, 0)
}

func (b *builder) handler(s *ipcg.Scope, o *occurrence, inside *exits) {
	h := s.Handler
	if h == nil {
		h = &ipcg.Handler{Resume: ipcg.ResumeUnknown}
	}
	may := func(r ipcg.Resume) bool { return h.Resume == r || h.Resume == ipcg.ResumeUnknown }
	end := b.point(Point{})
	if may(ipcg.ResumeFinish) {
		end.link(o.finish, 0)
	}
	if may(ipcg.ResumeRethrow) {
		end.link(o.fail, 0)
	}
	if may(ipcg.ResumeScope) {
		end.link(o.back, 0)
	}
	if may(ipcg.ResumeStep) {
		inside.resumes = append(slices.Clip(inside.resumes), end)
	}
	entry := b.junction(b.scope(s, exits{back: end, stop: o.finish, fail: o.fail, resumes: o.resumes}), 0)
	if h.When != nil {
		entry.Reads = h.When.Effects.Reads
	}
	inside.fail.link(entry, 0)
	if h.Original {
		for _, n := range b.x.Members(s.Parent) {
			if n.Type == ipcg.Start {
				o.originals = append(o.originals, original{n, entry})
			}
		}
	}
}

// node connects p to what follows it.
func (b *builder) node(p *Point, o *occurrence, to exits) {
	n, last := p.Node, p
	if n.Invokes != nil {
		last = b.call(p, to)
	}
	out := b.x.Out(n)
	left := 1.0
	for i, e := range out {
		share := left
		if n.Type == ipcg.Condition && i < len(out)-1 {
			share = left / 2
			left -= share
		}
		next := b.x.Node(e.To)
		last.Arcs = append(last.Arcs, o.arc(e, next, share))
		// What a finished copy has set may show after another copy has failed.
		if next.Gather != nil && next.Gather.State == ipcg.SurvivorAny {
			last.Arcs = append(last.Arcs, Arc{To: to.fail, Payload: Stays, State: MayPass})
		}
	}
	if len(out) == 0 {
		end(last, n.Ending, to)
	}
	for _, from := range o.originals {
		if from.start == n {
			p.link(from.handler, 0)
		}
	}
	rowFails := func(row ipcg.Assignment) bool { return row.Value != nil && row.Value.Effects.MayFail }
	if b.x.ProgramEffects(n).MayFail || slices.ContainsFunc(n.Assignments, rowFails) {
		p.Fail = to.fail
		for _, resume := range to.resumes {
			for _, a := range last.Arcs {
				resume.link(a.To, 0)
			}
		}
	}
}

func end(p *Point, ending ipcg.Ending, to exits) {
	switch ending {
	case ipcg.EndStop:
		p.link(to.stop, 1)
	case ipcg.EndFail:
		p.link(to.fail, 0)
	case ipcg.EndEscalate:
		p.link(to.fail, 0)
		p.link(to.back, 1)
	default:
		p.link(to.back, 1)
	}
}

// call connects p to the scope that it invokes, and returns the point after the call.
func (b *builder) call(p *Point, to exits) *Point {
	call, after := p.Node.Invokes, b.point(Point{Openers: []*Point{p}})
	callee := b.x.Scope(call.Scope)
	if p.Before != nil {
		p.Before.link(p, 0)
	}
	if callee == nil {
		unknown := b.point(Point{Reads: ipcg.Opaque("").Reads, Fail: to.fail})
		p.link(unknown, 1)
		unknown.link(after, 1)
		return after
	}
	to.back = after
	switch call.Mode {
	case ipcg.CallCopy:
		nowhere := b.point(Point{})
		p.link(b.scope(callee, exits{back: nowhere, stop: nowhere, fail: nowhere}), 1)
		p.link(after, 1)
	case ipcg.CallMaybe:
		p.link(b.scope(callee, to), 0.5)
		p.link(after, 0.5)
	case ipcg.CallLoop:
		b.loop(p, callee, to)
	default:
		p.link(b.scope(callee, to), 1)
	}
	return after
}

// loop lets the body run any number of times. The usual way through it is one round.
func (b *builder) loop(test *Point, body *ipcg.Scope, to exits) {
	after, round := to.back, b.point(Point{})
	to.back = round
	entry := b.scope(body, to)
	if test.Before != nil {
		test.Before.link(entry, 1)
		test.Openers = []*Point{test.Before}
		round.link(test, 1)
		test.link(entry, 0)
		test.link(after, 1)
		return
	}
	test.link(entry, 1)
	test.link(after, 0)
	round.link(test, 0)
	round.link(after, 1)
}
