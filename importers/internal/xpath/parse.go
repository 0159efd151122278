package xpath

import (
	"errors"
	"strings"

	"github.com/reco/reco/importers/internal/lower"
	"github.com/reco/reco/importers/internal/simple"
)

// maxNesting bounds the depth of a syntax tree, and with it the stack of all that walks one.
const maxNesting = 400

var errTooLong = errors.New(lower.TooLong)

// Parse reads an expression or a pattern.
func Parse(text string) (*Expr, error) {
	if len(text) > simple.MaxLength {
		return &Expr{op: opSequence}, errTooLong
	}
	p := parser{scanner: scanner{text: text}}
	e := p.sequence()
	if p.rest() != "" {
		p.unexpected("an operator")
	}
	return e, p.err
}

// ParseTemplate returns the expressions between the braces of a value template.
func ParseTemplate(text string) ([]*Expr, error) {
	p := parser{scanner: scanner{text: text}}
	var found []*Expr
	for {
		n := strings.IndexByte(p.text[p.at:], '{')
		if n < 0 {
			return found, p.err
		}
		if p.at += n; strings.HasPrefix(p.text[p.at:], "{{") {
			p.at += 2
			continue
		}
		if len(text) > simple.MaxLength {
			return nil, errTooLong
		}
		found = append(found, p.enclosed("{", "}"))
	}
}

type parser struct {
	scanner
	depth int
}

// deeper counts one level of the tree. Whoever calls it restores depth.
func (p *parser) deeper() bool {
	if p.depth++; p.depth > maxNesting {
		p.fail("the expression nests deeper than %d levels", maxNesting)
	}
	return p.err == nil
}

func (p *parser) restore(depth int) { p.depth = depth }

func (p *parser) chain(o op, separator string, operand func() *Expr) *Expr {
	first := operand()
	if !p.sees(separator) {
		return first
	}
	e := &Expr{op: o, args: []*Expr{first}}
	for p.accept(separator) {
		e.args = append(e.args, operand())
	}
	return e
}

func (p *parser) sequence() *Expr { return p.chain(opSequence, ",", p.single) }

func (p *parser) enclosed(open, shut string) *Expr {
	p.expect(open)
	if p.accept(shut) {
		return &Expr{op: opSequence}
	}
	e := p.sequence()
	p.expect(shut)
	return e
}

func (p *parser) single() *Expr {
	defer p.restore(p.depth)
	switch {
	case !p.deeper():
		return &Expr{op: opSequence}
	case p.acceptBefore("for", "$"):
		return p.binding(opFor, "in", "return")
	case p.acceptBefore("let", "$"):
		return p.binding(opLet, ":=", "return")
	case p.acceptBefore("some", "$"), p.acceptBefore("every", "$"):
		return p.binding(opQuantifier, "in", "satisfies")
	case p.acceptBefore("if", "("):
		condition := p.enclosed("(", ")")
		p.expect("then")
		then := p.single()
		p.expect("else")
		return &Expr{op: opIf, args: []*Expr{condition, then, p.single()}}
	}
	return p.binary(0)
}

func (p *parser) binding(o op, binds, ends string) *Expr {
	p.expect("$")
	e := &Expr{op: o, name: p.name(false)}
	p.expect(binds)
	value := p.single()
	if p.accept(",") && p.deeper() {
		e.args = []*Expr{value, p.binding(o, binds, ends)}
		return e
	}
	p.expect(ends)
	e.args = []*Expr{value, p.single()}
	return e
}

type operator struct {
	token string
	level int
	op    op
}

// operators lists each symbol before those that it starts with.
var operators = []operator{
	{"or", 1, opLogic}, {"and", 2, opLogic},
	{"<<", 3, opIdentity}, {">>", 3, opIdentity}, {"is", 3, opIdentity},
	{"=", 3, opAtomic}, {"!=", 3, opAtomic}, {"<=", 3, opAtomic}, {">=", 3, opAtomic}, {"<", 3, opAtomic}, {">", 3, opAtomic},
	{"eq", 3, opAtomic}, {"ne", 3, opAtomic}, {"lt", 3, opAtomic}, {"le", 3, opAtomic}, {"gt", 3, opAtomic}, {"ge", 3, opAtomic},
	{"||", 4, opAtomic}, {"to", 5, opAtomic}, {"+", 6, opAtomic}, {"-", 6, opAtomic},
	{"*", 7, opAtomic}, {"div", 7, opAtomic}, {"idiv", 7, opAtomic}, {"mod", 7, opAtomic},
	{"|", 8, opUnion}, {"union", 8, opUnion}, {"intersect", 9, opSubset}, {"except", 9, opSubset},
}

func (p *parser) operator() (operator, bool) {
	if rest := p.rest(); rest != "" {
		for _, o := range operators {
			if o.token[0] == rest[0] && p.sees(o.token) {
				return o, true
			}
		}
	}
	return operator{}, false
}

// binary keeps a run of one operator flat, so that a long list of alternatives stays shallow.
func (p *parser) binary(above int) *Expr {
	defer p.restore(p.depth)
	left, last := p.typed(), ""
	for {
		o, ok := p.operator()
		if !ok || o.level <= above {
			return left
		}
		p.at += len(o.token)
		if o.token != last {
			p.deeper()
			left, last = &Expr{op: o.op, text: o.token, args: []*Expr{left}}, o.token
		}
		left.args = append(left.args, p.binary(o.level))
	}
}

var typeOperators = []struct {
	first, second string
	op            op
}{{"cast", "as", opAtomic}, {"castable", "as", opAtomic}, {"treat", "as", opTreat}, {"instance", "of", opIdentity}}

func (p *parser) typed() *Expr {
	e := p.unary()
	for p.accept("=>") && p.deeper() {
		if p.sees("$") || p.sees("(") {
			e = &Expr{op: opDynamic, args: p.arguments(p.primary(), e)}
		} else {
			e = &Expr{op: opCall, name: p.name(false), args: p.arguments(e)}
		}
	}
	for _, t := range typeOperators {
		if !p.acceptBefore(t.first, t.second) {
			continue
		}
		p.expect(t.second)
		if t.op == opAtomic {
			p.name(false)
			p.accept("?")
		} else {
			p.sequenceType()
		}
		e = &Expr{op: t.op, text: t.first, args: []*Expr{e}}
	}
	return e
}

// sequenceType passes over a type, which reads nothing.
func (p *parser) sequenceType() {
	defer p.restore(p.depth)
	if !p.deeper() {
		return
	}
	if p.accept("(") {
		p.sequenceType()
		p.expect(")")
	} else if name := p.name(true); p.accept("(") {
		for more := !p.sees(")"); more; more = p.accept(",") {
			if p.sees("'") || p.sees(`"`) {
				p.quoted()
			} else {
				p.sequenceType()
			}
		}
		p.expect(")")
		if name.Local == "function" && p.accept("as") {
			p.sequenceType()
		}
	}
	_ = p.accept("?") || p.accept("*") || p.accept("+")
}

func (p *parser) unary() *Expr {
	signed := false
	for p.accept("-") || p.accept("+") {
		signed = true
	}
	e := p.path()
	if p.maps() {
		e = &Expr{op: opMap, args: []*Expr{e}}
		for p.maps() {
			p.at++
			e.args = append(e.args, p.path())
		}
	}
	if signed {
		return &Expr{op: opAtomic, text: "-", args: []*Expr{e}}
	}
	return e
}

func (p *parser) maps() bool { return p.sees("!") && !p.sees("!=") }
