// Package builtin puts together the analyzers and rules that come with Reco.
package builtin

import (
	"slices"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/catalog"
	"github.com/reco/reco/analysis/internal/classify"
	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/analysis/internal/policy"
	"github.com/reco/reco/analysis/internal/rewrite"
	"github.com/reco/reco/analysis/internal/stats"
	"github.com/reco/reco/analysis/internal/verify"
	"github.com/reco/reco/ipcg"
)

// Suite is the analysis of one catalog. It is safe for concurrent use.
type Suite struct {
	catalog *catalog.Catalog
	checks  []*analysis.Analyzer
	options rewrite.Options
	stats   *stats.Stats
	policy  *policy.Policy
	foreign []Rule
	rules   []*rewrite.Rule
}

// New returns a suite that knows no flow yet.
func New(options Options) (*Suite, error) {
	if err := verify.Known(options.Assume); err != nil {
		return nil, err
	}
	s := &Suite{catalog: catalog.New(), stats: options.Statistics.stats()}
	var err error
	s.options.Granted, s.options.Requested = options.Assume, len(options.Rules) > 0
	if s.options.Objective, err = objective(options.Objective); err != nil {
		return nil, err
	}
	if s.rules, err = options.chosen(); err != nil {
		return nil, err
	}
	if err := s.configure(options); err != nil {
		return nil, err
	}
	return s, nil
}

// Survey adds a flow to the catalog, so that data can be followed into it. All flows must be
// surveyed before the first is analysed; a flow that is not surveyed counts as outside the catalog.
func (s *Suite) Survey(flow *ipcg.Flow) {
	s.catalog.Add(flow)
	s.policy.Survey(flow)
}

// Analyzers returns the analyzers of a whole audit, for [analysis.Run].
func (s *Suite) Analyzers() []*analysis.Analyzer {
	inCatalog := &analysis.Analyzer{
		Name: "catalog", Doc: "Shows the other analyzers the flows around this one, and the statistics.", Requires: facts.Needed,
		Run: func(p *analysis.Pass) (any, error) {
			facts.Of(p).Catalog, facts.Of(p).Stats = s.catalog, s.stats
			s.stats.Match(p.Index)
			return nil, nil
		},
	}
	return slices.Concat([]*analysis.Analyzer{inCatalog, steps, elements, classify.Category, classify.Parallel, optimizer(s.rules, s.options)}, s.checks)
}

// Analyzers returns the default analyzers for flows that stand alone.
func Analyzers() []*analysis.Analyzer {
	s, _ := New(Options{}) // the defaults are valid
	return s.Analyzers()
}
