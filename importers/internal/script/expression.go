package script

import (
	"slices"
	"strings"

	"github.com/reco/reco/importers/internal/script/syntax"
)

func (m *machine) expression(n *syntax.Node, wanted bool) value {
	switch n.Kind {
	case syntax.Null:
		return nothing
	case syntax.Number:
		return anyNumber
	case syntax.String:
		return m.valueFrom(atom{kind: text, text: n.Text})
	case syntax.Template:
		return m.template(n)
	case syntax.Name:
		return m.load(n)
	case syntax.List:
		return m.list(n)
	case syntax.Map:
		return m.mapLiteral(n)
	case syntax.Spread:
		m.refuse("arguments are spread from a list")
	case syntax.Field:
		if n.Has(syntax.Spreading) {
			return m.listOf(n.Kids[1], m.field(m.members(m.receiver(n)), n, m.memberName(n)))
		}
		receiver := m.receiver(n)
		return m.unless(n, receiver, func() value { return m.field(receiver, n, m.memberName(n)) })
	case syntax.Index:
		receiver := m.receiver(n)
		return m.unless(n, receiver, func() value { return m.index(receiver, n, m.eval(n.Kids[1])) })
	case syntax.Call:
		return m.call(n, wanted)
	case syntax.New:
		return m.create(n)
	case syntax.Closure, syntax.Pointer:
		return m.closure(n)
	case syntax.Unary:
		return m.unary(n)
	case syntax.Binary:
		return m.binary(n)
	case syntax.Assign:
		return m.assignment(n)
	case syntax.Cast:
		return m.cast(n)
	case syntax.Is:
		m.testClass(m.eval(n.Kids[0]))
	}
	return anyData
}

func (m *machine) receiver(n *syntax.Node) value {
	v := m.eval(n.Kids[0])
	if n.Has(syntax.Safe) {
		m.testPresence(v)
	}
	m.line = n.Line
	return v
}

func (m *machine) memberName(n *syntax.Node) value {
	name := m.eval(n.Kids[1])
	if n.Has(syntax.Direct) {
		return m.concat(literal("@"), name)
	}
	return name
}

func (m *machine) template(n *syntax.Node) value {
	out := emptyText
	for _, part := range n.Kids {
		v := m.eval(part)
		if len(n.Kids) == 1 && v.only(body) {
			return v
		}
		out = m.concat(out, v)
	}
	return out
}

func (m *machine) unary(n *syntax.Node) value {
	v := m.eval(n.Kids[0])
	if n.Text == "!" {
		m.test(v)
		return anyData
	}
	m.read(v, compared)
	if n.Text == "-" || n.Text == "+" {
		return anyNumber
	}
	return anyData
}

func (m *machine) binary(n *syntax.Node) value {
	left := m.eval(n.Kids[0])
	if n.Text == "&&" || n.Text == "||" || n.Text == "?:" {
		return m.lazy(n.Text, left, n.Kids[1])
	}
	right := m.eval(n.Kids[1])
	m.line = n.Line
	return m.operate(n, left, right)
}

// lazy evaluates an operator that may skip its right side.
func (m *machine) lazy(operator string, left value, other *syntax.Node) value {
	m.test(left)
	var right value
	m.maybe(func() { right = m.eval(other) })
	if operator == "?:" || m.frame.class.file.language == syntax.JavaScript {
		return m.join(left.keep(func(a atom) bool { return a.kind != null || operator == "&&" }), right)
	}
	m.test(right)
	return anyData
}

var arithmetic = set("- * / %")

func (m *machine) operate(n *syntax.Node, left, right value) value {
	switch n.Text {
	case "==", "!=", "===", "!==":
		m.compare(left, right, slices.ContainsFunc(n.Kids, func(k *syntax.Node) bool { return k.Kind == syntax.Null }))
		return anyData
	case "+":
		return m.plus(n, left, right)
	case "<<":
		return m.dispatch(left, call{node: n, name: "leftShift", args: []value{right}, wanted: true})
	case "in":
		if m.frame.class.file.language != syntax.JavaScript && right.only(view) {
			m.test(m.index(right, n, left))
			return anyData
		}
	}
	if left.has(closure) || left.has(object) {
		m.read(left, inspected)
		m.read(right, inspected)
		return m.join(anyData, m.reached(left))
	}
	m.read(left, compared)
	m.read(right, compared)
	switch {
	case strings.Contains(n.Text, "..") && (left.only(number) || right.only(number)):
		return m.listOf(n, anyNumber)
	case arithmetic[n.Text] && (left.only(number) || right.only(number) && !left.has(text) && !left.has(held)):
		return anyNumber
	}
	return anyData
}

func (m *machine) compare(left, right value, withNull bool) {
	for _, sides := range [][2]value{{left, right}, {right, left}} {
		if withNull || slices.Equal(sides[1], literal("")) {
			m.testPresence(sides[0])
		}
		m.testSwitch(sides[0], sides[1])
		if !withNull {
			m.read(sides[0], compared)
		}
	}
}

// testSwitch records that a header or property is compared with a text, as one does with a switch
// that may well be missing.
func (m *machine) testSwitch(v, other value) {
	if other.only(text) {
		m.markAll(v.keep(func(a atom) bool { return !a.isNode() }), tested)
	}
}

func (m *machine) plus(n *syntax.Node, left, right value) value {
	var out value
	for _, a := range left {
		if a.kind == object {
			out = m.join(out, m.combine(n, a, right))
		}
	}
	if out != nil {
		if left = left.keep(func(a atom) bool { return a.kind != object && a.kind != null }); left == nil {
			return out
		}
	}
	switch {
	case left.only(number) && (right.only(number) || right.only(plain)), left.only(plain) && right.only(number):
		m.markAll(m.join(left, right), used)
		if left.only(number) && right.only(number) {
			return m.join(out, anyNumber)
		}
		return m.join(out, anyData)
	case !left.only(text) && !right.only(text):
		// It may be a list that shares the objects in it with its operands.
		out = m.join(out, m.join(anyData, m.reached(left, right)))
	case n.Kind == syntax.Assign && m.loops > 0:
		// Appending some text at once saves the rounds that would lead to the same.
		right = m.join(anyText, m.concat(anyText, right))
	}
	return m.join(out, m.concat(left, right))
}

var numeric = set("int long short double float byte Integer Long Short Double Float BigDecimal BigInteger")

// convert returns v as a variable of a type holds it.
func (m *machine) convert(typ string, v value) value {
	if typ == "" {
		return v
	}
	name := simpleName(typ)
	if slices.ContainsFunc(v, atom.isEngines) && (strings.HasPrefix(typ, "org.w3c.") || wellKnown[name] != "" && !markers[name] && name != "String") {
		v = v.keep(func(a atom) bool { return !a.isEngines() }).orNull() // the engine's objects are of none of these classes
	}
	if slices.ContainsFunc(v, atom.isNode) && capitalised(name) && wellKnown[name] == "" {
		if class, _ := m.resolveClass(typ); class.kind == static { // Groovy fills an instance from a map, and its getters see all of that
			m.read(v.keep(atom.isNode), inspected)
		}
	}
	switch typ = name; {
	case typ == "String":
		return m.stringOf(v)
	case typ == "boolean" || typ == "Boolean":
		m.test(v)
		return anyData
	case numeric[typ]:
		m.read(v, compared)
		return m.join(anyNumber, m.stringOf(v).keep(func(a atom) bool { return a.kind == trace })) // it may yet be tested
	case typ == "String[]" && !v.only(object):
		m.read(v, compared)
	}
	return v
}

func (m *machine) cast(n *syntax.Node) value {
	v := m.convert(n.Type, m.eval(n.Kids[0]))
	name := simpleName(n.Type)
	if _, known := collections[name]; known || strings.HasSuffix(name, "[]") {
		if strings.Contains(name, "Set") || name == "String[]" {
			m.read(v, compared)
		}
		return v
	}
	class, _ := m.resolveClass(n.Type)
	if class.kind == foreign && libraryOf(class.text).acts() && (v.has(text) || v.has(object) || v.has(held)) {
		m.use(class.text) // as with `address as URL`
	}
	if class.kind == static && slices.ContainsFunc(v, func(a atom) bool { return a.kind != object || a.ref.class == nil }) {
		m.read(v, inspected) // a map or list is turned into an instance
		m.read(m.instantiate(class.ref.class, call{node: n, unknown: true}), inspected)
	}
	return v
}

func simpleName(qualified string) string { return qualified[strings.LastIndexByte(qualified, '.')+1:] }
