package mapping

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/reco/reco/importers/internal/script"
	"github.com/reco/reco/internal/xmltree"
	"github.com/reco/reco/ipcg"
)

// maxPath bounds a path, in bytes, and with it the depth of the output.
const maxPath = 4096

// brick is a target, a variable, a source or a function. Bricks form a graph, since one can feed several.
type brick struct {
	node       *xmltree.Node
	kind, path string
	inputs     []input
	// reads is what the brick itself reads. Whoever takes the text of a source may read all below it too.
	reads ipcg.Set
	// visited holds the last walk that came by: for its occurrences, and for its text.
	visited [2]int32
	custom  bool // whether it calls a user-defined function
}

type input struct {
	from *brick
	use  use
	pin  int
}

// rules is the graph of one mapping while it is read.
type rules struct {
	bricks    []*brick // in the order of the text
	byID      map[string]*brick
	variables map[string]*brick // by path
	called    map[string][]script.Call
	effects   ipcg.Effects
	// bare is set if the one source of a multi-mapping may arrive without its envelope.
	bare  bool
	walks int32
	work  int
	// spare is room for the inputs of bricks, and found and pending are that of a walk.
	spare   []input
	found   ipcg.Set
	pending []demand
	// metCustom tells whether the last walk came by a user-defined function.
	metCustom bool
}

func (p *program) readRules(project *xmltree.Node) error {
	r := &rules{
		byID: map[string]*brick{}, variables: map[string]*brick{},
		called: map[string][]script.Call{}, bare: p.enveloped && len(p.repeats) <= 1 && !p.repeats[1],
	}
	transformation := project.Child("transformation")
	if err := r.index(transformation); err != nil {
		return err
	}
	for _, b := range r.bricks {
		if err := r.connect(b); err != nil {
			return err
		}
	}
	for _, b := range r.bricks {
		if err := r.interpret(b); err != nil {
			return err
		}
	}
	// Every brick counts, also one that is switched off or feeds no target.
	reads := r.reads(r.bricks...)
	if !reads.Overlaps(ipcg.All(ipcg.Payload)) {
		reads = reads.With(ipcg.Element{Kind: ipcg.Payload, Shallow: true}) // it is parsed all the same
	}
	payload := ipcg.Set{ipcg.All(ipcg.Payload)}
	p.effects = r.effects.With(ipcg.Effects{Reads: reads, Writes: payload, Overwrites: payload, MayFail: true})
	p.libraries = readLibraries(project.Child("libstorage"), r.called)
	p.output, p.derivations = r.targets(transformation, reads, p.libraries != nil, p.coarse)
	return nil
}

func (r *rules) index(transformation *xmltree.Node) error {
	count := 0
	for n := range transformation.All() {
		if n.Name == "brick" {
			count++
		}
	}
	all := make([]brick, 0, count)
	r.bricks, r.spare, r.found = make([]*brick, 0, count), make([]input, 0, count), make(ipcg.Set, 0, count*3/4)
	for n := range transformation.All() {
		if n.Name != "brick" {
			continue
		}
		kind, path, id := n.Attr("type"), n.Attr("path"), n.Attr("object_uid")
		if kind == "" && id != "" && n.First == nil {
			continue
		}
		if len(path) > maxPath {
			return fmt.Errorf("line %d: a path is longer than the limit of %d bytes", n.Line, maxPath)
		}
		all = append(all, brick{node: n, kind: kind, path: path})
		b := &all[len(all)-1]
		if r.bricks = append(r.bricks, b); id != "" {
			if r.byID[id] != nil {
				return fmt.Errorf("line %d: the rule %s is defined twice", n.Line, id)
			}
			r.byID[id] = b
		}
		if n.Parent == transformation && kind == "Var" {
			r.variables[path] = b
		}
	}
	return nil
}

// defined returns the brick that an element defines, or nil.
func (r *rules) defined(n *xmltree.Node) *brick {
	at, found := slices.BinarySearchFunc(r.bricks, n.Outer.Start, func(b *brick, start int) int { return b.node.Outer.Start - start })
	if !found {
		return nil
	}
	return r.bricks[at]
}

func (r *rules) connect(b *brick) error {
	first := len(r.spare)
	for arg := range b.node.Children("arg") {
		pin, use := 0, passes
		if text := arg.Attr("pin"); text != "" {
			pin, _ = strconv.Atoi(text)
		}
		if b.kind == "Func" {
			use = useOf(b.node, pin)
		}
		for n := range arg.Children("brick") {
			from := r.defined(n)
			if from == nil {
				from = r.byID[n.Attr("object_uid")]
			}
			if from == nil {
				return fmt.Errorf("line %d: the rule %s is used but not defined", n.Line, n.Attr("object_uid"))
			}
			r.spare = append(r.spare, input{from, use, pin})
		}
	}
	if variable := r.variables[b.path]; variable != nil && variable != b {
		r.spare = append(r.spare, input{variable, passes, -1})
	}
	b.inputs = r.spare[first:]
	return nil
}

func (r *rules) interpret(b *brick) error {
	switch b.kind {
	case "Src":
		if b.path == "" {
			return fmt.Errorf("line %d: a source has no path", b.node.Line)
		}
		r.source(b)
	case "Func":
		r.function(b)
	case "Dst":
	case "Var":
		if r.variables[b.path] == nil {
			return fmt.Errorf("line %d: the variable %s is used but not defined", b.node.Line, b.path)
		}
	default:
		return fmt.Errorf("line %d: a rule is of the unknown type %q", b.node.Line, b.kind)
	}
	return nil
}

func (r *rules) source(b *brick) {
	path := localPath(b.path)
	_, whole := b.node.LookupAttr("asXml")
	read := ipcg.Element{Kind: ipcg.Payload, Path: path, Shallow: !whole}
	b.reads = ipcg.Set{read}
	if inner, ok := strings.CutPrefix(path, "/Messages/Message1/"); ok && r.bare {
		read.Path = "/" + inner
		b.reads = append(b.reads, read.Perhaps())
	}
}

// withSubtrees adds to a list what a source may read if its text is taken.
func withSubtrees(list ipcg.Set, source *brick) ipcg.Set {
	for _, e := range source.reads {
		if e.Maybe || e.Shallow && !strings.Contains(e.Path, "/@") {
			list = append(list, ipcg.At(e.Path).Perhaps())
		}
	}
	return list
}

func (r *rules) function(b *brick) {
	switch builtIn(b.node) {
	case "":
		library := b.node.Attr("fns")
		r.called[library] = append(r.called[library], callOf(b))
		b.custom = true
	case "getheader":
		r.named(b, ipcg.Header)
	case "getproperty":
		r.named(b, ipcg.Property)
	case "currentdate":
		r.effects.Varies = true
	case "valuemap":
		b.reads = ipcg.Set{valueMappings}
	case "isnil":
		for _, in := range b.inputs {
			if in.from.kind == "Src" {
				b.reads = append(b.reads, ipcg.At(localPath(in.from.path)+"/@nil").Perhaps())
			} else {
				b.reads = append(b.reads, ipcg.At("//@nil").Perhaps())
			}
		}
	}
}

// valueMappings stands for the tenant's value mappings, which no flow writes.
var valueMappings = ipcg.Named(ipcg.Store, "value mappings")

// named records the header or property whose name is the function's argument.
func (r *rules) named(b *brick, kind ipcg.Kind) {
	name := ""
	if len(b.inputs) == 1 && builtIn(b.inputs[0].from.node) == "const" {
		name = parameter(b.inputs[0].from.node, "value")
	}
	if name == "" || strings.Contains(name, "{{") || strings.Contains(name, "${") {
		b.reads = ipcg.Set{ipcg.All(kind).Perhaps()}
		return
	}
	element := ipcg.Named(kind, strings.Clone(name))
	b.reads = ipcg.Set{element}
	if trimmed := strings.TrimSpace(element.Name); trimmed != name {
		b.reads = append(b.reads, ipcg.Named(kind, trimmed).Perhaps())
	}
	r.effects.Sites = append(r.effects.Sites, ipcg.Site{Element: element, Position: ipcg.Position{Line: b.node.Line}})
}

// demand is a brick that a walk has to visit, for its text or only for its occurrences.
type demand struct {
	*brick
	text bool
}

// reads returns all that the bricks depend on.
func (r *rules) reads(bricks ...*brick) ipcg.Set {
	r.walks, r.metCustom = r.walks+1, false
	found, pending := r.found[:0], r.pending
	for _, b := range bricks {
		for pending = append(pending, demand{b, false}); len(pending) > 0; {
			at := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			visited := &at.visited[0]
			if at.text {
				visited = &at.visited[1]
			}
			if r.work++; *visited == r.walks {
				continue
			}
			*visited, found = r.walks, append(found, at.reads...)
			if r.metCustom = r.metCustom || at.custom; at.text && at.kind == "Src" {
				found = withSubtrees(found, at.brick)
			}
			for _, in := range slices.Backward(at.inputs) {
				pending = append(pending, demand{in.from, in.use == takesText || in.use == passes && at.text})
			}
		}
	}
	r.found, r.pending = found, pending
	return ipcg.Set(nil).With(found...)
}
