package verify

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/reco/reco/ipcg"
)

// outsideNets names a change that the nets may not show.
func (c check) outsideNets() string {
	before, after := c.flows[0].Flow, c.flows[1].Flow
	for _, a := range before.Parameters {
		for _, b := range after.Parameters {
			if a.Name == b.Name && a.Used && b.Used && (a.Value != b.Value || a.Defined != b.Defined) {
				return fmt.Sprintf("the parameter %s has another value", a.Name)
			}
		}
	}
	if n := c.reconfigured(); n != nil {
		return label(n) + " has other settings"
	}
	if n := c.movedAcrossCall(); n != nil {
		return label(n) + " can fail and has moved across a call; it is unconfirmed whether a handler gets the failures of a called process"
	}
	for i, x := range c.flows {
		for _, d := range x.Flow.Defects {
			if !slices.Contains(c.flows[1-i].Flow.Defects, d) {
				return "only one of the flows has this defect: " + d.Message
			}
		}
	}
	if c.files && looseEdges(c.flows[0]) != looseEdges(c.flows[1]) {
		return "only one of the flows has a connection that lacks one of its steps"
	}
	if c.files {
		return cmp.Or(changedResource(before, after), changedResource(after, before), changedSurroundings(before, after))
	}
	return ""
}

func looseEdges(x *ipcg.Index) (count int) {
	for _, e := range x.Flow.Edges {
		if x.Node(e.From) == nil || x.Node(e.To) == nil {
			count++
		}
	}
	return count
}

// changedResource names a file that a uses, perhaps by a name that it computes, and that b does not have so.
func changedResource(a, b *ipcg.Flow) string {
	opaque := slices.ContainsFunc(a.Nodes, func(n *ipcg.Node) bool { return n.Own.Opaque != "" })
	for _, r := range a.Resources {
		if !r.Used {
			continue
		}
		switch at := slices.IndexFunc(b.Resources, func(other ipcg.Resource) bool { return other.Path == r.Path }); {
		case at >= 0 && b.Resources[at].Checksum != r.Checksum:
			return "the file " + r.Path + " has changed"
		case at >= 0 || r.Checksum == "" || slices.ContainsFunc(a.Nodes, func(n *ipcg.Node) bool { return n.Resource == r.Path }):
		case opaque || r.Kind == "library":
			return "only one of the flows has the file " + r.Path
		}
	}
	return ""
}

// changedSurroundings leaves out the files that one side lacks, since of a project optimize writes only those
// that it has changed.
func changedSurroundings(before, after *ipcg.Flow) string {
	if before.Engine.Surroundings == nil || after.Engine.Surroundings == nil {
		return ""
	}
	a, b := before.Engine.Surroundings(), after.Engine.Surroundings()
	for _, name := range slices.Sorted(maps.Keys(a)) {
		if other, ok := b[name]; ok && other != a[name] {
			return "there is a change to " + name + ", which the flow may use"
		}
	}
	return ""
}

// steering are the steps whose settings can mean more than the frames of a net show.
var steering = []ipcg.Pattern{ipcg.PatternMulticast, ipcg.PatternLoop, ipcg.PatternBlock, ipcg.PatternBalancer}

// reconfigured returns a steering step that has taken the place of one with another program, or nil.
func (c check) reconfigured() *ipcg.Node {
	surplus := map[[2]string]int{}
	for i, x := range c.flows {
		for _, n := range x.Flow.Nodes {
			if slices.Contains(steering, n.Pattern) && (n.Pattern != ipcg.PatternMulticast || !slices.Contains(c.assume, AnyOrder)) {
				surplus[[2]string{string(n.Pattern), n.Program}] += 2*i - 1
			}
		}
	}
	for _, n := range c.flows[1].Flow.Nodes {
		if len(surplus) == 0 || surplus[[2]string{string(n.Pattern), n.Program}] <= 0 {
			continue
		}
		for key, count := range surplus {
			if count < 0 && key[0] == string(n.Pattern) {
				return n
			}
		}
	}
	return nil
}
