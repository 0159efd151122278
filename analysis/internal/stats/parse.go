package stats

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/reco/reco/internal/jsonyaml"
	"github.com/reco/reco/ipcg"
)

const (
	version = "1"
	// largest bounds every figure, so that sums and products of them stay finite.
	largest = 1e9
	// anyBatch is the size of a batch where the file says only that a step can take one.
	anyBatch = 10
)

// scale tells which values a key takes.
type scale struct {
	least, most float64
	// time allows a unit, as in 20ms, and share a percent sign.
	time, share bool
	what        string
}

var (
	duration = scale{most: largest, time: true, what: "a time, in seconds or as 20ms"}
	rate     = scale{least: 1 / largest, most: largest, what: "a number per second above 0"}
	share    = scale{most: 1, share: true, what: "a share from 0 to 1, or a percentage"}

	scales = map[Key]scale{
		Latency: duration, FailureLatency: duration, RetryAfter: duration, Throughput: rate, RateLimit: rate,
		PassRate: share, FailureRate: share,
		Segments: {least: 1, most: largest, what: "a number from 1 up"},
		Batch:    {most: largest, what: "true, false or the size of the largest batch"},
	}
)

// Parse reads a statistics file in YAML or JSON. Its errors start with the name and the line.
func Parse(name, text string) (*Stats, error) {
	s := &Stats{name: name, patterns: map[string]*entry{}, steps: map[string]*entry{}, endpoints: map[string]*entry{}}
	var document, another yaml.Node
	decoder := yaml.NewDecoder(strings.NewReader(jsonyaml.Respell(text)))
	err := decoder.Decode(&document)
	if errors.Is(err, io.EOF) || err == nil && len(document.Content) == 0 {
		return nil, fmt.Errorf("%s:1: the file is empty; it must start with version: %s", name, version)
	}
	if err == nil {
		if err = decoder.Decode(&another); err == nil {
			return nil, s.fault(&another, "a second document starts here")
		}
	}
	if !errors.Is(err, io.EOF) {
		message := strings.TrimPrefix(err.Error(), "yaml: ")
		located, ok := strings.CutPrefix(message, "line ")
		if !ok {
			located = "1: " + message
		}
		return nil, fmt.Errorf("%s:%s", name, located)
	}
	if err := s.read(document.Content[0]); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *Stats) fault(at *yaml.Node, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %s", s.name, at.Line, fmt.Sprintf(format, args...))
}

// each visits the pairs of a mapping. An empty value counts as a mapping without any.
func (s *Stats) each(n *yaml.Node, what string, visit func(key, value *yaml.Node) error) error {
	if n.Kind != yaml.MappingNode && n.Tag != "!!null" {
		return s.fault(n, "%s must be a mapping of names to values", what)
	}
	lines := map[string]int{}
	for i := 0; i+1 < len(n.Content); i += 2 {
		key, value := n.Content[i], n.Content[i+1]
		if key.Kind != yaml.ScalarNode || key.Value == "" {
			return s.fault(key, "a name is missing")
		}
		if first, twice := lines[key.Value]; twice {
			return s.fault(key, "%q stands in line %d already", key.Value, first)
		}
		if lines[key.Value] = key.Line; value.Kind == yaml.AliasNode {
			value = value.Alias
		}
		if err := visit(key, value); err != nil {
			return err
		}
	}
	return nil
}

func (s *Stats) read(root *yaml.Node) error {
	given := false
	err := s.each(root, "the file", func(key, value *yaml.Node) error {
		if !strings.EqualFold(key.Value, "version") {
			return nil
		}
		if given = true; value.Value != version {
			return s.fault(value, "the file has version %q, and this Reco reads version %s", value.Value, version)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if !given {
		return s.fault(root, "the file must have version: %s", version)
	}
	sections := map[string]map[string]*entry{"patterns": s.patterns, "steps": s.steps, "endpoints": s.endpoints}
	return s.each(root, "the file", func(key, value *yaml.Node) error {
		section := strings.ToLower(key.Value)
		switch {
		case section == "version":
			return nil
		case sections[section] == nil:
			return s.fault(key, "there is no section %q; there are patterns, steps and endpoints", key.Value)
		}
		return s.each(value, section, func(name, figures *yaml.Node) error { return s.readEntry(section, sections[section], name, figures) })
	})
}

func (s *Stats) readEntry(section string, into map[string]*entry, name, figures *yaml.Node) error {
	e := &entry{section: section, name: name.Value, line: name.Line, figures: map[Key]float64{}}
	if section == "patterns" {
		if e.name = strings.ToLower(e.name); !slices.Contains(patterns, ipcg.Pattern(e.name)) {
			return s.fault(name, "there is no pattern %q; there are %s", name.Value, list(patterns))
		}
	}
	if section == "endpoints" && strings.Contains(e.name, "*") {
		s.wild = append(s.wild, e)
	}
	into[e.name], s.entries = e, append(s.entries, e)
	return s.each(figures, strconv.Quote(name.Value), func(key, value *yaml.Node) error { return s.readFigure(e, key, value) })
}

func (s *Stats) readFigure(e *entry, name, value *yaml.Node) error {
	key := Key(strings.ToLower(name.Value))
	sc, known := scales[key]
	if !known {
		return s.fault(name, "there is no figure %q; there are %s", name.Value, list(slices.Sorted(maps.Keys(scales))))
	}
	values := []*yaml.Node{value}
	if key == PassRate && value.Kind == yaml.SequenceNode {
		values = value.Content
	}
	for _, v := range values {
		number, ok := sc.read(v.Value)
		if can, err := strconv.ParseBool(v.Value); !ok && key == Batch && err == nil {
			if number, ok = 0, true; can {
				number = anyBatch
			}
		}
		if !ok || v.Kind != yaml.ScalarNode {
			return s.fault(v, "%s must be %s", key, sc.what)
		}
		if e.figures[key] = number; key == PassRate {
			e.passRates = append(e.passRates, number)
		}
	}
	return nil
}

func (sc scale) read(text string) (float64, bool) {
	digits, percent := strings.CutSuffix(text, "%")
	number, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if err != nil && sc.time {
		var d time.Duration
		d, err = time.ParseDuration(strings.ReplaceAll(text, " ", ""))
		number = d.Seconds()
	}
	if percent {
		number /= 100
	}
	if number == 0 {
		number = 0 // not -0, whose reciprocal is negative
	}
	tiny := number > 0 && number < 1/largest // its reciprocal would be out of range
	return number, err == nil && (sc.share || !percent) && !math.IsNaN(number) && number >= sc.least && number <= sc.most && !tiny
}

func list[T ~string](names []T) string {
	words := make([]string, len(names))
	for i, name := range names {
		words[i] = string(name)
	}
	return strings.Join(words, ", ")
}
