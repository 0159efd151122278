package picture

import (
	"bytes"
	"cmp"
	"html"
	"math"
	"strings"

	"github.com/reco/reco/exporters/internal/layout"
	"github.com/reco/reco/internal/secrets"
	"github.com/reco/reco/ipcg"
)

// pen writes SVG.
type pen struct{ bytes.Buffer }

// put is the only way for a value into the picture: it rounds each number and escapes each text.
// The verb for both is %s, or %[N]s with one digit, as in fmt, which is too slow for whole catalogs.
func (p *pen) put(markup string, values ...any) {
	for next := 0; ; next++ {
		at := strings.IndexByte(markup, '%')
		if at < 0 {
			p.WriteString(markup)
			return
		}
		p.WriteString(markup[:at])
		if markup = markup[at+1:]; markup[0] == '[' {
			next, markup = int(markup[1]-'1'), markup[len("[1]"):]
		}
		markup = markup[len("s"):]
		switch v := values[next].(type) {
		case float64:
			p.Write(layout.AppendNumber(p.AvailableBuffer(), v))
		case string:
			p.WriteString(escaped(v))
		}
	}
}

func escaped(text string) string {
	for i := range len(text) {
		if c := text[i]; c < ' ' && c != '\n' || c > '~' || c == '<' || c == '>' || c == '&' || c == '"' || c == '\'' {
			return html.EscapeString(layout.Legal(text))
		}
	}
	return text
}

// tooltip is the only way for one into the picture. It masks what the text takes from a step's
// effects or marks, such as why the step is opaque.
func (p *pen) tooltip(text string) { p.put("<title>%s</title>", secrets.Text(layout.Legal(text))) }

func centre(b ipcg.Box) ipcg.Point { return ipcg.Point{X: b.X + b.Width/2, Y: b.Y + b.Height/2} }

func (p *pen) rect(class string, b ipcg.Box, radius float64) {
	p.put(`<rect class="%s" x="%s" y="%s" width="%s" height="%s" rx="%s"/>`, class, b.X, b.Y, b.Width, b.Height, radius)
}

// lines centres a text on a point.
func (p *pen) lines(class string, lines []string, at ipcg.Point, spacing float64) {
	const baseline = 4
	y := at.Y - spacing*float64(len(lines)-1)/2 + baseline
	for i, line := range lines {
		p.put("<text")
		if class != "" {
			p.put(` class="%s"`, class)
		}
		p.put(` x="%s" y="%s">%s</text>`, at.X, y+spacing*float64(i), line)
	}
}

func (p *pen) innerLabel(s *layout.Shape) {
	p.lines("", s.Label.Lines, centre(s.Box), layout.InnerLine)
}

func (p *pen) outerLabel(l layout.Label) {
	p.lines("reco-outer", l.Lines, centre(l.Box), layout.OuterLine)
}

// along returns a function that gives points by their distance along and across the line from a to b.
func along(a, b ipcg.Point) func(ahead, aside float64) (x, y float64) {
	sin, cos := math.Sincos(math.Atan2(b.Y-a.Y, b.X-a.X))
	return func(ahead, aside float64) (x, y float64) {
		return a.X + ahead*cos - aside*sin, a.Y + ahead*sin + aside*cos
	}
}

// arrow draws its own head: a marker needs an id, which two pictures in a page would share.
func (p *pen) arrow(points []ipcg.Point) {
	p.put(`<polyline class="reco-line" points="`)
	for _, at := range points {
		p.put("%s,%s ", at.X, at.Y)
	}
	tip := points[len(points)-1]
	back := along(tip, points[len(points)-2])
	x1, y1 := back(8, 4)
	x2, y2 := back(8, -4)
	p.put(`"/><path class="reco-head" d="M%s %sL%s %sL%s %sZ"/>`, tip.X, tip.Y, x1, y1, x2, y2)
}

// slash marks the start of a default edge, or its first bend: branches share the stretch before that.
func (p *pen) slash(points []ipcg.Point) {
	if len(points) > 2 {
		points = points[1:]
	}
	on := along(points[0], points[1])
	x1, y1 := on(6, 5)
	x2, y2 := on(12, -5)
	p.put(`<path class="reco-line" d="M%s %sL%s %s"/>`, x1, y1, x2, y2)
}

func title(f *ipcg.Flow) string { return strings.TrimSpace(cmp.Or(f.Name, f.ID)) }

// familyOf sorts steps for their colours.
func familyOf(n *ipcg.Node) string {
	switch {
	case n.Type == ipcg.End:
		return "end"
	case n.Type == ipcg.ExternalCall:
		return "call"
	case n.Fan != nil || n.Gather != nil || n.Type == ipcg.Merge || layout.KindOf(n) == layout.Gateway:
		return "route"
	}
	switch n.Pattern {
	case ipcg.PatternMapping, ipcg.PatternXSLT, ipcg.PatternConverter, ipcg.PatternContentFilter, ipcg.PatternScript:
		return "transform"
	}
	return ""
}
