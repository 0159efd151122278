package usage

import (
	"slices"
	"strings"
	"sync"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/live"
	"github.com/reco/reco/ipcg"
)

// A search such as //Id can lead everywhere in a huge schema. Past this many places in one message,
// the subtrees that a search may still reach are unknown.
const maxPlaces = 20_000

// maxDepth bounds how deep it goes, since each place repeats the path above it.
const maxDepth = 200

// cursor is the index of a need, with the next step of its path that is to match: the name between from and
// to, which is empty at the end. It is copied at every level, so it is kept small.
type cursor struct {
	need, from, to int32
	descend        bool
	// onPath is set when the last step matched this very place, and not one above it.
	onPath bool
}

func (c cursor) done() bool { return c.from == c.to }

func (w *walker) step(c cursor) ipcg.PathStep {
	return ipcg.PathStep{Name: w.needs[c.need].Path[c.from:c.to], Descend: c.descend}
}

// moved returns the cursor after its next step has matched. It reads a path as [ipcg.SplitPath] does.
func (w *walker) moved(c cursor) cursor {
	rest := strings.TrimPrefix(w.needs[c.need].Path[c.to:], "/")
	named := strings.TrimLeft(rest, "/")
	name, _, _ := strings.Cut(named, "/")
	from := len(w.needs[c.need].Path) - len(named)
	return cursor{c.need, int32(from), int32(from + len(name)), len(named) < len(rest), true}
}

// classify lays the needs over a schema. It expands only the places that a need can reach, and gives
// one entry to each largest subtree whose usage is the same throughout.
func classify(shape *ipcg.Shape, needs []live.Need) []analysis.Element {
	w, _ := walkers.Get().(*walker)
	w.needs, w.holds = needs, map[search]bool{}
	defer w.release()
	for i := range needs {
		w.stack = append(w.stack, w.moved(cursor{need: int32(i)}))
		w.stack[i].onPath = false
	}
	w.visit(shape, w.stack, reading{})
	elements, paths := make([]analysis.Element, len(w.entries)), string(w.paths)
	for i, e := range w.entries {
		elements[i] = e.element(paths[e.from:e.to], e.leaves)
	}
	return elements
}

// entry is an element in the making. Most are merged into their parent, so they have no string yet.
type entry struct {
	reading
	from, to, leaves int
}

type walker struct {
	needs   []live.Need
	entries []entry
	// path is that of the current place, and paths has those of the entries.
	path, paths []byte
	above       []*ipcg.Shape
	places      int
	holds       map[search]bool
	// stack has the cursors of the places on the way down.
	stack []cursor
}

type search struct {
	in   *ipcg.Shape
	name string
}

// walkers are used again, since a large mapping fills megabytes of their lists.
var walkers = sync.Pool{New: func() any { return &walker{} }}

func (w *walker) release() {
	*w = walker{entries: w.entries[:0], paths: w.paths[:0], stack: w.stack[:0]}
	walkers.Put(w)
}

// add notes an entry for the current place, or for what stands at a further path below it.
func (w *walker) add(r reading, below string, leaves int) {
	from := len(w.paths)
	w.paths = append(append(w.paths, w.path...), below...)
	w.entries = append(w.entries, entry{r, from, len(w.paths), leaves})
}

// visit adds the entries for one place. whole is how surely an ancestor's read covers it.
func (w *walker) visit(shape *ipcg.Shape, cursors []cursor, whole reading) {
	w.places++
	var own reading // of the place itself: that it is there, and its text
	base := len(w.stack)
	w.stack = slices.Grow(w.stack, len(cursors))
	for _, c := range cursors {
		need := &w.needs[c.need]
		r := reading{need.Level, need.By}
		switch {
		case c.done() && !need.Shallow:
			whole = whole.or(r)
		case !c.done() && (!c.descend || w.mayHold(shape, w.step(c))):
			w.stack = append(w.stack, c)
		}
		if c.onPath && (c.done() || !c.descend || shape != nil) {
			own = own.or(r)
		}
	}
	deeper := slices.DeleteFunc(w.stack[base:], func(c cursor) bool { return w.needs[c.need].Level <= whole.level })
	switch {
	case len(w.path) > 0 && len(deeper) == 0 && own.level <= whole.level:
		w.add(whole, "", shape.Leaves())
	case shape == nil || len(shape.Content().Fields) == 0:
		w.add(whole.or(own).or(w.unsure(deeper)), "", 1)
	case w.onlySearches(deeper) && (w.places > maxPlaces || len(w.above) > maxDepth || slices.Contains(w.above, shape)):
		w.add(whole.or(w.unsure(deeper)), "", shape.Leaves())
	default:
		w.fields(shape, deeper, whole, own)
	}
	w.stack = w.stack[:base]
}

func (w *walker) onlySearches(cursors []cursor) bool {
	return len(cursors) > 0 && !slices.ContainsFunc(cursors, func(c cursor) bool { return !c.descend && w.step(c).Name != "*" })
}

func (w *walker) unsure(cursors []cursor) reading {
	if len(cursors) == 0 {
		return reading{}
	}
	return reading{live.Maybe, w.needs[cursors[0].need].By}
}

func (w *walker) fields(shape *ipcg.Shape, cursors []cursor, whole, own reading) {
	first, content := len(w.entries), shape.Content()
	if content.Text {
		w.add(whole.or(own), "/text()", 1)
	}
	// The cursors that ask for one name form a chain. Both give one more than an index.
	byName, following := map[string]int32{}, make([]int32, len(cursors))
	var anyName []cursor
	for i, c := range slices.Backward(cursors) {
		if step := w.step(c); step.Descend || step.Name == "*" || step.Name == "@*" {
			anyName = append(anyName, c)
		} else {
			following[i], byName[step.Name] = byName[step.Name], int32(i+1)
		}
	}
	slices.Reverse(anyName)
	w.above = append(w.above, shape)
	for _, f := range content.Fields {
		base := len(w.stack)
		for at := byName[f.Name]; at > 0; at = following[at-1] {
			w.stack = append(w.stack, w.moved(cursors[at-1]))
		}
		w.advance(base, anyName, f.Name)
		w.path = append(append(w.path, '/'), f.Name...)
		w.visit(f.Shape, w.stack[base:], whole)
		w.stack, w.path = w.stack[:base], w.path[:len(w.path)-1-len(f.Name)]
	}
	w.above = w.above[:len(w.above)-1]

	// A place that is itself looked at is never unused as a whole, whatever its fields are.
	below := w.entries[first:]
	differs := func(e entry) bool { return e.usage() != below[0].usage() }
	if len(w.path) == 0 || slices.ContainsFunc(below, differs) || below[0].usage() == analysis.Unused {
		return
	}
	merged := below[0]
	for _, e := range below[1:] {
		merged.leaves += e.leaves
	}
	w.entries, w.paths = w.entries[:first], w.paths[:merged.from]
	w.add(merged.reading, "", merged.leaves)
}

// advance adds to the stack, unless they stand above base, the cursors that a field of that name moves
// on, or lets search on.
func (w *walker) advance(base int, cursors []cursor, name string) {
	add := func(c cursor) {
		if !slices.ContainsFunc(w.stack[base:], func(d cursor) bool { return d.need == c.need && d.from == c.from }) {
			w.stack = append(w.stack, c)
		}
	}
	for _, c := range cursors {
		if w.step(c).Matches(name) {
			add(w.moved(c))
		}
	}
	for _, c := range cursors {
		if c.onPath = false; c.descend {
			add(c)
		}
	}
}

// mayHold reports whether a field that the step matches may stand anywhere below the shape.
func (w *walker) mayHold(shape *ipcg.Shape, step ipcg.PathStep) bool {
	if held, known := w.holds[search{shape, step.Name}]; known {
		return held
	}
	held, searched := Search(shape, step)
	w.holds[search{shape, step.Name}] = held
	for _, s := range searched {
		w.holds[search{s, step.Name}] = false
	}
	return held
}
