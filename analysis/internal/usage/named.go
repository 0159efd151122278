package usage

import (
	"slices"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/live"
	"github.com/reco/reco/analysis/internal/overlap"
	"github.com/reco/reco/ipcg"
)

// Named returns the usage of the headers, properties and variables that a reachable step sets by
// name, or that its sender may bring.
func Named(x *ipcg.Index, l *live.Analysis, n *ipcg.Node) []analysis.Element {
	var order ipcg.Set
	levels := map[ipcg.Element]live.Level{}
	note := func(e ipcg.Element, level live.Level) {
		if e.Wild || e.Kind == ipcg.Payload || e.Kind == ipcg.Store {
			return
		}
		e = ipcg.Named(e.Kind, e.Name)
		if _, seen := levels[e]; !seen {
			order = append(order, e)
		}
		levels[e] = max(levels[e], level)
	}
	for _, endpoint := range x.Endpoints(n) {
		for _, e := range endpoint.Admits {
			if !e.Maybe && !x.Flow.Engine.Reserves(e) {
				note(e, l.AfterProgram(n).Level(e))
			}
		}
	}
	sites := x.ProgramEffects(n).Sites
	readsBack := overlap.NewIndex(namedReads(sites))
	for _, site := range sites {
		if site.Write && readsBack.Has(site.Element) {
			note(site.Element, live.Read)
		} else if site.Write {
			note(site.Element, l.AfterProgram(n).Level(site.Element))
		}
	}
	for i, row := range n.Assignments {
		if row.Value != nil {
			note(row.Target, l.Target(n, i))
		}
	}

	elements := make([]analysis.Element, len(order))
	for i, e := range order {
		r := reading{level: levels[e]}
		if r.level > live.Dead {
			r.by = l.Reader(n, e, r.level)
		}
		elements[i] = r.element(e.Name, 1)
		elements[i].Origin, elements[i].Kind = n.ID, e.Kind
	}
	return elements
}

// namedReads returns what the sites read beside the payload, if any of them writes.
func namedReads(sites []ipcg.Site) (reads []ipcg.Element) {
	if !slices.ContainsFunc(sites, func(site ipcg.Site) bool { return site.Write }) {
		return nil
	}
	for _, site := range sites {
		if !site.Write && site.Element.Kind != ipcg.Payload {
			reads = append(reads, site.Element)
		}
	}
	return reads
}
