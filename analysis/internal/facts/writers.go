package facts

import (
	"slices"

	"github.com/reco/reco/analysis/internal/cfg"
	"github.com/reco/reco/ipcg"
)

// maxWriters bounds the list for one point. A longer one says nothing of use.
const maxWriters = 8

// PayloadWriters returns the steps that may have been the last to write the payload that reaches n,
// or none if they are too many.
func (f *Facts) PayloadWriters(n *ipcg.Node) []*ipcg.Node {
	var all []*ipcg.Node
	for _, p := range f.Graph.Of(n) {
		all, _ = addWriters(all, f.writers()[p.Order])
	}
	if len(all) > maxWriters {
		return nil
	}
	return all
}

func payloadWriters(g *cfg.Graph) [][]*ipcg.Node {
	in := make([][]*ipcg.Node, len(g.Points))
	for changed := true; changed; {
		changed = false
		for i, p := range g.Points {
			pass := func(to *cfg.Point, writers []*ipcg.Node) {
				var grew bool
				in[to.Order], grew = addWriters(in[to.Order], writers)
				changed = changed || grew && to.Order <= i // a later point is still to come
			}
			out := in[i]
			if p.Node != nil && g.Index.Effects(p.Node).Writes.Overlaps(ipcg.All(ipcg.Payload)) {
				out = []*ipcg.Node{p.Node}
			}
			for _, arc := range p.Arcs {
				if arc.Payload != cfg.Stays {
					pass(arc.To, out)
				}
			}
			if p.Fail != nil {
				pass(p.Fail, in[i])
			}
		}
	}
	return in
}

func addWriters(to, more []*ipcg.Node) (_ []*ipcg.Node, grew bool) {
	if len(to) == 0 {
		return slices.Clip(more), len(more) > 0
	}
	for _, n := range more {
		if len(to) <= maxWriters && !slices.Contains(to, n) {
			to, grew = append(to, n), true
		}
	}
	return to, grew
}
