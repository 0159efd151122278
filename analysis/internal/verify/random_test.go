package verify

import (
	"slices"
	"testing"

	"github.com/reco/reco/analysis/internal/nettest"
	"github.com/reco/reco/ipcg"
)

// parts reports whether one of so many random oracles gets different events from the two flows.
func parts(flows [2]*ipcg.Index, worlds uint64) bool {
	l := check{flows: flows}.lockstep(false, false)
	starts, _ := pairStarts(l)
	for world := range worlds {
		p := l.arrival(starts[0], nil)
		oracles := [2]*nettest.Oracle{{Seed: world}, {Seed: world}}
		for i, oracle := range oracles {
			for l.Oracle = oracle; !p.sides[i].Ended(); {
				l.nets[i].Fire(&p.sides[i].Token)
			}
		}
		if !slices.Equal(oracles[0].Events, oracles[1].Events) {
			return true
		}
	}
	return false
}

// changes drops a modifier's first row and, if another modifier follows, joins or swaps the two.
func changes(x *ipcg.Index, n *ipcg.Node) [][]ipcg.Edit {
	all := [][]ipcg.Edit{{{Op: ipcg.DropAssignment, Node: n.ID, Key: "0"}}}
	if out := x.Out(n); len(out) == 1 && x.Node(out[0].To).Pattern == ipcg.PatternModifier {
		all = append(all, []ipcg.Edit{{Op: ipcg.MoveAfter, Node: n.ID, Target: out[0].To}})
		for _, op := range []ipcg.EditOp{ipcg.PrependRows, ipcg.AppendRows} {
			all = append(all, []ipcg.Edit{{Op: op, Node: n.ID, Target: out[0].To}, {Op: ipcg.BypassNode, Node: n.ID}})
		}
	}
	return all
}

// Plain runs have no shapes, summaries, merges or invariants, and so put those to the test.
func TestProofsHoldOnRandomRuns(t *testing.T) {
	proved, refused := 0, 0
	for seed := range uint64(120) {
		flow := nettest.Flow(seed)
		for _, n := range flow.Nodes {
			if n.Pattern != ipcg.PatternModifier {
				continue
			}
			for _, edits := range changes(flow.Index(), n) {
				edited, err := flow.Apply(edits...)
				if err != nil {
					t.Fatal(err)
				}
				flows := [2]*ipcg.Index{flow.Index(), edited.Index()}
				if Prove(flows[0], flows[1], nil).Verdict != equivalent {
					refused++
				} else if proved++; parts(flows, 40) {
					t.Errorf("seed %d: the flow is called equivalent after %v, and is not", seed, edits)
				}
			}
		}
	}
	if proved < 100 || refused < 100 {
		t.Errorf("%d edits proved and %d refused are too few to tell", proved, refused)
	}
}
