package rules

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/cfg"
	"github.com/reco/reco/analysis/internal/cost"
	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/analysis/internal/live"
	"github.com/reco/reco/analysis/internal/rewrite"
	"github.com/reco/reco/analysis/internal/usage"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/internal/projection"
	"github.com/reco/reco/ipcg"
)

// insertFilters is the part of [earlyFilter] that generates content filters. Of those that would not pay,
// it tells only of the one that comes nearest.
func insertFilters(f *facts.Facts) (matches []rewrite.Match) {
	var nearest []rewrite.Match
	for _, message := range f.Messages() {
		origin := message.Origin
		if message.Shape == nil || message.Unused == 0 || message.Unused == message.Leaves || f.Bill().Runs[origin] == 0 || len(f.Out(origin)) != 1 {
			continue
		}
		parsers, unparsed := firstParsers(f, origin)
		if slices.ContainsFunc(parsers, func(n *ipcg.Node) bool { return len(n.Body.Keeps) > 0 }) {
			continue
		}
		m, figures := priceFilter(f, message)
		if cost.Round(m.Saving) > 0 {
			m.Risk = figures + "; it parses every message, so a malformed one would fail earlier"
			m.Obstacle = cmp.Or(unparsed, unfilterable(f, origin, parsers))
			matches = append(matches, withStylesheet(f, message, m))
		} else if nearest == nil || m.Saving > nearest[0].Saving {
			m.Objection = figures + "; have the source leave these elements out instead"
			nearest = []rewrite.Match{m}
		}
	}
	return append(matches, nearest...)
}

func priceFilter(f *facts.Facts, message *usage.Message) (m rewrite.Match, figures string) {
	origin := message.Origin
	full, slim := f.Bill(), f.BillWithout(func(m *usage.Message) bool { return m == message })
	saved := (full.Total - full.Steps[origin]) - (slim.Total - slim.Steps[origin])
	price := full.Runs[origin] * cost.Filter(float64(message.Leaves), float64(message.Leaves-message.Unused))
	m = rewrite.Match{
		Steps: []string{origin.ID}, Elements: unusedPaths(message), Saving: saved - price, Assumes: []string{rewrite.ValidInput},
		Summary: fmt.Sprintf("Drop the %d unused of %d elements right after %s.", message.Unused, message.Leaves, facts.Label(origin)),
	}
	return m, fmt.Sprintf("a filter costs %v and saves the later steps %v", cost.Round(price), cost.Round(saved))
}

func unusedPaths(message *usage.Message) (paths []string) {
	for _, e := range message.Elements {
		if e.Usage == analysis.Unused {
			paths = append(paths, e.Path)
		}
	}
	return paths
}

// withStylesheet gives a match its edit. The filter keeps what is read, and so does not rest on the schema.
func withStylesheet(f *facts.Facts, message *usage.Message, m rewrite.Match) rewrite.Match {
	if m.Obstacle != "" {
		return m
	}
	keeps := projection.Of(readsOf(message))
	text, err := projection.Stylesheet(keeps)
	if err != nil {
		m.Obstacle = "no filter can be generated: " + err.Error()
		return m
	}
	names, step := f.Flow.Names(), projection.Step(keeps)
	step.Name, step.Resource = "Keep used elements", names.File("KeepUsedElements", ".xsl")
	m.Edits = []ipcg.Edit{{Op: ipcg.InsertAfter, Target: message.Origin.ID, Step: names.Step(&step), Files: []ipcg.File{{Name: step.Resource, Text: text}}}}
	return m
}

func readsOf(message *usage.Message) (reads ipcg.Set) {
	for _, need := range message.Needs {
		reads = append(reads, ipcg.Element{Kind: ipcg.Payload, Path: need.Path, Shallow: need.Shallow})
	}
	return reads
}

// firstParsers returns the steps that are the first to parse the payload of origin as XML. If some way has
// none, it says so: a body that is empty or no XML gets through there now.
func firstParsers(f *facts.Facts, origin *ipcg.Node) (parsers []*ipcg.Node, unparsed string) {
	seen := map[*cfg.Point]bool{}
	for work := slices.Clone(f.Graph.Of(origin)); len(work) > 0; work = work[1:] {
		for _, arc := range work[0].Arcs {
			n := arc.To.Node
			if seen[arc.To] || arc.Share == 0 || arc.Payload == cfg.Stays {
				continue
			}
			switch seen[arc.To] = true; {
			case n != nil && parsesXML(f, n):
				parsers = append(parsers, n)
			case n != nil && f.Effects(n).Writes.Overlaps(wholePayload) && n.Operation != "convert":
				unparsed = cmp.Or(unparsed, "the way to "+facts.Label(n))
			case len(arc.To.Arcs) == 0:
				unparsed = cmp.Or(unparsed, "one way to the end")
			default:
				work = append(work, arc.To)
			}
		}
	}
	if unparsed != "" {
		unparsed = "on " + unparsed + " no step shows that the body is XML, and a stylesheet would fail on anything else; have the source leave these elements out"
	}
	return parsers, unparsed
}

// expressionsOf returns those of a step's program and of its rows. That of a removal is nil.
func expressionsOf(n *ipcg.Node) []*ipcg.Expression {
	expressions := slices.Clone(n.Expressions)
	for _, row := range n.Assignments {
		expressions = append(expressions, row.Value)
	}
	return expressions
}

// parsesXML reports whether a step fails for every body that is no XML.
func parsesXML(f *facts.Facts, n *ipcg.Node) bool {
	expressions := expressionsOf(n)
	if out := f.Out(n); len(out) > 0 {
		expressions = append(expressions, out[0].Condition)
	}
	return slices.Contains([]string{"xslt", "xml-to-json", "xml-to-csv"}, n.Operation) && n.Own.Opaque == "" || nodes.Argument(n, "format") == "xml" ||
		slices.ContainsFunc(expressions, func(e *ipcg.Expression) bool {
			return e != nil && e.Language == "xpath" && e.Effects.Reads.Overlaps(wholePayload)
		})
}

var charset = ipcg.Set{ipcg.Named(ipcg.Header, "CamelCharsetName"), ipcg.Named(ipcg.Property, "CamelCharsetName")}

// unfilterable says what else speaks against a stylesheet behind origin.
func unfilterable(f *facts.Facts, origin *ipcg.Node, parsers []*ipcg.Node) string {
	for _, n := range parsers {
		if nodes.Argument(n, "streaming") == "true" {
			return facts.Label(n) + " streams the message, and a stylesheet would hold all of it in memory; have the source leave these elements out"
		}
	}
	for _, n := range f.Flow.Nodes {
		if slices.ContainsFunc(f.Effects(n).Writes, func(e ipcg.Element) bool { return !e.Wild && charset.Overlaps(e) }) {
			return facts.Label(n) + " sets a charset, and a stylesheet would write the message in UTF-8"
		}
	}
	for _, p := range f.Graph.Of(f.Node(f.Out(origin)[0].To)) {
		if slices.ContainsFunc(f.Live().At(p).Needs(), func(need live.Need) bool { return need.Level == live.OnFailure && need.By == nil }) {
			return "the caller gets the whole message back when a later step fails, and would get the filtered one"
		}
	}
	return ""
}
