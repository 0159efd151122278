// Package cases gives tests the known-answer inputs, and the public corpus where it is present.
package cases

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// Path returns the place of a known-answer input, as in Path("usage", "mapped").
func Path(parts ...string) string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(append([]string{filepath.Dir(file), "testdata"}, parts...)...)
}

// Corpus returns a place in the folder RECO_CORPUS, and skips the test if there is none.
func Corpus(tb testing.TB, parts ...string) string {
	tb.Helper()
	return filepath.Join(append([]string{Folder(tb, "RECO_CORPUS")}, parts...)...)
}

// Folder returns the folder that an environment variable names, and skips the test if it is not set. A relative
// one starts at the repository's root, since each package's tests run in a folder of their own.
func Folder(tb testing.TB, variable string) string {
	tb.Helper()
	folder := os.Getenv(variable)
	if folder == "" {
		tb.Skip(variable + " is not set")
	}
	if filepath.IsAbs(folder) {
		return folder
	}
	return Path("..", "..", "..", folder)
}

// Table returns the rows of a tab-separated file, without its header.
func Table(tb testing.TB, path string) [][]string {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	var rows [][]string
	for line := range strings.Lines(string(data)) {
		rows = append(rows, strings.Split(strings.TrimRight(line, "\r\n"), "\t"))
	}
	return rows[1:]
}
