package ipcg

import (
	"errors"
	"fmt"
	"slices"
)

func (f *Flow) node(id string) *Node {
	if at := slices.IndexFunc(f.Nodes, func(n *Node) bool { return n.ID == id }); at >= 0 {
		return f.Nodes[at]
	}
	return nil
}

func (f *Flow) scope(id string) *Scope {
	if at := slices.IndexFunc(f.Scopes, func(s *Scope) bool { return s.ID == id }); at >= 0 {
		return f.Scopes[at]
	}
	return nil
}

func (f *draft) redirect(from, to string) {
	for _, e := range f.in(from) {
		f.lead(e, to)
	}
}

// cut removes the one edge that leaves a node, and returns it.
func (f *draft) cut(id string) (*Edge, error) {
	out := f.out(id)
	if len(out) != 1 {
		return nil, errors.New("the step does not have exactly one successor")
	}
	f.dropEdge(out[0])
	return out[0], nil
}

// unlink connects the predecessors of a node to its successor, and returns the edge that falls out.
func (f *draft) unlink(id string) (*Edge, error) {
	out, err := f.cut(id)
	if err == nil {
		f.redirect(id, out.To)
	}
	return out, err
}

func (f *draft) bypass(n *Node, _ Edit) error {
	var gathers []*Node
	if n.Fan != nil {
		gathers = slices.DeleteFunc(f.done().Index().Region(n).Gathers, func(g *Node) bool { return !g.Implicit })
	}
	for _, gone := range append(gathers, n) {
		if _, err := f.unlink(gone.ID); err != nil {
			return err
		}
		f.dropNode(gone)
	}
	return nil
}

func (f *draft) keepBranch(fork *Node, e Edit) error {
	out := f.out(fork.ID)
	if !slices.ContainsFunc(out, func(branch *Edge) bool { return branch.ID == e.Edge }) {
		return fmt.Errorf("no branch %q", e.Edge)
	}
	for work := slices.DeleteFunc(out, func(branch *Edge) bool { return branch.ID == e.Edge }); len(work) > 0; work = work[1:] {
		f.dropEdge(work[0])
		if n := f.node(work[0].To); n != nil && len(f.in(n.ID)) == 0 {
			work = append(work, f.out(n.ID)...)
			f.dropNode(n)
		}
	}
	for _, n := range f.Nodes {
		if n != nil && slices.Contains(n.Keeps, fork.ID) {
			n = f.change(n)
			if n.Keeps = slices.DeleteFunc(slices.Clone(n.Keeps), func(id string) bool { return id == fork.ID }); len(n.Keeps) == 0 {
				n.Frozen = ""
			}
		}
	}
	return f.bypass(fork, e)
}

func (f *draft) move(n *Node, e Edit) error {
	target, err := f.target(e)
	if err != nil {
		return err
	}
	if target == n || target.Scope != n.Scope {
		return fmt.Errorf("no other step %q in the same process", e.Target)
	}
	spare, err := f.unlink(n.ID)
	if err != nil {
		return err
	}
	f.change(n).Origin.Box = Box{}
	return f.place(n.ID, spare.ID, e)
}

// target returns the node before or after which an edit puts a step.
func (f *draft) target(e Edit) (*Node, error) {
	n := f.node(e.Target)
	if n == nil || n.Implicit && (e.isBefore() || n.Type != Join && n.Gather == nil) {
		return nil, fmt.Errorf("no step %q", e.Target)
	}
	return n, nil
}

func (e Edit) isBefore() bool { return e.Op == MoveBefore || e.Op == InsertBefore }

// place links a node that has no edges to the target of e. The edge that leaves it gets the id edge.
func (f *draft) place(id, edge string, e Edit) error {
	next := e.Target
	if e.isBefore() {
		f.redirect(next, id)
	} else {
		out := slices.DeleteFunc(f.out(e.Target), func(out *Edge) bool { return e.Edge != "" && out.ID != e.Edge })
		if len(out) != 1 {
			return fmt.Errorf("the edit does not name one connection that leaves %s", e.Target)
		}
		next = out[0].To
		f.lead(out[0], id)
	}
	f.addEdge(&Edge{ID: edge, From: id, To: next})
	return nil
}

func (f *draft) moveBehindMerge(n *Node, e Edit) error {
	own := f.out(n.ID)
	for i, id := range e.Nodes {
		other, out := f.step(id), f.out(id)
		if other == nil || other == n || slices.Contains(e.Nodes[:i], id) || len(own) > 1 ||
			!slices.EqualFunc(own, out, func(a, b *Edge) bool { return a.To == b.To }) {
			return fmt.Errorf("%q is no other step with the same successor", id)
		}
	}
	if len(e.Nodes) == 0 {
		return errors.New("the edit names no other steps")
	}
	// A merge that only these steps lead to stays, since later edits may name it.
	if merge := f.mergeAfter(own); merge != nil && len(f.in(merge.ID)) == 1+len(e.Nodes) {
		for _, id := range e.Nodes {
			_ = f.bypass(f.step(id), e) // it has one successor
		}
		return f.move(n, Edit{Op: MoveAfter, Target: merge.ID})
	}
	join := f.addImplicit(n.ID+".join", n.Scope, Join, PatternJoin)
	f.redirect(n.ID, join.ID)
	for _, id := range e.Nodes {
		f.redirect(id, join.ID)
		f.dropNode(f.step(id))
	}
	f.connect(join.ID, n.ID).Implicit = true
	return nil
}

// mergeAfter returns the implicit join to which the first of some edges leads, or nil.
func (f *draft) mergeAfter(edges []*Edge) *Node {
	if len(edges) > 0 {
		if n := f.node(edges[0].To); n != nil && n.Implicit && n.Type == Join {
			return n
		}
	}
	return nil
}

// dropNode takes along the block that the node holds, and the endpoints that only it names.
func (f *draft) dropNode(n *Node) {
	f.setNode(n, nil)
	for _, e := range slices.Concat(f.in(n.ID), f.out(n.ID)) {
		f.dropEdge(e)
	}
	for _, id := range n.Endpoints {
		if !slices.ContainsFunc(f.Nodes, func(m *Node) bool { return m != nil && slices.Contains(m.Endpoints, id) }) {
			f.Endpoints = slices.DeleteFunc(f.Endpoints, func(e *Endpoint) bool { return e.ID == id })
		}
	}
	if block := f.block(n); block != nil {
		_ = f.dropScope(block.ID) // it exists
	}
}

// block returns the scope that n holds, if any.
func (f *draft) block(n *Node) *Scope {
	if n.Invokes != nil {
		if s := f.scope(n.Invokes.Scope); s != nil && s.Kind == ScopeBlock {
			return s
		}
	}
	return nil
}

func (f *draft) dropScope(id string) error {
	if f.scope(id) == nil {
		return errors.New("no such process")
	}
	f.Scopes = slices.DeleteFunc(f.Scopes, func(s *Scope) bool { return s.ID == id })
	for _, n := range f.Nodes {
		if n != nil && n.Scope == id {
			f.dropNode(n)
		}
	}
	for _, s := range slices.Clone(f.Scopes) {
		if s.Parent == id {
			_ = f.dropScope(s.ID) // it may be gone with its holder
		}
	}
	return nil
}

// dissolveJoins removes the implicit joins that edits have left with nothing to join or nowhere to go.
// A drawing has no way to show two merges in a row, so there they become one.
func (f *draft) dissolveJoins() {
	for _, id := range f.merges {
		n, p := f.node(id), f.at(id)
		if !isMerge(n) {
			continue
		}
		if len(p.in) > 1 && len(p.out) > 0 {
			if next := f.node(f.Edges[p.out[0]].To); !f.Engine.Editor.Draws() || !isMerge(next) || next == n {
				continue
			}
		}
		_, _ = f.unlink(id) // a join with no successor has nothing to reconnect
		f.dropNode(n)
		f.dissolveJoins()
		return
	}
}
