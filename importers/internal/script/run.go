package script

import (
	"fmt"
	"maps"

	"github.com/reco/reco/importers/internal/script/syntax"
	"github.com/reco/reco/ipcg"
)

// execute runs a script. start makes the calls for one message, and returns the facts at their end.
func execute(name string, s *source, open func(string) *source, start func(*machine) facts) (result Result) {
	if s.problem != "" {
		return Result{Effects: ipcg.Opaque(name + s.problem)}
	}
	defer func() {
		switch r := recover().(type) {
		case nil:
		case refusal:
			result = Result{Effects: ipcg.Opaque(string(r))}
		default:
			panic(r)
		}
	}()
	log := value{{kind: foreign, text: "com.sap.it.api.msglog.MessageLogFactory"}}
	m := &machine{
		record:    record{treated: map[ipcg.Element]treatment{}, arrays: map[string]bool{}},
		loader:    loader{open: open, files: map[string]*file{}},
		workspace: workspaces.Get().(*workspace),
		fuel:      baseFuel, frames: map[callSite]*frame{}, running: map[callee]*frame{},
		factIDs: map[ipcg.Element]int{}, heads: map[place][]change{},
		cells: map[place]*cell{}, things: map[place]*thing{}, bindings: map[string]*cell{},
		given: map[string]value{"messageLogFactory": log, "log": log, "console": log},
	}
	defer m.handOn()
	m.frame = &frame{class: m.addFile(name, s).main}
	m.frame.home = m.frame
	m.frame.self = m.staticOf(m.frame.class)

	var sure facts
	for again := true; again; m.widening = 1 { // a script that keeps state runs on what it left behind
		grown := m.grown
		m.sure = facts{}
		sure = start(m)
		for i := 0; i < len(m.late); i++ { // releasing one can add another
			m.sure = facts{}
			m.release(m.late[i])
		}
		again = m.stateful && m.grown != grown
	}
	result.Effects = m.effects()
	result.Effects.Overwrites = m.overwritten(result.Effects.Writes, sure)
	if m.parses {
		result.Needs = ipcg.Readable()
	}
	return result
}

func (m *machine) find(function string, count int) []method {
	script := m.frame.class
	if script.file.language == syntax.JavaScript {
		count = anyCount
	}
	found := m.methods(script, function, count)
	if found == nil {
		panic(refusal(fmt.Sprintf("%s: it has no function %.80s that the engine could call", script.file.name, function)))
	}
	return found
}

func (m *machine) process(function string) facts {
	found := m.find(function, 1)
	out := m.callAny(found, m.frame.self, call{node: found[0].code, args: []value{{{kind: message}}}, wanted: true})
	m.line = found[0].code.Line
	if m.read(out.keep(func(a atom) bool { return a.kind != message }), stored); len(out) != 1 || out[0].kind != message {
		return facts{} // whether the changes count when something else is returned is not documented
	}
	return m.sure
}

func (m *machine) functions(calls []Call) facts {
	for i, c := range calls {
		for _, function := range m.find(c.Function, anyCount) {
			site := m.thingAt(function.code, partInstance+1+i) // gives each call a frame of its own
			if site.node == nil {
				site.node = &syntax.Node{}
			}
			args := call{node: site.node, args: m.mappingArguments(function.code, c), wanted: true}
			m.maybe(func() { m.read(m.callAny([]method{function}, m.frame.self, args), stored) })
		}
	}
	return facts{}
}

// mappingArguments returns the inputs of a mapping's function, and the outputs and context that follow them.
func (m *machine) mappingArguments(function *syntax.Node, c Call) []value {
	var args []value
	inputs := c.Arguments
	for _, p := range function.Kids[0].Kids {
		v := anyData
		switch typ := simpleName(p.Type); {
		case typ == "MappingContext" || (typ == "" || typ == "Object") && len(inputs) == 0:
			v = value{{kind: message}}
		case typ == "Output" || len(inputs) == 0:
		default:
			if inputs[0] != "" && typ == "String" {
				v = literal(inputs[0])
			} else if inputs[0] != "" && typ == "String[]" {
				v = m.listOf(p, literal(inputs[0]))
			}
			inputs = inputs[1:]
		}
		args = append(args, v)
	}
	return args
}

// inlineName is the function that holds an inline expression. No source can spell it.
const inlineName = gap

// camelBindings are the variables that Camel gives an expression.
var camelBindings = func() map[string]value {
	bindings := map[string]value{"body": {{kind: body}, {kind: held, of: ipcg.Payload}}}
	for name, a := range table(map[atom]string{
		{kind: message}: "request message", {kind: exchange}: "exchange", {kind: engine}: "camelContext response out",
		{kind: view, of: ipcg.Header}:     "header headers",
		{kind: view, of: ipcg.Property}:   "exchangeProperty exchangeProperties properties",
		{kind: view, of: ipcg.Variable}:   "variable variables",
		{kind: view, of: ipcg.Attachment}: "attachments",
	}) {
		bindings[name] = value{a}
	}
	return bindings
}()

func (m *machine) inline() facts {
	maps.Copy(m.given, camelBindings)
	m.given["exception"] = value{{kind: held, of: ipcg.Property, text: "CamelExceptionCaught"}}
	found := m.find(inlineName, 0)
	m.read(m.callAny(found, m.frame.self, call{node: found[0].code, wanted: true}), stored)
	return m.sure
}
