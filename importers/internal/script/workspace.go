package script

import (
	"slices"
	"sync"
)

// workspace is the memory for the many small parts of a run. None of them is in its result, so the
// next run takes the memory over.
type workspace struct {
	atomRoom  slab[atom]
	valueRoom slab[value]
	nameRoom  slab[string]
	cellRoom  slab[cell]
	frameRoom slab[frame]
	visitRoom slab[visit]
	thingRoom slab[thing]
	// changes are those of the open regions, the innermost last. undone are those that wait to be merged.
	changes, undone []change
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

func (w *workspace) handOn() {
	w.atomRoom.reset()
	w.valueRoom.reset()
	w.nameRoom.reset()
	w.cellRoom.reset()
	w.frameRoom.reset()
	w.visitRoom.reset()
	w.thingRoom.reset()
	clear(w.changes[:cap(w.changes)])
	clear(w.undone[:cap(w.undone)])
	w.changes, w.undone = w.changes[:0], w.undone[:0]
	workspaces.Put(w)
}

// valueFrom returns a value with a copy of the atoms.
func (w *workspace) valueFrom(atoms ...atom) value {
	v := w.atomRoom.take(len(atoms))
	copy(v, atoms)
	return v
}

// slab hands out short slices from blocks that it keeps. What does not fit is left to the garbage collector.
type slab[T any] struct {
	blocks [][]T
	begun  int
	free   []T
}

// take returns n zero values.
func (s *slab[T]) take(n int) []T {
	const blockSize, maxBlocks = 256, 128
	if n > len(s.free) {
		if n > blockSize/8 || s.begun == maxBlocks {
			return make([]T, n)
		}
		if s.begun == len(s.blocks) {
			s.blocks = append(s.blocks, make([]T, blockSize))
		}
		s.free = s.blocks[s.begun]
		s.begun++
	}
	taken := slices.Clip(s.free[:n])
	s.free = s.free[n:]
	return taken
}

// one returns a copy of x.
func (s *slab[T]) one(x T) *T {
	p := &s.take(1)[0]
	*p = x
	return p
}

func (s *slab[T]) reset() {
	for i, block := range s.blocks[:s.begun] {
		if i == s.begun-1 {
			block = block[:len(block)-len(s.free)]
		}
		clear(block)
	}
	s.begun, s.free = 0, nil
}
