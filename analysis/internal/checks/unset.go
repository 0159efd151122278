package checks

import (
	"fmt"
	"slices"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/catalog"
	"github.com/reco/reco/analysis/internal/defined"
	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/ipcg"
)

var unsetRead = gapCheck("unset-read",
	"A header, property or variable is read by name, but nothing before the step sets it and the sender cannot bring it, or "+
		"a step has removed it; or nothing sets that name, and the flow or its caller sets a nearly equal one that the flow never reads.",
	func(f *facts.Facts, gap defined.Gap) (which, fix string) {
		e := gap.Site.Element
		if _, dropped := droppedFrom(f, e); dropped {
			return "", ""
		}
		switch gap.Status {
		case defined.Never:
			return neverSet(f, gap)
		case defined.Removed:
			if !gap.Site.Optional {
				return "an earlier step removes", "Remove it later, or drop the reference."
			}
		case defined.Unnamed:
			// A sender or a reply may well bring the name, so only a near miss of the same kind is telling.
			meant := likelyMeant(f, gap.Node, e)
			if _, passed := setByCaller(f, e); passed {
				break
			}
			if meant.writer != nil && meant.Kind == e.Kind && meant.slips <= 1 && meant.orphaned(f) {
				return "no step sets by that name", didYouMean(meant)
			}
			if caller, near, ok := nearlySetByCaller(f, e); ok {
				return "neither a step nor a caller sets by that name", fmt.Sprintf("Did you mean the %s, which the caller %s sets?", near, caller)
			}
		default:
		}
		return "", ""
	})

func neverSet(f *facts.Facts, gap defined.Gap) (which, fix string) {
	const unset = "nothing sets before it"
	e, optional := gap.Site.Element, gap.Site.Optional
	meant := likelyMeant(f, gap.Node, e)
	caller, passed := setByCaller(f, e)
	listable := e.Kind == ipcg.Header && f.Flow.Engine.ListsHeaders
	switch found, same := meant.writer != nil, meant.Overlaps(e); {
	case found && same && !optional:
		return unset, fmt.Sprintf("%s sets it, but on no path to this step: set it earlier.", facts.Label(meant.writer))
	case found && !same && (!optional || meant.slips == 0 || meant.orphaned(f)):
		if fix = didYouMean(meant); listable {
			fix += " If the sender brings it, add it to the flow's allowed headers."
		}
		return unset, fix
	case passed && !found:
		return unset, fmt.Sprintf("The caller %s sets it, but it does not cross the call: pass it in a header.", caller)
	case optional || takesOptions(gap):
		return "", ""
	case listable:
		return unset, "Set it earlier, add it to the flow's allowed headers, or remove the reference."
	}
	return unset, "Set it earlier, or remove the reference."
}

// takesOptions reports whether a script tests for several names that the flow does not set. Such a script
// is written for many flows, and needs some of its settings only for what this one does not ask of it.
func takesOptions(gap defined.Gap) bool {
	const several = 3
	return gap.Node.Pattern == ipcg.PatternScript && gap.Options >= several
}

func didYouMean(meant candidate) string {
	return fmt.Sprintf("Did you mean the %s, which %s sets?", meant.Element, facts.Label(meant.writer))
}

var partlySetRead = gapCheck("partly-set-read",
	"A value is built from a header, property or variable that only some of the paths to the step set.",
	func(_ *facts.Facts, gap defined.Gap) (which, fix string) {
		if gap.Status != defined.Partly || gap.Site.Optional || gap.Node.Type == ipcg.Condition {
			return "", "" // testing for a flag that one branch sets is how flags are used
		}
		return "only some of the paths to it set", "Give it a value before the paths part, or on each of them."
	})

var lostAtGather = gapCheck("lost-at-gather",
	"A header or property is set only on the copies that a splitter or multicast makes, and read after they are gathered.",
	func(_ *facts.Facts, gap defined.Gap) (which, fix string) {
		if gap.Status != defined.Lost {
			return "", ""
		}
		return "is set only on copies and does not survive their gathering", "Set it before the split or multicast, or carry the value in the body."
	})

var droppedHeader = gapCheck("dropped-header",
	"A flow reads a header that its caller in the catalog sets, but its list of allowed headers drops it.",
	func(f *facts.Facts, gap defined.Gap) (which, fix string) {
		e := gap.Site.Element
		caller, dropped := droppedFrom(f, e)
		if !dropped || gap.Status != defined.Never && gap.Status != defined.Unnamed {
			return "", ""
		}
		return fmt.Sprintf("the caller %s sets but this flow does not let in", caller), fmt.Sprintf("Add %s to the flow's allowed headers.", e.Name)
	})

// gapCheck reports the gaps of which describe has something to say. One mistake is one finding, at
// the first step that meets it.
func gapCheck(name, doc string, describe func(*facts.Facts, defined.Gap) (which, fix string)) *analysis.Analyzer {
	type mistake struct {
		gap        defined.Gap
		which, fix string
		others     []string
	}
	return check(name, doc, func(p *analysis.Pass, f *facts.Facts) {
		var mistakes []*mistake
		about := map[ipcg.Element]*mistake{}
		for _, gap := range f.Linked().Gaps() {
			which, fix := describe(f, gap)
			if which == "" {
				continue
			}
			if m := about[gap.Site.Element]; m == nil {
				m = &mistake{gap: gap, which: which, fix: fix}
				about[gap.Site.Element], mistakes = m, append(mistakes, m)
			} else if gap.Node != m.gap.Node && !slices.Contains(m.others, facts.Label(gap.Node)) {
				m.others = append(m.others, facts.Label(gap.Node))
			}
		}
		for _, m := range mistakes {
			message := fmt.Sprintf("%s reads the %s, which %s", facts.Label(m.gap.Node), m.gap.Site.Element, m.which)
			if len(m.others) > 0 {
				message += "; the same goes for " + listed(m.others)
			}
			at := m.gap.Site.Position
			p.Report(analysis.Finding{Step: m.gap.Node.ID, Subject: m.gap.Site.Element.String(), Message: message, Fix: m.fix, File: at.File, Line: at.Line})
		}
	})
}

// setByCaller returns a flow of the catalog that calls this one and sets e.
func setByCaller(f *facts.Facts, e ipcg.Element) (caller string, ok bool) {
	for _, c := range callersOf(f) {
		if c.Sets.Overlaps(e) {
			return c.ID, true
		}
	}
	return "", false
}

// nearlySetByCaller returns a name that is a slip away from e, that a caller sets, and that this flow never
// reads. It finds none where e itself may come from code, or from further up the calls.
func nearlySetByCaller(f *facts.Facts, e ipcg.Element) (caller string, near ipcg.Element, ok bool) {
	callers := callersOf(f)
	if slices.ContainsFunc(callers, func(c catalog.Caller) bool { return c.Open }) {
		return "", near, false
	}
	for _, c := range callers {
		for _, set := range c.Sets {
			if set.Kind == e.Kind && oneSlip(set.Name, e.Name) && (candidate{Element: set}).orphaned(f) && !catalog.SetsAnyName(f.Index) {
				return c.ID, set, true
			}
		}
	}
	return "", near, false
}

func callersOf(f *facts.Facts) (callers []catalog.Caller) {
	for _, sender := range f.Flow.Endpoints {
		if sender.Direction == ipcg.Sender {
			callers = append(callers, f.Catalog.Callers(sender.Channel)...)
		}
	}
	return callers
}

// droppedFrom returns a caller that sets a header which no sender of the flow admits.
func droppedFrom(f *facts.Facts, e ipcg.Element) (caller string, ok bool) {
	if e.Kind != ipcg.Header || slices.ContainsFunc(f.Flow.Endpoints, func(sender *ipcg.Endpoint) bool { return sender.Admits.Overlaps(e) }) {
		return "", false
	}
	return setByCaller(f, e)
}
