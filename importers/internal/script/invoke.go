package script

import (
	"slices"
	"strings"

	"github.com/reco/reco/importers/internal/script/syntax"
)

// call is a call of a method, written or implied.
type call struct {
	node   *syntax.Node
	name   string
	args   []value
	wanted bool // its result is used
	// unknown is set when a library makes the call, with any arguments.
	unknown bool
}

func (c call) arg(i int) value {
	if i < len(c.args) {
		return c.args[i]
	}
	return nothing
}

func (c call) rest(from int) []value { return c.args[min(from, len(c.args)):] }

// callee is a function, or a closure with its variables.
type callee struct {
	code    *syntax.Node
	closure *thing
}

type callSite struct {
	place
	callee
}

// frame is a callee as one chain of calls reaches it. Running it again reuses its variables and
// objects, which keeps their number finite.
type frame struct {
	class          *class
	self, delegate value
	// home is the frame whose variables are current here: itself, or that of the code in which a
	// closure stands, if it runs there at once.
	home    *frame
	wanted  bool
	returns string // the declared type
	result  value
	exit    facts
	// again holds the receiver and the arguments of recursive calls.
	again []value
	// last is its latest run, if doing that again would change nothing.
	last *visit
}

type moment struct {
	sure  facts
	grown int
}

type visit struct {
	start moment
	end   facts
	args  []value
}

// entry describes how a callee is entered.
type entry struct {
	callee
	class          *class
	scope          *cell
	self, delegate value
	inline         bool
}

func (m *machine) enter(e entry, c call) value {
	if f := m.running[e.callee]; f != nil {
		return m.recur(f, e, c)
	}
	site := callSite{place{frame: m.frame, node: c.node}, e.callee}
	if c.unknown {
		site.place = place{}
	}
	f := m.frames[site]
	if f == nil {
		m.spend(8)
		f = m.frameRoom.one(frame{class: e.class, returns: e.code.Type})
		m.frames[site] = f
	}
	start := moment{m.sure, m.grown}
	if last := f.last; last != nil && last.start == start && slices.Equal(f.self, e.self) && slices.EqualFunc(last.args, c.args, slices.Equal) {
		m.sure = last.end
		return f.result
	}
	bindingUses := m.bindingUses
	f.self, f.delegate, f.home, f.wanted = e.self, e.delegate, f, c.wanted
	if e.inline {
		f.home = m.frame.home
	}
	caller, scope, line, before, breaks := m.frame, m.scope, m.line, m.sure, m.breaks
	m.running[e.callee], m.frame = f, f
	// This run includes the recursive calls, as far as they are known.
	thorough := f.again != nil && e.closure == nil && c.wanted && slices.Equal(f.again[0], e.self)
	m.merge(m.apart(func() { m.runBody(e, c) }))
	if f.again != nil {
		f.wanted, m.sure = true, before
		if !thorough || m.grown != start.grown {
			m.repeat(e.code, func() {
				f.self = m.join(e.self, f.again[0])
				m.runBody(e, c)
			})
		}
	}
	// The variables that a function can share with its caller are the undeclared ones.
	if f.last = nil; e.closure == nil && m.bindingUses == bindingUses && m.grown == start.grown {
		f.last = m.visitRoom.one(visit{start, m.sure, c.args})
	}
	delete(m.running, e.callee)
	m.frame, m.scope, m.line, m.breaks = caller, scope, line, breaks
	return f.result
}

// recur notes the arguments of a recursive call, for which the running frame then runs again.
func (m *machine) recur(f *frame, e entry, c call) value {
	parameters := e.code.Kids[0].Kids
	if f.again == nil {
		f.again = make([]value, 1+len(parameters))
	}
	m.recursed = true
	m.bindingUses++ // the callers up to f must run again with it
	m.grow(&f.again[0], e.self)
	for i, v := range m.arguments(parameters, c) {
		if v == nil {
			v = anyData // its default is evaluated in the frame
		}
		if len(c.args) == len(parameters) && v.only(text) && lengthens(c.node, i, parameters[i].Text) {
			m.markAll(v, used)
			v = anyText // at once, which saves the rounds that would lead to it
		}
		m.grow(&f.again[1+i], v)
	}
	return m.join(f.result, nothing)
}

// lengthens reports whether an argument of a call is a variable with a literal appended, as an indentation is.
func lengthens(call *syntax.Node, argument int, variable string) bool {
	if call.Kind != syntax.Call || 2+argument >= len(call.Kids) {
		return false
	}
	sum := call.Kids[2+argument]
	return sum.Kind == syntax.Binary && sum.Text == "+" && sum.Kids[0].Kind == syntax.Name && sum.Kids[0].Text == variable &&
		sum.Kids[1].Kind == syntax.String && sum.Kids[1].Text != ""
}

func (m *machine) runBody(e entry, c call) {
	f := m.frame
	m.scope, f.exit = e.scope, unreachable
	parameters := e.code.Kids[0].Kids
	for i, v := range m.arguments(parameters, c) {
		if v == nil || f.again != nil && parameters[i].Kids[0] != nil {
			v = m.join(v, m.eval(parameters[i].Kids[0]))
		}
		if f.again != nil {
			v = m.join(v, f.again[1+i])
		}
		m.declare(parameters[i], v)
	}
	m.leave(m.exec(e.code.Kids[1], f.wanted && e.code.Type != "void"))
	m.sure = f.exit
}

// leave returns from the current frame.
func (m *machine) leave(v value) {
	f := m.frame
	switch {
	case m.sure.dead:
	case f.returns == "void":
		f.result = nothing
	case f.again != nil:
		m.grow(&f.result, m.convert(f.returns, v))
	default:
		f.result = m.join(f.result, m.convert(f.returns, v))
	}
	f.exit, m.sure = f.exit.or(m.sure), unreachable
}

// arguments returns a value for each parameter, or nil where its default applies.
func (m *machine) arguments(parameters []*syntax.Node, c call) []value {
	m.spend(len(parameters))
	values := m.valueRoom.take(len(parameters))
	if c.unknown {
		return slices.Repeat([]value{anyData}, len(parameters))
	}
	skipped := make([]bool, len(parameters))
	for i, missing := len(parameters)-1, len(parameters)-len(c.args); i >= 0 && missing > 0; i-- {
		if parameters[i].Kids[0] != nil {
			skipped[i] = true
			missing--
		}
	}
	next := 0
	for i, p := range parameters {
		switch {
		case skipped[i]:
			continue
		case i == len(parameters)-1 && takesRest(p) && (p.Has(syntax.Spreading) || len(c.args) != len(parameters)):
			values[i] = m.listOf(p, c.rest(next)...)
			if len(c.rest(next)) == 1 && !c.arg(next).only(text) {
				values[i] = m.join(values[i], c.arg(next))
			}
		default:
			if values[i] = c.arg(next); values[i] == nil {
				values[i] = nothing
			}
		}
		next++
	}
	return values
}

func takesRest(parameter *syntax.Node) bool { return strings.HasSuffix(parameter.Type, "[]") }

// accepts reports whether a function can be called with so many arguments.
func accepts(function *syntax.Node, count int) bool {
	parameters := function.Kids[0].Kids
	least, most := 0, len(parameters)
	for i, p := range parameters {
		if i == len(parameters)-1 && takesRest(p) {
			most = count
		} else if p.Kids[0] == nil {
			least++
		}
	}
	return least <= count && count <= most
}

func (m *machine) closure(n *syntax.Node) value {
	t := m.thingAt(n, 0)
	t.node, t.frame, t.scope = n, m.frame, m.scope
	if n.Kind == syntax.Pointer {
		m.put(t, gap, m.eval(n.Kids[0]))
		m.addKeys(t, m.eval(n.Kids[1]))
	}
	return value{{kind: closure, ref: t}}
}

// callClosure runs a closure. Inside `with`, delegate is the object that bare names refer to.
func (m *machine) callClosure(t *thing, c call, delegate value) value {
	if t.node.Kind == syntax.Pointer {
		return m.callPointer(t, c)
	}
	if n := len(t.node.Kids[0].Kids); len(c.args) == 1 && !accepts(t.node, 1) && t.frame.class.file.language != syntax.JavaScript {
		c.args = slices.Repeat([]value{m.members(c.args[0])}, n) // a list is taken apart
	}
	return m.enter(entry{
		callee: callee{t.node, t}, class: t.frame.class, scope: t.scope,
		self: t.frame.self, delegate: m.join(delegate, t.frame.delegate),
		inline: !c.unknown && t.frame == m.frame && slices.Contains(c.node.Kids, t.node),
	}, c)
}

func (m *machine) callPointer(t *thing, c call) value {
	m.descend()
	defer func() { m.nesting-- }()
	if c.unknown {
		c.args = []value{anyData}
	}
	receiver := m.contents(t)
	if receiver.has(foreign) || receiver.has(static) && !c.unknown && len(c.args) > 0 && c.args[0].has(object) {
		m.readEach(c.args, inspected) // as in String::trim, the first argument may be the receiver
	}
	return m.named(t.keys, func(name string) value {
		c.name = name
		return m.dispatch(receiver, c)
	})
}

// named runs code for each name that a method may have.
func (m *machine) named(names value, code func(name string) value) value {
	return m.either(names, func(a atom) value {
		if !a.isLiteral() {
			m.refuse("the name of a method is computed")
		}
		return code(a.text)
	})
}
