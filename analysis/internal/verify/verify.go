// Package verify decides whether two flows are equivalent, on their nets. It knows nothing of the rewrite
// rules and shares no analysis with them, so that it can catch their mistakes.
//
// A proof explores both nets in lockstep, with programs as uninterpreted functions. Where it fails, a
// search without any abstraction looks for a message that shows the difference.
package verify

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/analysis/internal/translate"
	"github.com/reco/reco/ipcg"
)

// The budget for each start of a flow. It counts work and not time, so that verdicts repeat.
const (
	proofBudget  = 500_000 // transitions for each of the first two attempts at a proof
	searchBudget = 30_000  // for each finer attempt, and each search for a counterexample
	editBudget   = 8_000   // in place of searchBudget, for [Edit]
	maxTerms     = 16_000_000
)

var (
	readable   = ipcg.Readable()
	noConcepts ipcg.Concepts
)

// Result is a verdict with its grounds.
type Result struct {
	Verdict analysis.Verdict `json:"verdict"`
	// Reason tells the difference, or what stood in the way of a proof.
	Reason         string          `json:"reason"`
	Counterexample *Counterexample `json:"counterexample"`
	// Caveat says what a proof takes for granted besides the assumptions.
	Caveat string `json:"caveat,omitempty"`
}

const parameterCaveat = "the proof holds while no parameter is set to an expression that reads other names than it does now"

func unproven(format string, args ...any) Result {
	return Result{Verdict: analysis.Unproven, Reason: fmt.Sprintf(format, args...)}
}

// Flows compares two flows, granting the assumptions.
func Flows(before, after *ipcg.Index, assume []string) Result {
	return check{flows: [2]*ipcg.Index{before, after}, assume: assume, files: true}.run()
}

// Edit is [Flows] for callers that try many edits. Where the first attempts at a proof fail, it gives up sooner.
func Edit(before, after *ipcg.Index, assume []string) Result {
	return check{flows: [2]*ipcg.Index{before, after}, assume: assume, budget: editBudget}.run()
}

// Prove is [Flows] for callers that need no grounds: it gives up after the first attempts at a proof.
func Prove(before, after *ipcg.Index, assume []string) Result {
	return check{flows: [2]*ipcg.Index{before, after}, assume: assume, brief: true}.run()
}

type check struct {
	flows  [2]*ipcg.Index
	assume []string
	// explore denies nets of the same shape their shortcut.
	explore bool
	brief   bool
	// files is set where the flows may come with other files, as an edit of the model does not.
	files bool
	// budget, if set, takes the place of searchBudget.
	budget int
}

func (c check) run() Result {
	marked := marksOf(c.flows[0], c.assume)
	if slices.Contains(c.assume, EndpointChange) {
		c.flows[1] = asRequested(c.flows[0], c.flows[1])
	}
	for i, x := range c.flows {
		c.flows[i] = marked.unbatched(withClaimsSpelledOut(x))
	}
	result, caseMatters := c.under(false)
	if caseMatters {
		if folded, _ := c.under(true); folded.Verdict != result.Verdict {
			result = unproven("the verdict depends on whether header names ignore case, which the engine does not say: %s", cmp.Or(result.Reason, folded.Reason))
		}
	}
	if result.Verdict == analysis.Equivalent {
		if obstacle := c.outsideNets(); obstacle != "" {
			return unproven("%s", obstacle)
		}
	}
	return result
}

func (c check) lockstep(asConfigured, foldHeaders bool) *lockstep {
	options := semantics.Options{AsConfigured: asConfigured, FoldHeaders: foldHeaders, AnyOrder: slices.Contains(c.assume, AnyOrder)}
	options.Paced, options.FailFast = slices.Contains(c.assume, Batching), slices.Contains(c.assume, FailFast)
	options.SameCharset = slices.Contains(c.assume, SameCharset)
	options.PastLookups = options.SameCharset || slices.Contains(c.assume, ValidInput)
	l := &lockstep{Machine: semantics.New(options, c.flows[0].Flow, c.flows[1].Flow), validInput: slices.Contains(c.assume, ValidInput), hasty: c.brief}
	l.Oracle, l.count = l, func() [2]map[term.Term]int { return [2]map[term.Term]int{l.nets[0].Census(), l.nets[1].Census()} }
	for i, x := range c.flows {
		l.nets[i] = translate.New(l.Machine, x)
		l.nets[i].Concepts = l.validInput
	}
	l.nets[0].Twin, l.nets[1].Twin = l.nets[1], l.nets[0]
	return l
}

// under compares the flows start by start. A difference at one outweighs a missing proof at another.
func (c check) under(foldHeaders bool) (result Result, caseMatters bool) {
	l := c.lockstep(false, foldHeaders)
	starts, result := pairStarts(l)
	if result.Verdict == analysis.Equivalent && !c.explore {
		if proved, changed := bridged(l, starts); proved && changed {
			return c.proved(), l.CaseMatters()
		} else if proved {
			return result, l.CaseMatters()
		}
	}
	for _, at := range starts {
		switch next := c.from(l, at, foldHeaders); {
		case next.Verdict == analysis.Different:
			return next, l.CaseMatters()
		case result.Verdict == analysis.Equivalent && (next.Verdict == analysis.Unproven || next.Caveat != ""):
			result = next
		}
	}
	return result, l.CaseMatters()
}

// pairStarts matches the starts that are one node, that have the same shape or sender, then those of the same id, then the rest.
func pairStarts(l *lockstep) ([][2]*ipcg.Node, Result) {
	left, right := slices.Clone(l.nets[0].Starts), slices.Clone(l.nets[1].Starts)
	switch {
	case len(left) != len(right):
		return nil, unproven("one flow has %d starts, and the other %d", len(left), len(right))
	case len(left) == 0 && l.nets[0].Index.Flow.Digest != l.nets[1].Index.Flow.Digest:
		return nil, unproven("the flows have no start")
	}
	var starts [][2]*ipcg.Node
	for _, alike := range []func(a, b *ipcg.Node) bool{
		func(a, b *ipcg.Node) bool { return len(left) == 1 || a == b },
		func(a, b *ipcg.Node) bool { return l.nets[0].Shape(a) == l.nets[1].Shape(b) },
		func(a, b *ipcg.Node) bool {
			return a.ID == b.ID && l.nets[0].Program(a).Symbol == l.nets[1].Program(b).Symbol
		},
		func(a, b *ipcg.Node) bool { return l.nets[0].Program(a).Symbol == l.nets[1].Program(b).Symbol },
		func(a, b *ipcg.Node) bool { return a.ID == b.ID },
		func(_, _ *ipcg.Node) bool { return true },
	} {
		left = slices.DeleteFunc(left, func(a *ipcg.Node) bool {
			at := slices.IndexFunc(right, func(b *ipcg.Node) bool { return alike(a, b) })
			if at >= 0 {
				starts, right = append(starts, [2]*ipcg.Node{a, right[at]}), slices.Delete(right, at, at+1)
			}
			return at >= 0
		})
	}
	return starts, Result{Verdict: analysis.Equivalent}
}

func (l *lockstep) arrival(starts [2]*ipcg.Node, admitted ipcg.Set) (p pair) {
	state := l.Arrival(admitted)
	for i, start := range starts {
		p.sides[i].Token = l.nets[i].Token(start, state)
	}
	return p
}

// from compares what the flows do with the messages of one start.
func (c check) from(l *lockstep, starts [2]*ipcg.Node, foldHeaders bool) Result {
	unclear := func() string { return cmp.Or(l.nets[0].Unclear, l.nets[1].Unclear) }
	if !c.explore && l.nets[0].Shape(starts[0]) == l.nets[1].Shape(starts[1]) && (unclear() == "" || c.flows[0].Flow.Digest == c.flows[1].Flow.Digest) {
		if !l.nets[0].SpreadsAlike(l.nets[1]) {
			return c.proved()
		}
		return Result{Verdict: analysis.Equivalent}
	}
	first := prove(l, l.arrival(starts, nil), blunt, proofBudget)
	if first.stuck != nil && len(first.invariants) > 0 {
		first = prove(l, l.arrival(starts, nil), summary, proofBudget)
	}
	if unclear() != "" {
		return unproven("%s", unclear())
	}
	if first.obstacle == "" {
		return c.proved()
	}
	if c.brief {
		return unproven("%s", first.obstacle)
	}
	budget := cmp.Or(c.budget, searchBudget)
	found := refute(c.lockstep(true, foldHeaders), starts, budget)
	if found.Verdict == analysis.Different {
		return found
	}
	for _, g := range []grain{coarse, fine, exact} {
		if first.stuck == nil {
			break
		}
		next := prove(l, l.arrival(starts, nil), g, budget)
		if next.obstacle == "" && unclear() == "" {
			return c.proved()
		}
		if next.stuck == nil {
			break // a finer attempt would need even more
		}
		first = next
	}
	if first.obstacle == eventsDiffer {
		first.obstacle = "no message shows a difference with the parameters and senders as they are, but it cannot be ruled out that " + l.contrast(first.stuck).String()
	}
	return unproven("%s", cmp.Or(found.Reason, first.obstacle))
}

func (c check) proved() Result {
	r := Result{Verdict: analysis.Equivalent}
	if slices.ContainsFunc(c.flows[1].Flow.Parameters, func(p ipcg.Parameter) bool { return p.Used }) {
		r.Caveat = parameterCaveat
	}
	return r
}
