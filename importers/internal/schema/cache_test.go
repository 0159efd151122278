package schema

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/reco/reco/corpus"
	"github.com/reco/reco/importers/internal/shapetest"
	"github.com/reco/reco/internal/cases"
	"github.com/reco/reco/ipcg"
)

var allExamples = slices.Concat(xsdExamples, wsdlExamples, edmxExamples, jsonExamples)

type watched struct {
	files
	reads int
}

func (w *watched) Read(name string) ([]byte, error) {
	w.reads++
	return w.files.Read(name)
}

func TestLoadReadsOnlyWhenAsked(t *testing.T) {
	w := &watched{files: alone(leaf("a"))}
	shape := NewCache().Load(w, "main", Root{})
	before := w.reads
	if shape.Content(); before != 0 || w.reads != 1 {
		t.Errorf("%d reads before the content was asked for, and %d after", before, w.reads)
	}
}

func TestBundlesShareShapes(t *testing.T) {
	cache := NewCache()
	var group sync.WaitGroup
	found := make([]*ipcg.Shape, 8)
	for i := range found {
		group.Go(func() {
			shape := cache.Load(odataV2, "main", Root{})
			shape.Leaves()
			found[i] = shape.Content().Fields[0].Shape
		})
	}
	if group.Wait(); len(slices.Compact(found)) != 1 {
		t.Error("equal files gave several shapes")
	}
}

func TestEncodingDoesNotMatter(t *testing.T) {
	encoder := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder()
	for _, e := range allExamples {
		if e.file != "" || strings.Contains(e.want, "!") {
			continue
		}
		saved := files{}
		for name, text := range e.files {
			saved[name], _ = encoder.String(strings.ReplaceAll(text, "\n", "\r\n"))
		}
		cache := NewCache()
		if got := shapetest.Spell(cache.Load(saved, "main", e.root)); got != e.want {
			t.Errorf("%s: got %s, want %s", e.name, got, e.want)
		}
		if got, want := cache.References(saved, "main"), cache.References(e.files, "main"); !slices.Equal(got, want) {
			t.Errorf("%s: got references %v, want %v", e.name, got, want)
		}
	}
}

func TestReferences(t *testing.T) {
	bundle := files{
		"a.xsd":      xsd("urn:main", `<x:include schemaLocation="b.xsd"/><x:include schemaLocation="a.xsd"/>`),
		"b.xsd":      xsd("urn:main", `<x:import namespace="urn:other"/><x:include schemaLocation="a.xsd"/>`),
		"c.xsd":      xsd("urn:other", ""),
		"unused.xsd": xsd("urn:main", ""),
	}
	if got := NewCache().References(bundle, "a.xsd"); !slices.Equal(got, []string{"b.xsd", "c.xsd"}) {
		t.Errorf("got %v", got)
	}
}

func TestDoublingDefinitionsStaySmall(t *testing.T) {
	body := rootOfT + record("T", `<x:group ref="G0"/>`) + `<x:group name="G60">` + leaf("a") + `</x:group>`
	for i := range 60 {
		body += fmt.Sprintf(`<x:group name="G%d"><x:group ref="G%d"/><x:group ref="G%[2]d"/></x:group>`, i, i+1)
	}
	if got := shapetest.Spell(NewCache().Load(alone(body), "main", Root{})); got != "R(a*)" {
		t.Errorf("got %s", got)
	}
}

func TestALongChainOfEmptyHeirsEnds(t *testing.T) {
	const types = 2100 // each has all later ones as heirs
	var fields, heirs strings.Builder
	for i := range types {
		fmt.Fprintf(&fields, `<x:element name="e%d" type="T%[1]d"/>`, i)
		heirs.WriteString(derived(fmt.Sprint("T", i+1), "extension", fmt.Sprint("T", i), ""))
	}
	shape := NewCache().Load(alone(rootOfT+record("T", fields.String())+record("T0", "")+heirs.String()), "main", Root{})
	var last ipcg.Content
	for _, f := range shape.Content().Fields[0].Shape.Content().Fields {
		last = f.Shape.Content()
	}
	if !last.Open || !strings.Contains(last.Problem, "more than 2000000 fields") {
		t.Errorf("got %+v", last)
	}
}

func FuzzLoad(f *testing.F) {
	for _, e := range allExamples {
		for _, text := range e.files {
			f.Add(text, e.root.Element, e.root.Operation)
		}
	}
	f.Fuzz(func(t *testing.T, text, element, operation string) {
		cache, bundle := NewCache(), files{"main": text, "c.xsd": text}
		cache.References(bundle, "main")
		shape := cache.Load(bundle, "main", Root{Element: element, Operation: operation})
		if leaves := shape.Leaves(); leaves < len(shape.Content().Fields) {
			t.Errorf("%d leaves for %d fields", leaves, len(shape.Content().Fields))
		}
	})
}

func BenchmarkRealSchemas(b *testing.B) {
	artifacts := corpus.Find([]string{cases.Corpus(b, "cpi")}, 2).Artifacts
	for _, extension := range []string{".xsd", ".wsdl", ".edmx"} {
		b.Run(extension[1:], func(b *testing.B) {
			for b.Loop() {
				cache := NewCache()
				for _, a := range artifacts {
					for _, name := range a.Files.Names() {
						if strings.EqualFold(path.Ext(name), extension) {
							cache.Load(a.Files, name, Root{}).Leaves()
						}
					}
				}
			}
		})
	}
}
