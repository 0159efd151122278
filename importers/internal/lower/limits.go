package lower

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reco/reco/ipcg"
)

// The limits on one flow, which docs/inputs.md states. Some analyses take the square of these figures.
const (
	maxSteps = 10_000  // and as many scopes
	maxParts = 100_000 // edges and assignments together
	maxFan   = 1000    // the branches or the assignments of one step
	maxRun   = 200_000 // the steps of one scope, with each call spelled out
)

// TooLong ends the reason why an expression past its limit is opaque.
const TooLong = "it is longer than the limit of 1 MiB"

func tooLong(e *ipcg.Expression) bool {
	return e != nil && strings.HasSuffix(e.Effects.Opaque, TooLong)
}

// CheckSteps lets an importer refuse a flow before it has read the steps.
func CheckSteps(count int) error {
	if count > maxSteps {
		return fmt.Errorf("the flow has more than the limit of %d steps", maxSteps)
	}
	return nil
}

// CheckSize refuses a flow that is past a limit.
func CheckSize(f *ipcg.Flow) error {
	steps, parts := 0, len(f.Edges)
	for _, n := range f.Nodes {
		if parts += len(n.Assignments); len(n.Assignments) > maxFan {
			return fmt.Errorf("step %.80s has more than the limit of %d assignments", n.ID, maxFan)
		}
		if !n.Implicit {
			steps++
		}
		if slices.ContainsFunc(n.Expressions, tooLong) || n.Invokes != nil && (tooLong(n.Invokes.While) || tooLong(n.Invokes.Count)) ||
			slices.ContainsFunc(n.Assignments, func(row ipcg.Assignment) bool { return tooLong(row.Value) }) {
			return fmt.Errorf("an expression of step %.80s cannot be read: %s", n.ID, TooLong)
		}
	}
	for _, e := range f.Edges {
		if tooLong(e.Condition) {
			return fmt.Errorf("a condition of step %.80s cannot be read: %s", e.From, TooLong)
		}
	}
	if len(f.Edges) > maxFan {
		branches := map[string]int{}
		for _, e := range f.Edges {
			if branches[e.From]++; branches[e.From] > maxFan {
				return fmt.Errorf("step %.80s has more than the limit of %d branches", e.From, maxFan)
			}
		}
	}
	switch {
	case len(f.Scopes) > maxSteps:
		return fmt.Errorf("the flow has more than the limit of %d processes and blocks", maxSteps)
	case parts > maxParts:
		return fmt.Errorf("the flow has more than the limit of %d connections and assignments", maxParts)
	}
	if err := CheckSteps(steps); err != nil {
		return err
	}
	return checkCalls(f)
}

// checkCalls refuses scopes that multiply through their calls. A call that closes a circle counts as one step.
func checkCalls(f *ipcg.Flow) error {
	calls := map[string][]string{}
	for _, n := range f.Nodes {
		if n.Invokes != nil {
			calls[n.Scope] = append(calls[n.Scope], n.Invokes.Scope)
		}
	}
	if len(calls) == 0 {
		return nil
	}
	own, sizes := map[string]int{}, map[string]int{}
	for _, n := range f.Nodes {
		own[n.Scope]++
	}
	var size func(scope string) int
	size = func(scope string) int {
		total, met := sizes[scope]
		if !met {
			sizes[scope], total = 0, own[scope]
			for _, called := range calls[scope] {
				total = min(total+size(called), maxRun+1)
			}
			sizes[scope] = total
		}
		return total
	}
	for _, s := range f.Scopes {
		if size(s.ID) > maxRun {
			return fmt.Errorf("with each call spelled out, the flow has more than the limit of %d steps", maxRun)
		}
	}
	return nil
}
