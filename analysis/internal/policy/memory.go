package policy

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/internal/config"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

var memoryRules = []*Rule{
	{
		ID: "uncleared-before-join", Severity: analysis.Info, Optional: true,
		Doc: "A branch of a multicast copies the payload into a header or property, and still has that when the branches are gathered. " +
			"The copies of all branches stay in memory until then.",
		Fix: "Delete the header or property at the end of the branch.",
		run: unclearedCopies,
	},
	{
		ID: "large-multicast", Severity: analysis.Info, Optional: true,
		Doc: "A multicast copies a payload that is likely to be large: a polled file, a batch of messages, " +
			"or one whose schema has more than 500 fields. That limit is payload-fields.",
		Fix: "Filter or split the payload first, or run the branches one after the other on a stored copy.",
		run: largeMulticasts,
	},
	{
		ID: "needless-gather", Severity: analysis.Info, Optional: true,
		Doc: "A Gather holds all parts in memory to build a payload that nothing reads.",
		Fix: "Move the splitter into a local process and drop the Gather, or empty each part before it.",
		run: func(c *check) {
			for _, n := range c.Flow.Nodes {
				combines := n.Gather != nil && n.Gather.Payload == ipcg.SurvivorCombined && !n.Implicit
				if combines && c.Reachable(n) && len(c.Live().AfterProgram(n).Needs()) == 0 && !c.getsEmptyParts(n) {
					c.report(atStep(n), "nothing reads the payload that %s builds", facts.Label(n))
				}
			}
		},
	},
	{
		ID: "string-output", Severity: analysis.Info, Optional: true,
		Doc: "An XSLT step is set to give its result as a string, which takes about twice the memory of bytes.",
		Fix: "Set the output format to bytes.",
		run: func(c *check) {
			for _, n := range c.Flow.Nodes {
				if n.Pattern == ipcg.PatternXSLT && strings.EqualFold(nodes.Argument(n, "output"), "string") {
					c.report(atStep(n), "%s gives its result as a string", facts.Label(n))
				}
			}
		},
	},
	{
		ID: "relative-xpath", Severity: analysis.Info, Optional: true,
		Doc: "An XPath of a step has //, so it searches the whole document.",
		Fix: "Spell out the path from the root.",
		run: func(c *check) {
			c.expressions(func(e *ipcg.Expression, at spot) {
				if e.Language == "xpath" && strings.Contains(literals.ReplaceAllString(e.Text, ""), "//") {
					c.report(at, "the XPath %q searches with //", brief(e.Text))
				}
			})
		},
	},
	{
		ID: "string-parsing", Severity: analysis.Info, Optional: true,
		Doc: "A script takes the payload as a string and hands that to parseText, so the message is in memory once more than needed.",
		Fix: "Get the body as a java.io.Reader, and call parse on it.",
		run: func(c *check) {
			c.traits(ipcg.TraitParsesText, func(_ ipcg.Trait, n *ipcg.Node, at spot) {
				c.report(at, "%s parses the payload from a string", facts.Label(n))
			})
		},
	},
}

// literals matches the strings of an XPath, and the namespaces in its names.
var literals = regexp.MustCompile(`'[^']*'|"[^"]*"|Q\{[^}]*\}`)

// getsEmptyParts reports whether the author has seen to it that there is little to gather.
func (c *check) getsEmptyParts(gather *ipcg.Node) bool {
	return !slices.ContainsFunc(c.PayloadWriters(gather), func(n *ipcg.Node) bool {
		return n == nil || n.Pattern != ipcg.PatternModifier || c.Effects(n).Reads.Overlaps(ipcg.All(ipcg.Payload))
	})
}

func unclearedCopies(c *check) {
	reported := map[*ipcg.Node]bool{}
	for _, fan := range c.Flow.Nodes {
		if fan.Pattern != ipcg.PatternMulticast || fan.Fan == nil {
			continue
		}
		region := c.Region(fan)
		for _, n := range region.Nodes {
			for _, a := range n.Assignments {
				kept := a.Target.Kind == ipcg.Header || a.Target.Kind == ipcg.Property
				if kept && !reported[n] && holdsPayload(a.Value) && c.survives(a.Target, n, region.Gathers) {
					c.report(atStep(n).about(a.Target.String()), "%s copies the payload into the %s, which is still set when the branches of %s meet",
						facts.Label(n), a.Target, facts.Label(fan))
				}
			}
			reported[n] = true
		}
	}
}

// survives reports whether a path leads from a node to one of the goals with no step that resets the element.
func (c *check) survives(e ipcg.Element, from *ipcg.Node, goals []*ipcg.Node) bool {
	seen := map[*ipcg.Node]bool{}
	for work := []*ipcg.Node{from}; len(work) > 0; work = work[1:] {
		for _, edge := range c.Out(work[0]) {
			next := c.Node(edge.To)
			if slices.Contains(goals, next) {
				return true
			}
			resets := next.Own.Overwrites.Overlaps(e) ||
				slices.ContainsFunc(next.Assignments, func(a ipcg.Assignment) bool { return a.Target.Overlaps(e) && !holdsPayload(a.Value) })
			if !seen[next] && !resets {
				seen[next], work = true, append(work, next)
			}
		}
	}
	return false
}

func largeMulticasts(c *check) {
	for _, n := range c.Flow.Nodes {
		if n.Pattern != ipcg.PatternMulticast || len(c.Out(n)) < 2 || !c.Reachable(n) {
			continue
		}
		for _, writer := range c.PayloadWriters(n) {
			if why := c.whyLarge(writer); why != "" {
				c.report(atStep(n), "%s makes %d copies of %s", facts.Label(n), len(c.Out(n)), why)
				break
			}
		}
	}
}

// whyLarge describes the payload that a step writes, if that is likely to be large.
func (c *check) whyLarge(n *ipcg.Node) string {
	switch {
	case n == nil:
		return ""
	case n.Type == ipcg.Merge && !n.Implicit || n.Pattern == ipcg.PatternStore && n.Operation == "select":
		return "the messages that " + facts.Label(n) + " collects"
	case n.Type == ipcg.Start && slices.Contains([]string{"file", "ftp", "ftps", "sftp", "smb"}, n.Operation):
		return "a whole file"
	}
	for _, m := range c.Messages() {
		if m.Origin == n && m.Shape != nil && m.Leaves > c.limit(config.PayloadFields) {
			return fmt.Sprintf("a payload with %d fields", m.Leaves)
		}
	}
	return ""
}
