// Package term holds the values that flow through a net: constants, unknowns, and what programs make
// of them. Terms are hash-consed, so two are the same value for all inputs if they are ==.
package term

import (
	"math/bits"
	"slices"
)

// Term is a value in a [Table].
type Term int32

// The terms that every table has.
const (
	Absent Term = iota // the value of an element that is not there
	Null
	False
	True
)

// Kind tells what a term stands for, and what its arguments are.
type Kind uint8

// The kinds of term.
const (
	Fixed   Kind = iota // one of the four terms that every table has
	Text                // a string
	Number              // a number, as it is spelled
	Symbol              // names a program or an operator
	Count               // a small integer: a round, a part, a slot
	Input               // (slot): what the incoming message has there
	Unknown             // any value
	Apply               // (symbol, inputs…): one run of a program, and its value
	Result              // (run, slot): what the run surely leaves in the slot
	Change              // (run, slot, old): what it leaves in a slot that it may not touch
	Choice              // (occasion, a, b): one of a and b
	Narrow              // (paths, wide, exact): the payload exact, which equals wide at the paths
	Concat              // (parts…)
	Else                // (a, b): a or, if there is none, b
	Compare             // (operator, a, b)
	And                 // (conditions…)
	Or                  // (conditions…)
	Not                 // (condition)
)

type node struct {
	kind Kind
	// from and to delimit the arguments. A leaf has the index of its text in from.
	from, to int32
}

type leaf struct {
	kind Kind
	text string
}

// Table holds terms. It is not safe for concurrent use.
type Table struct {
	nodes   []node
	args    []Term
	texts   []string
	leaves  map[leaf]Term
	buckets []bucket // open addressing
	filled  int
	// unknowns counts those handed out. They take no room: their numbers follow firstUnknown.
	unknowns Term
	outcomes map[Term]Term
}

// bucket is free while its term is Absent. With the hash at hand, a search seldom looks at a wrong node.
type bucket struct {
	hash uint32
	term Term
}

const firstUnknown Term = 1 << 30

// NewTable returns a table with only the fixed terms.
func NewTable() *Table {
	const room = 128
	return &Table{
		nodes: make([]node, True+1, room), args: make([]Term, 0, 4*room),
		leaves: map[leaf]Term{}, buckets: make([]bucket, 2*room), outcomes: map[Term]Term{},
	}
}

// Size is the number of terms and arguments that the table holds. Unknowns count just enough that a
// bound on the size keeps their numbers from running out.
func (t *Table) Size() int { return len(t.nodes) + len(t.args) + int(t.unknowns)/16 }

// Kind returns the kind of x.
func (t *Table) Kind(x Term) Kind {
	switch {
	case x < 0:
		return Count
	case x >= firstUnknown:
		return Unknown
	}
	return t.nodes[x].kind
}

// Args returns the arguments of x. The caller must not change them.
func (t *Table) Args(x Term) []Term {
	if x < 0 || x >= firstUnknown || t.nodes[x].to == 0 {
		return nil
	}
	n := t.nodes[x]
	return t.args[n.from:n.to:n.to]
}

// Spelling returns the text of a term of kind Text, Number or Symbol.
func (t *Table) Spelling(x Term) string { return t.texts[t.nodes[x].from] }

// Leaf returns the term of kind Text, Number or Symbol with that spelling.
func (t *Table) Leaf(kind Kind, text string) Term {
	x, ok := t.leaves[leaf{kind, text}]
	if !ok {
		x = Term(len(t.nodes))
		t.nodes, t.texts = append(t.nodes, node{kind: kind, from: int32(len(t.texts))}), append(t.texts, text)
		t.leaves[leaf{kind, text}] = x
	}
	return x
}

// Text returns the term for a string.
func (t *Table) Text(text string) Term { return t.Leaf(Text, text) }

// Symbol returns the term for a name.
func (t *Table) Symbol(name string) Term { return t.Leaf(Symbol, name) }

// Of returns the term for an integer that is not negative. It is the same in every table.
func Of(n int) Term { return Term(-1 - n) }

// Int is the inverse of [Of].
func (x Term) Int() (n int, ok bool) { return int(-1 - x), x < 0 }

// IsUnknown reports whether x is of the kind Unknown, in any table.
func (x Term) IsUnknown() bool { return x >= firstUnknown }

// Fresh returns an unknown that is like no other term.
func (t *Table) Fresh() Term {
	t.unknowns++
	return firstUnknown + t.unknowns - 1
}

// Outcomes returns the first of count consecutive unknowns that stand for functions of cause. A cause
// must always come with the same count.
func (t *Table) Outcomes(cause Term, count int) Term {
	first, known := t.outcomes[cause]
	if !known {
		first = firstUnknown + t.unknowns
		t.outcomes[cause], t.unknowns = first, t.unknowns+Term(count)
	}
	return first
}

// Make returns the term of a kind with at least one argument, as it stands.
func (t *Table) Make(kind Kind, args ...Term) Term {
	hash, mask := hashOf(kind, args), uint32(len(t.buckets)-1)
	at := hash & mask
	for ; t.buckets[at].term != Absent; at = (at + 1) & mask {
		if b := t.buckets[at]; b.hash == hash {
			if n := &t.nodes[b.term]; n.kind == kind && slices.Equal(t.args[n.from:n.to], args) {
				return b.term
			}
		}
	}
	x, from := Term(len(t.nodes)), int32(len(t.args))
	t.args = append(doubled(t.args, len(args)), args...)
	t.nodes, t.buckets[at] = append(doubled(t.nodes, 1), node{kind, from, int32(len(t.args))}), bucket{hash, x}
	if t.filled++; 3*t.filled > 2*len(t.buckets) {
		t.grow()
	}
	return x
}

func hashOf(kind Kind, args []Term) uint32 {
	const golden = 0x9E3779B97F4A7C15
	wide := uint64(kind)
	for ; len(args) > 1; args = args[2:] {
		wide = (bits.RotateLeft64(wide, 29) + uint64(uint32(args[0]))<<32 + uint64(uint32(args[1]))) * golden
	}
	if len(args) > 0 {
		wide = (bits.RotateLeft64(wide, 29) + uint64(uint32(args[0]))) * golden
	}
	return uint32((wide ^ wide>>32) * golden >> 32)
}

// doubled makes room for more. Append grows a long list by a quarter, and so copies it five times over.
func doubled[T any](list []T, more int) []T {
	if len(list)+more > cap(list) {
		return slices.Grow(list, len(list)+more)
	}
	return list
}

func (t *Table) grow() {
	old := t.buckets
	t.buckets = make([]bucket, 2*len(old))
	mask := uint32(len(t.buckets) - 1)
	for _, b := range old {
		if b.term == Absent {
			continue
		}
		at := b.hash & mask
		for t.buckets[at].term != Absent {
			at = (at + 1) & mask
		}
		t.buckets[at] = b
	}
}
