package schema

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/reco/reco/ipcg"
)

const (
	// maxUnions bounds the shapes that a library builds from several sources, since there can be one for
	// every subset of its types.
	maxUnions = 50_000
	// maxFields bounds all the levels of a library, since each type repeats the fields of its bases and heirs.
	// Each of those types counts as a field too.
	maxFields = 2_000_000
	// maxChain bounds the bases, groups and references that lead to each other within one level.
	maxChain = 256
)

var longChain = unreadable(fmt.Sprintf("the schema has a chain of more than %d bases, groups or references", maxChain))

// source is a definition that says what may stand in a field. Sources are comparable.
type source interface{ expand(to *level) }

type (
	plainText struct{}
	anything  struct{}
	// unreadable stands for a definition that is missing, and says why.
	unreadable string
)

func (plainText) expand(to *level)    { to.text = true }
func (anything) expand(to *level)     { to.open = true }
func (u unreadable) expand(to *level) { to.fail("%s", string(u)) }

// level collects one level of a shape. Fields of one name are merged, as paths cannot tell them apart.
type level struct {
	slots      []slot
	index      map[string]int
	text, open bool
	problem    string
	// types counts those that went into the level.
	types int
}

type slot struct {
	name    string
	repeats bool
	sources []source
}

var justText = []source{plainText{}}

// add records a field, which holds plain text if no source is given.
func (l *level) add(name string, repeats bool, sources ...source) {
	if len(sources) == 0 {
		sources = justText
	}
	if i, ok := l.index[name]; ok {
		s := &l.slots[i]
		s.repeats, s.sources = s.repeats || repeats, append(s.sources, sources...)
		return
	}
	if l.index == nil {
		l.index = map[string]int{}
	}
	l.index[name] = len(l.slots)
	l.slots = append(l.slots, slot{name, repeats, slices.Clip(sources)})
}

// levels are used again, since a schema has thousands.
var levels = sync.Pool{New: func() any { return &level{} }}

func (l *level) release() {
	const large = 1000 // clearing a large map would slow the small levels after it
	if len(l.slots) < large {
		clear(l.slots)
		clear(l.index)
		*l = level{slots: l.slots[:0], index: l.index}
		levels.Put(l)
	}
}

func (l *level) fail(format string, args ...any) {
	l.problem = cmp.Or(l.problem, fmt.Sprintf(format, args...))
}

// shapes gives each set of sources one shape, which makes recursive schemas finite.
type shapes struct {
	mu     sync.Mutex
	ids    map[source]uint32
	bySet  map[string]*ipcg.Shape
	unions int
	fields atomic.Int64
}

func (s *shapes) content(expand func(*level)) ipcg.Content {
	if s.fields.Load() > maxFields {
		return ipcg.Content{Problem: fmt.Sprintf("the schema expands to more than %d fields", maxFields)}
	}
	l, _ := levels.Get().(*level)
	defer l.release()
	expand(l)
	s.fields.Add(int64(len(l.slots) + l.types))
	content := ipcg.Content{Fields: make([]ipcg.Field, len(l.slots)), Text: l.text, Open: l.open, Problem: l.problem}
	s.mu.Lock()
	defer s.mu.Unlock()
	for i, slot := range l.slots {
		content.Fields[i] = ipcg.Field{Name: slot.name, Repeats: slot.repeats, Shape: s.shape(slot.sources)}
	}
	return content
}

func (s *shapes) shape(sources []source) *ipcg.Shape {
	if !slices.ContainsFunc(sources, func(from source) bool { return from != plainText{} }) {
		return nil
	}
	sources, key := s.distinct(sources)
	if shape := s.bySet[key]; shape != nil {
		return shape
	}
	if len(sources) > 1 {
		if s.unions == maxUnions {
			return s.shape([]source{unreadable(fmt.Sprintf("the schema mixes its types in more than %d ways", maxUnions))})
		}
		s.unions++
	}
	s.bySet[key] = ipcg.NewShape(func() ipcg.Content {
		return s.content(func(to *level) {
			for _, from := range sources {
				from.expand(to)
			}
		})
	})
	return s.bySet[key]
}

// distinct drops repeated sources. The key keeps their order, which decides that of the fields and
// so must not depend on who asked first.
func (s *shapes) distinct(sources []source) (kept []source, key string) {
	if s.ids == nil {
		s.ids, s.bySet = map[source]uint32{}, map[string]*ipcg.Shape{}
	}
	var text []byte
	seen := map[uint32]bool{}
	for _, from := range sources {
		id, ok := s.ids[from]
		if !ok {
			id = uint32(len(s.ids))
			s.ids[from] = id
		}
		if !seen[id] {
			seen[id], kept, text = true, append(kept, from), binary.LittleEndian.AppendUint32(text, id)
		}
	}
	return kept, string(text)
}
