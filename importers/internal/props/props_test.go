package props

import (
	"maps"
	"testing"
)

var files = []struct {
	name, text string
	want       map[string]string
}{
	{"separators", "#note\na=1\nb : 2\nc\\ d=x\\:y\ne", map[string]string{"a": "1", "b": "2", "c d": "x:y", "e": ""}},
	{"no expansion", "a=${a}/${b", map[string]string{"a": "${a}/${b"}},
	{"continued on Windows", "a=1,\\\r\n  2\r\nb=3\r\n", map[string]string{"a": "1,2", "b": "3"}},
	{"old Mac line ends", "a=1\rb=2", map[string]string{"a": "1", "b": "2"}},
	{"escapes", `a=\u00e9\ud83d\ude00\\u0041`, map[string]string{"a": `é😀\u0041`}},
	{"Windows path", "a=C:\\users\nb=\\u", map[string]string{"a": `C:\users`, "b": `\u`}},
	{"last backslash", `a=1\`, map[string]string{"a": "1"}},
	{"Latin-1", "a=caf\xe9", map[string]string{"a": "café"}},
	{"byte-order mark", "\xef\xbb\xbfa=1", map[string]string{"a": "1"}},
	{"UTF-16", "\xff\xfea\x00=\x001\x00", map[string]string{"a": "1"}},
	{"empty", "", map[string]string{}},
}

func TestParse(t *testing.T) {
	for _, f := range files {
		if got, err := Parse([]byte(f.text)); err != nil || !maps.Equal(got, f.want) {
			t.Errorf("%s: got %q, %v; want %q", f.name, got, err, f.want)
		}
	}
}

func TestLines(t *testing.T) {
	got := Lines([]byte("#a=0\r\na=1,\\\r\n b=2\r\n\r\nc\\ d : 3"))
	if want := map[string]int{"a": 2, "c d": 5}; !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func FuzzParse(f *testing.F) {
	for _, file := range files {
		f.Add([]byte(file.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if got, err := Parse(data); (got == nil) == (err == nil) {
			t.Errorf("got %q and %v", got, err)
		}
		for key, line := range Lines(data) {
			if line < 1 || line > len(data) {
				t.Errorf("%q stands in line %d", key, line)
			}
		}
	})
}
