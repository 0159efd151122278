package live

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/reco/reco/ipcg"
)

// assignments turns what is live after a node's assignments into what is live before them. The
// groups may run in any order: each may feed the others, and none hides anything from them.
func (a *Analysis) assignments(live, failure *bitset.BitSet, n *ipcg.Node, s *step) {
	exposed := make([]bitset.BitSet, len(s.groups))
	for range s.groups { // a value can pass through every group in turn
		for g, rows := range s.groups {
			after := live.Clone()
			for other := range exposed {
				if other != g {
					after.InPlaceUnion(&exposed[other])
				}
			}
			exposed[g] = *a.group(after, failure, n, s, rows)
		}
	}
	for _, row := range n.Assignments {
		a.overwrite(live, row.Target)
	}
	for g := range exposed {
		live.InPlaceUnion(&exposed[g])
	}
}

// group goes backwards through rows, and returns what they read from before the first.
func (a *Analysis) group(after, failure *bitset.BitSet, n *ipcg.Node, s *step, rows []int) *bitset.BitSet {
	exposed := &bitset.BitSet{}
	for _, i := range slices.Backward(rows) {
		row := n.Assignments[i]
		after.InPlaceUnion(exposed)
		if i == s.bodyRow {
			s.afterBody.InPlaceUnion(after)
		}
		target := a.holder(row.Target)
		if target != nil {
			s.targets[i] = max(s.targets[i], a.level(after, target))
		}
		copies := target != nil && Copies(row) && !a.graph.Index.Flow.Engine.Reserves(row.Target)
		var wanted []Need
		if copies {
			wanted = a.needs(after, target)
		}
		a.overwrite(after, row.Target)
		a.overwrite(exposed, row.Target)
		switch {
		case copies:
			a.pass(exposed, wanted, row, n)
		case row.Value != nil:
			a.read(exposed, row.Value.Effects.Reads, Read, n)
		}
		if row.Value != nil && row.Value.Effects.MayFail {
			exposed.InPlaceUnion(failure)
		}
	}
	return exposed
}

// Copies reports whether an assignment only moves the payload or a named element elsewhere.
func Copies(row ipcg.Assignment) bool {
	if row.Value == nil || row.Value.Tree == nil || len(row.Value.Tree.Args) > 0 ||
		slices.ContainsFunc(row.Value.Effects.Reads, func(e ipcg.Element) bool { return e.Wild || e.Path != "" }) {
		return false
	}
	op := row.Value.Tree.Op
	return op == ipcg.OpBody || op == ipcg.OpHeader || op == ipcg.OpProperty || op == ipcg.OpVariable
}

// pass hands what is wanted of a copy on to its source.
func (a *Analysis) pass(live *bitset.BitSet, wanted []Need, row ipcg.Assignment, n *ipcg.Node) {
	for _, source := range row.Value.Effects.Reads {
		limit := Read
		if source.Maybe {
			limit = Maybe
		}
		for _, h := range a.aliases(source) {
			for _, need := range wanted {
				need.Level = min(need.Level, limit)
				if need.By == nil && h == a.payload {
					need.By = n
				}
				a.add(live, h, need)
			}
			if h != a.payload {
				a.add(live, h, Need{Shallow: true, Level: limit}) // the name is read, whatever becomes of the copy
			}
			if row.Value.Effects.MayFail {
				a.add(live, h, Need{Level: OnFailure, By: n})
			}
		}
	}
}
