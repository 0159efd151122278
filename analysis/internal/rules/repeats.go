package rules

import (
	"slices"

	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/ipcg"
)

// repeat is a sequence that a flow has several times.
type repeat [][]*ipcg.Node

// gain is the number of steps that sharing the sequence saves.
func (r repeat) gain(f *facts.Facts) int {
	if len(r) == 0 {
		return 0
	}
	gain := (len(r)-1)*len(r[0]) - len(r)
	if f.Flow.Engine.Editor.Draws() {
		gain -= 2 // the start and the end
	}
	return gain
}

// repeats returns the sequences that are worth sharing, the best first and those that a handler
// binds last. No step is in two of them.
func repeats(f *facts.Facts) (chosen []repeat) {
	var work, found, bound []repeat
	byProgram, chains := map[string]int{}, chainsOf(f)
	for _, n := range f.Flow.Nodes {
		if chains[n].rest == nil {
			continue
		}
		key := programKey(n)
		if _, seen := byProgram[key]; !seen {
			byProgram[key], work = len(work), append(work, nil)
		}
		work[byProgram[key]] = append(work[byProgram[key]], chains[n].rest[:1])
	}
	for ; len(work) > 0; work = work[1:] {
		for _, r := range work[0].byLastStep(f, chains) {
			if free := r.unhandled(f); free.gain(f) > 0 {
				found = append(found, free)
			} else if r.gain(f) > 0 {
				bound = append(bound, r)
			}
			work = append(work, r.longer())
		}
	}
	byGain := func(a, b repeat) int { return b.gain(f) - a.gain(f) }
	slices.SortStableFunc(found, byGain)
	slices.SortStableFunc(bound, byGain)
	used := map[*ipcg.Node]bool{}
	isUsed := func(steps []*ipcg.Node) bool {
		return slices.ContainsFunc(steps, func(n *ipcg.Node) bool { return used[n] })
	}
	for _, r := range append(found, bound...) {
		if !slices.ContainsFunc(r, isUsed) {
			for _, n := range slices.Concat(r...) {
				used[n] = true
			}
			chosen = append(chosen, r)
		}
	}
	return chosen
}

// link is the place of a step in its chain: a longest sequence of steps that can move to another process.
type link struct {
	// rest is the chain from the step on. A copy is a start of it, and grows within its capacity.
	rest []*ipcg.Node
	// position counts on through all chains.
	position int
}

func chainsOf(f *facts.Facts) map[*ipcg.Node]link {
	movable := func(n *ipcg.Node) bool { return portable(f, n) && !n.Pinned }
	links := make(map[*ipcg.Node]link, len(f.Flow.Nodes))
	for _, n := range f.Flow.Nodes {
		if !movable(n) || movable(f.Node(f.In(n)[0].From)) {
			continue
		}
		var chain []*ipcg.Node
		for ; movable(n); n = f.Node(f.Out(n)[0].To) {
			chain = append(chain, n)
		}
		for i, member := range chain {
			links[member] = link{slices.Clip(chain[i:]), len(links)}
		}
	}
	return links
}

// programKey is equal for steps that are alike, and for few others.
func programKey(n *ipcg.Node) string {
	if len(n.Assignments) > 0 {
		return n.Program + n.Assignments[0].Program
	}
	return n.Program
}

// byLastStep sorts sequences that are alike but for their last steps into repeats whose copies do not overlap.
func (r repeat) byLastStep(f *facts.Facts, chains map[*ipcg.Node]link) (groups []repeat) {
	if len(r) < 2 {
		return nil
	}
	length, byProgram := len(r[0]), map[string][]int{}
	// Of a group, at most one copy starts in each stretch of that length.
	starts := map[[2]int]int{}
	for _, steps := range r {
		key, start := programKey(steps[length-1]), chains[steps[0]].position
		i := slices.IndexFunc(byProgram[key], func(at int) bool {
			first := groups[at][0]
			return alike(f, first[length-1], steps[length-1]) && f.Scope(first[0].Scope).Transaction == f.Scope(steps[0].Scope).Transaction
		})
		if i < 0 {
			i, byProgram[key], groups = len(byProgram[key]), append(byProgram[key], len(groups)), append(groups, nil)
		}
		at, stretch := byProgram[key][i], start/length
		overlaps := func(stretch int) bool {
			other, taken := starts[[2]int{at, stretch}]
			return taken && max(start-other, other-start) < length
		}
		if !overlaps(stretch-1) && !overlaps(stretch) && !overlaps(stretch+1) {
			starts[[2]int{at, stretch}], groups[at] = start, append(groups[at], steps)
		}
	}
	return slices.DeleteFunc(groups, func(g repeat) bool { return len(g) < 2 })
}

// longer returns the copies that can be extended by a step, extended.
func (r repeat) longer() (longer repeat) {
	for _, steps := range r {
		if len(steps) < cap(steps) {
			longer = append(longer, steps[:len(steps)+1])
		}
	}
	return longer
}

// unhandled returns the copies that no handler binds to their process.
func (r repeat) unhandled(f *facts.Facts) repeat {
	return slices.DeleteFunc(slices.Clone(r), func(steps []*ipcg.Node) bool { return handled(f, steps) })
}

// handled reports whether a sequence can fail in a process that has a handler.
func handled(f *facts.Facts, steps []*ipcg.Node) bool {
	return slices.ContainsFunc(f.Flow.Scopes, func(s *ipcg.Scope) bool { return s.Kind == ipcg.ScopeHandler && s.Parent == steps[0].Scope }) &&
		slices.ContainsFunc(steps, func(n *ipcg.Node) bool { return f.Effects(n).MayFail || n.Invokes != nil })
}
