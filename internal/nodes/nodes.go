// Package nodes looks up the settings of a step.
package nodes

import "github.com/reco/reco/ipcg"

// Argument returns the value of a step's first argument with that key, or "".
func Argument(n *ipcg.Node, key string) string {
	for _, a := range n.Arguments {
		if a.Key == key {
			return a.Value
		}
	}
	return ""
}

// Expression returns a step's first expression with that role, or nil.
func Expression(n *ipcg.Node, role string) *ipcg.Expression {
	for _, e := range n.Expressions {
		if e != nil && e.Role == role {
			return e
		}
	}
	return nil
}
