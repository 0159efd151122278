package checks

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/analysis/internal/usage"
	"github.com/reco/reco/ipcg"
)

var unknownPath = check("unknown-path",
	"A selector, script or mapping reads a path that the schema of its message does not have. Where the schema is "+
		"only what a later step expects, or the path is a search, it must also be a near miss.",
	func(p *analysis.Pass, f *facts.Facts) {
		for _, n := range p.Flow.Nodes {
			if !f.Reachable(n) {
				continue
			}
			effects := f.Effects(n)
			if !slices.ContainsFunc(effects.Reads, definite) {
				continue
			}
			if shapes, declared := schemasAt(f, n, 0); len(shapes) > 0 && !hasAll(shapes[0], effects.Reads) {
				reportMissing(p, n, effects, shapes, declared)
			}
		}
	})

// definite reports whether e is surely read, at a path that names something.
func definite(e ipcg.Element) bool { return !e.Maybe && strings.Trim(e.Path, "/*@") != "" }

// maxSelections bounds the splitters through which a schema is followed.
const maxSelections = 4

// schemasAt returns the schemas that the payload can have when it reaches n, or none if any is unknown.
// They are declared unless they may describe a part of the message, or another one.
func schemasAt(f *facts.Facts, n *ipcg.Node, selections int) (shapes []*ipcg.Shape, declared bool) {
	if n.Body.Input != nil && selections == 0 {
		return []*ipcg.Shape{n.Body.Input}, true
	}
	declared = true
	for _, origin := range f.PayloadWriters(n) {
		more, sure := schemasOf(f, origin, selections)
		if len(more) == 0 {
			return nil, false
		}
		shapes, declared = append(shapes, more...), declared && sure
	}
	return shapes, declared
}

// schemasOf is [schemasAt] for the payload that a step puts out.
func schemasOf(f *facts.Facts, origin *ipcg.Node, selections int) (shapes []*ipcg.Shape, declared bool) {
	grouped := slices.ContainsFunc(origin.Arguments, func(a ipcg.Setting) bool { return a.Key == "group" && a.Value != "1" })
	if origin.Pattern == ipcg.PatternSplitter && len(origin.Body.Carries) == 1 && selections < maxSelections {
		shapes, declared = schemasAt(f, origin, selections+1)
		if carry := origin.Body.Carries[0]; carry != (ipcg.Carry{}) {
			shapes, declared = parts(shapes, carry), declared && !grouped
		}
		if len(shapes) > 0 {
			return shapes, declared
		}
	}
	i := slices.IndexFunc(f.Messages(), func(m *usage.Message) bool { return m.Origin == origin })
	switch {
	case i < 0:
		return nil, false
	case f.Messages()[i].Shape != nil:
		return []*ipcg.Shape{f.Messages()[i].Shape}, f.Messages()[i].Declared
	case origin.Body.Output != nil: // no step reads its root, be it for a slip
		return []*ipcg.Shape{origin.Body.Output}, false
	}
	return nil, false
}

// parts returns the schemas of the elements that a plain path cuts out, each as a document of its own.
func parts(wholes []*ipcg.Shape, carry ipcg.Carry) (shapes []*ipcg.Shape) {
	if carry.To == "" || strings.Contains(carry.From, "//") {
		return nil
	}
	for _, shape := range wholes {
		part := ipcg.Field{Shape: shape}
		for _, step := range ipcg.SplitPath(carry.From) {
			fields := contentOf(part.Shape).Fields
			at := slices.IndexFunc(fields, func(f ipcg.Field) bool { return f.Name == step.Name })
			if at < 0 {
				return nil
			}
			part = fields[at]
		}
		shapes = append(shapes, ipcg.NewShape(func() ipcg.Content { return ipcg.Content{Fields: []ipcg.Field{part}} }))
	}
	return shapes
}

// meantReads returns the reads that the step's author expects to find something.
func meantReads(n *ipcg.Node, effects ipcg.Effects) ipcg.Set {
	meant := map[string]bool{}
	for _, site := range effects.Sites {
		meant[site.Element.Path] = true
	}
	switch {
	case n.Pattern == ipcg.PatternXSLT: // it also reads wherever one of its rules might match
	case n.Pattern == ipcg.PatternMapping && len(n.Body.Derivations) > 0: // rules that are switched off derive nothing
		clear(meant)
		for _, d := range n.Body.Derivations {
			for _, e := range d.From {
				meant[e.Path] = true
			}
		}
	default:
		return effects.Reads
	}
	return slices.DeleteFunc(slices.Clone(effects.Reads), func(e ipcg.Element) bool { return !meant[e.Path] })
}

func reportMissing(p *analysis.Pass, n *ipcg.Node, effects ipcg.Effects, shapes []*ipcg.Shape, declared bool) {
	reads := meantReads(n, effects)
	reported := map[string]bool{}
	for _, e := range reads {
		if !definite(e) {
			continue
		}
		gap := lookUpIn(shapes, e.Path)
		if gap == nil || reported[gap.path] || (!declared || gap.searched) && gap.near == "" || triedElsewhere(n, reads, shapes, gap) {
			continue
		}
		reported[gap.path] = true
		finding := analysis.Finding{
			Step: n.ID, Message: fmt.Sprintf("%s reads %s, which the message's schema does not have", facts.Label(n), gap.path),
			Fix: "Correct the path, or update the schema.",
		}
		if gap.near != "" {
			finding.Fix = fmt.Sprintf("Did you mean %s? If not, update the schema.", gap.near)
		}
		if site := slices.IndexFunc(effects.Sites, func(s ipcg.Site) bool { return s.Element.Path == e.Path }); site >= 0 {
			finding.File, finding.Line = effects.Sites[site].Position.File, effects.Sites[site].Position.Line
		}
		p.Report(finding)
	}
}

// triedElsewhere reports whether code also looks for the missing name in a place that has it. One variable
// or function then stands for several kinds of element.
func triedElsewhere(n *ipcg.Node, reads ipcg.Set, shapes []*ipcg.Shape, gap *missing) bool {
	name := gap.path[strings.LastIndexByte(gap.path, '/'):] + "/"
	return (n.Pattern == ipcg.PatternScript || n.Pattern == ipcg.PatternXSLT) && slices.ContainsFunc(reads, func(e ipcg.Element) bool {
		return strings.Contains(e.Path+"/", name) && lookUpIn(shapes, e.Path) == nil
	})
}
