package translate

import (
	"slices"
	"strconv"

	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

// merger returns the gather of a multicast if it is one of [ipcg.MergeChanges], and else nil.
func (n *Net) merger(s *site) *ipcg.Node {
	if gathers := n.gathersOf(s); s.forks() && len(gathers) == 1 && gathers[0].node.Operation == ipcg.MergeChanges && !s.leaks && !s.fan().StopOnError {
		return gathers[0].node
	}
	return nil
}

// collectChanges ends a copy at such a gather. Once a copy has not returned, the later ones leave no trace
// in the message.
func (n *Net) collectChanges(t *Token, gather *ipcg.Node) semantics.Status {
	f := t.top()
	if f.exit.Outcome == Returned {
		f.kept, f.exit = n.mergeChanges(gather, f, t.Message), t.Exit
	}
	f.reached = 1
	t.replace(f)
	t.Message, t.Setting, t.Exit, t.last = f.saved, f.setting, Exit{}, term.Absent
	return t.goTo(f.site.at(copying))
}

// mergeChanges compares values and not terms, so where two copies may have changed an element it is open
// whose value goes on.
func (n *Net) mergeChanges(gather *ipcg.Node, f frame, latest semantics.Message) semantics.Message {
	body, _ := strconv.Atoi(nodes.Argument(gather, "body")) // without one, no copy gives the payload
	occasion, merged := n.Make(term.Apply, n.Symbol(ipcg.MergeChanges), f.history, f.count), latest.Clone()
	for at, e := range n.Elements() {
		saved, earlier := f.saved.Values[at], f.kept.Values[at]
		switch {
		case e.Kind == ipcg.Payload:
			if f.index > body {
				merged.Values[at], merged.Concepts = earlier, f.kept.Concepts
			}
		case e.Kind == ipcg.Variable && nodes.Argument(gather, "variables") != "true":
			merged.Values[at] = n.Else(latest.Values[at], saved)
		case e.Kind == ipcg.Attachment || earlier == saved:
		case latest.Values[at] == saved:
			merged.Values[at] = earlier
		default:
			merged.Values[at] = n.Choice(occasion, earlier, latest.Values[at])
		}
	}
	return merged
}

// Merging reports whether the token is a copy whose changes will be merged with those of its siblings.
func (n *Net) Merging(t *Token) bool {
	return slices.ContainsFunc(t.frames, func(f *frame) bool { return f.kind == inFan && n.merger(f.site) != nil })
}
