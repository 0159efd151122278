package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/reco/reco/corpus"
)

// readLimited also reads a pipe, whose size is not known beforehand.
func readLimited(name string, limit int64) ([]byte, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, fileError(name, err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err == nil && int64(len(data)) > limit {
		err = fmt.Errorf("the file is larger than the limit of %d MiB", limit>>20)
	}
	return data, fileError(name, err)
}

// fileError names the file once, and not the system call.
func fileError(name string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

// replaceFile leaves the old file as it is unless the new one is whole.
func replaceFile(name string, data []byte) error {
	if target, err := filepath.EvalSymlinks(name); err == nil {
		name = target
	}
	temporary := fmt.Sprintf("%s.%d.tmp", name, os.Getpid())
	defer os.Remove(temporary)
	if err := os.WriteFile(temporary, data, 0o666); err != nil {
		return err
	}
	return os.Rename(temporary, name)
}

// place splits a source into the file on disk, relative to the current folder, and the path inside
// that archive. A "!" may also be part of a name.
func place(source string) (file, inner string) {
	file = source
	for at, c := range source {
		if c != '!' {
			continue
		}
		if info, err := os.Stat(source[:at]); err == nil && info.Mode().IsRegular() {
			file, inner = source[:at], strings.TrimPrefix(source[at+1:], "/")
			break
		}
	}
	here, err := os.Getwd()
	if relative, apart := filepath.Rel(here, file); cmp.Or(err, apart) == nil {
		file = relative
	}
	return filepath.ToSlash(filepath.Clean(file)), inner
}

// openOutput returns a folder for results, which an interrupt leaves without half-written ones.
func openOutput(cmd *cobra.Command, dir string, inputs []string) (*corpus.Output, error) {
	output, err := corpus.NewOutput(dir, inputs)
	if err != nil {
		return nil, err
	}
	context.AfterFunc(cmd.Context(), output.Abandon)
	return output, nil
}
