// Package packed holds a flow in a fraction of its memory while it waits for its analysis. Packing and
// unpacking cost far less than a second import, and the garbage collector need not look into the bytes.
// They never leave the process, so they are no stored format.
package packed

import (
	"sync"

	"github.com/klauspost/compress/s2"

	"github.com/reco/reco/ipcg"
)

// maxSize bounds a flow's bytes before they are compressed. Parts of a model share texts, which are written out each time.
const maxSize = 64 << 20

// Flow is a packed flow.
type Flow struct {
	// head has the flow's own texts, which reports keep, and what it shares with others.
	head   ipcg.Flow
	data   []byte
	shapes []*ipcg.Shape
}

var buffers = sync.Pool{New: func() any { return new([2][]byte) }}

// Pack returns nil for a flow that is too large, or whose engine has functions, which keep it in memory anyway.
func Pack(f *ipcg.Flow) *Flow {
	if e := f.Engine; e.Rehearse != nil || e.Surroundings != nil || e.Markup != nil {
		return nil
	}
	room, _ := buffers.Get().(*[2][]byte)
	defer buffers.Put(room)
	c := codec{packing: true, out: room[0][:0], seen: map[identity]int{}}
	if c.body(f); len(c.out) > maxSize {
		return nil
	}
	room[0], room[1] = c.out, s2.Encode(room[1][:cap(room[1])], c.out)
	return &Flow{data: append([]byte(nil), room[1]...), shapes: c.shapes, head: ipcg.Flow{
		ID: f.ID, Name: f.Name, Kind: f.Kind, Version: f.Version, Package: f.Package, Source: f.Source, File: f.File, Digest: f.Digest, Engine: f.Engine,
	}}
}

// Unpack returns a flow that equals the one that was packed, and has its very shapes.
func (p *Flow) Unpack() *ipcg.Flow {
	room, _ := buffers.Get().(*[2][]byte)
	defer buffers.Put(room)
	room[0], _ = s2.Decode(room[0][:cap(room[0])], p.data) // Pack has written it
	f, c := p.head, codec{in: string(room[0]), shapes: p.shapes}
	c.body(&f)
	return &f
}

// Size estimates the bytes that it holds. The shapes that a mapping puts out about double them.
func (p *Flow) Size() int {
	const head = 1 << 10
	return head + 2*len(p.data)
}
