package ipcg

import (
	"cmp"
	"slices"
)

// SideEffect is something that a step does outside the message.
type SideEffect string

// The side effects.
const (
	SideCall  SideEffect = "call"  // reaches another system
	SideStore SideEffect = "store" // changes what outlives the message
	SideLog   SideEffect = "log"   // writes a log, or something that monitoring shows
	SideOther SideEffect = "other" // anything else, such as changing a shared object in place
)

// Effects bound what a step or expression does. The zero value does nothing.
type Effects struct {
	Reads      Set  `json:"reads,omitempty"`      // all that it may read
	Writes     Set  `json:"writes,omitempty"`     // all that it may set, change or remove
	Overwrites Set  `json:"overwrites,omitempty"` // those of Writes whose old value is surely gone after success
	MayFail    bool `json:"mayFail,omitempty"`
	// Varies is set when equal reads can give different results, as with a clock.
	Varies bool         `json:"varies,omitempty"`
	Side   []SideEffect `json:"side,omitempty"`
	// Opaque says why the step could not be read. Only [Opaque] should set it.
	Opaque string `json:"opaque,omitempty"`
	// Sites are the places where a source names an element.
	Sites []Site `json:"sites,omitempty"`
}

// Site is one mention of an element. Unlike the sets of [Effects] it lists only what the author
// wrote, and not the readings that cannot be ruled out.
type Site struct {
	Element Element `json:"element"`
	Write   bool    `json:"write,omitempty"`
	// Optional marks a read that expects the element to be missing at times, as a test for null does.
	Optional bool `json:"optional,omitempty"`
	// Position is zero for a mention in the step's own configuration.
	Position Position `json:"position,omitzero"`
}

var anything = Set{
	All(Payload).Perhaps(), All(Header).Perhaps(), All(Property).Perhaps(),
	All(Attachment).Perhaps(), All(Variable).Perhaps(), All(Store).Perhaps(),
}

// Opaque returns the effects of something that may do anything, for the given reason.
func Opaque(why string) Effects {
	return Effects{
		Reads: anything, Writes: anything, MayFail: true, Varies: true, Opaque: why,
		Side: []SideEffect{SideCall, SideStore, SideLog, SideOther},
	}
}

// With returns the effects of doing both e and other, in either order.
func (e Effects) With(other Effects) Effects {
	side, sites := slices.Clip(e.Side), other.Sites
	if len(side) == 0 {
		side = slices.Clip(other.Side)
	}
	if len(e.Sites) > 0 {
		sites = append(slices.Clip(e.Sites), sites...)
	}
	for _, s := range other.Side {
		if !slices.Contains(side, s) {
			side = append(side, s)
		}
	}
	return Effects{
		Reads:      union(e.Reads, other.Reads),
		Writes:     union(e.Writes, other.Writes),
		Overwrites: union(e.Overwrites, other.Overwrites),
		MayFail:    e.MayFail || other.MayFail,
		Varies:     e.Varies || other.Varies,
		Side:       side,
		Opaque:     cmp.Or(e.Opaque, other.Opaque),
		Sites:      slices.Clip(sites),
	}
}
