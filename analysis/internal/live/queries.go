package live

import (
	"github.com/bits-and-blooms/bitset"

	"github.com/reco/reco/analysis/internal/cfg"
	"github.com/reco/reco/ipcg"
)

// State is what is live at one place.
type State struct {
	analysis *Analysis
	set      *bitset.BitSet
}

// AfterProgram is the state after a node's program, before its assignments.
func (a *Analysis) AfterProgram(n *ipcg.Node) State { return State{a, &a.step(n).afterProgram} }

// AfterBody is the state right after the last of a node's assignments that sets the payload.
func (a *Analysis) AfterBody(n *ipcg.Node) State { return State{a, &a.step(n).afterBody} }

// Target tells how surely the target of one of a node's assignments is read after it. A pattern counts as read.
func (a *Analysis) Target(n *ipcg.Node, row int) Level {
	if e := n.Assignments[row].Target; a.holder(e) == nil || a.graph.Index.Flow.Engine.Reserves(e) {
		return Read
	}
	return a.step(n).targets[row]
}

// At is the state before a point.
func (a *Analysis) At(p *cfg.Point) State { return State{a, &a.in[p.Order]} }

// Along is the state that is needed from the start of an arc.
func (a *Analysis) Along(arc cfg.Arc) State {
	s := State{a, &bitset.BitSet{}}
	a.along(s.set, arc)
	return s
}

// Level tells how surely any of the element is read later. The runtime reads what it reserves, and a
// store outlives the message.
func (s State) Level(e ipcg.Element) Level {
	a := s.analysis
	if e.Kind == ipcg.Store || a.graph.Index.Flow.Engine.Reserves(e) {
		return Read
	}
	if h := a.holder(e); h != nil {
		return a.level(s.set, h)
	}
	level := Dead
	for _, h := range a.holders {
		if h.element.Overlaps(e) {
			level = max(level, a.level(s.set, h))
		}
	}
	return level
}

// Needs returns the later reads of the payload.
func (s State) Needs() []Need { return s.analysis.needs(s.set, s.analysis.payload) }

// maxSearch bounds the search for a reader, which only serves to explain a result.
const maxSearch = 500

// Reader returns the nearest step after n that reads e at least as surely as level says, or nil.
func (a *Analysis) Reader(n *ipcg.Node, e ipcg.Element, level Level) *ipcg.Node {
	queue := append([]*cfg.Point(nil), a.graph.Of(n)...)
	seen, h := a.seen.ClearAll(), a.holder(e)
	for i := 0; h != nil && i < min(len(queue), maxSearch); i++ {
		for next := range queue[i].Next {
			if seen.Test(uint(next.Order)) || a.level(&a.in[next.Order], h) < level {
				continue
			}
			seen.Set(uint(next.Order))
			queue = append(queue, next)
			if next.Node == nil {
				continue
			}
			for _, read := range a.graph.Index.Effects(next.Node).Reads {
				if read.Kind == e.Kind && (level < Read || !read.Maybe) && read.Overlaps(e) {
					return next.Node
				}
			}
		}
	}
	return nil
}

// Named returns the headers, properties, variables and attachments that are read later.
func (s State) Named() ipcg.Set {
	var set ipcg.Set
	for _, h := range s.analysis.holders {
		if level := s.analysis.level(s.set, h); level > Dead {
			e := h.element
			e.Maybe = level < Read
			set = append(set, e)
		}
	}
	return set
}
