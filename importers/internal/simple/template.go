package simple

import (
	"strings"

	"github.com/reco/reco/importers/internal/lower"
	"github.com/reco/reco/ipcg"
)

const (
	// MaxLength bounds the bytes of a condition, of one ${…}, and of an XPath or JSONPath.
	MaxLength = 1 << 20
	// maxFunctions bounds the ${…} in one text, and maxNesting how deep they may stand in each other.
	maxFunctions = 10_000
	maxNesting   = 32
)

// opener returns the length of the "${" or "$simple{" that starts s, or 0.
func opener(s string) int {
	switch {
	case strings.HasPrefix(s, "${"):
		return len("${")
	case strings.HasPrefix(s, "$simple{"):
		return len("$simple{")
	}
	return 0
}

// cutFunction splits s, which starts with an opener, into the function's text and what follows.
func cutFunction(s string) (inner, rest string, closed bool) {
	depth := 0
	for i := 0; i < len(s); i++ {
		switch n := opener(s[i:]); {
		case n > 0:
			depth, i = depth+1, i+n-1
		case strings.HasPrefix(s[i:], `\}`):
			i++
		case s[i] == '}':
			if depth--; depth == 0 {
				return s[opener(s):i], s[i+1:], true
			}
		}
	}
	return "", "", false
}

var escapes = strings.NewReplacer(`\n`, "\n", `\t`, "\t", `\r`, "\r", `\}`, "}")

// split returns the literal texts of s, and the functions that stand between them.
func split(s string) (literals, functions []string, closed bool) {
	for at := 0; ; {
		n := strings.IndexByte(s[at:], '$')
		if n < 0 {
			return append(literals, s), functions, true
		}
		if at += n; opener(s[at:]) == 0 {
			at++
			continue
		}
		inner, rest, closed := cutFunction(s[at:])
		if !closed {
			return nil, nil, false
		}
		literals, functions = append(literals, s[:at]), append(functions, inner)
		s, at = rest, 0
	}
}

// Outline returns a template with a filler in place of each ${…}, and whether it has any.
func Outline(text, filler string) (outline string, computed bool) {
	literals, functions, _ := split(text)
	if len(functions) == 0 {
		return text, false
	}
	return strings.Join(literals, filler), true
}

func (m *miner) template(s string) *ipcg.Term {
	if strings.HasPrefix(strings.TrimSpace(s), "$init{") {
		return m.syntax("it has an $init block")
	}
	literals, functions, closed := split(s)
	if !closed {
		return m.fault("a ${ is not closed")
	}
	var parts []*ipcg.Term
	operates := false
	for i, literal := range literals {
		if i > 0 {
			parts = append(parts, m.function(functions[i-1]))
			operates = operates || m.operates(literal)
		}
		if literal != "" {
			parts = append(parts, text(escapes.Replace(literal)))
		}
	}
	switch {
	case operates:
		m.effects.MayFail = true
		return function("template", parts...)
	case len(parts) == 0:
		return text("")
	case len(parts) == 1:
		return parts[0]
	}
	m.convertsBody(parts...)
	return &ipcg.Term{Op: ipcg.OpConcat, Args: parts}
}

// operates reports whether the text after a function may be an operator on it.
func (m *miner) operates(after string) bool {
	word, _, _ := strings.Cut(after, " ")
	if word == "++" || word == "--" {
		return true
	}
	if strings.Contains(after, " ~> ") || strings.Contains(after, " ?~> ") {
		m.opaque("the expression chains functions")
	}
	return strings.HasPrefix(after, " ?: ")
}

// convertsBody notes that making a text of the body may have to read a stream.
func (m *miner) convertsBody(terms ...*ipcg.Term) {
	for _, t := range terms {
		m.effects.MayFail = m.effects.MayFail || t.Op == ipcg.OpBody
	}
}

// hole stands in a function's text for the result of a function inside it.
const hole = "\x00"

// function reads the text between ${ and }. What is no plain reference becomes an OpFunction with
// that text.
func (m *miner) function(s string) *ipcg.Term {
	if m.depth++; m.depth > maxNesting {
		return m.syntax("it nests deeper than %d levels", maxNesting)
	}
	defer func() { m.depth-- }()
	if len(s) > MaxLength {
		return m.syntax(lower.TooLong)
	}
	literals, nested, closed := split(s)
	if !closed || strings.Contains(s, hole) {
		return m.syntax("%q is malformed", brief(s))
	}
	whole := function(s)
	for _, inner := range nested {
		whole.Args = append(whole.Args, m.function(inner))
	}
	m.effects.MayFail = m.effects.MayFail || len(nested) > 0
	outline := strings.Join(literals, hole)
	if trimmed := strings.TrimSpace(outline); trimmed != outline {
		// Some releases trim the text, and others reject it or keep the space in the name.
		m.effects.MayFail = true
		if strings.HasPrefix(outline, trimmed) {
			m.uncertainly(func() { m.reference(outline) })
		}
		m.outline(trimmed)
		return whole
	}
	if plain := m.outline(outline); plain != nil {
		return plain
	}
	return whole
}

// uncertainly keeps only the reads of f, as ones that cannot be ruled out.
func (m *miner) uncertainly(f func()) {
	kept := *m
	f()
	for i := len(kept.effects.Reads); i < len(m.effects.Reads); i++ {
		m.effects.Reads[i].Maybe = true
	}
	kept.effects.Reads = m.effects.Reads
	*m = kept
}
