package xmltree

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Limits on the entities that a document declares itself.
const (
	maxEntityDepth = 8
	maxEntityBytes = 1 << 20
)

var (
	entityDeclaration = regexp.MustCompile(`<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)')`)
	predefined        = [...][2]string{{"lt", "<"}, {"gt", ">"}, {"amp", "&"}, {"quot", `"`}, {"apos", "'"}}
	blanks            = strings.NewReplacer("\r\n", " ", "\r", " ", "\n", " ", "\t", " ")
)

// entities resolves references to characters and to a document's internal entities.
type entities struct {
	declared map[string]string
	spent    int
}

func (e *entities) declare(doctype string) {
	e.declared = map[string]string{}
	for _, m := range entityDeclaration.FindAllStringSubmatch(doctype, -1) {
		e.declared[m[1]] = m[2] + m[3]
	}
}

func (e *entities) expand(text string) (string, error) {
	if !strings.Contains(text, "&") {
		return text, nil
	}
	var b strings.Builder
	b.Grow(len(text))
	err := e.write(&b, text, 0)
	return b.String(), err
}

func (e *entities) write(b *strings.Builder, text string, depth int) error {
	for {
		before, reference, found := strings.Cut(text, "&")
		b.WriteString(before)
		if !found {
			return nil
		}
		var name string
		if name, text, found = strings.Cut(reference, ";"); !found {
			return fmt.Errorf(`the "&" before %.20q starts no reference; write it as &amp;`, reference)
		}
		if err := e.reference(b, name, depth); err != nil {
			return err
		}
	}
}

func (e *entities) reference(b *strings.Builder, name string, depth int) error {
	for _, entity := range &predefined {
		if entity[0] == name {
			b.WriteString(entity[1])
			return nil
		}
	}
	if digits, ok := strings.CutPrefix(name, "#"); ok {
		base := 10
		if digits, ok = strings.CutPrefix(digits, "x"); ok {
			base = 16
		}
		code, err := strconv.ParseInt(digits, base, 32)
		if err != nil || !utf8.ValidRune(rune(code)) {
			return fmt.Errorf("&%.20s; is no character", name)
		}
		b.WriteRune(rune(code))
		return nil
	}
	value, ok := e.declared[name]
	e.spent += len(value) + 1
	switch {
	case !ok:
		return fmt.Errorf("the entity &%.20s; is not defined in the file", name)
	case strings.Contains(value, "<"):
		return fmt.Errorf("the entity &%s; holds markup, which is not supported", name)
	case depth >= maxEntityDepth || e.spent > maxEntityBytes:
		return fmt.Errorf("entities nest deeper than %d levels or expand to more than %d bytes", maxEntityDepth, maxEntityBytes)
	}
	return e.write(b, value, depth+1)
}

func normaliseLines(text string) string {
	if !strings.Contains(text, "\r") {
		return text
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}
