package builtin

import "github.com/reco/reco/analysis/internal/stats"

// Statistics are figures that the user has measured. They are safe for concurrent use.
type Statistics struct{ figures *stats.Stats }

// ParseStatistics reads the text of a statistics file. Messages call the file by the name.
func ParseStatistics(name, text string) (*Statistics, error) {
	figures, err := stats.Parse(name, text)
	if err != nil {
		return nil, err
	}
	return &Statistics{figures}, nil
}

func (s *Statistics) stats() *stats.Stats {
	if s == nil {
		return nil
	}
	return s.figures
}

// Unmatched has a warning for each step and endpoint of the file that no flow analysed so far has.
func (s *Statistics) Unmatched() []string { return s.stats().Unmatched() }

// Skipped is a rewrite rule that does not run, because the statistics have none of the figures that it Needs.
type Skipped struct {
	Rule  string
	Needs []string
}

// Skipped lists the chosen rules that lack their figures.
func (o Options) Skipped() (skipped []Skipped) {
	rules, _ := o.chosen() // New reports an unknown one
	for _, r := range rules {
		if r.Lacks(o.Statistics.stats()) {
			s := Skipped{Rule: r.ID}
			for _, key := range r.Needs {
				s.Needs = append(s.Needs, string(key))
			}
			skipped = append(skipped, s)
		}
	}
	return skipped
}
