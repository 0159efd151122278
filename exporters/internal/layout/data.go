package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/reco/reco/ipcg"
)

const (
	dataWidth, dataHeight = 28, 36
	// dataGap lies between a step and its data.
	dataGap = 20
	// dataLines is the height of a label.
	dataLines = 3
)

// dataOf sums up the elements that a step surely names. Nearly every step touches the payload, and
// every call all headers, so only names and paths are worth a place in the picture.
func dataOf(set ipcg.Set) *Data {
	if !slices.ContainsFunc(set, func(e ipcg.Element) bool { return !e.Maybe }) {
		return nil
	}
	d := &Data{Elements: make([]string, 0, len(set))}
	names := make([]string, 0, 8)
	whole := false
	for _, e := range set {
		if e.Maybe {
			continue
		}
		d.Elements = append(d.Elements, e.String())
		if e == ipcg.All(ipcg.Payload) {
			whole = true
		} else if name := cmp.Or(e.Name, e.Path[strings.LastIndexByte(e.Path, '/')+1:]); strings.Trim(name, "@*") != "" {
			names = append(names, name)
		}
	}
	d.Elements = slices.Compact(d.Elements)
	switch d.telling = len(names) > 0; {
	case !d.telling:
		names = slices.Clone(d.Elements)
	case whole:
		names = append(names, string(ipcg.Payload))
	}
	if names = slices.Compact(names); len(names) > dataLines {
		names = append(names[:dataLines-1], fmt.Sprintf("+%d more", len(names)-dataLines+1))
	}
	for i, name := range names {
		names[i] = abridge(Tidy(name, maxLabel))
	}
	d.Label.Text = strings.Join(names, "\n")
	return d
}

// abridge fits a name on one line of a label. It keeps the end, since names often start alike.
func abridge(name string) string {
	const keptStart, width = 3, LabelWidth - 4
	if textWidth(name, OuterFont) <= width {
		return name
	}
	runes := []rune(name)
	start, end := string(runes[:keptStart])+"…", len(runes)
	// The sum may differ from the width of the text by rounding, so it only tells where to start looking.
	for used := textWidth(start, OuterFont); end > keptStart && used <= width+1; end-- {
		used += runeWidth(runes[end-1]) * OuterFont
	}
	for textWidth(start+string(runes[end:]), OuterFont) > width {
		end++
	}
	return start + string(runes[end:])
}

// tellingData returns the data of a step that deserves a place.
func (s *Shape) tellingData() []*Data {
	return s.data(func(d *Data) bool { return d.telling && s.Kind == Task })
}

// hang puts the data at x below a step, or above it, with the label on the far side.
func (d *Data) hang(step box, x float64, above bool) {
	edge, away := bottom(step), 1.0
	if above {
		edge, away = step.Y, -1
	}
	width, height := d.Label.wrapOuter()
	d.Points = []point{pt(x, edge), pt(x, edge+away*dataGap)}
	d.Box = around(pt(x, edge+away*(dataGap+dataHeight/2)), dataWidth, dataHeight)
	d.Label.Box = around(pt(x, edge+away*(dataGap+dataHeight+3+height/2)), width, height)
}
