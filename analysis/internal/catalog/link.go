package catalog

import (
	"slices"
	"strings"

	"github.com/reco/reco/analysis/internal/cfg"
	"github.com/reco/reco/analysis/internal/live"
	"github.com/reco/reco/ipcg"
)

// callee is a flow as seen through one of its senders.
type callee struct {
	Ref
	// open gives the flow. It and entrance are dropped when the work on the summary begins.
	open     func() *ipcg.Flow
	entrance *ipcg.Endpoint
	summary  *summary // nil while it is being worked out
}

// summary is what a callee does with the message that it gets.
type summary struct {
	reads  ipcg.Set
	writes ipcg.Set
	input  *ipcg.Shape
	// returnsPayload is set when it replies with the payload as it came.
	returnsPayload bool
	// moves is set when it can fail with parts of the payload in other places, and its caller gets those.
	moves bool
	// stops is set when it can end its caller's flow too, with the message as it is then.
	stops bool
}

// equal takes any two schemas for equal, since a call expects only that of its first callee.
func (s *summary) equal(other *summary) bool {
	return s.returnsPayload == other.returnsPayload && s.moves == other.moves && s.stops == other.stops &&
		(s.input == nil) == (other.input == nil) && slices.Equal(s.reads, other.reads) && slices.Equal(s.writes, other.writes)
}

// aftermath tells what a flow may look at when a call does not come back as usual.
type aftermath struct {
	// handles is set if it goes on after a failure.
	handles bool
	// onStop is what it sees of a message that stops early.
	onStop ipcg.Set
}

func aftermathOf(flow *ipcg.Flow) (a aftermath) {
	a.handles = slices.ContainsFunc(flow.Scopes, func(s *ipcg.Scope) bool { return s.Kind == ipcg.ScopeHandler || s.Kind == ipcg.ScopeCompletion })
	for _, e := range flow.Endpoints {
		a.onStop = a.onStop.With(e.Reply...)
	}
	if slices.ContainsFunc(flow.Nodes, func(n *ipcg.Node) bool { return n.Gather != nil && n.Gather.Payload != ipcg.SurvivorOriginal }) {
		a.onStop = ipcg.Opaque("").Reads
	}
	return a
}

// Link returns the flow with each call of another flow in the catalog narrowed to what that flow
// reads and writes. It returns flow itself if there is no such call.
func (c *Catalog) Link(flow *ipcg.Flow) *ipcg.Flow {
	c.seal.Do(c.resolve)
	return c.link(flow)
}

func (c *Catalog) link(flow *ipcg.Flow) *ipcg.Flow {
	called := map[string][]*callee{} // by endpoint
	for _, e := range channels(flow, ipcg.Receiver) {
		if len(c.callees[e.Channel]) > 0 && len(c.callers[e.Channel]) > 0 {
			called[e.ID] = c.callees[e.Channel]
		}
	}
	if len(called) == 0 {
		return flow
	}
	linked, after := *flow, aftermathOf(flow)
	linked.Nodes = slices.Clone(flow.Nodes)
	for i, n := range flow.Nodes {
		// Only a plain call just hands the message over; an enricher or a gather also works on it.
		plain := n.Pattern == ipcg.PatternRequestReply || n.Pattern == ipcg.PatternSend || n.Pattern == ipcg.PatternEnd
		if plain && len(n.Endpoints) == 1 && called[n.Endpoints[0]] != nil && n.Own.Opaque == "" {
			linked.Nodes[i] = c.narrow(n, called[n.Endpoints[0]], after)
		}
	}
	return &linked
}

// narrow returns a call with the effects of its callees.
func (c *Catalog) narrow(call *ipcg.Node, callees []*callee, after aftermath) *ipcg.Node {
	n := *call
	n.Own.Reads = nil
	var writes ipcg.Set
	var seen []*summary
	for _, callee := range callees {
		s := c.summarise(callee)
		if s == nil {
			return call
		}
		if slices.ContainsFunc(seen, s.equal) { // a catalog often has several copies of a flow
			continue
		}
		seen = append(seen, s)
		n.Own.Reads = n.Own.Reads.With(intersect(call.Own.Reads, s.reads)...)
		if s.stops && call.Own.Writes.Overlaps(ipcg.All(ipcg.Payload)) {
			n.Own.Reads = n.Own.Reads.With(perhaps(intersect(call.Own.Reads, after.onStop))...)
		}
		if s.moves && after.handles {
			n.Own.Reads = n.Own.Reads.With(ipcg.All(ipcg.Payload).Perhaps())
		}
		writes = writes.With(s.writes...)
		if n.Body.Input == nil {
			n.Body.Input = s.input
		}
		if s.returnsPayload && call.Own.Overwrites.Overlaps(ipcg.All(ipcg.Payload)) {
			n.Body.Carries = []ipcg.Carry{{}}
		}
	}
	for _, e := range call.Own.Reads {
		if e.Kind == ipcg.Store {
			n.Own.Reads = n.Own.Reads.With(e)
		}
	}
	n.Own.Writes = nil
	for _, e := range call.Own.Writes {
		if e.Wild && e.Name == "*" && e.Kind != ipcg.Store {
			n.Own.Writes = n.Own.Writes.With(intersect(ipcg.Set{e}, writes)...)
		} else { // what the adapter itself sets
			n.Own.Writes = n.Own.Writes.With(e)
		}
	}
	return &n
}

// intersect returns a set that has at least the elements which a and b share.
func intersect(a, b ipcg.Set) ipcg.Set {
	var shared ipcg.Set
	for _, x := range a {
		for _, y := range b {
			if !x.Overlaps(y) {
				continue
			}
			narrower := y
			if y.Wild && (!x.Wild || y.Name == "*") || y.Kind == ipcg.Payload && x.Path != "" {
				narrower = x
			}
			narrower.Maybe = x.Maybe || y.Maybe
			shared = append(shared, narrower)
		}
	}
	return shared
}

// summarise finds what a callee reads and writes, unless it does more than its model shows. Headers that
// merely come back to the caller are not read: the caller's own later steps decide about them. The same
// holds for a payload that the callee never changes, and does not copy into something that comes back.
func (c *Catalog) summarise(callee *callee) *summary {
	if callee.open == nil {
		return callee.summary
	}
	called, entrance := callee.open(), callee.entrance
	if callee.open, callee.entrance = nil, nil; called.Engine.Watched != "" || len(called.Defects) > 0 {
		return nil
	}
	flow := *c.link(called)
	x := flow.Index()
	var writes, copies ipcg.Set
	for _, n := range flow.Nodes {
		if n.Type != ipcg.Start {
			writes = append(writes, x.Effects(x.Node(n.ID)).Writes...)
		}
		for _, row := range n.Assignments {
			if row.Target.Kind != ipcg.Payload && live.Copies(row) {
				copies = append(copies, row.Target)
			}
		}
	}
	writes, copies = ipcg.Set{}.With(writes...), ipcg.Set{}.With(copies...)
	changes := writes.Overlaps(ipcg.All(ipcg.Payload))
	flow.Endpoints = slices.Clone(flow.Endpoints)
	for i, e := range flow.Endpoints {
		quiet := *e
		quiet.Reply = slices.DeleteFunc(slices.Clone(e.Reply), func(r ipcg.Element) bool { return r.Kind != ipcg.Payload || !changes })
		quiet.Reply = quiet.Reply.With(perhaps(intersect(e.Reply, copies))...)
		quiet.ReplyOnFailure = intersect(e.ReplyOnFailure, copies)
		flow.Endpoints[i] = &quiet
	}

	s := &summary{returnsPayload: !changes, writes: writes, moves: c.moves(called, entrance), stops: stops(called, entrance)}
	liveness := live.Solve(cfg.Build(flow.Index()))
	for _, n := range flow.Nodes {
		if slices.Contains(n.Endpoints, entrance.ID) {
			s.add(liveness.AfterProgram(n), entrance)
			s.reads = s.reads.With(x.ProgramEffects(n).Reads...)
		}
	}
	s.reads, s.writes, callee.summary = detached(s.reads), detached(s.writes), s
	return s
}

// moves reports whether a callee, or a flow that it calls, may leave its caller a rearranged payload when it fails.
func (c *Catalog) moves(flow *ipcg.Flow, entrance *ipcg.Endpoint) bool {
	rearranges := func(n *ipcg.Node) bool {
		return slices.ContainsFunc(n.Body.Carries, func(carry ipcg.Carry) bool { return carry.From != carry.To })
	}
	callsMover := func(e *ipcg.Endpoint) bool {
		return slices.ContainsFunc(c.callees[e.Channel], func(next *callee) bool { return next.summary != nil && next.summary.moves })
	}
	return entrance.ReplyOnFailure.Overlaps(ipcg.All(ipcg.Payload)) &&
		(slices.ContainsFunc(flow.Nodes, rearranges) || slices.ContainsFunc(channels(flow, ipcg.Receiver), callsMover))
}

// stops reports whether a callee that shares all of its caller's state may end the processing for both.
func stops(flow *ipcg.Flow, entrance *ipcg.Endpoint) bool {
	finishes := func(s *ipcg.Scope) bool {
		return s.Handler != nil && (s.Handler.Resume == ipcg.ResumeFinish || s.Handler.Resume == ipcg.ResumeUnknown)
	}
	return slices.Contains(entrance.Reply, ipcg.All(ipcg.Property)) &&
		(slices.ContainsFunc(flow.Scopes, finishes) || slices.ContainsFunc(flow.Nodes, func(n *ipcg.Node) bool { return n.Ending == ipcg.EndStop }))
}

func (s *summary) add(state live.State, entrance *ipcg.Endpoint) {
	reads := intersect(entrance.Admits, state.Named())
	for _, need := range state.Needs() {
		if need.Shape != nil && s.input == nil {
			s.input = need.Shape
		}
		if need.Shape == nil {
			// What only decides whether the callee fails counts as a look at the root.
			if need.Level == live.OnFailure {
				need.Path, need.Shallow = "", true
			}
			reads = append(reads, ipcg.Element{Kind: ipcg.Payload, Path: need.Path, Shallow: need.Shallow, Maybe: need.Level < live.Read})
		}
	}
	s.reads = s.reads.With(reads...)
}

// detached copies the texts of a set into one of its own, so that its flow can be freed.
func detached(set ipcg.Set) ipcg.Set {
	var texts strings.Builder
	size := 0
	for _, e := range set {
		size += len(e.Kind) + len(e.Name) + len(e.Path)
	}
	texts.Grow(size)
	keep := func(s string) string {
		texts.WriteString(s)
		return texts.String()[texts.Len()-len(s):]
	}
	set = slices.Clone(set)
	for i, e := range set {
		set[i].Kind, set[i].Name, set[i].Path = ipcg.Kind(keep(string(e.Kind))), keep(e.Name), keep(e.Path)
	}
	return set
}

func perhaps(set ipcg.Set) ipcg.Set {
	for i := range set {
		set[i].Maybe = true
	}
	return set
}
