package corpus

import "archive/zip"

// Head returns the first bytes of a longer file in an archive, without inflating the rest. It returns
// nil for any other file, and for one that cannot be read.
func (v *view) Head(name string, length int) []byte {
	f := v.entry(name)
	if f == nil || f.Method != zip.Deflate || f.Flags&encrypted != 0 || f.UncompressedSize64 <= uint64(length) {
		return nil
	}
	raw, err := f.OpenRaw()
	if err != nil {
		return nil
	}
	head := make([]byte, length)
	if inflate(raw, fill(head)) != nil {
		return nil
	}
	return head
}
