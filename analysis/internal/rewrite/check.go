package rewrite

import (
	"errors"
	"fmt"
	"slices"

	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/ipcg"
)

// check refuses an edited flow that had to shrink and is no smaller, or that breaks a structural rule or
// a contract at a step where the old one did not.
func check(before, after *facts.Facts, shrinks bool) error {
	if shrinks && !sizeOf(after.Flow).less(sizeOf(before.Flow)) {
		return errors.New("the flow would not get smaller")
	}
	found := violations(after)
	if len(found) == 0 {
		return nil
	}
	known := violations(before)
	for _, v := range found {
		if !slices.ContainsFunc(known, func(old ipcg.Violation) bool { return old == v || old.Node == v.Node && v.Node != "" }) {
			return fmt.Errorf("the result would be incorrect: %s", v.Message)
		}
	}
	return nil
}

func violations(f *facts.Facts) []ipcg.Violation {
	found := f.Check()
	for _, n := range f.Flow.Nodes {
		if n.Needs.Refused(f.Concepts()[n]) != (ipcg.Concepts{}) {
			found = append(found, ipcg.Violation{Node: n.ID, Message: facts.Label(n) + " would get a body that it cannot read"})
		}
	}
	return found
}

// size is a flow's number of steps, and of the rows and scopes that count among equals.
type size struct{ steps, parts int }

func (s size) less(other size) bool {
	return s.steps < other.steps || s.steps == other.steps && s.parts < other.parts
}

func sizeOf(flow *ipcg.Flow) size {
	s := size{parts: len(flow.Scopes)}
	for _, n := range flow.Nodes {
		if !n.Implicit {
			s.steps, s.parts = s.steps+1, s.parts+len(n.Assignments)
		}
	}
	return s
}

// weight stands for the time of a pass over a flow: its nodes, or a tenth of its assignments if that is more.
func weight(flow *ipcg.Flow) int { return max(len(flow.Nodes), sizeOf(flow).parts/10) }
