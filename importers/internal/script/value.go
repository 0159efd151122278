package script

import (
	"slices"
	"strings"

	"github.com/reco/reco/ipcg"
)

// kind is a kind of [atom].
type kind uint8

const (
	plain    kind = iota // data whose dependence on the message is already recorded
	null                 //
	number               //
	text                 // a string, with a gap for each run that is not known
	trace                // no value of its own: says that the value is spelled from an element
	held                 // the object that an element holds, or one that is reached from it
	message              // also the context of a mapping
	exchange             //
	engine               // Camel's context
	view                 // the map of all elements of a kind
	body                 // the payload as text, bytes or a stream, not looked at so far
	parser               // makes nodes of the kind in atom.makes
	slurped              // the nodes at a path, as XmlSlurper gives them
	parsed               // the same from XmlParser
	decoded              // the same from JsonSlurper
	object               // a list, a map, or an instance of one of the script's classes
	closure              //
	static               // one of the script's classes, or the script itself
	foreign              // a class whose code is not at hand, or an instance of it
	formula              // an expression of Camel's Simple language, in text
	prefix               // the start of a qualified name
)

type flag uint8

const (
	single   flag = 1 << iota // one member of a list of nodes, or an entry of a map
	vague                     // a path that cannot be ruled out
	indirect                  // a message or view whose changes may not reach the next step
	copied                    // a copy of a view
	lasting                   // a library's object that outlives the message
)

// atom is one of the things that a value may be.
type atom struct {
	kind, makes kind
	flags       flag
	of          ipcg.Kind
	// text is a string, the name of an element or class, or a path.
	text string
	ref  *thing
}

func (a atom) has(f flag) bool { return a.flags&f != 0 }

func (a atom) with(f flag) atom {
	a.flags |= f
	return a
}

// plural returns the list or map of which a is a member.
func (a atom) plural() atom {
	a.flags &^= single
	return a
}

func (a atom) isNode() bool { return a.kind == slurped || a.kind == parsed || a.kind == decoded }

func (a atom) isEngines() bool { return a.kind == message || a.kind == exchange || a.kind == engine }

func (a atom) isLiteral() bool { return a.kind == text && !strings.Contains(a.text, gap) }

// value is a set of atoms. Values are shared, and never changed in place.
type value []atom

// gap stands in a text for any run of characters.
const gap = "\x00"

var (
	anyData   = value{{kind: plain}}
	anyNumber = value{{kind: number}}
	anyText   = value{{kind: text, text: gap}}
	emptyText = literal("")
	nothing   = value{{kind: null}}
)

func literal(s string) value { return value{{kind: text, text: s}} }

func (v value) has(k kind) bool {
	return slices.ContainsFunc(v, func(a atom) bool { return a.kind == k })
}

// only reports whether v is nothing but atoms of one kind, or null.
func (v value) only(k kind) bool {
	return v.has(k) && !slices.ContainsFunc(v, func(a atom) bool { return a.kind != k && a.kind != null && a.kind != trace })
}

func (v value) orNull() value {
	if len(v) == 0 {
		return nothing
	}
	return v
}

// keep returns the atoms that are wanted, or nil.
func (v value) keep(want func(atom) bool) value {
	var kept value
	for i, a := range v {
		switch {
		case !want(a):
		case kept == nil:
			kept = v[i:][:1:1]
		case &kept[len(kept)-1] == &v[i-1]: // atoms that stand together need no copy
			kept = slices.Clip(v[i-len(kept) : i+1])
		default:
			kept = append(kept, a)
		}
	}
	return kept
}

// spellings returns what v may be as a name. A name with gaps is a pattern.
func (m *machine) spellings(v value) []string {
	names := m.nameRoom.take(len(v))[:0]
	for _, a := range v {
		name := a.text
		switch a.kind {
		case null:
			continue
		case trace:
			m.mark(a, used)
			continue
		case text:
		default:
			m.read(value{a}, compared)
			name = gap
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// stringOf is v converted to a string. The payload stays unread, since only its form changes.
func (m *machine) stringOf(v value) value {
	var out value
	for i, a := range v {
		switch a.kind {
		case text, null, trace, body:
			m.gather(&out, v[i:i+1])
		case held:
			if a.of != ipcg.Payload {
				m.gather(&out, m.valueFrom(anyText[0], atom{kind: trace, of: a.of, text: a.text}))
			} else if !v.has(body) {
				m.gather(&out, anyText)
			}
		case message, exchange, engine:
			m.describe(a)
			m.gather(&out, anyText)
		default:
			m.read(value{a}, compared)
			m.gather(&out, anyText)
		}
	}
	return out
}

// concat returns the texts of a followed by those of b.
func (m *machine) concat(a, b value) value {
	out := make(value, 0, 8)
	var room [2][8]string
	sides := [2][]string{room[0][:0], room[1][:0]}
	for i, side := range [2]value{a, b} {
		if slices.ContainsFunc(side, func(x atom) bool { return x.kind != text && x.kind != trace }) {
			side = m.stringOf(side)
		}
		texts := sides[i]
		for _, x := range side {
			switch {
			case x.kind == trace && len(out) >= maxTraces:
				m.mark(x, used)
			case x.kind == trace:
				out = appendNew(out, x)
			case x.kind == null:
				texts = append(texts, "null")
			case x.kind == body:
				m.read(value{x}, compared)
				texts = append(texts, gap)
			default:
				texts = append(texts, x.text)
			}
		}
		if slices.Contains(texts, gap) {
			texts = append(texts[:0], gap)
		}
		sides[i] = texts
	}
	count := len(sides[0]) * len(sides[1])
	if count > maxTexts || min(len(sides[0]), len(sides[1])) > 1 && count > maxProduct {
		return m.valueFrom(append(out, anyText[0])...)
	}
	m.spend(count * count / 16)
	for _, left := range sides[0] {
		for _, right := range sides[1] {
			out = appendNew(out, atom{kind: text, text: joinText(left, right)})
		}
	}
	if slices.Equal(out, anyText) {
		return anyText
	}
	return m.valueFrom(out...)
}

func appendNew(v value, a atom) value {
	if slices.Contains(v, a) {
		return v
	}
	return append(v, a)
}

// joinText gives up on what is a document, not a name. That makes many texts one.
func joinText(left, right string) string {
	if len(left)+len(right) > maxText || hasMarkup(right) || hasMarkup(left) {
		return gap
	}
	if strings.HasSuffix(left, gap) {
		right = strings.TrimPrefix(right, gap)
	}
	return left + right
}

func hasMarkup(s string) bool {
	for i := range len(s) {
		switch s[i] {
		case '\n', '\t', '"', '<', '>', '|':
			return true
		}
	}
	return false
}

func set(words string) map[string]bool {
	m := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		m[word] = true
	}
	return m
}

// table inverts a map from values to the words that have them.
func table[V comparable](groups map[V]string) map[string]V {
	m := map[string]V{}
	for v, words := range groups {
		for word := range strings.FieldsSeq(words) {
			m[word] = v
		}
	}
	return m
}
