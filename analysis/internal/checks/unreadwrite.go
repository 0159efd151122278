package checks

import (
	"fmt"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/ipcg"
)

var unreadWrite = check("unread-write",
	"A step sets headers, properties or variables, and no step, receiver, sender or called flow of the catalog reads "+
		"those values. A step gets one finding for all.",
	func(p *analysis.Pass, f *facts.Facts) {
		unread := map[string]ipcg.Set{}
		for _, e := range f.Linked().Named() {
			if e.Usage == analysis.Unused {
				unread[e.Origin] = append(unread[e.Origin], ipcg.Named(e.Kind, e.Path))
			}
		}
		for _, n := range p.Flow.Nodes {
			if set := unread[n.ID]; len(set) > 0 && f.Node(n.ID) == n && n.Type != ipcg.Start && !f.Scope(n.Scope).Shared {
				p.Report(unreadIn(f, n, ipcg.Set{}.With(set...)))
			}
		}
	})

func unreadIn(f *facts.Facts, n *ipcg.Node, set ipcg.Set) analysis.Finding {
	names, values := make([]string, len(set)), "that value"
	for i, e := range set {
		names[i] = e.String()
	}
	if len(set) > 1 {
		values = "those values"
	}
	finding := analysis.Finding{
		Severity: analysis.Info, Step: n.ID, Subject: "writes", Fix: "Remove the assignment, or mend the name where it was meant to be read.",
		Message: fmt.Sprintf("%s sets the %s, and nothing reads %s", facts.Label(n), listed(names), values),
	}
	for _, site := range f.Effects(n).Sites {
		if site.Write && site.Element == set[0] {
			finding.File, finding.Line = site.Position.File, site.Position.Line
			break
		}
	}
	return finding
}
