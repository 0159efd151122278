// Package picture draws flows as SVG and as Graphviz DOT. What looks like a secret is masked.
package picture

import (
	_ "embed"
	"slices"
	"strings"

	"github.com/reco/reco/exporters"
	"github.com/reco/reco/exporters/internal/layout"
	"github.com/reco/reco/ipcg"
)

//go:embed picture.css
var styles string

var styleElement = "\n<style>\n" + styles + "</style>\n"

// Mark is a remark on a step, such as a finding.
type Mark struct {
	Step string
	// Level is "error", "warning" or "info". A step takes the colour of its worst mark.
	Level string
	// Text shows when the pointer rests on the step.
	Text string
}

// SVG returns the flow as one svg element, which can be a file or stand in an HTML page. It has no
// ids, scripts or references, and its styles reach nothing around it.
//
// Each step is a group with the attribute data-step and the classes reco-step, reco-pattern-NAME
// and, if it applies, reco-opaque; edges have data-edge, and scopes data-scope. A page sets the
// colours through the variables --reco-page, -pool, -step, -line, -text, -soft, -call, -transform,
// -route, -error, -warning and -info.
func SVG(flow *ipcg.Flow, marks ...Mark) []byte {
	return draw(layout.Of(maskLabels(flow)), marks)
}

// ExportSVG is the exporter for SVG files.
func ExportSVG(in exporters.Input) (exporters.Result, error) {
	d := layout.Of(maskLabels(in.Flow))
	return exporters.Single(".svg", draw(d, nil), d.Notes()...), nil
}

type drawing struct {
	pen
	index *ipcg.Index
	marks map[string][]Mark
}

func draw(d *layout.Diagram, marks []Mark) []byte {
	w := drawing{index: d.Index, marks: map[string][]Mark{}}
	for _, m := range marks {
		w.marks[m.Step] = append(w.marks[m.Step], m)
	}
	const perStep = 1100 // bytes, with its edges and data
	w.Grow(len(styles) + perStep*(2+len(d.Index.Flow.Nodes)))
	b := d.Bounds
	w.put(`<svg xmlns="http://www.w3.org/2000/svg" class="reco-flow" role="img" aria-label="%s" viewBox="%s %s %s %s" width="%[4]s" height="%[5]s">`,
		"Diagram of "+title(d.Index.Flow), b.X, b.Y, b.Width, b.Height)
	w.WriteString(styleElement)
	w.rect("reco-page", b, 0)
	for s := range d.Shapes() {
		if s.Scope != nil {
			w.scope(s)
		}
	}
	for l := range d.Links() {
		w.link(l)
	}
	for _, s := range d.Parties {
		w.put(`<g class="reco-party" data-endpoint="%s">`, s.Endpoints[0].ID)
		w.tooltip(s.Label.Text)
		w.rect("reco-shape", s.Box, 0)
		w.innerLabel(s)
		w.put("</g>\n")
	}
	for s := range d.Shapes() {
		if s.Scope == nil {
			w.step(s)
		}
		for _, data := range s.DrawnData() {
			w.data(s, data)
		}
	}
	w.put("</svg>\n")
	return w.Bytes()
}

func (w *drawing) scope(s *layout.Shape) {
	b := s.Box
	switch s.Kind {
	case layout.Pool:
		w.put(`<g class="reco-scope" data-scope="%s">`, s.Scope.ID)
		w.tooltip(s.Label.Text)
		w.rect("reco-shape", b, 0)
		w.rect("reco-shape", ipcg.Box{X: b.X, Y: b.Y, Width: layout.PoolBand, Height: b.Height}, 0)
		at := ipcg.Point{X: b.X + layout.PoolBand/2, Y: b.Y + b.Height/2}
		w.put(`<g transform="rotate(-90 %s %s)">`, at.X, at.Y)
		w.lines("", s.Label.Lines, at, layout.InnerLine)
		w.put("</g></g>\n")
		return
	case layout.Handler:
		w.put(`<g class="reco-scope reco-handler" data-scope="%s">`, s.Scope.ID)
		w.tooltip(s.Label.Text)
	default:
		w.put(`<g class="reco-scope %s" data-scope="%s" data-step="%s">`, w.classes(s.Node), s.Scope.ID, s.Node.ID)
		w.tooltip(w.describe(s))
	}
	w.rect("reco-shape", b, corner)
	w.lines("reco-title", s.Label.Lines, ipcg.Point{X: b.X + 8, Y: b.Y + 12}, layout.InnerLine)
	if s.Node != nil {
		w.symbol(s)
		w.badge(s)
	}
	w.put("</g>\n")
}

const corner = 8

func (w *drawing) step(s *layout.Shape) {
	w.put(`<g class="%s" data-step="%s">`, w.classes(s.Node), s.Node.ID)
	w.tooltip(w.describe(s))
	b, c := s.Box, centre(s.Box)
	switch s.Kind {
	case layout.Event:
		w.put(`<circle class="reco-shape" cx="%s" cy="%s" r="%s"/>`, c.X, c.Y, min(b.Width, b.Height)/2)
		w.outerLabel(s.Label)
	case layout.Gateway:
		w.put(`<path class="reco-shape" d="M%s %[2]sL%s %sL%[1]s %[5]sL%s %[4]sZ"/>`, c.X, b.Y, b.X+b.Width, c.Y, b.Y+b.Height, b.X)
		w.outerLabel(s.Label)
	default:
		w.rect("reco-shape", b, corner)
		w.innerLabel(s)
	}
	w.symbol(s)
	w.badge(s)
	w.put("</g>\n")
}

// Symbols are paths around the centre of an event or gateway, or the foot of a task.
var symbols = map[layout.Symbol]string{
	layout.Message:    "m-8-5h16v11h-16zl8 6l8-6",
	layout.Timer:      "m-9 0a9 9 0 1 0 18 0a9 9 0 1 0-18 0m9-6v6h5",
	layout.Failure:    "m-7 8l4-15l5 8l5-8l-4 15l-5-8z",
	layout.Escalation: "m0-8l6 15l-6-6l-6 6z",
	layout.Terminate:  "m-5-5h10v10h-10z",
	layout.Completion: "m0-8l8 13h-16z",
	layout.Exclusive:  "m-6-6l12 12m0-12l-12 12",
	layout.Parallel:   "m-9 0h18m-9-9v18",
	layout.Call:       "m-4-4h8v8h-8zm2 4h4m-2-2v4",
	layout.Loop:       "m-2 4a4.5 4.5 0 1 1 4 0m-7 0h3v-3",
}

func (w *drawing) symbol(s *layout.Shape) {
	path, at := symbols[layout.SymbolOf(w.index, s.Node)], centre(s.Box)
	if s.Kind == layout.Task || s.Kind == layout.Block {
		at = ipcg.Point{X: s.Box.X + s.Box.Width - 9, Y: s.Box.Y + s.Box.Height - 8}
	}
	if path != "" {
		w.put(`<path class="reco-line" d="M%s %s%s"/>`, at.X, at.Y, path)
	}
}

func (w *drawing) classes(n *ipcg.Node) string {
	classes := append(make([]string, 0, 8), "reco-step", "reco-pattern-"+strings.Map(classRune, string(n.Pattern)))
	if family := familyOf(n); family != "" {
		classes = append(classes, "reco-"+family)
	}
	if w.index.Effects(n).Opaque != "" {
		classes = append(classes, "reco-opaque")
	}
	if n.Implicit {
		classes = append(classes, "reco-implicit")
	}
	marks := w.marks[n.ID]
	if len(marks) > 0 {
		classes = append(classes, "reco-marked")
	}
	for _, level := range []string{"error", "warning"} {
		if slices.ContainsFunc(marks, func(m Mark) bool { return m.Level == level }) {
			classes = append(classes, "reco-"+level)
			break
		}
	}
	return strings.Join(classes, " ")
}

func classRune(r rune) rune {
	if r >= 'a' && r <= 'z' || r >= '0' && r <= '9' {
		return r
	}
	return '-'
}

func (w *drawing) describe(s *layout.Shape) string {
	lines := append(make([]string, 0, 8), strings.TrimSpace(s.Label.Text+" ("+string(s.Node.Pattern)+")"))
	if why := w.index.Effects(s.Node).Opaque; why != "" {
		lines = append(lines, "opaque: "+why)
	}
	if s.Reads != nil {
		lines = append(lines, "reads "+list(s.Reads))
	}
	if s.Writes != nil {
		lines = append(lines, "writes "+list(s.Writes))
	}
	for _, m := range w.marks[s.Node.ID] {
		lines = append(lines, m.Text)
	}
	return strings.Join(lines, "\n")
}

func list(d *layout.Data) string {
	const maxList = 300
	return layout.Tidy(strings.Join(d.Elements, ", "), maxList)
}

func (w *drawing) badge(s *layout.Shape) {
	if count := len(w.marks[s.Node.ID]); count > 0 {
		x, y := s.Box.X+s.Box.Width-2, s.Box.Y+2
		w.put(`<g class="reco-badge"><circle cx="%s" cy="%s" r="9"/><text x="%[1]s" y="%[3]s">%s</text></g>`, x, y, y+4, float64(count))
	}
}

func (w *drawing) link(l *layout.Link) {
	if l.Edge == nil {
		w.put(`<g class="reco-message" data-endpoint="%s">`, l.Endpoint.ID)
	} else {
		w.put(`<g class="reco-edge" data-edge="%s">`, l.Edge.ID)
		if l.Edge.Condition != nil {
			w.tooltip(l.Edge.Condition.Text)
		} else if l.Edge.Default {
			w.slash(l.Points)
		}
	}
	w.arrow(l.Points)
	w.outerLabel(l.Label)
	w.put("</g>\n")
}

func (w *drawing) data(s *layout.Shape, d *layout.Data) {
	const fold = 8.0
	points := slices.Clone(d.Points)
	if d == s.Reads {
		slices.Reverse(points)
	}
	b := d.Box
	w.put(`<g class="reco-data">`)
	w.tooltip(list(d))
	w.put(`<path class="reco-shape" d="M%s %sH%sv%sh%sV%szv%[7]sh%[7]s"/>`,
		b.X+b.Width-fold, b.Y, b.X, b.Height, b.Width, b.Y+fold, fold)
	w.arrow(points)
	w.outerLabel(d.Label)
	w.put("</g>\n")
}
