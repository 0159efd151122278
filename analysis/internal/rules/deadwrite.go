package rules

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/analysis/internal/live"
	"github.com/reco/reco/analysis/internal/rewrite"
	"github.com/reco/reco/internal/secrets"
	"github.com/reco/reco/ipcg"
)

var deadWrite = &rewrite.Rule{
	ID:  "dead-write",
	Doc: "Removes an assignment that nothing can see, and its step once that is empty.",
	Requires: []string{
		"On no path does a step, handler, receiver or sender read the value before it is overwritten. An opaque step may read anything.",
		"The runtime does not read the name, as it does those that start with Camel or SAP.",
		"Working out the value has no side effect, as drawing from a number range has.",
		"Working out the value cannot fail. One that parses the body, as an XPath does, also stops bad messages, and needs the assumption valid-input.",
		"The row does not remove a password, token or the like, which keeps that out of traces.",
		"The row is not an error reply that never reaches the sender; removing that would hide the mistake.",
	},
	Before: "set header status = 'new' → set header status = 'sent' → send",
	After:  "set header status = 'sent' → send",
	Find: func(f *facts.Facts) []rewrite.Match {
		var matches []rewrite.Match
		remover, spelled := newRemover(f), spellingsOf(f.Flow)
		for _, n := range f.Flow.Nodes {
			if len(n.Assignments) == 0 || !editable(f, n) || !f.Reachable(n) {
				continue
			}
			for risk, rows := range deadRows(f, n, spelled) {
				if len(rows) > 0 {
					matches = append(matches, dropRows(remover, n, rows, failure(risk)))
				}
			}
		}
		return matches
	},
}

// failure tells how evaluating a value can fail.
type failure int

const (
	never failure = iota
	onBadInput
	otherwise
)

// deadRows returns the assignments of n that nothing sees, by how their values can fail.
func deadRows(f *facts.Facts, n *ipcg.Node, spelled spellings) (rows [otherwise + 1][]ipcg.Assignment) {
	for i, row := range n.Assignments {
		if row.Target.Wild || standsInForBody(f, n, row) || f.Live().Target(n, i) != live.Dead || spelled.differ(row.Target) {
			continue
		}
		switch value := row.Value; {
		case value != nil && len(value.Effects.Side)+len(value.Effects.Writes) > 0:
		case value == nil && isSecret(row.Target):
		case value == nil || !value.Effects.MayFail:
			rows[never] = append(rows[never], row)
		case onlyParses(value):
			rows[onBadInput] = append(rows[onBadInput], row)
		default:
			rows[otherwise] = append(rows[otherwise], row)
		}
	}
	return rows
}

// isSecret goes by the name. An author who removes a secret keeps it out of traces, which equivalence does not count.
func isSecret(e ipcg.Element) bool {
	const sample = "text"
	return secrets.Value(e.Name, sample) != sample
}

// spellings has, by their names in lower case, how a flow spells the headers that it sets. The entry is empty
// where it does so in several ways.
type spellings func() map[string]string

func spellingsOf(flow *ipcg.Flow) spellings {
	return sync.OnceValue(func() map[string]string {
		found := map[string]string{}
		for _, n := range flow.Nodes {
			for _, row := range n.Assignments {
				if name := row.Target.Name; row.Value != nil && row.Target.Kind == ipcg.Header && !row.Target.Wild {
					if earlier, known := found[strings.ToLower(name)]; known && earlier != name {
						name = ""
					}
					found[strings.ToLower(row.Target.Name)] = name
				}
			}
		}
		return found
	})
}

// differ reports whether the flow also sets a header in another letter case. The message keeps the
// spelling that came first, even once its value is replaced, and some receivers heed that.
func (s spellings) differ(e ipcg.Element) bool {
	if e.Kind != ipcg.Header {
		return false
	}
	spelled, known := s()[strings.ToLower(e.Name)]
	return known && spelled != e.Name
}

func dropRows(r remover, n *ipcg.Node, rows []ipcg.Assignment, risk failure) rewrite.Match {
	m := rewrite.Match{Steps: []string{n.ID}, Saving: r.Bill().Runs[n] * float64(len(rows))}
	if risk != never {
		m.Saving = 0 // such rows work on the payload, which the bills know
	}
	var names []string
	for _, row := range rows {
		m.Elements = append(m.Elements, cmp.Or(row.Target.Name, "/"))
		m.Edits = append(m.Edits, ipcg.Edit{Op: ipcg.DropAssignment, Node: n.ID, Key: row.Key})
		names = append(names, row.Target.String())
	}
	const most = 3
	what := facts.List(names, most)
	m.Summary = "Remove " + what + " from " + facts.Label(n) + ": nothing sees the change."
	if !slices.ContainsFunc(rows, func(row ipcg.Assignment) bool { return !setAgain(n, row) }) {
		m.Summary = "Remove the earlier row for " + what + " from " + facts.Label(n) + ": a later one overwrites it."
	}
	empties := len(rows) == len(n.Assignments) && n.Pattern == ipcg.PatternModifier
	if empties && (risk == never && r.take(n) || risk != never && !holdsBranch(r.Facts, n)) {
		m.Edits, m.Saving = []ipcg.Edit{{Op: ipcg.BypassNode, Node: n.ID}}, r.Bill().Steps[n]
		m.Summary = "Remove " + facts.Label(n) + ": nothing sees its change to " + what + "."
	} else if empties && r.Flow.Engine.NeedsSteps {
		m.Obstacle = "the step is all that its branch has, and the branch cannot be empty"
	}
	if risk == never && slices.ContainsFunc(rows, func(row ipcg.Assignment) bool { return meantAsReply(r.Facts, n, row) }) {
		m.Obstacle = "the body looks meant as an error reply, but the flow ends in a failure and the sender never gets it; " +
			"end with a message instead, or remove it"
	}
	switch risk {
	case onBadInput:
		m.Assumes = []string{rewrite.ValidInput}
		m.Risk = "the value parses the body, so a malformed message that fails here would get further"
	case otherwise:
		m.Obstacle = "working out the value can fail, and a message that fails here would get further"
	case never:
	}
	return m
}

// setAgain reports whether a later row of the same step has the target of row.
func setAgain(n *ipcg.Node, row ipcg.Assignment) bool {
	at := slices.IndexFunc(n.Assignments, func(a ipcg.Assignment) bool { return a.Key == row.Key })
	return slices.ContainsFunc(n.Assignments[at+1:], func(a ipcg.Assignment) bool { return a.Target == row.Target })
}

// meantAsReply recognises a body that is set on the way to an error end while a sender waits. It is
// dead, but removing it would hide the author's mistake.
func meantAsReply(f *facts.Facts, n *ipcg.Node, row ipcg.Assignment) bool {
	waits := func(e *ipcg.Endpoint) bool { return e.Reply.Overlaps(row.Target) }
	if row.Target.Kind != ipcg.Payload || !slices.ContainsFunc(f.Flow.Endpoints, waits) {
		return false
	}
	for range f.Flow.Nodes { // a bound, for a flow with a cycle
		if len(f.Out(n)) != 1 {
			break
		}
		n = f.Node(f.Out(n)[0].To)
	}
	return n.Ending == ipcg.EndFail || n.Ending == ipcg.EndEscalate
}
