package mapping

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/reco/reco/internal/xmltree"
	"github.com/reco/reco/ipcg"
)

// maxSize bounds a mapping, and what its packed form inflates to, in bytes.
const maxSize = 64 << 20

// program is what a mapping's own text says. It never changes, and shares no memory with that text.
type program struct {
	digest string
	links  []link
	// err says why the file cannot be read as a message mapping.
	err       error
	operation bool
	coarse    bool // see [Miner.Coarse]

	enveloped   bool         // whether the sources stand in Messages/MessageN
	repeats     map[int]bool // by the position of a source
	effects     ipcg.Effects // without those of libraries
	libraries   []library
	output      *ipcg.Shape
	derivations []ipcg.Derivation
}

// weight estimates the program's bytes.
func (p *program) weight() int {
	const perElement = 64
	weight := 3 * perElement * len(p.effects.Reads) // with their paths, and about as many fields of the output
	for _, d := range p.derivations {
		weight += perElement * (2 + len(d.From))
	}
	return weight
}

func parse(data []byte, coarse bool) *program {
	p := &program{digest: digest(data), coarse: coarse}
	p.err = p.read(data)
	return p
}

func (p *program) read(data []byte) error {
	if len(data) > maxSize {
		return fmt.Errorf("the file is larger than the limit of %d MB", maxSize>>20)
	}
	doc, err := xmltree.Parse(data, "viewData") // where a brick is drawn
	if err != nil {
		return err
	}
	defer doc.Release()
	p.links = readLinks(doc.Root)
	trafo := doc.Root.Child("content", "XiTrafo")
	if trafo == nil {
		p.operation = doc.Root.Child("idInfo", "key").Attr("typeID") == "MAPPING" ||
			slices.ContainsFunc(p.links, func(l link) bool { return l.role == roleRequest })
		return errors.New("the file is no message mapping")
	}
	tool := trafo.Child("MetaData", "mappingtool")
	blob := trafo.Child("MetaData", "blob")
	if tool == nil && blob != nil {
		if tool, err = unpack(blob.Text); err != nil {
			return fmt.Errorf("the packed rules cannot be read: %w", err)
		}
		for n := range tool.All() {
			n.Line = blob.Line
		}
	}
	if tool.Child("project", "transformation") == nil {
		return errors.New("the mapping has no rules")
	}
	p.readOccurrences(trafo)
	return p.readRules(tool.Child("project"))
}

func (p *program) readOccurrences(trafo *xmltree.Node) {
	multiplicity := strings.TrimSpace(trafo.ChildText("Multiplicity"))
	p.enveloped = multiplicity != "" && multiplicity != "1:1"
	p.repeats = map[int]bool{}
	for n := range trafo.Child("SourceParameters").Children("Parameter") {
		position, _ := strconv.Atoi(strings.TrimSpace(n.ChildText("Position")))
		p.repeats[position] = strings.TrimSpace(n.ChildText("Maxoccurs")) != "1"
	}
}

// unpack reads the rules of a mapping imported from Process Integration: a zip in a zip in Base64.
func unpack(blob string) (*xmltree.Node, error) {
	data, err := base64.StdEncoding.DecodeString(strings.TrimPrefix(strings.Join(strings.Fields(blob), ""), "!zip!"))
	if err != nil {
		return nil, err
	}
	for _, entry := range []string{"value", "metadata"} {
		if data, err = unzip(data, entry); err != nil {
			return nil, err
		}
	}
	doc, err := xmltree.Parse(data)
	if err != nil {
		return nil, err
	}
	return doc.Root, nil
}

func unzip(archive []byte, name string) ([]byte, error) {
	reader, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return nil, err
	}
	entry, err := reader.Open(name)
	if err != nil {
		return nil, err
	}
	defer entry.Close()
	data, err := io.ReadAll(io.LimitReader(entry, maxSize+1))
	if len(data) > maxSize {
		return nil, fmt.Errorf("they are larger than the limit of %d MB", maxSize>>20)
	}
	return data, err
}
