package ipcg

import (
	"hash/maphash"
	"math/bits"
	"slices"
)

// Set is a union of elements. Its methods never change their receiver, so sets can be shared.
type Set []Element

// With returns the union of s and more, in order of first appearance.
func (s Set) With(more ...Element) Set {
	const scanLimit = 16 // above it, an index is faster than scanning
	out := slices.Clip(s)
	var index setIndex
	if len(more) > scanLimit {
		index = make(setIndex, 2<<bits.Len(uint(len(s)+len(more))))
		for i, e := range s {
			index.add(s[:i], e)
		}
	}
	for i, e := range more {
		if index == nil && slices.Contains(out, e) || index != nil && !index.add(out, e) {
			continue
		}
		if len(out) == cap(out) {
			out = append(make(Set, 0, len(out)+len(more)-i), out...)
		}
		out = append(out, e)
	}
	if cap(out) > 2*len(out) {
		return slices.Clone(out)
	}
	return out
}

// setIndex is a hash table of positions in a set, counted from one. A map would copy every element.
type setIndex []int32

var setSeed = maphash.MakeSeed()

// add notes that e is to be appended to s, unless s has it.
func (x setIndex) add(s Set, e Element) (added bool) {
	mask := uint64(len(x) - 1)
	at := (maphash.String(setSeed, e.Path) + 3*maphash.String(setSeed, e.Name)) & mask
	for ; x[at] != 0; at = (at + 1) & mask {
		if s[x[at]-1] == e {
			return false
		}
	}
	x[at] = int32(len(s) + 1)
	return true
}

// Overlaps reports whether s may hold any of the elements.
func (s Set) Overlaps(elements ...Element) bool {
	for i := range elements {
		for k := range s {
			if s[k].Kind == elements[i].Kind && s[k].Overlaps(elements[i]) {
				return true
			}
		}
	}
	return false
}

func union(a, b Set) Set {
	if len(a) == 0 {
		return b
	}
	return a.With(b...)
}
