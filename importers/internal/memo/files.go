package memo

import (
	"sync"

	"github.com/reco/reco/corpus"
)

// Files is a [Table] of what is computed from the content of files. A file that it knows is not even inflated.
type Files[V any] struct {
	values *Table[V]
	// contents has the key of each content, by that of its deflated form.
	contents sync.Map
}

// NewFiles returns an empty table with a budget in bytes.
func NewFiles[V any](budget int) *Files[V] { return &Files[V]{values: New[V](budget)} }

// lender is what the files of an archive offer.
type lender interface {
	Lend(name string, use func(identity []byte, content func() ([]byte, error))) bool
}

// Borrow calls use with the content of a file, of which use must keep no part. That spares the memory for it.
func Borrow(files corpus.Files, name string, use func(data []byte, err error)) {
	packed, ok := files.(lender)
	if !ok || !packed.Lend(name, func(_ []byte, content func() ([]byte, error)) { use(content()) }) {
		use(files.Read(name))
	}
}

// Get returns the value for a file. Its content is only lent to compute: the value must share no memory with it.
func (t *Files[V]) Get(files corpus.Files, name string, compute func(Key, []byte) (value V, weight int)) (value V, err error) {
	of := func(key Key, data []byte) V { return t.values.Get(key, func() (V, int) { return compute(key, data) }) }
	packed, ok := files.(lender)
	if ok && packed.Lend(name, func(identity []byte, content func() ([]byte, error)) {
		deflated := KeyOf(identity)
		if key, known := t.contents.Load(deflated); known {
			if value, known = t.values.find(key.(Key)); known {
				return
			}
		}
		var data []byte
		if data, err = content(); err == nil {
			key := KeyOf(data)
			t.contents.Store(deflated, key)
			value = of(key, data)
		}
	}) {
		return value, err
	}
	data, err := files.Read(name)
	if err != nil {
		return value, err
	}
	return of(KeyOf(data), data), nil
}
