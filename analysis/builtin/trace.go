package builtin

import (
	"fmt"
	"regexp"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/analysis/internal/trace"
)

// Trace prepares to follow an element through the catalog. The element is a name or a path pattern,
// with an optional kind before it, as in "header:orderId" or "//Customer/Email". Run the analyzer on
// every flow, then call result once.
func (s *Suite) Trace(element string) (_ *analysis.Analyzer, result func() analysis.Trace, _ error) {
	query, err := trace.Parse(element)
	if err != nil {
		return nil, nil, err
	}
	search := trace.NewSearch(query)
	return &analysis.Analyzer{
		Name: "trace", Doc: "Looks for an element, to follow it through the catalog.", Requires: facts.Needed,
		Run: func(p *analysis.Pass) (any, error) {
			f := facts.Of(p)
			f.Catalog = s.catalog
			search.Add(f)
			return nil, nil
		},
	}, search.Result, nil
}

// Follow returns an analyzer whose value is the []analysis.Hit, within one flow, of the headers,
// properties and payload fields whose names fit a regular expression.
func Follow(names string) (*analysis.Analyzer, error) {
	pattern, err := regexp.Compile(names)
	if err != nil {
		return nil, fmt.Errorf("the names to follow: %w", err)
	}
	query := trace.Matching(pattern)
	return &analysis.Analyzer{
		Name: "follow", Doc: "Follows values through the flow.", Requires: facts.Needed,
		Run: func(p *analysis.Pass) (any, error) { return trace.Within(facts.Of(p), query), nil },
	}, nil
}
