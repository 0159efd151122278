package camel

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/reco/reco/importers/internal/lower"
	"github.com/reco/reco/internal/camelid"
	"github.com/reco/reco/internal/cameltree"
	"github.com/reco/reco/ipcg"
)

// place is where the next node goes.
type place struct {
	file  *file
	scope *ipcg.Scope
	// open are the edges that wait for it. There are none behind an end.
	open    []*ipcg.Edge
	lastEnd *ipcg.Node
}

// add puts a node at the current place, and goes on behind it unless it ends or branches.
func (b *builder) add(n *ipcg.Node) *ipcg.Node {
	n.Scope = b.scope.ID
	b.flow.Nodes = append(b.flow.Nodes, n)
	b.readdressed = b.readdressed || slices.ContainsFunc(n.Assignments, setsAddress)
	for _, e := range b.open {
		e.To = n.ID
	}
	b.open = nil
	switch n.Type {
	case ipcg.End:
		b.lastEnd = n
	case ipcg.Fork, ipcg.Condition:
	default:
		b.leave(n)
	}
	return n
}

// leave opens a new edge from n, and makes it the current place.
func (b *builder) leave(n *ipcg.Node) *ipcg.Edge {
	b.degrees[n]++
	e := &ipcg.Edge{ID: b.ids.Take(n.ID + "/" + strconv.Itoa(b.degrees[n])), From: n.ID}
	b.flow.Edges, b.open = append(b.flow.Edges, e), []*ipcg.Edge{e}
	return e
}

// skip opens the default edge of a condition that has none in the source.
func (b *builder) skip(n *ipcg.Node) {
	e := b.leave(n)
	e.Default, e.Implicit = true, true
}

func (b *builder) implicit(id string, typ ipcg.Type, pattern ipcg.Pattern) *ipcg.Node {
	return &ipcg.Node{ID: b.ids.Take(id), Type: typ, Pattern: pattern, Implicit: true}
}

// join goes on where the branches of a step meet.
func (b *builder) join(id string, tails []*ipcg.Edge) {
	if b.open = tails; len(tails) > 1 {
		b.add(b.implicit(id+".join", ipcg.Join, ipcg.PatternJoin))
	}
}

// provided runs body only where a condition holds, which is no step of the source.
func (b *builder) provided(id string, condition *ipcg.Expression, body func()) {
	if condition == nil {
		body()
		return
	}
	test := b.add(b.implicit(id+".when", ipcg.Condition, ipcg.PatternMessageFilter))
	b.leave(test).Condition = condition
	body()
	tails := b.open
	b.skip(test)
	b.join(id, append(tails, b.open...))
}

// unforeseen is a condition that the message does not decide.
func unforeseen(text string) *ipcg.Expression {
	return &ipcg.Expression{Language: "runtime", Text: text, Role: "condition", Effects: ipcg.Effects{Varies: true}}
}

// beforeLastEnd puts a node between the last end and what leads there.
func (b *builder) beforeLastEnd(n *ipcg.Node) {
	for _, e := range slices.Backward(b.flow.Edges) {
		if e.To == b.lastEnd.ID {
			b.open = append(b.open, e)
			break // an end has one
		}
	}
	b.add(n)
	if n.Type == ipcg.Condition {
		b.leave(n)
	}
	b.open[0].To, b.open[0].Implicit = b.lastEnd.ID, true
}

// reopen draws a way past the last end, for what goes on although a message ended there: the parent of
// a copy, or a route whose handler continues. The message itself always takes the end.
func (b *builder) reopen() *ipcg.Node {
	fork := b.implicit(b.lastEnd.ID+".past", ipcg.Condition, ipcg.PatternMessageFilter)
	b.beforeLastEnd(fork)
	b.open[0].Condition = &ipcg.Expression{Language: "runtime", Text: "true", Role: "condition", Tree: &ipcg.Term{Op: ipcg.OpBoolean, Text: "true"}}
	b.skip(fork)
	return fork
}

// unreachable lists the steps behind an end as a chain that nothing enters. It leads to that end, so
// that the steps themselves are all that is wrong with the graph.
func (b *builder) unreachable(steps []*cameltree.Node) {
	var list func(steps []*cameltree.Node)
	list = func(steps []*cameltree.Node) {
		for _, src := range steps {
			k := kindOf(src)
			if src.Name != "pipeline" {
				n := b.newStep(src).node
				n.Type, n.Pattern, n.Program = ipcg.Processor, k.pattern, program(src, nil)
				b.add(n)
			}
			for _, holder := range append([]*cameltree.Node{src}, src.Named(clauses...)...) {
				if k.nest != nil {
					list(stepsOf(holder))
				}
			}
		}
	}
	first := len(b.flow.Nodes)
	if list(steps); len(b.open) > 0 {
		b.flow.Traits = append(b.flow.Traits, ipcg.Trait{Kind: ipcg.TraitBehindEnd, Node: b.flow.Nodes[first].ID})
		b.beforeLastEnd(b.implicit(b.lastEnd.ID+".join", ipcg.Join, ipcg.PatternJoin))
		b.open = nil
	}
}

// stepsOf returns the steps that run in the place where they stand. What is unknown inside an unknown
// step is taken for its configuration, and Camel 2's circuitBreaker in a loadBalance is its policy.
func stepsOf(n *cameltree.Node) []*cameltree.Node {
	return slices.DeleteFunc(n.Steps(), func(c *cameltree.Node) bool {
		configures := n.Name == cameltree.Unknown && !holdsKnownStep(c) || n.Name == "loadBalance" && c.Spelling == "circuitBreaker"
		return camelid.IsHandler(c) || c.Name == cameltree.Unknown && configures
	})
}

func holdsKnownStep(n *cameltree.Node) bool {
	return slices.ContainsFunc(n.Steps(), func(c *cameltree.Node) bool { return c.Name != cameltree.Unknown || holdsKnownStep(c) })
}

// sequence lowers steps that follow each other.
func (b *builder) sequence(steps []*cameltree.Node) {
	for i, src := range steps {
		if b.steps++; lower.CheckSteps(b.steps) != nil {
			return
		}
		if len(b.open) == 0 {
			b.unreachable(steps[i:])
			return
		}
		if kindOf(src).covers && len(stepsOf(src)) == 0 && b.resolve(src.Attr("disabled")).fixed() && !b.isDisabled(src) {
			b.step(src, steps[i+1:])
			return
		}
		b.step(src, stepsOf(src))
	}
}

// inScope adds a scope whose nodes body makes, and returns its start and its end. The end is nil if
// no message gets there.
func (b *builder) inScope(scope *ipcg.Scope, body func()) (start, end *ipcg.Node) {
	outer := b.place
	defer func() { b.place = outer }()
	if scope.Kind != ipcg.ScopeLocal {
		scope.Parent = outer.scope.ID
		scope.Transaction = cmp.Or(scope.Transaction, outer.scope.Transaction)
	}
	scope.Shared = scope.Shared || outer.scope.Shared
	b.flow.Scopes = append(b.flow.Scopes, scope)
	b.place = place{file: outer.file, scope: scope}
	start = b.add(b.implicit(scope.ID+".start", ipcg.Start, ipcg.PatternStart))
	if body(); len(b.open) > 0 {
		end = b.add(b.implicit(scope.ID+".end", ipcg.End, ipcg.PatternEnd))
	}
	return start, end
}

// newScope returns the scope for a handler or clause of the source.
func (b *builder) newScope(src *cameltree.Node, kind ipcg.ScopeKind) *ipcg.Scope {
	id, _ := b.ids.ID(src)
	return &ipcg.Scope{ID: id, Name: src.Attr("description"), Kind: kind, Origin: b.origin(src)}
}

// code adds a node for custom code that runs at this place without being a step.
func (b *builder) code(id, why string) {
	n := b.add(b.implicit(id+".code", ipcg.Processor, ipcg.PatternScript))
	n.Own, n.Gives, n.Program = ipcg.Opaque(why), unknownBody, why
}

func (b *builder) position(n *cameltree.Node) ipcg.Position {
	return ipcg.Position{File: b.file.name, Line: n.Line}
}

// origin lists a node's attributes, and its expression under the name of the language.
func (b *builder) origin(n *cameltree.Node) ipcg.Origin {
	o := ipcg.Origin{Position: b.position(n), Kind: n.Name}
	if n.Name == cameltree.Unknown {
		o.Kind = cmp.Or(n.Spelling, n.Name)
	}
	for _, a := range n.Attrs {
		o.Config = append(o.Config, ipcg.Setting{Key: a.Name, Value: a.Value})
	}
	if e := n.Expression(); e != nil {
		o.Config = append(o.Config, ipcg.Setting{Key: e.Name, Value: e.Text})
	}
	return o
}
