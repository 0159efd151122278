// Package cfg spells out every way in which state can travel through a flow: along edges, into and
// out of calls, round loops, to handlers, and past the copies that a splitter or multicast makes.
// Data-flow analyses run on this one graph and need not know about scopes.
package cfg

import (
	"slices"
	"sync"

	"github.com/reco/reco/ipcg"
)

// Graph is the control-flow graph of a flow. A scope appears once for each call of it, so that what
// follows one call does not leak to the others.
type Graph struct {
	Index   *ipcg.Index
	Entries []*Point
	// Points are those that an entry reaches, each before its successors unless they form a loop.
	Points []*Point

	listed sync.Once
	byNode map[*ipcg.Node][]*Point
}

// Point is one occurrence of a node, or a junction between occurrences.
type Point struct {
	Order int        // the position in Graph.Points
	Node  *ipcg.Node // nil for a junction
	Arcs  []Arc
	// Fail gets the state if the point fails. It is nil if it cannot.
	Fail *Point
	// Reads is what a junction looks at: a reply to the sender, or a handler's condition.
	Reads ipcg.Set
	// Failed marks the end of a failure that nothing handled.
	Failed bool
	// Before is the junction in front of a fan, with the state that it copies, or in front of a loop
	// whose first round comes before its test.
	Before *Point
	// Openers are the calls or fans that the point closes. It runs no more often than they do.
	Openers []*Point

	seen bool // while the graph is sorted
}

// Passage tells whether a part of the state travels along an arc.
type Passage uint8

// The passages.
const (
	Passes Passage = iota
	MayPass
	Stays
)

// Arc leads from one point to the next.
type Arc struct {
	To             *Point
	Edge           *ipcg.Edge // the edge that it stands for, if any
	Payload, State Passage
	// Share is the modelled fraction of messages that take the arc; zero on an exceptional one.
	Share float64
}

// Of returns the reachable occurrences of a node.
func (g *Graph) Of(n *ipcg.Node) []*Point {
	g.listed.Do(g.list)
	return g.byNode[n]
}

func (g *Graph) list() {
	g.byNode = make(map[*ipcg.Node][]*Point, len(g.Index.Flow.Nodes))
	for i, p := range g.Points {
		if earlier := g.byNode[p.Node]; earlier != nil {
			g.byNode[p.Node] = append(earlier, p)
		} else if p.Node != nil {
			g.byNode[p.Node] = g.Points[i : i+1 : i+1]
		}
	}
}

// Next yields the points that can follow p, the one for its failure too.
func (p *Point) Next(yield func(*Point) bool) {
	for _, a := range p.Arcs {
		if !yield(a.To) {
			return
		}
	}
	if p.Fail != nil {
		yield(p.Fail)
	}
}

// sort lists the reachable points in reverse postorder. Exceptional ways are explored last and on
// their own, so that they cannot disturb the order of the usual ones.
func (g *Graph) sort() {
	order := make([]*Point, 0, 2*len(g.Index.Flow.Nodes))
	var visit func(p *Point, usual bool)
	visit = func(p *Point, usual bool) {
		if p.seen {
			return
		}
		p.seen = true
		if !usual && p.Fail != nil {
			visit(p.Fail, usual)
		}
		for _, a := range slices.Backward(p.Arcs) {
			if !usual || a.Share > 0 {
				visit(a.To, usual)
			}
		}
		order = append(order, p)
	}
	for _, entry := range slices.Backward(g.Entries) {
		visit(entry, true)
	}
	slices.Reverse(order)
	g.Points, order = order, nil
	for _, p := range g.Points {
		for next := range p.Next {
			visit(next, false)
		}
	}
	slices.Reverse(order)
	g.Points = append(g.Points, order...)

	for i, p := range g.Points {
		p.Order = i
	}
}
