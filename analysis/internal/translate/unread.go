package translate

import (
	"slices"

	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

// Whatever the engine does with a message, it does slot by slot: a fan saves, restores or chooses among the
// values of a slot, but moves none to another. So a value can show only if a program reads its slot while
// the value, or something made of it, is there. A trail follows it to all the steps where it can be.

// fate is a set of things that can become of a value in the scope where it is.
type fate uint8

const (
	isRead fate = 1 << iota
	// The value may be in a message that ends the scope, that ends the flow, or that has failed.
	returns
	stops
	fails
	// These two mark a fate that is being worked out, and one that has been in this round.
	pending
	settled
	marks = pending | settled
)

// After a few trails it pays to compile the whole flow, to see which slots anything reads. No more than
// maxTrails are kept.
const fewTrails, maxTrails = 16, 256

// spot is a step at which a value is. One that lies both inside a fan and behind its gather has two.
type spot struct {
	*site
	// fans are those that may be open there, inner ones first.
	fans []*site
}

func (s *site) anyhow() spot { return spot{s, s.fans} }

// to returns the spot at a step that follows.
func (s spot) to(next *site) spot {
	if len(s.fans) == 0 && s.node.Fan == nil {
		return spot{site: next}
	}
	return next.anyhow()
}

// trail has the fates of the values in one slot.
type trail struct {
	*Net
	slot semantics.Slot
	// arriving has the fate of a value that arrives at each spot.
	arriving []fate
	// left has the ways out of each scope on which the value has been followed, to no read unless read is set.
	left map[*scope]fate
	read bool
	// Fates on a cycle rest on each other. They start empty, and are worked out again until none grows.
	looped, grew bool
}

// unread reports whether no event, question or other slot depends on the value in a slot of a token that
// arrives at a step or has failed there, whatever its frames are. The net must be [Net.plain] and [Net.traceable].
func (n *Net) unread(slot semantics.Slot, s spot, failed bool) bool {
	if n.Ambient(slot) {
		return false
	}
	t := n.trails[slot]
	if t == nil && len(n.trails) >= fewTrails && !n.readAnywhere(slot) {
		return true
	}
	if t == nil {
		if len(n.trails) >= maxTrails {
			clear(n.trails)
		}
		t = &trail{Net: n, slot: slot, arriving: make([]fate, 2*len(n.sites)+2), left: map[*scope]fate{}}
		n.trails[slot] = t
	}
	for {
		if t.looped, t.grew = false, false; failed {
			t.leave(s.scope, t.spilt(s, fails))
		} else {
			t.leave(s.scope, t.at(s))
		}
		read := t.read
		if !read && (!t.looped || !t.grew) {
			return true
		}
		if t.nextRound(); read {
			return false
		}
	}
}

func (t *trail) nextRound() {
	t.read = false
	clear(t.left)
	for i := 0; t.looped && i < len(t.arriving); i++ {
		t.arriving[i] &^= marks
	}
}

// at returns the fate of a value that arrives at a step.
func (t *trail) at(s spot) fate {
	f := &t.arriving[2*s.rank+min(len(s.fans), 1)]
	switch known := *f; known & marks {
	case pending:
		t.looped = true
	case 0:
		*f |= pending
		*f = known | t.through(s)
		*f, t.grew = *f|settled, t.grew || *f != known
	}
	return *f &^ marks
}

// in returns the fate of a value that enters a scope, whose handlers it includes.
func (t *trail) in(s *scope) fate {
	if s.start == nil {
		return returns
	}
	return t.handled(s, t.at(spot{site: s.start}))
}

func (t *trail) through(s spot) fate {
	f := t.looks(s.site)
	if f&isRead != 0 {
		return f
	}
	for i := 0; s.node.Gather != nil && i < len(t.fans); i++ {
		if slices.Contains(t.fans[i].gathers, s.site) { // the fan keeps something of this copy
			f |= endings(t.fans[i])
		}
	}
	switch {
	case s.node.Fan != nil: // it keeps the message from before its own writes
		return t.spilt(s, f|endings(s.site)) | t.gathered(s.site) | t.invoked(s)
	case s.uses.Overwrites(t.slot):
		return t.spilt(s, f)
	}
	return t.spilt(s, f) | t.invoked(s)
}

// looks tells whether any program of a step reads the slot, and whether the step can fail.
func (t *trail) looks(s *site) (f fate) {
	u, g := t.usesOf(s), s.node.Gather
	if u.Reads(t.slot) || g != nil && g.Payload == ipcg.SurvivorCombined && t.slot == semantics.Payload {
		f |= isRead
	}
	if u.fails {
		f |= fails
	}
	return f
}

// invoked returns the fate of a value that has outlived the assignments of a step.
func (t *trail) invoked(s spot) fate {
	call := s.node.Invokes
	if call == nil || t.scopes[call.Scope] == nil {
		return t.onward(s)
	}
	f := t.in(t.scopes[call.Scope])
	if f&isRead != 0 || f&returns == 0 && call.Mode == ipcg.CallOnce {
		return t.spilt(s, f)
	}
	if nodes.Argument(s.node, "copy") != "" { // the message from before a loop comes back, however that is left
		f |= stops | fails
	}
	return t.spilt(s, f&^returns) | t.onward(s)
}

// onward returns the fate of a value that departs from a step.
func (t *trail) onward(s spot) (f fate) {
	for i := 0; i < len(s.next) && f&isRead == 0; i++ {
		f |= t.at(s.to(s.next[i]))
	}
	switch {
	case len(s.next) > 0:
		return f
	case s.node.Ending == ipcg.EndStop:
		return t.spilt(s, stops)
	case s.node.Ending == ipcg.EndFail:
		return t.spilt(s, fails)
	case s.node.Ending == ipcg.EndEscalate:
		return t.spilt(s, returns|fails)
	}
	return t.spilt(s, returns)
}

// spilt returns the fate of a value in a message that leaves its scope from a step, through the fans around that.
func (t *trail) spilt(s spot, leaves fate) (f fate) {
	for i := 0; i < len(s.fans) && (f|leaves)&isRead == 0; i++ {
		switch fan := s.fans[i]; {
		case t.gathers(fan, leaves):
			f, leaves = f|t.gathered(fan), leaves|endings(fan)
		case leaves&returns != 0: // it passes no gather
			leaves |= endings(fan)
		}
	}
	return f | leaves
}

// gathers reports whether the gather of a fan can get a value from a copy that leaves in one of these ways.
func (t *trail) gathers(fan *site, leaves fate) bool {
	return leaves&stops != 0 || leaves&fails != 0 && (!t.dropsFailed(fan) || t.outlivesHandler(fan))
}

// dropsFailed reports whether the slot of a copy that has failed can leave a fan only with a failure.
func (t *trail) dropsFailed(fan *site) bool {
	payload := t.survivors(fan).Payload
	return fan.fan().StopOnError && !fan.fan().Parallel ||
		t.slot == semantics.Payload && t.merger(fan) == nil && (payload == ipcg.SurvivorCombined || payload == ipcg.SurvivorOriginal)
}

// outlivesHandler reports whether a handler can end a failed copy in success, with the value still there.
func (t *trail) outlivesHandler(fan *site) bool {
	return slices.ContainsFunc(t.around(fan.scope), func(s *scope) bool { return t.handled(s, fails)&(isRead|stops) != 0 })
}

// endings are the ways in which a fan can leave its scope with what it keeps. Any copy may decide that.
func endings(fan *site) fate {
	if fan.leaks || len(fan.gathers) == 0 {
		return returns | stops | fails
	}
	return stops | fails
}

// gathered returns the fate of a value that a fan hands to its gather.
func (t *trail) gathered(fan *site) fate {
	if len(fan.gathers) == 0 {
		return 0
	}
	return t.at(fan.gathers[0].anyhow())
}

// handled adds to a fate in a scope what its handlers do with the value.
func (t *trail) handled(s *scope, f fate) fate {
	if f&fails == 0 {
		return f
	}
	for i := 0; i < len(s.handlers) && f&isRead == 0; i++ {
		h := s.handlers[i]
		if t.when(h) != nil && t.Uses(nil, nil, h.when).Reads(t.slot) {
			return isRead
		}
		f |= resumed(h, t.in(h))
	}
	return f
}

// resumed turns a fate in a handler into one in the scope that it belongs to.
func resumed(h *scope, f fate) fate {
	switch resume := h.handler().Resume; {
	case f&returns == 0 || resume == ipcg.ResumeScope:
		return f
	case resume == ipcg.ResumeFinish:
		return f&^returns | stops
	}
	return f&^returns | fails
}

// leave follows a value with a fate in a scope to its handlers, and out of it.
func (t *trail) leave(s *scope, f fate) { t.outOf(s, t.handled(s, f)) }

// outOf follows a value to whatever may have entered a scope.
func (t *trail) outOf(s *scope, f fate) {
	f &^= t.left[s]
	if t.read = t.read || f&isRead != 0; t.read || f == 0 {
		return
	}
	t.left[s] |= f
	for _, start := range t.Starts {
		if s == t.byNode[start].scope {
			reply, failure := t.answers(t.byNode[start])
			t.read = t.read || f&(returns|stops) != 0 && t.Uses(nil, nil, reply).Reads(t.slot) || f&fails != 0 && t.Uses(nil, nil, failure).Reads(t.slot)
		}
	}
	for _, caller := range s.callers {
		t.leave(caller.scope, t.spilt(caller.anyhow(), f&^returns)|t.returned(caller.anyhow(), f))
	}
	if parent := t.scopes[s.Parent]; s.Kind == ipcg.ScopeHandler && parent != nil {
		f = resumed(s, f)
		t.outOf(parent, f)
		for _, fan := range t.fans { // a handler runs on top of the frames of the failure, and then leaves them
			if slices.Contains(t.around(fan.scope), parent) && t.gathers(fan, f) {
				t.leave(fan.scope, t.spilt(fan.anyhow(), endings(fan))|t.gathered(fan))
			}
		}
	}
}

// returned follows a value that returns from a scope to a step that has invoked it.
func (t *trail) returned(caller spot, f fate) fate {
	switch {
	case f&returns == 0:
		return 0
	case caller.node.Invokes.Mode == ipcg.CallLoop || caller.node.Type == ipcg.Condition:
		return t.spilt(caller, t.looks(caller.site)) | t.invoked(caller) | t.onward(caller)
	}
	return t.onward(caller)
}
