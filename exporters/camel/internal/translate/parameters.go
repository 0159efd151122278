package translate

import (
	"html"
	"regexp"
	"slices"
	"strings"

	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/internal/secrets"
	"github.com/reco/reco/ipcg"
)

// In an expanded text, the key of a property stands between these marks, which no source can hold.
const (
	keyOpen  = "\x01"
	keyClose = "\x02"
)

var (
	reference = regexp.MustCompile(`\{\{[^{}\n]+\}\}`)
	markedKey = regexp.MustCompile(keyOpen + `([\w.-]+)` + keyClose)
)

type parameter struct {
	ipcg.Parameter
	// live is set once a route reads it from the properties, and folded once a route holds its value.
	live, folded bool
	// asked is set if the user must give another value.
	asked bool
}

func (p *parameter) isFixed() bool { return p.folded || p.Used && !p.live }

func (p *parameter) isSecret() bool { return secrets.Value(p.Name, p.Value) != p.Value }

// parameter returns the one that a reference names. Tables escape names once more.
func (t *translator) parameter(reference string) *parameter {
	name := reference[len("{{") : len(reference)-len("}}")]
	if p := t.parameters[name]; p != nil {
		return p
	}
	return t.parameters[strings.TrimSpace(html.UnescapeString(name))]
}

// resolve puts in the present values of parameters. It is for decisions, never for output.
func (t *translator) resolve(raw string) string {
	return reference.ReplaceAllStringFunc(raw, func(match string) string {
		if p := t.parameter(match); p != nil && p.Defined {
			return p.Value
		}
		return match
	})
}

// raw returns an argument as the source spells it, so that its parameters stay parameters.
func (t *translator) raw(n *ipcg.Node, key string) string {
	value := nodes.Argument(n, key)
	for _, s := range n.Origin.Config {
		if s.Value == value {
			return value
		}
	}
	for _, s := range n.Origin.Config {
		if value != "" && strings.Contains(s.Value, "{{") && t.resolve(s.Value) == value {
			return s.Value
		}
	}
	return value
}

func unwritable(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF
}

// isData tells the values that mean the same in a property. Expressions need translating, and Camel
// looks into double braces.
func isData(value string) bool {
	return !strings.Contains(value, "${") && !strings.Contains(value, "$simple{") && !strings.Contains(value, "{{") && !strings.Contains(value, "}}")
}

// expand turns each parameter into a marked key if its value stays, and otherwise into that value.
func (t *translator) expand(raw string, stays func(value string) bool) string {
	if strings.ContainsFunc(t.resolve(raw), unwritable) {
		t.refuse("a text holds a control character")
		return ""
	}
	return reference.ReplaceAllStringFunc(raw, func(match string) string {
		p := t.parameter(match)
		switch {
		case p == nil:
			return match
		case !p.Defined || isData(p.Value) && stays(p.Value):
			return keyOpen + t.publish(p) + keyClose
		case p.isSecret() && (isData(p.Value) || secrets.Text(p.Value) != p.Value):
			t.refuse("the parameter %s may hold a secret, and cannot be read from a property here", p.Name)
			return ""
		}
		p.folded = true
		return p.Value
	})
}

func anyValue(string) bool { return true }

func (t *translator) publish(p *parameter) string {
	key := t.Name + "." + t.name("property", p.Name, p.Name)
	if p.live = true; !p.Defined || p.asked || p.isSecret() {
		return t.demand(key)
	}
	return t.define(key, p.Value)
}

func (t *translator) add(p Property) string {
	if !slices.ContainsFunc(t.Properties, func(known Property) bool { return known.Key == p.Key }) {
		t.Properties = append(t.Properties, p)
	}
	return p.Key
}

func (t *translator) define(key, value string) string { return t.add(Property{Key: key, Value: value}) }

// demand adds a property whose value the user gives in the environment.
func (t *translator) demand(key string) string {
	return t.add(Property{Key: key, Variable: strings.ToUpper(notWord.ReplaceAllString(key, "_"))})
}

// placeholders spells the keys of an expanded text as Camel fills them in when a route starts.
func placeholders(expanded string) string { return markedKey.ReplaceAllString(expanded, "{{$1}}") }

// credential returns the name under which the user gives the parts of a credential or key. A computed
// one is left for the support classes to look up.
func (t *translator) credential(alias string, parts ...string) string {
	if !isData(t.resolve(alias)) && strings.Contains(t.resolve(alias), "$") {
		t.differs("the credential is chosen at run time: give each as credential.NAME." + strings.Join(parts, ", ."))
		return alias
	}
	name := slug(alias)
	if name == "" {
		t.refuse("the step names no credential")
	}
	for _, match := range reference.FindAllString(alias, -1) {
		if p := t.parameter(match); p != nil {
			p.live = true
		}
	}
	for _, part := range parts {
		t.demand("credential." + name + "." + part)
	}
	return name
}
