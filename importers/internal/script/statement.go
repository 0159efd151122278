package script

import "github.com/reco/reco/importers/internal/script/syntax"

func (m *machine) eval(n *syntax.Node) value { return m.exec(n, true) }

func (m *machine) descend() {
	m.spend(1)
	if m.nesting++; m.nesting > maxNesting {
		m.refuse("the script is nested too deeply to follow")
	}
}

// exec evaluates a statement or expression. wanted tells whether anything uses its value.
func (m *machine) exec(n *syntax.Node, wanted bool) value {
	if n == nil {
		return nothing
	}
	m.line = n.Line
	m.descend()
	v := m.statement(n, wanted)
	m.nesting--
	return v
}

func (m *machine) statement(n *syntax.Node, wanted bool) value {
	switch n.Kind {
	case syntax.Block:
		scope := m.scope
		v := m.sequence(n.Kids, wanted)
		m.scope = scope
		return v
	case syntax.Group:
		return m.sequence(n.Kids, wanted)
	case syntax.Declare:
		if n.Has(syntax.Static) {
			return nothing // a field, which its class sets up
		}
		return m.declare(n, m.eval(n.Kids[0]))
	case syntax.If:
		return m.branch(n, wanted)
	case syntax.Loop:
		m.loop(n)
	case syntax.Each:
		m.forEach(n)
	case syntax.Switch:
		return m.choose(n, wanted)
	case syntax.Try:
		return m.try(n, wanted)
	case syntax.Return:
		m.leave(m.exec(n.Kids[0], m.frame.wanted))
		return nil
	case syntax.Throw:
		m.read(m.eval(n.Kids[0]), compared)
		m.sure = unreachable
		return nil
	case syntax.Jump:
		m.breaks, m.sure = m.breaks.or(m.sure), unreachable
	case syntax.Function, syntax.Class, syntax.Import:
	default:
		return m.expression(n, wanted)
	}
	return nothing
}

func (m *machine) sequence(statements []*syntax.Node, wanted bool) value {
	last := nothing
	for i, n := range statements {
		if m.sure.dead {
			break
		}
		// The statement before a break gives a switch its value.
		ends := i == len(statements)-1 || statements[i+1].Kind == syntax.Jump
		if v := m.exec(n, wanted && ends); n.Kind != syntax.Jump {
			last = v
		}
	}
	return last
}

func (m *machine) branch(n *syntax.Node, wanted bool) value {
	m.test(m.eval(n.Kids[0]))
	var then, otherwise value
	before := m.sure
	first := m.apart(func() { then = m.exec(n.Kids[1], wanted) })
	after := m.sure
	m.sure = before
	m.apart(func() { otherwise = m.exec(n.Kids[2], wanted) })
	m.sure = m.sure.or(after)
	m.merge(first)
	if !wanted {
		return nothing
	}
	return m.join(then, otherwise)
}

func (m *machine) loop(n *syntax.Node) {
	m.repeat(n, func() {
		m.test(m.eval(n.Kids[0]))
		scope := m.scope
		m.maybe(func() { m.exec(n.Kids[1], false) })
		m.scope = scope
		m.exec(n.Kids[2], false)
	})
}

func (m *machine) forEach(n *syntax.Node) {
	collection := m.eval(n.Kids[1])
	m.repeat(n, func() {
		scope := m.scope
		m.line = n.Kids[1].Line
		if members := m.members(collection); n.Kids[0].Kind == syntax.Declare {
			m.declare(n.Kids[0], members)
		} else {
			m.store(n.Kids[0], members)
		}
		m.exec(n.Kids[2], false)
		m.scope = scope
	})
}

func (m *machine) choose(n *syntax.Node, wanted bool) value {
	subject := m.eval(n.Kids[0])
	m.read(subject, compared)
	before, breaks, scope := m.sure, m.breaks, m.scope
	m.breaks = unreachable
	out, missed := nothing, before
	for i := 1; i < len(n.Kids); i += 2 {
		m.sure = before // each case can be the first, and falling through only adds facts
		if n.Kids[i] == nil {
			missed = unreachable
		}
		m.maybe(func() { m.read(m.eval(n.Kids[i]), compared) })
		m.merge(m.apart(func() { out = m.join(out, m.exec(n.Kids[i+1], wanted)) }))
	}
	// The jumps may have been meant for a loop or label further out, which forgets its facts anyway.
	m.sure = m.sure.or(m.breaks).or(missed)
	m.breaks, m.scope = breaks, scope
	return out
}

func (m *machine) try(n *syntax.Node, wanted bool) value {
	before, after := m.sure, unreachable
	var out value
	for i, part := range n.Kids {
		if i != 1 {
			m.sure = before
			m.merge(m.apart(func() { out = m.join(out, m.exec(part, wanted)) }))
			after = after.or(m.sure)
		}
	}
	m.sure = before
	m.exec(n.Kids[1], false)
	m.sure = m.sure.and(after)
	return out
}
