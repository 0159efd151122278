package commands

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/reco/reco/analysis/builtin"
	"github.com/reco/reco/corpus"
)

// maxStatistics bounds a statistics file, in bytes.
const maxStatistics = 16 << 20

// suiteFlags choose the checks that run and the rewrites that are applied.
type suiteFlags struct {
	options builtin.Options
	stats   string
}

func addAssume(cmd *cobra.Command, assume *[]string) {
	cmd.Flags().StringSliceVar(assume, "assume", nil, "grant this `ASSUMPTION`: "+strings.Join(builtin.Assumptions(), ", "))
}

func (s *suiteFlags) addSwitches(cmd *cobra.Command) {
	cmd.Flags().StringSliceVar(&s.options.Enable, "enable", nil, "also run this `CHECK`, which is off by default, or all of them")
	cmd.Flags().StringSliceVar(&s.options.Disable, "disable", nil, "leave out this `RULE`, or all checks")
}

// addFacts adds the flags for what only the user knows.
func (s *suiteFlags) addFacts(cmd *cobra.Command) {
	addAssume(cmd, &s.options.Assume)
	cmd.Flags().StringVar(&s.stats, "stats", "", "take latencies, throughputs and other figures from this YAML or JSON `FILE`")
}

// addRewrites adds the flags that decide which rewrites are applied.
func (s *suiteFlags) addRewrites(cmd *cobra.Command) {
	s.addFacts(cmd)
	cmd.Flags().StringSliceVar(&s.options.Rules, "rule", nil, "try only this rewrite `RULE`; may be repeated")
	addChoice(cmd, &s.options.Objective, "objective", "what a rewrite must improve; with all, each rule has its own measure", builtin.Objectives()...)
}

// readStatistics puts the file of --stats, if any, into the options.
func (s *suiteFlags) readStatistics(cmd *cobra.Command) error {
	if !cmd.Flags().Changed("stats") {
		return nil
	}
	data, err := readLimited(s.stats, maxStatistics)
	if err != nil {
		return fmt.Errorf("--stats: %w", err)
	}
	text, _, err := corpus.Decode(data)
	if err != nil {
		return fileError(s.stats, err)
	}
	s.options.Statistics, err = builtin.ParseStatistics(s.stats, text)
	return err
}
