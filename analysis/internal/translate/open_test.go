package translate_test

import (
	"testing"

	"github.com/reco/reco/analysis/internal/dbnet"
	"github.com/reco/reco/analysis/internal/dbnet/sqlite"
	"github.com/reco/reco/analysis/internal/nettest"
	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/translate"
	ft "github.com/reco/reco/internal/flowtest"
	"github.com/reco/reco/ipcg"
)

// play runs the open net of a flow on a plain message at each of the times.
func play(t *testing.T, flow *ipcg.Flow, oracle semantics.Oracle, hooks translate.Hooks, db dbnet.Database, times ...float64) *dbnet.Run {
	t.Helper()
	n := translate.New(semantics.New(semantics.Options{}, flow), flow.Index())
	n.Oracle = oracle
	net, err := n.Open(hooks)
	if err != nil {
		t.Fatal(err)
	}
	run, err := dbnet.Start(net, db)
	if err != nil {
		t.Fatal(err)
	}
	for _, at := range times {
		state := n.Arrival(nil)
		state.Concepts = ipcg.Uniform(ipcg.No)
		run.Put(0, n.Token(n.Starts[0], state), at)
	}
	for fired := new(dbnet.Fired); fired != nil; {
		if fired, err = run.Step(); err != nil {
			t.Fatal(err)
		}
	}
	return run
}

// Whatever the oracle answers, the token gets to the output, and so it can from every marking on the way.
func TestCorrectFlowsComplete(t *testing.T) {
	for seed := range uint64(300) {
		flow := nettest.Flow(seed)
		if faults := append(flow.Index().Check(), flow.Defects...); len(faults) > 0 || len(translate.Obstacles(flow.Index())) > 0 {
			t.Fatalf("seed %d: the flow has faults %v, or an obstacle", seed, faults)
		}
		for world := range uint64(4) {
			if done := play(t, flow, &nettest.Oracle{Seed: world}, translate.Hooks{}, nil, 0).Take(0); len(done) != 1 {
				t.Fatalf("seed %d, world %d: %d tokens have completed", seed, world, len(done))
			}
		}
	}
}

// calm lets nothing fail and no group complete, and records the events.
type calm struct{ events []string }

func (*calm) Decide(semantics.Question) (yes, known bool) { return false, true }

func (c *calm) Observe(e semantics.Event) bool {
	c.events = append(c.events, e.Run.Node.ID+" "+e.Run.Name)
	return true
}

func TestBoundaryStopsAnEncryptedBody(t *testing.T) {
	encrypt, mapping := ft.Transform("encrypt", ipcg.Body{}, "payload"), ft.Transform("map", ipcg.Body{}, "/a")
	encrypt.Node.Gives.Encrypted, mapping.Node.Needs = ipcg.Yes, ipcg.Readable()
	flow := ft.New(encrypt, ft.Log("passes it on"), mapping)
	if done := play(t, flow, &calm{}, translate.Hooks{}, nil, 0).Take(0); len(done) > 0 {
		t.Error("the token has passed")
	}
	if found := translate.Obstacles(flow.Index()); len(found) != 1 || found[0].At.ID != "map" || found[0].Refused.Encrypted != ipcg.Yes {
		t.Errorf("obstacles: %+v", found)
	}
	detour := ft.New(ft.Router("r", ft.When("header x", encrypt), ft.Always()), mapping)
	endless := ft.New(ft.Call("c", "l", ipcg.CallOnce), ft.Local("l", ft.Call("self", "l", ipcg.CallOnce)))
	if len(translate.Obstacles(detour.Index())) != 0 || len(translate.Obstacles(endless.Index())) != 1 {
		t.Error("a way round must complete, and an endless recursion must not")
	}
}

func TestCyclesWithNoWayOutAreObstacles(t *testing.T) {
	loop := func(most int) *ipcg.Flow {
		s := ft.Call("loop", "l", ipcg.CallLoop)
		s.Node.Invokes.While, s.Node.Invokes.Max = &ipcg.Expression{Tree: &ipcg.Term{Op: ipcg.OpBoolean, Text: "true"}}, most
		return ft.New(s, ft.Local("l", ft.Log("log")))
	}
	ring := ft.New(ft.Log("a"), ft.Log("b"))
	ring.Edges[len(ring.Edges)-1].To = "a"
	call := ft.Call("c", "l", ipcg.CallOnce)
	handled := ft.New(call, ft.Local("l", ft.End("e", ipcg.EndFail), ft.Handler("h", ipcg.Handler{Resume: ipcg.ResumeFinish}, ft.Call("again", "l", ipcg.CallOnce))))
	for flow, want := range map[*ipcg.Flow]int{loop(0): 1, loop(5): 0, ring: 1, handled: 1} {
		if found := translate.Obstacles(flow.Index()); len(found) != want {
			t.Errorf("with the step %s: %+v", flow.Nodes[1].ID, found)
		}
	}
}

func database(t *testing.T) dbnet.Database {
	db, err := sqlite.Open()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	return db
}

func TestAggregatorTimesOutAfterItsLastMessage(t *testing.T) {
	aggregator := ft.Transform("collect", ipcg.Body{}, "payload")
	aggregator.Node.Type, aggregator.Node.Pattern, aggregator.Node.Window.To = ipcg.Merge, ipcg.PatternAggregator, 60
	oracle := &calm{}
	run := play(t, ft.New(aggregator, ft.Send("out")), oracle, translate.Hooks{}, database(t), 0, 10)
	if events := oracle.events; run.Now != 70 || len(events) != 7 || events[6] != "out " {
		t.Errorf("at %g s: %q", run.Now, events)
	}
}

func TestViolatedKeyRollsBack(t *testing.T) {
	put := ft.Program("put", ipcg.PatternStore, ipcg.Effects{Writes: ipcg.Set{ipcg.Named(ipcg.Store, "s")}})
	hooks := translate.Hooks{Statements: func(*ipcg.Node, translate.Token, translate.Token) []dbnet.Statement {
		return []dbnet.Statement{{SQL: "INSERT INTO entries VALUES ('s', 'same id', '')"}}
	}}
	done := play(t, ft.New(put), &calm{}, hooks, database(t), 0, 1).Take(0)
	if len(done) != 2 || done[0].(translate.Token).Exit.Outcome != translate.Returned || done[1].(translate.Token).Exit.Outcome != translate.Failed {
		t.Errorf("%+v", done)
	}
}
