package builtin_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/builtin"
	ft "github.com/reco/reco/internal/flowtest"
	"github.com/reco/reco/ipcg"
)

// auditAmong audits the first flow in a catalog of all of them, with every check on.
func auditAmong(t *testing.T, flows ...*ipcg.Flow) *analysis.Result {
	t.Helper()
	suite, err := builtin.New(builtin.Options{Enable: []string{"all"}})
	if err != nil {
		t.Fatal(err)
	}
	for _, flow := range flows {
		suite.Survey(flow)
	}
	result, err := analysis.Run(flows[0], suite.Analyzers()...)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// expect checks that a rule has one finding that contains want, or none if want is empty.
func expect(t *testing.T, rule, want string, flows ...*ipcg.Flow) {
	t.Helper()
	var got []string
	for _, f := range auditAmong(t, flows...).Findings {
		if f.Rule == rule {
			got = append(got, f.Message+". "+f.Fix)
		}
	}
	if want == "" && got != nil || want != "" && (len(got) != 1 || !strings.Contains(got[0], want)) {
		t.Errorf("%s: got %q, want %q", rule, got, want)
	}
}

func uses(element string) ft.Step { return ft.Modifier("use", ft.Row("payload", ft.Ref(element))) }

func TestReadsThatLackTheirValue(t *testing.T) {
	set, use := ft.Set("set", "property orderId", "1"), uses("property orderId")
	expect(t, "unset-read", "", ft.New(set, use))
	expect(t, "unset-read", "", ft.New(opaque, use))
	expect(t, "unset-read", "", ft.New(ft.Call("loop", "p", ipcg.CallLoop), ft.Local("p", use, set)))
	expect(t, "unset-read", "Set it earlier, or remove", ft.New(use))
	expect(t, "unset-read", "on no path to this step", ft.New(use, set))
	for _, slip := range []string{"property orderID", "property ordrId", "header orderId"} {
		expect(t, "unset-read", "Did you mean the "+slip, ft.New(ft.Set("set", slip, "1"), use))
	}
	expect(t, "partly-set-read", "only some", ft.New(ft.Router("r", ft.When("header k", set), ft.Always()), use))
	expect(t, "partly-set-read", "", ft.New(ft.Router("r", ft.When("header k", set), ft.Always(ft.End("e", ipcg.EndReturn))), use))

	other := ft.Always(ft.Log("log"))
	expect(t, "lost-at-gather", "only on copies", ft.New(ft.Split("s", ipcg.Carry{}, original, set), use))
	expect(t, "lost-at-gather", "", ft.New(ft.Set("first", "property orderId", "0"), ft.Split("s", ipcg.Carry{}, original, set), use))
	expect(t, "lost-at-gather", "", ft.New(ft.Split("s", ipcg.Carry{}, &ipcg.Gather{}, set), use))
	expect(t, "lost-at-gather", "header h", ft.New(ft.Split("s", ipcg.Carry{}, &ipcg.Gather{}, ft.Set("set", "header h", "1")), uses("header h")))
	expect(t, "lost-at-gather", "only on copies", ft.New(ft.Multicast("m", latest, ft.Always(set), other), use))
	expect(t, "lost-at-gather", "", ft.New(ft.Multicast("m", latest, other, ft.Always(set)), use))
}

// pair returns a flow that sends to a channel, and one that listens there.
func pair(admits string, caller, callee []ft.Step) (from, to *ipcg.Flow) {
	from, to = ft.New(append(caller, ft.Send("call"))...), ft.New(callee...)
	from.ID, from.Endpoints[1].Channel = "caller", "queue"
	to.ID, to.Endpoints[0].Channel, to.Endpoints[0].Admits = "callee", "queue", ipcg.Set{ft.Element(admits)}
	return from, to
}

func TestDataIsFollowedIntoCalledFlows(t *testing.T) {
	headers := ft.Modifier("set", ft.Row("header a", ipcg.Constant("1")), ft.Row("header b", ipcg.Constant("2")))
	caller, callee := pair("header *", steps(headers), steps(ft.Log("log", "header a"), mapOrder("/O/Id")))
	result := auditAmong(t, caller, callee)
	if got := usageOf(result, "start") + " " + usageOf(result, "set"); got != "/O/Id=used /O/Note=unused /O/Item=unused a=used b=unused" {
		t.Errorf("got %s", got)
	}
	if len(result.Edits) > 0 {
		t.Errorf("a rewrite rests on another flow: %v", result.Edits)
	}
	expect(t, "unread-write", "header b", caller, callee)
	expect(t, "unread-write", "", caller)

	caller, callee = pair("header b", steps(headers), steps(uses("header a")))
	expect(t, "dropped-header", "the caller caller sets", callee, caller)
	expect(t, "unset-read", "", callee, caller)
	callee.Engine.ListsHeaders = true
	expect(t, "unset-read", "allowed headers", callee)

	circle, _ := pair("header *", steps(headers), nil)
	circle.Endpoints[0].Channel, circle.Endpoints[0].Admits = "queue", ipcg.Set{ipcg.All(ipcg.Header)}
	if got := usageOf(auditAmong(t, circle), "start"); got != "/=used" {
		t.Errorf("a flow that calls itself: got %s", got)
	}
}

func TestUnknownPath(t *testing.T) {
	selects := func(path string) ft.Step { return ft.Modifier("select", ft.Row("header h", ft.Ref(path))) }
	expect(t, "unknown-path", "Did you mean Note", ft.New(selects("/O/note"), mapOrder("/O/Id")))
	expect(t, "unknown-path", "reads /O/Gone,", ft.New(mapOrder("/O/Id", "/O/Gone/a", "/O/Gone/b")))
	expect(t, "unknown-path", "", ft.New(selects("/O/Item/Qty"), mapOrder("/O/Id")))
	expect(t, "unknown-path", "", ft.New(opaque, selects("/O/Added"), mapOrder("/O/Id")))

	flow := ft.New(mapOrder("/O/Id", "/O/Gone"))
	stylesheet := flow.Nodes[slices.IndexFunc(flow.Nodes, func(n *ipcg.Node) bool { return n.Body.Input != nil })]
	stylesheet.Pattern, stylesheet.Own.Sites = ipcg.PatternXSLT, nil
	expect(t, "unknown-path", "", flow)
	stylesheet.Own.Sites = []ipcg.Site{{Element: ipcg.At("/O/Gone")}}
	expect(t, "unknown-path", "reads /O/Gone,", flow)
}

func TestASchemaThatCannotBeReadIsNamedOnce(t *testing.T) {
	flow := ft.New(opaque, mapOrder("/O/Id"))
	expect(t, "unreadable-schema", "", flow)
	for _, n := range flow.Nodes {
		n.Body.Input = ipcg.NewShape(func() ipcg.Content { return ipcg.Content{Problem: "order.xsd: the file ends inside <a>"} })
	}
	expect(t, "unreadable-schema", "cannot read: order.xsd: the file ends inside <a>", flow)
}

func TestImpossibleCondition(t *testing.T) {
	is := func(value string) *ipcg.Term {
		return &ipcg.Term{Op: ipcg.OpCompare, Text: "==", Args: []*ipcg.Term{{Op: ipcg.OpProperty, Text: "p"}, {Op: ipcg.OpText, Text: value}}}
	}
	route := func(before ft.Step, tree *ipcg.Term) *ipcg.Flow {
		flow := ft.New(before, ft.Router("r", ft.When("property p", ft.Send("a")), ft.Always()))
		flow.Edges[slices.IndexFunc(flow.Edges, func(e *ipcg.Edge) bool { return e.Condition != nil })].Condition.Tree = tree
		return flow
	}
	set := ft.Set("set", "property p", "1")
	expect(t, "impossible-condition", "only ever set to '1'", route(set, is("2")))
	expect(t, "impossible-condition", "", route(set, is("01")))
	expect(t, "impossible-condition", "", route(set, &ipcg.Term{Op: ipcg.OpOr, Args: []*ipcg.Term{is("2"), is("1")}}))
	expect(t, "impossible-condition", "", route(opaque, is("2")))
	expect(t, "impossible-condition", "both 'a' and 'b'", route(opaque, &ipcg.Term{Op: ipcg.OpAnd, Args: []*ipcg.Term{is("a"), is("b")}}))
	expect(t, "impossible-condition", "same condition", ft.New(ft.Router("r", ft.When("header h"), ft.When("header h"), ft.Always())))
	set.Node.Assignments[0].Value.Parameters = []string{"mode"}
	expect(t, "impossible-condition", "", route(set, is("2")))
}

func TestChangedAfterSigning(t *testing.T) {
	sign, encode := ft.Transform("sign", ipcg.Body{}, "payload"), ft.Transform("encode", ipcg.Body{}, "payload")
	sign.Node.Pattern, sign.Node.Gives.Signed = ipcg.PatternSigner, ipcg.Yes
	encode.Node.Pattern, encode.Node.Gives.Encoded = ipcg.PatternEncoder, ipcg.Yes
	expect(t, "changed-after-signing", "map writes", ft.New(sign, mapOrder("/O/Id")))
	expect(t, "changed-after-signing", "", ft.New(mapOrder("/O/Id"), sign, encode, ft.Send("out")))
}

func TestUnusedPartsAndDuplicates(t *testing.T) {
	chain := func(id string) *ipcg.Flow {
		flow := ft.New(ft.Set("a", "header a", "1"), ft.Set("b", "header b", "2"), mapOrder("/O/Id"), ft.Log("log"), ft.Send("out"))
		flow.ID = id
		return flow
	}
	flow := chain("one")
	flow.Resources = []ipcg.Resource{{Path: "a.xsd", Kind: "schema", Used: true}, {Path: "b.xsd", Kind: "schema"}}
	flow.Parameters = []ipcg.Parameter{{Name: "host", Defined: true, Used: true}, {Name: "port", Defined: true}}
	expect(t, "unused-resource", "b.xsd", flow)
	expect(t, "unused-parameter", "port", flow)
	expect(t, "duplicate-sequence", "the 5 steps from a to out also stand in the flow two", flow, chain("two"))
	expect(t, "duplicate-sequence", "", flow, chain("one"))
}

func TestRulesAreDocumentedAndDistinct(t *testing.T) {
	seen := map[string]bool{}
	for _, r := range builtin.Rules() {
		if seen[r.ID] || !strings.HasSuffix(r.Doc, ".") {
			t.Errorf("rule %s: %q", r.ID, r.Doc)
		}
		seen[r.ID] = true
	}
	if _, err := builtin.New(builtin.Options{Enable: []string{"nonsense"}}); err == nil {
		t.Error("an unknown rule can be enabled")
	}
}
