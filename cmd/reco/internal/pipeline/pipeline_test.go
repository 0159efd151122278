package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/fstest"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/corpus"
	"github.com/reco/reco/importers"
	"github.com/reco/reco/ipcg"
	"github.com/reco/reco/reports"
)

// lines reads a toy format: a flow to a line, as its id followed by its steps. A step whose id
// starts with "?" is left unconnected.
type lines struct{}

func (lines) Import(_ *corpus.Catalog, a *corpus.Artifact) (flows []*ipcg.Flow, _ []corpus.Problem) {
	data, _ := a.Files.Read(a.Model)
	for line := range strings.Lines(string(data)) {
		words := strings.Fields(line)
		if words[0] == "unreadable" {
			panic("in the importer")
		}
		f := &ipcg.Flow{ID: words[0], Text: line, Source: a.Source, Scopes: []*ipcg.Scope{{ID: "main", Kind: ipcg.ScopeMain}}}
		f.Nodes = []*ipcg.Node{{ID: "start", Scope: "main", Type: ipcg.Start}}
		last := "start"
		for _, word := range append(words[1:], "end") {
			id, loose := strings.CutPrefix(word, "?")
			f.Nodes = append(f.Nodes, &ipcg.Node{ID: id, Scope: "main", Type: ipcg.Processor})
			if !loose {
				f.Edges, last = append(f.Edges, &ipcg.Edge{ID: id, From: last, To: id}), id
			}
		}
		f.Nodes[len(f.Nodes)-1].Type = ipcg.End
		flows = append(flows, f)
	}
	return flows, nil
}

var removeIdle = &analysis.Analyzer{Name: "idle", Run: func(p *analysis.Pass) (_ any, err error) {
	if p.Flow.ID == "cursed" {
		panic("in the analyzer")
	}
	if r := p.Result; p.Index.Node("idle") != nil {
		r.Edits, r.Rewrites = []ipcg.Edit{{Op: ipcg.BypassNode, Node: "idle"}}, []analysis.Rewrite{{Status: analysis.Applied}}
		r.Cost = analysis.Cost{Before: 10, Applied: 8, After: 5}
		r.Optimized, err = p.Flow.Apply(r.Edits...)
	}
	return nil, err
}}

func toy(jobs int, models ...string) *Pipeline {
	files := fstest.MapFS{}
	for i, model := range models {
		files[fmt.Sprintf("%03d.iflw", i)] = &fstest.MapFile{Data: []byte(model)}
	}
	return &Pipeline{
		Catalog: corpus.FindFS(files, ""), Jobs: jobs,
		Importers: []importers.Importer{lines{}}, Analyzers: []*analysis.Analyzer{removeIdle},
	}
}

func same(f reports.Flow) (reports.Flow, error) { return f, nil }

func collect(t *testing.T, p *Pipeline) (flows []reports.Flow, problems []reports.Problem) {
	t.Helper()
	problems, err := Run(t.Context(), p, same, func(f reports.Flow) error {
		flows = append(flows, f)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return flows, problems
}

func ids(flows []reports.Flow) (ids []string) {
	for _, f := range flows {
		ids = append(ids, f.Model.ID)
	}
	return ids
}

func TestOrderIsThatOfTheCatalog(t *testing.T) {
	models := make([]string, 150)
	for i := range models {
		for j := range 1 + i%7 {
			models[i] += fmt.Sprintf("f%d.%d\n", i, j)
		}
	}
	for _, jobs := range []int{1, 2, 16} {
		if flows, _ := collect(t, toy(jobs, models...)); !slices.Equal(ids(flows), strings.Fields(strings.Join(models, ""))) {
			t.Errorf("%d jobs gave %v", jobs, ids(flows))
		}
	}
}

func TestPanicCostsOnlyItsFlow(t *testing.T) {
	flows, problems := collect(t, toy(2, "a\ncursed\nb", "unreadable", "c"))
	if !slices.Equal(ids(flows), []string{"a", "b", "c"}) || len(problems) != 2 {
		t.Fatalf("flows %v, problems %v", ids(flows), problems)
	}
	for i, want := range []string{"000.iflw flow cursed: .* in the analyzer", "001.iflw .* in the importer"} {
		start, end, _ := strings.Cut(want, ".* ")
		got := problems[i].Source + " " + problems[i].Message
		if !strings.HasPrefix(got, start) || !strings.HasSuffix(got, end) || !strings.Contains(got, "pipeline_test.go:") {
			t.Errorf("problem %q, want %q with the place of the panic", got, want)
		}
	}
}

func TestSurveyComesFirstAndKeepsWithinItsBudget(t *testing.T) {
	p := toy(3, slices.Repeat([]string{"a"}, 100)...)
	var surveyed atomic.Int64
	p.Survey = func(*ipcg.Flow) { surveyed.Add(1) }
	p.Analyzers = []*analysis.Analyzer{{Run: func(*analysis.Pass) (any, error) {
		if n := surveyed.Load(); n != 100 {
			return nil, fmt.Errorf("%d flows were surveyed", n)
		}
		return nil, nil
	}}}
	if flows, problems := collect(t, p); len(flows) != 100 {
		t.Errorf("%d flows, and problems %v", len(flows), problems)
	}
	kept := p.survey(t.Context(), make(pool, 1), 20<<10)
	if kept[10] == nil || kept[10].flows[0] != nil || kept[20] != nil {
		t.Fatal("want over ten flows packed, and fewer than twenty")
	}
	if kept[10].unpack(); len(kept[10].flows) != 1 || len(kept[10].flows[0].Nodes) != 2 {
		t.Errorf("unpacked %v", kept[10].flows)
	}
}

func TestRunStopsEarly(t *testing.T) {
	p := toy(2, slices.Repeat([]string{"a"}, 300)...)
	if _, err := Run(t.Context(), p, same, func(reports.Flow) error { return io.ErrShortWrite }); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("after a failed write the error is %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := Run(ctx, p, same, func(reports.Flow) error { cancel(); return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("after an interrupt the error is %v", err)
	}
}

func TestOnlySoundArtifactsAreWritten(t *testing.T) {
	for rewritten, refusal := range map[string]string{
		"a work":      "",
		"a ?work":     "a new fault",
		"a idle work": "that the rewrites leave",
		"unreadable":  "could no longer be read",
		"":            "no space left",
	} {
		dir := t.TempDir()
		p := toy(1, "a idle work", "untouched")
		p.Output, _ = corpus.NewOutput(dir, nil)
		p.Rewriters = map[corpus.Kind]Rewriter{corpus.IFlow: func(a *corpus.Artifact, _ []reports.Flow) (map[string][]byte, error) {
			if rewritten == "" {
				return nil, errors.New("no space left")
			}
			return map[string][]byte{a.Model: []byte(rewritten)}, nil
		}}
		flows, problems := collect(t, p)
		files, _ := os.ReadDir(dir)
		f := flows[0]
		if refusal == "" {
			if data, _ := os.ReadFile(f.Output); string(data) != rewritten || len(files) != 1 || len(problems) > 0 {
				t.Errorf("wrote %q among %v, with problems %v", data, files, problems)
			}
			continue
		}
		if len(files) > 0 || len(problems) != 1 || !strings.Contains(problems[0].Message, refusal) {
			t.Errorf("%q: wrote %v, with problems %v", rewritten, files, problems)
		}
		if f.Output != "" || f.Result.Rewrites[0].Status != analysis.Rejected || f.Result.Cost.Applied != f.Result.Cost.Before {
			t.Errorf("%q is still reported as applied: %+v", rewritten, f.Result)
		}
	}
}
