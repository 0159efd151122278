package commands

import (
	"fmt"
	"slices"
	"sync"

	"github.com/spf13/cobra"

	"github.com/reco/reco/cmd/reco/internal/pipeline"
	"github.com/reco/reco/internal/terminal"
	"github.com/reco/reco/ipcg"
	"github.com/reco/reco/reports"
)

// selection is the value of --flow, for a command that takes any number of flows.
type selection struct {
	wanted []string
	met    sync.Map
}

func (s *selection) add(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&s.wanted, "flow", nil, "only the flow with this `ID`, name or source; may be repeated")
}

func isCalled(f *ipcg.Flow, name string) bool {
	return name == f.ID || name == f.Name || name == f.Source
}

// skips is called by any worker. It keeps the stand-in for an unreadable input, which may hold a wanted flow.
func (s *selection) skips(f *ipcg.Flow) bool {
	if len(s.wanted) == 0 || f.Nodes == nil {
		return false
	}
	skips := true
	for _, name := range s.wanted {
		if isCalled(f, name) {
			s.met.Store(name, true)
			skips = false
		}
	}
	return skips
}

// check names a wanted flow that the run has not met.
func (s *selection) check() error {
	at := slices.IndexFunc(s.wanted, func(name string) bool { _, ok := s.met.Load(name); return !ok })
	if at < 0 {
		return nil
	}
	return fmt.Errorf("--flow %q: no such flow was read; 'reco audit --format csv' lists them", s.wanted[at])
}

// words returns the flags that select the same flows again.
func (s *selection) words() (flags []string) {
	for _, name := range s.wanted {
		flags = append(flags, "--flow", name)
	}
	return flags
}

// chooseFlow returns the one flow that is wanted and all the Camel routes, which it may call, or else lists those to choose from.
func chooseFlow(cmd *cobra.Command, p pipeline.Pipeline, paths []string, wanted string) (chosen *ipcg.Flow, routes []*ipcg.Flow, err error) {
	var all, matching [][]string
	p.Analyzers = nil
	problems, err := pipeline.Run(cmd.Context(), &p,
		func(f reports.Flow) (*ipcg.Flow, error) { return f.Model, nil },
		func(f *ipcg.Flow) error {
			row := []string{f.ID, f.Source}
			if all = append(all, row); f.Kind == "camel" {
				routes = append(routes, f)
			}
			if wanted == "" || isCalled(f, wanted) {
				chosen, matching = f, append(matching, row)
			}
			return nil
		})
	if err != nil {
		return nil, nil, err
	}
	warnOfProblems(cmd, problems)
	switch {
	case len(all) == 0:
		return nil, nil, noFlows(paths, problems)
	case len(matching) == 0:
		listFlows(cmd, all)
		return nil, nil, fmt.Errorf("%s holds no flow %q", paths[0], wanted)
	case len(matching) > 1:
		listFlows(cmd, matching)
		return nil, nil, fmt.Errorf("%d flows fit; choose one by its id or source with --flow", len(matching))
	}
	return chosen, routes, nil
}

func listFlows(cmd *cobra.Command, rows [][]string) {
	const most = 20
	p := terminal.Printer{W: cmd.ErrOrStderr()}
	p.Table([]string{"FLOW", "SOURCE"}, rows[:min(len(rows), most)])
	if len(rows) > most {
		p.Line("and %d more, which 'reco audit --format csv' lists", len(rows)-most)
	}
}
