package syntax

import "strings"

var (
	assignments = set("= += -= *= /= %= &= |= ^= <<= >>= >>>= **= ?=")
	endings     = set(") ] } ; , ?")
	prefixes    = set("! - + ~")
	navigation  = map[string]Flag{".": 0, "?.": Safe, "*.": Spreading, ".@": Direct, ".&": 0, "::": 0}
	precedence  = map[string]int{}
)

func init() {
	for level, operators := range []string{
		"||", "&&", "|", "^", "&", "== != <=> === !== =~ ==~", "< <= > >= in instanceof as",
		"<< >> >>> .. ..< <.. <..<", "+ -", "* / %", "**",
	} {
		for operator := range strings.FieldsSeq(operators) {
			precedence[operator] = level + 1
		}
	}
}

func (p *parser) expression() *Node {
	p.enter()
	defer p.leave()
	if n := p.lambda(); n != nil {
		return n
	}
	n := p.binary(1)
	switch t := p.peek(); {
	case t.kind != tokenSymbol:
	case p.accept("?:"):
		return p.node(Binary, "?:", n, p.expression())
	case p.accept("?"):
		then := p.expression()
		p.expect(":")
		return p.node(If, "", n, then, p.expression())
	case assignments[t.text]:
		p.at++
		assign := p.node(Assign, strings.TrimSuffix(t.text, "="), n, nil)
		assign.Kids[1] = p.expression()
		return assign
	}
	return n
}

func (p *parser) lambda() *Node {
	arrow := "->"
	if p.script {
		arrow = "=>"
	}
	var parameters *Node
	switch t := p.peek(); {
	case t.kind == tokenWord && p.ahead(1).is(arrow):
		parameters = p.parameters(arrow)
	case t.is("(") && p.behind(t).is(arrow):
		p.at++
		parameters = p.parameters(")")
		p.at++
	default:
		return nil
	}
	switch {
	case p.script:
		return p.scriptBody(parameters)
	case p.sees("{"):
		return p.node(Closure, "", parameters, p.block())
	}
	return p.node(Closure, "", parameters, p.expression())
}

func (p *parser) binary(least int) *Node {
	n := p.unary()
	for {
		t := p.peek()
		negated := t.is("!") && (p.ahead(1).is("in") || p.ahead(1).is("instanceof"))
		if negated {
			t = p.ahead(1)
		}
		level := precedence[t.text]
		startsStatement := t.fresh && !p.script && (t.text == "+" || t.text == "-")
		if level < least || t.kind != tokenSymbol && t.kind != tokenWord || startsStatement {
			return n
		}
		if p.at++; negated {
			p.at++
		}
		switch t.text {
		case "as":
			n = p.node(Cast, "", n)
			n.Type = p.typeName()
		case "instanceof":
			n = p.node(Is, "", n)
			n.Type = p.typeName()
		default:
			n = p.node(Binary, t.text, n, nil)
			n.Kids[1] = p.binary(level + 1)
		}
		if negated {
			n = p.node(Unary, "!", n)
		}
	}
}

func (p *parser) unary() *Node {
	p.enter()
	defer p.leave()
	switch t := p.peek(); {
	case t.kind != tokenSymbol:
	case prefixes[t.text]:
		p.at++
		return p.node(Unary, t.text, p.unary())
	case t.text == "++" || t.text == "--":
		p.at++
		return p.step(p.unary())
	case t.text == "(" && !p.script:
		if typ := p.castType(); typ != "" {
			n := p.node(Cast, "", p.unary())
			n.Type = typ
			return n
		}
	}
	return p.postfix(p.primary())
}

// step stands for "++" and "--".
func (p *parser) step(target *Node) *Node { return p.node(Assign, "-", target, p.node(Number, "1")) }

// castType passes a type in parentheses that an operand follows.
func (p *parser) castType() string {
	start := p.at
	p.at++
	if typ := p.typeName(); typ != "" && looksLikeType(typ) && p.accept(")") {
		t := p.peek()
		if p.seesArgument() || !t.fresh && (t.is("(") || t.is("[") || primitives[typ] && t.is("-")) {
			return typ
		}
	}
	p.at = start
	return ""
}

func (p *parser) postfix(n *Node) *Node {
	for {
		t := p.peek()
		if t.kind != tokenSymbol {
			return n
		}
		flags, navigates := navigation[t.text]
		continues := !t.fresh || p.script
		switch {
		case navigates:
			n = p.member(n, flags)
		case t.text == "(" && continues:
			p.at++
			n = p.call(n, p.arguments(")"))
		case t.text == "[" && continues:
			n = p.index(n, 0)
		case t.text == "?" && p.ahead(1).is("[") && !p.script && !p.behind(p.ahead(1)).is(":") && !p.seesElse():
			p.at++
			n = p.index(n, Safe)
		case t.text == "{" && !p.script && n.Kind == Call:
			n.Kids = append(n.Kids, p.closure())
		case t.text == "{" && !p.script && (n.Kind == Name || n.Kind == Field || n.Kind == String || n.Kind == Template):
			n = p.call(n, []*Node{p.closure()})
		case (t.text == "++" || t.text == "--") && !t.fresh:
			p.at++
			n = p.step(n)
		default:
			return n
		}
	}
}

// seesElse reports whether a colon follows in the same expression, which makes a "?" a condition.
func (p *parser) seesElse() bool {
	const maxTokens = 200
	for i, n := p.at+1, 0; n < maxTokens; i, n = max(i, int(p.tokens[i].closer))+1, n+1 {
		t := &p.tokens[i]
		if t.is(":") {
			return true
		}
		if t.kind == tokenEnd || t.kind == tokenSymbol && endings[t.text] || t.fresh && t.kind == tokenWord {
			break
		}
	}
	return false
}

func (p *parser) index(receiver *Node, flags Flag) *Node {
	p.expect("[")
	if p.accept("]") {
		return receiver // an array type
	}
	n := p.node(Index, "", receiver, p.node(List, "", p.arguments("]")...))
	if n.Flags = flags; len(n.Kids[1].Kids) == 1 {
		n.Kids[1] = n.Kids[1].Kids[0]
	}
	return n
}

func (p *parser) member(receiver *Node, flags Flag) *Node {
	kind := Field
	if operator := p.next().text; operator == ".&" || operator == "::" {
		kind = Pointer
	}
	if p.accept("@") {
		flags |= Direct
	}
	p.generics()
	var name *Node
	switch t := p.peek(); {
	case t.kind == tokenWord:
		name = p.node(String, p.word())
	case t.kind == tokenString || t.kind == tokenOpenQuote || t.is("("):
		name = p.primary()
	default:
		p.unexpected()
	}
	n := p.node(kind, "", receiver, name)
	n.Flags = flags
	return n
}

// call uses the node of the callee up.
func (p *parser) call(callee *Node, arguments []*Node) *Node {
	n := Node{Kind: Call, Line: callee.Line, Kids: append(make([]*Node, 2, 2+len(arguments)), arguments...)}
	switch {
	case callee.Kind == Field && !callee.Has(Direct):
		n.Flags, n.Kids[0], n.Kids[1] = callee.Flags, callee.Kids[0], callee.Kids[1]
	case callee.Kind == Name:
		n.Kids[1] = p.node(String, callee.Text)
	case callee.Kind == String || callee.Kind == Template:
		n.Kids[1], callee = callee, p.node(Call, "")
	default:
		n.Kids[0], n.Kids[1], callee = callee, p.node(String, "call"), p.node(Call, "")
	}
	*callee = n
	return callee
}

// arguments parses a list up to end, or as long as commas follow if end is empty. As in Groovy,
// named arguments form a map that comes first.
func (p *parser) arguments(end string) []*Node {
	var list []*Node
	var named *Node
	for end == "" || !p.sees(end) {
		if key, value := p.argument(); key == nil {
			list = append(list, value)
		} else {
			if named == nil {
				named = p.node(Map, "")
			}
			if key.Kind == Spread {
				key = nil
			}
			named.Kids = append(named.Kids, key, value)
		}
		if !p.accept(",") {
			break
		}
	}
	if end != "" {
		p.expect(end)
	}
	if named != nil {
		named.Flags = Implicit
		return append([]*Node{named}, list...)
	}
	return list
}

func (p *parser) argument() (key, value *Node) {
	if p.accept("*") {
		if p.accept(":") {
			return p.node(Spread, ""), p.expression()
		}
		return nil, p.node(Spread, "", p.expression())
	}
	if p.peek().kind == tokenWord && p.ahead(1).is(":") {
		key = p.node(String, p.word())
	} else if key = p.expression(); !p.sees(":") {
		return nil, key
	}
	p.at++
	return key, p.expression()
}
