// Package props reads Java properties files as people save them.
package props

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/magiconair/properties"

	"github.com/reco/reco/corpus"
)

// MaxSize bounds a file, in bytes.
const MaxSize = 2 << 20

// Parse returns the entries of a properties file in any encoding. It leaves "${…}" in values alone,
// and keeps a "\u" that starts no escape, as in a Windows path.
func Parse(data []byte) (map[string]string, error) {
	if len(data) > MaxSize {
		return nil, fmt.Errorf("the file is larger than the limit of %d MiB", MaxSize>>20)
	}
	text, _, err := corpus.Decode(data)
	if err != nil {
		return nil, err
	}
	loader := properties.Loader{Encoding: properties.UTF8, DisableExpansion: true}
	loaded, err := loader.LoadBytes([]byte(repair(text)))
	if err != nil {
		return nil, fmt.Errorf("not a properties file: %w", err)
	}
	return loaded.Map(), nil
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// repair rewrites what the library refuses or reads otherwise than Java does: other line ends than
// "\n", broken escapes, surrogate pairs, and a last line that lacks its end.
func repair(text string) string {
	text = lineEnds.Replace(text)
	var b strings.Builder
	for {
		before, rest, found := strings.Cut(text, `\`)
		b.WriteString(before)
		if !found || rest == "" {
			return b.String() + "\n\n"
		}
		first, ok := codeUnit(rest)
		second, _ := codeUnit(strings.TrimPrefix(rest[min(len(rest), escapeLength):], `\`))
		pair := utf16.DecodeRune(first, second)
		switch {
		case pair != utf8.RuneError && rest[escapeLength] == '\\':
			b.WriteRune(pair)
			text = rest[2*escapeLength+1:]
			continue
		case !ok && rest[0] == 'u':
			b.WriteByte('\\')
		}
		b.WriteByte('\\')
		b.WriteByte(rest[0])
		text = rest[1:]
	}
}

const escapeLength = len("u0000")

// codeUnit reads the "u0000" of an escape.
func codeUnit(text string) (rune, bool) {
	if len(text) < escapeLength || text[0] != 'u' {
		return 0, false
	}
	unit, err := strconv.ParseUint(text[1:escapeLength], 16, 16)
	return rune(unit), err == nil
}

// keyOf returns the key with which a line starts, as it is spelled.
func keyOf(line string) string {
	line = strings.TrimLeft(line, " \t\f")
	for end := 0; end < len(line); end++ {
		switch c := line[end]; {
		case c == '\\' && end+1 < len(line):
			end++
		case c == '\\' || c == '=' || c == ':' || c == ' ' || c == '\t' || c == '\f' || end == 0 && (c == '#' || c == '!'):
			return line[:end]
		}
	}
	return line
}

// Lines returns the line on which each key gets its value. It serves messages only, and leaves out
// keys that are spelled with "\u" or across lines.
func Lines(data []byte) map[string]int {
	if len(data) > MaxSize {
		return nil
	}
	text, _, _ := corpus.Decode(data) // what cannot be decoded has no keys
	lines, number, continued := map[string]int{}, 0, false
	for line := range strings.SplitSeq(lineEnds.Replace(text), "\n") {
		number++
		if key := keyOf(line); key != "" && !continued {
			lines[strings.ReplaceAll(key, `\`, "")] = number
		}
		continued = (len(line)-len(strings.TrimRight(line, `\`)))%2 == 1
	}
	return lines
}
