// Package simple reads Camel's Simple language, and the variant of it in SAP Cloud Integration.
package simple

import (
	"fmt"
	"strings"

	"github.com/reco/reco/importers/internal/lower"
	"github.com/reco/reco/internal/spelling"
	"github.com/reco/reco/ipcg"
)

// Dialect is a variant of the language.
type Dialect int

// The dialects.
const (
	CPI   Dialect = iota
	Camel         // the spellings of releases 2, 3 and 4
)

// Template returns a text with ${…} in it as an expression. Its tree is the one part that the text
// has, or else their concatenation.
func Template(text string, d Dialect) *ipcg.Expression {
	return mine(text, d, (*miner).template)
}

// Condition returns a predicate as an expression.
func Condition(text string, d Dialect) *ipcg.Expression {
	if len(text) > MaxLength {
		return mine(text, d, func(m *miner, _ string) *ipcg.Term { return m.syntax(lower.TooLong) })
	}
	return mine(text, d, (*miner).condition)
}

func mine(text string, d Dialect, read func(*miner, string) *ipcg.Term) *ipcg.Expression {
	e := &ipcg.Expression{Language: "simple", Text: text}
	if name, ok := Placeholder(text); ok {
		e.Effects = ipcg.Opaque(fmt.Sprintf("the expression holds the placeholder %s, which has no value", name))
		return e
	}
	m := miner{dialect: d}
	if d == Camel && strings.HasPrefix(text, "resource:") {
		m.opaque("the expression is loaded from %s", brief(text))
	}
	if strings.Count(text, "${")+strings.Count(text, "$simple{") > maxFunctions {
		m.syntax("it has more than the limit of %d references", maxFunctions)
	} else {
		e.Tree = read(&m, text)
	}
	e.Effects, e.Malformed = m.effects, m.malformed
	e.Effects.Reads = ipcg.Set(nil).With(m.effects.Reads...)
	if m.why != "" {
		e.Effects = e.Effects.With(ipcg.Opaque(m.why))
	}
	if m.broken {
		e.Tree = nil
	}
	return e
}

// Placeholder returns the first {{name}} in a text.
func Placeholder(text string) (string, bool) {
	_, rest, _ := strings.Cut(text, "{{")
	name, _, closed := strings.Cut(rest, "}}")
	return "{{" + brief(name) + "}}", closed
}

// brief shortens a text for a message.
func brief(text string) string {
	const most = 60
	count := 0
	for i := range text {
		if count++; count > most {
			return text[:i] + "…"
		}
	}
	return text
}

// miner gathers the effects of the terms that it builds.
type miner struct {
	dialect Dialect
	effects ipcg.Effects
	why     string // the first reason to be opaque
	broken  bool   // the text has no tree
	depth   int
	// malformed is the first fault that no engine lets pass.
	malformed string
}

func (m *miner) opaque(format string, args ...any) {
	if m.why == "" {
		m.why = fmt.Sprintf(format, args...)
	}
}

func (m *miner) syntax(format string, args ...any) *ipcg.Term {
	m.opaque("the Simple expression cannot be read: "+format, args...)
	m.broken = true
	return &ipcg.Term{Op: ipcg.OpNull}
}

// fault is [miner.syntax] for a mistake, as opposed to a form that is not followed.
func (m *miner) fault(format string, args ...any) *ipcg.Term {
	if !m.broken {
		m.reject(format, args...)
	}
	return m.syntax(format, args...)
}

func (m *miner) reject(format string, args ...any) {
	if m.malformed == "" {
		m.malformed = fmt.Sprintf(format, args...)
	}
}

// misspelt rejects an unknown function that is a slip away from one that reads the message. Other
// names may be functions of a newer release.
func (m *miner) misspelt(name string) {
	for _, known := range []string{"body", "header", "exchangeProperty", "property", "variable"} {
		if name != known && name != known+"s" && spelling.Distance(name, known) <= 1 && len(name) > 2 {
			m.reject("there is no function %s; %s may be meant", name, known)
		}
	}
}

func (m *miner) read(elements ...ipcg.Element) {
	m.effects.Reads = append(m.effects.Reads, elements...)
}

func (m *miner) site(e ipcg.Element, write bool) {
	m.effects.Sites = append(m.effects.Sites, ipcg.Site{Element: e, Write: write})
}

// optional marks the sites from that index on as expecting a missing element.
func (m *miner) optional(from int) {
	for i := from; i < len(m.effects.Sites); i++ {
		m.effects.Sites[i].Optional = !m.effects.Sites[i].Write
	}
}

func (m *miner) do(e ipcg.Effects) {
	m.read(e.Reads...)
	m.effects.Sites = append(m.effects.Sites, e.Sites...)
	if e.Opaque != "" {
		m.opaque("%s", e.Opaque)
	}
	reads, sites := m.effects.Reads, m.effects.Sites
	m.effects.Sites, e.Reads, e.Sites = nil, nil, nil
	m.effects = m.effects.With(e)
	m.effects.Reads, m.effects.Sites = reads, sites
}

func text(s string) *ipcg.Term { return &ipcg.Term{Op: ipcg.OpText, Text: s} }

func function(name string, args ...*ipcg.Term) *ipcg.Term {
	return &ipcg.Term{Op: ipcg.OpFunction, Text: name, Args: args}
}
