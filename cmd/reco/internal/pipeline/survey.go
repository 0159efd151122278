package pipeline

import (
	"context"
	"sync/atomic"

	"github.com/reco/reco/cmd/reco/internal/packed"
	"github.com/reco/reco/corpus"
	"github.com/reco/reco/ipcg"
)

// room bounds the bytes of the flows that wait between survey and analysis: the first as they are, and further
// ones packed. The others are imported a second time.
type room struct{ whole, packed int64 }

var waitingRoom = room{whole: 48 << 20, packed: 128 << 20}

// bytesPerNode estimates the size of a model.
const bytesPerNode = 3 << 10

// reading is what the importers made of one artifact.
type reading struct {
	flows    []*ipcg.Flow
	problems []corpus.Problem
	// packed stands for flows while they wait.
	packed []*packed.Flow
}

// keep reports whether there is room for the reading, packed if need be. It adds that to what is taken.
func (r *reading) keep(free room, whole, packedSize *atomic.Int64) bool {
	size := 0
	for _, f := range r.flows {
		size += len(f.Text) + bytesPerNode*len(f.Nodes)
	}
	if size == 0 || whole.Add(int64(size)) <= free.whole {
		return true
	}
	for _, f := range r.flows {
		if packedSize.Load() > free.packed {
			return false
		}
		p := packed.Pack(f)
		if p == nil {
			return false
		}
		packedSize.Add(int64(p.Size()))
		r.packed = append(r.packed, p)
	}
	r.flows = nil
	return true
}

func (r *reading) unpack() {
	for _, p := range r.packed {
		r.flows = append(r.flows, p.Unpack())
	}
	r.packed = nil
}

// survey shows every flow to p.Survey. It returns a place for each artifact, filled for those whose
// reading is kept.
func (p *Pipeline) survey(ctx context.Context, workers pool, free room) []*reading {
	kept := make([]*reading, len(p.Catalog.Artifacts))
	if p.Survey == nil {
		return kept
	}
	var next, whole, packedSize atomic.Int64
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
			if len(r.problems) > read || r.keep(free, &whole, &packedSize) {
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
