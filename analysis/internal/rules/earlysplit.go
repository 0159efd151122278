package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/analysis/internal/live"
	"github.com/reco/reco/analysis/internal/rewrite"
	"github.com/reco/reco/analysis/internal/stats"
	"github.com/reco/reco/analysis/internal/verify"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

var earlySplit = &rewrite.Rule{
	ID: "early-split",
	Doc: "Moves a splitter in front of a segment bottleneck: a step that takes longer over a message with many segments than over each of them in turn. " +
		"Where no splitter follows, it suggests one with a gather.",
	Requires: []string{
		"The statistics give the step its segments and its latency, and its pattern the latency for one segment. The step is slower than those add up to.",
		"They mark it with batch, as able to take one segment or many. Some parts may then be done when it fails on another; batching grants that.",
		"It only turns the body into another of the same structure. If the splitter drops the envelope, it finds what it reads without one.",
		"Nothing needs its work on the whole message after the parts, no sender waits for a reply, and there is no handler or transaction.",
		"--rule names it, since it has lost time in Reco's benchmark.",
	},
	Before:  "receive 500 items → convert prices (9 s) → split → send",
	After:   "receive 500 items → split → convert prices (2 ms each) → send",
	Measure: rewrite.Latency,
	Needs:   []stats.Key{stats.Segments},
	Loses:   "on Camel, what each part costs by itself has outweighed the gain",
	Find: func(f *facts.Facts) (matches []rewrite.Match) {
		for _, n := range f.Flow.Nodes {
			if !isPlain(f, n) || n.Type != ipcg.Processor {
				continue
			}
			segments := f.Stats.Of(f.Index, n, stats.Segments).Value
			whole, inParts := f.Stats.Of(f.Index, n, stats.Latency), segments*f.Stats.OfPattern(stats.Pattern(n), stats.Latency).Value
			if segments > 1 && whole.Measured && inParts > 0 && inParts < whole.Value {
				m := splitBefore(f, n)
				m.Summary = fmt.Sprintf("Split the message in front of %s, which takes %s s over its %v segments and would take %s s over them one by one.",
					facts.Label(n), rewrite.Number(whole.Value), segments, rewrite.Number(inParts))
				matches = append(matches, m)
			}
		}
		return matches
	},
}

func splitBefore(f *facts.Facts, n *ipcg.Node) rewrite.Match {
	m := rewrite.Match{Steps: []string{n.ID}, Assumes: []string{verify.Batching}, Risk: "some parts would be done when the step fails on another"}
	splitter := f.Node(f.Out(n)[0].To)
	switch {
	case batchOf(f, n) == 0:
		m.Obstacle = "if the step can work on single segments, mark it with batch: true in the statistics"
	case splitter.Pattern != ipcg.PatternSplitter || splitter.Fan == nil:
		m.Obstacle = "no gather provably rebuilds the message from its parts; put a splitter and a gather around the step by hand"
	case !verify.Transforms(f.Index, n):
		m.Objection = "the step does more than to turn one body into another, and would do that for each part"
	case !slices.ContainsFunc(n.Body.Carries, live.KeepsShape):
		m.Obstacle = "the step changes the structure, so the splitter would need another path; move it by hand"
	case nodes.Argument(splitter, "envelope") != "true" && slices.ContainsFunc(n.Own.Reads, startsAtRoot):
		m.Objection = "the step reads paths from the root, which the parts do not have"
	case !verify.Unattended(f.Flow) || wholeIsRead(f, splitter):
		m.Objection = "the whole message is seen after the parts or after a failure, and would lack the step's work"
	default:
		m.Steps, m.Edits = append(m.Steps, splitter.ID), []ipcg.Edit{{Op: ipcg.MoveAfter, Node: n.ID, Target: splitter.ID}}
	}
	return m
}

func startsAtRoot(e ipcg.Element) bool {
	return e.Path != "" && !strings.HasPrefix(e.Path, "//") && (e.Path != "/*" || !e.Shallow)
}

// wholeIsRead reports whether the payload from before a splitter may be read after its parts.
func wholeIsRead(f *facts.Facts, splitter *ipcg.Node) bool {
	return slices.ContainsFunc(f.Region(splitter).Gathers, func(g *ipcg.Node) bool {
		keeps := g.Gather.Payload == ipcg.SurvivorOriginal || g.Gather.Payload == ipcg.SurvivorAny
		return keeps && f.Live().AfterProgram(g).Level(wholePayload) != live.Dead
	})
}
