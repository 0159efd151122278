package simulate

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/reco/reco/analysis/internal/exception"
	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/simulate/payload"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

// step runs the program of a node.
func (a *attempt) step() {
	n, endpoints := a.node, a.program.Endpoints
	switch {
	case n.Type == ipcg.Start:
		a.begin()
	case len(endpoints) > 0 && n.Invokes == nil:
		for _, e := range endpoints {
			a.call(e)
		}
	case a.scripted(nil):
	case n.Gather != nil:
		a.gather()
	case n.Fan != nil && n.Type != ipcg.Fork:
		a.split()
	case n.Pattern == ipcg.PatternAggregator:
		a.setting("correlation") // it fails on a body that it cannot read
	case n.Own.Opaque != "":
		a.cannotRun()
	default:
		a.builtIn()
	}
}

func (a *attempt) builtIn() {
	switch n := a.node; n.Pattern {
	case ipcg.PatternLog:
		a.log()
	case ipcg.PatternEnd:
		a.end()
	case ipcg.PatternContentFilter:
		a.filter()
	case ipcg.PatternEncoder, ipcg.PatternDecoder:
		a.code()
	case ipcg.PatternValidator:
		a.validate()
	case ipcg.PatternStore:
		a.store()
	case ipcg.PatternIdempotent:
		a.idempotent()
	case ipcg.PatternClaimCheck:
		a.claimCheck()
	case ipcg.PatternDelay:
		a.say("has waited %gs", n.Window.From)
	case ipcg.PatternProcessCall:
		a.say("calls %s", cmp.Or(nodes.Argument(n, "address"), a.scopeName(n.Invokes)))
	case ipcg.PatternModifier, ipcg.PatternRouter, ipcg.PatternMessageFilter, ipcg.PatternMulticast, ipcg.PatternJoin, ipcg.PatternBlock,
		ipcg.PatternLoop, ipcg.PatternBalancer: // the net does their work
	default:
		if n.Operation != "convert" || len(n.Body.Carries) == 0 {
			a.cannotRun()
		}
	}
}

func (s *simulator) scopeName(call *ipcg.Invocation) string {
	if call == nil || s.Index.Scope(call.Scope) == nil {
		return "a process"
	}
	return cmp.Or(s.Index.Scope(call.Scope).Name, call.Scope)
}

// begin runs the start of a flow, a handler or an aggregator's block.
func (a *attempt) begin() {
	scope := a.Index.Scope(a.node.Scope)
	switch g := a.released[a.number()]; {
	case scope == nil:
	case scope.Kind == ipcg.ScopeHandler:
		a.say("handles the failure")
	case g.node != nil && g.node.Invokes != nil && g.node.Invokes.Scope == scope.ID:
		a.emit(g.node, &a.out)
	case scope.Kind == ipcg.ScopeMain:
		a.receive()
	}
}

// receive drops the headers that the sender's channel does not let in.
func (a *attempt) receive() {
	a.say("starts with %s", a.brief(a.body()))
	var admitted ipcg.Set
	for _, e := range a.program.Endpoints {
		admitted = admitted.With(e.Admits...)
	}
	for at, e := range a.Elements() {
		if e.Kind == ipcg.Header && a.in.Values[at] != term.Absent && len(admitted) > 0 && !admitted.Overlaps(e) && a.node.Pattern != ipcg.PatternTimer {
			a.out.Values[at] = term.Absent
			a.say("does not let the %s in", e)
		}
	}
}

func (a *attempt) log() {
	if line := a.join(a.setting("message")); a.failure == nil {
		a.record(Call{Kind: "log", State: State{Body: a.value(line)}})
		a.say("logs %s", a.brief(line))
	}
}

func (a *attempt) end() {
	switch n := a.node; {
	case n.Operation == "rollback":
		a.fail("org.apache.camel.RollbackExchangeException", a.setting("message"))
	case n.Operation == "throw":
		a.fail(cmp.Or(nodes.Argument(n, "type"), exception.Exception), a.setting("message"))
	case n.Ending == ipcg.EndStop:
		a.say("stops the message")
	}
	if a.failure != nil { // the end raises it, and not the program
		a.failures[a.run], a.failure = a.failure, nil
	}
}

func (a *attempt) filter() {
	e := nodes.Expression(a.node, "filter")
	if e == nil {
		a.cannotRun()
		return
	}
	how := asText
	switch kind := strings.ToLower(nodes.Argument(a.node, "type")); kind {
	case "boolean":
		how = asTest
	case "node", "nodelist", "":
		how = asIs
		if selection, ok := a.selection(e); ok && kind == "node" {
			items := selection.Items()
			e = ipcg.Constant(strings.Join(items[:min(len(items), 1)], ""))
		}
	}
	a.replaceBody(a.evaluate(e, how))
}

func (a *attempt) replaceBody(value term.Term) {
	if a.failure == nil {
		a.setBody(value)
		a.say("makes the body %s", a.brief(value))
	}
}

func (a *attempt) code() {
	encoding := a.node.Operation
	body, concrete := a.spell(a.body())
	description, err := encoding+" of ", payload.ErrUnsupported
	switch {
	case a.node.Pattern == ipcg.PatternDecoder:
		if description = "content of "; concrete {
			body, err = payload.Decode(encoding, body)
		}
	case concrete:
		file, _ := a.spell(a.named(ipcg.Header, "CamelFileName"))
		body, err = payload.Encode(encoding, body, cmp.Or(file, "message"))
	}
	if a.succeeds(err) {
		a.replaceBody(a.text(body))
	} else {
		a.replaceBody(a.unknown(description + a.origin()))
	}
}

func (a *attempt) validate() {
	e := nodes.Expression(a.node, "condition")
	switch {
	case e == nil:
		a.cannotRun()
	case !a.holds(a.evaluate(e, asTest)):
		a.fail("org.apache.camel.support.processor.PredicateValidationException", a.Text("the message does not satisfy "+e.Text))
	}
}

// claimCheck keeps the number of its repository where the engine keeps the repository. The keys of the
// stack are its depths.
func (a *attempt) claimCheck() {
	slot := ipcg.Named(ipcg.Property, "CamelClaimCheckRepository")
	saved := map[string]semantics.Message{}
	if at, ok := a.get(a.in, slot).Int(); ok {
		saved = maps.Clone(a.claims[at])
	}
	operation, key := a.node.Operation, "key "+cmp.Or(a.settingText("id"), nodes.Argument(a.node, "key"))
	if operation == "push" || operation == "pop" {
		depth := 0
		for len(saved[strconv.Itoa(depth+1)].Values) > 0 {
			depth++
		}
		key = strconv.Itoa(depth + map[string]int{"push": 1}[operation])
	}
	if operation == "set" || operation == "push" {
		saved[key] = a.in
	} else if kept, found := saved[key]; found {
		a.restore(kept, nodes.Argument(a.node, "filter"))
	}
	if operation == "pop" || operation == "get-and-remove" {
		delete(saved, key)
	}
	a.set(&a.out, slot, term.Of(len(a.claims)))
	a.claims = append(a.claims, saved)
	a.say("does a %s", operation)
}

// restore lays the body and the headers of a saved message over the present ones.
func (a *attempt) restore(kept semantics.Message, filter string) {
	if !slices.Contains([]string{"", "body", "headers"}, filter) {
		a.cannotRun()
		return
	}
	for at, e := range a.Elements() {
		if e.Kind == ipcg.Payload && filter != "headers" || e.Kind == ipcg.Header && filter != "body" && kept.Values[at] != term.Absent {
			a.out.Values[at] = kept.Values[at]
		}
	}
}
