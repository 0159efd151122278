package camel

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/reco/reco/importers/internal/lower"
	"github.com/reco/reco/internal/camelid"
	"github.com/reco/reco/internal/cameltree"
	"github.com/reco/reco/ipcg"
)

// step is an element of a route on its way to becoming a node.
type step struct {
	*builder
	src  *cameltree.Node
	node *ipcg.Node
	// body are the steps that it holds or covers.
	body []*cameltree.Node
	// context is what the program depends on besides the source.
	context []string
}

func (b *builder) newStep(src *cameltree.Node) *step {
	n := &ipcg.Node{Name: src.Attr("description"), Origin: b.origin(src)}
	n.ID, n.Numbered = b.ids.ID(src)
	if b.flow.Engine.Frozen == "" {
		n.Frozen = src.Frozen
	}
	return &step{builder: b, src: src, node: n}
}

func (b *builder) isDisabled(src *cameltree.Node) bool {
	return b.resolve(src.Attr("disabled")).surely()
}

// step lowers one step. One that operators can disable may run or not.
func (b *builder) step(src *cameltree.Node, body []*cameltree.Node) {
	s := b.newStep(src)
	s.body = body
	switch disabled := b.resolve(src.Attr("disabled")); {
	case disabled.surely():
		s.node.Type, s.node.Pattern, s.node.Frozen = ipcg.Processor, ipcg.PatternModifier, "the step is disabled"
		b.add(s.node)
	case disabled.may():
		s.node.Frozen = "the step can be disabled"
		b.provided(s.node.ID, b.enabled(src), s.lower)
	default:
		s.lower()
	}
}

func (s *step) lower() {
	if s.src.Name == "pipeline" {
		s.sequence(s.body)
		return
	}
	if s.callPart() {
		return
	}
	k, n := kindOf(s.src), s.node
	n.Type, n.Pattern, n.Operation, n.Own = cmp.Or(k.typ, ipcg.Processor), k.pattern, k.operation, k.effects
	s.arguments(s.src, k.arguments)
	if k.read != nil {
		k.read(s)
	}
	s.hooks()
	s.pinTries()
	s.viaVariables()
	s.pin()
	if n.Pattern != ipcg.PatternModifier {
		s.dependOnDeclarations()
		s.ownInstance()
		n.Program, n.Tuned = program(s.src, s.context), isTuned(s.src)
	}
	s.noteParameters(s.src)
	n.Own = s.consuming(n.Own, len(n.Body.Carries) > 0)
	s.oneWay = s.oneWay && n.Own.Opaque == "" && s.src.Name != "setExchangePattern"
	s.add(n)
	if k.nest != nil {
		k.nest(s)
	}
}

// ownInstance tells alike steps apart that each get an object of their own, which may keep a state.
func (s *step) ownInstance() {
	if s.node.Pattern == ipcg.PatternScript && (s.src.Attr("beanType") != "" || strings.HasPrefix(s.src.Attr("ref"), "#class:")) {
		like := program(s.src, nil)
		s.objects[like]++
		s.context = append(s.context, strconv.Itoa(s.objects[like]))
	}
}

// hooks makes a step opaque if it calls custom code along the way.
func (s *step) hooks() {
	for _, name := range []string{"onPrepare", "processorRef", "comparator", "predicateExceptionFactory", "aggregateController"} {
		if ref := s.src.Attr(name); ref != "" {
			s.opaque("the step calls " + describeBean(ref))
		}
	}
}

// viaVariables covers a step that takes its body from a variable, or leaves its result in one.
func (s *step) viaVariables() {
	n, send, receive := s.node, s.get("variableSend"), s.get("variableReceive")
	if send.raw+receive.raw == "" || n.Own.Opaque != "" {
		return
	}
	if n.Type == ipcg.Start || len(n.Body.Carries) > 0 {
		s.reads(payload)
	}
	n.Body = ipcg.Body{}
	if send.raw != "" {
		s.argument("send-variable", send.text)
		s.evaluates(reference(ipcg.Variable, send, "body"))
		n.Needs, n.Own.Overwrites = ipcg.Concepts{}, nil
	}
	if receive.raw != "" {
		s.argument("receive-variable", receive.text)
		if n.Type != ipcg.Start {
			n.Gives, n.Own.Writes, n.Own.Overwrites = ipcg.Concepts{}, without(n.Own.Writes, ipcg.Payload), nil
		}
		s.writes(receive.element(ipcg.Variable))
	}
}

// consuming notes that to read a stream which is not cached is to use it up.
func (b *builder) consuming(e ipcg.Effects, carries bool) ipcg.Effects {
	if b.readsOnce && (carries || e.Reads.Overlaps(payload)) {
		return e.With(side(ipcg.SideOther))
	}
	return e
}

// clauses hold steps, but are none.
var clauses = []string{"when", "otherwise", "doCatch", "doFinally", "onFallback"}

// program fingerprints a step without its labels, and without the steps that it holds.
func program(src *cameltree.Node, context []string) string {
	return lower.Program(src.Name, spell(append(make([]string, 0, 32), context...), src)...)
}

func spell(parts []string, n *cameltree.Node) []string {
	parts = append(parts, "(", n.Name, n.Text, n.Code)
	byName := func(a, b cameltree.Attr) int { return strings.Compare(a.Name, b.Name) }
	attrs := append(make([]cameltree.Attr, 0, 8), n.Attrs...)
	slices.SortFunc(attrs, byName)
	for _, a := range append(attrs, n.Namespaces...) {
		if !isLabel(n, a) && !saidElsewhere(n, a) {
			parts = append(parts, a.Name, a.Value, a.Code)
		}
	}
	for _, c := range settings(n) {
		parts = spell(parts, c)
	}
	return append(parts, ")")
}

// isLabel reports whether an attribute does nothing, or only says whether a step or clause is there at all.
func isLabel(n *cameltree.Node, a cameltree.Attr) bool {
	if a.Name == "disabled" {
		return !strings.Contains(a.Value, "{{") && (kinds[n.Name].pattern != "" || camelid.IsHandler(n) || slices.Contains(clauses, n.Name))
	}
	return a.Name == "id" || a.Name == "description" || a.Name == "note"
}

// shown lists, for the steps and clauses that only steer a message, the attributes that the graph shows.
var shown = map[string][]string{
	"choice": nil, "step": nil, "doTry": nil, "stop": nil,
	"filter": {"statusPropertyName"}, "loop": {"copy", "doWhile"}, "multicast": {"parallelProcessing", "stopOnException", "aggregationStrategy"},
	"onException": nil, "onCompletion": nil, "deadLetterChannel": {"deadLetterUri"}, "defaultErrorHandler": nil,
	"redeliveryPolicy": {"maximumRedeliveries"}, "springTransactionErrorHandler": nil, "jtaTransactionErrorHandler": nil,
}

// isTuned is [ipcg.Node.Tuned] for a step or clause.
func isTuned(n *cameltree.Node) bool {
	known, steers := shown[n.Name]
	return steers && slices.ContainsFunc(n.Attrs, func(a cameltree.Attr) bool {
		return !isLabel(n, a) && (!slices.Contains(known, a.Name) || strings.Contains(a.Value, "{{"))
	})
}

// enabled returns the condition under which a step or clause is there, or nil if it always is.
func (b *builder) enabled(src *cameltree.Node) *ipcg.Expression {
	disabled := b.resolve(src.Attr("disabled"))
	if !disabled.may() {
		return nil
	}
	e := unforeseen("not " + disabled.raw)
	e.Parameters = disabled.parameters
	return e
}

// settings returns the children that configure a step.
func settings(n *cameltree.Node) []*cameltree.Node {
	if len(n.Children) == 0 || n.Name == cameltree.Unknown || kinds[n.Name].nest == nil {
		return n.Children
	}
	held := map[*cameltree.Node]bool{}
	for _, c := range slices.Concat(stepsOf(n), n.Named(clauses...), slices.DeleteFunc(n.Steps(), isNoHandler)) {
		held[c] = true
	}
	return slices.DeleteFunc(slices.Clone(n.Children), func(c *cameltree.Node) bool { return held[c] })
}

func isNoHandler(n *cameltree.Node) bool { return !camelid.IsHandler(n) }

// noteParameters records the placeholders in settings that nothing else has looked at.
func (b *builder) noteParameters(n *cameltree.Node) {
	b.resolve(n.Text)
	for _, a := range n.Attrs {
		b.resolve(a.Value)
	}
	for _, c := range settings(n) {
		b.noteParameters(c)
	}
}

func (s *step) get(attribute string) value { return s.resolve(s.src.Attr(attribute)) }

// arguments adds the attributes of n that a list of "argument=attribute" names.
func (s *step) arguments(n *cameltree.Node, list string) {
	for pair := range strings.FieldsSeq(list) {
		name, attribute, _ := strings.Cut(pair, "=")
		s.argument(name, s.resolve(n.Attr(cmp.Or(attribute, name))).text)
	}
}

func (s *step) argument(name, text string) {
	if text != "" {
		s.node.Arguments = append(s.node.Arguments, ipcg.Setting{Key: name, Value: text})
	}
}

func (s *step) evaluates(e *ipcg.Expression) { s.node.Expressions = append(s.node.Expressions, e) }

func (s *step) does(e ipcg.Effects) { s.node.Own = s.node.Own.With(e) }

func (s *step) reads(elements ...ipcg.Element) { s.does(ipcg.Effects{Reads: elements}) }

func (s *step) writes(elements ...ipcg.Element) { s.does(ipcg.Effects{Writes: elements}) }

// remembers gives the step a state of its own, which outlives the message.
func (s *step) remembers() {
	store := ipcg.Set{ipcg.Named(ipcg.Store, s.src.Name+"/"+s.flow.ID+"/"+s.node.ID)}
	s.does(ipcg.Effects{Reads: store, Writes: store, MayFail: true, Varies: true, Side: []ipcg.SideEffect{ipcg.SideStore}})
}

// opaque gives up on a step, whatever was found so far.
func (s *step) opaque(why string) {
	n := s.node
	n.Own, n.Body, n.Needs, n.Gives = ipcg.Opaque(cmp.Or(n.Own.Opaque, why)), ipcg.Body{}, ipcg.Concepts{}, unknownBody
}

// describeBean words a reference to custom code.
func describeBean(ref string) string {
	if class, ok := strings.CutPrefix(ref, "#class:"); ok {
		return "the class " + class
	}
	if ref == "" || strings.Contains(ref, cameltree.JavaPrefix) {
		return "Java code"
	}
	return "the bean " + strings.TrimPrefix(strings.TrimPrefix(ref, "#bean:"), "#")
}
