package pipeline

import (
	"context"
	"sync/atomic"

	"github.com/reco/reco/corpus"
	"github.com/reco/reco/internal/packed"
	"github.com/reco/reco/ipcg"
)

// keptBytes bounds the flows that wait in memory between survey and analysis. Once they exceed it, further
// ones are imported a second time.
const keptBytes = 128 << 20

// reading is what the importers made of one artifact.
type reading struct {
	flows    []*ipcg.Flow
	problems []corpus.Problem
	// packed has, while they wait, the flows that are nil in flows.
	packed []*packed.Flow
}

// pack readies the flows for their wait, and estimates the bytes that they then take.
func (r *reading) pack() (size int64) {
	const bytesPerNode = 3 << 10
	r.packed = make([]*packed.Flow, len(r.flows))
	for i, f := range r.flows {
		if r.packed[i] = packed.Pack(f); r.packed[i] != nil {
			r.flows[i], size = nil, size+int64(r.packed[i].Size())
		} else {
			size += int64(len(f.Text) + bytesPerNode*len(f.Nodes))
		}
	}
	return size
}

func (r *reading) unpack() {
	for i, p := range r.packed {
		if p != nil {
			r.flows[i] = p.Unpack()
		}
	}
	r.packed = nil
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
			read := len(r.problems)
			for _, f := range r.flows {
				if err := Guard(func() error { p.Survey(f); return nil }); err != nil {
					r.problems = append(r.problems, problemOf(f, err))
				}
			}
			// A second import would not meet a failure of the survey again.
			if size.Load() < budget || len(r.flows) == 0 || len(r.problems) > read {
				size.Add(r.pack())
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
