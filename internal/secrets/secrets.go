// Package secrets masks what looks like a credential, so that a report can be passed on.
package secrets

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Masked stands in for a secret.
const Masked = "••••••"

const names = `(?:password|passwd|passphrase|pwd|secret|token|api[-_ ]?key|access[-_ ]?key|private[-_ ]?key|authorization|\bsig\b)`

// A shape is a way in which secrets stand in a text. Its pattern's last group is the secret. The
// pattern runs only on text that has one of its hints, since most text has none.
type shape struct {
	hints   []string
	pattern *regexp.Regexp
}

// hinted reports whether a text in lower case has one of the hints.
func hinted(lower string, hints []string) bool {
	return slices.ContainsFunc(hints, func(hint string) bool { return strings.Contains(lower, hint) })
}

var shapes = []shape{
	{[]string{"private key-"}, regexp.MustCompile(`(?s)PRIVATE KEY-----(.+?)(?:-----END|$)`)},
	{[]string{"://"}, regexp.MustCompile(`://[^/\s:@]*:([^/\s]+)@`)},
	{[]string{"bearer ", "basic "}, regexp.MustCompile(`\b(?i:bearer|basic) +([\w.~+/-]{3,}[A-Z0-9][\w.~+/-]{3,}=*)`)},
	{[]string{"eyj"}, regexp.MustCompile(`\b(eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*)`)},
	{[]string{"akia", "ghp_", "xox", "sk-", "sk_"}, regexp.MustCompile(`\b(AKIA[A-Z0-9]{16}|ghp_\w{30,}|xox[a-z]-[\w-]{10,}|sk[-_][\w-]{20,})`)},
}

var nameHints = []string{"pass", "pwd", "secret", "token", "key", "authorization", "sig="}

// namedShapes need one of nameHints besides their own.
var namedShapes = []shape{
	{[]string{`"`, "'"}, regexp.MustCompile(`(?i)` + names + `\\?["']?\s*(?:==?|!=|:)\s*\\?["']([^"']+)["']`)},
	{[]string{"="}, regexp.MustCompile(`(?i)` + names + `=([^\s&;"']+)`)},
	{[]string{"</"}, regexp.MustCompile(`(?i)` + names + `(?:\s[^<>]*)?>([^<]+)</`)},
	{[]string{"}"}, regexp.MustCompile(`(?i)` + names + `\}\s*(?:==?|!=)\s*'([^']+)'`)},
}

var (
	secretNameHints = []string{"pass", "pw", "secret", "token", "key", "auth", "sig", "credential"}

	secretName = regexp.MustCompile(`(?i)` + names + `|credential|(?:^|[-_. ])(?:pass|pw|key|auth)$`)
	// pointer matches the names of settings that only say where a secret is kept or fetched.
	pointer   = regexp.MustCompile(`(?i)(?:alias|name|url|uri|endpoint|address|type|path)$`)
	harmless  = regexp.MustCompile(`(?i)^(?:true|false|none|basic|)$`)
	reference = regexp.MustCompile(`^(?:\$\{[^{}]*\}|\{\{[^{}]*\}\})$`)
	longWord  = regexp.MustCompile(`[\w+=$-]{24,}`)
)

// Text masks the secrets that a text gives away by their form or by the words before them.
func Text(text string) string {
	if !suspect(text) {
		return text
	}
	lower := strings.ToLower(text)
	text = maskAll(shapes, text, lower)
	if strings.ContainsAny(lower, "=:>") && hinted(lower, nameHints) {
		text = maskAll(namedShapes, text, lower)
	}
	return text
}

// hintsByStart has the hints of shapes and nameHints under their first two characters, in lower case.
var hintsByStart = func() (starts [32][32][]string) {
	for _, s := range append([]shape{{hints: nameHints}}, shapes...) {
		for _, hint := range s.hints {
			starts[hint[0]%32][hint[1]%32] = append(starts[hint[0]%32][hint[1]%32], hint)
		}
	}
	return starts
}()

// suspect reports in one pass whether a text may have a hint.
func suspect(text string) bool {
	for i := 0; i+1 < len(text); i++ {
		if text[i] >= utf8.RuneSelf {
			return true
		}
		for _, hint := range hintsByStart[text[i]%32][text[i+1]%32] {
			if len(text)-i >= len(hint) && strings.EqualFold(text[i:i+len(hint)], hint) {
				return true
			}
		}
	}
	return false
}

func maskAll(shapes []shape, text, lower string) string {
	for _, s := range shapes {
		if hinted(lower, s.hints) {
			text = s.mask(text)
		}
	}
	return text
}

func (s shape) mask(text string) string {
	var masked strings.Builder
	done := 0
	for _, at := range s.pattern.FindAllStringSubmatchIndex(text, -1) {
		if from, to := at[2], at[3]; !reference.MatchString(text[from:to]) {
			masked.WriteString(text[done:from] + Masked)
			done = to
		}
	}
	return masked.String() + text[done:]
}

// Value masks a configured value: all of it if its name is that of a secret, and otherwise what
// [Text] finds and any long random word. A mere reference to another value stays.
func Value(name, value string) string {
	if len(value) < 8 && harmless.MatchString(value) || strings.HasSuffix(value, "}") && reference.MatchString(value) {
		return value
	}
	if hinted(strings.ToLower(name), secretNameHints) && secretName.MatchString(name) && !pointer.MatchString(name) {
		return Masked
	}
	if value = Text(value); !random(value) { // then no word of it is
		return value
	}
	return longWord.ReplaceAllStringFunc(value, func(word string) string {
		if random(word) {
			return Masked
		}
		return word
	})
}

// random tells keys from long names by how often digits and letters take turns.
func random(word string) bool {
	const turnsInAKey = 6
	turns := 0
	for i := 1; i < len(word); i++ {
		a, b := rune(word[i-1]), rune(word[i])
		if unicode.IsDigit(a) && unicode.IsLetter(b) || unicode.IsLetter(a) && unicode.IsDigit(b) {
			turns++
		}
	}
	return turns >= turnsInAKey
}
