// Package overlap finds the elements of a list that overlap another, without comparing it with each.
package overlap

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/reco/reco/ipcg"
)

// Index is a list of elements.
type Index struct {
	elements []ipcg.Element
	byName   map[key][]int // nil if the list is short
	others   []int         // those without a key
}

type key struct {
	kind ipcg.Kind
	name string
}

// keyOf returns what all plain names that overlap e have in common, if e has such a name itself.
func keyOf(e ipcg.Element) (key, bool) {
	if e.Kind != ipcg.Header {
		return key{e.Kind, e.Name}, !e.Wild
	}
	return key{e.Kind, strings.ToLower(e.Name)}, !e.Wild && utf8.RuneCountInString(e.Name) == len(e.Name)
}

// NewIndex returns an index of the elements, which must not change afterwards.
func NewIndex(elements []ipcg.Element) Index {
	const short = 32
	x := Index{elements: elements}
	if len(elements) <= short {
		return x
	}
	x.byName = make(map[key][]int, len(elements))
	for i, e := range elements {
		if k, ok := keyOf(e); ok {
			x.byName[k] = append(x.byName[k], i)
		} else {
			x.others = append(x.others, i)
		}
	}
	return x
}

// Of yields the positions of the elements that overlap e.
func (x Index) Of(e ipcg.Element) iter.Seq[int] {
	return func(yield func(int) bool) {
		if x.byName != nil {
			if k, ok := keyOf(e); ok {
				for _, candidates := range [][]int{x.byName[k], x.others} {
					for _, i := range candidates {
						if e.Overlaps(x.elements[i]) && !yield(i) {
							return
						}
					}
				}
				return
			}
		}
		for i := range x.elements {
			if e.Overlaps(x.elements[i]) && !yield(i) {
				return
			}
		}
	}
}

// Has reports whether any element overlaps e.
func (x Index) Has(e ipcg.Element) bool {
	for range x.Of(e) {
		return true
	}
	return false
}
