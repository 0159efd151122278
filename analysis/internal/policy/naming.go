package policy

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/internal/config"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

var naming = &Rule{
	ID: "naming", Severity: analysis.Warning,
	Doc: "A name breaks one of the team's conventions. The check does nothing until the configuration has a section naming.",
	Fix: "Rename it.",
	run: func(c *check) {
		if len(c.policy.config.Naming) == 0 {
			return
		}
		c.names(func(n name) {
			for _, rule := range c.policy.config.Naming {
				applies := slices.ContainsFunc(rule.For, func(w config.Word) bool { return slices.Contains(n.kinds, w.Text) })
				if applies && rule.Type.Admit(n.types...) && !rule.Scheme.Holds(n.text) {
					c.reportWith(cmp.Or(rule.Message, c.rule.Fix), n.at.about(n.kinds[0]+" "+n.text+" "+rule.Scheme.Demand),
						"the name %q of the %s must %s", brief(n.text), strings.ReplaceAll(strings.TrimSuffix(n.kinds[0], "-name"), "-", " "), rule.Scheme.Demand)
				}
			}
		})
	},
}

// name is something that has one.
type name struct {
	text string
	at   spot
	// kinds are the values of "for" that select it, the narrowest first, and types those of "type".
	kinds, types []string
}

// nameKinds are the values of a naming rule's "for".
var nameKinds = func() []string {
	kinds := strings.Fields(`flow-name flow-id package sender receiver channel sender-channel receiver-channel
		process main-process local-process exception-handler route parameter header property variable store
		file script-file mapping-file stylesheet-file schema-file library-file step`)
	for _, pattern := range ipcg.Patterns() {
		kinds = append(kinds, string(pattern)+"-step")
	}
	return kinds
}()

var scopeKinds = map[ipcg.ScopeKind][]string{
	ipcg.ScopeMain: {"main-process", "process"}, ipcg.ScopeLocal: {"local-process", "process"}, ipcg.ScopeHandler: {"exception-handler"},
}

func (c *check) names(visit func(name)) {
	f := c.Flow
	offer := func(text string, at spot, kinds []string, types ...string) {
		if text != "" && kinds != nil {
			visit(name{text, at, kinds, types})
		}
	}
	offer(f.Name, c.atFlow(), []string{"flow-name"}, f.Kind)
	offer(f.ID, c.atFlow(), []string{"flow-id"}, f.Kind)
	offer(f.Package, c.atFlow(), []string{"package"}, f.Kind)
	for _, s := range f.Scopes {
		offer(s.Name, atScope(s), scopeKinds[s.Kind])
	}
	for _, direction := range []ipcg.Direction{ipcg.Sender, ipcg.Receiver} {
		systems := map[string]bool{}
		c.endpoints(direction, func(e *ipcg.Endpoint, at spot) {
			if system := e.Name + "\x00" + e.Adapter; !systems[system] && c.Node(at.step).Pattern != ipcg.PatternTimer {
				systems[system] = true
				offer(e.Name, at, []string{string(direction)}, e.Alias, e.Adapter)
			}
			offer(e.Label, at, []string{string(direction) + "-channel", "channel"}, e.Alias, e.Adapter)
		})
	}
	for _, p := range f.Parameters {
		offer(p.Name, c.atFlow().or(p.Position), []string{"parameter"})
	}
	for _, r := range f.Resources {
		at := spot{position: ipcg.Position{File: r.Path, Line: 1}}
		offer(path.Base(r.Path), at, []string{r.Kind + "-file", "file"}, strings.TrimPrefix(path.Ext(r.Path), "."))
	}
	c.stepNames(visit)
	c.elementNames(visit)
}

// stepNames takes the id of a step that has no name, unless the source gives it no id either.
func (c *check) stepNames(visit func(name)) {
	for _, n := range c.Flow.Nodes {
		if n.Implicit {
			continue
		}
		if text := cmp.Or(n.Name, n.ID); n.Name != "" || !n.Numbered {
			visit(name{text, atStep(n), []string{string(n.Pattern) + "-step", "step"}, []string{n.Operation, n.Origin.Kind}})
		}
		for _, e := range c.Out(n) {
			if n.Type == ipcg.Condition && e.Name != "" {
				visit(name{e.Name, atStep(n).or(e.Origin.Position), []string{"route"}, nil})
			}
		}
	}
}

// elementNames has each element that the author chose to write, where that first happens. The names
// that the runtime reserves are not the author's to choose.
func (c *check) elementNames(visit func(name)) {
	seen := map[ipcg.Element]bool{}
	for _, n := range c.Flow.Nodes {
		note := func(e ipcg.Element, position ipcg.Position) {
			if key := ipcg.Named(e.Kind, e.Name); !e.Wild && e.Name != "" && !seen[key] && !c.isReserved(e) {
				seen[key] = true
				visit(name{e.Name, atStep(n).or(position), []string{string(e.Kind)}, nil})
			}
		}
		for _, a := range n.Assignments {
			if a.Value != nil && a.Target.Kind == ipcg.Store { // a variable that outlives the message
				a.Target.Kind, a.Target.Name = ipcg.Variable, path.Base(a.Target.Name)
			}
			if a.Value != nil {
				note(a.Target, ipcg.Position{})
			}
		}
		for _, site := range n.Own.Sites {
			if site.Write {
				note(site.Element, site.Position)
			}
		}
		if store := nodes.Argument(n, "store"); n.Pattern == ipcg.PatternStore && !strings.Contains(store, "{") {
			note(ipcg.Named(ipcg.Store, store), ipcg.Position{})
		}
	}
}

func (c *check) isReserved(e ipcg.Element) bool {
	return slices.ContainsFunc(c.Flow.Engine.Reserved, func(r ipcg.Element) bool {
		return r.Kind == e.Kind && ipcg.Element{Kind: ipcg.Header, Name: r.Name, Wild: r.Wild}.Overlaps(ipcg.Named(ipcg.Header, e.Name))
	})
}
