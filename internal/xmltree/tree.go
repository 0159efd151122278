// Package xmltree reads XML into a tree that knows its byte spans, so that importers can give
// positions and exporters can patch the text and leave the rest as it is.
package xmltree

import (
	"iter"
	"slices"
	"strings"

	"github.com/reco/reco/corpus"
)

// Document is a parsed file. All offsets point into Text.
type Document struct {
	Root     *Node
	Text     string
	Encoding corpus.Encoding

	memory memory
}

// Span is a range of bytes.
type Span struct{ Start, End int }

// Node is an element.
type Node struct {
	Prefix, Name string
	Attrs        []Attr
	// Text is the character data that stands directly in the element, with references resolved and
	// line ends normalised. Beside child elements, runs of white space alone are left out.
	Text                string
	Parent, First, Next *Node
	// Outer spans the element, and Inner what stands between its tags. For <a/>, Inner is empty
	// and lies at Outer.End.
	Outer, Inner Span
	Line         int
}

// Attr is an attribute or a namespace declaration.
type Attr struct {
	Prefix, Name, Value string
	// Span is the value as written, without its quotes.
	Span Span
}

// Attr returns the value of the attribute with that local name, or "". Like the other look-ups it
// ignores prefixes and works on a nil node.
func (n *Node) Attr(name string) string {
	if a := n.find(name); a != nil {
		return a.Value
	}
	return ""
}

// LookupAttr returns the attribute with that local name, preferring one without a prefix.
func (n *Node) LookupAttr(name string) (found Attr, ok bool) {
	if a := n.find(name); a != nil {
		return *a, true
	}
	return found, false
}

func (n *Node) find(name string) (found *Attr) {
	for i := 0; n != nil && i < len(n.Attrs); i++ {
		if a := &n.Attrs[i]; a.Name == name && (a.Prefix == "" || found == nil && a.Prefix != "xmlns") {
			found = a
		}
	}
	return found
}

// Children yields the child elements with one of the local names, or all if none is given.
func (n *Node) Children(names ...string) iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		if n == nil {
			return
		}
		for c := n.First; c != nil; c = c.Next {
			if (len(names) == 0 || slices.Contains(names, c.Name)) && !yield(c) {
				return
			}
		}
	}
}

// Child follows local names downwards, taking the first match at each level. It returns nil if there is none.
func (n *Node) Child(path ...string) *Node {
	for _, name := range path {
		if n == nil {
			break
		}
		for n = n.First; n != nil && n.Name != name; {
			n = n.Next
		}
	}
	return n
}

// ChildText returns the text of [Node.Child], or "".
func (n *Node) ChildText(path ...string) string {
	if c := n.Child(path...); c != nil {
		return c.Text
	}
	return ""
}

// All yields n and the elements below it in document order.
func (n *Node) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for at := n; at != nil && yield(at); {
			if at.First != nil {
				at = at.First
				continue
			}
			for at != n && at.Next == nil {
				at = at.Parent
			}
			if at == n {
				return
			}
			at = at.Next
		}
	}
}

// Namespace returns the URI that a prefix, or "" for the default, is bound to at n.
func (n *Node) Namespace(prefix string) string {
	for ; n != nil; n = n.Parent {
		for i := range n.Attrs {
			if a := &n.Attrs[i]; a.Prefix == "xmlns" && a.Name == prefix || prefix == "" && a.Prefix == "" && a.Name == "xmlns" {
				return a.Value
			}
		}
	}
	return ""
}

// Space returns the namespace of the element.
func (n *Node) Space() string { return n.Namespace(n.Prefix) }

// SplitName cuts a qualified name into its prefix and its local name.
func SplitName(qualified string) (prefix, local string) {
	if prefix, local, ok := strings.Cut(qualified, ":"); ok {
		return prefix, local
	}
	return "", qualified
}
