package syntax

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	tokenEnd tokenKind = iota
	tokenWord
	tokenNumber
	tokenString
	tokenSymbol
	tokenOpenQuote // a string with placeholders: strings, paths and blocks up to tokenCloseQuote
	tokenCloseQuote
)

type token struct {
	kind tokenKind
	// fresh is set for the first token of a line, where a line end can end a statement.
	fresh bool
	line  int32
	// closer is the index of the bracket that closes this one.
	closer int32
	text   string
}

type scanner struct {
	source   string
	language Language
	at       int
	line     int32
	fresh    bool
	tokens   []token
	open     []int // the indexes of the open brackets
}

// scan returns the tokens of a source, in room if that is large enough.
func scan(source string, language Language, room []token) []token {
	if strings.Contains(source, "\r") {
		source = strings.ReplaceAll(strings.ReplaceAll(source, "\r\n", "\n"), "\r", "\n")
	}
	s := scanner{source: source, language: language, line: 1, tokens: slices.Grow(room[:0], len(source)/5+1)}
	if strings.HasPrefix(source, "#!") {
		s.skipLine()
	}
	for s.skipSpace() {
		s.token()
	}
	if len(s.open) > 0 {
		t := s.tokens[s.open[len(s.open)-1]]
		fail(t.line, "%q is never closed", t.text)
	}
	s.emit(tokenEnd, "")
	return s.tokens
}

func (s *scanner) emit(kind tokenKind, text string) {
	fresh := s.fresh && (len(s.open) == 0 || s.tokens[s.open[len(s.open)-1]].text == "{")
	s.tokens = append(s.tokens, token{kind: kind, fresh: fresh, line: s.line, text: text})
	s.fresh = false
}

func (s *scanner) sees(prefix string) bool { return strings.HasPrefix(s.source[s.at:], prefix) }

func (s *scanner) skipLine() {
	line, _, _ := strings.Cut(s.source[s.at:], "\n")
	s.at += len(line)
}

// skipSpace passes blanks and comments, and reports whether any text is left.
func (s *scanner) skipSpace() bool {
	for s.at < len(s.source) {
		switch c := s.source[s.at]; {
		case c == ' ' || c == '\t' || c == '\f':
			s.at++
		case c == '\n':
			s.at, s.line, s.fresh = s.at+1, s.line+1, true
		case c != '\\' && c != '/' && c < utf8.RuneSelf:
			return true
		case s.sees("\\\n"):
			s.at, s.line = s.at+2, s.line+1
		case s.sees("\u00a0"):
			s.at += len("\u00a0")
		case s.sees("//"):
			s.skipLine()
		case s.sees("/*"):
			comment, _, closed := strings.Cut(s.source[s.at+2:], "*/")
			if !closed {
				fail(s.line, "a comment is never closed")
			}
			lines := strings.Count(comment, "\n")
			s.at, s.line, s.fresh = s.at+len(comment)+4, s.line+int32(lines), s.fresh || lines > 0
		default:
			return true
		}
	}
	return false
}

func (s *scanner) token() {
	switch c := s.source[s.at]; {
	case c == '"' || c == '\'':
		s.quoted()
	case c == '/' && s.expectsValue():
		s.slashy()
	case c == '$' && s.language == Groovy && s.sees("$/"):
		s.at += 2
		s.text(quoting{end: "/$", placeholders: true, lines: true, escape: (*scanner).dollarEscape})
	case isDigit(c) || c == '.' && s.digitAt(1) && s.expectsValue():
		s.number()
	default:
		if word := s.word(true); word != "" {
			s.emit(tokenWord, word)
		} else {
			s.symbol()
		}
	}
}

// expectsValue tells a slash that starts a string from one that divides.
func (s *scanner) expectsValue() bool {
	if len(s.tokens) == 0 {
		return true
	}
	switch last := s.tokens[len(s.tokens)-1]; last.kind {
	case tokenWord:
		return last.text == "return" || last.text == "case" || last.text == "in" || last.text == "assert"
	case tokenSymbol:
		return last.text != ")" && last.text != "]" && last.text != "}" && last.text != "++" && last.text != "--"
	}
	return false
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func (s *scanner) digitAt(ahead int) bool {
	return s.at+ahead < len(s.source) && isDigit(s.source[s.at+ahead])
}

func (s *scanner) number() {
	start := s.at
	for {
		if s.sees(".") && s.digitAt(1) {
			s.at++
		}
		part := s.word(false)
		if part == "" {
			break
		}
		if strings.HasSuffix(strings.ToLower(part), "e") && (s.sees("-") || s.sees("+")) && s.digitAt(1) {
			s.at++
		}
	}
	s.emit(tokenNumber, s.source[start:s.at])
}

// word passes letters and digits.
func (s *scanner) word(dollars bool) string {
	start := s.at
	for s.at < len(s.source) {
		if c := s.source[s.at] | 0x20; 'a' <= c && c <= 'z' {
			s.at++
			continue
		}
		r, size := utf8.DecodeRuneInString(s.source[s.at:])
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && (r != '$' || !dollars) {
			break
		}
		s.at += size
	}
	return s.source[start:s.at]
}

// longSymbols lists each symbol before those that it starts with.
var longSymbols = strings.Fields(`>>>= <..< ==~ === !== <=> >>> <<= >>= **= ... ..< <.. == != <= >= && || ++ -- += -= *= /= %=
	&= |= ^= ?= ?: ?. *. .& .@ :: -> => =~ << >> ** ..`)

func (s *scanner) symbol() {
	text := s.source[s.at : s.at+1]
	switch text {
	case "(", "[", "{":
		s.at++
		s.openBracket(text)
		return
	case ")", "]", "}":
		s.at++
		s.closeBracket(text)
		return
	case ",", ";", "@", "~":
	case "+", "-", "*", "/", "%", "=", "!", "<", ">", "&", "|", "^", "?", ":", ".":
		text = s.longest(text)
	default:
		r, _ := utf8.DecodeRuneInString(s.source[s.at:])
		fail(s.line, "unexpected character %q", r)
	}
	s.at += len(text)
	s.emit(tokenSymbol, text)
}

// longest returns the longest symbol that stands next, given the shortest.
func (s *scanner) longest(short string) string {
	if s.at+1 < len(s.source) && strings.IndexByte("=<>.&|+-*:@~", s.source[s.at+1]) >= 0 {
		for _, long := range longSymbols {
			if long[0] == short[0] && s.sees(long) {
				return long
			}
		}
	}
	return short
}

func (s *scanner) openBracket(text string) {
	if len(s.open) >= maxDepth {
		fail(s.line, "brackets are nested more than %d deep", maxDepth)
	}
	s.emit(tokenSymbol, text)
	s.open = append(s.open, len(s.tokens)-1)
}

func (s *scanner) closeBracket(text string) {
	last := len(s.open) - 1
	if last < 0 || strings.Index("([{", s.tokens[s.open[last]].text) != strings.Index(")]}", text) {
		fail(s.line, "unexpected %q", text)
	}
	s.tokens[s.open[last]].closer = int32(len(s.tokens))
	s.emit(tokenSymbol, text)
	s.open = s.open[:last]
}
