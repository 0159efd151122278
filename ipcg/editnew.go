package ipcg

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
)

// add puts a copy of a specified step into a scope, without edges.
func (f *draft) add(step *Node, scope string) (*Node, error) {
	if step == nil || step.ID == "" || f.node(step.ID) != nil {
		return nil, errors.New("the edit must carry a step with a new id")
	}
	n := *step
	n.Scope = scope
	f.addNode(&n)
	return &n, nil
}

func (f *draft) addImplicit(id, scope string, typ Type, pattern Pattern) *Node {
	for f.node(id) != nil {
		id += "_"
	}
	n := &Node{ID: id, Scope: scope, Type: typ, Pattern: pattern, Implicit: true}
	f.addNode(n)
	return n
}

// edgeID names the next edge that leaves a node. The branches of a new fork are "id/1", "id/2" and so on.
func (f *draft) edgeID(from string) string {
	for number := 1; ; number++ {
		id := from + "/" + strconv.Itoa(number)
		if !slices.ContainsFunc(f.Edges, func(e *Edge) bool { return e != nil && e.ID == id }) {
			return id
		}
	}
}

func (f *draft) connect(from, to string) *Edge {
	e := &Edge{ID: f.edgeID(from), From: from, To: to}
	f.addEdge(e)
	return e
}

func (f *draft) insert(e Edit) error {
	target, err := f.target(e)
	if err != nil {
		return err
	}
	n, err := f.add(e.Step, target.Scope)
	if err != nil {
		return err
	}
	return f.place(n.ID, f.edgeID(n.ID), e)
}

// replace puts a new step in the place of a sequence, which keeps its inner edges. The step has no
// outgoing edge yet, and next is where the sequence led.
func (f *draft) replace(sequence []string, step *Node) (n *Node, next string, err error) {
	if len(sequence) == 0 {
		return nil, "", errors.New("the edit names no steps")
	}
	for i, id := range sequence {
		out := f.out(id)
		if f.step(id) == nil || len(out) != 1 || i > 0 && (id != next || len(f.in(id)) != 1) {
			return nil, "", fmt.Errorf("%q is no step of a plain sequence", id)
		}
		next = out[0].To
	}
	if n, err = f.add(step, f.step(sequence[0]).Scope); err != nil {
		return nil, "", err
	}
	f.redirect(sequence[0], n.ID)
	_, err = f.cut(sequence[len(sequence)-1])
	return n, next, err
}

func (f *draft) extract(e Edit) error { return f.enclose(e.Nodes, e.Step, ScopeLocal) }

// enclose moves a sequence into the new scope that step invokes. Its start and end have the ids of the
// scope with "_start" and "_end".
func (f *draft) enclose(sequence []string, step *Node, kind ScopeKind) error {
	if step == nil || step.Invokes == nil || f.scope(step.Invokes.Scope) != nil {
		return errors.New("the edit must carry a step that invokes a new process")
	}
	call, next, err := f.replace(sequence, step)
	if err != nil {
		return err
	}
	f.connect(call.ID, next)
	scope := &Scope{ID: step.Invokes.Scope, Name: step.Name, Kind: kind}
	if outer := f.scope(call.Scope); outer != nil {
		scope.Transaction = outer.Transaction
	}
	if kind == ScopeBlock {
		scope.Parent = call.Scope
	}
	f.Scopes = append(f.Scopes, scope)
	for _, id := range sequence {
		n := f.change(f.step(id))
		n.Scope, n.Origin.Box = scope.ID, Box{}
		if block := f.block(n); block != nil {
			moved := *block
			moved.Parent, f.Scopes[slices.Index(f.Scopes, block)] = scope.ID, &moved
		}
	}
	start, end := f.addImplicit(scope.ID+"_start", scope.ID, Start, PatternStart), f.addImplicit(scope.ID+"_end", scope.ID, End, PatternEnd)
	start.Implicit, end.Implicit = !f.Engine.Editor.Draws(), !f.Engine.Editor.Draws()
	f.connect(start.ID, sequence[0])
	f.connect(sequence[len(sequence)-1], end.ID)
	return nil
}

func (f *draft) wrap(e Edit) error {
	if e.Step != nil && e.Step.Fan == nil && len(e.Branches) == 1 {
		return f.enclose(e.Branches[0], e.Step, ScopeBlock)
	}
	if e.Step == nil || e.Step.Fan == nil || slices.ContainsFunc(e.Branches, func(b []string) bool { return len(b) == 0 }) {
		return errors.New("the edit must carry a fan with steps for each branch, or a block with one branch")
	}
	fan, next, err := f.replace(slices.Concat(e.Branches...), e.Step)
	if err != nil {
		return err
	}
	gather, err := f.add(e.Gather, fan.Scope)
	if err != nil {
		return err
	}
	gather.Implicit = !f.Engine.Editor.Draws()
	f.connect(gather.ID, next)
	meeting := gather
	if len(e.Branches) > 1 {
		meeting = f.addImplicit(fan.ID+"_join", fan.Scope, Join, PatternJoin)
		meeting.Implicit = gather.Implicit
		f.connect(meeting.ID, gather.ID)
	}
	for _, branch := range e.Branches {
		last := branch[len(branch)-1]
		_, _ = f.cut(last) // that of the last branch is cut already
		f.connect(fan.ID, branch[0])
		f.connect(last, meeting.ID)
	}
	return nil
}
