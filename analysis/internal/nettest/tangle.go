package nettest

import (
	"math/rand/v2"
	"slices"

	ft "github.com/reco/reco/internal/flowtest"
	"github.com/reco/reco/ipcg"
)

// tangler writes two elements often and reads them seldom, so that whether a value is seen turns on one
// way through the frames.
type tangler struct{ generator }

// Tangle returns a flow in which fans, calls and handlers nest, and copies end in every way.
func Tangle(seed uint64) *ipcg.Flow {
	g := &tangler{generator{Rand: rand.New(rand.NewPCG(seed, 1))}}
	var steps []ft.Step
	for range g.IntN(3) {
		id := g.id()
		steps, g.locals = append(steps, ft.Local(id, slices.Concat(g.steps(1), g.handlers())...)), append(g.locals, id)
	}
	flow := ft.New(slices.Concat(steps, g.steps(2), g.handlers())...)
	for _, shown := range []*ipcg.Set{&flow.Endpoints[0].Reply, &flow.Endpoints[0].ReplyOnFailure} {
		if g.IntN(4) == 0 {
			*shown = ipcg.Set{ft.Element(g.element())}
		}
	}
	for _, n := range flow.Nodes {
		if n.Gather != nil && n.Gather.State == ipcg.SurvivorLatest && g.IntN(2) == 0 {
			n.Operation = ipcg.MergeChanges
		}
	}
	for _, s := range flow.Scopes {
		if g.IntN(12) == 0 {
			s.Transaction = "jdbc"
		}
	}
	return flow
}

func (g *tangler) element() string { return pick(&g.generator, "payload", "property p") }

func (g *tangler) handlers() []ft.Step {
	if g.IntN(2) == 0 {
		return nil
	}
	h := ipcg.Handler{Resume: pick(&g.generator, ipcg.ResumeFinish, ipcg.ResumeRethrow, ipcg.ResumeScope)}
	if g.IntN(8) == 0 {
		h.When = ft.Ref(g.element())
	}
	return []ft.Step{ft.Handler(g.id(), h, g.branch(g.IntN(2))...)}
}

func (g *tangler) branch(depth int) []ft.Step {
	steps := g.steps(depth)
	if g.IntN(4) == 0 {
		return append(steps, ft.End(g.id(), pick(&g.generator, ipcg.EndStop, ipcg.EndFail, ipcg.EndReturn, ipcg.EndEscalate)))
	}
	return steps
}

func (g *tangler) steps(depth int) (steps []ft.Step) {
	for range 1 + g.IntN(3) {
		steps = append(steps, g.any(depth))
	}
	return steps
}

func (g *tangler) any(depth int) ft.Step {
	switch kind := g.IntN(8 + 6*min(depth, 1)); {
	case kind == 0:
		return ft.Log(g.id(), g.element())
	case kind <= 2:
		s := ft.Program(g.id(), ipcg.PatternScript, ipcg.Effects{MayFail: true})
		if s.Node.Program = s.Node.ID; g.IntN(3) == 0 {
			written := ipcg.Set{ft.Element(g.element())}
			s.Node.Own.Writes, s.Node.Own.Overwrites = written, written[:g.IntN(2)]
		}
		return s
	case kind <= 4 && len(g.locals) > 0:
		s := ft.Call(g.id(), pick(&g.generator, g.locals...), pick(&g.generator, ipcg.CallOnce, ipcg.CallOnce, ipcg.CallMaybe, ipcg.CallLoop, ipcg.CallCopy))
		if s.Node.Invokes.Mode == ipcg.CallLoop && g.IntN(2) == 0 {
			s.Node.Arguments = []ipcg.Setting{{Key: "copy", Value: "true"}}
		}
		return s
	case kind <= 7:
		row := func() ipcg.Assignment {
			return ft.Row(g.element(), pick(&g.generator, ipcg.Constant(g.id()), ipcg.Constant(g.id()), ipcg.Constant(g.id()), ft.Ref(g.element()), nil))
		}
		return ft.Modifier(g.id(), []ipcg.Assignment{row(), row()}[:1+g.IntN(4)/3]...)
	case kind <= 9:
		return ft.Router(g.id(), ft.When("header "+g.id(), g.branch(depth-1)...), ft.Always(g.steps(depth-1)...))
	}
	return g.fan(depth)
}

func (g *tangler) fan(depth int) ft.Step {
	gather := pick(&g.generator, g.gather(), g.gather(), g.gather(), nil)
	s := ft.Multicast(g.id(), gather, ft.Always(g.branch(depth-1)...), ft.Always(g.steps(depth-1)...))
	if g.IntN(3) == 0 {
		s = ft.Split(g.id(), ipcg.Carry{From: "/a/b", To: "/b"}, gather, g.steps(depth-1)...)
	}
	s.Node.Fan = &ipcg.Fan{Parallel: g.IntN(3) == 0, StopOnError: g.IntN(2) == 0}
	return s
}
