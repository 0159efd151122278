package xpath

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/reco/reco/importers/internal/lower"
	"github.com/reco/reco/importers/internal/simple"
	"github.com/reco/reco/ipcg"
)

// Use is what a step does with the result of a selector.
type Use int

// The uses.
const (
	Value Use = iota // it is atomised or copied
	Test             // its effective boolean value is taken
	Nodes            // its nodes are only selected and passed on
)

func init() {
	simple.Register("xpath", func(text string) ipcg.Effects { return effects(text, Value) })
}

// Mine returns an expression that a step evaluates on the payload, with its effects.
func Mine(text string, use Use) *ipcg.Expression {
	e := &ipcg.Expression{Language: "xpath", Text: text, Basic: basic(text), Effects: effects(text, use)}
	if why, ok := strings.CutPrefix(e.Effects.Opaque, unreadable); ok && why != lower.TooLong && !strings.Contains(why, "nests deeper") {
		e.Malformed = why
	}
	return e
}

const unreadable = "the XPath cannot be read: "

func effects(text string, use Use) ipcg.Effects {
	if name, ok := simple.Placeholder(text); ok {
		return ipcg.Opaque(fmt.Sprintf("the XPath holds the placeholder %s, which has no value", name))
	}
	e, err := Parse(bare(text))
	switch {
	case err != nil && strings.Contains(text, "${"):
		return ipcg.Opaque("the XPath is computed at run time")
	case err != nil:
		return ipcg.Opaque(unreadable + err.Error())
	}
	m := NewMachine()
	result := m.Eval(e, m.Root(), exchange{m})
	if use == Value {
		m.Consume(result)
	} else {
		m.Touch(result)
	}
	readEmbedded(m, e)
	if m.Exhausted() {
		return ipcg.Opaque("the XPath is too large to follow")
	}
	return m.Finish()
}

var splitterPath = regexp.MustCompile(`^\s*((?://?[\pL\pN_.:-]+)+)/?(?:\s+xmlns(?::[\w.-]+)?\s*=\s*(?:"[^"]*"|'[^']*');?)*\s*$`)

// bare drops what splitters allow after a plain path: a slash, and namespace declarations.
func bare(text string) string {
	if len(text) <= simple.MaxLength && (strings.HasSuffix(text, "/") || strings.Contains(text, "xmlns")) {
		return splitterPath.ReplaceAllString(text, "$1")
	}
	return text
}

// readEmbedded allows for engines that fill in Simple references before they compile an XPath.
func readEmbedded(m *Machine, e *Expr) {
	e.has(func(e *Expr) bool {
		if e.op == opString && strings.Contains(e.text, "${") {
			for _, read := range simple.Template(e.text, simple.CPI).Effects.Reads {
				m.Read(read.Perhaps())
			}
		}
		return false
	})
}

// Selection returns the paths of the elements that an expression selects. It fails for one that
// may give anything else, such as a text, an attribute, a number or the content of a header.
func Selection(text string) (paths []string, ok bool) {
	e, err := Parse(bare(text))
	if _, hidden := simple.Placeholder(text); err != nil || hidden || !e.Selects(true, func(Name) bool { return false }) {
		return nil, false
	}
	m := NewMachine()
	for _, n := range m.Eval(e, m.Root(), exchange{m}).Nodes {
		if n.Kind&(Document|Element) == 0 {
			return nil, false
		}
		if !slices.Contains(paths, n.path) {
			paths = append(paths, n.path)
		}
	}
	if m.Exhausted() || len(paths) == 0 {
		return nil, false
	}
	return paths, true
}

// exchange is the host of an expression in a step's configuration.
type exchange struct{ *Machine }

func (exchange) Namespace(string) string { return AnySpace }

// Variable takes no notice of what a prefix is bound to, except for the two that the engine presets.
func (x exchange) Variable(name Name) Items {
	if name.Prefix == "env" || name.Prefix == "system" {
		x.Read(ipcg.Named(ipcg.Header, name.Local).Perhaps(), ipcg.Named(ipcg.Property, name.Local).Perhaps())
		return Items{}
	}
	header := ipcg.Named(ipcg.Header, name.Local)
	x.Read(header, ipcg.Named(ipcg.Property, name.Local))
	if name.Prefix != "" && name.Local == "body" {
		x.Consume(x.Root())
		return Items{}
	}
	x.Do(ipcg.Effects{Sites: []ipcg.Site{{Element: header}}})
	return Items{}
}

func (x exchange) Call(name Name, args []Items, _ Items) Items {
	for _, v := range args {
		x.Consume(v)
	}
	one := len(args) == 1
	switch local := name.Local; {
	case len(args) == 0 && (local == "body" || local == "out-body"):
		x.Consume(x.Root())
	case one && (local == "header" || local == "out-header") && args[0].Literal:
		header := ipcg.Named(ipcg.Header, args[0].Text)
		x.Do(ipcg.Effects{Reads: ipcg.Set{header}, Sites: []ipcg.Site{{Element: header}}})
	case one && (local == "header" || local == "out-header"):
		x.Read(ipcg.All(ipcg.Header).Perhaps())
	case one && local == "properties":
	case one && local == "simple" && args[0].Literal:
		x.Do(simple.Template(args[0].Text, simple.CPI).Effects)
	case local == "simple":
		x.Do(ipcg.Opaque("the XPath computes a Simple expression"))
	default:
		x.Do(ipcg.Effects{
			Reads:  ipcg.Set{ipcg.All(ipcg.Payload).Perhaps(), ipcg.All(ipcg.Header).Perhaps(), ipcg.All(ipcg.Property).Perhaps()},
			Varies: true, Side: []ipcg.SideEffect{ipcg.SideOther},
		})
	}
	return Items{}
}
