package verify

import (
	"flag"
	"fmt"
	"slices"
	"testing"

	"github.com/reco/reco/analysis/internal/nettest"
	ft "github.com/reco/reco/internal/flowtest"
	"github.com/reco/reco/ipcg"
)

var tangles = flag.Uint64("tangles", 120, "the number of random flows on which the proof by gaps is tried")

func bridges(before, after *ipcg.Index, assume ...string) bool {
	l := check{flows: [2]*ipcg.Index{before, after}, assume: assume}.lockstep(false, false)
	starts, _ := pairStarts(l)
	proved, _ := bridged(l, starts)
	return proved
}

// without returns the flow without the step "gone".
func without(t *testing.T, x *ipcg.Index) *ipcg.Index {
	t.Helper()
	flow, err := x.Flow.Apply(ipcg.Edit{Op: ipcg.BypassNode, Node: "gone"})
	if err != nil {
		t.Fatal(err)
	}
	return flow.Index()
}

func TestGapOfAWrite(t *testing.T) {
	var (
		gone, reset = ft.Set("gone", "property p", "1"), set("property p", "2")
		read, risk  = ft.Log("read", "property p"), ft.Send("risk")
		call, loop  = ft.Call("call", "l", ipcg.CallOnce), ft.Call("loop", "l", ipcg.CallLoop)
		item, some  = ipcg.Carry{From: "/a/b", To: "/b"}, &ipcg.Gather{}
		row         = ft.Row("header x", ft.Ref("property p"))
		removal     = ft.Local("l", ft.Modifier("m", ft.Row("property p", nil)), risk)
		leak        = ft.Local("l", ft.Multicast("m", some, ft.Always(gone, ft.End("e", ipcg.EndReturn)), ft.Always(ft.Log("idle"))), again(reset))
		halting     = with(ft.Split("s", item, some, gone, risk, reset), func(n *ipcg.Node) { n.Fan = &ipcg.Fan{StopOnError: true} })
		siblings    = ft.Multicast("m", some, ft.Always(gone), ft.Always(risk))
		now         = ft.Modifier("gone", ft.Row("property p", &ipcg.Expression{Language: "simple", Text: "now", Effects: ipcg.Effects{Varies: true}}))
		copying     = with(loop, func(n *ipcg.Node) { n.Arguments = []ipcg.Setting{{Key: "copy", Value: "true"}} })
	)
	handler := func(resume ipcg.Resume, list ...ft.Step) ft.Step {
		return ft.Handler("h", ipcg.Handler{Resume: resume}, list...)
	}
	finish := func(list ...ft.Step) ft.Step { return handler(ipcg.ResumeFinish, list...) }
	for name, c := range map[string]struct{ unseen, seen steps }{
		"just after":                 {steps{read, gone, risk}, steps{gone, read, risk}},
		"far behind":                 {steps{gone, risk, call, reset, read, ft.Local("l", again(risk))}, steps{gone, risk, call, read, reset, ft.Local("l", again(risk))}},
		"overwritten in one branch":  {steps{gone, branch("header c=1", steps{reset}, steps{again(reset)}), read}, steps{gone, branch("header c=1", steps{reset}, nil), read}},
		"overwritten in a process":   {steps{gone, call, read, ft.Local("l", reset)}, steps{gone, ft.Call("call", "l", ipcg.CallMaybe), read, ft.Local("l", reset)}},
		"earlier row":                {steps{gone, call, ft.Local("l", ft.Modifier("m", ft.Row("property p", nil), ft.Row("property q", row.Value))), ft.Log("q", "property q")}, steps{gone, call, ft.Local("l", ft.Modifier("m", ft.Row("property p", nil), row)), risk}},
		"handler":                    {steps{gone, reset, risk, finish(read)}, steps{gone, risk, reset, finish(read)}},
		"handler of the caller":      {steps{call, ft.Local("l", gone, risk), finish(reset, read)}, steps{call, ft.Local("l", gone, risk, reset), finish(read)}},
		"behind a handler":           {steps{call, read, ft.Local("l", gone, risk, reset, finish())}, steps{call, read, ft.Local("l", gone, risk, reset, handler(ipcg.ResumeScope))}},
		"step that is resumed":       {steps{gone, risk, reset, read, finish()}, steps{gone, with(risk, func(n *ipcg.Node) { n.Own.Writes, n.Own.Overwrites = row.Value.Effects.Reads, row.Value.Effects.Reads }), read, handler(ipcg.ResumeStep)}},
		"second round":               {steps{loop, ft.Local("l", reset, read, gone)}, steps{loop, ft.Local("l", read, gone)}},
		"no round":                   {steps{gone, loop, ft.Local("l", reset, read)}, steps{gone, loop, read, ft.Local("l", reset)}},
		"round on a copy that fails": {steps{gone, loop, removal, handler(ipcg.ResumeScope, reset, read)}, steps{gone, copying, removal, handler(ipcg.ResumeScope, read)}},
		"second caller":              {steps{call, reset, read, ft.Local("l", gone)}, steps{call, reset, again(call), read, ft.Local("l", gone)}},
		"recursion":                  {steps{call, ft.Local("l", reset, read, gone, branch("header c=1", steps{again(call)}, nil))}, steps{call, ft.Local("l", read, gone, branch("header c=1", steps{again(call)}, nil))}},
		"past a splitter":            {steps{gone, ft.Split("s", item, some, reset, read)}, steps{gone, ft.Split("s", item, some, reset), read}},
		"second branch":              {steps{gone, ft.Multicast("m", nil, ft.Always(reset, read), ft.Always(risk))}, steps{gone, ft.Multicast("m", nil, ft.Always(reset), ft.Always(read))}},
		"part that fails":            {steps{ft.Split("s", item, some, gone, reset, risk), read}, steps{ft.Split("s", item, some, gone, risk, reset), read}},
		"part that is handled":       {steps{halting, read, finish(ft.End("e", ipcg.EndFail))}, steps{halting, read, finish()}},
		"branch that ends":           {steps{call, reset, read, leak}, steps{call, read, leak}},
		"sibling that fails":         {steps{siblings, reset, handler(ipcg.ResumeScope)}, steps{siblings, reset, handler(ipcg.ResumeScope, read)}},
		"reading of a clock":         {steps{now, set("header x", "1"), risk, again(now), read}, steps{now, set("header x", "1"), again(now), read}},
		"handler of a part":          {steps{ft.Split("s", item, some, risk), reset, read, finish(gone)}, steps{ft.Split("s", item, some, risk), read, finish(gone)}},
	} {
		t.Run(name, func(t *testing.T) {
			if x := build(c.unseen); !bridges(x, without(t, x)) || !bridges(without(t, x), x) {
				t.Error("a write that nothing sees has no proof")
			}
			if x := build(c.seen); bridges(x, without(t, x)) || bridges(without(t, x), x) {
				t.Error("a write that is seen has a proof")
			} else if !parts([2]*ipcg.Index{x, without(t, x)}, 400) {
				t.Error("no run shows the write")
			}
		})
	}
}

func TestGapOfManyWrites(t *testing.T) {
	var rows []ipcg.Assignment
	for i := range 300 {
		rows = append(rows, ft.Row(fmt.Sprint("property p", i), ipcg.Constant("1")))
	}
	for _, last := range []string{"property p299", "property other"} {
		for name, reader := range map[string]ft.Step{
			"step":    ft.Log("read", last),
			"handler": ft.Handler("h", ipcg.Handler{Resume: ipcg.ResumeFinish, When: ft.Ref(last)}),
			"sender":  ft.Log("idle"),
		} {
			x := build(steps{ft.Modifier("gone", rows...), ft.Send("risk"), reader})
			if name == "sender" {
				x.Flow.Endpoints[0].Reply = ipcg.Set{ft.Element(last)}
			}
			if got := bridges(x, without(t, x)); got != (last == "property other") {
				t.Errorf("where a %s reads the %s, proved is %t", name, last, got)
			}
		}
	}
}

func TestGapOfAParse(t *testing.T) {
	gone, risk := ft.Modifier("gone", ft.Row("property p", ft.Ref("/a"))), ft.Send("risk")
	encode := with(ft.Transform("encode", ipcg.Body{}, "payload"), func(n *ipcg.Node) { n.Gives.Encoded = ipcg.Yes })
	mapping, call := ft.Transform("map", ipcg.Body{}, "payload"), ft.Call("call", "l", ipcg.CallOnce)
	for name, c := range map[string]struct {
		flow steps
		want bool
	}{
		"before an encoder":           {steps{gone, encode}, true},
		"behind an encoder":           {steps{encode, risk, gone}, false},
		"behind a new body":           {steps{encode, mapping, gone}, true},
		"behind a process":            {steps{call, gone, ft.Local("l", encode)}, false},
		"in a process":                {steps{encode, call, ft.Local("l", gone)}, false},
		"in the second round":         {steps{ft.Call("loop", "l", ipcg.CallLoop), ft.Local("l", gone, encode)}, false},
		"in a handler":                {steps{encode, risk, ft.Handler("h", ipcg.Handler{Resume: ipcg.ResumeFinish}, gone)}, false},
		"before a parse that is kept": {steps{gone, mapping, set("property p", "1"), ft.Handler("h", ipcg.Handler{Resume: ipcg.ResumeFinish}, ft.Log("read", "property p"))}, false},
	} {
		x := build(c.flow)
		if bridges(x, without(t, x), ValidInput) != c.want || bridges(x, without(t, x)) {
			t.Errorf("%s: want a proof on valid input %t, and none on any", name, c.want)
		}
	}
}

// An edit that has a proof by itself must not hide another change, wherever that is.
func TestGapBesideAnotherChange(t *testing.T) {
	flow := func() *ipcg.Index {
		return build(steps{
			ft.Send("first"), ft.Set("gone", "property p", "1"), ft.Send("next"), branch("header c=1", steps{ft.Call("call", "l", ipcg.CallLoop)}, nil),
			ft.Multicast("m", &ipcg.Gather{}, ft.Always(ft.Send("left")), ft.Always(ft.Send("right"))),
			ft.Local("l", ft.Send("inner")), ft.Handler("h", ipcg.Handler{Resume: ipcg.ResumeFinish}, ft.Send("errors")),
		})
	}
	changes := map[string]func(*ipcg.Index){
		"rounds":      func(x *ipcg.Index) { x.Node("call").Invokes.Max = 1 },
		"callee":      func(x *ipcg.Index) { x.Node("call").Invokes.Scope = "h" },
		"condition":   func(x *ipcg.Index) { x.Out(x.Node("header c=1"))[0].Condition = equals("header c", "2") },
		"fan":         func(x *ipcg.Index) { x.Node("m").Fan.StopOnError = true },
		"gather":      func(x *ipcg.Index) { x.Node("m.gather").Gather = &ipcg.Gather{State: ipcg.SurvivorLatest} },
		"resume":      func(x *ipcg.Index) { x.Scope("h").Handler.Resume = ipcg.ResumeRethrow },
		"catches":     func(x *ipcg.Index) { x.Scope("h").Handler.Catches = []string{"E"} },
		"parent":      func(x *ipcg.Index) { x.Scope("h").Parent = "l" },
		"transaction": func(x *ipcg.Index) { x.Scope("l").Transaction = "jdbc" },
		"reply":       func(x *ipcg.Index) { x.Flow.Endpoints[0].Reply = ipcg.Set{body} },
		"ending":      func(x *ipcg.Index) { x.Node("l.end").Ending = ipcg.EndStop },
	}
	for _, id := range []string{"first", "next", "left", "right", "inner", "errors"} {
		changes[id] = func(x *ipcg.Index) { x.Endpoints(x.Node(id))[0].Address = "elsewhere" }
	}
	if !bridges(flow(), without(t, flow())) {
		t.Fatal("the edit alone has no proof")
	}
	for name, change := range changes {
		after := flow()
		if change(after); bridges(flow(), without(t, after)) {
			t.Errorf("another %s goes unnoticed", name)
		}
	}
}

// Nodes that two flows share are not compiled, so what they owe to their surroundings must be compared.
func TestSharedStepWithAnotherEndpointOrCondition(t *testing.T) {
	x := build(steps{branch("header c=1", steps{ft.Send("a")}, nil)})
	moved, rerouted := *x.Flow, *x.Flow
	moved.Endpoints, rerouted.Edges = slices.Clone(moved.Endpoints), slices.Clone(rerouted.Edges)
	moved.Endpoints[1] = &ipcg.Endpoint{ID: "a.receiver", Direction: ipcg.Receiver, Address: "elsewhere"}
	at := slices.IndexFunc(rerouted.Edges, func(e *ipcg.Edge) bool { return e.Condition != nil })
	rerouted.Edges[at] = new(*rerouted.Edges[at])
	rerouted.Edges[at].Condition = equals("header c", "2")
	if !bridges(x, x.Flow.Index()) || bridges(x, moved.Index()) || bridges(x, rerouted.Index()) {
		t.Error("only the flow itself may have a proof")
	}
}

func TestGapsHoldOnRandomRuns(t *testing.T) {
	proved, refused := 0, 0
	for seed := range *tangles {
		x := nettest.Tangle(seed).Index()
		for _, n := range x.Flow.Nodes {
			var all [][]ipcg.Edit
			if n.Pattern == ipcg.PatternModifier {
				all = changes(x, n)
			}
			if n.Pattern == ipcg.PatternScript {
				all = [][]ipcg.Edit{{{Op: ipcg.Extract, Nodes: []string{n.ID}, Step: ft.Call("call", "new", ipcg.CallOnce).Node}}}
			}
			for _, edits := range all {
				edited, err := x.Flow.Apply(edits...)
				if err != nil {
					t.Fatal(err)
				}
				if !bridges(x, edited.Index()) {
					refused++
				} else if proved++; parts([2]*ipcg.Index{x, edited.Index()}, 20) {
					t.Errorf("seed %d: the flow is called equivalent after %v, and is not", seed, edits)
				}
			}
		}
	}
	if proved < 300 || refused < 300 {
		t.Errorf("%d edits proved and %d refused are too few to tell", proved, refused)
	}
}
