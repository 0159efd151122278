package verify

import (
	"slices"
	"strings"

	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/internal/projection"
	"github.com/reco/reco/ipcg"
)

// asRequested is what endpoint-change grants: a query that selects fewer properties is the earlier query,
// whose reply then loses the others. It returns the second flow with its queries spelled so. That nothing
// misses those properties is left to the proof.
func asRequested(before, after *ipcg.Index) *ipcg.Index {
	var edits []ipcg.Edit
	names := after.Flow.Names()
	for _, n := range after.Flow.Nodes {
		old := before.Node(n.ID)
		if old == nil || !onlySelectsOtherwise(before, after, old, n) {
			continue
		}
		if keeps := selected(old, n); keeps != nil {
			filter := projection.Step(keeps)
			filter.Name, filter.Own.MayFail, filter.Needs = n.Name, false, ipcg.Concepts{}
			edits = append(edits, ipcg.Edit{Op: ipcg.Configure, Node: n.ID, Step: old}, ipcg.Edit{Op: ipcg.InsertAfter, Target: n.ID, Step: names.Step(&filter)})
		}
	}
	return edited(after, edits)
}

func edited(x *ipcg.Index, edits []ipcg.Edit) *ipcg.Index {
	if len(edits) == 0 {
		return x
	}
	flow, err := x.Flow.Apply(edits...)
	if err != nil {
		return x // the proof does without
	}
	return flow.Index()
}

// onlySelectsOtherwise reports whether two read-only calls differ in their $select, and in nothing else.
func onlySelectsOtherwise(before, after *ipcg.Index, a, b *ipcg.Node) bool {
	if a.Pattern != ipcg.PatternRequestReply || b.Pattern != a.Pattern || a.Body.Output == nil || len(a.Endpoints) != 1 || len(b.Endpoints) != 1 ||
		nodes.Argument(a, "query") == nodes.Argument(b, "query") {
		return false
	}
	p, q := before.Endpoints(a), after.Endpoints(b)
	alike := func(x, y []ipcg.Setting) bool { return slices.Equal(withoutSelect(x), withoutSelect(y)) }
	return len(p) == 1 && len(q) == 1 && p[0].ReadOnly && alike(p[0].Origin.Config, q[0].Origin.Config) &&
		alike(a.Arguments, b.Arguments) && alike(a.Origin.Config, b.Origin.Config) &&
		slices.Equal(a.Own.Reads, b.Own.Reads) && slices.Equal(a.Own.Writes, b.Own.Writes)
}

func withoutSelect(settings []ipcg.Setting) (rest []ipcg.Setting) {
	for _, s := range settings {
		if _, s.Value = projection.Option(s.Value, "$select"); s.Value != "" {
			rest = append(rest, s)
		}
	}
	slices.SortStableFunc(rest, func(a, b ipcg.Setting) int { return strings.Compare(a.Key, b.Key) })
	return rest
}

// selected returns what is the same in the replies to two queries, by the schema of the first: a set of
// entities. It is nil if the second asks for anything new.
func selected(a, b *ipcg.Node) (keeps ipcg.Set) {
	old, _ := projection.Option(nodes.Argument(a, "query"), "$select")
	now, _ := projection.Option(nodes.Argument(b, "query"), "$select")
	set, entity, properties := projection.Entities(a.Body.Output)
	var kept []string
	searchable, left := true, len(now)
	for _, p := range properties {
		entries := projection.Under(now, p.Name)
		if was := projection.Under(old, p.Name); len(entries) == 0 {
			searchable = searchable && p.Shape == nil && p.Name != entity
		} else if slices.Equal(entries, was) || len(old) == 0 && slices.Equal(entries, []string{p.Name}) {
			kept, left = append(kept, p.Name), left-len(entries)
		}
	}
	if left != 0 {
		return nil
	}
	ways := []string{"/" + set + "/" + entity + "/", "/*/*/"}
	if searchable { // what is gone can hold nothing that a search finds
		ways = append(ways, "//", "//"+entity+"/", "//"+entity+"//", "//"+set+"/"+entity+"/", "/*/*//", "/*//", ways[0]+"/")
	}
	for _, name := range kept {
		for _, way := range ways {
			keeps = append(keeps, ipcg.At(way+name))
		}
	}
	return keeps
}
