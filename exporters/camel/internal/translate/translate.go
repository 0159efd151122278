// Package translate turns the graph of a flow into Camel routes.
//
// Control flow follows from the graph alone. Every other step is looked up in the table [kinds] by its
// pattern and operation, and a sender or receiver in [senders] or [receivers] by its adapter; a new
// kind of step needs one entry there. Where Camel has no step that does the same, the routes call the
// Java classes of package support.
package translate

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/reco/reco/exporters"
	"github.com/reco/reco/internal/cameltree"
	"github.com/reco/reco/internal/secrets"
	"github.com/reco/reco/ipcg"
)

type (
	element = cameltree.Node
	steps   = []*cameltree.Node
	attr    = cameltree.Attr
)

var el = cameltree.New

// Application is a flow in Camel's terms.
type Application struct {
	// Name is the flow's id in letters, digits and dashes. Routes, properties and resources carry it,
	// so that several applications can be merged into one.
	Name string
	// Context holds the routes.
	Context *cameltree.Node
	// Resources are files for the class path.
	Resources  map[string][]byte
	Properties []Property
	// Fixed are the parameters whose values are written into the routes.
	Fixed []string
	Notes []exporters.Note
}

// Property is an entry of application.properties.
type Property struct {
	Key, Value string
	// Variable names the environment variable that gives the value, if the export must not or cannot.
	Variable string
}

type translator struct {
	Application
	in    exporters.Input
	index *ipcg.Index
	graph *graph

	parameters map[string]*parameter
	names      map[[2]string]string // by kind and source name
	taken      map[string]bool
	shared     map[[2]*ipcg.Node]steps
	processes  map[string]bool
	waiting    []*ipcg.Scope

	// node is the step in hand, and why the first reason against translating it.
	node *ipcg.Node
	why  string
}

// Flow translates a flow. It fails only if the graph cannot run at all.
func Flow(in exporters.Input) (*Application, error) {
	t := &translator{
		Application: Application{Name: cmp.Or(slug(in.Flow.ID), "flow"), Context: el(cameltree.Context), Resources: map[string][]byte{}},
		in:          in, index: in.Flow.Index(), parameters: map[string]*parameter{},
		names: map[[2]string]string{}, taken: map[string]bool{}, shared: map[[2]*ipcg.Node]steps{}, processes: map[string]bool{},
	}
	var err error
	if t.graph, err = newGraph(t.index); err != nil {
		return nil, err
	}
	for _, p := range in.Flow.Parameters {
		t.parameters[p.Name] = &parameter{Parameter: p}
	}
	for _, n := range in.Flow.Nodes {
		if scope := t.index.Scope(n.Scope); n.Type == ipcg.Start && scope != nil && scope.Kind == ipcg.ScopeMain {
			t.entry(n, scope)
		}
	}
	if len(t.Context.Children) == 0 {
		return nil, errors.New("the flow has no start")
	}
	for ; len(t.waiting) > 0; t.waiting = t.waiting[1:] {
		t.process(t.waiting[0])
	}
	for _, p := range in.Flow.Parameters {
		if t.parameters[p.Name].isFixed() {
			t.Fixed = append(t.Fixed, p.Name)
		}
	}
	return &t.Application, nil
}

// refuse says why the step in hand has no counterpart. What is built for it afterwards is dropped.
func (t *translator) refuse(format string, args ...any) steps {
	t.why = cmp.Or(t.why, fmt.Sprintf(format, args...))
	return nil
}

// attempt builds the steps for a node, or else its placeholder.
func (t *translator) attempt(n *ipcg.Node, build func() steps) (built steps, ok bool) {
	outer, outerWhy, notes := t.node, t.why, len(t.Notes)
	t.node, t.why = n, ""
	built = build()
	if ok = t.why == ""; !ok {
		t.Notes = t.Notes[:notes]
		why := printable(secrets.Text(t.why))
		t.note(exporters.Placeholder, why)
		built = steps{cameltree.Failing(label(n) + ": " + why)}
	}
	for e := range (&element{Children: built}).All() {
		if secrets.Text(e.Text) != e.Text {
			t.differs("a text of the step is copied as it is, and may hold a secret")
		}
	}
	if len(built) > 0 && !n.Implicit {
		built[0].Set("description", label(n))
	}
	t.node, t.why = outer, outerWhy
	return built, ok
}

func (t *translator) note(kind exporters.NoteKind, message string) {
	note := exporters.Note{Kind: kind, Message: message}
	if t.node != nil {
		note.Step = t.node.ID
	}
	if !slices.Contains(t.Notes, note) {
		t.Notes = append(t.Notes, note)
	}
}

// differs notes something that the step in hand does otherwise on Camel.
func (t *translator) differs(message string) { t.note(exporters.Omission, message) }

func label(n *ipcg.Node) string {
	text := n.ID
	if n.Name != "" && n.Name != n.ID {
		text = n.Name + " (" + n.ID + ")"
	}
	return strings.NewReplacer("{", "(", "}", ")").Replace(printable(text))
}

func printable(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r <= ' ' || unwritable(r) }), " ")
}

var notWord = regexp.MustCompile(`[^A-Za-z0-9]+`)

func slug(text string) string {
	const longest = 80
	text = notWord.ReplaceAllString(text, "-")
	return strings.ToLower(strings.Trim(text[:min(len(text), longest)], "-"))
}

// name returns the same identifier for the same kind and id, and another for any other.
func (t *translator) name(kind, id, wish string) string {
	key := [2]string{kind, id}
	if t.names[key] == "" {
		base := cmp.Or(slug(wish), slug(id), kind)
		name := base
		for i := 2; t.taken[kind+"/"+name]; i++ {
			name = base + "-" + strconv.Itoa(i)
		}
		t.names[key], t.taken[kind+"/"+name] = name, true
	}
	return t.names[key]
}

func (t *translator) routeID(id, wish string) string { return t.Name + "." + t.name("route", id, wish) }

// subroute adds a route that only this flow calls, and that leaves failures to its caller.
func (t *translator) subroute(id string, body steps) {
	route := el("route", "id", id).Add(el("errorHandler").Add(el("noErrorHandler")), el("from", "uri", "direct:"+id))
	t.Context.Add(route.Add(filled(body)...))
}

func direct(id string) *element { return el("to", "uri", "direct:"+id) }

// filled gives a block without steps one that does nothing, since Camel takes no empty block.
func filled(body steps) steps {
	if len(body) == 0 {
		return steps{el("removeVariable", "name", "nothing")}
	}
	return body
}

// configured returns the first of the keys that has a value, with its parameters unresolved.
func configured(o ipcg.Origin, keys ...string) string {
	for _, key := range keys {
		for _, s := range o.Config {
			if strings.EqualFold(s.Key, key) && strings.TrimSpace(s.Value) != "" {
				return s.Value
			}
		}
	}
	return ""
}
