// Package usage tells, for each element that a step produces, whether anything reads it later.
package usage

import (
	"slices"
	"strings"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/cfg"
	"github.com/reco/reco/analysis/internal/live"
	"github.com/reco/reco/ipcg"
)

// Message is a payload that a step produces.
type Message struct {
	Origin *ipcg.Node
	// Shape is the schema that the step gives it or that later steps expect; nil if there is none.
	Shape *ipcg.Shape
	// Declared is set when Shape comes from the origin itself.
	Declared bool
	Needs    []live.Need
	Elements []analysis.Element
	// Leaves and Unused count the values of Shape.
	Leaves, Unused int
}

// Known remembers the messages of a flow, since an edit leaves most of them as they are. It is not
// safe for concurrent use.
type Known map[*ipcg.Node]knownMessage

type knownMessage struct {
	*Message
	needs []live.Need
}

// Messages returns the payloads that the reachable steps produce, in the order of the flow's nodes.
// Callers must not change them.
func (known Known) Messages(g *cfg.Graph, l *live.Analysis) []*Message {
	var messages []*Message
	for _, n := range g.Index.Flow.Nodes {
		if len(g.Of(n)) == 0 {
			continue
		}
		if state, ok := produces(g.Index, l, n); ok {
			if needs := state.Needs(); known[n].Message == nil || !slices.Equal(known[n].needs, needs) {
				known[n] = knownMessage{newMessage(n, needs), needs}
			}
			if m := known[n].Message; m.Shape != nil || len(n.Body.Carries) == 0 {
				messages = append(messages, m)
			}
		}
	}
	return messages
}

// produces reports whether n makes a payload of its own, and not one that stems from an earlier step.
func produces(x *ipcg.Index, l *live.Analysis, n *ipcg.Node) (live.State, bool) {
	for _, row := range slices.Backward(n.Assignments) {
		if row.Target.Kind == ipcg.Payload {
			return l.AfterBody(n), !live.Copies(row) && row.Value != nil
		}
	}
	overwrites := x.ProgramEffects(n).Overwrites.Overlaps(ipcg.All(ipcg.Payload))
	return l.AfterProgram(n), overwrites && n.Pattern != ipcg.PatternTimer && !slices.ContainsFunc(n.Body.Carries, live.KeepsShape)
}

func newMessage(n *ipcg.Node, needs []live.Need) *Message {
	m := &Message{Origin: n, Needs: make([]live.Need, 0, len(needs))}
	var expected []*ipcg.Shape
	for _, need := range needs {
		switch {
		case need.Shape == nil && need.Level > live.OnFailure:
			m.Needs = append(m.Needs, need)
		case need.Shape != nil && !slices.Contains(expected, need.Shape) && len(need.Shape.Content().Fields) > 0:
			expected = append(expected, need.Shape)
		}
	}
	// A schema that has none of the roots which steps read describes some other message.
	if own := n.Body.Output; own != nil && fits(own, m.Needs) {
		m.Shape, m.Declared = own, true
	} else if merged := union(expected); merged != nil && fits(merged, m.Needs) {
		m.Shape = merged
	}
	if m.Shape == nil {
		m.Elements = withoutSchema(m.Needs)
	} else {
		m.Elements = classify(m.Shape, m.Needs)
	}
	for i, e := range m.Elements {
		m.Elements[i].Origin, m.Elements[i].Kind = n.ID, ipcg.Payload
		m.Leaves += e.Leaves
		if e.Usage == analysis.Unused {
			m.Unused += e.Leaves
		}
	}
	return m
}

func fits(shape *ipcg.Shape, needs []live.Need) bool {
	roots := shape.Content().Fields
	var named []string
	for _, need := range needs {
		steps := ipcg.SplitPath(need.Path)
		if len(steps) == 0 || steps[0].Descend || steps[0].Name == "*" {
			continue
		}
		if slices.ContainsFunc(roots, func(f ipcg.Field) bool { return steps[0].Matches(f.Name) }) {
			return true
		}
		if !slices.Contains(named, steps[0].Name) {
			named = append(named, steps[0].Name)
		}
	}
	// A search for a name at any depth tries the root too, without expecting it there.
	expected := func(name string) bool {
		return !slices.ContainsFunc(needs, func(need live.Need) bool { return strings.Contains(need.Path+"/", "//"+name+"/") })
	}
	return len(roots) > 0 && !slices.ContainsFunc(named, expected)
}

// withoutSchema lists what can be said of a payload whose elements have no known names: the usage of
// all of it, or else the paths that are read.
func withoutSchema(needs []live.Need) []analysis.Element {
	whole := reading{}
	for _, need := range needs {
		if need.Path == "" && !need.Shallow {
			whole = whole.or(reading{need.Level, need.By})
		}
	}
	if whole.level > live.Dead || len(needs) == 0 {
		return []analysis.Element{whole.element("/", 1)}
	}
	var read []analysis.Element
	listed := map[string]bool{}
	for _, need := range needs {
		// A search that only cannot be ruled out names no element of the message.
		if !need.Shallow && !listed[need.Path] && (need.Level == live.Read || !strings.HasPrefix(need.Path, "//")) {
			listed[need.Path] = true
			read = append(read, reading{need.Level, need.By}.element(need.Path, 1))
		}
	}
	if read == nil {
		return []analysis.Element{reading{live.Maybe, needs[0].By}.element("/", 1)}
	}
	return read
}

// reading is how surely something is read, and by whom.
type reading struct {
	level live.Level
	by    *ipcg.Node
}

func (r reading) or(other reading) reading {
	if other.level > r.level {
		return other
	}
	return r
}

func (r reading) usage() analysis.Usage {
	switch r.level {
	case live.Dead:
		return analysis.Unused
	case live.Read:
		return analysis.Used
	default:
		return analysis.Unknown
	}
}

func (r reading) element(path string, leaves int) analysis.Element {
	e := analysis.Element{Path: path, Leaves: leaves, Usage: r.usage()}
	if r.by != nil {
		e.By = r.by.ID
	}
	return e
}
