// Package rewrite runs rewrite rules to a fixed point: it matches, edits, and checks the result.
package rewrite

import (
	"cmp"

	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/analysis/internal/stats"
	"github.com/reco/reco/analysis/internal/verify"
	"github.com/reco/reco/ipcg"
)

// Rule is one way to improve a flow.
type Rule struct {
	ID  string
	Doc string
	// Requires states the preconditions, each as sentences.
	Requires []string
	// Before and After sketch a flow on which the rule applies, and what it makes of that.
	Before, After string
	// Measure is what its matches must improve; by default [Complexity]. With any other they may add
	// steps, and are applied one at a time.
	Measure Measure
	// Needs are figures without which the rule does not run: the statistics must have one of them.
	Needs []stats.Key
	// Loses, if set, says what measurement speaks against the rule. It then applies only on request.
	Loses string
	// Find returns the rule's matches. Those that can be applied must not disturb each other, since
	// they are applied together, unless they are marked [Match.Alone] or need an assumption.
	Find func(*facts.Facts) []Match
}

func (r *Rule) measure() Measure { return cmp.Or(r.Measure, Complexity) }

// Lacks reports whether the statistics have none of the figures that the rule needs.
func (r *Rule) Lacks(s *stats.Stats) bool { return len(r.Needs) > 0 && !s.Has(r.Needs...) }

// Match is a place where a rule applies, or nearly does.
type Match struct {
	Steps    []string
	Elements []string
	// Summary says in a sentence what the rewrite does.
	Summary string
	Edits   []ipcg.Edit
	// Alone marks a match that may disturb the others, so that the rule looks again after it.
	Alone bool
	// Saving is the abstract cost that the rewrite saves. If it is zero, the engine works it out from the edits.
	Saving float64

	// Assumes lists what the user must grant for the rewrite to keep behaviour.
	Assumes []string
	// Risk says what can happen if they do not hold. It is the obstacle until they are granted.
	Risk string
	// Obstacle says why the rewrite is only a suggestion, whatever is granted.
	Obstacle string
	// Objection says why the rewrite would be wrong or no improvement.
	Objection string
}

// ValidInput is the assumption that messages fit their schemas, so that no parse of them fails.
const ValidInput = verify.ValidInput
