package schema

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// service is the model of an OData service, V2 or V4. Its names are qualified by a namespace or alias.
type service struct {
	aliases map[string]string
	types   map[string]*structure // nil for an enumeration or another name of a primitive type
	// associations has those of V2, packed like a structure: each end is a property named by its role.
	associations map[string]packed
	sets         []property
	heirs        map[*structure][]*structure
}

// structure is an entity type or a complex type.
type structure struct {
	name, base   string
	entity, open bool
	packed
}

// packed has properties, each as its name, target, role and "*" or nothing, with a "<" after each, which
// no attribute can hold. Few of a service's types are ever looked at.
type packed string

func (p packed) properties(yield func(property) bool) {
	for rest := string(p); rest != ""; {
		var parts [4]string
		for i := range parts {
			parts[i], rest, _ = strings.Cut(rest, "<")
		}
		if !yield(property{parts[0], parts[1], parts[2], parts[3] != ""}) {
			return
		}
	}
}

// property is a property, an entity set or the end of an association.
type property struct {
	name string
	// target is its type; empty for a single primitive value. With a role, it is an association.
	target, role string
	many         bool
}

type edmxReader struct {
	*compiler
	*service
	space   string
	current *structure
	all     []*structure
	pending []byte // the properties of current
	// ends has the name and the ends of each association in turn, and cuts the lengths at which those stop.
	ends []byte
	cuts []int
}

func pack(to []byte, p property) []byte {
	if cap(to)-len(to) < len(p.name)+len(p.target)+len(p.role)+len("<<<*<") {
		to = slices.Grow(to, len(to)) // append would grow a long list in small steps
	}
	to = append(append(to, p.name...), '<')
	to = append(append(to, p.target...), '<')
	if to = append(append(to, p.role...), '<'); p.many {
		to = append(to, '*')
	}
	return append(to, '<')
}

func (r *edmxReader) endStructure() {
	r.current.packed, r.pending = packed(r.pending), r.pending[:0]
	r.doc.weight += len(r.current.packed)
}

func (r *edmxReader) inAssociation() bool { return len(r.cuts)%2 == 1 }

func (r *edmxReader) endAssociation() {
	if r.inAssociation() {
		r.cuts = append(r.cuts, len(r.ends))
	}
}

func (r *edmxReader) listAssociations() {
	const entrySize = 64
	r.endAssociation()
	text, from := string(r.ends), 0
	r.associations = make(map[string]packed, len(r.cuts)/2)
	for cut := range slices.Chunk(r.cuts, 2) {
		r.associations[text[from:cut[0]]], from = packed(text[cut[0]:cut[1]]), cut[1]
	}
	r.doc.weight += len(text) + entrySize*len(r.associations)
}

func (c *compiler) edmxDocument(text string) error {
	s := &service{
		aliases: map[string]string{}, types: map[string]*structure{},
		heirs: map[*structure][]*structure{},
	}
	r := edmxReader{compiler: c, service: s, current: &structure{}}
	tags := scanner{rest: text}
	for tags.next() {
		if !tags.end {
			r.start(&tags.tag)
		} else if tags.name == "Association" {
			r.endAssociation()
		}
	}
	if !tags.end || tags.name != "Edmx" {
		return errors.New("the file ends before </Edmx>")
	}
	r.endStructure()
	r.listAssociations()
	for _, t := range r.all {
		if base := s.types[s.qualified(t.base)]; base != nil {
			s.heirs[base] = append(s.heirs[base], t)
		}
	}
	c.doc.service = s
	return nil
}

func (r *edmxReader) start(t *tag) {
	switch t.name {
	case "Property":
		r.pending = pack(r.pending, newProperty(t.attr("Name"), t.attr("Type")))
	case "NavigationProperty":
		r.pending = pack(r.pending, navigation(t))
	case "Schema":
		r.space = r.keep(t.attr("Namespace"))
		if alias := t.attr("Alias"); alias != "" {
			r.aliases[r.keep(alias)] = r.space
		}
	case "EntityType", "ComplexType":
		r.endStructure()
		r.current = &structure{
			name: r.keep(t.attr("Name")), base: r.keep(t.attr("BaseType")),
			entity: t.name == "EntityType", open: t.attr("OpenType") == "true",
		}
		r.types[r.space+"."+r.current.name], r.all = r.current, append(r.all, r.current)
	case "EnumType", "TypeDefinition":
		r.types[r.space+"."+t.attr("Name")] = nil
	case "Association":
		r.endAssociation()
		r.ends = append(append(append(r.ends, r.space...), '.'), t.attr("Name")...)
		r.cuts = append(r.cuts, len(r.ends))
	case "End":
		if r.inAssociation() {
			r.ends = pack(r.ends, property{name: t.attr("Role"), target: t.attr("Type"), many: t.attr("Multiplicity") == "*"})
		}
	case "EntitySet":
		r.addSet(newProperty(t.attr("Name"), "Collection("+t.attr("EntityType")+")"))
	case "Singleton":
		r.addSet(newProperty(t.attr("Name"), t.attr("Type")))
	}
}

// navigation reads a navigation property, whose attributes are many.
func navigation(t *tag) property {
	var name, typeName, relationship, role string
	for key, value := range t.attrs {
		switch key {
		case "Name":
			name = value
		case "Type":
			typeName = value
		case "Relationship":
			relationship = value
		case "ToRole":
			role = value
		}
	}
	p := newProperty(name, typeName)
	if p.target == "" {
		p.target, p.role = relationship, role
	}
	return p
}

func (r *edmxReader) addSet(p property) {
	p.name, p.target = r.keep(p.name), r.keep(p.target)
	r.sets = append(r.sets, p)
}

func newProperty(name, typeName string) property {
	p := property{name: name}
	typeName, p.many = strings.CutPrefix(typeName, "Collection(")
	if p.many || !primitive(typeName) {
		p.target = strings.TrimSuffix(typeName, ")")
	}
	return p
}

// primitive reports whether values of the type are plain text.
func primitive(typeName string) bool {
	name, ok := strings.CutPrefix(typeName, "Edm.")
	return ok && !strings.HasPrefix(name, "Geo") && name != "Untyped" && name != "ComplexType" && name != "EntityType"
}

// qualified replaces an alias by its namespace.
func (s *service) qualified(name string) string {
	if dot := strings.LastIndexByte(name, '.'); dot >= 0 {
		if space, ok := s.aliases[name[:dot]]; ok {
			return space + name[dot:]
		}
	}
	return name
}

// odataLibrary gives entities the XML form of Cloud Integration: an entity set or a navigation
// property holds elements that are named after the entity type, and these hold the properties.
type odataLibrary struct {
	shapes
	*service
	file string
}

// entities is the source for the element around entities, and properties that for an entity or a
// complex value.
type (
	entities struct {
		properties
		many bool
		// top keeps an entity set apart from navigation that leads back to it, where counting stops.
		top bool
	}
	properties struct {
		lib *odataLibrary
		of  *structure
	}
)

func (lib *odataLibrary) message(root Root, to *level) {
	for _, set := range lib.sets {
		if root.Element == "" || root.Element == set.name {
			lib.add(set, true, to)
		}
	}
	if len(to.slots) == 0 {
		to.fail("%s", strings.TrimSpace(lib.file+": there is no entity set "+root.Element))
	}
}

func (lib *odataLibrary) add(p property, top bool, to *level) {
	if p.role != "" {
		for end := range lib.associations[lib.qualified(p.target)].properties {
			if end.name == p.role {
				p.target, p.many = end.target, end.many
			}
		}
	}
	var value source
	switch t, known := lib.types[lib.qualified(p.target)]; {
	case t != nil && t.entity:
		to.add(p.name, false, entities{properties{lib, t}, p.many, top})
		return
	case t != nil:
		value = properties{lib, t}
	case p.target == "" || known || primitive(p.target):
		value = plainText{}
	case strings.HasPrefix(p.target, "Edm."):
		value = anything{}
	default:
		value = unreadable(fmt.Sprintf("%s: %s is not defined", lib.file, p.target))
	}
	if p.many {
		value = collection{value}
	}
	to.add(p.name, false, value)
}

// collection is the source for a property with many values, each in an element called "element".
type collection struct{ of source }

func (c collection) expand(to *level) { to.add("element", true, c.of) }

func (e entities) expand(to *level) { to.add(e.of.name, e.many, e.properties) }

// expand adds the properties of the type, of its bases, and of the types derived from it.
func (p properties) expand(to *level) {
	family, seen := []*structure{p.of}, map[*structure]bool{p.of: true}
	for t := p.of; t.base != ""; {
		base := p.lib.types[p.lib.qualified(t.base)]
		if base == nil || seen[base] {
			to.fail("%s: the base type %s is not defined, or derives from itself", p.lib.file, t.base)
			break
		}
		family, seen[base], t = append(family, base), true, base
	}
	slices.Reverse(family)
	for i := len(family) - 1; i < len(family); i++ {
		for _, heir := range p.lib.heirs[family[i]] {
			if !seen[heir] {
				family, seen[heir] = append(family, heir), true
			}
		}
	}
	to.types += len(family)
	for _, t := range family {
		to.open = to.open || t.open
		for property := range t.properties {
			p.lib.add(property, false, to)
		}
	}
}
