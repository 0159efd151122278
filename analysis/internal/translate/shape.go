package translate

import (
	"slices"
	"strings"

	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/ipcg"
)

// Shape returns a term that is equal for two nets of one machine if all that a message can reach from
// these starts is the same in both, up to ids and labels, steps that do nothing, and how a fixed
// sequence of assignments is spread over steps.
func (n *Net) Shape(start *ipcg.Node) term.Term {
	d, s := n.newDrawing(), n.byNode[start]
	d.add(d.site(s), term.Bool(n.Index.Flow.Engine.Watched != ""))
	reply, failure := n.answers(s)
	d.add(reply.Symbol, failure.Symbol)
	return d.finish()
}

// SpreadsAlike reports whether the shapes drawn so far of two nets had their assignments in the same steps.
func (n *Net) SpreadsAlike(other *Net) bool { return slices.Equal(n.spread, other.spread) }

// drawing numbers sites and scopes in the order in which it finds them.
type drawing struct {
	*Net
	numbers map[*site]int
	scopes  map[*scope]int
	work    []*site
	terms   []term.Term
	// programs and traits are those of all that has been drawn.
	programs []*semantics.Program
	traits
}

func (n *Net) newDrawing() *drawing {
	return &drawing{Net: n, numbers: map[*site]int{}, scopes: map[*scope]int{}}
}

func (d *drawing) finish() term.Term {
	for i := 0; i < len(d.work); i++ {
		d.describe(d.work[i])
	}
	return d.Make(term.Apply, d.terms...)
}

func (d *drawing) symbol(p *semantics.Program) term.Term {
	d.programs = append(d.programs, p)
	return p.Symbol
}

func (d *drawing) add(terms ...term.Term) { d.terms = append(d.terms, terms...) }

func (d *drawing) site(s *site) term.Term {
	if s == nil {
		return term.Absent
	}
	if _, known := d.numbers[s]; !known {
		d.numbers[s], d.work = len(d.numbers), append(d.work, s)
	}
	return term.Of(d.numbers[s])
}

func (d *drawing) describe(s *site) {
	d.include(s.traits())
	d.step(s)
	d.scope(s.scope)
	for _, next := range s.next {
		d.way(s, next)
	}
	if call := s.node.Invokes; call != nil {
		d.callee(d.Net.scopes[call.Scope])
	}
}

// step draws what a site does, without its scope, its successors and what it invokes.
func (d *drawing) step(s *site) {
	node := s.node
	d.add(d.Symbol(string(node.Type)), d.Symbol(string(node.Ending)), d.symbol(d.program(s)), term.Of(len(node.Assignments)), term.Of(len(s.edges)))
	for _, row := range d.rows(s).Programs {
		d.row(row)
		d.add(d.Symbol(row.Row.Group))
	}
	for i, e := range s.edges {
		d.add(d.expression(s, i, e.Condition))
	}
	d.add(term.Bool(node.Fan != nil), term.Bool(s.fan().Parallel), term.Bool(s.fan().StopOnError), term.Bool(node.Gather != nil), term.Bool(node.Invokes != nil))
	if g := node.Gather; g != nil {
		d.add(d.Symbol(string(g.Payload)), d.Symbol(string(g.State)), term.Of(len(node.Picks)))
		for _, picked := range node.Picks {
			d.add(d.Symbol(strings.Join(spell(picked), "\x00")))
		}
	}
	if call := node.Invokes; call != nil {
		d.add(d.Symbol(string(call.Mode)), d.expression(s, len(s.edges), call.Count), d.expression(s, len(s.edges)+1, call.While))
	}
}

func (d *drawing) row(p *semantics.Program) {
	d.add(d.symbol(p), term.Bool(p.Row.Target.Wild), term.Bool(p.Row.Target.Maybe))
}

// way draws the assignments on the way from a site to the next that does anything else.
func (d *drawing) way(from, to *site) {
	var rows []*semantics.Program
	for ; !from.steersByNeighbour() && to.scope == from.scope; to = to.next[0] {
		more, plain := d.plainRows(to)
		if !plain {
			break
		}
		rows, d.spread = append(rows, more...), append(d.spread, term.Absent)
		for _, row := range more {
			d.spread = append(d.spread, row.Symbol)
		}
		d.include(to.traits())
	}
	d.add(d.site(to), term.Of(len(rows)))
	for _, row := range d.Sorted(rows) {
		d.row(row)
	}
}

// steersByNeighbour reports whether it matters which step comes right after the site; see [site.bypassed].
func (s *site) steersByNeighbour() bool {
	return s.node.Implicit && len(s.edges) == 2 && s.edges[0].Condition != nil
}

// plainRows returns the assignments of a step that has nothing else to it, and whose bounds cannot show.
func (n *Net) plainRows(s *site) (rows []*semantics.Program, plain bool) {
	node := s.node
	if node.Type != ipcg.Processor || len(s.next) != 1 || s.edges[0].Condition != nil || s.cyclic || s.aggregates() ||
		node.Fan != nil || node.Gather != nil || node.Invokes != nil || n.Index.Flow.Engine.Watched != "" || !n.program(s).Idle() {
		return nil, false
	}
	rows, plain = n.rows(s).Sequence()
	return rows, plain && !(n.resumes && slices.ContainsFunc(rows, func(p *semantics.Program) bool { return p.Effects.MayFail }))
}

func (d *drawing) callee(s *scope) {
	if s == nil {
		return
	}
	if sum := d.summarise(s); sum != nil {
		d.add(d.symbol(sum.program))
		d.include(sum.traits)
		return
	}
	d.scope(s)
	d.add(d.site(s.start))
}

func (d *drawing) expression(s *site, index int, e *ipcg.Expression) term.Term {
	if e == nil {
		return term.Absent
	}
	return d.symbol(d.condition(s, index, e))
}

func (d *drawing) scope(s *scope) {
	number, known := d.scopes[s]
	if known || s == nil {
		d.add(term.Of(number), term.Bool(s == nil))
		return
	}
	d.scopes[s] = len(d.scopes)
	d.add(d.Symbol(string(s.Kind)), d.Symbol(s.Transaction), term.Of(len(s.handlers)), term.Of(len(s.completions)))
	d.include(traits{handles: len(s.handlers) > 0, lingers: len(s.completions) > 0})
	for _, inner := range s.handlers {
		d.handler(inner.handler())
		d.callee(inner)
	}
	for _, inner := range s.completions {
		d.callee(inner)
	}
}

func (d *drawing) handler(h *ipcg.Handler) {
	d.add(d.Symbol(strings.Join(h.Catches, ",")), d.Symbol(string(h.Resume)), term.Bool(h.Original), term.Of(max(h.Retries+1, 0)))
	if d.add(term.Bool(h.When != nil)); h.When != nil {
		d.add(d.symbol(d.Expression(nil, h.When)))
	}
}
