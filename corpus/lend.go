package corpus

import (
	"archive/zip"
	"encoding/binary"
	"sync"
)

// Lend is Read for a caller that keeps nothing of a large file, or may know it already. It calls use with
// bytes that are equal only for files of equal content, and a function that inflates the file. Neither
// result outlasts the call. It reports false, and calls nothing, unless the file is deflated in an archive.
func (v *view) Lend(name string, use func(identity []byte, content func() ([]byte, error))) bool {
	f := v.entry(name)
	if f == nil || f.Method != zip.Deflate || checkEntry(f, maxFileSize) != nil {
		return false
	}
	a, _ := v.tree.store.(*archive) // no other store has entries
	buffers := &a.cache.buffers
	packed := buffers.take(f.CompressedSize64 + 2*binary.MaxVarintLen64)
	defer buffers.give(packed)
	stream := (*packed)[:f.CompressedSize64]
	if readRaw(f, stream) != nil {
		return false
	}
	var plain *[]byte
	defer func() { buffers.give(plain) }()
	use(binary.AppendUvarint(binary.AppendUvarint(stream, f.UncompressedSize64), uint64(f.CRC32)), sync.OnceValues(func() ([]byte, error) {
		plain = buffers.take(f.UncompressedSize64)
		if err := checked(f, *plain, inflateInto(*plain, stream)); err != nil {
			return nil, wrapPath(name, err)
		}
		return *plain, nil
	}))
	return true
}

// entry returns the entry of an archive that has exactly this name, or nil.
func (v *view) entry(name string) *zip.File {
	if a, packed := v.tree.store.(*archive); packed {
		if d, err := a.open(); err == nil {
			return d.byName[v.root+name]
		}
	}
	return nil
}
