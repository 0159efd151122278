package simulate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

var (
	body      = ipcg.All(ipcg.Payload)
	transport = ipcg.Set{body, ipcg.All(ipcg.Header)}
)

func (s Script) matches(names ...string) bool {
	prefix, wild := strings.CutSuffix(s.Target, "*")
	return slices.ContainsFunc(names, func(name string) bool {
		return name != "" && (name == s.Target || wild && strings.HasPrefix(name, prefix))
	})
}

func (s Script) covers(n *ipcg.Node, endpoints []*ipcg.Endpoint) bool {
	return !n.Implicit && s.matches(n.ID, n.Name) || slices.ContainsFunc(endpoints, func(e *ipcg.Endpoint) bool { return s.matches(e.ID, e.Name, e.Address) })
}

// checkScripts warns of a script that fits nothing, which is most likely mistyped.
func (s *simulator) checkScripts() error {
	for _, script := range s.scripts {
		if len(script.Replies) == 0 {
			return fmt.Errorf("the script for %s has no replies", script.Target)
		}
		if !slices.ContainsFunc(s.flow.Nodes, func(n *ipcg.Node) bool { return script.covers(n, s.Index.Endpoints(n)) }) {
			s.result.Warnings = append(s.result.Warnings, "the script for "+script.Target+" names no step or endpoint of the flow")
		}
	}
	return nil
}

// scripted applies the next reply of the first script for the step or the endpoint, if there is one.
func (a *attempt) scripted(e *ipcg.Endpoint, addresses ...string) bool {
	var endpoints []*ipcg.Endpoint
	if e != nil {
		endpoints = append(endpoints, e)
	}
	at := slices.IndexFunc(a.scripts, func(s Script) bool { return s.covers(a.node, endpoints) || s.matches(addresses...) })
	if at < 0 {
		return false
	}
	replies := a.scripts[at].Replies
	reply := replies[min(a.used[at], len(replies)-1)]
	a.used[at]++
	if a.fill(&a.out, reply.Content); reply.Failure != nil {
		a.fail(reply.Failure.Type, a.Text(reply.Failure.Message))
	} else {
		a.say("gets the scripted reply, and the body is %s", a.brief(a.out.Values[semantics.Payload]))
	}
	return true
}

func (a *attempt) record(c Call) {
	c.Time, c.Message, c.Step = a.simulator.run.Now, a.number(), a.node.ID
	a.result.Calls = append(a.result.Calls, c)
}

// address fills in what an address computes. It leaves out the options, among which are passwords.
func (a *attempt) address(e *ipcg.Endpoint) string {
	computed := nodes.Expression(a.node, "address")
	if computed == nil {
		return e.Address
	}
	text, _ := a.spell(a.evaluate(computed, asText))
	if strings.Contains(e.Address, computed.Text) {
		return strings.Replace(e.Address, computed.Text, text, 1)
	}
	text, _, _ = strings.Cut(text, "?")
	return text
}

// call sends the message to an endpoint. Without a script, one that always replies does so with a symbolic
// body, and any other leaves the message alone.
func (a *attempt) call(e *ipcg.Endpoint) {
	n, address := a.node, a.address(e)
	if a.failure != nil {
		return
	}
	name := cmp.Or(e.Name, address, e.Adapter)
	a.record(Call{Kind: "send", Endpoint: name, Address: address, State: a.state(a.in, transport)})
	a.say("sends %s to %s", a.brief(a.body()), name)
	if !a.scripted(e, address) && (n.Own.Overwrites.Overlaps(body) || n.Pattern == ipcg.PatternEnricher) {
		a.setBody(a.unknown("reply of " + name))
	}
	reply := a.out.Values[semantics.Payload]
	switch merge := nodes.Argument(n, "merge"); {
	case nodes.Argument(n, "async") == "true":
		a.out, a.failure = a.in, nil
	case merge != "" && merge != "replace" && a.failure == nil:
		a.replaceBody(a.combine(merge, []term.Term{a.body(), reply}))
	}
}
