package script

import (
	"slices"
	"strings"

	"github.com/reco/reco/importers/internal/script/syntax"
)

// reflective are the methods and properties through which code can run that the source does not show.
var reflective = set(`metaClass getMetaClass setMetaClass invokeMethod invoke getDeclaredField getDeclaredFields
	declaredFields getDeclaredMethod getDeclaredMethods declaredMethods setAccessible loadClass parseClass defineClass
	mixin withTraits rehydrate getBinding setBinding setDelegate resolveStrategy setResolveStrategy delegate
	methodMissing propertyMissing prototype __proto__ constructor`)

func (m *machine) call(n *syntax.Node, wanted bool) value {
	var receiver value
	if n.Kids[0] != nil {
		receiver = m.receiver(n)
	}
	names := m.eval(n.Kids[1])
	run := func() value {
		c := call{node: n, wanted: wanted, args: m.valueRoom.take(len(n.Kids) - 2)}
		for i, arg := range n.Kids[2:] {
			c.args[i] = m.eval(arg)
		}
		m.line = n.Line
		if m.builds(n, receiver) && (receiver != nil || !m.definesFunction(call{name: n.Kids[1].Text})) {
			markBuilding(c.args)
			if slices.ContainsFunc(names, func(a atom) bool { return !a.isLiteral() }) {
				m.read(names, compared)
				return m.callComputed(receiver, c)
			}
		}
		return m.named(names, func(name string) value {
			switch c.name = name; {
			case n.Kids[0] == nil:
				return m.callBare(c)
			case n.Kids[0].Kind == syntax.Name && n.Kids[0].Text == "super":
				return m.callSuper(c)
			}
			return m.dispatch(receiver, c)
		})
	}
	if !n.Has(syntax.Spreading) {
		return m.unless(n, receiver, run)
	}
	receiver = m.members(receiver)
	m.repeat(n.Kids[1], func() { m.listOf(n.Kids[1], run()) })
	return m.listOf(n.Kids[1])
}

// dispatch calls a method on whatever the receiver may be.
func (m *machine) dispatch(receiver value, c call) value {
	if reflective[c.name] {
		m.refuse("%s runs code that the source does not show", c.name)
	}
	own := slices.ContainsFunc(receiver, func(a atom) bool {
		return (a.kind == object || a.kind == static) && a.ref.class != nil && m.methods(a.ref.class, c.name, anyCount) != nil
	})
	if !own {
		if out, done := m.callCommon(receiver, c); done {
			return out
		}
	}
	m.markAll(receiver, used)
	return m.either(receiver, func(a atom) value { return m.callOn(a, c) })
}

// callCommon calls the methods that Groovy gives to every object.
func (m *machine) callCommon(receiver value, c call) (value, bool) {
	last := c.arg(max(len(c.args)-1, 0))
	if last.only(closure) && !receiver.has(foreign) {
		if how, iterates := iterations[c.name]; iterates && (len(c.args) == 1 || how == folds || how == counts) {
			return m.iterate(receiver, c, how), true
		}
	}
	switch {
	case (c.name == "with" || c.name == "tap" || c.name == "identity") && len(c.args) == 1 && last.only(closure):
		out := m.runOn(receiver, receiver, c)
		if c.name == "tap" {
			return receiver, true
		}
		return out, true
	case (c.name == "withCloseable" || c.name == "withReader" || c.name == "withStream") && receiver.only(body) && last.only(closure):
		return m.runOn(receiver, nil, c), true
	case c.name == "toString" && len(c.args) == 0:
		return m.stringOf(receiver), true
	case c.name == "getClass":
		m.testClass(receiver)
		return anyData, true
	case c.name == "asBoolean":
		m.test(receiver)
		return anyData, true
	case c.name == "equals" || c.name == "equalsIgnoreCase":
		m.testSwitch(c.arg(0), receiver)
	case c.name == "isEmpty":
		m.markAll(receiver, tested)
	}
	return nil, false
}

// runOn runs a call's closure once, on the receiver.
func (m *machine) runOn(receiver, delegate value, c call) (out value) {
	run := func() {
		out = m.either(c.args[len(c.args)-1], func(f atom) value {
			if f.kind != closure {
				return nothing
			}
			return m.callClosure(f.ref, call{node: c.node, args: []value{receiver}, wanted: c.wanted}, delegate)
		})
	}
	if receiver.has(null) {
		m.maybe(run) // then bare names mean something else
	} else {
		run()
	}
	return out
}

func (m *machine) callOn(a atom, c call) value {
	switch a.kind {
	case message, exchange, engine:
		return m.callMessage(a, c)
	case view:
		return m.callView(a, c)
	case held:
		return m.callHeld(a, c)
	case body:
		return m.callBody(a, c)
	case parser:
		return m.callParser(a, c)
	case slurped, parsed:
		return m.callXML(a, c)
	case decoded:
		return m.callJSON(a, c)
	case object, static:
		if a.ref.class != nil {
			return m.callMethod(a, c)
		}
		return m.callCollection(a, c)
	case closure:
		if c.name == "call" && m.frame.class.file.language != syntax.JavaScript {
			return m.callClosure(a.ref, c, nil)
		}
		m.release(a.ref)
	case foreign:
		return m.callLibrary(a, c)
	case formula:
		return m.evaluateSimple(a, c)
	case text:
		if out := m.callText(a, c); out != nil {
			return out
		}
	case prefix:
		if strings.Contains(a.text, ".") && m.escaping == 0 {
			return m.callLibrary(atom{kind: foreign, text: a.text}, c)
		}
	}
	return m.callData(c)
}
