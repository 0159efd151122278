package live

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/reco/reco/analysis/internal/cfg"
	"github.com/reco/reco/ipcg"
)

// Analysis holds what is live in one flow.
type Analysis struct {
	*table
	graph *cfg.Graph
	in    []bitset.BitSet // by the order of a point
	steps map[*ipcg.Node]*step
	parts map[part]*ipcg.Shape
	// live and failure serve one transfer after the other, and seen one search for a reader.
	live, failure, seen bitset.BitSet
}

// step is what the analysis keeps of a node, over all its occurrences.
type step struct {
	program ipcg.Effects
	reads   bitset.BitSet
	groups  [][]int // the indices of the assignments that run in order
	// afterProgram and afterBody are what is live right after the program, and after the last assignment to the payload.
	afterProgram, afterBody bitset.BitSet
	bodyRow                 int
	// targets tells how surely the target of each assignment is read right after it.
	targets []Level
}

// Solve runs the analysis to its fixed point.
func Solve(g *cfg.Graph) *Analysis {
	a := &Analysis{
		table: newTable(g.Index), graph: g, in: make([]bitset.BitSet, len(g.Points)),
		steps: make(map[*ipcg.Node]*step, len(g.Index.Flow.Nodes)), parts: map[part]*ipcg.Shape{},
	}
	const wordSize, mostWords = 64, 8
	width := min(cap(a.facts)/wordSize+1, mostWords) // the sets grow if that is too little
	words := make([]uint64, width*len(a.in))
	for i := range a.in {
		a.in[i].SetBitsetFrom(words[i*width : (i+1)*width : (i+1)*width])
	}
	// times has when each point was last worked out, and when its result last grew.
	times, now := make([]struct{ visited, grown int32 }, len(g.Points)), int32(0)
	stale := func(p *cfg.Point) bool {
		for next := range p.Next {
			if times[next.Order].grown >= times[p.Order].visited {
				return true
			}
		}
		return times[p.Order].visited == 0
	}
	for grew := true; grew; {
		grew = false
		for i, p := range slices.Backward(g.Points) {
			if !stale(p) {
				continue
			}
			now++
			times[i].visited = now
			if in := a.transfer(p); in.DifferenceCardinality(&a.in[i]) > 0 {
				a.in[i].InPlaceUnion(in)
				times[i].grown, grew = now, true
			}
		}
	}
	return a
}

func (a *Analysis) step(n *ipcg.Node) *step {
	if s := a.steps[n]; s != nil {
		return s
	}
	s := &step{program: a.graph.Index.ProgramEffects(n), bodyRow: -1, targets: make([]Level, len(n.Assignments))}
	a.steps[n] = s
	a.readFirst(&s.reads, s.program.Reads, n)
	if n.Body.Input != nil {
		a.add(&s.reads, a.payload, Need{Shape: n.Body.Input, By: n})
	}
	if len(n.Body.Carries) > 0 {
		a.add(&s.reads, a.payload, Need{Level: OnFailure, By: n})
	}
	var names []string
	for i, row := range n.Assignments {
		group := slices.Index(names, row.Group)
		if group < 0 {
			group, names, s.groups = len(names), append(names, row.Group), append(s.groups, nil)
		}
		if s.groups[group] = append(s.groups[group], i); row.Target.Kind == ipcg.Payload {
			s.bodyRow = i
		}
	}
	return s
}

// transfer returns what is live before p, given what is live after it.
func (a *Analysis) transfer(p *cfg.Point) *bitset.BitSet {
	live, failure := a.live.ClearAll(), a.failure.ClearAll()
	for _, arc := range p.Arcs {
		a.along(live, arc)
	}
	// Many payloads take the way to a handler, so the schema that it expects says nothing about any one of them.
	if p.Fail != nil {
		failure.InPlaceUnion(&a.in[p.Fail.Order])
		failure.InPlaceDifference(&a.hints)
	}
	if p.Node != nil && p.Node.Ending == ipcg.EndFail {
		live.InPlaceDifference(&a.hints)
	}
	if p.Node == nil {
		level := Read
		if p.Failed {
			level = OnFailure
		}
		a.read(live, p.Reads, level, nil)
		live.InPlaceUnion(failure)
		return live
	}
	s := a.step(p.Node)
	a.assignments(live, failure, p.Node, s)
	if a.graph.Index.Flow.Engine.RecallsInput && p.Node.Type == ipcg.Start && len(p.Node.Endpoints) > 0 {
		a.add(live, a.payload, Need{Level: Maybe})
	}
	s.afterProgram.InPlaceUnion(live)

	var carried []Need
	if len(p.Node.Body.Carries) > 0 {
		carried = a.carry(a.needs(live, a.payload), p.Node.Body.Carries)
	}
	for _, e := range s.program.Overwrites {
		a.overwrite(live, e)
	}
	for _, need := range carried {
		a.add(live, a.payload, need)
	}
	live.InPlaceUnion(&s.reads)
	if s.program.MayFail {
		live.InPlaceUnion(failure)
	}
	return live
}

// along adds to live what is live at the end of an arc, as far as it travels along it.
func (a *Analysis) along(live *bitset.BitSet, arc cfg.Arc) {
	next := &a.in[arc.To.Order]
	if arc.Payload == cfg.Passes && arc.State == cfg.Passes {
		live.InPlaceUnion(next)
		return
	}
	for number := range next.EachSet() {
		f, passage := a.facts[number], arc.State
		if f.holder == a.payload {
			passage = arc.Payload
		}
		switch {
		case passage == cfg.Passes:
			live.Set(number)
		case passage == cfg.MayPass && f.Shape == nil:
			f.Level = min(f.Level, Maybe)
			a.add(live, f.holder, f.Need)
		}
	}
}

func (a *Analysis) overwrite(live *bitset.BitSet, e ipcg.Element) {
	switch h := a.holder(e); {
	case h == nil || e.Maybe || e.Path != "":
	case a.graph.Index.Flow.Engine.FoldsHeaders:
		for _, alias := range a.aliases(e) {
			a.remove(live, alias)
		}
	default:
		a.remove(live, h)
	}
}
