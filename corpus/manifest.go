package corpus

import (
	"bytes"
	"strings"
	"unicode/utf8"
	"unique"
)

const manifestName = "meta-inf/manifest.mf"

// The attributes of a manifest that Find reads.
const (
	symbolicName  = "Bundle-SymbolicName"
	bundleName    = "Bundle-Name"
	bundleVersion = "Bundle-Version"
	bundleType    = "SAP-BundleType"
	contentMode   = "SAP-ContentMode"
)

var knownAttributes = []string{symbolicName, bundleName, bundleVersion, bundleType, contentMode, "Require-Capability", "Provide-Capability"}

// unfold joins the lines that go on after a space, and ends the others with a line feed.
func unfold(text []byte) string {
	var b strings.Builder
	b.Grow(len(text))
	for {
		end := bytes.IndexAny(text, "\r\n")
		if end < 0 {
			b.Write(text)
			return b.String()
		}
		b.Write(text[:end])
		text = bytes.TrimPrefix(bytes.TrimPrefix(text[end:], []byte("\r")), []byte("\n"))
		var folded bool
		if text, folded = bytes.CutPrefix(text, []byte(" ")); !folded {
			b.WriteByte('\n')
		}
	}
}

// parseManifest returns the main attributes of a manifest.
func parseManifest(data []byte) map[string]string {
	// A fold may cut a character in two, so bytes are unfolded before they are decoded.
	text := unfold(data)
	if !utf8.ValidString(text) || strings.Contains(text, "\x00") {
		text, _, _ = Decode(data) // what cannot be decoded has no attributes
		text = unfold([]byte(text))
	}
	main, _, _ := strings.Cut(strings.TrimLeft(text, "\ufeff\n"), "\n\n")
	attributes := map[string]string{}
	for line := range strings.Lines(main) {
		key, value, ok := strings.Cut(line, ":")
		if !ok {
			continue
		}
		for _, known := range knownAttributes {
			if strings.EqualFold(key, known) {
				key = known
			}
		}
		// Most of a manifest is a list of imports that nearly all flows share.
		attributes[unique.Make(key).Value()] = unique.Make(strings.TrimSpace(value)).Value()
	}
	return attributes
}

// kindOf maps a manifest's bundle type or a package's resource type to a kind, or to "".
func kindOf(name string) Kind {
	return kinds[strings.ToLower(name)]
}

var kinds = map[string]Kind{
	"integrationflow": IFlow, "iflow": IFlow, "scriptcollection": ScriptCollection,
	"messagemapping": MessageMapping, "valuemapping": ValueMapping,
}
