// Package live works out, for each point of a flow, what can still be read later: which headers and
// properties, and which paths of the payload. It follows a payload through steps that pass parts of
// it on, and through the properties in which flows park it.
package live

import (
	"slices"
	"strings"

	"github.com/bits-and-blooms/bitset"

	"github.com/reco/reco/ipcg"
)

// Level tells how surely something is read.
type Level uint8

// The levels, from least to most.
const (
	Dead Level = iota
	// OnFailure is not read, but shows in whether a step fails, or to a caller after a failure.
	OnFailure
	Maybe
	Read
)

// Need is a later read of a payload.
type Need struct {
	Path    string
	Shallow bool
	Level   Level
	// By is the step that reads; nil if it is the sender, or the reader of a parked copy.
	By *ipcg.Node
	// Shape, if not nil, makes the need a mere hint: a later step expects the payload to have it.
	Shape *ipcg.Shape
}

// holder is the payload, one named element, or all elements of a kind that the flow never names.
type holder struct {
	element ipcg.Element
	facts   []uint // their numbers, ascending
	// whole has, by level, one more than the number of the fact that is no more than that level.
	whole [Read + 1]uint
}

type fact struct {
	holder *holder
	Need
}

// table numbers the facts, so that a set of them is a bit set.
type table struct {
	payload *holder
	holders []*holder
	named   map[ipcg.Element]*holder
	folded  map[string][]*holder // headers by their name in lower case

	facts   []fact
	numbers map[fact]uint
	// unlisted has, by step, the range of its facts that numbers lacks. A mapping reads thousands of paths, and
	// seldom is one of them looked for.
	unlisted map[*ipcg.Node][2]uint
	wild     map[wildRead]*bitset.BitSet
	hints    bitset.BitSet // the facts that only tell of a shape
	// onPayload has the payload's facts once more, since they are many.
	onPayload bitset.BitSet
}

type wildRead struct {
	pattern ipcg.Element
	level   Level
}

func newTable(x *ipcg.Index) *table {
	t := &table{
		payload: &holder{element: ipcg.All(ipcg.Payload)}, named: map[ipcg.Element]*holder{},
		folded: map[string][]*holder{}, wild: map[wildRead]*bitset.BitSet{},
	}
	for _, kind := range []ipcg.Kind{ipcg.Header, ipcg.Property, ipcg.Variable, ipcg.Attachment} {
		t.holders = append(t.holders, &holder{element: ipcg.All(kind)})
	}
	paths := 0
	for _, n := range x.Flow.Nodes {
		effects := x.Effects(n)
		for i := range effects.Reads {
			if effects.Reads[i].Kind == ipcg.Payload {
				paths++
			}
		}
		t.name(effects.Writes)
		t.name(effects.Reads)
	}
	for _, e := range x.Flow.Endpoints {
		t.name(e.Admits)
	}
	t.numbers, t.unlisted, t.facts = map[fact]uint{}, map[*ipcg.Node][2]uint{}, make([]fact, 0, paths+2*len(t.holders))
	return t
}

func (t *table) name(elements ipcg.Set) {
	for _, e := range elements {
		if e.Wild || e.Kind == ipcg.Store || t.holder(e) != nil {
			continue
		}
		h := &holder{element: ipcg.Named(e.Kind, e.Name)}
		t.named[h.element], t.holders = h, append(t.holders, h)
		if e.Kind == ipcg.Header {
			lower := strings.ToLower(e.Name)
			t.folded[lower] = append(t.folded[lower], h)
		}
	}
}

// holder returns the holder of exactly e, or nil for a pattern or a store.
func (t *table) holder(e ipcg.Element) *holder {
	switch {
	case e.Kind == ipcg.Payload:
		return t.payload
	case e.Wild:
		return nil
	}
	return t.named[ipcg.Named(e.Kind, e.Name)]
}

// aliases returns the holders that a read of the single element e may reach.
func (t *table) aliases(e ipcg.Element) []*holder {
	if e.Kind == ipcg.Header {
		return t.folded[strings.ToLower(e.Name)]
	}
	if h := t.holder(e); h != nil {
		return []*holder{h}
	}
	return nil
}

func (t *table) add(set *bitset.BitSet, h *holder, need Need) {
	f := fact{h, need}
	if need == (Need{Level: need.Level}) {
		if h.whole[need.Level] == 0 {
			h.whole[need.Level] = t.number(f) + 1
		}
		set.Set(h.whole[need.Level] - 1)
		return
	}
	if need.Path != "" {
		t.list(need.By)
	}
	number, ok := t.numbers[f]
	if !ok {
		number = t.number(f)
		t.numbers[f] = number
	}
	set.Set(number)
}

// readFirst is read for a step's program, before the step has any other fact.
func (t *table) readFirst(set *bitset.BitSet, elements ipcg.Set, by *ipcg.Node) {
	const many = 16
	if len(elements) < many {
		t.read(set, elements, Read, by)
		return
	}
	first := uint(len(t.facts))
	for i, e := range elements {
		if e.Path == "" || e.Kind != ipcg.Payload {
			t.read(set, elements[i:i+1], Read, by)
		} else {
			set.Set(t.number(fact{t.payload, Need{Path: e.Path, Shallow: e.Shallow, Level: levelOf(e, Read), By: by}}))
		}
	}
	t.unlisted[by] = [2]uint{first, uint(len(t.facts))}
}

func (t *table) list(by *ipcg.Node) {
	if span, ok := t.unlisted[by]; ok {
		delete(t.unlisted, by)
		for number := span[0]; number < span[1]; number++ {
			t.numbers[t.facts[number]] = number
		}
	}
}

func levelOf(e ipcg.Element, limit Level) Level {
	if e.Maybe {
		return min(limit, Maybe)
	}
	return limit
}

func (t *table) number(f fact) uint {
	number := uint(len(t.facts))
	t.facts = append(t.facts, f)
	if f.holder.facts = append(f.holder.facts, number); f.holder == t.payload {
		t.onPayload.Set(number)
	}
	if f.Shape != nil {
		t.hints.Set(number)
	}
	return number
}

// read adds the facts for reading the elements, at no more than the given level.
func (t *table) read(set *bitset.BitSet, elements ipcg.Set, limit Level, by *ipcg.Node) {
	for _, e := range elements {
		switch level := levelOf(e, limit); {
		case e.Kind == ipcg.Payload:
			t.add(set, t.payload, Need{Path: e.Path, Shallow: e.Shallow, Level: level, By: by})
		case e.Wild:
			set.InPlaceUnion(t.readAll(wildRead{e, level}))
		default:
			for _, h := range t.aliases(e) {
				t.add(set, h, Need{Level: level})
			}
		}
	}
}

// readAll spells a pattern out over the names of the flow, so that a write can hide one of them from it.
func (t *table) readAll(r wildRead) *bitset.BitSet {
	set := t.wild[r]
	if set == nil {
		set = &bitset.BitSet{}
		for _, h := range t.holders {
			if r.pattern.Overlaps(h.element) {
				t.add(set, h, Need{Level: r.level})
			}
		}
		t.wild[r] = set
	}
	return set
}

// needs returns the facts of one holder in a set.
func (t *table) needs(set *bitset.BitSet, h *holder) []Need {
	var found []Need
	if h == t.payload {
		found = slices.Grow(found, int(set.IntersectionCardinality(&t.onPayload)))
	}
	for _, number := range h.facts {
		if set.Test(number) {
			found = append(found, t.facts[number].Need)
		}
	}
	return found
}

func (t *table) level(set *bitset.BitSet, h *holder) Level {
	level := Dead
	for i := 0; i < len(h.facts) && level < Read; i++ {
		if set.Test(h.facts[i]) {
			level = max(level, t.facts[h.facts[i]].Level)
		}
	}
	return level
}

// remove takes the facts of one holder out of a set.
func (t *table) remove(set *bitset.BitSet, h *holder) {
	if h == t.payload {
		set.InPlaceDifference(&t.onPayload)
		return
	}
	for _, number := range h.facts {
		set.Clear(number)
	}
}
