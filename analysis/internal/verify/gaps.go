package verify

import (
	"github.com/reco/reco/analysis/internal/semantics"
	"github.com/reco/reco/analysis/internal/translate"
	"github.com/reco/reco/ipcg"
)

// maxDetour bounds, for one gap, how often the tokens go through a step that both flows have.
const maxDetour = 64

// bridge proves two nets equivalent by running them only where they differ: from each gap of a
// [translate.Match], on any message and along every path, until the tokens are in step again.
type bridge struct {
	*lockstep
	*translate.Match
	detour int
}

// bridged reports whether that has succeeded, and whether there was any gap.
func bridged(shared *lockstep, starts [][2]*ipcg.Node) (proved, changed bool) {
	b := bridge{lockstep: new(*shared), Match: translate.NewMatch(shared.nets, starts)}
	b.Oracle, b.fuel, b.pauses, b.count = b.lockstep, proofBudget, true, b.Census
	b.nets[0].Strides, b.nets[1].Strides = true, true
	defer func() { shared.Oracle, b.nets[0].Strides, b.nets[1].Strides = shared, false, false }()
	var state semantics.State
	anyState := func() semantics.State {
		if state.Values == nil {
			state = b.Anything()
		}
		return state
	}
	for {
		tokens, found := b.NextGap(anyState)
		if !found {
			return b.Holds(), b.Changed
		}
		at := pair{sides: [2]side{{Token: tokens[0], waits: paused}, {Token: tokens[1], waits: paused}}}
		if b.detour = maxDetour; !b.crosses(&at) {
			return false, true
		}
	}
}

// crosses reports whether the tokens make the same events and rejoin, for all answers.
func (b *bridge) crosses(at *pair) bool {
	for b.fuel > 0 && b.detour > 0 && b.Size() < maxTerms {
		if at.which(ended) != 0 {
			return at.isAt(translate.Nowhere)
		}
		if at.which(paused) == both && b.Rejoins(&at.sides[0].Token, &at.sides[1].Token) {
			return true
		}
		switch {
		case b.release(at):
		case at.which(asking) != 0:
			q, askers := b.nextQuestion(at)
			if !b.assumesSuccess(at, q, askers) {
				other := *at
				if b.answer(&other, &q, askers, true); !b.crosses(&other) {
					return false
				}
			}
			b.answer(at, &q, askers, false)
		default:
			if _, parting := b.sync(at); parting != "" {
				return false
			}
		}
	}
	return false
}

// release lets those of the paused tokens go on that lag most, and reports whether any could. So a question is
// settled only once the other net has had its chance to ask it too.
func (b *bridge) release(at *pair) bool {
	tokens := [2]*translate.Token{&at.sides[0].Token, &at.sides[1].Token}
	chosen, most := sides(0), 0
	for i := range tokens {
		if at.sides[i].waits != paused || !b.Passes(i, tokens) {
			continue
		}
		if lag := b.Lag(i, tokens); lag > most {
			chosen, most = 1<<i, lag
		} else if lag == most {
			chosen |= 1 << i
		}
	}
	for i := range tokens {
		if at.sides[i].released = chosen.has(i); chosen.has(i) && b.nets[1-i].Has(b.nets[i].Node(tokens[i].Place)) {
			b.detour--
		}
	}
	b.advance(at, chosen)
	return chosen != 0
}
