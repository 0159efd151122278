package facts

import (
	"github.com/reco/reco/analysis/internal/cfg"
	"github.com/reco/reco/ipcg"
)

// concepts propagates signed, encrypted and encoded forwards until nothing changes.
func concepts(g *cfg.Graph) map[*ipcg.Node]ipcg.Concepts {
	in := make([]ipcg.Concepts, len(g.Points)) // the zero value stands for "not reached yet"
	changed, at := true, 0
	reach := func(p *cfg.Point, c ipcg.Concepts) {
		if c = either(in[p.Order], c); c != in[p.Order] {
			in[p.Order], changed = c, changed || p.Order <= at // a later point is still to come
		}
	}
	for _, entry := range g.Entries {
		reach(entry, ipcg.Uniform(ipcg.Any))
	}
	for changed {
		changed = false
		for i, p := range g.Points {
			out := in[i]
			if at = i; out == (ipcg.Concepts{}) {
				continue
			}
			if p.Node != nil {
				out = Leaving(g.Index, p.Node, out)
			}
			for _, arc := range p.Arcs {
				if arc.Payload != cfg.Stays {
					reach(arc.To, out)
				}
			}
			if p.Fail != nil {
				reach(p.Fail, in[i].Or(out))
			}
		}
	}
	byNode := make(map[*ipcg.Node]ipcg.Concepts, len(g.Index.Flow.Nodes))
	for i, p := range g.Points {
		if p.Node != nil {
			byNode[p.Node] = either(byNode[p.Node], in[i])
		}
	}
	return byNode
}

func either(known, more ipcg.Concepts) ipcg.Concepts {
	if known == (ipcg.Concepts{}) {
		return more
	}
	return known.Or(more)
}

// Leaving returns the concepts of the payload after n. A step that may change the payload, and does
// not say how, can leave it in any state.
func Leaving(x *ipcg.Index, n *ipcg.Node, in ipcg.Concepts) ipcg.Concepts {
	if n.Gives == (ipcg.Concepts{}) && len(n.Body.Carries) == 0 && x.Effects(n).Writes.Overlaps(ipcg.All(ipcg.Payload)) {
		return ipcg.Uniform(ipcg.Any)
	}
	return in.After(n.Gives)
}
