package live

import (
	"slices"
	"strings"

	"github.com/reco/reco/ipcg"
)

// A loop can make paths longer and more numerous for ever. Past these limits a need covers all that
// the step passes on.
const (
	maxPathSteps = 32
	maxFacts     = 200_000
)

type part struct {
	whole *ipcg.Shape
	path  string
}

// carry turns needs on the payload after a step into needs on the payload before it.
func (a *Analysis) carry(needs []Need, carries []ipcg.Carry) []Need {
	earlier := make([]Need, 0, len(needs))
	for _, c := range carries {
		to := ipcg.SplitPath(c.To)
		for _, need := range needs {
			if need.Shape != nil {
				if KeepsShape(c) {
					need.Shape = a.part(need.Shape, c)
					earlier = append(earlier, need)
				}
				continue
			}
			if c == (ipcg.Carry{}) && len(a.facts) <= maxFacts && strings.Count(need.Path, "/") <= maxPathSteps {
				earlier = append(earlier, need)
				continue
			}
			for _, rest := range remainders(ipcg.SplitPath(need.Path), to, need.Shallow) {
				moved := need
				moved.Path = c.From + ipcg.JoinPath(rest)
				if len(a.facts) > maxFacts || strings.Count(moved.Path, "/")-strings.Count(moved.Path, "//") > maxPathSteps {
					moved.Path, moved.Shallow, moved.Level = c.From, false, min(need.Level, Maybe)
				}
				earlier = append(earlier, moved)
			}
		}
	}
	return earlier
}

// KeepsShape reports whether the schema of what a step puts out tells the schema of what it got.
func KeepsShape(c ipcg.Carry) bool { return c.From == "" || c.From == c.To }

// part returns the shape of the incoming payload, given that of the outgoing one.
func (a *Analysis) part(whole *ipcg.Shape, c ipcg.Carry) *ipcg.Shape {
	if c.From == c.To {
		return whole
	}
	key := part{whole, c.To}
	if a.parts[key] == nil {
		shape := whole
		for _, step := range ipcg.SplitPath(c.To) {
			if shape == nil {
				break
			}
			fields := shape.Content().Fields
			shape = nil
			if i := slices.IndexFunc(fields, func(f ipcg.Field) bool { return step.Matches(f.Name) }); i >= 0 {
				shape = fields[i].Shape
			}
		}
		if shape == nil {
			shape = noShape
		}
		a.parts[key] = shape
	}
	return a.parts[key]
}

var noShape = ipcg.NewShape(func() ipcg.Content { return ipcg.Content{Open: true} })

// remainders returns what is left of a pattern below the place to, for each way in which the pattern
// can lead there. A deep pattern that ends above that place covers all of it.
func remainders(pattern, to []ipcg.PathStep, shallow bool) [][]ipcg.PathStep {
	switch {
	case len(to) == 0:
		return [][]ipcg.PathStep{pattern}
	case len(pattern) == 0 && shallow:
		return nil
	case len(pattern) == 0:
		return [][]ipcg.PathStep{nil}
	}
	var found [][]ipcg.PathStep
	if pattern[0].Matches(to[0].Name) || to[0].Matches(pattern[0].Name) {
		found = remainders(pattern[1:], to[1:], shallow)
	}
	if pattern[0].Descend {
		found = append(found, remainders(pattern, to[1:], shallow)...)
	}
	return found
}
