// Package terminal lays out text for a terminal, and keeps the text of inputs from controlling it.
package terminal

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/pkg/twwidth"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

// Clean returns text as one line, without characters that move the cursor, start an escape
// sequence or turn the direction of writing.
func Clean(text string) string {
	plain := 0
	for plain < len(text) && ' ' <= text[plain] && text[plain] <= '~' {
		plain++
	}
	if plain == len(text) {
		return text
	}
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t' || r == '\n' || r == '\r' || r == '\u2028' || r == '\u2029':
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// Cut shortens clean text to a number of columns. A width of zero sets no limit.
func Cut(text string, width int) string {
	if width <= 0 || twwidth.Width(text) <= width {
		return text
	}
	used := 1
	for i, r := range text {
		if used += twwidth.Width(string(r)); used > width {
			return text[:i] + "…"
		}
	}
	return text
}

// Printer writes lines and tables. After a failed write it does nothing more.
type Printer struct {
	W io.Writer
	// Width is the number of columns that tables must fit, or zero for no limit.
	Width int
	// Err is the first failure.
	Err error
}

// Line prints one clean line.
func (p *Printer) Line(format string, args ...any) {
	p.write(Clean(fmt.Sprintf(format, args...)) + "\n")
}

// Paragraph prints text in lines of a readable length.
func (p *Printer) Paragraph(text string) {
	const readable = 80
	limit, line := min(cmp.Or(p.Width, readable), readable), ""
	for word := range strings.SplitAfterSeq(text, " ") {
		if line != "" && twwidth.Width(line+word) > limit {
			p.Line("%s", strings.TrimRight(line, " "))
			line = ""
		}
		line += word
	}
	p.Line("%s", line)
}

func (p *Printer) write(text string) {
	if p.Err == nil {
		_, p.Err = io.WriteString(p.W, text)
	}
}

const gap = "  "

// Table prints rows under a header, and nothing if there are no rows. A title that starts with ">"
// aligns its column to the right. Where the table is too wide, the widest columns are cut.
func (p *Printer) Table(header []string, rows [][]string) {
	if len(rows) == 0 || p.Err != nil {
		return
	}
	titles, aligns := make([]string, len(header)), make(tw.Alignment, len(header))
	for i, title := range header {
		var right bool
		aligns[i] = tw.AlignLeft
		if titles[i], right = strings.CutPrefix(title, ">"); right {
			aligns[i] = tw.AlignRight
		}
	}
	cells := p.fit(append([][]string{titles}, rows...))

	var text strings.Builder
	table := tablewriter.NewTable(&text,
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{
			Borders: tw.BorderNone,
			Settings: tw.Settings{
				Separators: tw.Separators{BetweenColumns: tw.Off, BetweenRows: tw.Off},
				Lines:      tw.Lines{ShowHeaderLine: tw.Off},
			},
		})),
		tablewriter.WithPadding(tw.Padding{Right: gap, Overwrite: true}),
		tablewriter.WithAlignment(aligns),
		tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAutoWrap(tw.WrapNone),
		tablewriter.WithRowAutoWrap(tw.WrapNone),
	)
	table.Header(cells[0])
	if p.Err = table.Bulk(cells[1:]); p.Err == nil {
		p.Err = table.Render()
	}
	for line := range strings.Lines(text.String()) {
		p.write(strings.TrimRight(line, " \n") + "\n")
	}
}

// fit returns the cells cleaned, and cut to the printer's width.
func (p *Printer) fit(rows [][]string) [][]string {
	const narrowest = 8
	widths := make([]int, len(rows[0]))
	for i, row := range rows {
		rows[i] = make([]string, len(row))
		for j, cell := range row {
			rows[i][j] = Cut(Clean(cell), p.Width)
			widths[j] = max(widths[j], twwidth.Width(rows[i][j]))
		}
	}
	excess := len(gap)*(len(widths)-1) - p.Width
	for _, w := range widths {
		excess += w
	}
	for ; p.Width > 0 && excess > 0 && slices.Max(widths) > narrowest; excess-- {
		widths[slices.Index(widths, slices.Max(widths))]--
	}
	for _, row := range rows {
		for j, cell := range row {
			row[j] = Cut(cell, widths[j])
		}
	}
	return rows
}
