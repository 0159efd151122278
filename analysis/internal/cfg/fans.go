package cfg

import (
	"slices"

	"github.com/reco/reco/ipcg"
)

// arc returns the arc for an edge into n. What a gather discards does not enter it.
func (o *occurrence) arc(e *ipcg.Edge, n *ipcg.Node, share float64) Arc {
	a := Arc{To: o.points[n], Edge: e, Share: share}
	if a.To.Before != nil {
		a.To = a.To.Before
	}
	if n.Gather != nil && n.Gather.Payload == ipcg.SurvivorOriginal {
		a.Payload = Stays
	}
	if n.Gather != nil && n.Gather.State == ipcg.SurvivorOriginal {
		a.State = Stays
	}
	return a
}

// fans adds the ways in which the state from before a splitter or multicast outlives the copies,
// and returns the exits of the nodes that run on copies.
func (b *builder) fans(members []*ipcg.Node, o *occurrence, inside exits) map[*ipcg.Node]exits {
	inRegion := map[*ipcg.Node]exits{}
	for _, n := range members {
		if n.Fan == nil {
			continue
		}
		region, known := b.regions[n]
		if !known {
			region = b.x.Region(n)
			b.regions[n] = region
		}
		fan := o.points[n]
		fan.Before.link(fan, 1)
		if region.Leaks {
			fan.Before.Arcs = append(fan.Before.Arcs, Arc{To: inside.back, Payload: MayPass, State: MayPass})
		}
		if n.Fan.StopOnError || !latestSurvives(region) {
			fan.Before.Fail = inside.fail
		}
		stop, fail := b.gathers(fan, region, o)
		for _, member := range region.Nodes {
			to, nested := inRegion[member]
			if !nested {
				to = exits{inside.back, b.junction(inside.stop, 1), b.junction(inside.fail, 0), inside.resumes}
				inRegion[member] = to
			}
			to.stop.link(stop, 0)
			to.fail.link(fail, 0)
		}
	}
	return inRegion
}

func latestSurvives(region ipcg.Region) bool {
	return !region.Leaks && !slices.ContainsFunc(region.Gathers, func(n *ipcg.Node) bool {
		return n.Gather.Payload != ipcg.SurvivorLatest || n.Gather.State != ipcg.SurvivorLatest
	})
}

// gathers connects a fan to its gathers. A copy that stops, is handled or fails may be gathered all
// the same: it gets there through the junctions returned.
func (b *builder) gathers(fan *Point, region ipcg.Region, o *occurrence) (stop, fail *Point) {
	stop, fail = b.point(Point{}), b.point(Point{})
	o.finish.link(stop, 0)
	for _, n := range region.Gathers {
		gather, g := o.points[n], *n.Gather
		gather.Openers = append(gather.Openers, fan)
		fan.Before.Arcs = append(fan.Before.Arcs, b.bypass(fan.Node, gather))
		stop.Arcs = append(stop.Arcs, Arc{
			To: gather, Payload: mayPassIf(g.Payload != ipcg.SurvivorOriginal), State: mayPassIf(g.State != ipcg.SurvivorOriginal),
		})
		fail.Arcs = append(fail.Arcs, Arc{
			To: gather, Payload: mayPassIf(g.Payload == ipcg.SurvivorAny), State: mayPassIf(g.State == ipcg.SurvivorAny),
		})
	}
	return stop, fail
}

// bypass carries the state from before a fan to its gather. Where the last copy wins, that state
// still survives if a splitter makes no copy, or if a copy removes a property: those are merged.
func (b *builder) bypass(fan *ipcg.Node, gather *Point) Arc {
	a, g, splits := Arc{To: gather}, gather.Node.Gather, fan.Type != ipcg.Fork
	switch g.Payload {
	case ipcg.SurvivorAny:
		a.Payload = MayPass
	case ipcg.SurvivorLatest:
		a.Payload = mayPassIf(splits)
	case ipcg.SurvivorCombined:
		a.Payload = Stays
	case ipcg.SurvivorOriginal:
	}
	if g.State == ipcg.SurvivorLatest {
		a.State = mayPassIf(splits || slices.ContainsFunc(b.x.Flow.Nodes, removesProperty))
	}
	return a
}

func removesProperty(n *ipcg.Node) bool {
	return slices.ContainsFunc(n.Assignments, func(a ipcg.Assignment) bool {
		return a.Target.Kind != ipcg.Header && a.Target.Kind != ipcg.Payload && (a.Value == nil || a.Value.Language != "constant")
	})
}

func mayPassIf(possible bool) Passage {
	if possible {
		return MayPass
	}
	return Stays
}
