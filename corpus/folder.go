package corpus

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// folder is a store on a file system.
type folder struct{ fsys fs.FS }

var errNotRegular = errors.New("not a regular file")

// size refuses pipes and devices, which opening or reading could block on.
func (f folder) size(name string) (int64, error) {
	info, err := fs.Stat(f.fsys, name)
	switch {
	case err != nil:
		return 0, err
	case info.IsDir():
		return 0, fs.ErrNotExist
	case !info.Mode().IsRegular():
		return 0, errNotRegular
	}
	return info.Size(), nil
}

func (f folder) read(name string, limit int64) ([]byte, error) {
	size, err := f.size(name)
	if err != nil {
		return nil, err
	}
	if size > limit {
		return nil, errTooLarge(limit)
	}
	file, err := f.fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data := make([]byte, size)
	_, err = io.ReadFull(file, data)
	return data, err
}

func (f folder) section(name string) (io.ReaderAt, int64, error) {
	const small = 32 << 10 // reading it whole costs less than opening it for each entry
	if root, ok := f.fsys.(disk); ok {
		if size, err := f.size(name); err != nil || size > small {
			return diskFile(root.path(name)), size, err
		}
	}
	data, err := f.read(name, maxArchiveSize)
	return bytes.NewReader(data), int64(len(data)), err
}

// disk is the file system below a path. Unlike [os.DirFS] it takes names that are not in UTF-8.
type disk string

func (d disk) path(name string) string { return filepath.Join(string(d), filepath.FromSlash(name)) }

// Open implements [fs.FS].
func (d disk) Open(name string) (fs.File, error) { return os.Open(d.path(name)) }

// Stat implements [fs.StatFS].
func (d disk) Stat(name string) (fs.FileInfo, error) { return os.Stat(d.path(name)) }

// diskFile opens its file for each read, so that a catalog of any size holds none open.
type diskFile string

// ReadAt implements [io.ReaderAt].
func (d diskFile) ReadAt(p []byte, offset int64) (int, error) {
	file, err := os.Open(string(d))
	if err != nil {
		return 0, err
	}
	defer func() { _ = file.Close() }()
	return file.ReadAt(p, offset)
}

func isAbsent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}

// cause strips the operation and the path from an error, for a message that names the file itself.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}

// realPath returns an absolute path without links. Its last parts need not exist.
func realPath(name string) (string, error) {
	abs, err := filepath.Abs(name)
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	resolved, err := filepath.EvalSymlinks(abs)
	if above := filepath.Dir(abs); err != nil && above != abs {
		resolved, err = realPath(above)
		return filepath.Join(resolved, filepath.Base(abs)), err
	}
	return resolved, err
}

// contains tells whether inner is outer or lies below it. Both are real paths.
func contains(outer, inner string) bool {
	rel, err := filepath.Rel(outer, inner)
	return err == nil && filepath.IsLocal(rel)
}
