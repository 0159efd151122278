package builtin

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/rewrite"
	"github.com/reco/reco/analysis/internal/rules"
	"github.com/reco/reco/analysis/internal/verify"
	"github.com/reco/reco/internal/config"
)

// Options adjust a [Suite]. The zero value gives the defaults.
type Options struct {
	// Enable names checks that are off by default, or is "all".
	Enable []string
	// Disable names checks and rewrites to leave out, or is "all" for all checks.
	Disable []string
	// Config is the user's reco.yaml, if any. Enable and Disable count for more.
	Config *config.Config
	// Foreign describes the rules that come from elsewhere, so that they can be named and explained.
	Foreign []Rule
	// Rewrites run after the built-in rewrite rules. Foreign must describe them.
	Rewrites []*analysis.Rule
	// Lenient lets Enable, Disable and Config name unknown rules, as when a plugin has failed to start.
	Lenient bool
	// Assume names the assumptions that the user grants. Rewrites that are proved under them are applied.
	Assume []string
	// Rules names the only rewrite rules to run. None means all.
	Rules []string
	// Objective is one of [Objectives]: what a rewrite must improve.
	Objective string
	// Statistics, if any, take the place of the default figures.
	Statistics *Statistics
}

// Assumptions lists the values of [Options.Assume].
func Assumptions() []string { return slices.Clone(verify.Assumptions) }

// Objectives are the values of [Options.Objective]. With the first, each rule answers to its own measure.
func Objectives() []string {
	return []string{"all", string(rewrite.Complexity), string(rewrite.Latency), string(rewrite.Throughput)}
}

func objective(name string) (rewrite.Measure, error) {
	switch {
	case name == "" || name == "all":
		return "", nil
	case slices.Contains(Objectives(), name):
		return rewrite.Measure(name), nil
	}
	return "", fmt.Errorf("there is no objective %q; there are %s", name, strings.Join(Objectives(), ", "))
}

// chosen returns the rewrite rules that Rules names, or all of them, in the order in which they run.
func (o Options) chosen() ([]*rewrite.Rule, error) {
	foreign, err := adopt(o.Rewrites)
	if err != nil {
		return nil, err
	}
	ids, all := o.Rules, slices.Concat(rules.All, foreign)
	known := make([]string, len(all))
	for i, r := range all {
		known[i] = r.ID
	}
	for _, id := range ids {
		if !slices.Contains(known, id) {
			return nil, fmt.Errorf("there is no rewrite rule %q; there are %s", id, strings.Join(known, ", "))
		}
	}
	return slices.DeleteFunc(all, func(r *rewrite.Rule) bool { return len(ids) > 0 && !slices.Contains(ids, r.ID) }), nil
}
