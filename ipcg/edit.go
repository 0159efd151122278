package ipcg

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
)

// EditOp is a kind of [Edit].
type EditOp string

// The edits. Each names steps and scopes of the source, or ones that an earlier edit has added, so
// that an exporter can carry it out with the source alone.
const (
	// BypassNode removes Node, which has one outgoing edge. Its incoming edges stay, with their
	// conditions and their order, and lead to its successor. An implicit gather goes with its fan.
	BypassNode EditOp = "bypass-node"
	// DropNode removes Node, which nothing reaches, with its edges and its endpoints.
	DropNode EditOp = "drop-node"
	// DropScope removes Scope with its nodes and the scopes inside it.
	DropScope EditOp = "drop-scope"
	// KeepBranch removes the edges of the fork or condition Node but Edge, with all that only they lead
	// to, and then bypasses Node.
	KeepBranch EditOp = "keep-branch"

	// DropAssignment removes the row Key from Node.
	DropAssignment EditOp = "drop-assignment"
	// AppendRows moves all rows of Node behind those of Target, and PrependRows in front of them. A
	// moved row keeps its group, and gets the key that [MovedKey] returns.
	AppendRows  EditOp = "append-rows"
	PrependRows EditOp = "prepend-rows"

	// MoveBefore bypasses Node and puts it in front of Target, whose incoming edges then lead to it.
	MoveBefore EditOp = "move-before"
	// MoveAfter bypasses Node and puts it on the edge that leaves Target; where there are several, on
	// Edge. Behind a splitter is thus inside its region. In a source that nests blocks, Target may be
	// the implicit join or gather that closes one.
	MoveAfter EditOp = "move-after"
	// MoveBehindMerge lets Node take the place of Nodes too, which have the same successor or, like
	// it, are ends: they are removed, and their incoming edges lead to Node.
	MoveBehindMerge EditOp = "move-behind-merge"

	// InsertBefore and InsertAfter put the new Step where MoveBefore and MoveAfter would.
	InsertBefore EditOp = "insert-before"
	InsertAfter  EditOp = "insert-after"
	// Extract moves the sequence Nodes into a new local process, and puts Step in their place. Step
	// invokes that process, and gives it its name.
	Extract EditOp = "extract"
	// Wrap puts the new Step around Branches, which together are one sequence. A Step with a Fan gets
	// each of them as a branch, and is closed by Gather, after a join if there are several. A Step that
	// invokes a scope gets one branch as that block.
	Wrap EditOp = "wrap"
	// Configure changes Settings of Node or, if Target names one of its endpoints, of that. Step is Node
	// as it is afterwards.
	Configure EditOp = "configure"
)

// Edit is one change to a flow. A rewrite is a list of them, carried out in order.
type Edit struct {
	Op     EditOp   `json:"op"`
	Node   string   `json:"node,omitempty"`
	Nodes  []string `json:"nodes,omitempty"`
	Scope  string   `json:"scope,omitempty"`
	Key    string   `json:"key,omitempty"`
	Target string   `json:"target,omitempty"`
	Edge   string   `json:"edge,omitempty"`

	// Step and Gather specify new steps, with ids from [Flow.Names]. An exporter builds them from Name,
	// Pattern, Operation, Arguments, Resource, Expressions, Assignments, Fan and Invokes; analyses trust
	// the rest, so it must be true of what is built. Scope is filled in.
	Step     *Node      `json:"step,omitempty"`
	Gather   *Node      `json:"gather,omitempty"`
	Branches [][]string `json:"branches,omitempty"`
	// Settings are named as the arguments of a step are, whatever the source calls them.
	Settings []Setting `json:"settings,omitempty"`
	// Files are the resources that the new steps run.
	Files []File `json:"files,omitempty"`
}

// File is a generated resource. A step refers to it by having Name as its Resource; the exporter
// chooses the folder.
type File struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

// MovedKey returns the key that a row of the step from has in the step to which it was moved.
func MovedKey(from, key string) string { return from + ":" + key }

// String names the edit and what it is about.
func (e Edit) String() string {
	subject := cmp.Or(e.Node, e.Scope)
	if subject == "" && e.Step != nil {
		subject = e.Step.ID
	}
	return string(e.Op) + " " + subject
}

// operations carry out each kind of edit, but for [DropAssignment].
var operations = map[EditOp]func(*draft, Edit) error{
	BypassNode:      onStep((*draft).bypass),
	DropNode:        onStep(func(f *draft, n *Node, _ Edit) error { f.dropNode(n); return nil }),
	DropScope:       func(f *draft, e Edit) error { return f.dropScope(e.Scope) },
	KeepBranch:      onStep((*draft).keepBranch),
	AppendRows:      onStep((*draft).moveRows),
	PrependRows:     onStep((*draft).moveRows),
	MoveBefore:      onStep((*draft).move),
	MoveAfter:       onStep((*draft).move),
	MoveBehindMerge: onStep((*draft).moveBehindMerge),
	InsertBefore:    (*draft).insert,
	InsertAfter:     (*draft).insert,
	Extract:         (*draft).extract,
	Wrap:            (*draft).wrap,
	Configure:       onStep((*draft).configure),
}

func onStep(operation func(*draft, *Node, Edit) error) func(*draft, Edit) error {
	return func(f *draft, e Edit) error {
		n := f.step(e.Node)
		if n == nil {
			return errors.New("no such step")
		}
		return operation(f, n, e)
	}
}

// Apply returns a copy of f with the edits carried out. [Flow.Unwritable] tells whether its source
// can take them too.
func (f *Flow) Apply(edits ...Edit) (*Flow, error) {
	edited := f.draft()
	tidy := false
	for run := range runs(edits) {
		e := run[0]
		spares := tidy && edited.sparesJoins(e)
		if err := edited.apply(run); err != nil {
			return nil, fmt.Errorf("%s: %w", e, err)
		}
		if !spares && e.Op != DropAssignment && e.Op != AppendRows && e.Op != PrependRows {
			edited.dissolveJoins() // after each edit, so that it does not matter how they are batched
			tidy = true
		}
	}
	return edited.done(), nil
}

// runs yields each edit alone, but those together that drop rows of one step one after the other.
func runs(edits []Edit) iter.Seq[[]Edit] {
	return func(yield func([]Edit) bool) {
		for from, to := 0, 1; to <= len(edits); to++ {
			if to < len(edits) && edits[from].Op == DropAssignment && edits[to].Op == DropAssignment && edits[from].Node == edits[to].Node {
				continue
			}
			if !yield(edits[from:to]) {
				return
			}
			from = to
		}
	}
}

func (f *draft) apply(run []Edit) error {
	operation := operations[run[0].Op]
	if run[0].Op == DropAssignment {
		operation = onStep(func(f *draft, n *Node, _ Edit) error { return f.dropAssignments(n, run) })
	}
	if operation == nil {
		return errors.New("no such edit")
	}
	for _, e := range run {
		for _, file := range e.Files {
			f.Resources = append(f.Resources, Resource{Path: file.Name, Kind: "generated", Used: true})
		}
	}
	return operation(f, run[0])
}

// sparesJoins reports whether an edit only takes a plain step out of a sequence, as most do. Looking
// for joins to dissolve costs far more than such an edit.
func (f *draft) sparesJoins(e Edit) bool {
	if e.Op != BypassNode {
		return false
	}
	n, in, out := f.step(e.Node), f.in(e.Node), f.out(e.Node)
	if n == nil || n.Fan != nil || n.Invokes != nil || len(in) != 1 || len(out) != 1 {
		return false
	}
	return f.step(in[0].From) != nil || f.step(out[0].To) != nil
}

func (f *draft) dropAssignments(n *Node, edits []Edit) error {
	stays := make(map[string]bool, len(n.Assignments))
	for _, row := range n.Assignments {
		stays[row.Key] = true
	}
	for _, e := range edits {
		if !stays[e.Key] {
			return fmt.Errorf("no row %q", e.Key)
		}
		stays[e.Key] = false
	}
	f.change(n).setRows(slices.DeleteFunc(slices.Clone(n.Assignments), func(a Assignment) bool { return !stays[a.Key] }))
	return nil
}

// setRows gives a step fewer rows. A modifier that no longer sets the body passes its concepts on.
func (n *Node) setRows(rows []Assignment) {
	if n.Assignments = rows; n.Pattern == PatternModifier && !slices.ContainsFunc(rows, setsBody) {
		n.Gives = Concepts{}
	}
}

func setsBody(a Assignment) bool { return a.Target.Kind == Payload }

func (f *draft) moveRows(n *Node, e Edit) error {
	target := f.step(e.Target)
	if target == nil || target == n || target.Pattern != PatternModifier || n.Pattern != PatternModifier {
		return fmt.Errorf("%q is no other modifier", e.Target)
	}
	moved := slices.Clone(n.Assignments)
	for i := range moved {
		moved[i].Key = MovedKey(n.ID, moved[i].Key)
	}
	if target = f.change(target); e.Op == AppendRows {
		target.Assignments, target.Gives = slices.Concat(target.Assignments, moved), target.Gives.After(n.Gives)
	} else {
		target.Assignments, target.Gives = slices.Concat(moved, target.Assignments), n.Gives.After(target.Gives)
	}
	f.change(n).setRows(nil)
	return nil
}

func (f *draft) configure(n *Node, e Edit) error {
	if e.Step == nil || e.Step.ID != n.ID || e.Target != "" && !slices.Contains(n.Endpoints, e.Target) {
		return errors.New("the edit must carry the changed step, and may name one of its endpoints")
	}
	changed := f.change(n)
	*changed = *e.Step
	changed.Scope = n.Scope
	return nil
}
