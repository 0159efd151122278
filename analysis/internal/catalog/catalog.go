// Package catalog holds what the flows of one audit need to know about each other: who calls whom,
// what a callee reads, and what they have in common.
package catalog

import (
	"cmp"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/reco/reco/internal/packed"
	"github.com/reco/reco/ipcg"
)

// Catalog is filled by [Catalog.Add] before the first question is asked. It is safe for concurrent
// use, and its answers do not depend on the order in which flows were added. It keeps whole flows
// only if they are called and call on, and only until that first question.
type Catalog struct {
	mu        sync.Mutex
	callees   map[string][]*callee // by channel
	callers   map[string][]Caller
	sequences map[uint64][]Ref
	stores    []storeUse
	flows     int
	keptNodes atomic.Int64

	seal sync.Once
}

// Ref names a flow of the catalog.
type Ref struct{ ID, Source string }

func refOf(flow *ipcg.Flow) Ref { return Ref{flow.ID, flow.Source} }

func (r Ref) compare(other Ref) int {
	return cmp.Or(cmp.Compare(r.Source, other.Source), cmp.Compare(r.ID, other.ID))
}

// Caller is a flow that sends to a channel.
type Caller struct {
	Ref
	// Sets are the headers and properties that it sets, or lets in, by name.
	Sets ipcg.Set
	// Open is set if it may also send names that it does not spell: those of its own callers, or of code.
	Open bool
}

// New returns an empty catalog.
func New() *Catalog {
	return &Catalog{callees: map[string][]*callee{}, callers: map[string][]Caller{}, sequences: map[uint64][]Ref{}}
}

// Add takes note of a flow.
func (c *Catalog) Add(flow *ipcg.Flow) {
	x := flow.Index()
	windows, stores := sequences(x), sharedStores(x)
	caller := Caller{Ref: refOf(flow)}
	entrances, exits := channels(flow, ipcg.Sender), channels(flow, ipcg.Receiver)
	if exits != nil {
		caller.Sets, caller.Open = namedWrites(x), entrances != nil || SetsAnyName(x)
	}
	callees, open := make([]*callee, len(entrances)), func() *ipcg.Flow { return flow }
	if entrances != nil && exits != nil {
		open = c.keep(flow)
	}
	for i, e := range entrances {
		if callees[i] = (&callee{Ref: caller.Ref, open: open, entrance: e}); exits == nil { // no other flow matters to it
			c.summarise(callees[i])
		}
	}

	c.mu.Lock()
	defer c.mu.Unlock()
	c.flows, c.stores = c.flows+1, append(c.stores, stores...)
	for i, e := range entrances {
		c.callees[e.Channel] = append(c.callees[e.Channel], callees[i])
	}
	for _, e := range exits {
		c.callers[e.Channel] = append(c.callers[e.Channel], caller)
	}
	for _, w := range windows {
		c.addSequence(w.hash, refOf(flow))
	}
}

// wholeNodes bounds the flows that wait as they are. Further ones are packed.
const wholeNodes = 10_000

// keep returns what gives the flow back.
func (c *Catalog) keep(flow *ipcg.Flow) func() *ipcg.Flow {
	if c.keptNodes.Add(int64(len(flow.Nodes))) > wholeNodes {
		if p := packed.Pack(flow); p != nil {
			return p.Unpack
		}
	}
	return func() *ipcg.Flow { return flow }
}

// channels returns the endpoints of one direction at which flows can meet.
func channels(flow *ipcg.Flow, direction ipcg.Direction) (found []*ipcg.Endpoint) {
	for _, e := range flow.Endpoints {
		if e.Channel != "" && e.Direction == direction {
			found = append(found, e)
		}
	}
	return found
}

// SetsAnyName reports whether a step of the flow runs code that may set headers or properties of any name.
func SetsAnyName(x *ipcg.Index) bool {
	return slices.ContainsFunc(x.Flow.Nodes, func(n *ipcg.Node) bool {
		return len(n.Endpoints) == 0 && slices.ContainsFunc(x.Effects(x.Node(n.ID)).Writes, func(e ipcg.Element) bool { return e.Name == "*" && e.Kind != ipcg.Store })
	})
}

func namedWrites(x *ipcg.Index) ipcg.Set {
	var writes []ipcg.Element
	for _, n := range x.Flow.Nodes {
		sets := x.ProgramEffects(x.Node(n.ID)).Writes
		for _, row := range n.Assignments {
			if row.Value != nil {
				sets = sets.With(row.Target)
			}
		}
		for _, sender := range x.Endpoints(n) {
			sets = sets.With(sender.Admits...)
		}
		for _, e := range sets {
			if !e.Wild && (e.Kind == ipcg.Header || e.Kind == ipcg.Property) {
				writes = append(writes, ipcg.Named(e.Kind, e.Name))
			}
		}
	}
	return detached(ipcg.Set{}.With(writes...))
}

// Callers returns the flows that send to a channel.
func (c *Catalog) Callers(channel string) []Caller {
	c.seal.Do(c.resolve)
	return c.callers[channel]
}

// resolve summarises every callee that has a caller. It goes in a fixed order, because flows that
// call each other in a circle are cut where the circle is entered.
func (c *Catalog) resolve() {
	for _, callers := range c.callers {
		slices.SortFunc(callers, func(a, b Caller) int { return a.compare(b.Ref) })
	}
	for _, callees := range c.callees {
		slices.SortStableFunc(callees, func(a, b *callee) int { return a.compare(b.Ref) })
	}
	for _, channel := range slices.Sorted(maps.Keys(c.callers)) {
		for _, callee := range c.callees[channel] {
			c.summarise(callee)
		}
	}
	maps.DeleteFunc(c.callees, func(channel string, _ []*callee) bool { return c.callers[channel] == nil })
}
