package layout

import (
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Font sizes and line heights are those of bpmn-js, so that a label takes the same room there.
const (
	InnerFont = 12 // inside a shape
	InnerLine = 14.4
	OuterFont = 11 // beside one
	OuterLine = 13.2
	// PoolBand is the width of the strip that holds a pool's name.
	PoolBand = 30
	// LabelWidth is where the text beside a shape wraps.
	LabelWidth = 90

	textMargin = 5
	// maxLabel is the number of characters that a label shows at most.
	maxLabel = 120
)

// Widths of Arial's letters, in em.
var letterWidths = map[float64]string{
	0.23: "ijl'|", 0.28: " ft.,:;!/\\[]I", 0.34: "r()-{}\"`*", 0.5: "cksvxyzJ", 0.62: "FTZL=<>+~",
	0.67: "ABEKPSVXY&", 0.73: "CDHNRUw", 0.78: "GOQ", 0.84: "mM", 1: "W%@",
}

var asciiWidths = func() (widths [unicode.MaxASCII + 1]float64) {
	for r := range widths {
		widths[r] = 0.56
	}
	for width, letters := range letterWidths {
		for _, r := range letters {
			widths[r] = width
		}
	}
	return widths
}()

func runeWidth(r rune) float64 {
	const firstWideScript = 0x1100
	switch {
	case r <= unicode.MaxASCII:
		return asciiWidths[r]
	case r >= firstWideScript:
		return 1
	}
	return 0.66
}

func textWidth(text string, font float64) float64 {
	width := 0.0
	for _, r := range text {
		width += runeWidth(r) * font
	}
	return width
}

// Number spells a coordinate to a tenth of a pixel.
func Number(v float64) string { return string(AppendNumber(make([]byte, 0, 16), v)) }

// AppendNumber appends what [Number] returns.
func AppendNumber(to []byte, v float64) []byte {
	rounded := math.Round(v * 10)
	tenths := int32(rounded)
	if float64(tenths) != rounded {
		return strconv.AppendFloat(to, rounded/10, 'f', -1, 64)
	}
	size := int64(tenths) // faster, and never "-0"
	if size < 0 {
		to, size = append(to, '-'), -size
	}
	if to = strconv.AppendInt(to, size/10, 10); size%10 != 0 {
		to = append(to, '.', '0'+byte(size%10))
	}
	return to
}

// Legal replaces the characters that XML forbids.
func Legal(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' && r != '\n' && r != '\t' && r != '\r' || r == 0xFFFE || r == 0xFFFF {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// Tidy makes one line of at most limit characters, all of which XML allows.
func Tidy(text string, limit int) string {
	if len(text) <= limit && isTidy(text) {
		return text
	}
	var b strings.Builder
	b.Grow(min(len(text), limit+len("…")))
	count, space := 0, false
	for _, r := range text {
		if unicode.IsSpace(r) || unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			space = count > 0
			continue
		}
		if count >= limit {
			return b.String() + "…"
		}
		if space {
			b.WriteByte(' ')
			count, space = count+1, false
		}
		b.WriteRune(r)
		count++
	}
	return b.String()
}

// isTidy reports whether a text is words of printable ASCII, each one blank from the next.
func isTidy(text string) bool {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c > '~' || c == ' ' && (i == 0 || i == len(text)-1 || text[i-1] == ' ') {
			return false
		}
	}
	return true
}

// Wrap breaks a text into at most limit lines of the given width.
func Wrap(text string, width, font float64, limit int) []string {
	var lines []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		for paragraph != "" {
			if len(lines) == limit {
				lines[limit-1] = shorten(lines[limit-1]+"…", width, font)
				return lines
			}
			cut := lineEnd(paragraph, width, font)
			lines = append(lines, strings.TrimSpace(paragraph[:cut]))
			paragraph = strings.TrimSpace(paragraph[cut:])
		}
	}
	return lines
}

// lineEnd breaks after a word if it can, else between the parts of an identifier, else anywhere.
func lineEnd(text string, width, font float64) int {
	if len(text) <= maxLabel && textWidth(text, font) <= width {
		return len(text)
	}
	used, word, part, last := 0.0, 0, 0, ' '
	for i, r := range text {
		switch {
		case i == 0:
		case r == ' ' || last == '-':
			word = i
		case last == '_' || last == '/' || last == '.' || last == ':' || unicode.IsLower(last) && unicode.IsUpper(r):
			part = i
		}
		if used += runeWidth(r) * font; used > width && i > 0 {
			switch {
			case word > 0:
				return word
			case part > 0:
				return part
			}
			return i
		}
		last = r
	}
	return len(text)
}

// shorten cuts a line to a width, and marks the cut.
func shorten(line string, width, font float64) string {
	if textWidth(line, font) <= width {
		return line
	}
	used := runeWidth('…') * font
	for i, r := range line {
		if used += runeWidth(r) * font; used > width {
			return line[:i] + "…"
		}
	}
	return line
}

// wrapOuter wraps a label that stands beside its owner, and returns the room that it takes.
func (l *Label) wrapOuter() (width, height float64) {
	if l.Lines == nil {
		l.Lines = Wrap(l.Text, LabelWidth, OuterFont, maxLabel)
	}
	for _, line := range l.Lines {
		width = max(width, textWidth(line, OuterFont))
	}
	return even(width), even(float64(len(l.Lines)) * OuterLine)
}

// even rounds a size up so that centring leaves whole numbers.
func even(size float64) float64 { return 2 * math.Ceil(size/2) }

func (s *Shape) fitLabel() {
	width, lines := s.Box.Width, int((s.Box.Height-2)/InnerLine)
	switch s.Kind {
	case Event, Gateway:
		return
	case Pool:
		width, lines = s.Box.Height, 2
	case Block, Handler:
		lines = 1
	}
	s.Label.Lines = Wrap(s.Label.Text, width-2*textMargin, InnerFont, max(lines, 1))
}
