package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type parser struct {
	tokens []token
	at     int
	depth  int
	script bool // the language is JavaScript
	// hoisted collects the declarations that JavaScript moves to the start of the current function.
	// It is nil outside functions.
	hoisted *[]*Node
	// scoped collects those of the current block, if it lies deeper than the function's bodyDepth.
	scoped    *[]*Node
	bodyDepth int
	// These are allocated in bulk, which halves the time that parsing takes.
	spare     []Node
	spareKids []*Node
}

func set(words string) map[string]bool {
	m := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		m[word] = true
	}
	return m
}

func (p *parser) peek() *token { return &p.tokens[p.at] }

func (p *parser) ahead(n int) *token { return &p.tokens[min(p.at+n, len(p.tokens)-1)] }

// behind returns the token after the bracket that closes t.
func (p *parser) behind(t *token) *token { return &p.tokens[t.closer+1] }

func (p *parser) next() *token {
	t := p.peek()
	if t.kind == tokenEnd {
		p.unexpected()
	}
	p.at++
	return t
}

func (t *token) is(text string) bool {
	return t.text == text && (t.kind == tokenSymbol || t.kind == tokenWord)
}

func (p *parser) sees(text string) bool { return p.peek().is(text) }

func (p *parser) accept(text string) bool {
	if !p.sees(text) {
		return false
	}
	p.at++
	return true
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected()
	}
}

func (p *parser) word() string {
	if p.peek().kind != tokenWord {
		p.unexpected()
	}
	return p.next().text
}

func (p *parser) unexpected() {
	switch t := p.peek(); t.kind {
	case tokenEnd:
		fail(t.line, "the text ends too early")
	case tokenWord, tokenSymbol:
		fail(t.line, "unexpected %.40q", t.text)
	default:
		fail(t.line, "unexpected literal") // not quoted, as it may be a secret
	}
}

func (p *parser) enter() {
	if p.depth++; p.depth > 2*maxDepth {
		fail(p.peek().line, "the code is nested too deeply")
	}
}

func (p *parser) leave() { p.depth-- }

// node returns a node at the line of the token last passed.
func (p *parser) node(kind Kind, text string, kids ...*Node) *Node {
	if len(p.spare) == 0 {
		p.spare = make([]Node, min(256, 4+(len(p.tokens)-p.at)/3))
	}
	n := &p.spare[0]
	p.spare = p.spare[1:]
	*n = Node{Kind: kind, Line: p.tokens[max(p.at-1, 0)].line, Text: text}
	if len(kids) > 0 {
		n.Kids = p.list(kids...)
	}
	return n
}

// list returns a copy of the nodes.
func (p *parser) list(nodes ...*Node) []*Node {
	if len(p.spareKids) < len(nodes) {
		p.spareKids = make([]*Node, len(nodes)+min(512, (len(p.tokens)-p.at)/3))
	}
	list := p.spareKids[:len(nodes):len(nodes)]
	p.spareKids = p.spareKids[copy(list, nodes):]
	return list
}

var (
	primitives = set("void boolean byte char short int long float double")
	// reserved words start neither a type nor the argument of a call without parentheses.
	reserved = set("as in instanceof else catch finally case default extends implements throws while if for return")
)

// typeName passes a type, if one stands next, and returns it without its generics.
func (p *parser) typeName() string {
	if t := p.peek(); t.kind != tokenWord || reserved[t.text] || t.text == "new" {
		return ""
	}
	parts := append(make([]string, 0, 8), p.next().text)
	for ; len(parts) < 32 && p.sees(".") && p.ahead(1).kind == tokenWord; p.at += 2 {
		parts = append(parts, p.ahead(1).text)
	}
	name := strings.Join(parts, ".")
	p.generics()
	dimensions := 0
	for ; dimensions < 32 && p.sees("[") && p.ahead(1).is("]"); dimensions++ {
		p.at += 2
	}
	return name + strings.Repeat("[]", dimensions)
}

var genericSymbols = set(", . ? [ ] &")

// generics passes type arguments, if they stand next.
func (p *parser) generics() {
	const maxTokens = 100
	if !p.sees("<") {
		return
	}
	for n, depth := 0, 0; n < maxTokens; n++ {
		switch t := p.ahead(n); {
		case t.is("<"):
			depth++
		case t.is(">") || t.is(">>") || t.is(">>>"):
			if depth -= len(t.text); depth == 0 {
				p.at += n + 1
				return
			}
		case t.kind != tokenWord && (t.kind != tokenSymbol || !genericSymbols[t.text]):
			return
		}
	}
}

// looksLikeType applies Groovy's rule for telling a declaration from a call without parentheses.
func looksLikeType(name string) bool {
	r, _ := utf8.DecodeRuneInString(name[strings.LastIndexByte(name, '.')+1:])
	return unicode.IsUpper(r) || primitives[name] || strings.HasSuffix(name, "[]")
}
