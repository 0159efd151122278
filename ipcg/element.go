package ipcg

import (
	"strings"
	"unicode/utf8"
)

// Kind is a kind of data element.
type Kind string

// The kinds of element. A variable belongs to one message; what outlives the message is a store.
const (
	Payload    Kind = "payload"
	Header     Kind = "header"
	Property   Kind = "property"
	Attachment Kind = "attachment"
	Variable   Kind = "variable"
	Store      Kind = "store"
)

// Element is a data element, or a pattern for many.
type Element struct {
	Kind Kind `json:"kind"`
	// Name is empty for the payload. With Wild, each "*" in it stands for any text.
	Name string `json:"name,omitempty"`
	// Path selects subtrees of the payload, in the syntax of [SplitPath]. Empty is all of it.
	Path string `json:"path,omitempty"`
	Wild bool   `json:"wild,omitempty"`
	// Shallow narrows Path to the selected nodes themselves: whether and how often they occur, and
	// the text that stands directly in them.
	Shallow bool `json:"shallow,omitempty"`
	// Maybe marks an element that is listed only because it cannot be ruled out. What is read
	// just in this way has the usage "unknown".
	Maybe bool `json:"maybe,omitempty"`
}

// Named returns the element of that kind and name.
func Named(kind Kind, name string) Element { return Element{Kind: kind, Name: name} }

// All returns the pattern for every element of a kind.
func All(kind Kind) Element {
	if kind == Payload {
		return Element{Kind: Payload}
	}
	return Element{Kind: kind, Name: "*", Wild: true}
}

// At returns the subtrees of the payload at a path.
func At(path string) Element { return Element{Kind: Payload, Path: path} }

// Perhaps returns e marked as [Element.Maybe].
func (e Element) Perhaps() Element {
	e.Maybe = true
	return e
}

// String spells the element for people, as "header SAP_Sender" or "payload /Order/Id".
func (e Element) String() string {
	return strings.TrimSuffix(string(e.Kind)+" "+e.Name+e.Path, " ")
}

// Overlaps reports whether e and other may have an element in common. Header names match in any
// letter case, and payload paths are taken to overlap always.
func (e Element) Overlaps(other Element) bool {
	if e.Kind != other.Kind {
		return false
	}
	a, b := e.Name, other.Name
	if e.Wild && a == "*" || other.Wild && b == "*" {
		return true
	}
	if e.Kind == Header {
		if !e.Wild && !other.Wild || startApart(a, b) {
			return strings.EqualFold(a, b)
		}
		a, b = strings.ToLower(a), strings.ToLower(b)
	}
	switch {
	case e.Wild && other.Wild:
		a, _, _ = strings.Cut(a, "*")
		b, _, _ = strings.Cut(b, "*")
		return strings.HasPrefix(a, b) || strings.HasPrefix(b, a)
	case e.Wild:
		return matchWild(a, b)
	case other.Wild:
		return matchWild(b, a)
	}
	return a == b
}

func matchWild(pattern, name string) bool {
	head, rest, wild := strings.Cut(pattern, "*")
	if !wild {
		return pattern == name
	}
	name, ok := strings.CutPrefix(name, head)
	for ok {
		var part string
		if part, rest, wild = strings.Cut(rest, "*"); !wild {
			return strings.HasSuffix(name, part)
		}
		_, name, ok = strings.Cut(name, part)
	}
	return false
}

// startApart reports whether two names or patterns start with plain text that differs in more than letter case.
func startApart(a, b string) bool {
	const lower = 'a' - 'A'
	for i := range min(len(a), len(b)) {
		if a[i] == '*' || b[i] == '*' || a[i]|b[i] >= utf8.RuneSelf {
			return false
		}
		if a[i]|lower != b[i]|lower {
			return true
		}
	}
	return false
}
