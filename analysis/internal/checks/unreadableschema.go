package checks

import (
	"fmt"

	"github.com/reco/reco/analysis"
	"github.com/reco/reco/analysis/internal/facts"
	"github.com/reco/reco/ipcg"
)

var unreadableSchema = check("unreadable-schema",
	"A step names a schema that is missing, damaged, past a limit, or lacks the message. The fields of that message are not audited.",
	func(p *analysis.Pass, _ *facts.Facts) {
		reported := map[string]bool{"": true}
		for _, n := range p.Flow.Nodes {
			for _, shape := range []*ipcg.Shape{n.Body.Input, n.Body.Output} {
				if problem := contentOf(shape).Problem; !reported[problem] {
					reported[problem] = true
					p.Report(analysis.Finding{
						Step: n.ID, Message: fmt.Sprintf("%s has a schema that Reco cannot read: %s", facts.Label(n), problem),
						Fix: "Replace the file, or correct the reference to it.",
					})
				}
			}
		}
	})
