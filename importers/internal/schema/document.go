package schema

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/reco/reco/corpus"
	"github.com/reco/reco/importers/internal/memo"
	"github.com/reco/reco/internal/xmltree"
)

// maxFileSize bounds a schema file, in bytes.
const maxFileSize = 128 << 20

// document is what is kept of a file. It never changes, and shares no memory with the file's text.
type document struct {
	key     memo.Key
	weight  int // roughly its bytes
	err     error
	imports []reference

	units   []*unit // of an XSD or WSDL
	wsdl    *wsdl
	service *service // of an EDMX
	json    *value
}

// reference names another file by its location, its namespace or both.
type reference struct {
	location, space string
	// bySpace allows a search for the namespace where the location leads nowhere.
	bySpace bool
	// wsdl is set where the namespace may also be that of a WSDL's own definitions.
	wsdl bool
}

func parse(data []byte) *document {
	if len(data) > maxFileSize {
		return &document{err: fmt.Errorf("the file is larger than the limit of %d MB", maxFileSize>>20)}
	}
	text, _, err := corpus.Decode(data)
	if err != nil {
		return &document{err: err}
	}
	c := &compiler{doc: &document{}, texts: map[string]string{}, names: map[qname]*qname{}}
	first := scanner{rest: text}
	switch first.next(); {
	case !strings.HasPrefix(strings.TrimSpace(text), "<"):
		err = c.jsonDocument(text)
	case first.name == "Edmx":
		err = c.edmxDocument(text)
	default:
		err = c.xmlDocument(text)
	}
	if err != nil {
		return &document{err: err}
	}
	return c.doc
}

// compiler builds a document.
type compiler struct {
	doc   *document
	texts map[string]string
	names map[qname]*qname
}

// keep returns a copy of a part of the file's text, and counts the record that holds it.
func (c *compiler) keep(s string) string {
	const recordSize = 48
	c.doc.weight += recordSize
	kept, ok := c.texts[s]
	if !ok {
		kept = strings.Clone(s)
		c.texts[kept] = kept
		c.doc.weight += len(s)
	}
	return kept
}

// shapeless are the commonest elements that say nothing of a message's structure.
var shapeless = []string{"annotation", "documentation", "enumeration", "maxLength", "minLength"}

func (c *compiler) xmlDocument(text string) error {
	tree, err := xmltree.ParseText(text, shapeless...)
	if err != nil {
		return err
	}
	defer tree.Release()
	switch root := tree.Root; root.Name {
	case "schema":
		c.unit(root)
	case "definitions", "description":
		c.definitions(root)
	default:
		return fmt.Errorf("the file is no XSD, WSDL or EDMX: its root element is <%s>", root.Name)
	}
	return nil
}

// mayRefer rules out, without a parse, most files that name no other.
func mayRefer(data []byte) bool {
	// Zero bytes give away the encodings in which these words look different.
	return bytes.IndexByte(data, 0) >= 0 || bytes.Contains(data, []byte("$ref")) ||
		slices.ContainsFunc([]string{"import", "include", "redefine", "override"}, func(name string) bool { return mayHaveTag(data, name) })
}

// mayHaveTag tells the name of an element from the same word in a schema's documentation.
func mayHaveTag(data []byte, name string) bool {
	for {
		at := bytes.Index(data, []byte(name))
		if at < 0 || at > 0 && (data[at-1] == '<' || data[at-1] == ':') {
			return at >= 0
		}
		data = data[at+len(name):]
	}
}
