package cameltree

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/reco/reco/internal/cameltree/model"
)

// ErrFrozen is the error for a change to text that cannot be edited in place.
var ErrFrozen = errors.New("the step cannot be edited in place")

// Editor changes the steps of an XML or YAML file, and keeps all other bytes. Its methods take nodes of
// the original [File], or nodes that an earlier call has inserted. Each change is checked by reading
// the new text: one that would alter anything else returns an error and leaves the editor as it was,
// so a trial run shows beforehand whether a rewrite can be written.
type Editor struct {
	file *File
	// live maps the caller's nodes to those of the current text.
	live map[*Node]*Node
}

// NewEditor starts editing a file, which stays as it is.
func NewEditor(f *File) *Editor {
	e := &Editor{file: f, live: map[*Node]*Node{}}
	for n := range (&Node{Children: f.Contexts}).All() {
		e.live[n] = n
	}
	return e
}

// Bytes returns the current text in the encoding of the original.
func (e *Editor) Bytes() ([]byte, error) { return e.file.Encoding.Encode(e.file.Text) }

// Remove takes out a step, a clause or a route.
func (e *Editor) Remove(n *Node) error { return e.change(n, inPlace, nil) }

// Replace puts nodes in the place of a step. See [Editor.InsertBefore] for what they may be.
func (e *Editor) Replace(n *Node, with ...*Node) error { return e.change(n, inPlace, with) }

// InsertBefore adds steps in front of another. A node of the file, also below a new one, is copied
// with its own text and indented anew; any other is written as for Camel 4.
func (e *Editor) InsertBefore(at *Node, nodes ...*Node) error { return e.change(at, before, nodes) }

// InsertAfter adds steps behind another, or routes behind a route.
func (e *Editor) InsertAfter(at *Node, nodes ...*Node) error { return e.change(at, after, nodes) }

// MoveBefore moves a step in front of another, which may be the block that it lies in.
func (e *Editor) MoveBefore(n, at *Node) error { return e.move(n, at, before) }

// MoveAfter moves a step behind another.
func (e *Editor) MoveAfter(n, at *Node) error { return e.move(n, at, after) }

type placement int

const (
	inPlace placement = iota
	before
	after
)

func (e *Editor) move(n, at *Node, where placement) error {
	old, target := e.live[n], e.live[at]
	if slices.Contains(slices.Collect(old.All()), target) {
		return fmt.Errorf("line %d: a step cannot move into itself", n.Line)
	}
	trial, handle := *e, &Node{}
	trial.live = maps.Clone(e.live)
	trial.live[handle] = old
	if err := trial.change(at, where, []*Node{n}); err != nil {
		return err
	}
	if err := trial.Remove(handle); err != nil {
		return err
	}
	*e = trial
	return nil
}

// splice is one change of a text.
type splice struct {
	Span
	text string
}

func (e *Editor) change(handle *Node, where placement, nodes []*Node) error {
	at := e.live[handle]
	if at == nil {
		return fmt.Errorf("line %d: the %s is not in the file, or no longer", handle.Line, handle.Name)
	}
	if at.Frozen != "" {
		return fmt.Errorf("line %d: %w: %s", at.Line, ErrFrozen, at.Frozen)
	}
	lay := e.layout(at)
	var texts []string
	for _, n := range nodes {
		text, err := e.render(n, lay)
		if err != nil {
			return err
		}
		texts = append(texts, text)
	}
	want, heirs := e.expected(at, where, nodes)
	s := lay.splice(at, where, texts)
	changed, err := ReadText(e.file.DSL, e.file.Text[:s.Start]+s.text+e.file.Text[s.End:])
	if err == nil {
		changed.Encoding = e.file.Encoding
		_, err = changed.Encoding.Encode(s.text)
	}
	if err != nil {
		return fmt.Errorf("line %d: %w: %w", at.Line, ErrFrozen, err)
	}
	got := &Node{Children: changed.Contexts}
	if !Equal(got, want) {
		return fmt.Errorf("line %d: %w: the change would alter more than it should", at.Line, ErrFrozen)
	}
	twins := map[*Node]*Node{}
	gotNodes := slices.Collect(got.All())
	for i, n := range slices.Collect(want.All()) {
		twins[n] = gotNodes[i]
	}
	e.file, e.live = changed, map[*Node]*Node{}
	for key, heir := range heirs {
		if twins[heir] != nil {
			e.live[key] = twins[heir]
		}
	}
	return nil
}

// expected returns the tree that the change should give, and where in it each of the caller's nodes lies.
func (e *Editor) expected(at *Node, where placement, nodes []*Node) (*Node, map[*Node]*Node) {
	copies, heirs := map[*Node]*Node{}, map[*Node]*Node{}
	var duplicate func(n *Node, into map[*Node]*Node) *Node
	duplicate = func(n *Node, into map[*Node]*Node) *Node {
		c := (&Node{Name: n.Name, Attrs: n.Attrs, Text: n.Text, Namespaces: n.Namespaces, Spelling: n.Spelling}).Clone()
		into[n] = c
		for _, child := range n.Children {
			c.Add(duplicate(child, into))
		}
		return c
	}
	root := duplicate(&Node{Children: e.file.Contexts}, copies)
	for key, n := range e.live {
		heirs[key] = copies[n]
	}
	// The caller's name for a step that is copied goes to the copy.
	var insert func(n *Node) *Node
	insert = func(n *Node) *Node {
		if current := e.live[n]; current != nil {
			moved := map[*Node]*Node{}
			c := duplicate(current, moved)
			for inner := range n.All() {
				if heir := moved[e.live[inner]]; heir != nil {
					heirs[inner] = heir
				}
			}
			return c
		}
		c := duplicate(&Node{Name: n.Name, Attrs: n.Attrs, Text: n.Text, Namespaces: n.Namespaces}, map[*Node]*Node{})
		for _, child := range n.Children {
			c.Add(insert(child))
		}
		heirs[n] = c
		return c
	}
	parent := copies[e.parent(at)]
	i := slices.Index(parent.Children, copies[at])
	var added []*Node
	for _, n := range nodes {
		c := insert(n)
		normalise(c, model.Of(c.Name))
		added = append(added, c)
	}
	bounds := map[placement][2]int{inPlace: {i, i + 1}, before: {i, i}, after: {i + 1, i + 1}}[where]
	parent.Children = slices.Replace(parent.Children, bounds[0], bounds[1], added...)
	return root, heirs
}

func (e *Editor) parent(n *Node) *Node {
	for candidate := range (&Node{Children: e.file.Contexts}).All() {
		if slices.Contains(candidate.Children, n) {
			return candidate
		}
	}
	return nil
}

// render returns the text of a node, whose first line has no indentation and whose others have the layout's.
func (e *Editor) render(n *Node, lay layout) (string, error) {
	if current := e.live[n]; current != nil {
		if current.Frozen != "" {
			return "", fmt.Errorf("line %d: %w: %s", current.Line, ErrFrozen, current.Frozen)
		}
		return lay.reindent(current, e.layout(current)), nil
	}
	// Steps of the file inside a new node stand as marks at first, and then get their own text.
	var inner []*Node
	var mark func(n *Node) *Node
	mark = func(n *Node) *Node {
		if e.live[n] != nil && n.isStep() {
			inner = append(inner, n)
			return New("stop", "id", markID(len(inner)))
		}
		c := *n
		c.Children = nil
		for _, child := range n.Children {
			c.Add(mark(child))
		}
		return &c
	}
	marked := mark(n).Clone()
	normalise(marked, model.Of(marked.Name))
	var check porter
	if lost := check.port(marked.Clone(), model.Of(marked.Name)); len(lost)+len(check.placeholders) > 0 {
		return "", fmt.Errorf("%w: Camel 4 does not take the new %s", ErrFrozen, n.Name)
	}
	text, err := lay.write(marked)
	for i, step := range inner {
		if err != nil {
			break
		}
		span, nested := lay.findMark(text, markID(i+1))
		var own string
		own, err = e.render(step, nested)
		text = text[:span.Start] + own + text[span.End:]
	}
	return strings.TrimRight(text, "\r\n"), err
}

func markID(number int) string { return fmt.Sprintf("reco-mark-%d-", number) }
