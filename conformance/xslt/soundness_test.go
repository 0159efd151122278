//go:build conformance

package xslt

import (
	"flag"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/reco/reco/corpus"
	"github.com/reco/reco/importers/cpi"
	"github.com/reco/reco/internal/cases"
	"github.com/reco/reco/internal/xmltree"
	"github.com/reco/reco/ipcg"
)

var randomCount = flag.Int("random", 200, "how many random stylesheets to try")

// tally counts what was tried.
type tally struct{ runs, succeeded, compared, nodes, removed int }

func TestStylesheets(t *testing.T) {
	s := startSaxon(t)
	t.Run("fixtures", func(t *testing.T) {
		for _, file := range stylesheets(t, "testdata") {
			if filepath.Base(filepath.Dir(file)) != "testdata" {
				continue // a module that others include
			}
			t.Run(filepath.Base(file), func(t *testing.T) {
				var got tally
				if skipped := try(t, s, file, 300, &got); skipped != "" || got.succeeded < 30 || got.removed == 0 {
					t.Errorf("the fixture shows nothing: %s %+v", skipped, got)
				}
			})
		}
	})
	t.Run("random", func(t *testing.T) {
		var total tally
		file := filepath.Join(t.TempDir(), "random.xsl")
		for seed := range *randomCount {
			text := randomStylesheet(rand.New(rand.NewPCG(uint64(seed), 1)))
			if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
			if !t.Run(fmt.Sprint(seed), func(t *testing.T) { try(t, s, file, 12, &total) }) {
				t.Log(text)
			}
		}
		if t.Logf("%+v", total); total.succeeded < *randomCount || total.removed == 0 {
			t.Error("too few of the stylesheets run")
		}
	})
	t.Run("others", func(t *testing.T) {
		folder := cases.Folder(t, "RECO_STYLESHEETS")
		var total tally
		verdicts := map[string]int{}
		for _, file := range stylesheets(t, folder) {
			before := total
			verdict, _, _ := strings.Cut(try(t, s, file, 40, &total), ":")
			if verdict == "" && total.succeeded == before.succeeded {
				verdict = "fails on all inputs"
			}
			verdicts[verdict]++
		}
		t.Logf("stylesheets by the reason to skip them: %v; %+v", verdicts, total)
	})
}

// stylesheets lists the distinct ones in a folder.
func stylesheets(t *testing.T, folder string) (files []string) {
	seen := map[string]bool{}
	err := filepath.WalkDir(folder, func(file string, _ fs.DirEntry, err error) error {
		if err != nil || !isStylesheet(file) {
			return err
		}
		data, err := os.ReadFile(file)
		if !seen[string(data)] {
			seen[string(data)], files = true, append(files, file)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func isStylesheet(file string) bool {
	return slices.Contains([]string{".xsl", ".xslt"}, strings.ToLower(filepath.Ext(file)))
}

// mine imports an iFlow that runs the stylesheet. It returns the step, and the text of all its modules.
func mine(t *testing.T, file string) (*ipcg.Node, string) {
	const model, mapping = "src/main/resources/scenarioflows/integrationflow/Case.iflw", "src/main/resources/mapping/"
	flow, err := os.ReadFile(cases.Path("rewrites", "iflow-xslt-parameter", "after", model))
	if err != nil {
		t.Fatal(err)
	}
	files := fstest.MapFS{model: {Data: []byte(strings.Replace(string(flow), "stamp.xsl", filepath.Base(file), 1))}}
	folder := os.DirFS(filepath.Dir(file))
	err = fs.WalkDir(folder, ".", func(name string, _ fs.DirEntry, err error) error {
		if err == nil && isStylesheet(name) {
			files[mapping+name] = &fstest.MapFile{}
			files[mapping+name].Data, err = fs.ReadFile(folder, name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	catalog := corpus.FindFS(files, "case")
	flows, problems := cpi.New().Import(catalog, catalog.Artifacts[0])
	if len(flows) != 1 {
		t.Fatalf("the iFlow does not import: %v", problems)
	}
	var text strings.Builder
	for _, r := range flows[0].Resources {
		if r.Used {
			text.Write(files[r.Path].Data)
		}
	}
	return flows[0].Index().Node("CallActivity_XSLT"), text.String()
}

// try runs a stylesheet on generated inputs, or says why it does not.
func try(t *testing.T, s *saxon, file string, inputs int, count *tally) (skipped string) {
	step, text := mine(t, file)
	switch {
	case step.Own.Opaque != "":
		return "opaque: " + step.Own.Opaque
	case slices.ContainsFunc(step.Own.Side, func(s ipcg.SideEffect) bool { return s != ipcg.SideLog }) || strings.Contains(text, `"java:`):
		return "calls out"
	}
	if loaded := s.ask(t, "load", file); loaded.failed {
		return "does not compile: " + loaded.output
	}
	mentioned := slices.Clone(step.Own.Reads)
	for _, c := range step.Body.Carries {
		mentioned = append(mentioned, ipcg.At(c.From))
	}
	c := check{t: t, saxon: s, step: step, words: newVocabulary(text, mentioned), count: count}
	for seed := range inputs {
		if fault := c.once(rand.New(rand.NewPCG(uint64(seed), 0))); fault != "" {
			t.Errorf("%s, seed %d: %s", file, seed, fault)
			break
		}
	}
	return ""
}

type check struct {
	t     *testing.T
	saxon *saxon
	step  *ipcg.Node
	words *vocabulary
	count *tally
}

// once compares the whole output, and then a part that a later step might read alone.
func (c check) once(r *rand.Rand) (fault string) {
	input := c.words.generate(r)
	want := c.saxon.ask(c.t, "run", c.words.xml(input))
	if c.count.runs++; !want.failed {
		c.count.succeeded++
	}
	if fault := c.compare(input, want, nil); fault != "" || want.failed {
		return fault
	}
	for line := range strings.Lines(want.effects) {
		words := strings.Split(line, "\t")
		logged := words[0] == "log" && slices.Contains(c.step.Own.Side, ipcg.SideLog)
		if !logged && !c.step.Own.Writes.Overlaps(ipcg.Named(ipcg.Kind(words[0]), words[1])) {
			return "it has an effect that is not mined: " + line
		}
	}
	output, err := xmltree.ParseText(want.output)
	if err != nil {
		return ""
	}
	if shape := c.step.Body.Output; shape != nil && !fits(output.Root, shape) {
		return "the output does not fit its mined shape: " + want.output
	}
	if len(c.step.Body.Carries) == 0 {
		return ""
	}
	return c.compare(input, want, pathOf(pick(r, slices.Collect(output.Root.All()))))
}

func (c check) compare(input *node, want outcome, later []string) (fault string) {
	pruned := prune(input, nil, needs(c.step, later))
	got := c.saxon.ask(c.t, "run", c.words.xml(pruned))
	if !want.failed {
		c.count.compared++
		c.count.nodes += input.size()
		c.count.removed += input.size() - pruned.size()
	}
	if got.failed == want.failed && (want.failed || got.effects == want.effects && part(got.output, later) == part(want.output, later)) {
		return ""
	}
	return fmt.Sprintf("the output at /%s differs\ninput:  %s\npruned: %s\nwant: %+v\ngot:  %+v",
		strings.Join(later, "/"), c.words.xml(input), c.words.xml(pruned), want, got)
}

// needs returns what the step needs of its input when the subtrees at a path of its output are read.
func needs(step *ipcg.Node, later []string) (found []need) {
	for _, e := range step.Own.Reads {
		if e.Kind == ipcg.Payload {
			found = append(found, need{ipcg.SplitPath(e.Path), e.Shallow})
		}
	}
	for _, c := range step.Body.Carries {
		to, steps := ipcg.SplitPath(c.To), ipcg.SplitPath(c.From)
		if common := min(len(to), len(later)); matches(to[:common], later[:common]) {
			for _, name := range later[common:] {
				steps = append(steps, ipcg.PathStep{Name: name})
			}
			found = append(found, need{steps: steps})
		}
	}
	return found
}

func pathOf(n *xmltree.Node) []string {
	if n == nil || n.Name == "" {
		return nil
	}
	return append(pathOf(n.Parent), n.Name)
}

// part returns the elements at a path as they are written, or all of the output for no path.
func part(output string, path []string) string {
	top, err := xmltree.ParseFragment(output)
	if path == nil || err != nil {
		return output
	}
	var b strings.Builder
	for n := range top.All() {
		if slices.Equal(pathOf(n), path) {
			b.WriteString(output[n.Outer.Start:n.Outer.End])
		}
	}
	return b.String()
}

func fits(n *xmltree.Node, parent *ipcg.Shape) bool {
	if parent == nil {
		return false
	}
	content := parent.Content()
	i := slices.IndexFunc(content.Fields, func(f ipcg.Field) bool { return f.Name == n.Name })
	if i < 0 || content.Open {
		return content.Open
	}
	if len(slices.Collect(n.Parent.Children(n.Name))) > 1 && !content.Fields[i].Repeats {
		return false
	}
	return !slices.ContainsFunc(slices.Collect(n.Children()), func(c *xmltree.Node) bool { return !fits(c, content.Fields[i].Shape) })
}
