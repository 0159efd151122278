package corpus

import "testing"

func TestTheCacheKeepsTheFirstArchivesAndTheLatest(t *testing.T) {
	var c cache
	archives := make([]*archive, 50)
	for i := range archives {
		archives[i] = &archive{}
		c.put(archives[i], &directory{weight: mebibyte})
	}
	for i, a := range archives {
		if kept, want := c.get(a) != nil, i < 24 || i >= 42; kept != want {
			t.Errorf("archive %d: kept is %t", i, kept)
		}
	}
}

func TestABufferIsLentToOneAtATime(t *testing.T) {
	var b buffers
	small, large := b.take(10), b.take(3*mebibyte)
	b.give(large)
	b.give(small)
	if first, second, third := b.take(20), b.take(20), b.take(20); first != small || second != large || third == small || third == large || len(*second) != 20 {
		t.Error("want the small buffer, the large one and a new one, each of the size asked for")
	}
}
