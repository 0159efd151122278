package builtin

import (
	"slices"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/checks"
	"github.com/reco/reco/analysis/internal/policy"
	"github.com/reco/reco/analysis/internal/rewrite"
	"github.com/reco/reco/analysis/internal/rules"
	"github.com/reco/reco/ipcg"
)

// configure chooses the checks and rewrites that the options leave on.
func (s *Suite) configure(options Options) (err error) {
	settings := policy.Settings{Config: options.Config, Enable: options.Enable, Disable: options.Disable, Lenient: options.Lenient}
	all := slices.Concat(checks.Default, checks.Optional)
	for _, c := range all {
		settings.Checks = append(settings.Checks, c.Name)
	}
	for _, r := range rules.All {
		settings.Rewrites = append(settings.Rewrites, r.ID)
	}
	for _, r := range options.Foreign {
		if r.Kind == "rewrite" {
			settings.Rewrites = append(settings.Rewrites, r.ID)
		} else {
			settings.Checks = append(settings.Checks, r.ID)
		}
	}
	if s.policy, err = policy.New(settings); err != nil {
		return err
	}
	s.foreign = options.Foreign
	s.checks = slices.DeleteFunc(all, func(c *analysis.Analyzer) bool { return !s.policy.Runs(c.Name, slices.Contains(checks.Optional, c)) })
	s.checks = append(s.checks, s.policy.Analyzer())
	s.rules = slices.DeleteFunc(s.rules, func(r *rewrite.Rule) bool { return !s.policy.Runs(r.ID, false) })
	return nil
}

// Skips reports whether the configuration leaves a flow out of the audit. It looks only at the flow's
// id, name, package and source.
func (s *Suite) Skips(flow *ipcg.Flow) bool { return s.policy.Skips(flow) }

// Review finishes a result, once all analyzers have run, foreign ones too. It applies the configured
// switches, severities, categories and suppressions, and gives each finding its fingerprint.
func (s *Suite) Review(flow *ipcg.Flow, result *analysis.Result) { s.policy.Review(flow, result) }

// Notes are remarks on the configuration, such as stale suppressions. Ask after the last review.
func (s *Suite) Notes() []string { return s.policy.Notes() }
