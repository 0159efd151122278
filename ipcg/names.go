package ipcg

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"
)

// Names hands out ids and file names that a flow and its source do not have. Edits that are applied
// together must get theirs from the same Names.
type Names struct {
	flow  *Flow
	given map[string]bool
}

// Names returns a source of new names for f.
func (f *Flow) Names() *Names { return &Names{flow: f, given: map[string]bool{}} }

// Step gives a specified step its id, in the style of the source, and returns it.
func (ns *Names) Step(step *Node) *Node {
	k, _ := ns.flow.Engine.Editor.kind(step)
	step.ID = ns.take(cmp.Or(k.Prefix, string(step.Pattern)+"-"), "")
	return step
}

// Scope returns an id for a new process or block.
func (ns *Names) Scope() string {
	if ns.flow.Engine.Editor.Draws() {
		return ns.take("Process_", "")
	}
	return ns.take(ns.flow.ID+"-part-", "")
}

// File returns a name for a generated resource: a number between stem and extension.
func (ns *Names) File(stem, extension string) string { return ns.take(stem, extension) }

func (ns *Names) take(prefix, suffix string) string {
	f := ns.flow
	for number := 1; ; number++ {
		name := prefix + strconv.Itoa(number) + suffix
		packed := func(r Resource) bool { return strings.EqualFold(path.Base(r.Path), name) }
		if !ns.given[name] && f.node(name) == nil && f.scope(name) == nil && !slices.ContainsFunc(f.Resources, packed) && !strings.Contains(f.Text, name) {
			ns.given[name] = true
			return name
		}
	}
}
