package ipcg_test

import (
	"fmt"
	"strings"
	"testing"

	ft "github.com/reco/reco/internal/flowtest"
	"github.com/reco/reco/ipcg"
)

func TestElementsOverlap(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"header a", "header A"}: true, {"property a", "property A"}: false, {"header a", "property a"}: false,
		{"header x-*", "header X-Id"}: true, {"property a*c*e", "property abcde"}: true, {"property a*a", "property a"}: false,
		{"header ab*", "header a*"}: true, {"header ab*", "header ac*"}: false, {"/a", "/b"}: true,
		{"header SAP_a*", "header sap_Ab"}: true, {"header SAP_a*", "header sap_b"}: false, {"header é*", "header Éa"}: true, {"header *", "header a*"}: true,
	} {
		a, b := ft.Element(pair[0]), ft.Element(pair[1])
		if a.Overlaps(b) != want || b.Overlaps(a) != want {
			t.Errorf("%v: want %v", pair, want)
		}
	}
}

func TestPathsRoundTrip(t *testing.T) {
	for path, steps := range map[string]int{"": 0, "/a/@b": 2, "//a": 1, "/a//*/c": 3} {
		if split := ipcg.SplitPath(path); len(split) != steps || ipcg.JoinPath(split) != path {
			t.Errorf("%q: got %v", path, split)
		}
	}
}

func TestLeavesOfSharedAndRecursiveShapes(t *testing.T) {
	of := func(fields func() []ipcg.Field) *ipcg.Shape {
		return ipcg.NewShape(func() ipcg.Content { return ipcg.Content{Fields: fields()} })
	}
	var a, b *ipcg.Shape
	a = of(func() []ipcg.Field {
		return []ipcg.Field{{Name: "p", Shape: ft.Shape("x", "y")}, {Name: "b", Shape: b}}
	})
	b = of(func() []ipcg.Field { return []ipcg.Field{{Name: "z"}, {Name: "a", Shape: a}} })
	if b.Leaves() != 2 || a.Leaves() != 3 {
		t.Errorf("got %d and %d, want 2 and 3", b.Leaves(), a.Leaves())
	}
	doubling := ft.Shape("x")
	for range 100 {
		half := doubling
		doubling = of(func() []ipcg.Field { return []ipcg.Field{{Name: "l", Shape: half}, {Name: "r", Shape: half}} })
	}
	if doubling.Leaves() != 1<<30 {
		t.Errorf("got %d, want the cap", doubling.Leaves())
	}
}

func routed() *ipcg.Flow {
	return ft.New(ft.Router("r", ft.When("header h", ft.Set("a", "header x", "1")), ft.Always(ft.Send("b"))), ft.Local("p"))
}

func TestCheckNamesEachBreach(t *testing.T) {
	if found := routed().Index().Check(); found != nil {
		t.Fatal(found)
	}
	connect := func(from, to string) func(*ipcg.Flow) {
		return func(f *ipcg.Flow) { f.Edges = append(f.Edges, &ipcg.Edge{ID: "new", From: from, To: to}) }
	}
	for want, change := range map[string]func(*ipcg.Flow){
		"closes a cycle":         connect("r.join", "r"),
		"which is no router":     connect("a", "main.end"),
		"which is no join":       connect("r", "a"),
		"lacks one of its steps": connect("r", "gone"),
		"into another process":   connect("r", "p.end"),
		"leaves this end":        connect("main.end", "r.join"),
		"no path leads":          func(f *ipcg.Flow) { f.Edges = f.Edges[1:] },
		"has no start":           func(f *ipcg.Flow) { f.Nodes = f.Nodes[1:] },
		"two steps have this id": func(f *ipcg.Flow) { f.Nodes = append(f.Nodes, &ipcg.Node{ID: "a"}) },
		"calls process":          func(f *ipcg.Flow) { f.Nodes[2].Invokes = &ipcg.Invocation{Scope: "gone"} },
		"no main process":        func(f *ipcg.Flow) { f.Scopes = f.Scopes[1:] },
	} {
		flow := routed()
		change(flow)
		if got := fmt.Sprint(flow.Index().Check()); !strings.Contains(got, want) {
			t.Errorf("got %s, want %q", got, want)
		}
	}
}

func wiring(f *ipcg.Flow) string {
	var edges []string
	for _, e := range f.Edges {
		edges = append(edges, e.From+">"+e.To)
	}
	return strings.Join(edges, " ")
}

func TestEditsLeaveTheOriginalAlone(t *testing.T) {
	flow := routed()
	before := wiring(flow)
	for want, edits := range map[string][]ipcg.Edit{
		"start>r r>r.join r>b b>r.join r.join>main.end":     {{Op: ipcg.BypassNode, Node: "a"}},
		"start>a r>r.join r>b b>r.join r.join>main.end a>r": {{Op: ipcg.MoveBefore, Node: "a", Target: "r"}},
		"start>r r>a a>main.end":                            {{Op: ipcg.DropNode, Node: "b"}},
	} {
		edited, err := flow.Apply(append(edits, ipcg.Edit{Op: ipcg.DropScope, Scope: "p"})...)
		if err != nil || wiring(edited) != want || edited.Index().Check() != nil {
			t.Errorf("%v: got %v, want %s", edits, err, want)
		}
	}
	for _, bad := range []ipcg.Edit{
		{Op: ipcg.BypassNode, Node: "r"}, {Op: ipcg.DropNode, Node: "r.join"}, {Op: ipcg.DropAssignment, Node: "a", Key: "9"},
		{Op: ipcg.MoveBefore, Node: "a", Target: "p.end"}, {Op: ipcg.DropScope, Scope: "gone"},
	} {
		if _, err := flow.Apply(bad); err == nil {
			t.Errorf("%v is accepted", bad)
		}
	}
	if wiring(flow) != before {
		t.Error("the original changed")
	}
}

func TestRegionEndsAtItsOwnGather(t *testing.T) {
	inner := ft.Split("inner", ipcg.Carry{}, &ipcg.Gather{}, ft.Log("log"))
	x := ft.New(ft.Multicast("m", &ipcg.Gather{}, ft.Always(inner), ft.Always(ft.End("stop", ipcg.EndStop)))).Index()
	if r := x.Region(x.Node("m")); !r.Leaks || len(r.Nodes) != 4 || len(r.Gathers) != 1 || r.Gathers[0].ID != "m.gather" {
		t.Errorf("got %+v", r)
	}
	if c := x.Characteristics(x.Node("inner")); c.Cardinality != "1:n" || c.Access != "rw" || !c.Generates {
		t.Errorf("got %+v", c)
	}
}
