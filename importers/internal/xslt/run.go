package xslt

import (
	"slices"
	"strconv"
	"strings"

	"github.com/reco/reco/importers/internal/xpath"
	"github.com/reco/reco/internal/xmltree"
	"github.com/reco/reco/ipcg"
)

const (
	// maxContexts is how often a rule runs on exact patterns, and maxCalls a named template or
	// function, which many places may share. After that, their patterns are widened.
	maxContexts = 32
	maxCalls    = 256
	// byFar is the multiple of such a limit at which they are widened fully.
	byFar = 8
	// maxNesting bounds functions, keys, attribute sets and global variables that need each other.
	maxNesting = 200
)

// value is what an expression or a variable gives.
type value struct {
	xpath.Items
	// own is set when it holds nothing but nodes of the payload, and so no temporary tree.
	own bool
	// from are the reads that went into it.
	from []ipcg.Element
}

func ownNodes(nodes ...*xpath.Node) value { return value{Items: xpath.Items{Nodes: nodes}, own: true} }

// param is a value that is passed to a template.
type param struct {
	name   string
	tunnel bool
	value
}

// groupParam carries current-group(), which called templates see as they do a tunnel parameter.
const groupParam = "#group"

// variable is a local variable, linked to those that were in scope before it.
type variable struct {
	name string
	value
	outer *variable
	count int // of those
}

func (outer *variable) with(name string, v value) *variable {
	inner := &variable{name: name, value: v, outer: outer}
	if outer != nil {
		inner.count = outer.count + 1
	}
	return inner
}

// frame is the state in which an instruction runs.
type frame struct {
	focus     value
	out       place
	variables *variable
	params    []param
	mode      string
	rule      *rule
	// result collects the nodes that a function or typed variable gives as they are.
	result *xpath.Items
}

// context tells runs of a template or function apart.
type context struct {
	code   *xmltree.Node
	inputs string
	out    place
	mode   string
	rule   *rule
}

// run is one abstract execution of a stylesheet.
type run struct {
	*sheet
	*xpath.Machine
	output

	modes   map[string]*mode
	queue   []func()
	seen    map[context]*result
	visited map[visit]bool
	counts  map[*xmltree.Node]int
	values  map[*xmltree.Node]*value // of global variables and keys
	traits  map[*xmltree.Node]traits
	ids     map[*xpath.Node]int
	nesting int
	current *xmltree.Node // the instruction whose expression is being read
}

// result is that of a function. It is not done while the function runs.
type result struct {
	value
	done, reentered bool
}

func newRun(s *sheet) *run {
	return &run{
		sheet: s, Machine: xpath.NewMachine(), output: output{top: &field{}, carried: map[ipcg.Carry]bool{}},
		modes: map[string]*mode{}, seen: map[context]*result{}, visited: map[visit]bool{}, counts: map[*xmltree.Node]int{},
		values: map[*xmltree.Node]*value{}, traits: map[*xmltree.Node]traits{}, ids: map[*xpath.Node]int{},
	}
}

func (r *run) start() {
	r.Where = func() (ipcg.Position, bool) {
		if r.current == nil {
			return ipcg.Position{}, false
		}
		return r.position(r.current), true
	}
	f := frame{out: place{at: r.top}}
	if r.garbled {
		f.out = f.out.lost()
	}
	for _, n := range r.declared {
		if n.Name == "variable" || n.Name == "param" {
			r.global(n)
		}
	}
	f.mode = r.initialMode
	r.apply(value{Items: r.Root(), own: true}, f)
	for ; len(r.queue) > 0 && r.err == nil && r.Spend(1); r.queue = r.queue[1:] {
		r.current = nil
		r.queue[0]()
	}
}

// nested runs f unless that would nest too deep.
func (r *run) nested(n *xmltree.Node, f func()) {
	if r.nesting++; r.nesting > maxNesting {
		r.fail(n, "declarations need each other more than %d levels deep", maxNesting)
	} else if r.err == nil {
		f()
	}
	r.nesting--
}

// describe appends a text that tells v from any other value.
func (r *run) describe(b []byte, v value) []byte {
	for _, n := range v.Nodes {
		id := r.ids[n]
		if id == 0 {
			id = len(r.ids) + 1
			r.ids[n] = id
		}
		b = append(strconv.AppendInt(b, int64(id), 10), ',')
	}
	for _, flag := range []bool{v.own, v.Handle, v.Literal} {
		b = strconv.AppendBool(b, flag)
	}
	r.Spend(1 + len(v.Nodes) + len(v.Text)/64)
	return append(append(strconv.AppendInt(b, int64(len(v.Text)), 10), ':'), v.Text...)
}

func (r *run) context(code *xmltree.Node, f frame) context {
	b := r.describe(make([]byte, 0, 256), f.focus)
	for _, p := range f.params {
		b = r.describe(strconv.AppendBool(append(b, p.name...), p.tunnel), p.value)
	}
	return context{code, string(b), f.out, f.mode, f.rule}
}

// widenNode forgets the path to a node. A wildcard keeps the nearest name above it, unless the limit
// has been passed by far.
func (r *run) widenNode(n *xpath.Node, far bool) *xpath.Node {
	for above := n.Parent; !far && n.Name == "*" && above != nil; above = above.Parent {
		if above.Name != "*" {
			return r.AnyBelow(r.Anywhere(above), n.Kind, true)
		}
	}
	return r.Anywhere(n)
}

func (r *run) widen(v value, far bool) value {
	wide := value{own: v.own, Items: xpath.Items{Handle: v.Handle}}
	for _, n := range v.Nodes {
		wide.Items = r.Union(wide.Items, ownNodes(r.widenNode(n, far)).Items)
	}
	return wide
}

func (r *run) widenFrame(f frame, far bool) frame {
	f.focus, f.params = r.widen(f.focus, far), slices.Clone(f.params)
	for i, p := range f.params {
		f.params[i].value = r.widen(p.value, far)
	}
	if f.out.at != nil {
		f.out = f.out.lost()
	}
	return f
}

// enter returns the frame in which code is to run and its result, and whether that is the first time.
func (r *run) enter(code *xmltree.Node, f frame, limit int) (frame, *result, bool) {
	f.variables, f.result = nil, nil
	if !r.delegates {
		f.rule = nil
	}
	c := r.context(code, f)
	if r.seen[c] == nil && r.counts[code] >= limit {
		f = r.widenFrame(f, r.counts[code] >= byFar*limit)
		c = r.context(code, f)
	}
	if known := r.seen[c]; known != nil {
		if f.out.at != nil {
			f.out.at.revisited = true
		}
		return f, known, false
	}
	r.counts[code]++
	r.seen[c] = &result{}
	return f, r.seen[c], true
}

// schedule runs a template later. Nothing waits for it, since what it makes goes to f.out.
func (r *run) schedule(template *xmltree.Node, f frame, limit int) {
	f, _, first := r.enter(template, f, limit)
	if !first {
		return
	}
	if atomises(template) {
		f.out = f.out.lost()
	}
	r.queue = append(r.queue, func() { r.sequence(template, f) })
}

// global returns the value of a global variable. A parameter is set from the header or property of
// its name.
func (r *run) global(n *xmltree.Node) value {
	if v := r.values[n]; v != nil {
		return *v
	}
	v := &value{}
	r.values[n] = v
	r.nested(n, func() { *v = r.bind(n, frame{focus: value{Items: r.Root(), own: true}, mode: r.initialMode}) })
	if n.Name != "param" {
		return *v
	}
	_, name := xmltree.SplitName(strings.TrimSpace(n.Attr("name")))
	v.own, v.Literal = false, false
	if name == "exchange" || name == "in" || name == "out" {
		v.Handle = true
	}
	if name == "exchange" {
		return *v
	}
	header := ipcg.Named(ipcg.Header, name)
	reads := ipcg.Set{header, ipcg.Named(ipcg.Property, name), ipcg.Named(ipcg.Variable, name).Perhaps()}
	r.Do(ipcg.Effects{Reads: reads, Sites: []ipcg.Site{{Element: header, Optional: true, Position: r.position(n)}}})
	v.from = slices.Concat(v.from, reads[:2])
	return *v
}

// bind returns the value of a variable or parameter.
func (r *run) bind(n *xmltree.Node, f frame) value {
	mark := r.Mark()
	v, selected := r.selected(n, f)
	if !selected {
		f.out, f.result = place{}, nil
		if n.Attr("as") != "" && !atomises(n) {
			f.out.returned, f.result = true, &v.Items
		}
		r.sequence(n, f)
		if text := n.Text; n.First == nil && !strings.Contains(text, "{") {
			v.Text, v.Literal = text, true
		}
	}
	v = r.typed(n, v)
	v.from = r.Since(mark)
	return v
}

func (r *run) typed(n *xmltree.Node, v value) value {
	if as := n.Attr("as"); atomises(n) {
		r.Consume(v.Items)
		v.Nodes, v.own = nil, false
	} else if as != "" && !strings.HasSuffix(strings.TrimSpace(as), "*") {
		r.Touch(v.Items) // their number is checked
	}
	return v
}

// function returns the result of a stylesheet function.
func (r *run) function(n *xmltree.Node, args []xpath.Items) xpath.Items {
	f := frame{out: place{returned: !atomises(n)}}
	for p := range n.Children("param") {
		f.params = append(f.params, param{name: expand(p, p.Attr("name")), value: value{Items: args[len(f.params)]}})
	}
	f, res, first := r.enter(n, f, maxCalls)
	if first {
		if f.out.returned {
			f.result = &res.Items
		}
		r.nested(n, func() { r.sequence(n, f) })
		if res.done = true; res.reentered {
			r.Escape(res.Items) // the inner call went on without these nodes
		}
		r.Touch(res.Items)
	}
	res.reentered = res.reentered || !res.done
	return res.Items
}
