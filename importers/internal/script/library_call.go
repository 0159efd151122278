package script

import (
	"slices"
	"strings"

	"github.com/reco/reco/importers/internal/script/syntax"
	"github.com/reco/reco/importers/internal/simple"
	"github.com/reco/reco/ipcg"
)

// use records what any use of a class may do.
func (m *machine) use(class string) {
	lib := libraryOf(class)
	if lib.evaluates {
		m.refuse("%s runs code that the source does not show", simpleName(class))
	}
	m.does(lib.side...)
	m.varies = m.varies || lib.varies
	if lib.store == "*" {
		m.reads.add(ipcg.All(ipcg.Store).Perhaps())
		m.writes.add(ipcg.All(ipcg.Store).Perhaps())
	} else if lib.store != "" {
		m.reads.add(ipcg.Named(ipcg.Store, lib.store))
	}
}

var (
	parsers = map[string]kind{"XmlSlurper": slurped, "XmlParser": parsed, "JsonSlurper": decoded, "JsonSlurperClassic": decoded}
	// builders take the name of any method for that of an element.
	builders = set("MarkupBuilder StreamingMarkupBuilder JsonBuilder StreamingJsonBuilder NodeBuilder")
	// wrappers give their first argument in another form.
	wrappers = set(`String StringReader InputStreamReader BufferedReader ByteArrayInputStream BufferedInputStream InputSource
		String.valueOf IOUtils.toString IOUtils.toByteArray`)
	// clocks are the calls whose results vary, in classes whose other methods do not.
	clocks = set("Calendar.getInstance UUID.randomUUID Math.random Date.now Collections.shuffle")
	// changers change their arguments.
	changers = set(`Collections.sort Collections.reverse Collections.shuffle Collections.addAll Collections.swap
		Collections.fill Collections.copy Collections.rotate Collections.replaceAll Arrays.sort Arrays.fill System.arraycopy
		IOUtils.copy IOUtils.write Object.assign Object.defineProperty`)
)

func (m *machine) create(n *syntax.Node) value {
	c := call{node: n, wanted: true}
	for _, arg := range n.Kids {
		c.args = append(c.args, m.eval(arg))
	}
	m.line = n.Line
	if strings.HasSuffix(n.Type, "[]") {
		m.readEach(c.args, compared)
		return m.listOf(n, anyNumber)
	}
	class, _ := m.resolveClass(n.Type)
	if class.kind == static {
		return m.instantiate(class.ref.class, c)
	}
	if m.frame.class.file.language == syntax.JavaScript && m.frame.class.methods[n.Type] != nil {
		m.refuse("a function is used as a constructor")
	}
	name, lib := simpleName(class.text), libraryOf(class.text)
	_, isCollection := collections[name]
	switch {
	case lib == unknown || n.Has(syntax.Anonymous):
	case parsers[name] != 0:
		m.readEach(c.args, inspected)
		return m.valueFrom(atom{kind: parser, makes: parsers[name]})
	case isCollection:
		return m.newCollection(name, c)
	case wrappers[name]:
		return m.wrap(c)
	case name == "Factory":
		return m.service(c)
	case name == "Date" && len(c.args) == 0:
		m.varies = true
	case (name == "PrintWriter" || name == "PrintStream") && c.arg(0).has(text):
		m.use("java.io.File")
	case strings.HasSuffix(name, "Writer") || strings.HasSuffix(name, "OutputStream") || strings.HasSuffix(name, "Builder") && name != "StringBuilder" && name != "JsonBuilder":
		m.read(c.arg(0).keep(func(a atom) bool { return a.kind == held }), exposed) // it writes to its argument
	}
	out := m.callLibrary(class, c)
	if builders[name] && lib != unknown {
		return m.valueFrom(class)
	}
	return out
}

func (m *machine) wrap(c call) value {
	m.readEach(c.rest(1), compared)
	if len(c.args) > 2 { // a part of it
		m.read(c.arg(0), inspected)
		return anyData
	}
	if len(c.args) == 0 {
		return literal("")
	}
	out := m.stringOf(c.arg(0))
	if simpleName(c.node.Type) == "String" {
		return out
	}
	m.markAll(out, used)
	if out = out.keep(func(a atom) bool { return a.kind == body }); out == nil || !c.arg(0).only(body) && !c.arg(0).has(held) {
		return m.join(out, anyData)
	}
	return out
}

// evaluateSimple evaluates a literal expression of Camel's Simple language.
func (m *machine) evaluateSimple(a atom, c call) value {
	e := simple.Template(a.text, simple.Camel).Effects
	if c.name != "evaluate" || e.Opaque != "" || len(e.Writes) > 0 {
		m.refuse("the effects of a Simple expression are not known")
	}
	out := anyData
	for _, read := range e.Reads {
		m.reads.add(read)
		if name := read.Name; simpleName(className(c.arg(1))) != "String" && read.Kind != ipcg.Store {
			if read.Wild {
				name = gap
			}
			out = m.join(out, m.valueFrom(atom{kind: held, of: read.Kind, text: name}))
		}
	}
	m.does(e.Side...)
	m.varies = m.varies || e.Varies
	return out
}

// service returns an instance of the class that the first argument names.
func (m *machine) service(c call) value {
	m.readEach(c.rest(1), inspected)
	if class := className(c.arg(0)); class != "" {
		return m.valueFrom(atom{kind: foreign, text: class})
	}
	return m.valueFrom(atom{kind: foreign, text: unknownClass})
}

func (m *machine) callLibrary(a atom, c call) value {
	lib, method := libraryOf(a.text), simpleName(a.text)+"."+c.name
	switch {
	case method == "ITApiFactory.getApi" || method == "ITApiFactory.getService":
		return m.service(c)
	case method == "Class.forName" && len(c.arg(0)) == 1 && c.arg(0)[0].isLiteral():
		class, _ := m.resolveClass(c.arg(0)[0].text)
		return m.valueFrom(class)
	case method == "SimpleBuilder.simple" && len(c.args) == 1 && len(c.arg(0)) == 1 && c.arg(0)[0].isLiteral():
		return m.valueFrom(atom{kind: formula, text: c.arg(0)[0].text})
	case method == "JSON.parse":
		return m.callParser(atom{kind: parser, makes: decoded}, call{node: c.node, name: "parseText", args: c.args})
	case method == "System.getOut" || method == "System.getErr":
		return m.valueFrom(atom{kind: foreign, text: "java.lang.System.out"})
	case method == "System.setProperty" || method == "System.exit" || method == "TimeZone.setDefault" || method == "Locale.setDefault":
		m.does(ipcg.SideOther)
	case method == "Arrays.asList" && !slices.ContainsFunc(c.args, func(v value) bool { return !v.only(text) }):
		return m.listOf(c.node, c.args...)
	case method == "String.format":
		return m.callData(c)
	case wrappers[method] && lib != unknown:
		return m.wrap(c)
	case lib == logs && (c.name == "getMessageLog" || c.name == "getLogger" || strings.HasPrefix(c.name, "is")):
		return m.valueFrom(a)
	case changers[method]:
		m.readEach(c.args, exposed)
	case a.has(lasting) && !observes(c.name):
		m.keepsState()
	}
	m.use(a.text)
	m.varies = m.varies || clocks[method]
	if lib == logs {
		m.readEach(c.args, logged)
		return m.valueFrom(a)
	}
	if !producers[c.name] || lib != unknown || capitalised(simpleName(a.text)) && !a.has(single) {
		m.readEach(c.args, lib.fate)
	}
	out := m.callData(c)
	switch {
	case lib == unknown || lib.fate == stored:
		return m.valueFrom(a.with(single))
	case m.initialising:
		return m.valueFrom(atom{kind: foreign, text: "java.lang.Object", flags: lasting})
	case lib.returns:
		return m.join(out, m.reached(c.args...))
	}
	return out
}
