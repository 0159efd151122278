package pipeline

import (
	"context"
	"sync/atomic"

	"github.com/reco/reco/corpus"
	"github.com/reco/reco/ipcg"
)

// keptBytes bounds the flows that wait in memory between survey and analysis. The others are imported
// a second time.
const keptBytes = 64 << 20

// bytesPerNode estimates the size of a model.
const bytesPerNode = 3 << 10

// reading is what the importers made of one artifact.
type reading struct {
	flows    []*ipcg.Flow
	problems []corpus.Problem
}

// survey shows every flow to p.Survey. It returns a place for each artifact, filled for those whose
// reading is kept.
func (p *Pipeline) survey(ctx context.Context, workers pool, budget int64) []*reading {
	kept := make([]*reading, len(p.Catalog.Artifacts))
	if p.Survey == nil {
		return kept
	}
	var next, size atomic.Int64
	work := func(int) {
		for i := int(next.Add(1)) - 1; i < len(kept) && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
			var r reading
			r.flows, r.problems = p.read(p.Catalog.Artifacts[i])
			read, own := len(r.problems), 0
			for _, f := range r.flows {
				own += len(f.Text) + bytesPerNode*len(f.Nodes)
				if err := Guard(func() error { p.Survey(f); return nil }); err != nil {
					r.problems = append(r.problems, problemOf(f, err))
				}
			}
			// A second import would not meet a failure of the survey again.
			if own == 0 || size.Add(int64(own)) <= budget || len(r.problems) > read {
				kept[i] = &r
			}
			p.progress()
		}
	}
	workers <- struct{}{} // the caller is a worker too
	workers.each(cap(workers), work)
	<-workers
	return kept
}
