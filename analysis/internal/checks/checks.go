// Package checks holds the analyzers that report findings.
package checks

import (
	"fmt"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/facts"
)

// Default are the checks that run unless told otherwise, in the order in which their findings are listed.
var Default = []*analysis.Analyzer{
	structure, unreadableBody, cannotComplete, changedAfterSigning, unsetRead, droppedHeader, lostAtGather, unknownPath, unreadableSchema, impossibleCondition,
	unwrittenStore, unreadVariable, unreadWrite, unusedResource, unusedParameter, duplicateSequence,
}

// Optional are the checks that run only when enabled.
var Optional = []*analysis.Analyzer{partlySetRead}

func check(name, doc string, run func(*analysis.Pass, *facts.Facts)) *analysis.Analyzer {
	return &analysis.Analyzer{Name: name, Doc: doc, Requires: facts.Needed, Run: func(p *analysis.Pass) (any, error) {
		run(p, facts.Of(p))
		return nil, nil
	}}
}

// listed spells names for a message.
func listed(names []string) string {
	const most = 12
	return facts.List(names, most)
}

// counted returns "the parameter a" or "3 parameters: a, b and c".
func counted(noun string, names []string) string {
	if len(names) == 1 {
		return "the " + noun + " " + names[0]
	}
	return fmt.Sprintf("%d %ss: %s", len(names), noun, listed(names))
}
