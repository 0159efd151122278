package schema

import (
	"strings"

	"github.com/reco/reco/internal/xmltree"
)

type qname struct{ space, local string }

// kind is a kind of declaration or particle.
type kind uint8

const (
	kindElement kind = iota
	kindType
	kindGroup
	kindAttributeGroup
	kindMessage
	kindElementRef
	kindAttribute
	kindProhibited // an attribute that a restriction takes away
)

var (
	kindNames = [...]string{"element", "type", "group", "attribute group", "message"}
	kindOfTag = map[string]kind{
		"element": kindElement, "complexType": kindType, "simpleType": kindType,
		"group": kindGroup, "attributeGroup": kindAttributeGroup,
	}
)

// unit is one xs:schema element.
type unit struct {
	space        string
	includes     []reference
	declarations []*declaration
}

// declaration is a named, top-level part of a schema.
type declaration struct {
	particle
	heads     []*qname // of an element's substitution groups
	abstract  bool
	redefines bool
}

// particle is an element, an attribute, or a reference to a group of them.
type particle struct {
	name string
	ref  *qname // the type, element or group that it names
	// model is the content that it spells out; simple for a simple type.
	model           *model
	kind            kind
	repeats, choice bool
}

// model is the content of a complex type or a group, flattened: order and nesting do not shape paths.
type model struct {
	particles                []particle
	base                     *qname
	restricts, text          bool
	anyElement, anyAttribute bool
}

var simple = &model{text: true}

func (c *compiler) unit(schema *xmltree.Node) {
	u := &unit{space: c.keep(attr(schema, "targetNamespace"))}
	c.doc.units = append(c.doc.units, u)
	for n := range schema.Children() {
		switch n.Name {
		case "import":
			space := c.keep(attr(n, "namespace"))
			c.doc.imports = append(c.doc.imports, reference{location: c.keep(attr(n, "schemaLocation")), space: space, bySpace: space != ""})
		case "include", "redefine", "override":
			ref := reference{location: c.keep(attr(n, "schemaLocation")), space: u.space, bySpace: u.space != ""}
			c.doc.imports, u.includes = append(c.doc.imports, ref), append(u.includes, ref)
			for replacement := range n.Children() {
				c.declare(u, replacement, true)
			}
		default:
			c.declare(u, n, false)
		}
	}
}

func (c *compiler) declare(u *unit, n *xmltree.Node, redefines bool) {
	kind, ok := kindOfTag[n.Name]
	if !ok {
		return
	}
	d := &declaration{abstract: isTrue(n, "abstract"), redefines: redefines}
	if kind == kindElement {
		d.particle = c.element(n)
		for head := range strings.FieldsSeq(n.Attr("substitutionGroup")) {
			d.heads = append(d.heads, c.qualify(n, head))
		}
	} else {
		d.particle = particle{kind: kind, name: c.keep(attr(n, "name")), model: c.model(n)}
	}
	u.declarations = append(u.declarations, d)
}

func (c *compiler) element(n *xmltree.Node) particle {
	if ref := c.qname(n, "ref"); ref != nil {
		return particle{kind: kindElementRef, name: ref.local, ref: ref}
	}
	p := particle{kind: kindElement, name: c.keep(attr(n, "name")), ref: c.qname(n, "type")}
	for inline := range n.Children("complexType", "simpleType") {
		p.model = c.model(inline)
	}
	return p
}

func (c *compiler) model(n *xmltree.Node) *model {
	if n.Name == "simpleType" {
		return simple
	}
	m := &model{text: isTrue(n, "mixed")}
	c.fill(m, n, false, false)
	return m
}

func (c *compiler) fill(m *model, parent *xmltree.Node, repeats, choice bool) {
	for n := range parent.Children() {
		most := attr(n, "maxOccurs")
		if most == "0" {
			continue
		}
		repeats := repeats || most != "" && most != "1"
		switch n.Name {
		case "element":
			p := c.element(n)
			p.repeats, p.choice = repeats, choice
			m.particles = append(m.particles, p)
		case "attribute":
			m.particles = append(m.particles, c.attribute(n))
		case "group", "attributeGroup":
			if ref := c.qname(n, "ref"); ref != nil {
				m.particles = append(m.particles, particle{kind: kindOfTag[n.Name], ref: ref, repeats: repeats, choice: choice})
			}
		case "any":
			m.anyElement = true
		case "anyAttribute":
			m.anyAttribute = true
		case "extension", "restriction":
			m.base, m.restricts = c.qname(n, "base"), n.Name == "restriction"
			c.fill(m, n, repeats, choice)
		case "simpleContent", "complexContent", "openContent", "sequence", "all", "choice":
			m.text = m.text || n.Name == "simpleContent" || isTrue(n, "mixed")
			c.fill(m, n, repeats, choice || n.Name == "choice")
		}
	}
}

func (c *compiler) attribute(n *xmltree.Node) particle {
	name := attr(n, "name")
	if name == "" {
		_, name = xmltree.SplitName(attr(n, "ref"))
	}
	p := particle{kind: kindAttribute, name: c.keep("@" + name)}
	if attr(n, "use") == "prohibited" {
		p.kind = kindProhibited
	}
	return p
}

// qname returns the name in an attribute, or nil if there is none.
func (c *compiler) qname(n *xmltree.Node, attribute string) *qname {
	if text := attr(n, attribute); text != "" {
		return c.qualify(n, text)
	}
	return nil
}

func (c *compiler) qualify(n *xmltree.Node, text string) *qname {
	prefix, local := xmltree.SplitName(text)
	name := qname{n.Namespace(prefix), local}
	kept := c.names[name]
	if kept == nil {
		kept = &qname{c.keep(name.space), c.keep(name.local)}
		c.names[*kept] = kept
	}
	return kept
}

// attr returns an attribute without a prefix: annotations of other vocabularies reuse the names.
func attr(n *xmltree.Node, name string) string {
	for i := 0; n != nil && i < len(n.Attrs); i++ {
		if a := &n.Attrs[i]; a.Name == name && a.Prefix == "" {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

func isTrue(n *xmltree.Node, name string) bool {
	value := attr(n, name)
	return value == "true" || value == "1"
}
