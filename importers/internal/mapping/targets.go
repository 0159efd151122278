package mapping

import (
	"slices"
	"strings"

	"github.com/reco/reco/internal/xmltree"
	"github.com/reco/reco/ipcg"
)

// maxWork bounds the steps spent on derivations. Targets beyond it derive from all that is read.
const maxWork = 500_000

// target is a node of the output, with all its duplicates.
type target struct {
	path, name string
	children   []*target
	duplicated bool
	own        []*brick
}

type targetTree struct {
	root   target
	byPath map[string]*target
	// names has a copy of each target's name, so that the shape does not keep the paths in memory.
	names strings.Builder
}

// targets returns the shape of what the rules really produce, and what each part is computed from.
func (r *rules) targets(transformation *xmltree.Node, all ipcg.Set, custom, coarse bool) (*ipcg.Shape, []ipcg.Derivation) {
	running := r.running(transformation)
	tree := targetTree{byPath: make(map[string]*target, len(running))}
	for _, b := range running {
		tree.add(b)
	}
	output := fixed(tree.root.content())
	if custom {
		all = all.With(viaFunctions)
	}
	d := deriver{rules: r, all: all}
	r.work = 0
	switch {
	case !coarse:
		d.visit(&tree.root, nil)
	case running != nil:
		d.derivations = []ipcg.Derivation{{From: d.whole(running)}}
	}
	return output, d.derivations
}

// running returns the rules for targets that have an input and are not switched off.
func (r *rules) running(transformation *xmltree.Node) (running []*brick) {
	off := map[string]bool{}
	for n := range transformation.Children("brick") {
		if switchedOff(n) {
			off[n.Attr("path")] = true
		}
	}
	for _, b := range r.bricks {
		if b.node.Parent == transformation && b.kind == "Dst" && len(b.inputs) > 0 && !within(off, b.path) {
			running = append(running, b)
		}
	}
	return running
}

func switchedOff(target *xmltree.Node) bool {
	for n := range target.Child("properties").Children("property") {
		if n.Attr("name") == "switchedOff" {
			return strings.TrimSpace(n.Text) == "true"
		}
	}
	return false
}

// within reports whether a path or one of its ancestors is in the set.
func within(set map[string]bool, path string) bool {
	for len(set) > 0 && path != "" {
		if set[path] {
			return true
		}
		path = path[:max(strings.LastIndexByte(path, '/'), 0)]
	}
	return false
}

func (t *targetTree) add(b *brick) {
	at := t.find(localPath(b.path))
	at.own = append(at.own, b)
	at.duplicated = at.duplicated || strings.HasSuffix(b.path, "]")
}

// find returns the target at a path, which it adds if need be.
func (t *targetTree) find(path string) *target {
	if path == "" {
		return &t.root
	}
	at := t.byPath[path]
	if at == nil {
		slash := strings.LastIndexByte(path, '/')
		at = &target{path: path, name: t.copy(path[slash+1:])}
		parent := t.find(path[:slash])
		t.byPath[path], parent.children = at, append(parent.children, at)
	}
	return at
}

func (t *targetTree) copy(name string) string {
	const blockSize = 512
	if t.names.Cap()-t.names.Len() < len(name) {
		t.names.Reset()
		t.names.Grow(blockSize)
	}
	t.names.WriteString(name)
	return t.names.String()[t.names.Len()-len(name):]
}

// content returns the level below a target.
func (t *target) content() ipcg.Content {
	element := func(child *target) bool { return child.name[0] != '@' }
	content := ipcg.Content{Text: t.own != nil && !slices.ContainsFunc(t.children, element), Fields: slices.Grow([]ipcg.Field(nil), len(t.children))}
	for _, child := range t.children {
		field := ipcg.Field{Name: child.name, Repeats: child.duplicated}
		if below := child.content(); below.Fields != nil {
			// Without the schema, a structure is taken to repeat unless a constant creates it.
			field.Shape = fixed(below)
			field.Repeats = field.Repeats || t.path != "" && !below.Text && slices.ContainsFunc(child.own, computed)
		}
		content.Fields = append(content.Fields, field)
	}
	return content
}

func computed(target *brick) bool { return builtIn(target.inputs[0].from.node) != "const" }

type deriver struct {
	rules       *rules
	all         ipcg.Set
	derivations []ipcg.Derivation
}

// visit adds the derivations at and below a target. Whether and how often a target occurs depends on the
// rules of its ancestors too, whose reads are given.
func (d *deriver) visit(t *target, above ipcg.Set) {
	if t.own != nil {
		above = d.derive(t.own, above)
		d.derivations = append(d.derivations, ipcg.Derivation{To: t.path, From: above})
	}
	for _, child := range t.children {
		d.visit(child, above)
	}
}

// whole returns what all the targets together are computed from. As a rule that is all that is read.
func (d *deriver) whole(targets []*brick) ipcg.Set {
	if from := d.derive(targets, nil); len(from) < len(d.all) {
		return from
	}
	return d.all
}

func (d *deriver) derive(targets []*brick, above ipcg.Set) ipcg.Set {
	if d.rules.work > maxWork {
		return d.all
	}
	d.rules.work += len(above)
	own := d.rules.reads(targets...)
	if d.rules.metCustom {
		own = own.With(viaFunctions)
	}
	if len(own) == 0 {
		return above
	}
	return own.With(above...)
}
