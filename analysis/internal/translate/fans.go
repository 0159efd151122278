package translate

import (
	"math/bits"
	"slices"

	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/ipcg"
)

// The copies of a fan run one after the other. That covers parallel ones too: they share nothing but the
// world, whose answers are free, and their events say that they are unordered.

// Part is the symbol of the list that a gather combines. Its arguments are the list so far, the copy's
// number, its [Outcome], its payload, and what else the gather reads of it.
const Part = "part"

const maxGathers = 64

func (s *site) fan() ipcg.Fan {
	if s.node.Fan == nil {
		return ipcg.Fan{}
	}
	return *s.node.Fan
}

func (n *Net) gathersOf(s *site) []*site {
	if !s.surveyed {
		region := n.Index.Region(s.node)
		for _, g := range region.Gathers {
			s.gathers = append(s.gathers, n.byNode[g])
		}
		s.region, s.leaks, s.surveyed = region.Nodes, region.Leaks, true
	}
	return s.gathers
}

// survivors returns what the usual gather of a fan keeps.
func (n *Net) survivors(s *site) ipcg.Gather {
	if gathers := n.gathersOf(s); len(gathers) == 1 {
		return *gathers[0].node.Gather
	}
	return ipcg.Gather{}
}

// picks returns what the one gather of a multicast takes from each branch, if it says so.
func (s *site) picks() []ipcg.Set {
	if !s.forks() || len(s.gathers) != 1 || len(s.gathers[0].node.Picks) != len(s.next) {
		return nil
	}
	return s.gathers[0].node.Picks
}

// nextCopy starts the next branch or part, or closes the fan.
func (n *Net) nextCopy(s *site, t *Token) semantics.Status {
	f, p := t.top(), n.program(s)
	more := f.index < len(s.next)
	if s.splits() {
		var known bool
		if more, known = n.Ask(semantics.Question{Topic: semantics.More, About: f.run, Count: f.count, Program: p, Message: f.saved}); !known {
			return semantics.Suspended
		}
	}
	if !more {
		return n.closeFan(s, t)
	}
	t.Message = f.saved
	n.Write(semantics.Run{Program: p, Term: f.run, Before: f.saved, Count: f.count}, &t.State)
	if n.restores {
		f.begun = t.Message
	}
	if s.fan().Parallel && t.History != f.history {
		n.beside(t)
	}
	if f.count = n.Next(f.count); s.forks() {
		f.index++
	}
	t.replace(f)
	return t.goTo(s.after(copying))
}

// collect ends a copy, at a gather or else by the token's exit.
func (n *Net) collect(t *Token, gather *site) semantics.Status {
	f, outcome := t.top(), t.Exit.Outcome
	f.begun = semantics.Message{}
	s := f.site
	if merger := n.merger(s); merger != nil {
		return n.collectChanges(t, merger)
	}
	gathers, survivors, stops := n.gathersOf(s), n.survivors(s), s.fan().StopOnError
	if outcome == Stopped || outcome == Handled {
		switch differs, known := n.unconfirmed(t, "a copy that ends the flow affects the other copies", term.Of(int(outcome))); {
		case !known:
			return semantics.Suspended
		case differs != stops:
			t.pop()
			return semantics.Done
		}
	}
	if outcome == Failed && stops && s.fan().Parallel && t.History != f.history {
		goesOn, known := n.unconfirmed(t, "parallel copies go on after one has failed", t.Exit.Cause)
		if stops = !goesOn; !known {
			return semantics.Suspended
		}
	}
	occasion := n.Make(term.Apply, n.Symbol("copy"), f.history, f.count)
	switch at := slices.Index(gathers, gather); {
	case gather != nil && (at < 0 || at >= maxGathers):
		n.Unclear = "the copies of step " + s.node.ID + " cannot be matched with their gathers"
	case f.kind == inGathers:
		f.kept = n.either(occasion, f.kept, t.Message)
	case gather == nil && outcome == Returned && len(gathers) > 0:
		f.loose = n.either(occasion, f.loose, t.Message)
	default:
		if picks := s.picks(); picks == nil {
			if f.exit.Outcome != Handled || outcome == Failed { // else the copy whose failure was handled stays the latest
				f.kept = n.survive(occasion, survivors, f, t.Message)
			}
		} else if gather != nil {
			f.kept = n.Take(f.kept, t.Message, picks[f.index-1])
		}
		if gather != nil {
			f.reached |= 1 << at
		}
		f.parts = n.addPart(t, f, gather)
	}
	f.exit = n.mergeExit(occasion, survivors, f.exit, t.Exit)
	t.replace(f)
	// The saved message stands in until the next copy, so that no token drags an old one along.
	t.Message, t.Setting, t.Exit, t.last = f.saved, f.setting, Exit{}, term.Absent
	switch {
	case outcome == Failed && stops:
		return n.failFan(t, f, survivors.State != ipcg.SurvivorAny)
	case f.kind == inGathers:
		return n.nextGather(t, f)
	}
	return t.goTo(s.at(copying))
}

func (n *Net) addPart(t *Token, f frame, gather *site) term.Term {
	if gathers := f.site.gathers; gather == nil && len(gathers) > 0 {
		gather = gathers[0]
	}
	if gather == nil {
		return f.parts
	}
	p, g, payload := n.program(gather), gather.node.Gather, term.Absent
	if t.Exit.Outcome == Failed && g.Payload != ipcg.SurvivorAny || p.Idle() && g.Payload != ipcg.SurvivorCombined && g.State != ipcg.SurvivorCombined {
		return f.parts
	}
	if g.Payload == ipcg.SurvivorCombined || len(p.Carries) > 0 {
		payload = t.Values[semantics.Payload]
	}
	return n.Make(term.Apply, n.Symbol(Part), f.parts, f.count, term.Of(int(t.Exit.Outcome)), payload, n.Application(p, &t.State))
}

// mergeExit lets a failure outlast the later copies, and a stop or a handled failure only where the latest copy survives.
func (n *Net) mergeExit(occasion term.Term, survivors ipcg.Gather, earlier, latest Exit) Exit {
	switch {
	case earlier.Outcome == Failed && latest.Outcome == Failed && survivors.State == ipcg.SurvivorAny:
		latest.Cause = n.Choice(occasion, earlier.Cause, latest.Cause)
	case (earlier.Outcome == Failed || earlier.Outcome == Handled) && latest.Outcome != Failed:
		return earlier
	case latest.Outcome != Failed && survivors.State != ipcg.SurvivorLatest:
		return Exit{}
	}
	return latest
}

// survive returns what is kept of a fan once a copy has ended. Where the latest copy wins, the
// properties that it lacks stay as they were before the fan.
func (n *Net) survive(occasion term.Term, survivors ipcg.Gather, f frame, latest semantics.Message) semantics.Message {
	kept := f.kept.Clone()
	for at, e := range n.Elements() {
		survivor := survivors.State
		if e.Kind == ipcg.Payload {
			survivor = survivors.Payload
		}
		switch {
		case survivor == ipcg.SurvivorOriginal || survivor == ipcg.SurvivorCombined && e.Kind == ipcg.Payload:
		case survivor != ipcg.SurvivorLatest:
			kept.Values[at] = n.Choice(occasion, kept.Values[at], latest.Values[at])
		case travels(e):
			kept.Values[at] = latest.Values[at]
		default:
			kept.Values[at] = n.Else(latest.Values[at], f.saved.Values[at])
		}
	}
	switch survivors.Payload {
	case ipcg.SurvivorAny:
		kept.Concepts = kept.Concepts.Or(latest.Concepts)
	case ipcg.SurvivorLatest, ipcg.SurvivorCombined:
		kept.Concepts = latest.Concepts
	case ipcg.SurvivorOriginal:
	}
	return kept
}

// either returns a message that has each element from one of two. The first may be empty.
func (n *Net) either(occasion term.Term, a, b semantics.Message) semantics.Message {
	if len(a.Values) == 0 {
		return b
	}
	return n.survive(occasion, ipcg.Gather{}, frame{kept: a}, b)
}

func (n *Net) failFan(t *Token, f frame, original bool) semantics.Status {
	if t.Message = f.kept; original {
		t.Message = f.saved
	}
	t.Set(semantics.Caught, f.exit.Cause)
	t.pop()
	return t.exit(f.exit)
}

// closeFan goes on after the last copy.
func (n *Net) closeFan(s *site, t *Token) semantics.Status {
	f, gathers := t.top(), n.gathersOf(s)
	if f.exit.Outcome != Returned && n.merger(s) != nil {
		t.Message = f.kept
		t.pop()
		return t.exit(f.exit)
	}
	if f.exit.Outcome == Failed {
		lost, known := false, true
		if state := n.survivors(s).State; len(gathers) > 0 && s.picks() == nil && state != ipcg.SurvivorLatest && state != ipcg.SurvivorOriginal {
			lost, known = n.unconfirmed(t, "a gather goes on without a copy that has failed", n.program(gathers[0]).Symbol)
		}
		switch {
		case !known:
			return semantics.Suspended
		case !lost:
			return n.failFan(t, f, false)
		}
		f.exit = Exit{}
	}
	if f.reached == 0 && len(gathers) > 0 && len(f.loose.Values) == 0 {
		f.reached = 1
	}
	if bits.OnesCount64(f.reached) > 1 {
		f.kind, f.saved = inGathers, f.kept
		return n.nextGather(t, f)
	}
	t.pop()
	if t.Message = f.kept; f.reached == 0 || f.exit.Outcome != Returned {
		t.Message = n.either(f.history, f.loose, f.kept)
		return t.exit(f.exit)
	}
	if len(f.loose.Values) > 0 {
		n.keepLoose(t, f.loose)
	}
	return n.gather(t, f)
}

// keepLoose hands the copies that have passed no gather to their scope, whose result they may be.
func (n *Net) keepLoose(t *Token, loose semantics.Message) {
	t.frames = slices.Clone(t.frames)
	for i := len(t.frames) - 1; i >= 0; i-- {
		if f := *t.frames[i]; f.kind == inScope {
			f.loose, f.key = n.either(t.History, f.loose, loose), nil
			t.frames[i] = &f
			return
		}
	}
}

// gather moves the token to the first gather that copies have reached.
func (n *Net) gather(t *Token, f frame) semantics.Status {
	g := f.site.gathers[bits.TrailingZeros64(f.reached)]
	if t.last = f.parts; g.node.Gather.Payload == ipcg.SurvivorCombined && f.parts != term.Absent {
		t.Set(semantics.Payload, f.parts)
	}
	return t.goTo(g.at(running))
}

func (n *Net) nextGather(t *Token, f frame) semantics.Status {
	if f.reached == 0 {
		t.pop()
		t.Message = n.either(f.history, f.loose, f.kept)
		return t.exit(f.exit)
	}
	t.Message = f.saved
	status := n.gather(t, f)
	f.reached, f.index = f.reached&(f.reached-1), f.index+1
	t.replace(f)
	return status
}
