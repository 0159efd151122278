package ipcg

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Editor says which edits can be written back to a kind of source. A nil Editor takes them all.
type Editor struct {
	// Name is the engine's, for messages.
	Name string
	// Drawn is set when the source is a graph whose connections can lead anywhere, and whose starts,
	// ends, joins and gathers are steps. Otherwise it nests blocks.
	Drawn bool
	// Steps are those that can be built.
	Steps []StepKind
	// Settings lists what [Configure] can change, by the pattern of a step or the adapter of an endpoint.
	Settings map[string][]string
	// SerialTransactions is set when nothing may run in parallel within a transaction.
	SerialTransactions bool
}

// StepKind is a kind of step that can be built.
type StepKind struct {
	Pattern   Pattern
	Operation string
	// Prefix starts the ids of such steps.
	Prefix string
	// NotIn lists the scopes that cannot hold the step, and Single is set when a scope can hold only
	// one of its pattern.
	NotIn  []ScopeKind
	Single bool
	// Transaction names the transaction that the step needs, if any.
	Transaction string
}

// Draws reports whether the source is [Editor.Drawn].
func (ed *Editor) Draws() bool { return ed != nil && ed.Drawn }

// kind returns how a step is built, and whether it can be.
func (ed *Editor) kind(step *Node) (StepKind, bool) {
	if ed == nil {
		return StepKind{}, true
	}
	for _, k := range ed.Steps {
		if k.Pattern == step.Pattern && k.Operation == step.Operation {
			return k, true
		}
	}
	return StepKind{}, false
}

// Unwritable says why the edits cannot be written back to the source of f, or returns "".
// Whether they fit the flow at all is for [Flow.Apply] to say. For edits that bypass a step without a
// fan, or drop or move rows, it looks only at the steps named, their neighbours, and the edges of those.
func (f *Flow) Unwritable(edits ...Edit) string {
	if f.Engine.Frozen != "" {
		return f.Engine.Frozen + f.placeOf(edits)
	}
	if f.Engine.Editor == nil {
		return ""
	}
	edited := f.draft()
	for run := range runs(edits) {
		e := run[0]
		why := cmp.Or(edited.frozen(e), edited.misjoined(e), edited.unmovable(e), edited.unconfigurable(e))
		if why != "" || edited.apply(run) != nil {
			return why
		}
		for _, step := range []*Node{e.Step, e.Gather} {
			if step != nil && why == "" {
				why = edited.unbuildable(edited.node(step.ID), e.Op == Configure)
			}
		}
		if why != "" {
			return why
		}
	}
	return ""
}

// placeOf tells where the first step that the edits touch stands, or else the flow.
func (f *Flow) placeOf(edits []Edit) string {
	at := f.Origin.Position
	for _, e := range slices.Backward(edits) {
		for _, id := range slices.Backward(e.steps()) {
			if n := f.node(id); n != nil && n.Origin.Position.Line > 0 {
				at = n.Origin.Position
			}
		}
	}
	if at.Line == 0 {
		return ""
	}
	return fmt.Sprintf("; see %s:%d", at.File, at.Line)
}

// steps returns the ids of the steps that an edit names.
func (e Edit) steps() []string {
	return slices.Concat([]string{e.Node, e.Target}, e.Nodes, slices.Concat(e.Branches...))
}

func label(n *Node) string { return "“" + cmp.Or(n.Name, n.ID) + "”" }

func (f *draft) frozen(e Edit) string {
	for _, id := range e.steps() {
		n := f.node(id)
		if n == nil {
			continue
		}
		if s := f.scope(n.Scope); s != nil && s.Shared {
			return label(n) + " is shared with other flows"
		}
		if n.Pinned && e.Op == Extract {
			return label(n) + " would behave differently in another process"
		}
		if n.Frozen != "" {
			return label(n) + " has to be changed by hand: " + n.Frozen
		}
	}
	return ""
}

// misjoined finds edits that a drawing cannot show: there a join waits for all its inputs, while the
// inputs of any other step are alternatives.
func (f *draft) misjoined(e Edit) string {
	if !f.Engine.Editor.Drawn {
		return ""
	}
	waits := func(n *Node) bool { return n != nil && n.Type == Join && !n.Implicit }
	if target := f.node(e.Target); target != nil && (target.Implicit || e.isBefore() && (waits(target) || target.Type == Start)) {
		return "no step can stand in that place next to " + label(target)
	}
	in, out := f.in(e.Node), f.out(e.Node)
	if e.Op == KeepBranch {
		out = slices.DeleteFunc(out, func(branch *Edge) bool { return branch.ID != e.Edge })
	}
	if len(out) != 1 || !slices.Contains([]EditOp{BypassNode, KeepBranch, MoveBefore, MoveAfter, MoveBehindMerge}, e.Op) {
		return ""
	}
	n, next := f.node(e.Node), f.node(out[0].To)
	merged := slices.ContainsFunc(in, func(edge *Edge) bool { return len(in) > 1 || f.step(edge.From) == nil && len(f.in(edge.From)) > 1 })
	if n != nil && (merged || e.Op == MoveBehindMerge) && waits(n) != waits(next) {
		return "the branches that meet at " + label(n) + " would meet in another way, since a join waits for all of them"
	}
	return ""
}

func (f *draft) unmovable(e Edit) string {
	n, target := f.step(e.Node), f.step(e.Target)
	switch {
	case n == nil || target == nil:
	case e.Op == AppendRows || e.Op == PrependRows:
		for _, row := range n.Assignments {
			if !slices.Contains(target.Takes, row.Form) || setsBody(row) && slices.ContainsFunc(target.Assignments, setsBody) {
				return fmt.Sprintf("%s cannot take the row for %s", label(target), row.Target)
			}
		}
	case e.Op == MoveBefore || e.Op == MoveAfter:
		if n.Type != Processor && n.Type != ExternalCall && n.Type != Merge || !f.Engine.Editor.Drawn && n.Fan != nil {
			return label(n) + " cannot move; its neighbours can"
		}
	}
	return ""
}

func (f *draft) unconfigurable(e Edit) string {
	n := f.step(e.Node)
	if e.Op != Configure || n == nil {
		return ""
	}
	owner := string(n.Pattern)
	if at := slices.IndexFunc(f.Endpoints, func(p *Endpoint) bool { return p.ID == e.Target }); at >= 0 {
		owner = f.Endpoints[at].Adapter
	}
	for _, s := range e.Settings {
		if !slices.Contains(f.Engine.Editor.Settings[owner], s.Key) {
			return fmt.Sprintf("%s has no setting for the %s of %s", f.Engine.Editor.Name, s.Key, label(n))
		}
	}
	return ""
}

// unbuildable looks at a new or reconfigured step in its place.
func (f *draft) unbuildable(n *Node, exists bool) string {
	ed, scope := f.Engine.Editor, f.scope(n.Scope)
	k, ok := ed.kind(n)
	what := strings.TrimSpace(n.Operation + " " + string(n.Pattern))
	sibling := func(m *Node) bool { return m != nil && m != n && m.Scope == n.Scope && m.Pattern == n.Pattern }
	switch {
	case scope == nil:
	case ed.SerialTransactions && scope.Transaction != "" && n.Fan != nil && n.Fan.Parallel:
		return ed.Name + " runs nothing in parallel within a transaction"
	case exists:
	case !ok:
		return fmt.Sprintf("%s has no step for this: %s", ed.Name, what)
	case slices.Contains(k.NotIn, scope.Kind):
		return fmt.Sprintf("%s allows no %s in a %s process", ed.Name, n.Pattern, scope.Kind)
	case k.Single && slices.ContainsFunc(f.Nodes, sibling):
		return fmt.Sprintf("%s allows only one %s in a process", ed.Name, n.Pattern)
	case k.Transaction != "" && k.Transaction != scope.Transaction:
		return fmt.Sprintf("in %s the %s needs a %s transaction", ed.Name, n.Pattern, k.Transaction)
	}
	return ""
}
