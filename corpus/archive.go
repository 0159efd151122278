package corpus

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/klauspost/compress/flate"

	"github.com/reco/reco/corpus/internal/deflate"
)

// archive is a zip file in a store. It holds no content: the cache opens it again when needed.
type archive struct {
	parent store
	name   string
	cache  *cache
}

// directory is an opened archive.
type directory struct {
	entries []*zip.File
	byName  map[string]*zip.File
	// weight estimates the memory that it holds.
	weight int64
}

func (a *archive) open() (*directory, error) {
	if d := a.cache.get(a); d != nil {
		return d, nil
	}
	r, size, err := a.parent.section(a.name)
	if err != nil {
		return nil, err
	}
	d, err := readDirectory(r, size)
	if errors.Is(err, zip.ErrFormat) || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		if r, size, err = restoreDirectory(r, size); err == nil {
			d, err = readDirectory(r, size)
		}
	}
	if err != nil {
		return nil, err
	}
	a.cache.put(a, d)
	return d, nil
}

func readDirectory(r io.ReaderAt, size int64) (*directory, error) {
	metered := &meteredReader{ReaderAt: r}
	z, err := zip.NewReader(metered, size)
	metered.done = true
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, err
	}
	if len(z.File) > maxEntries {
		return nil, errTooManyEntries
	}
	if !coversStart(z, r) {
		return nil, zip.ErrFormat
	}
	const entryWeight = 512
	d := &directory{entries: z.File, byName: make(map[string]*zip.File, len(z.File)), weight: int64(len(z.File)+1) * entryWeight}
	if _, onDisk := r.(diskFile); !onDisk {
		d.weight += size
	}
	for _, f := range z.File {
		switch name := entryName(&f.FileHeader); {
		case strings.Count(name, "/") > maxFolderDepth:
			return nil, errTooDeep
		case name != "":
			d.byName[name] = f
		}
	}
	return d, nil
}

// coversStart tells whether a directory lists the entry with which its file starts. In a zip that
// is cut short, the last directory may be that of an archive inside it.
func coversStart(z *zip.Reader, r io.ReaderAt) bool {
	var first localHeader
	head := make([]byte, binary.Size(first))
	if _, err := r.ReadAt(head, 0); err != nil || !bytes.HasPrefix(head, []byte(localSignature)) {
		return true
	}
	_, _ = binary.Decode(head, binary.LittleEndian, &first) // head has the size of first
	return slices.ContainsFunc(z.File, func(f *zip.File) bool {
		offset, err := f.DataOffset()
		return err == nil && offset == int64(len(head))+int64(first.NameLength)+int64(first.ExtraLength)
	})
}

// meteredReader stops the reading of a zip directory before an endless one fills the memory.
type meteredReader struct {
	io.ReaderAt
	total int
	done  bool
}

// ReadAt implements [io.ReaderAt].
func (m *meteredReader) ReadAt(p []byte, offset int64) (int, error) {
	if !m.done {
		if m.total += len(p); m.total > maxMetadataSize {
			return 0, fmt.Errorf("the archive's list of entries is larger than the limit of %d MiB", maxMetadataSize/mebibyte)
		}
	}
	return m.ReaderAt.ReadAt(p, offset)
}

func (a *archive) read(name string, limit int64) ([]byte, error) {
	d, err := a.open()
	if err != nil {
		return nil, err
	}
	f := d.byName[name]
	if f == nil {
		return nil, fs.ErrNotExist
	}
	return a.readEntry(f, limit)
}

func (a *archive) section(name string) (io.ReaderAt, int64, error) {
	data, err := a.read(name, maxArchiveSize)
	return bytes.NewReader(data), int64(len(data)), err
}

// encrypted is a flag of an entry.
const encrypted = 1

func (a *archive) readEntry(f *zip.File, limit int64) ([]byte, error) {
	if err := checkEntry(f, limit); err != nil {
		return nil, err
	}
	data, err := a.unpack(f)
	if err = checked(f, data, err); err != nil {
		return nil, err
	}
	return data, nil
}

// checkEntry refuses an entry by its header.
func checkEntry(f *zip.File, limit int64) error {
	// maxRatio is the most that deflate can shrink data. It keeps a false size from being allocated.
	const maxRatio = 1032
	switch {
	case f.Flags&encrypted != 0:
		return errors.New("the entry is encrypted; pack the archive without a password")
	case f.Method != zip.Store && f.Method != zip.Deflate:
		return fmt.Errorf("the entry uses compression method %d; pack the archive with Deflate", f.Method)
	case max(f.UncompressedSize64, f.CompressedSize64) > uint64(limit):
		return errTooLarge(limit)
	case f.UncompressedSize64 > f.CompressedSize64*maxRatio:
		return errors.New("the entry is damaged: its sizes do not fit")
	}
	return nil
}

// checked says what is wrong with an entry that was unpacked to data, or failed with err.
func checked(f *zip.File, data []byte, err error) error {
	if err == nil && crc32.ChecksumIEEE(data) != f.CRC32 {
		err = errors.New("its checksum is wrong")
	}
	if err != nil {
		return fmt.Errorf("the entry is damaged: %w", cause(err))
	}
	return nil
}

func (a *archive) unpack(f *zip.File) ([]byte, error) {
	if f.Method == zip.Store {
		data := make([]byte, f.CompressedSize64)
		return data, readRaw(f, data)
	}
	packed := a.cache.buffers.take(f.CompressedSize64)
	defer a.cache.buffers.give(packed)
	if err := readRaw(f, *packed); err != nil {
		return nil, err
	}
	data := make([]byte, f.UncompressedSize64)
	return data, inflateInto(data, *packed)
}

func readRaw(f *zip.File, into []byte) error {
	raw, err := f.OpenRaw()
	if err == nil {
		_, err = io.ReadFull(raw, into)
	}
	return err
}

func inflateInto(data, packed []byte) error {
	if deflate.Unpack(data, packed) {
		return nil
	}
	// The library says what is wrong, and takes a stream whose end is missing.
	return inflate(bytes.NewReader(packed), fill(data))
}

func fill(data []byte) func(io.Reader) error {
	return func(r io.Reader) error {
		_, err := io.ReadFull(r, data)
		return err
	}
}

type inflater interface {
	io.Reader
	flate.Resetter
}

var inflaters sync.Pool

// inflate hands use a reader of the deflated stream. From a [bytes.Reader] it takes no byte past the stream's end.
func inflate(packed io.Reader, use func(io.Reader) error) error {
	r, ok := inflaters.Get().(inflater)
	if !ok {
		r, _ = flate.NewReader(packed).(inflater)
	}
	defer inflaters.Put(r)
	if err := r.Reset(packed, nil); err != nil {
		return err
	}
	return use(r)
}
