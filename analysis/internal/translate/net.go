// Package translate turns a flow into its timed db-net. Each node becomes a few places, whose
// transitions run its step between the two boundary transitions that check and set the concepts of the
// body. Each scope appears once: a token's colour has a stack of frames, which says where it returns to.
//
// A [Net] is the control layer in a compact form, which [Net.Fire] runs directly. [Net.Open] spells it
// out as an open net with its persistence layer.
package translate

import (
	"fmt"
	"slices"

	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/ipcg"
)

// Place is a control place of a [Net].
type Place int32

// The places that all nodes share.
const (
	// Done is the output boundary: the message has been answered, in success or failure.
	Done Place = iota
	// Nowhere takes a token whose oracle has contradicted itself.
	Nowhere
	// TooDeep takes a token whose calls nest deeper than [MaxDepth].
	TooDeep
	raising  // where rollback arcs lead
	retrying // on the way back to a step that has failed
	leaving  // on the way out of the innermost frame
	sharedPlaces
)

// MaxDepth bounds the frames of a token.
const MaxDepth = 64

// role tells the places of one node apart. A token passes those that the node needs in this order.
type role int32

const (
	arriving  role = iota // the input boundary
	running               // before the program
	holding               // in an aggregator
	copying               // before the next copy of a fan
	assigning             // before the next assignment
	calling               // before an invoked scope
	repeating             // after a round of a loop
	looping               // before the test of a loop
	departing             // the output boundary
	testing               // before the first condition; those of the others follow
)

// Net is the net of one flow.
type Net struct {
	*semantics.Machine
	Index *ipcg.Index
	// Starts are the nodes at which messages enter.
	Starts []*ipcg.Node
	// Unclear says why the net may not mean what the engine does with this flow.
	Unclear string
	// Concepts makes tokens keep track of whether their body is signed, encrypted or encoded.
	Concepts bool
	// Summaries makes tokens ask whether they may take a call as one step.
	Summaries bool
	// Strides makes a token run assignments that neither fail nor show in one transition.
	Strides bool
	// Twin, if set, is a net of the same machine. The two compile the nodes that they share once.
	Twin *Net

	// restores is set if a handler asks for the original message.
	restores bool
	// resumes is set if a handler may repeat a step, or go on behind it.
	resumes bool
	// spread has the steps that shapes have passed over, each with its assignments.
	spread []term.Term

	sites  []*site
	owners []*site // by place
	byNode map[*ipcg.Node]*site
	scopes map[string]*scope
	engine map[string]*semantics.Program

	// These, the fans of a site and the callers of a scope are set by [Net.traceable].
	trails      map[semantics.Slot]*trail
	fans        []*site
	untraceable bool
	// read has the results of [Net.readAnywhere].
	read []bool
}

// site is a node with its places. Its programs are compiled when a token first needs them.
type site struct {
	node  *ipcg.Node
	scope *scope
	base  Place
	edges []*ipcg.Edge
	next  []*site
	// rank is the position in a topological order. cyclic marks the target of an edge that breaks it.
	rank   int
	cyclic bool

	program, first, reply, failure *semantics.Program
	rows                           *semantics.Rows
	conditions                     []*semantics.Program // of the edges, or the While and Count of a loop
	gathers, fans                  []*site
	uses                           uses
	region                         []*ipcg.Node
	leaks, surveyed                bool
}

type scope struct {
	*ipcg.Scope
	number                int
	start                 *site
	handlers, completions []*scope
	around                []*scope
	callers               []*site
	when                  *semantics.Program
	summary               *summary
	drawing               bool
}

// New translates a flow, in time and space linear in its size. The machine must know the flow.
func New(m *semantics.Machine, x *ipcg.Index) *Net {
	n := &Net{
		Machine: m, Index: x, byNode: make(map[*ipcg.Node]*site, len(x.Flow.Nodes)), scopes: map[string]*scope{},
		engine: map[string]*semantics.Program{}, sites: make([]*site, 0, len(x.Flow.Nodes)),
		owners: make([]*site, sharedPlaces, int(sharedPlaces)+int(testing)*len(x.Flow.Nodes)+2*len(x.Flow.Edges)),
	}
	n.addScopes()
	sites := make([]site, len(x.Flow.Nodes))
	for i, node := range x.Flow.Nodes {
		if x.Node(node.ID) != node {
			n.Unclear = "two steps have the id " + node.ID
			continue
		}
		sites[i] = site{node: node, scope: n.scopes[node.Scope], base: Place(len(n.owners)), edges: x.Out(node)}
		n.addSite(&sites[i])
	}
	next := make([]*site, 0, len(x.Flow.Edges))
	for _, s := range n.sites {
		for _, e := range s.edges {
			next = append(next, n.byNode[x.Node(e.To)])
		}
		s.next = slices.Clip(next[len(next)-len(s.edges):])
	}
	n.rank()
	return n
}

func (n *Net) addScopes() {
	for i, s := range n.Index.Flow.Scopes {
		if n.scopes[s.ID] != nil {
			n.Unclear = "two processes have the id " + s.ID
		}
		n.scopes[s.ID] = &scope{Scope: s, number: i}
	}
	for _, s := range n.Index.Flow.Scopes {
		switch parent := n.scopes[s.Parent]; {
		case parent == nil:
		case s.Kind == ipcg.ScopeHandler:
			parent.handlers = append(parent.handlers, n.scopes[s.ID])
			n.resumes = n.resumes || n.scopes[s.ID].returnsToStep()
			n.restores = n.restores || n.scopes[s.ID].handler().Original
		case s.Kind == ipcg.ScopeCompletion:
			parent.completions = append(parent.completions, n.scopes[s.ID])
		}
	}
}

func (n *Net) addSite(s *site) {
	n.sites, n.byNode[s.node] = append(n.sites, s), s
	places := int(testing)
	if s.node.Type == ipcg.Condition {
		places += len(s.edges) + 1
	} else if len(s.edges) > 1 && s.node.Type != ipcg.Fork {
		n.Unclear = fmt.Sprintf("%d connections leave step %s, which is no router or multicast", len(s.edges), s.node.ID)
	}
	for range places {
		n.owners = append(n.owners, s)
	}
	switch {
	case s.node.Type != ipcg.Start || s.scope == nil:
	case s.scope.Kind == ipcg.ScopeMain:
		n.Starts = append(n.Starts, s.node)
		fallthrough
	case s.scope.start == nil:
		s.scope.start = s
	default:
		n.Unclear = "process " + s.scope.ID + " has several starts"
	}
}

// rank numbers the sites in reverse postorder.
func (n *Net) rank() {
	const open = -1
	left := len(n.sites)
	var visit func(*site)
	visit = func(s *site) {
		s.rank = open
		for _, next := range slices.Backward(s.next) {
			switch next.rank {
			case 0:
				visit(next)
			case open:
				next.cyclic = true
			}
		}
		s.rank, left = left, left-1
	}
	for _, s := range n.sites {
		if s.rank == 0 {
			visit(s)
		}
	}
}

func (s *site) at(r role) Place { return s.base + Place(r) }

// forks reports whether each edge of the node gets a copy, and splits whether each part of the message does.
func (s *site) forks() bool  { return s.node.Type == ipcg.Fork }
func (s *site) splits() bool { return s.node.Fan != nil && !s.forks() }

func (s *site) aggregates() bool {
	return s.node.Pattern == ipcg.PatternAggregator && s.node.Gather == nil
}

// tries reports whether the site is a try block. No handler around it sees a failure before it is left, a
// stop passes its completion by, and the failure of its completion does not replace an earlier one.
func (s *site) tries() bool {
	return s != nil && s.node.Pattern == ipcg.PatternBlock && s.node.Operation == "try"
}

// bypassed reports whether the site is a condition that only keeps the steps after a throw within reach.
func (s *site) bypassed() bool {
	if !s.node.Implicit || len(s.edges) != 2 || s.edges[0].Condition == nil || s.next[0].node.Ending != ipcg.EndFail {
		return false
	}
	tree := s.edges[0].Condition.Tree
	return tree != nil && tree.Op == ipcg.OpBoolean && tree.Text == "true"
}

func (s *site) receives() bool {
	return s.node.Type == ipcg.Start && s.scope != nil && s.scope.Kind == ipcg.ScopeMain
}

// Node returns the node to which a place belongs, or nil.
func (n *Net) Node(p Place) *ipcg.Node {
	if s := n.owners[p]; s != nil {
		return s.node
	}
	return nil
}

// Has reports whether the flow has that very node.
func (n *Net) Has(node *ipcg.Node) bool { return n.byNode[node] != nil }

// Head reports whether a place is the head of a cycle. Every cycle has one. Unless bounded is set,
// a token may go round it for ever.
func (n *Net) Head(p Place) (head, bounded bool) {
	s := n.owners[p]
	if s == nil {
		return p == retrying, true
	}
	switch role(p - s.base) {
	case arriving:
		return s.cyclic, false
	case copying:
		return s.splits(), true
	case looping:
		return true, s.node.Invokes.Max > 0 || s.node.Invokes.While == nil
	default:
		return false, false
	}
}

var transitions [testing + 1]func(*Net, *site, *Token) semantics.Status

func init() { // a plain initializer would refer to itself
	transitions = [...]func(*Net, *site, *Token) semantics.Status{
		arriving: (*Net).arrive, running: (*Net).run, holding: (*Net).hold, copying: (*Net).nextCopy, assigning: (*Net).assign,
		calling: (*Net).call, repeating: (*Net).repeat, looping: (*Net).loop, departing: (*Net).depart, testing: (*Net).test,
	}
}

// Fire moves a token that has not ended along one transition, or along its rollback arc if the step
// fails. A token that the oracle suspends stays as it was. Fire lets a token pass a boundary that
// [Net.Refused] objects to, since an engine runs the step all the same.
func (n *Net) Fire(t *Token) semantics.Status {
	before := *t
	var status semantics.Status
	switch s := n.owners[t.Place]; {
	case s != nil:
		status = transitions[min(role(t.Place-s.base), testing)](n, s, t)
	case t.Place == raising:
		status = n.raise(t)
	case t.Place == retrying:
		t.Place, t.failed = t.failed, Done
	case t.Place == leaving:
		status = n.leave(t)
	}
	switch {
	case status == semantics.Suspended:
		*t = before
	case status == semantics.Failed:
		t.rollBack(before.Place)
	case len(t.frames) > MaxDepth:
		t.Place = TooDeep
	}
	return status
}

// rollBack takes the rollback arc of the transition at a place.
func (t *Token) rollBack(from Place) {
	t.Place, t.failed, t.row, t.order = raising, from, 0, ""
	t.Set(semantics.Caught, t.Exit.Cause)
}

// Refused returns the concepts for which the boundary of a node keeps a token out; the zero value if none.
func (n *Net) Refused(t *Token) ipcg.Concepts {
	if s := n.owners[t.Place]; s != nil && t.Place == s.at(arriving) {
		return s.node.Needs.Refused(t.Concepts)
	}
	return ipcg.Concepts{}
}
