package script

import (
	"slices"
	"strings"

	"github.com/reco/reco/importers/internal/script/syntax"
)

// iteration is a kind of method that runs a closure on each member at once.
type iteration uint8

const (
	visits   iteration = iota // returns the receiver
	finds                     // returns a member for which the closure holds
	filters                   // returns those members
	judges                    // returns whether or where it holds
	ranks                     // returns the member with the least or greatest result
	orders                    // returns the members, by their results
	collects                  // returns the results
	flattens                  // returns the members of the results
	groups                    // returns the members under their results
	folds                     // computes something from the results
	counts                    // runs on numbers
)

var iterations = table(map[iteration]string{
	visits:   "each eachWithIndex forEach reverseEach",
	finds:    "find",
	filters:  "findAll grep filter takeWhile dropWhile",
	judges:   "any every some count findIndexOf findLastIndexOf findIndex removeAll retainAll removeIf",
	ranks:    "min max",
	orders:   "sort toSorted unique toUnique",
	collects: "collect map findResults",
	flattens: "collectMany",
	groups:   "groupBy",
	folds:    "inject sum collectEntries countBy findResult",
	counts:   "times upto downto step",
})

// members returns what a loop over v yields, and reads how many there are.
func (m *machine) members(v value) value { return m.visit(m.unreadMembers(v)) }

func (m *machine) visit(members value) value {
	for _, a := range members {
		if a.isNode() {
			m.readNode(a, true)
		}
	}
	return members.orNull()
}

func (m *machine) unreadMembers(v value) value {
	m.markAll(v, used)
	var out value
	for _, a := range v {
		switch {
		case a.kind == null || a.kind == trace:
		case a.isNode():
			out = m.join(out, m.nodeMembers(a))
		case a.kind == object && a.ref.isMap:
			m.contents(a.ref)
			out = m.join(out, m.valueFrom(a.with(single)))
		case a.kind == object && a.ref.class == nil:
			out = m.join(out, m.contents(a.ref))
		case a.kind == held || a.kind == number:
			out = m.join(out, m.valueFrom(a))
		case a.kind == message:
			out = m.join(out, value{a, nothing[0]}) // any object is a list of itself
		default:
			m.read(value{a}, inspected)
			out = m.join(out, m.join(anyData, m.reached(value{a})))
		}
	}
	return out
}

// halves returns what a closure with two parameters gets: keys and values, or the parts of each member.
func (m *machine) halves(receiver value) (keys, values value) {
	for _, a := range receiver {
		switch {
		case a.kind == object && a.ref.isMap:
			values, keys = m.join(values, m.contents(a.ref)), m.join(keys, a.ref.keys)
		case a.kind == decoded:
			values, keys = m.join(values, m.jsonValues(a)), m.join(keys, anyData)
			m.readNode(a, true)
		case a.kind == view:
			values, keys = m.join(values, m.members(value{a})), m.join(keys, anyText)
		default:
			parts := m.members(m.members(value{a}))
			values, keys = m.join(values, parts), m.join(keys, parts)
		}
	}
	return keys.orNull(), values.orNull()
}

func (m *machine) iterate(receiver value, c call, how iteration) value {
	code := c.args[len(c.args)-1]
	extra := c.args[:len(c.args)-1]
	m.readEach(extra, inspected)
	var members, results value
	m.repeat(c.node, func() {
		if how == counts {
			m.read(receiver, compared)
			members = anyNumber
		} else {
			members = m.visit(narrowed(m.unreadMembers(receiver), code, c.name))
		}
		results = m.either(code, func(f atom) value {
			if f.kind != closure {
				return nothing
			}
			each := call{node: c.node, args: m.loopArguments(f.ref, receiver, members, c), wanted: how != visits && how != counts}
			return m.callClosure(f.ref, each, nil)
		})
		switch how {
		case finds, filters, judges:
			m.test(results)
		case ranks, orders, groups:
			m.read(results, compared)
		case folds:
			m.read(results, inspected)
		}
	})
	if mutators[c.name] {
		m.changeMembers(receiver)
	}
	switch how {
	case visits:
		return receiver
	case finds, ranks:
		return m.join(members, nothing)
	case filters, orders:
		return m.selection(c.node, receiver, members)
	case collects:
		return m.listOf(c.node, results)
	case flattens:
		return m.listOf(c.node, m.members(results))
	case groups:
		out := m.mapAt(c.node)
		m.putAll(out[0].ref, nil, m.selection(c.node, receiver, members))
		return out
	case folds:
		return m.join(anyData, m.reached(append([]value{results}, extra...)...))
	}
	return anyNumber
}

func (m *machine) changeMembers(receiver value) {
	for _, a := range receiver {
		switch {
		case a.kind == held:
			m.change(a, true)
		case a.kind == view && !a.has(copied):
			m.writes.add(element(a.of, gap))
		case a.kind == object && a.ref.lasting:
			m.keepsState()
		}
	}
}

func (m *machine) loopArguments(code *thing, receiver, members value, c call) []value {
	parameters, how := 1, iterations[c.name]
	if code.node.Kind == syntax.Closure {
		parameters = len(code.node.Kids[0].Kids)
	}
	switch {
	case c.name == "inject":
		if len(c.args) == 1 || parameters > 2 {
			m.read(members, inspected)
		}
		return []value{m.join(anyData, m.reached(c.args[0], members)), members, m.join(anyData, m.reached(members))}
	case parameters < 2:
		return []value{members}
	case how == ranks || how == orders:
		return []value{members, members}
	case m.frame.class.file.language == syntax.JavaScript, c.name == "eachWithIndex" && parameters == 2:
		return []value{members, anyNumber, receiver}
	}
	keys, values := m.halves(receiver)
	args := append([]value{keys}, slices.Repeat([]value{values}, parameters-1)...)
	if c.name == "eachWithIndex" {
		args[parameters-1] = anyNumber
	}
	return args
}

// selection returns a collection of some of the receiver's members.
func (m *machine) selection(n *syntax.Node, receiver, members value) value {
	var out, rest value
	for _, a := range members {
		switch {
		case a.isNode() && slices.ContainsFunc(receiver, func(r atom) bool { return r.kind == a.kind }):
			if a.kind == decoded && slices.Contains(receiver, a) {
				out = m.join(out, m.valueFrom(a))
			}
			out = m.join(out, m.valueFrom(a.plural()))
		case a.kind == object && a.has(single):
			out = m.join(out, m.valueFrom(a.plural()))
		case a.kind == held || a.kind == plain:
			if !receiver.only(object) { // the receiver may be a map, and then so is the result
				out = m.join(out, m.valueFrom(a))
				continue
			}
			fallthrough
		default:
			rest = m.join(rest, value{a})
		}
	}
	if receiver.has(object) {
		// Sorting returns the receiver, so what is added to the result is added to that.
		if n.Kind == syntax.Call && mutators[n.Kids[1].Text] {
			return m.join(out, receiver.keep(func(a atom) bool { return a.kind == object }))
		}
		return m.join(out, m.listOf(n, rest))
	}
	if out == nil {
		return anyData
	}
	return out
}

// narrowed drops the XML nodes that a test such as `it.name() == 'Item'` turns away.
func narrowed(members, code value, method string) value {
	if len(code) != 1 || code[0].kind != closure || !slices.Contains([]string{"find", "findAll", "grep", "any", "count"}, method) {
		return members
	}
	name := testedName(code[0].ref.node)
	if name == "" {
		return members
	}
	var out value
	for _, a := range members {
		if a.kind == slurped || a.kind == parsed {
			if start, open := strings.CutSuffix(a.text, "/*"); open {
				a.text = start + "/" + name
			} else if !strings.HasSuffix(a.text, "/"+name) && !strings.Contains(a.text, "@") {
				continue
			}
		}
		if !slices.Contains(out, a) {
			out = append(out, a)
		}
	}
	return out
}

// testedName returns the name that a closure first of all requires of its parameter, or "".
func testedName(code *syntax.Node) string {
	if code.Kind != syntax.Closure || len(code.Kids[0].Kids) != 1 || code.Kids[1].Kind != syntax.Block || len(code.Kids[1].Kids) != 1 {
		return ""
	}
	test := code.Kids[1].Kids[0]
	for test.Kind == syntax.Return && test.Kids[0] != nil || test.Kind == syntax.Binary && test.Text == "&&" {
		test = test.Kids[0]
	}
	var left, right *syntax.Node
	switch {
	case test.Kind == syntax.Binary && test.Text == "==":
		left, right = test.Kids[0], test.Kids[1]
	case isCall(test, "equals", 1):
		left, right = test.Kids[0], test.Kids[2]
	default:
		return ""
	}
	if left.Kind == syntax.String {
		left, right = right, left
	}
	if !isCall(left, "name", 0) || left.Kids[0].Kind != syntax.Name || left.Kids[0].Text != code.Kids[0].Kids[0].Text ||
		right.Kind != syntax.String || strings.ContainsAny(right.Text, "/{@*"+gap) {
		return ""
	}
	return right.Text[strings.LastIndexByte(right.Text, ':')+1:]
}

func isCall(n *syntax.Node, method string, arguments int) bool {
	return n.Kind == syntax.Call && n.Kids[0] != nil && n.Kids[1].Text == method && len(n.Kids) == 2+arguments
}
