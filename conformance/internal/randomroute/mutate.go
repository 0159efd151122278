package randomroute

import (
	"math/rand/v2"
	"slices"
)

// Mutate returns the route with one small change, and says what it is. The change may or may not show.
func (r *Route) Mutate(seed uint64) (mutant *Route, change string) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 2)), count: 900}
	for before := r.XML(); ; {
		mutant = &Route{Inputs: r.Inputs, Stubs: r.Stubs, root: r.root.clone()}
		spots := mutant.root.children[0].spots()
		m, at := mutations[g.IntN(len(mutations))], spots[g.IntN(len(spots))]
		what := at.element().tag
		if m.apply(g, at); mutant.XML() != before {
			return mutant, m.name + " " + what
		}
	}
}

// spot is the place of an element.
type spot struct {
	parent *element
	index  int
	// outer is the place of the parent.
	outer *spot
}

func (s spot) element() *element { return s.parent.children[s.index] }

func (e *element) spots() (all []spot) {
	var visit func(parent *element, outer *spot)
	visit = func(parent *element, outer *spot) {
		for i, child := range parent.children {
			at := spot{parent, i, outer}
			all = append(all, at)
			visit(child, &at)
		}
	}
	visit(e, nil)
	return all
}

var stepTags = []string{
	"setHeader", "setProperty", "setVariable", "setBody", "removeHeader", "removeHeaders", "removeProperty", "log", "to", "stop",
	"throwException", "choice", "filter", "multicast", "pipeline", "split", "doTry", "loop", "step",
}

func isStep(e *element) bool { return slices.Contains(stepTags, e.tag) }

// spare reports whether the element is a step that its block can do without.
func (s spot) spare() bool {
	return isStep(s.element()) && len(slices.DeleteFunc(slices.Clone(s.parent.children), func(e *element) bool { return !isStep(e) })) > 1
}

func (s spot) replace(with ...*element) {
	s.parent.children = slices.Replace(s.parent.children, s.index, s.index+1, with...)
}

// A mutation leaves the route alone where it does not fit.
var mutations = []struct {
	name  string
	apply func(*generator, spot)
}{
	{"remove", remove},
	{"repeat", func(_ *generator, at spot) {
		if isStep(at.element()) {
			at.replace(at.element(), at.element().clone())
		}
	}},
	{"put a write before", func(g *generator, at spot) {
		if isStep(at.element()) {
			at.replace(g.write(), at.element())
		}
	}},
	{"swap with the next", swap},
	{"move out of its block", hoist},
	{"unwrap", unwrap},
	{"wrap", wrap},
	{"change", alter},
	{"switch an option of", toggle},
}

var optionalTags = []string{"otherwise", "onException", "onCompletion", "handled", "continued", "onWhen", "redeliveryPolicy"}

func remove(_ *generator, at spot) {
	if at.spare() || slices.Contains(optionalTags, at.element().tag) {
		at.replace()
	}
}

func swap(_ *generator, at spot) {
	list := at.parent.children[at.index:]
	if len(list) > 1 && (isStep(list[0]) && isStep(list[1]) || list[0].tag == list[1].tag) {
		list[0], list[1] = list[1], list[0]
	}
}

func hoist(g *generator, at spot) {
	outer := at.outer
	for outer != nil && !isStep(outer.element()) {
		outer = outer.outer
	}
	if outer == nil || !at.spare() {
		return
	}
	pair := []*element{at.element(), outer.element()}
	if at.replace(); g.oneIn(2) {
		slices.Reverse(pair)
	}
	outer.replace(pair...)
}

func unwrap(_ *generator, at spot) {
	inner := slices.DeleteFunc(slices.Clone(at.element().children), func(e *element) bool { return !isStep(e) })
	if isStep(at.element()) && len(inner) > 0 {
		at.replace(inner...)
	}
}

func wrap(g *generator, at spot) {
	if e := at.element(); isStep(e) {
		blocks := []*element{
			tag("step").with(e), tag("pipeline").with(e), tag("multicast").with(e), tag("filter").with(g.condition(), e),
			tag("loop").with(leaf("constant", "1"), e), tag("doTry").with(e, tag("doFinally").with(g.write())),
		}
		at.replace(blocks[g.IntN(len(blocks))])
	}
}

func alter(g *generator, at spot) {
	switch e := at.element(); {
	case e.tag == "exception" && at.parent.tag == "doCatch":
		e.text = g.pick(caught...)
	case e.tag == "handled":
		e.tag = "continued"
	case e.tag == "continued":
		e.tag = "handled"
	case e.tag == "setHeader" && g.oneIn(2):
		e.tag = "setProperty"
	case e.tag == "setHeader" || e.tag == "setProperty" || e.tag == "removeHeader" || e.tag == "removeProperty":
		e.attributes[1] = g.pick("x", "X", "y", "p")
	case e.tag == "throwException":
		e.attributes[1] = g.pick(thrown...)
	case e.tag == "when" || e.tag == "filter" || e.tag == "onWhen":
		e.children[0] = g.condition()
	case e.tag == "loop":
		e.children[0].text = g.pick("0", "1", "2", "3")
	case slices.Contains([]string{"setHeader", "setProperty", "setVariable", "setBody"}, at.parent.tag):
		at.replace(g.value())
	}
}

var options = map[string][]string{
	"multicast": {"stopOnException"}, "split": {"stopOnException"}, "loop": {"copy"},
	"onException": {"useOriginalMessage"}, "onCompletion": {"onFailureOnly", "onCompleteOnly"},
}

func toggle(g *generator, at spot) {
	switch e := at.element(); {
	case options[e.tag] == nil:
	case len(e.attributes) > 0:
		e.attributes = nil
	default:
		e.attributes = []string{g.pick(options[e.tag]...), "true"}
	}
}
