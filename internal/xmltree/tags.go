package xmltree

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// endsName holds the bytes that cannot go on a name.
var endsName = [256]bool{' ': true, '\t': true, '\r': true, '\n': true, '>': true, '/': true, '=': true, '<': true}

// name passes over a qualified name, and returns it with its two parts.
func (p *parser) name() (qualified, prefix, local string) {
	rest, colon, end := p.text[p.at:], -1, 0
	for ; end < len(rest) && !endsName[rest[end]]; end++ {
		if rest[end] == ':' && colon < 0 {
			colon = end
		}
	}
	p.at += end
	return rest[:end], rest[:max(colon, 0)], rest[colon+1 : end]
}

// peek passes over white space, and returns the byte after it; zero at the end of the text.
func (p *parser) peek() byte {
	for ; p.at < len(p.text); p.at++ {
		if c := p.text[p.at]; c != ' ' && c != '\n' && c != '\r' && c != '\t' {
			return c
		}
	}
	return 0
}

func (p *parser) batch() int { return min((len(p.text)-p.at)/40+1, batchSize) }

func (p *parser) startTag() error {
	start := p.at
	p.at++
	tag, prefix, local := p.name()
	if tag == "" || tag[0] < 'A' && strings.ContainsAny(tag[:1], `!"'&-.0123456789`) {
		return errors.New(`a "<" starts no tag; write it as &lt;`)
	}
	if len(p.open) > maxDepth {
		return fmt.Errorf("elements nest deeper than %d levels", maxDepth)
	}
	if p.elementCount++; p.elementCount > maxElements || p.attributeCount > maxAttributes {
		return fmt.Errorf("the file has more than the limit of %d elements or %d attributes", maxElements, maxAttributes)
	}
	omitted := p.top().omitted || len(p.open) > 1 && slices.Contains(p.omit, local)
	n := p.node(omitted)
	n.Prefix, n.Name, n.Line = prefix, local, p.lineAt(start)
	if err := p.attributes(n); err != nil {
		return err
	}
	if omitted {
		p.attrs = p.attrs[:len(p.attrs)-len(n.Attrs)]
	}
	switch rest := p.text[p.at:]; {
	case strings.HasPrefix(rest, ">"):
		p.at, p.open = p.at+len(">"), append(p.open, frame{node: n, tag: tag, omitted: omitted})
	case strings.HasPrefix(rest, "/>"):
		p.at += len("/>")
	default:
		return fmt.Errorf("the tag <%s> is not closed", tag)
	}
	n.Outer, n.Inner = Span{start, p.at}, Span{p.at, p.at}
	return nil
}

// node adds an empty child to the open element, or else returns a stand-in.
func (p *parser) node(omitted bool) *Node {
	if omitted {
		for len(p.standIns) <= len(p.open) {
			p.standIns = append(p.standIns, &Node{})
		}
		n := p.standIns[len(p.open)]
		n.Attrs, n.Text, p.top().hasOmitted = nil, "", true
		return n
	}
	if len(p.nodes) == 0 {
		p.nodes = p.memory.nodes.take(&nodePool, p.batch())
	}
	n, parent := &p.nodes[0], p.top()
	p.nodes, n.Parent = p.nodes[1:], parent.node
	if parent.last == nil {
		parent.node.First = n
	} else {
		parent.last.Next = n
	}
	parent.last = n
	return n
}

func (p *parser) attributes(n *Node) error {
	first := len(p.attrs)
	for c := p.peek(); c != 0 && !endsName[c]; c = p.peek() {
		name, prefix, local := p.name()
		span, plain, quoted := p.quoted()
		if !quoted {
			return fmt.Errorf("attribute %.40q of <%s> has no quoted value", name, n.Name)
		}
		value := p.text[span.Start:span.End]
		if !plain {
			var err error
			if value, err = p.entities.expand(blanks.Replace(value)); err != nil {
				return err
			}
		}
		if p.attributeCount++; len(p.attrs)-first == maxOwn {
			return fmt.Errorf("<%s> has more than the limit of %d attributes", n.Name, maxOwn)
		}
		if len(p.attrs) == cap(p.attrs) {
			own := p.attrs[first:]
			room := p.memory.attrs.take(&attrPool, max(2*len(own)+1, p.batch()))
			p.attrs, first = room[:copy(room, own)], 0
		}
		p.attrs = p.attrs[:len(p.attrs)+1]
		a := &p.attrs[len(p.attrs)-1]
		a.Prefix, a.Name, a.Value, a.Span = prefix, local, value, span
	}
	if end := len(p.attrs); end > first {
		n.Attrs = p.attrs[first:end:end]
	}
	return nil
}

// endsPlain holds the bytes that may end a value, or stand for something else in it.
var endsPlain = [256]bool{'"': true, '\'': true, '&': true, '\t': true, '\r': true, '\n': true}

// quoted passes over an equals sign and the value in quotes after it. A plain value stands for itself.
func (p *parser) quoted() (value Span, plain, ok bool) {
	if p.peek() != '=' {
		return value, false, false
	}
	p.at++
	quote := p.peek()
	if quote != '"' && quote != '\'' {
		return value, false, false
	}
	rest, length := p.text[p.at+1:], 0
	for length < len(rest) && !endsPlain[rest[length]] {
		length++
	}
	if plain = length < len(rest) && rest[length] == quote; !plain {
		length = strings.IndexByte(rest, quote)
	}
	value = Span{p.at + 1, p.at + 1 + length}
	p.at = value.End + 1
	return value, plain, length >= 0
}
