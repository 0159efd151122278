// Package jsonpath tells what an expression of Jayway's JSONPath reads, as Camel evaluates it.
package jsonpath

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reco/reco/importers/internal/lower"
	"github.com/reco/reco/importers/internal/simple"
	"github.com/reco/reco/importers/internal/xpath"
	"github.com/reco/reco/ipcg"
)

func init() {
	simple.Register("jsonpath", func(text string) ipcg.Effects { return Mine(text, xpath.Value).Effects })
}

// Mine returns an expression that a step evaluates on the payload, with its effects.
func Mine(text string, use xpath.Use) *ipcg.Expression {
	e := &ipcg.Expression{Language: "jsonpath", Text: text, Effects: effects(text, use)}
	// Engines accept more than the parser does, but never an open bracket or string.
	if why, ok := strings.CutPrefix(e.Effects.Opaque, unreadable); ok && !balanced(text) {
		e.Malformed = why
	}
	return e
}

const unreadable = "the JSONPath cannot be read: "

func balanced(text string) bool {
	return strings.Count(text, "[") == strings.Count(text, "]") && strings.Count(text, "(") == strings.Count(text, ")") &&
		strings.Count(text, "'")%2 == 0
}

func effects(text string, use xpath.Use) ipcg.Effects {
	if name, ok := simple.Placeholder(text); ok {
		return ipcg.Opaque(fmt.Sprintf("the JSONPath holds the placeholder %s, which has no value", name))
	}
	if len(text) > simple.MaxLength {
		return ipcg.Opaque(unreadable + lower.TooLong)
	}
	e := ipcg.Effects{MayFail: true}
	outline, computed := simple.Outline(text, computedKey)
	p, result := parse(outline)
	switch {
	case computed:
		// The values are pasted into the text before it is compiled, so they can add any path.
		e = e.With(simple.Template(text, simple.Camel).Effects)
		p.reads = append(p.reads, ipcg.All(ipcg.Payload).Perhaps())
	case p.err != nil:
		return ipcg.Opaque(unreadable + p.err.Error())
	}
	if p.err == nil {
		p.read(result, use != xpath.Value)
	}
	if len(p.reads) == 0 {
		p.reads = append(p.reads, ipcg.Element{Kind: ipcg.Payload, Path: "/*", Shallow: true})
	}
	e.Reads = xpath.Compact(slices.Concat(e.Reads, p.reads))
	return e
}

// Selection returns the paths of the values that an expression selects. It fails for one that
// computes its result, or that may select at another level than it seems to.
func Selection(text string) (paths []string, ok bool) {
	_, hidden := simple.Placeholder(text)
	if _, computed := simple.Outline(text, ""); hidden || computed || len(text) > simple.MaxLength {
		return nil, false
	}
	p, result := parse(text)
	if p.err != nil || p.inexact || len(result) == 0 {
		return nil, false
	}
	for _, at := range result {
		if !slices.Contains(paths, at.path) {
			paths = append(paths, at.path)
		}
	}
	return paths, true
}

func parse(text string) (*parser, []place) {
	p := &parser{text: complete(strings.TrimSpace(text))}
	result := p.path([]place{{}})
	if p.at < len(p.text) {
		p.fail("unexpected %q", p.text[p.at:p.at+1])
	}
	return p, result
}

// complete spells out the short forms: a path without "$", and Camel's "order.total > 5".
func complete(text string) string {
	if text == "" || text[0] == '$' || text[0] == '@' {
		return text
	}
	left, test, easy := strings.Cut(text, " ")
	if !easy || strings.ContainsAny(left, "('\"") {
		return "$." + text
	}
	left = "$." + left
	dot := strings.LastIndexByte(left, '.')
	return left[:dot] + "[?(@" + left[dot:] + " " + test + ")]"
}
