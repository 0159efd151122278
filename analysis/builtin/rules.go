package builtin

import (
	"slices"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/checks"
	"github.com/reco/reco/analysis/internal/policy"
	"github.com/reco/reco/analysis/internal/rules"
)

// Rule describes a check or a rewrite rule.
type Rule struct {
	ID string
	// Kind is "check" or "rewrite".
	Kind string
	Doc  string
	// Requires are the preconditions of a rewrite rule, and Before and After sketch an example.
	Requires      []string
	Before, After string
	// Optional marks a check that runs only when enabled.
	Optional bool
	// Severity is the usual one of a check's findings and Fix how to mend them, where all are alike.
	Severity analysis.Severity
	Fix      string
}

// Rules describes the rewrite rules in the order in which they run, then the checks.
func Rules() []Rule {
	var all []Rule
	for _, r := range rules.All {
		all = append(all, Rule{ID: r.ID, Kind: "rewrite", Doc: r.Doc, Requires: slices.Clone(r.Requires), Before: r.Before, After: r.After})
	}
	for i, c := range slices.Concat(checks.Default, checks.Optional) {
		all = append(all, Rule{ID: c.Name, Kind: "check", Doc: c.Doc, Optional: i >= len(checks.Default)})
	}
	for _, r := range policy.Rules {
		all = append(all, describe(r))
	}
	return all
}

// Rules is [Rules] with the foreign rules and the house rules, each as the options leave it: one that
// is off is Optional.
func (s *Suite) Rules() []Rule {
	all := slices.Concat(Rules(), s.foreign)
	for _, r := range s.policy.Rules()[len(policy.Rules):] {
		all = append(all, describe(r))
	}
	for i, r := range all {
		all[i].Optional, all[i].Severity = !s.policy.Runs(r.ID, r.Optional), s.policy.Severity(r.ID, r.Severity)
	}
	return all
}

func describe(r *policy.Rule) Rule {
	return Rule{ID: r.ID, Kind: "check", Doc: r.Doc, Optional: r.Optional, Severity: r.Severity, Fix: r.Fix}
}
