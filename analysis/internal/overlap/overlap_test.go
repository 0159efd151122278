package overlap

import (
	"slices"
	"strings"
	"testing"

	"github.com/reco/reco/ipcg"
)

func TestTheIndexFindsWhatComparingFinds(t *testing.T) {
	all := []ipcg.Element{ipcg.At("/a"), ipcg.All(ipcg.Payload)}
	for _, kind := range []ipcg.Kind{ipcg.Header, ipcg.Property, ipcg.Variable} {
		for name := range strings.FieldsSeq("a A ab aB a* *b * k K \u212a ä Ä s \u017f") {
			all = append(all, ipcg.Element{Kind: kind, Name: name, Wild: strings.Contains(name, "*")}, ipcg.Named(kind, name))
		}
	}
	for _, list := range [][]ipcg.Element{all[:10], all} {
		x := NewIndex(list)
		for _, e := range all {
			var want []int
			for i, other := range list {
				if e.Overlaps(other) {
					want = append(want, i)
				}
			}
			if got := slices.Sorted(x.Of(e)); !slices.Equal(got, want) || x.Has(e) != (want != nil) {
				t.Errorf("%v overlaps %v, want %v", e, got, want)
			}
		}
	}
}
