package rewrite

import (
	"fmt"
	"slices"
	"testing"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/analysis/internal/nettest"
	ft "github.com/reco/reco/internal/flowtest"
	"github.com/reco/reco/ipcg"
)

func TestAVicinityIsAsWritableAsItsFlow(t *testing.T) {
	reasons := map[bool]int{}
	for seed := range uint64(200) {
		flow := nettest.Flow(seed)
		flow.Engine.Editor, flow.Scopes[0].Shared = &ipcg.Editor{Drawn: true}, seed%10 == 0
		for i, n := range flow.Nodes {
			if n.Type == ipcg.Join {
				n.Implicit = i%2 == 0
			}
		}
		x := flow.Index()
		for _, e := range flow.Edges {
			bypass := ipcg.Edit{Op: ipcg.BypassNode, Node: e.From}
			for _, edits := range [][]ipcg.Edit{{bypass}, {bypass, {Op: ipcg.BypassNode, Node: e.To}}, {{Op: ipcg.PrependRows, Node: e.From, Target: e.To}, bypass}} {
				got, want := unwritable(x, edits), flow.Unwritable(edits...)
				if reasons[want != ""]++; got != want {
					t.Errorf("seed %d, %v: %q, want %q", seed, edits, got, want)
				}
			}
		}
	}
	if reasons[true] < 100 || reasons[false] < 100 {
		t.Errorf("too few to tell: %v", reasons)
	}
}

func TestManyAssumedRewritesGoTogetherButForAWrongOne(t *testing.T) {
	const count = 10 * maxSingly
	for _, read := range []string{"property other", "property p77"} {
		var steps []ft.Step
		for i := range count {
			steps = append(steps, ft.Modifier(fmt.Sprint("s", i), ft.Row(fmt.Sprint("property p", i), ft.Ref("/a"))))
		}
		rounds := 0
		rule := &Rule{ID: "remove", Find: func(f *facts.Facts) (matches []Match) {
			rounds++
			for _, n := range f.Flow.Nodes {
				if n.Pattern == ipcg.PatternModifier {
					matches = append(matches, Match{Steps: []string{n.ID}, Edits: []ipcg.Edit{{Op: ipcg.BypassNode, Node: n.ID}}, Assumes: []string{ValidInput}})
				}
			}
			return matches
		}}
		o := Run(facts.New(ft.New(append(steps, ft.Log("log", read))...).Index()), []*Rule{rule}, Options{Granted: []string{ValidInput}})
		left := slices.DeleteFunc(o.Rewrites, func(r analysis.Rewrite) bool { return r.Status == analysis.Applied })
		if read == "property other" && (len(left) > 0 || rounds > 2*maxSingly) || read == "property p77" && (len(left) != 1 || left[0].Steps[0] != "s77") {
			t.Errorf("reading the %s: %d rounds, and %d rewrites left", read, rounds, len(left))
		}
	}
}
