package script

import (
	"cmp"
	"slices"
	"strings"

	"github.com/reco/reco/importers/internal/script/syntax"
	"github.com/reco/reco/ipcg"
)

// habits looks for costly ways to handle the payload. Unlike effects they prove nothing, so it is
// enough to follow the payload through plain variables and into the script's own functions.
type habits struct {
	file      string
	functions map[string]*syntax.Node // those not yet entered
	found     []ipcg.Trait
}

// variables are those that hold the payload.
type variables map[string]bool

func (v variables) set(name string, holds bool) {
	if holds {
		v[name] = true
	} else {
		delete(v, name)
	}
}

// traits returns the habits of a function of a script. Their node is not set.
func traits(name string, s *source, function string) []ipcg.Trait {
	if s.root == nil {
		return nil
	}
	h := habits{file: name, functions: map[string]*syntax.Node{}}
	for _, n := range s.root.Kids {
		if n != nil && n.Kind == syntax.Function {
			h.functions[n.Text] = cmp.Or(h.functions[n.Text], n)
		}
	}
	h.enter(function, nil)
	return h.found
}

// enter walks a function, given which of its arguments hold the payload.
func (h *habits) enter(name string, given []bool) {
	function := h.functions[name]
	if function == nil || len(function.Kids) < 2 || function.Kids[0] == nil {
		return
	}
	delete(h.functions, name)
	holders := variables{}
	for i, parameter := range function.Kids[0].Kids {
		holders.set(parameter.Text, i < len(given) && given[i])
	}
	h.walk(function.Kids[1], holders)
}

func (h *habits) walk(n *syntax.Node, holders variables) {
	if n == nil {
		return
	}
	for _, kid := range n.Kids {
		h.walk(kid, holders)
	}
	switch {
	case n.Kind == syntax.Declare && len(n.Kids) > 0:
		holders.set(n.Text, isPayload(n.Kids[0], holders))
	case n.Kind == syntax.Assign && n.Kids[0].Kind == syntax.Name:
		holders.set(n.Kids[0].Text, isPayload(n.Kids[1], holders) || n.Text != "" && n.Text != "=" && holders[n.Kids[0].Text])
	case n.Kind == syntax.Call:
		given := make([]bool, 0, 8)
		for _, argument := range n.Kids[2:] {
			given = append(given, isPayload(argument, holders))
		}
		switch name := member(n); {
		case n.Kids[0] == nil:
			h.enter(name, given)
		case name == "parseText" && slices.Contains(given, true):
			h.note(ipcg.TraitParsesText, n)
		case name == "addAttachmentAsString" && slices.Contains(given, true):
			h.note(ipcg.TraitLogsPayload, n)
		}
	}
}

func (h *habits) note(kind ipcg.TraitKind, at *syntax.Node) {
	if !slices.ContainsFunc(h.found, func(t ipcg.Trait) bool { return t.Kind == kind }) {
		h.found = append(h.found, ipcg.Trait{Kind: kind, Position: ipcg.Position{File: h.file, Line: int(at.Line)}})
	}
}

// member returns the name of a method or field, or "" if it is computed.
func member(n *syntax.Node) string {
	if name := n.Kids[1]; name != nil && name.Kind == syntax.String {
		return name.Text
	}
	return ""
}

// isPayload reports whether an expression is the whole payload, or a text around it.
func isPayload(n *syntax.Node, holders variables) bool {
	if n == nil {
		return false
	}
	switch n.Kind {
	case syntax.Name:
		return holders[n.Text]
	case syntax.Cast, syntax.Template, syntax.Binary:
		joins := n.Kind != syntax.Binary || n.Text == "+" || n.Text == "?:"
		return joins && slices.ContainsFunc(n.Kids, func(kid *syntax.Node) bool { return isPayload(kid, holders) })
	case syntax.Call, syntax.Field:
		receiver := n.Kids[0]
		switch member(n) {
		case "getBody", "body":
			return receiver != nil && receiver.Kind == syntax.Name && isMessageName(receiver.Text)
		case "toString", "trim", "text", "getText":
			return isPayload(receiver, holders)
		}
	}
	return false
}

func isMessageName(name string) bool {
	name = strings.ToLower(name)
	return strings.Contains(name, "message") || strings.Contains(name, "msg")
}
