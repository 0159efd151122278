package cases

import (
	"os"
	"path/filepath"
	"testing"
)

func TestARelativeFolderStartsAtTheRepository(t *testing.T) {
	t.Setenv("RECO_CORPUS", "docs")
	if _, err := os.Stat(Corpus(t, "architecture.md")); err != nil {
		t.Error(err)
	}
	elsewhere := t.TempDir()
	t.Setenv("RECO_CORPUS", elsewhere)
	if got := Corpus(t, "cpi"); got != filepath.Join(elsewhere, "cpi") {
		t.Errorf("got %s", got)
	}
}
