package picture

import (
	"github.com/reco/reco/internal/secrets"
	"github.com/reco/reco/ipcg"
)

// maskLabels hides secrets before a label is cut or wrapped, after which none could be recognised.
func maskLabels(model *ipcg.Flow) *ipcg.Flow {
	f := *model
	f.Name, f.Nodes = secrets.Text(f.Name), make([]*ipcg.Node, len(model.Nodes))
	for i, n := range model.Nodes {
		if name := secrets.Text(n.Name); name != n.Name { // a node is large, and seldom needs a copy
			n = new(*n)
			n.Name = name
		}
		f.Nodes[i] = n
	}
	f.Scopes = copies(f.Scopes, func(s *ipcg.Scope) { s.Name = secrets.Text(s.Name) })
	f.Endpoints = copies(f.Endpoints, func(e *ipcg.Endpoint) { e.Name, e.Address = secrets.Text(e.Name), secrets.Value("", e.Address) })
	f.Edges = copies(f.Edges, func(e *ipcg.Edge) {
		if e.Name = secrets.Text(e.Name); e.Condition != nil {
			e.Condition = new(*e.Condition)
			e.Condition.Text = secrets.Value("", e.Condition.Text)
		}
	})
	return &f
}

func copies[T any](items []*T, edit func(*T)) []*T {
	own := make([]*T, len(items))
	for i, item := range items {
		own[i] = new(*item)
		edit(own[i])
	}
	return own
}
