package script

import (
	"fmt"
	"slices"

	"github.com/reco/reco/importers/internal/script/syntax"
	"github.com/reco/reco/ipcg"
)

// Limits on one run. A script that exceeds them is opaque.
const (
	baseFuel    = 200_000 // steps
	fuelPerByte = 20
	maxFuel     = 3_000_000
	maxNesting  = 4000 // of evaluations
	// exactRounds is how often a loop runs before its values are widened.
	exactRounds = 2
)

// machine runs a script on abstract values, and records what it may do. Variables follow the order
// of the statements; what lies in objects only ever grows. Each call has a frame of its own.
type machine struct {
	record
	loader
	*workspace

	frame         *frame
	scope         *cell
	line          int32
	fuel, nesting int

	sure    facts // what has happened on every path to here
	breaks  facts // the same for the jumps out of the current switch
	factIDs map[ipcg.Element]int
	regions int // how many are open

	frames   map[callSite]*frame
	running  map[callee]*frame
	cells    map[place]*cell
	heads    map[place][]change // the variables that a loop changes, with their values at its start
	things   map[place]*thing
	bindings map[string]*cell // undeclared variables
	given    map[string]value // those that the engine supplies
	late     []*thing         // closures that other code may call at any time

	// grown counts the changes to what has been looked at. A loop is done when it causes none.
	grown                        int
	bindingUses                  int
	loops, widening, escaping    int
	building                     bool // the closure that runs was handed to a builder
	initialising                 bool // the code runs when the script is loaded, not for a message
	stateful, recursed, relinked bool
}

// place is a node as one frame evaluates it.
type place struct {
	frame *frame
	node  *syntax.Node
	part  int
}

// refusal ends a run whose effects cannot be bounded.
type refusal string

func (m *machine) refuse(format string, args ...any) {
	panic(refusal(fmt.Sprintf("%s:%d: %s", m.frame.class.file.name, m.line, fmt.Sprintf(format, args...))))
}

func (m *machine) spend(steps int) {
	if m.fuel -= steps; m.fuel < 0 {
		m.refuse("the script takes too many steps to follow")
	}
}

// cell is a variable. Cells link up to form scopes.
type cell struct {
	name, typ string
	outer     *cell
	home      *frame
	// position is its place in the scope, from 1, and passed counts the searches that went on from here.
	position, passed int32
	index            *stretch
	// now is its value at this point, and ever is all that it has been.
	now, ever value
	depth     int  // the number of regions around its declaration
	change    int  // the innermost one, as its place in the changes from 1, or 0
	peeked    bool // ever has been looked at
	shared    bool // it can change at any time, so now means nothing
	lasting   bool // it outlives the message
	// An undeclared variable carries state if it is read before it is set, and set for a message.
	stale, written bool
}

// change is what a region has done to a cell.
type change struct {
	cell     *cell
	old, all value
	depth    int
	outer    int
}

func (m *machine) assign(c *cell, v value) {
	if c.peeked {
		m.grow(&c.ever, v)
	} else {
		m.gather(&c.ever, v)
	}
	if m.regions > c.depth {
		if c.change == 0 || m.changes[c.change-1].depth != m.regions {
			m.changes = append(m.changes, change{cell: c, old: c.now, depth: m.regions, outer: c.change})
			c.change = len(m.changes)
		}
		m.gather(&m.changes[c.change-1].all, v)
	}
	c.now = v
}

// grow adds to a value that has been looked at.
func (m *machine) grow(v *value, more value) {
	if m.extend(v, more, m.widening > 0) {
		m.grown++
	}
}

// apart runs code as a region, and takes its assignments back. It returns where they start among the undone ones.
func (m *machine) apart(code func()) (from int) {
	start := len(m.changes)
	m.regions++
	code()
	m.regions--
	changes := m.changes[start:]
	for _, c := range changes {
		c.cell.now, c.cell.change = c.old, c.outer
	}
	from, m.undone, m.changes = len(m.undone), append(m.undone, changes...), m.changes[:start]
	m.spend(len(changes))
	return from
}

// merge lets each variable have its present value or any that the last regions gave it. That holds
// wherever a region was left: at its end, by a jump or by an exception.
func (m *machine) merge(from int) {
	for _, c := range m.undone[from:] {
		m.assign(c.cell, m.join(c.cell.now, c.all))
	}
	m.undone = m.undone[:from]
}

// maybe runs code that need not run.
func (m *machine) maybe(code func()) {
	before := m.sure
	m.merge(m.apart(code))
	m.sure = before
}

// repeat runs code that may run any number of times. It starts from what the last time led to,
// which keeps nested loops from taking exponential time.
func (m *machine) repeat(n *syntax.Node, code func()) {
	before, breaks, widening := m.sure, m.breaks, m.widening
	at := place{frame: m.frame, node: n}
	for _, c := range m.heads[at] {
		m.spend(1)
		m.assign(c.cell, m.join(c.cell.now, c.all))
	}
	var changes []change
	m.loops++
	for round, again := 0, true; again; round++ {
		if round == exactRounds {
			m.widening++
		}
		m.spend(1)
		grown := m.grown
		from := m.apart(code)
		changes, m.undone = m.undone[from:], m.undone[:from]
		m.sure, again = before, false
		for _, c := range changes {
			if next := slices.Clip(c.cell.now); m.extend(&next, c.all, round >= exactRounds) {
				m.assign(c.cell, next)
				again = true
			}
		}
		again = again || m.grown != grown
	}
	if len(changes) > 0 {
		head := m.heads[at][:0]
		for _, c := range changes {
			head = append(head, change{cell: c.cell, all: c.cell.now})
		}
		m.heads[at] = head
	}
	m.loops--
	m.breaks, m.widening = breaks, widening
}

// either runs code for each thing that v may be, and joins the results. Null is left out: it fails.
func (m *machine) either(v value, code func(atom) value) value {
	counts := func(a atom) bool { return a.kind != null && (a.kind != trace || len(v) == 1) }
	first := slices.IndexFunc(v, counts)
	switch {
	case first < 0:
		return code(anyData[0])
	case !slices.ContainsFunc(v[first+1:], counts):
		return code(v[first])
	}
	var out value
	for _, a := range v[first:] {
		if counts(a) {
			m.spend(1)
			m.maybe(func() { m.gather(&out, code(a)) })
		}
	}
	return out
}

// unless runs code that is skipped if v is null and n says so, as with "?.".
func (m *machine) unless(n *syntax.Node, v value, code func() value) value {
	if !n.Has(syntax.Safe) || len(v) == 1 && (v[0].isEngines() || v[0].kind == view) {
		return code()
	}
	var out value
	m.maybe(func() { out = code() })
	if v.has(null) {
		return m.join(out, nothing)
	}
	return out
}

// keepsState records that one message can leave something behind for the next.
func (m *machine) keepsState() {
	if !m.initialising {
		m.stateful, m.varies = true, true
		m.does(ipcg.SideOther)
	}
}
