package schema

import "slices"

// namedType is the source for an element of that type. It includes the derived types, since
// xsi:type can select any of them.
type namedType struct {
	lib  *xmlLibrary
	name symbol
}

// inlineType is the source for an element that spells out its type.
type inlineType struct {
	scope *scope
	model *model
}

func (t namedType) expand(to *level) {
	for _, d := range t.lib.family(t.name) {
		e := expansion{to: to}
		if d.symbol() == t.name || d.redefines {
			e.model(d, inherited{})
		} else {
			e.own(d, inherited{}) // its base came before it
		}
	}
}

func (t inlineType) expand(to *level) {
	d := definition{&declaration{particle: particle{model: t.model}}, t.scope}
	(&expansion{to: to}).model(d, inherited{})
}

// sources returns what may stand in an element; nothing for plain text.
func (s *scope) sources(element *particle) []source {
	switch {
	case element.model == simple:
		return nil
	case element.model != nil:
		return []source{inlineType{s, element.model}}
	case element.ref == nil:
		return []source{anything{}}
	}
	name := s.symbol(kindType, element.ref)
	switch types := s.lib.defined[name]; {
	case len(types) == 1 && types[0].model == simple:
		return nil
	case types != nil:
		return []source{namedType{s.lib, name}}
	case !builtIn(name.space):
		return []source{s.missing(name)}
	case holdsAnything(name):
		return []source{anything{}}
	}
	return nil
}

func holdsAnything(builtIn symbol) bool {
	return builtIn.local == "anyType" || builtIn.local == "Array" || builtIn.local == "Struct"
}

// sources returns what may stand in a global element. One without a type has that of its head.
func (d definition) sources() []source {
	var seen []definition
	for d.ref == nil && d.model == nil && d.heads != nil && !slices.Contains(seen, d) {
		heads := d.scope.lib.defined[d.scope.symbol(kindElement, d.heads[0])]
		if heads == nil {
			break
		}
		if seen, d = append(seen, d), heads[0]; len(seen) > maxChain {
			return []source{longChain}
		}
	}
	return d.scope.sources(&d.particle)
}

// expansion adds one type to a level, with its bases and groups.
type expansion struct {
	to         *level
	visited    map[visit]bool
	depth      int
	prohibited []string
	// inChoice tells, for each element so far, whether it stood in a choice.
	inChoice map[string]bool
}

// inherited is what a model takes from the place that refers to it.
type inherited struct {
	repeats, choice bool
	// restricted is set in the base of a restriction, of which only the attributes pass on.
	restricted bool
}

type visit struct {
	definition
	inherited
}

func (e *expansion) model(d definition, from inherited) {
	if m, prohibited := d.model, len(e.prohibited); m.base != nil {
		for _, p := range m.particles {
			if p.kind == kindProhibited && m.restricts {
				e.prohibited = append(e.prohibited, p.name)
			}
		}
		e.follow(d, kindType, m.base, inherited{restricted: from.restricted || m.restricts})
		e.prohibited = e.prohibited[:prohibited]
	}
	e.own(d, from)
}

// own adds a model without its base.
func (e *expansion) own(d definition, from inherited) {
	m := d.model
	if e.to.types++; !from.restricted {
		e.to.text = e.to.text || m.text
		e.to.open = e.to.open || m.anyElement || m.anyAttribute
	}
	for i := range m.particles {
		p := &m.particles[i]
		here := inherited{from.repeats || p.repeats, from.choice || p.choice, from.restricted}
		switch {
		case p.kind == kindAttribute && !slices.Contains(e.prohibited, p.name):
			e.to.add(p.name, false)
		case p.kind == kindAttributeGroup, p.kind == kindGroup && !from.restricted:
			e.follow(d, p.kind, p.ref, here)
		case p.kind == kindElement && !from.restricted:
			e.element(p.name, here, d.scope.sources(p))
		case p.kind == kindElementRef && !from.restricted:
			e.reference(d.scope, p.ref, here)
		}
	}
}

// follow expands the base type or group that user refers to.
func (e *expansion) follow(user definition, kind kind, ref *qname, from inherited) {
	if e.depth == maxChain {
		longChain.expand(e.to)
		return
	}
	e.depth++
	defer func() { e.depth-- }()
	name := user.scope.symbol(kind, ref)
	targets := user.scope.lib.defined[name]
	if user.redefines && name == user.symbol() {
		// Redefinitions can be stacked, so the others count as well as the original.
		others := slices.DeleteFunc(slices.Clone(targets), func(d definition) bool { return d == user })
		targets = slices.Concat(others, user.scope.lib.replaced[name])
	}
	switch {
	case len(targets) > 0:
	case !builtIn(name.space):
		user.scope.missing(name).expand(e.to)
	case name.local == "Array" || holdsAnything(name) && !from.restricted:
		e.to.open = true
	}
	if e.visited == nil {
		e.visited = map[visit]bool{}
	}
	for _, d := range targets {
		from := from
		from.repeats = from.repeats || !from.choice && e.visited[visit{d, from}]
		if !e.visited[visit{d, from}] {
			e.visited[visit{d, from}] = true
			e.model(d, from)
		}
	}
}

// reference adds a global element and those that may stand for it.
func (e *expansion) reference(in *scope, ref *qname, from inherited) {
	name := in.symbol(kindElement, ref)
	family := in.lib.family(name)
	if e.to.types += len(family); family == nil && builtIn(name.space) {
		e.element(ref.local, from, []source{anything{}})
	} else if family == nil {
		e.element(ref.local, from, []source{in.missing(name)})
	}
	from.choice = from.choice || len(family) > 1
	for _, d := range family {
		if !d.abstract {
			e.element(d.name, from, d.sources())
		} else if len(family) == 1 {
			e.to.open = true // its substitutes come from schemas that this one does not know
		}
	}
}

func (e *expansion) element(name string, from inherited, sources []source) {
	if e.inChoice == nil {
		e.inChoice = map[string]bool{}
	}
	wasInChoice, again := e.inChoice[name]
	e.inChoice[name] = from.choice
	e.to.add(name, from.repeats || again && (!wasInChoice || !from.choice), sources...)
}
