package script

import (
	"strings"

	"github.com/reco/reco/importers/internal/script/syntax"
)

// thing stands for all the objects that one node makes in one frame.
type thing struct {
	// fields holds values by key. Under gap lie a list's members, and values whose key is not known.
	fields map[string]value
	all    value // the union of fields
	keys   value
	isMap  bool
	class  *class

	fates   fate // what has become of it
	peeked  bool
	lasting bool // it outlives the message
	visited bool // its members are being looked into

	// A closure has its code and where that stands. A pointer to a method holds its receivers, and its names as keys.
	node     *syntax.Node
	frame    *frame
	scope    *cell
	released bool
	builds   bool // it was handed to a builder, which ignores its result
}

func (m *machine) thingAt(n *syntax.Node, part int) *thing {
	at := place{m.frame, n, part}
	t := m.things[at]
	if t == nil {
		m.spend(4)
		t = m.thingRoom.one(thing{lasting: m.initialising})
		m.things[at] = t
	}
	return t
}

// The parts under which one node makes things.
const (
	partList = iota + 1
	partMap
	partInstance
)

func (m *machine) listOf(n *syntax.Node, members ...value) value {
	t := m.thingAt(n, partList)
	for _, v := range members {
		m.put(t, gap, v)
	}
	return m.valueFrom(atom{kind: object, ref: t})
}

func (m *machine) mapAt(n *syntax.Node) value {
	t := m.thingAt(n, partMap)
	t.isMap = true
	return m.valueFrom(atom{kind: object, ref: t})
}

func (m *machine) put(t *thing, key string, v value) {
	if strings.Contains(key, gap) {
		key = gap
	}
	if t.lasting && !m.initialising {
		m.keepsState()
		m.read(v, stored) // the next message finds what this one leaves
		v = m.join(v, anyData)
	}
	m.add(t, key, v)
}

func (m *machine) add(t *thing, key string, v value) {
	old := t.fields[key]
	next := old
	if !m.extend(&next, v, m.widening > 0) {
		return
	}
	if t.fields == nil {
		t.fields = map[string]value{}
	}
	t.fields[key] = next
	m.gather(&t.all, next[len(old):])
	if t.peeked {
		m.grown++
	}
	for f := logged; f <= exposed; f <<= 1 {
		if t.fates&f != 0 {
			m.read(next[len(old):], f)
		}
	}
}

func (m *machine) addKeys(t *thing, keys value) {
	if t.peeked {
		m.grow(&t.keys, keys)
	} else {
		m.gather(&t.keys, keys)
	}
}

// putAll sets an entry of a map whose key is one of names.
func (m *machine) putAll(t *thing, names []string, v value) {
	if len(names) == 0 {
		names = []string{gap} // the key is null
	}
	for _, name := range names {
		m.addKeys(t, literal(name))
		m.put(t, name, v)
	}
}

func (m *machine) contents(t *thing) value {
	t.peeked = true
	return t.all
}

// at returns what a map or an instance may have under a key.
func (m *machine) at(t *thing, key string) value {
	if strings.Contains(key, gap) {
		return m.join(m.contents(t), nothing)
	}
	t.peeked = true
	v := m.join(t.fields[key], t.fields[gap])
	if t.class != nil && len(v) > 0 { // a field is there from the start, but an entry may be missing
		return v
	}
	return m.join(v, nothing)
}

func (m *machine) list(n *syntax.Node) value {
	out := m.listOf(n)
	for _, member := range n.Kids {
		if member.Kind == syntax.Spread {
			m.listOf(n, m.members(m.eval(member.Kids[0])))
		} else {
			m.listOf(n, m.eval(member))
		}
	}
	return out
}

func (m *machine) mapLiteral(n *syntax.Node) value {
	out := m.mapAt(n)
	for i := 0; i < len(n.Kids); i += 2 {
		if n.Kids[i] == nil {
			m.absorb(out[0].ref, m.eval(n.Kids[i+1]))
		} else {
			m.putAll(out[0].ref, m.spellings(m.eval(n.Kids[i])), m.eval(n.Kids[i+1]))
		}
	}
	return out
}

// absorb adds the members of a collection, or the entries of a map, to t.
func (m *machine) absorb(t *thing, from value) {
	for _, a := range from {
		switch {
		case a.kind == null || a.kind == number:
		case !t.isMap:
			m.put(t, gap, m.members(value{a}))
		case a.kind == object && a.ref.isMap:
			m.contents(a.ref)
			for _, name := range m.spellings(a.ref.keys) {
				m.putAll(t, []string{name}, m.at(a.ref, name))
			}
		default:
			m.read(value{a}, compared)
			m.putAll(t, nil, m.join(anyData, m.reached(value{a})))
		}
	}
}

// combine returns the new collection that a plus more gives.
func (m *machine) combine(n *syntax.Node, a atom, more value) value {
	if a.ref.class != nil {
		return m.callMethod(a, call{node: n, name: "plus", args: []value{more}, wanted: true})
	}
	out := m.listOf(n)
	if a.ref.isMap {
		out = m.mapAt(n)
	} else {
		m.listOf(n, more.keep(func(x atom) bool { return x.kind != object || x.ref.isMap || x.ref.class != nil }))
	}
	if m.frame.class.file.language == syntax.JavaScript { // there it gives a text
		return m.concat(value{a}, more)
	}
	m.absorb(out[0].ref, m.join(value{a}, more.keep(func(x atom) bool { return x.kind != text })))
	return out
}

func (m *machine) collectionField(a atom, n *syntax.Node, name string) value {
	t := a.ref
	switch {
	case a.has(single) && name == "key":
		m.contents(t)
		return t.keys.orNull()
	case a.has(single):
		return m.contents(t).orNull()
	case t.isMap:
		return m.at(t, name)
	case name == "length" || name == "empty" || name == "class":
		return anyNumber
	case m.frame.class.file.language == syntax.JavaScript || name == "first" || name == "last":
		m.read(value{a}, inspected)
		return m.at(t, gap)
	case t.visited:
		return m.listOf(n)
	}
	t.visited = true
	defer func() { t.visited = false }()
	if members := m.contents(t); len(members) > 0 { // a list has the properties of its members
		return m.listOf(n, m.field(members, n, literal(name)))
	}
	return m.listOf(n)
}

func (m *machine) listIndex(a atom, n *syntax.Node, key value) value {
	m.read(key, compared)
	out := m.at(a.ref, gap)
	if key.has(object) {
		out = m.join(out, m.valueFrom(a))
	}
	if names := key.keep(atom.isLiteral); names != nil {
		out = m.join(out, m.field(value{a}, n, names))
	}
	return out
}

// collections tells for each class of collection whether it is a map.
var collections = table(map[bool]string{
	true:  "Map HashMap LinkedHashMap TreeMap Hashtable ConcurrentHashMap Expando Object",
	false: "List ArrayList LinkedList Vector Stack ArrayDeque Set HashSet LinkedHashSet TreeSet Collection Array",
})

func (m *machine) newCollection(class string, c call) value {
	isMap := collections[class]
	if source := c.arg(0); isMap && source.only(view) && len(source) == 1 {
		return value{source[0].with(copied)}
	}
	out := m.listOf(c.node)
	if isMap {
		out = m.mapAt(c.node)
	}
	for _, v := range c.args {
		if v.has(closure) || class == "Array" {
			m.read(v, inspected)
			m.put(out[0].ref, gap, anyData)
		}
		m.absorb(out[0].ref, v)
	}
	if strings.Contains(class, "Set") {
		m.read(out, compared)
	}
	return out
}
