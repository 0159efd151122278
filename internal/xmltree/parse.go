package xmltree

import (
	"errors"
	"fmt"
	"strings"

	"github.com/reco/reco/corpus"
)

// The limits on one document, which docs/inputs.md states.
const (
	maxDepth      = 1000 // so that code which walks a tree may recurse
	maxElements   = 2_000_000
	maxAttributes = 5_000_000
	maxOwn        = 1000 // attributes of one element
)

// Parse reads a file in any encoding that [corpus.Decode] knows. It checks that tags nest and that
// references resolve, and never reads an external entity. The elements with the local names in omit are
// checked too, but stand in no tree, and neither does what is in them.
func Parse(data []byte, omit ...string) (*Document, error) {
	text, encoding, err := corpus.Decode(data)
	if err != nil {
		return nil, err
	}
	doc, err := ParseText(text, omit...)
	if err != nil {
		return nil, err
	}
	doc.Encoding = encoding
	return doc, nil
}

// ParseText is [Parse] for a decoded text.
func ParseText(text string, omit ...string) (*Document, error) {
	top, memory, err := parse(text, omit)
	switch {
	case err != nil:
		return nil, err
	case top.First == nil:
		return nil, errors.New("the file is not XML: it has no element")
	case top.First.Next != nil:
		return nil, fmt.Errorf("line %d: a second root element <%s>", top.First.Next.Line, top.First.Next.Name)
	case top.Text != "":
		return nil, errors.New("text stands outside the root element")
	}
	top.First.Parent = nil
	return &Document{Root: top.First, Text: text, memory: memory}, nil
}

// ParseFragment reads any number of elements, and returns them as the children of a nameless node.
func ParseFragment(text string) (*Node, error) {
	top, _, err := parse(text, nil)
	return top, err
}

func parse(text string, omit []string) (*Node, memory, error) {
	top := &Node{}
	p := parser{text: text, omit: omit, line: 1, lineEnd: "\n", returns: strings.Contains(text, "\r"), open: append(make([]frame, 0, 8), frame{node: top})}
	if p.returns && !strings.Contains(text, "\n") {
		p.lineEnd = "\r"
	}
	if err := p.run(); err != nil {
		return nil, memory{}, fmt.Errorf("line %d: %w", p.lineAt(p.at), err)
	}
	p.open[0].finish()
	return top, p.memory, nil
}

// parser jumps from delimiter to delimiter in the text itself. A general lexer looks at every byte
// and needs a copy of the text, which costs half as much again.
type parser struct {
	text                         string
	at                           int
	open                         []frame
	entities                     entities
	elementCount, attributeCount int

	omit []string
	// standIns has, by depth, the node that serves for every element which is omitted.
	standIns []*Node

	returns          bool // the text has a carriage return
	lineEnd          string
	line, lineOffset int
	nodes            []Node // allocated in batches
	attrs            []Attr
	memory           memory
}

type frame struct {
	node, last *Node
	tag        string
	more       []string // text after the first run
	// omitted is set if the element stands in no tree, and hasOmitted if one in it does not.
	omitted, hasOmitted bool
}

func (p *parser) run() error {
	if zero := strings.IndexByte(p.text, 0); zero >= 0 {
		p.at = zero
		return errors.New("the file is not XML: it has a zero byte")
	}
	for p.at < len(p.text) {
		var err error
		switch rest := p.text[p.at:]; {
		case rest[0] != '<':
			err = p.characters()
		case len(rest) > 1 && rest[1] >= 'A':
			err = p.startTag()
		case strings.HasPrefix(rest, "</"):
			err = p.endTag()
		case strings.HasPrefix(rest, "<?"):
			p.between("<?", "?>")
		case strings.HasPrefix(rest, "<!--"):
			p.between("<!--", "-->")
		case strings.HasPrefix(rest, "<![CDATA["):
			p.top().add(normaliseLines(p.between("<![CDATA[", "]]>")))
		case strings.HasPrefix(rest, "<!DOCTYPE"):
			p.entities.declare(p.doctype())
		default:
			err = p.startTag()
		}
		if err != nil {
			return err
		}
	}
	if len(p.open) > 1 {
		return fmt.Errorf("the file ends inside <%s>", p.top().tag)
	}
	return nil
}

func (p *parser) top() *frame { return &p.open[len(p.open)-1] }

// between passes over a construct, or over the rest of the text if it has no end, and returns its content.
func (p *parser) between(opener, closer string) string {
	content, rest, _ := strings.Cut(p.text[p.at+len(opener):], closer)
	p.at = len(p.text) - len(rest)
	return content
}

// doctype passes over the declaration, in which quotes, comments and brackets can hide a ">".
func (p *parser) doctype() string {
	start, subset := p.at, false
	for p.at < len(p.text) {
		switch rest := p.text[p.at:]; {
		case rest[0] == '"' || rest[0] == '\'':
			p.between(rest[:1], rest[:1])
		case strings.HasPrefix(rest, "<!--"):
			p.between("<!--", "-->")
		case rest[0] == '>' && !subset:
			p.at++
			return p.text[start:p.at]
		default:
			subset = rest[0] == '[' || subset && rest[0] != ']'
			p.at++
		}
	}
	return p.text[start:]
}

func (p *parser) lineAt(offset int) int {
	p.line, p.lineOffset = p.line+strings.Count(p.text[p.lineOffset:offset], p.lineEnd), offset
	return p.line
}

func (p *parser) endTag() error {
	start, open := p.at, p.top()
	tag, rest, closed := open.tag, p.text[start+len("</"):], true
	if len(rest) > len(tag) && rest[len(tag)] == '>' && rest[:len(tag)] == tag {
		rest = rest[len(tag)+1:]
	} else {
		tag, rest, closed = strings.Cut(rest, ">")
	}
	switch {
	case len(p.open) == 1:
		return fmt.Errorf("</%.40s> closes nothing", tag)
	case !closed:
		return fmt.Errorf("the file ends inside <%s>", open.tag)
	case tag != open.tag && strings.TrimRight(tag, " \t\r\n") != open.tag:
		return fmt.Errorf("<%s> of line %d is closed by </%.40s>", open.tag, open.node.Line, tag)
	}
	p.at = len(p.text) - len(rest)
	open.node.Inner.End, open.node.Outer.End = start, p.at
	open.finish()
	p.open = p.open[:len(p.open)-1]
	return nil
}

func (p *parser) characters() error {
	start, open := p.at, p.top()
	p.at += blankPrefix(p.text[start:])
	if rest := p.text[p.at:]; rest == "" || rest[0] == '<' {
		beforeChild := len(rest) > 1 && rest[1] != '/' && rest[1] != '!' && rest[1] != '?'
		if open.last != nil || open.omitted || open.hasOmitted || beforeChild || len(p.open) == 1 {
			return nil
		}
	} else if length := strings.IndexByte(rest, '<'); length >= 0 {
		p.at += length
	} else {
		p.at = len(p.text)
	}
	run := p.text[start:p.at]
	if p.returns && !open.omitted {
		run = normaliseLines(run)
	}
	run, err := p.entities.expand(run)
	open.add(run)
	return err
}

func (f *frame) add(text string) {
	if f.node.Text == "" {
		f.node.Text = text
	} else {
		f.more = append(f.more, text)
	}
}

func (f *frame) finish() {
	if f.more != nil {
		f.node.Text += strings.Join(f.more, "")
	}
	if f.last != nil && blankPrefix(f.node.Text) == len(f.node.Text) {
		f.node.Text = ""
	}
}

func blankPrefix(s string) (length int) {
	const indent = "        "
	for length < len(s) && s[length] <= ' ' {
		for length++; strings.HasPrefix(s[length:], indent); {
			length += len(indent)
		}
	}
	return length
}
