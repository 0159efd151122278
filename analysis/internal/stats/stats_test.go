package stats

import (
	"math"
	"slices"
	"strings"
	"testing"

	ft "github.com/reco/reco/internal/flowtest"
	"github.com/reco/reco/ipcg"
)

const sample = `version: 1
patterns:
  Mapping: {latency: 40ms}
  send: {latency: 1, batch: true}
steps:
  test/slow: &slow {throughput: 4}
  slow: {latency: 9}
  twin: *slow
  other/map: {latency: 7}
  which: {pass-rate: [25%, 0.5]}
endpoints:
  a: {failure-rate: 0.1, retry-after: 10m}
  b*: {latency: 2, batch: 50}
  nowhere: {rate-limit: 1}
  sender: {latency: 0}
`

func flow() *ipcg.Index {
	return ft.New(
		ft.Transform("map", ipcg.Body{}), ft.Transform("slow", ipcg.Body{}), ft.Transform("twin", ipcg.Body{}), ft.Set("set", "header x", "1"),
		ft.Router("which", ft.When("header x", ft.Send("a")), ft.When("header y", ft.Send("bank")), ft.When("header z"), ft.Always()),
	).Index()
}

func TestTheMostParticularFigureCounts(t *testing.T) {
	s, err := Parse("stats.yaml", sample)
	if err != nil {
		t.Fatal(err)
	}
	x := flow()
	for _, c := range []struct {
		step string
		key  Key
		want Figure
	}{
		{"map", Latency, Figure{0.04, true, true}},
		{"map", Throughput, Figure{25, true, true}},
		{"slow", Latency, Figure{0.25, true, true}},
		{"twin", Throughput, Figure{4, true, true}},
		{"set", Latency, Figure{0.005, true, false}},
		{"start", Throughput, Figure{largest, true, true}},
		{"set", RateLimit, Figure{}},
		{"a", Latency, Figure{1, true, true}},
		{"a", Batch, Figure{10, true, true}},
		{"a", RetryAfter, Figure{600, true, true}},
		{"bank", Latency, Figure{2, true, true}},
		{"bank", Batch, Figure{50, true, true}},
	} {
		if got := s.Of(x, x.Node(c.step), c.key); got != c.want {
			t.Errorf("%s of %s: %+v, want %+v", c.key, c.step, got, c.want)
		}
	}
	if got, want := s.Shares(x, x.Node("which")), []float64{0.25, 0.375, 0.1875, 0.1875}; !slices.Equal(got, want) {
		t.Errorf("shares %v, want %v", got, want)
	}
	s.Match(x)
	want := []string{`stats.yaml:9: no flow has the step "other/map"`, `stats.yaml:14: no flow has the endpoint "nowhere"`}
	if got := s.Unmatched(); !slices.Equal(got, want) {
		t.Errorf("unmatched %q", got)
	}
}

func TestJSON(t *testing.T) {
	s, err := Parse("s.json", "{\r\n\t\"version\": 1,\r\n\t\"steps\": {\"test\\/map\": {\"latency\": 2e-3}}\r\n}")
	if x := flow(); err != nil || s.Of(x, x.Node("map"), Latency).Value != 0.002 {
		t.Errorf("the latency was not read: %v", err)
	}
}

var faults = map[string]string{
	"":                                               "s:1: the file is empty",
	"# nothing":                                      "s:1: the file is empty",
	"- 1":                                            "s:1: the file must be a mapping",
	"steps: {}":                                      "s:1: the file must have version: 1",
	"colour: red\nversion: 2":                        `s:2: the file has version "2", and this Reco reads version 1`,
	"version: 1\nstep: {}":                           `s:2: there is no section "step"`,
	"version: 1\n---\nversion: 1":                    "s:2: a second document",
	"version: 1\nsteps: [a]":                         "s:2: steps must be a mapping",
	"version: 1\nsteps:\n  a: b: c":                  "s:3: mapping values",
	"version: 1\nsteps:\n  a: 1":                     `s:3: "a" must be a mapping`,
	"version: 1\nsteps:\n  a:\n  a:":                 `s:4: "a" stands in line 3 already`,
	"version: 1\npatterns:\n  maping: {}":            `s:3: there is no pattern "maping"`,
	"version: 1\nsteps:\n  a:\n    speed: 1":         `s:4: there is no figure "speed"`,
	"version: 1\nsteps:\n  a: {latency: -1}":         "s:3: latency must be a time",
	"version: 1\nsteps:\n  a: {latency: NaN}":        "s:3: latency must be a time",
	"version: 1\nsteps:\n  a: {latency: 1e-320}":     "s:3: latency must be a time",
	"version: 1\nsteps:\n  a: {latency: 5%}":         "s:3: latency must be a time",
	"version: 1\nsteps:\n  a: {throughput: 0}":       "s:3: throughput must be a number per second above 0",
	"version: 1\nsteps:\n  a: {pass-rate: [0.5, 2]}": "s:3: pass-rate must be a share",
	"version: 1\nsteps:\n  a: {batch: maybe}":        "s:3: batch must be true, false or",
	"version: 1\nsteps: &s\n  a: *s":                 `s:3: there is no figure "a"`,
}

func TestFaultsNameTheirLine(t *testing.T) {
	for text, want := range faults {
		if _, err := Parse("s", text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: %v, want %s", text, err, want)
		}
	}
}

func TestEveryPatternThatWorksHasADefault(t *testing.T) {
	free := []ipcg.Pattern{ipcg.PatternStart, ipcg.PatternTimer, ipcg.PatternEnd, ipcg.PatternDelay, ipcg.PatternStore, ipcg.PatternUnknown}
	for _, p := range patterns {
		if f := byDefault(string(p), Latency); f.Measured || f.Value > 0 == slices.Contains(free, p) {
			t.Errorf("%s: %+v", p, f)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(sample)
	f.Add("version: 1\nsteps:\n  a: {latency: -0}")
	for text := range faults {
		f.Add(text)
	}
	x := flow()
	f.Fuzz(func(t *testing.T, text string) {
		s, err := Parse("s", text)
		if err != nil {
			return
		}
		for _, n := range x.Flow.Nodes {
			for key := range scales {
				if v := s.Of(x, n, key).Value; v < 0 || math.IsNaN(v) || math.IsInf(v, 0) {
					t.Errorf("%s of %s is %v", key, n.ID, v)
				}
			}
		}
	})
}
