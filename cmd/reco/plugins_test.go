//go:build unix

package main

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/cmd/reco/internal/commands"
	"github.com/reco/reco/exporters"
	"github.com/reco/reco/importers/cpi"
	"github.com/reco/reco/internal/cases"
	"github.com/reco/reco/plugins"
)

// TestMain makes the test's own program a plugin, when the script of [pluginFile] starts it, or Reco
// itself for [process].
func TestMain(m *testing.M) {
	role := os.Getenv("RECO_TEST_PLUGIN")
	if role == "" {
		os.Exit(m.Run())
	}
	if role == "none" {
		main()
	}
	check := &analysis.Analyzer{Name: "own-check", Doc: "Objects to everything.", Run: func(p *analysis.Pass) (any, error) {
		switch role {
		case "crash":
			os.Exit(7)
		case "hang":
			time.Sleep(time.Hour)
		}
		p.Report(analysis.Finding{Message: "The plugin objects."})
		return nil, nil
	}}
	id := exporters.Func(func(in exporters.Input) (exporters.Result, error) {
		return exporters.Single(".txt", []byte(in.Flow.ID)), nil
	})
	switch role {
	case "importer":
		plugins.Serve(plugins.Plugin{Importer: cpi.New()})
	case "stranger":
		fmt.Println("hello")
	default:
		plugins.Serve(plugins.Plugin{Analyzers: []*analysis.Analyzer{check}, Exporters: map[string]exporters.Exporter{"id": id}})
	}
}

// pluginFile returns a plugin that notes its process id beside itself, which must be gone after the test.
func pluginFile(t *testing.T, role string) string {
	t.Helper()
	self, _ := os.Executable()
	name := filepath.Join(t.TempDir(), "plugin")
	script := fmt.Sprintf("#!/bin/sh\necho $$ >'%s.pid'\nRECO_TEST_PLUGIN=%s exec '%s'\n", name, role, self)
	if err := os.WriteFile(name, []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		text, _ := os.ReadFile(name + ".pid")
		if pid, err := strconv.Atoi(strings.TrimSpace(string(text))); err == nil && syscall.Kill(pid, 0) == nil {
			t.Errorf("the process %d is left behind", pid)
		}
	})
	return name
}

func hasRun(plugin string) bool {
	_, err := os.Stat(plugin + ".pid")
	return err == nil
}

func TestPluginInEveryFormat(t *testing.T) {
	plugin, input, out := pluginFile(t, "check"), cases.Path("usage", "mapped"), t.TempDir()
	for _, format := range []string{"table", "json", "sarif", "junit"} {
		stdout, _ := reco(t, 1, "audit", input, "--plugin", plugin, "--format", format, "--fail-on", "warning")
		mustContain(t, stdout, "own-check")
	}
	reco(t, 0, "audit", input, "--plugin", plugin, "--out", out)
	for _, name := range []string{"findings.csv", "index.html"} {
		text, _ := os.ReadFile(filepath.Join(out, name))
		mustContain(t, string(text), "own-check")
	}
	stdout, _ := reco(t, 0, "rules", "--plugin", plugin)
	mustContain(t, stdout, "own-check", "Objects to everything")
	reco(t, 0, "export", input, "--plugin", plugin, "--to", "id", "--out", out)
	if text, err := os.ReadFile(filepath.Join(out, "Case.txt")); string(text) != "Case" {
		t.Errorf("got %q and %v", text, err)
	}
}

func TestAFailingPluginCostsOnlyItsOwnResults(t *testing.T) {
	input := cases.Path("usage")
	alone := recoJSON(t, "audit", input)
	for role, want := range map[string]string{"crash": "crashed", "hang": "within 3s", "stranger": "did not greet"} {
		plugin, timeout := pluginFile(t, role), "1m"
		if role == "hang" {
			timeout = "3s"
		}
		r := recoJSON(t, "audit", input, "--plugin", plugin, "--plugin-timeout", timeout, "--enable", "own-check")
		if len(r.Problems) != 1 || r.Problems[0].Source != plugin || !strings.Contains(r.Problems[0].Message, want) {
			t.Errorf("%s: got the problems %v", role, r.Problems)
		}
		if fmt.Sprint(r.Flows) != fmt.Sprint(alone.Flows) {
			t.Errorf("%s: the flows have other results", role)
		}
	}
}

func TestAPluginRunsOnlyWhenNamed(t *testing.T) {
	plugin, input := pluginFile(t, "check"), cases.Path("usage", "mapped")
	script, _ := os.ReadFile(plugin)
	config := fmt.Sprintf("version: 1\nseverities: {own-check: error}\nplugins:\n  - path: plugin\n    sha256: %x\n", sha256.Sum256(script))
	if err := os.WriteFile(filepath.Join(filepath.Dir(plugin), "reco.yaml"), []byte(config), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Chdir(filepath.Dir(plugin))
	_, stderr := reco(t, 0, "audit", input)
	mustContain(t, stderr, "plugins of reco.yaml are not run")
	reco(t, 0, "audit", input, ".")
	_, stderr = reco(t, 2, "audit", input, "--plugin", plugin+"@sha256:"+strings.Repeat("0", 64))
	mustContain(t, stderr, "checksum")
	reco(t, 2, "audit", input, "--plugin", "sh")
	if hasRun(plugin) {
		t.Fatal("the plugin has run")
	}
	stdout, _ := reco(t, 1, "audit", input, "--config", "reco.yaml", "--fail-on", "error", "--format", "json")
	mustContain(t, stdout, `"rule":"own-check","severity":"error"`)
}

func sameWithImporter(t *testing.T, inputs ...string) {
	t.Helper()
	args := append([]string{"audit", "--format", "json"}, inputs...)
	want, _ := reco(t, 0, args...)
	got, _ := reco(t, 0, append(args, "--plugin", pluginFile(t, "importer"), "--plugin-timeout", "10m")...)
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("got  %.400s\nwant %.400s", got[max(i-200, 0):], want[max(i-200, 0):])
		}
	}
	if len(got) != len(want) {
		t.Errorf("got %d bytes, want %d", len(got), len(want))
	}
}

func TestImporterAsPlugin(t *testing.T) {
	sameWithImporter(t, cases.Path("usage"), cases.Path("rewrites"), cases.Path("packed"))
}

func TestEveryCommandThatReadsFlowsTakesAnImporter(t *testing.T) {
	input := cases.Path("usage", "mapped")
	body := filepath.Join(folderWith(t, map[string]string{"body.xml": "<Order/>"}), "body.xml")
	for _, args := range [][]string{{"verify", input, input}, {"compare", input, input, "--format", "csv"}, {"simulate", input, "--message", body}} {
		plugin := pluginFile(t, "importer")
		want, _ := reco(t, 0, args...)
		if got, _ := reco(t, 0, append(args, "--plugin", plugin)...); got != want || !hasRun(plugin) {
			t.Errorf("%s: got %s, want %s", args[0], got, want)
		}
	}
}

func TestCorpusImporterAsPlugin(t *testing.T) { sameWithImporter(t, cases.Corpus(t, "cpi")) }

// BenchmarkPlugin tells what an example adds to the processor time of an audit, its own process included.
func BenchmarkPlugin(b *testing.B) {
	for _, example := range []string{"debug-rows", "personal-data"} {
		b.Run(example, func(b *testing.B) { benchmarkPlugin(b, example) })
	}
}

func benchmarkPlugin(b *testing.B, example string) {
	b.Helper()
	input, plugin := cases.Corpus(b), filepath.Join(b.TempDir(), "plugin")
	if out, err := exec.Command("go", "build", "-o", plugin, "../../plugins/examples/"+example).CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	audit := func(flags ...string) time.Duration {
		before := processorTime()
		if status := commands.Main(append([]string{"audit", input, "--format", "json"}, flags...), io.Discard, io.Discard); status != 0 {
			b.Fatalf("exit status %d", status)
		}
		return processorTime() - before
	}
	var without, with time.Duration
	for b.Loop() {
		with, without = with+audit("--plugin", plugin), without+audit()
	}
	b.ReportMetric(without.Seconds()/float64(b.N), "cpu-s/audit")
	b.ReportMetric(100*(with.Seconds()/without.Seconds()-1), "%added")
}

func processorTime() (total time.Duration) {
	for _, who := range []int{syscall.RUSAGE_SELF, syscall.RUSAGE_CHILDREN} {
		var usage syscall.Rusage
		_ = syscall.Getrusage(who, &usage)
		total += time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	return total
}
