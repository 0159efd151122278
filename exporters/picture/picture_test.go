package picture_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/reco/reco/exporters"
	"github.com/reco/reco/exporters/picture"
	ft "github.com/reco/reco/internal/flowtest"
	"github.com/reco/reco/internal/testflows"
	"github.com/reco/reco/ipcg"
)

var harmless = strings.Fields("svg style g title rect circle path polyline text")

// classesByStep parses a picture strictly, and fails on anything that could act or refer.
func classesByStep(t *testing.T, svg []byte) map[string][]string {
	t.Helper()
	classes := map[string][]string{}
	for d := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return classes
		} else if err != nil {
			t.Fatal(err)
		}
		e, ok := token.(xml.StartElement)
		if !ok {
			continue
		}
		attrs := map[string]string{}
		for _, a := range e.Attr {
			attrs[a.Name.Local] = a.Value
		}
		geometry := attrs["d"] + attrs["x"] + attrs["y"] + attrs["points"] + attrs["viewBox"] + attrs["width"]
		if !slices.Contains(harmless, e.Name.Local) || attrs["id"]+attrs["href"] != "" || strings.ContainsAny(geometry, "%N") {
			t.Fatalf("the picture has %v", e)
		}
		if id, ok := attrs["data-step"]; ok {
			classes[id] = strings.Fields(attrs["class"])
		}
	}
}

func TestSVGIsWellFormedAndHasEveryStep(t *testing.T) {
	testflows.Each(t, func(t *testing.T, flows []*ipcg.Flow) {
		for _, f := range flows {
			svg := picture.SVG(f)
			classes := classesByStep(t, svg)
			for _, n := range f.Nodes {
				if !n.Implicit && !strings.ContainsAny(n.ID, "\x00\r") && !slices.Contains(classes[n.ID], "reco-pattern-"+string(n.Pattern)) {
					t.Errorf("%s: step %q has the classes %q", f.ID, n.ID, classes[n.ID])
				}
			}
			if bytes.Contains(svg, []byte("%!")) || !bytes.Equal(svg, picture.SVG(f)) {
				t.Errorf("%s: the picture has a formatting fault, or differs from run to run", f.ID)
			}
		}
	})
}

func TestMarksColourTheirSteps(t *testing.T) {
	svg := picture.SVG(ft.New(ft.Program("a", ipcg.PatternScript, ipcg.Opaque("no source")), ft.Log("b")),
		picture.Mark{Step: "a", Level: "warning", Text: "<first>"}, picture.Mark{Step: "a", Level: "error"}, picture.Mark{Step: "gone"})
	classes := classesByStep(t, svg)
	for class, want := range map[string]bool{"reco-opaque": true, "reco-marked": true, "reco-error": true, "reco-warning": false} {
		if slices.Contains(classes["a"], class) != want || slices.Contains(classes["b"], class) {
			t.Errorf("%s: the classes are %q", class, classes)
		}
	}
	if !bytes.Contains(svg, []byte("&lt;first&gt;")) || !bytes.Contains(svg, []byte(">2</text></g>")) {
		t.Errorf("the marks' text or count is missing:\n%s", svg)
	}
}

var (
	dotString = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"`)
	dotLine   = regexp.MustCompile(`^ *(digraph S \{|subgraph \w+ \{|\}|\w+( -> \w+)? \[\w+=\w+(, \w+=\w+)*\];)\n$`)
)

func TestDOTQuotesEveryTextAndHasEveryNodeAndEdge(t *testing.T) {
	for _, f := range append(testflows.Generated(), testflows.Samples(t)...) {
		result, err := picture.ExportDOT(exporters.Input{Flow: f})
		if err != nil {
			t.Fatal(err)
		}
		text := dotString.ReplaceAllString(string(result.Files[0].Data), "S")
		for line := range strings.Lines(text) {
			if !dotLine.MatchString(line) {
				t.Errorf("%s: %q", f.ID, line)
			}
		}
		if got := strings.Count(text, "[id=S"); got != len(f.Nodes)+len(f.Edges) {
			t.Errorf("%s: %d of %d nodes and edges", f.ID, got, len(f.Nodes)+len(f.Edges))
		}
	}
}

func TestWhatCannotBeDrawnIsNamed(t *testing.T) {
	f := ft.New(ft.Log("a"))
	f.Edges = append(f.Edges, &ipcg.Edge{ID: "loose", From: "a", To: "gone"})
	result, err := picture.ExportSVG(exporters.Input{Flow: f})
	if err != nil || len(result.Notes) != 1 || !strings.Contains(result.Notes[0].Message, `"loose"`) {
		t.Errorf("notes %v, error %v", result.Notes, err)
	}
	for seed := range uint64(50) {
		classesByStep(t, picture.SVG(testflows.Broken(seed)))
	}
}

func TestEachTooltipIsMaskedAndStaysText(t *testing.T) {
	flow := &ipcg.Flow{
		Scopes: []*ipcg.Scope{{ID: "main", Kind: ipcg.ScopeMain}},
		Nodes: []*ipcg.Node{
			{ID: "a", Scope: "main", Own: ipcg.Opaque("<Password>sesame</Password></title><script>")},
			{ID: "b", Scope: "main", Own: ipcg.Effects{Writes: ipcg.Set{ipcg.Named(ipcg.Header, "a rather long name with token=sesame, and then some more")}}},
		},
	}
	svg := picture.SVG(flow, picture.Mark{Step: "b", Text: `sends "api_key": "sesame"`})
	classesByStep(t, svg)
	tips := bytes.Join(regexp.MustCompile(`(?s)<title>.*?</title>`).FindAll(svg, -1), nil)
	if bytes.Contains(svg, []byte("sesame")) || bytes.Count(tips, []byte("••••••")) != 4 {
		t.Errorf("want the reason, the mark, and the name on the step and on its data masked:\n%s", tips)
	}
}
