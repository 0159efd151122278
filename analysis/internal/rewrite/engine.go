package rewrite

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/analysis/internal/stats"
	"github.com/reco/reco/analysis/internal/verify"
	"github.com/reco/reco/ipcg"
)

// Options adjust a run of the rules.
type Options struct {
	// Granted are the assumptions that the user grants.
	Granted []string
	// Objective, if set, takes the place of each rule's own measure.
	Objective Measure
	// Requested is set if the user has picked the rules by name.
	Requested bool
}

// Each node of a flow allows so many rewrites that need not make it smaller.
const growthPerNode = 4

// needsAssumption is the obstacle of a match that names no risk of its own.
const needsAssumption = "it needs an assumption"

// Pricing a match takes a pass over the flow. Where the matches applied at once, times the [weight], exceed
// this, the first gets the figures of all. Of the rejected and refused ones, those past it get none.
const maxPricing = 100_000

// Proving a suggestion takes several passes. A flow's suggestions get a verdict and a price until their
// number, times the [weight], reaches this.
const maxJudging = 12_000

// So many matches that need an assumption are proved one at a time.
const maxSingly = 16

// Outcome is what a run of the rules made of a flow.
type Outcome struct {
	// Final holds the flow after the applied rewrites.
	Final *facts.Facts
	Edits []ipcg.Edit
	// Rewrites are the applied ones in order, then those that are left in the final flow.
	Rewrites []analysis.Rewrite

	Options
	// growth is the number of rewrites left to the rules that may add steps.
	growth int
	// refused has the verdicts that have kept matches from being applied, so that none is sought twice.
	refused map[string]verify.Result
	// spoilt is a rule whose matches could not be proved together. They go one by one until the culprit is found.
	spoilt *Rule
	// now is the price of Final, once that has been needed.
	now *price
}

// candidate is a match with what the checker has said of it, if anything.
type candidate struct {
	rule *Rule
	Match
	proof verify.Result
	after *price
}

// Run applies the rules, earlier ones first, until none applies. It applies only what the checker proves
// under the granted assumptions. It ends, because a simplification counts only if it leaves fewer steps or
// assignments, and the other rules have a budget. A second run changes nothing, because what applies depends
// on the flow alone, and the first has ended where nothing does.
func Run(f *facts.Facts, rules []*Rule, options Options) Outcome {
	o := Outcome{Final: f, Options: options, growth: growthPerNode * len(f.Flow.Nodes), refused: map[string]verify.Result{}}
	rules = slices.DeleteFunc(slices.Clone(rules), func(r *Rule) bool { return r.Lacks(f.Stats) })
	for outdated := false; ; {
		var left []candidate
		progressed := slices.ContainsFunc(rules, func(rule *Rule) bool {
			applied, rest := o.round(rule)
			left = append(left, rest...)
			return applied
		})
		switch {
		case progressed:
			outdated = len(o.refused) > 0
		case outdated: // a second run would ask the checker about the flow as it is now, so this one does
			clear(o.refused)
			outdated = false
		default:
			o.leave(left)
			return o
		}
	}
}

// leave lists the matches that were not applied, each once.
func (o *Outcome) leave(left []candidate) {
	listed := map[string]bool{}
	budget, pricing, pass := maxJudging, maxPricing, weight(o.Final.Flow)
	for _, c := range left {
		key := c.key() + c.Summary
		if listed[key] {
			continue
		}
		if c.unjudged() {
			if budget > 0 {
				c, budget = o.judged(c), budget-pass
			} else {
				c.Obstacle, c.Edits = c.Obstacle+"; the flow has too many suggestions to prove each", nil
			}
		} else if c.after == nil && len(c.Edits) > 0 {
			if pricing -= pass; pricing < 0 {
				c.Edits = nil
			}
		}
		listed[key], o.Rewrites = true, append(o.Rewrites, o.describe(c))
	}
}

// round applies what it can of one rule's matches, and returns the others. Those that need an assumption
// come last and one at a time, since a rule need not keep them from disturbing each other. Of many, those
// that lie apart go together.
func (o *Outcome) round(rule *Rule) (applied bool, left []candidate) {
	var ready, assuming []candidate
	for _, m := range rule.Find(o.Final) {
		c := o.weighed(candidate{rule: rule, Match: m})
		c.Obstacle = o.inTheWay(c)
		switch {
		case c.Obstacle != "" || c.Objection != "":
			left = append(left, c)
		case len(o.refused) > 0 && o.refused[c.key()].Verdict != "":
			left = append(left, c.refusedBy(o.refused[c.key()]))
		case len(c.Assumes) > 0 || c.Alone || rule.measure() != Complexity:
			assuming = append(assuming, c)
		default:
			ready = append(ready, c)
		}
	}
	together := ready
	if len(ready) == 0 && len(assuming) > maxSingly {
		together = apart(o.Final.Index, assuming)
	}
	if len(together) > 1 && o.spoilt != rule && o.writableTogether(together) {
		if after, err := o.edited(together...); err == nil {
			if proof := verify.Prove(o.Final.Index, after.Index, o.grants(together[0])); proof.Verdict == analysis.Equivalent {
				o.apply(after, proof, together...)
				return true, nil
			}
			o.spoilt = rule
		}
	}
	for _, c := range append(ready, assuming...) {
		after, err := o.edited(c)
		if err != nil {
			c.Objection = err.Error()
			left = append(left, c)
			continue
		}
		proof := verify.Edit(o.Final.Index, after.Index, o.grants(c))
		if proof.Verdict == analysis.Equivalent {
			o.apply(after, proof, c)
			return true, nil
		}
		o.refused[c.key()], o.spoilt, left = proof, nil, append(left, c.refusedBy(proof))
	}
	return false, left
}

// inTheWay says why a match can be no more than a suggestion, or returns "".
func (o *Outcome) inTheWay(c candidate) string {
	if c.Obstacle == "" && c.Objection == "" {
		c.Obstacle = obstacle(o.Final.Index, c.Edits)
	}
	if c.rule.Loses != "" && !o.Requested {
		c.Obstacle = cmp.Or(c.Obstacle, c.rule.Loses+"; measure your own flow, and apply it with --rule "+c.rule.ID)
	}
	if slices.ContainsFunc(c.Assumes, func(a string) bool { return !slices.Contains(o.Granted, a) }) {
		c.Obstacle = cmp.Or(c.Obstacle, c.Risk, needsAssumption)
	}
	if c.rule.measure() != Complexity && o.growth <= 0 {
		c.Obstacle = cmp.Or(c.Obstacle, "the rules keep changing this flow; choose among them with --rule")
	}
	if c.Obstacle == "" && c.Objection == "" && o.Final.Flow.Engine.Rehearse != nil {
		c.Obstacle = o.Final.Flow.Engine.Rehearse(slices.Concat(o.Edits, c.Edits))
	}
	return c.Obstacle
}

// writableTogether reports whether the source takes all the matches at once, as it takes each alone.
func (o *Outcome) writableTogether(candidates []candidate) bool {
	edits := slices.Clone(o.Edits)
	for _, c := range candidates {
		edits = append(edits, c.Edits...)
	}
	return o.Final.Flow.Engine.Rehearse == nil || o.Final.Flow.Engine.Rehearse(edits) == ""
}

// grants returns a match's assumptions as the checker takes them: batching with the steps that the
// statistics mark.
func (o *Outcome) grants(c candidate) []string {
	grants := slices.Clone(c.Assumes)
	if slices.Contains(grants, verify.Batching) {
		for _, n := range o.Final.Flow.Nodes {
			if o.Final.Stats.Of(o.Final.Index, n, stats.Batch).Value > 0 {
				grants = append(grants, verify.Mark(n.ID))
			}
		}
	}
	return grants
}

func (c candidate) unjudged() bool {
	return c.proof.Verdict == "" && c.Objection == "" && len(c.Edits) > 0
}

func (c candidate) lacksOnlyConsent() bool { return c.Obstacle == cmp.Or(c.Risk, needsAssumption) }

func (c candidate) key() string { return fmt.Sprint(c.rule.ID, c.Steps, c.Elements, c.Assumes) }

func (c candidate) refusedBy(proof verify.Result) candidate {
	if c.proof = proof; proof.Verdict == analysis.Different {
		c.Objection = "it would change what the flow does: " + proof.Reason
	} else {
		c.Obstacle = "it could not be proved: " + proof.Reason
	}
	return c
}

// judged gives a suggestion its verdict, under its own assumptions.
func (o *Outcome) judged(c candidate) candidate {
	prove := verify.Prove // no verdict lets it be applied, so it is not worth a long search
	if c.lacksOnlyConsent() {
		prove = verify.Edit
	}
	if c = o.priced(c); c.after != nil {
		c.proof = prove(o.Final.Index, c.after.Index, o.grants(c))
	}
	return c
}

// obstacle says why edits cannot be applied to a flow.
func obstacle(x *ipcg.Index, edits []ipcg.Edit) string {
	flow := x.Flow
	if len(flow.Defects) > 0 {
		return "the flow has a defect to mend first: " + flow.Defects[0].Message
	}
	return cmp.Or(flow.Engine.Watched, unwritable(x, edits))
}

// edited returns the flow after the edits of the candidates, if it is correct and an improvement.
func (o *Outcome) edited(candidates ...candidate) (*facts.Facts, error) {
	var edits []ipcg.Edit
	for _, c := range candidates {
		edits = append(edits, c.Edits...)
	}
	flow, err := o.Final.Flow.Apply(edits...)
	if err != nil {
		return nil, fmt.Errorf("the edit cannot be made: %w", err)
	}
	after := o.Final.Next(flow.Index())
	return after, check(o.Final, after, candidates[0].rule.measure() == Complexity)
}

func (o *Outcome) apply(after *facts.Facts, proof verify.Result, candidates ...candidate) {
	together := len(candidates)*weight(after.Flow) > maxPricing
	for i, c := range candidates {
		if c.proof = proof; c.rule.measure() != Complexity {
			o.growth--
		}
		o.Edits = append(o.Edits, c.Edits...)
		switch {
		case i == 0 && (together || len(candidates) == 1):
			c.after = priceOf(after)
		case together:
			c.after, c.Edits = nil, nil
		}
		o.Rewrites = append(o.Rewrites, o.describe(c))
	}
	o.Final = after
}

func (o *Outcome) describe(c candidate) analysis.Rewrite {
	r := analysis.Rewrite{
		Rule: c.rule.ID, Status: analysis.Applied, Verdict: cmp.Or(c.proof.Verdict, analysis.Unproven), Caveat: c.proof.Caveat,
		Summary: c.Summary, Grants: o.grants(c),
		Steps: append([]string{}, c.Steps...), Elements: append([]string{}, c.Elements...), Assumes: append([]string{}, c.Assumes...),
	}
	switch {
	case c.Objection != "":
		r.Status, r.Reason = analysis.Rejected, c.Objection
	case c.Obstacle != "":
		r.Status, r.Reason = analysis.Suggested, c.Obstacle
	}
	o.fill(&r, c)
	return r
}
