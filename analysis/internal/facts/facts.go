// Package facts computes what analyses and rewrite rules share, once per flow and only when asked.
package facts

import (
	"slices"
	"sync"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/catalog"
	"github.com/reco/reco/analysis/internal/cfg"
	"github.com/reco/reco/analysis/internal/cost"
	"github.com/reco/reco/analysis/internal/defined"
	"github.com/reco/reco/analysis/internal/live"
	"github.com/reco/reco/analysis/internal/speed"
	"github.com/reco/reco/analysis/internal/stats"
	"github.com/reco/reco/analysis/internal/usage"
	"github.com/reco/reco/ipcg"
)

// Facts are the shared results for one flow.
type Facts struct {
	*ipcg.Index
	Graph    *cfg.Graph
	Live     func() *live.Analysis
	Messages func() []*usage.Message
	Bill     func() cost.Bill
	// Concepts gives those of the payload that reaches each reachable node.
	Concepts func() map[*ipcg.Node]ipcg.Concepts
	// Named gives the usage of the headers, properties and variables that reachable steps set.
	Named func() []analysis.Element
	Gaps  func() []defined.Gap
	// writers has, by point, the steps that may have been the last to write the payload.
	writers func() [][]*ipcg.Node
	known   usage.Known // shared between the forms of a flow

	// Stats are the user's statistics, or nil. They are set before anything is priced.
	Stats *stats.Stats
	Speed func() *speed.Estimate

	// Catalog has the other flows of the audit.
	Catalog *catalog.Catalog
	// Linked gives the facts of the flow with its calls narrowed to what the catalog's flows read.
	// Rewrites must not rest on them: a called flow can change without its callers.
	Linked func() *Facts
}

// Analyzer makes the facts of the audited flow. [Of] fetches them.
var Analyzer = &analysis.Analyzer{
	Name: "facts",
	Doc:  "Builds the control-flow graph and follows the data through it.",
	Run:  func(p *analysis.Pass) (any, error) { return New(p.Index), nil },
}

// Needed is the Requires of an analyzer that calls [Of].
var Needed = []*analysis.Analyzer{Analyzer}

// Of returns the facts of the pass's flow.
func Of(p *analysis.Pass) *Facts { return p.ResultOf(Analyzer).(*Facts) }

// New returns the facts of a flow.
func New(x *ipcg.Index) *Facts {
	f := &Facts{Index: x, Graph: cfg.Build(x), Catalog: alone, known: usage.Known{}}
	f.Live = sync.OnceValue(func() *live.Analysis { return live.Solve(f.Graph) })
	f.Messages = sync.OnceValue(func() []*usage.Message { return f.known.Messages(f.Graph, f.Live()) })
	f.Bill = sync.OnceValue(func() cost.Bill { return f.BillWithout(func(*usage.Message) bool { return false }) })
	f.Speed = sync.OnceValue(func() *speed.Estimate { return speed.Of(x, f.Stats) })
	f.Concepts = sync.OnceValue(func() map[*ipcg.Node]ipcg.Concepts { return concepts(f.Graph) })
	f.writers = sync.OnceValue(func() [][]*ipcg.Node { return payloadWriters(f.Graph) })
	f.Named = sync.OnceValue(f.named)
	f.Gaps = sync.OnceValue(func() []defined.Gap { return defined.Gaps(f.Graph) })
	f.Linked = sync.OnceValue(func() *Facts {
		if linked := f.Catalog.Link(f.Flow); linked != f.Flow {
			return f.Next(linked.Index())
		}
		return f
	})
	return f
}

// Next returns the facts of another form of the flow, under the same statistics.
func (f *Facts) Next(x *ipcg.Index) *Facts {
	next := New(x)
	next.Stats, next.known = f.Stats, f.known
	return next
}

// alone is the catalog of a flow that is analysed by itself.
var alone = catalog.New()

func (f *Facts) named() []analysis.Element {
	var elements []analysis.Element
	for _, n := range f.Flow.Nodes {
		if f.Reachable(n) {
			elements = append(elements, usage.Named(f.Index, f.Live(), n)...)
		}
	}
	return elements
}

// BillWithout prices the flow as if the chosen messages lacked their unused elements.
func (f *Facts) BillWithout(chosen func(*usage.Message) bool) cost.Bill {
	sizes := cost.Sizes{}
	for _, m := range f.Messages() {
		if m.Shape == nil {
			continue
		}
		sizes[m.Origin] = float64(m.Leaves)
		if chosen(m) {
			sizes[m.Origin] -= float64(m.Unused)
		}
	}
	return cost.Of(f.Graph, f.withFilters(sizes, f.Index), f.Stats)
}

// withFilters adds the sizes that generated content filters leave, for their nodes in x.
func (f *Facts) withFilters(sizes cost.Sizes, x *ipcg.Index) cost.Sizes {
	for _, n := range f.Flow.Nodes {
		if len(n.Body.Keeps) == 0 {
			continue
		}
		if m := f.Arriving(n); m != nil && m.Shape != nil {
			sizes[x.Node(n.ID)] = float64(m.Leaves - m.Unused)
		}
	}
	return sizes
}

// Arriving returns the message whose payload reaches n as it was produced, or nil if it is not one alone.
func (f *Facts) Arriving(n *ipcg.Node) *usage.Message {
	writers := f.PayloadWriters(n)
	for _, m := range f.Messages() {
		if len(writers) == 1 && m.Origin == writers[0] {
			return m
		}
	}
	return nil
}

// BillOf prices an edited form of the flow, with the messages as large as they are now.
func (f *Facts) BillOf(g *cfg.Graph) cost.Bill {
	x, sizes := g.Index, cost.Sizes{}
	for _, m := range f.Messages() {
		if m.Shape != nil {
			sizes[f.heir(m.Origin, x)] = float64(m.Leaves)
		}
	}
	return cost.Of(g, f.withFilters(sizes, x), f.Stats)
}

// heir returns the step of x that makes the payload which origin makes: itself, or a neighbour that has got its rows.
func (f *Facts) heir(origin *ipcg.Node, x *ipcg.Index) *ipcg.Node {
	setsBody := func(row ipcg.Assignment) bool { return row.Target.Kind == ipcg.Payload }
	if n := x.Node(origin.ID); n != nil || !slices.ContainsFunc(origin.Assignments, setsBody) {
		return n
	}
	for _, e := range slices.Concat(f.In(origin), f.Out(origin)) {
		for _, id := range []string{e.From, e.To} {
			if n := x.Node(id); n != nil && slices.ContainsFunc(n.Assignments, setsBody) && !slices.ContainsFunc(f.Node(id).Assignments, setsBody) {
				return n
			}
		}
	}
	return nil
}

// Reachable reports whether any message can get to n.
func (f *Facts) Reachable(n *ipcg.Node) bool { return len(f.Graph.Of(n)) > 0 }

// Label names a step for people.
func Label(n *ipcg.Node) string {
	if n.Name != "" {
		return "“" + n.Name + "”"
	}
	return n.ID
}

// StepsIn returns the source's steps in a scope and in the scopes inside it.
func (f *Facts) StepsIn(scope string) []*ipcg.Node {
	var steps []*ipcg.Node
	for _, n := range f.Members(scope) {
		if !n.Implicit {
			steps = append(steps, n)
		}
	}
	for _, s := range f.Flow.Scopes {
		if s.Parent == scope && s.ID != scope {
			steps = append(steps, f.StepsIn(s.ID)...)
		}
	}
	return steps
}
