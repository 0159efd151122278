package commands

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/reco/reco/corpus"
	"github.com/reco/reco/reports"
)

func warnOfProblems[P corpus.Problem | reports.Problem](cmd *cobra.Command, problems []P) {
	for _, problem := range problems {
		p := reports.Problem(problem)
		warn(cmd, "%s: %s", p.Source, p.Message)
	}
}

// unsaved fails a run that has lost a result to a full disk or the like. Its problems name them.
func unsaved(output *corpus.Output) error {
	if output == nil || output.Failures() == 0 {
		return nil
	}
	return fmt.Errorf("results that could not be saved: %d", output.Failures())
}

func noFlows(paths []string, problems []reports.Problem) error {
	if len(problems) > 0 {
		return errors.New("no flow could be read")
	}
	return fmt.Errorf("no flow found in %s", strings.Join(paths, ", "))
}
