package script

import (
	"strings"

	"github.com/reco/reco/ipcg"
)

// keepers return the payload in another form.
var keepers = set("getText getBytes trim strip readAllBytes newReader")

func (m *machine) callBody(a atom, c call) value {
	switch {
	case keepers[c.name]:
		m.readEach(c.args, compared)
		return m.valueFrom(a)
	case c.name == "close" || c.name == "reset" || c.name == "isEmpty" || c.name == "isBlank":
		return anyData
	}
	m.readWhole(a, inspected)
	return m.callData(c)
}

func (m *machine) callParser(a atom, c call) value {
	if c.name != "parse" && c.name != "parseText" {
		m.readEach(c.args, inspected)
		return m.valueFrom(a)
	}
	m.readEach(c.rest(1), inspected)
	source := c.arg(0)
	var out value
	if source.has(body) {
		m.parses, m.parsesXML = true, m.parsesXML || a.makes != decoded
		out = value{{kind: decoded}}
		if a.makes != decoded {
			out = value{{kind: a.makes, text: "/*", flags: single}}
		}
		m.readNode(out[0], true)
	}
	others := source.keep(func(x atom) bool { return x.kind != body && x.kind != null && x.of != ipcg.Payload })
	if c.name == "parse" && a.makes != decoded && others.has(text) {
		m.use("java.net.URL") // a string is the address of the document
	}
	if m.read(others, inspected); others != nil || out == nil {
		out = m.join(out, anyData)
	}
	return out
}

// readNode reads the nodes at a path: their subtrees, or only the nodes themselves.
func (m *machine) readNode(a atom, shallow bool) {
	m.reads.add(ipcg.Element{Kind: ipcg.Payload, Path: a.text, Shallow: shallow, Maybe: a.has(vague)})
	if a.text != "" && !a.has(vague) && !strings.HasSuffix(a.text, "*") {
		m.site(ipcg.At(a.text), false)
	}
}

// count reads how many members a list of nodes, or a JSON value, has.
func (m *machine) count(a atom) {
	if m.readNode(a, true); a.kind == decoded {
		m.counted.add(a)
	}
}

// step returns the nodes that lie one step below a.
func (m *machine) step(a atom, name string) value {
	if len(a.text)+len(name) > maxText {
		return m.giveUp(a)
	}
	a.text += "/" + name
	return m.valueFrom(a.plural())
}

// giveUp stops following a, since anything below it may be read.
func (m *machine) giveUp(a atom) value {
	m.readNode(a.with(vague), false)
	return anyData
}

// nodeAt returns a member of a list of nodes, or a range of them.
func (m *machine) nodeAt(a atom, many bool) value {
	m.readNode(a, true)
	if a.kind == decoded && !a.has(single) {
		m.assumeArray(a)
	}
	if many {
		return m.valueFrom(a)
	}
	return m.valueFrom(a.with(single))
}

// nodeMembers returns what a loop over a yields, without reading it.
func (m *machine) nodeMembers(a atom) value {
	if a.kind == parsed && a.has(single) { // a Node yields its children, and a list of nodes its members
		m.readNode(a, true)
		return m.join(value{m.step(a, "*")[0].with(single)}, anyText)
	}
	if a.kind == decoded {
		m.counted.add(a)
	}
	return m.valueFrom(a.with(single))
}

func (m *machine) xmlChild(a atom, name string) value {
	switch {
	case name == "**":
		return m.join(value{a.plural()}, m.step(a, "/*"))
	case name == "..":
		return m.xmlParent(a)
	case name == "@"+gap:
		return m.step(a.with(vague), "@*")
	case strings.ContainsAny(name, gap+"/{") || name == "" || name == "@":
		return m.giveUp(a)
	}
	local := name[strings.LastIndexByte(name, ':')+1:]
	if strings.HasPrefix(name, "@") && !strings.HasPrefix(local, "@") {
		local = "@" + local
	}
	if a.kind == parsed && strings.HasPrefix(name, "@") {
		// XmlParser gives a string, or a list with a null for each node that lacks the attribute.
		m.readNode(a, true)
		m.read(m.step(a, local), compared)
		m.treated[ipcg.At(a.text+"/"+local)] |= tested
		return anyData
	}
	if a.kind == parsed && local == "*" {
		m.readNode(a, true) // its text is among its children
	}
	return m.step(a, local)
}

func (m *machine) xmlParent(a atom) value {
	m.readNode(a, true)
	parent := a.text[:max(strings.LastIndexByte(a.text, '/'), 0)]
	if parent == "" {
		return m.valueFrom(a) // the root is its own parent, or has none
	}
	if strings.HasSuffix(parent, "/") {
		a.text = ""
		return m.giveUp(a)
	}
	a.text = parent
	return m.valueFrom(a.with(single))
}

var (
	xmlSteps = map[string]string{"children": "*", "depthFirst": "**", "breadthFirst": "**", "parent": ".."}
	// picks return one member of a list, and slices some of them.
	picks   = set("first last head next pop shift removeLast removeAt poll peek getFirst getLast")
	slicers = set("list toList iterator listIterator take takeRight drop dropRight tail init reverse subList slice asList toArray asImmutable")
)

func (m *machine) callXML(a atom, c call) value {
	if name, ok := xmlSteps[c.name]; ok && len(c.args) == 0 {
		return m.xmlChild(a, name)
	}
	switch c.name {
	case "name", "localText", "namespaceURI", "size", "isEmpty", "hasNext":
		m.readNode(a, true)
		return m.callData(c)
	case "getAt", "get", "getProperty":
		return m.index(value{a}, c.node, c.arg(0))
	case "attribute":
		return m.field(value{a}, c.node, m.concat(literal("@"), c.arg(0)))
	case "attributes":
		m.readNode(a, true)
		m.read(m.step(a, "@*"), compared)
		return anyData
	case "declareNamespace":
		m.readEach(c.args, compared)
		return m.valueFrom(a)
	}
	if (picks[c.name] || slicers[c.name]) && c.name != "pop" && (a.kind == slurped || !a.has(single)) {
		m.readEach(c.args, compared)
		return m.nodeAt(a, slicers[c.name])
	}
	if !producers[c.name] {
		a = a.with(vague)
	}
	if c.name == "pop" { // a step back in the path
		a.text = ""
	}
	m.readNode(a, false)
	return m.callData(c)
}

// assumeArray notes that the script would fail, or find nothing, if a were not an array.
func (m *machine) assumeArray(a atom) {
	if _, known := m.arrays[a.text]; !known {
		m.arrays[a.text] = true
	}
}

// testClass records that the class of v is looked at, which tells that JSON may have several forms here.
func (m *machine) testClass(v value) {
	m.testPresence(v)
	for _, a := range v {
		if a.kind == decoded {
			m.arrays[a.text] = false
		}
	}
}

func (m *machine) jsonChild(a atom, name string) value {
	if strings.ContainsAny(name, gap+"/*") || name == "" {
		return m.giveUp(a)
	}
	// Unlike a missing element, a missing object makes the next step fail.
	m.reads.add(ipcg.Element{Kind: ipcg.Payload, Path: a.text, Shallow: true, Maybe: a.has(vague)})
	switch {
	case name == "length":
		m.readNode(a, true)
		return m.join(m.step(a.with(vague), name), anyNumber)
	case !a.has(single) || m.arrays[a.text]:
	case name == "key":
		m.counted.add(a)
	case name == "value": // it may be the entry of an object
		return m.join(m.step(a, name), m.jsonValues(a.with(vague)))
	default:
		m.assumeArray(a)
	}
	return m.step(a, name)
}

func (m *machine) jsonValues(a atom) value {
	values := m.join(m.step(a, "*"), m.step(a, "@*"))
	for _, v := range values {
		if v.isNode() {
			m.readNode(v, true)
		}
	}
	return values
}

func (m *machine) callJSON(a atom, c call) value {
	switch c.name {
	case "get", "getAt", "getOrDefault", "remove", "containsKey", "hasOwnProperty", "put":
		if c.name == "remove" && !c.arg(0).only(text) {
			break // a list compares its members with the argument
		}
		m.readNode(a, true)
		m.readEach(c.rest(1), stored)
		out := m.index(value{a}, c.node, c.arg(0))
		if c.name == "containsKey" || c.name == "hasOwnProperty" || len(c.args) > 1 && c.name != "put" {
			if m.testPresence(out); len(c.args) == 1 {
				return anyData
			}
			return m.join(out, anyData)
		}
		return out
	case "size", "isEmpty", "hasNext":
		m.count(a)
		return anyNumber
	case "keySet":
		m.jsonValues(a)
		return anyData
	case "values":
		return m.listOf(c.node, m.jsonValues(a))
	case "add", "addAll", "putAll", "putAt", "push", "leftShift":
		m.readNode(a, true)
		m.readEach(c.args, stored)
		return m.valueFrom(a)
	}
	if picks[c.name] || slicers[c.name] {
		m.readEach(c.args, compared)
		m.count(a)
		if picks[c.name] {
			a = a.with(single)
		}
		return m.valueFrom(a)
	}
	m.readNode(a, false)
	return m.callData(c)
}
