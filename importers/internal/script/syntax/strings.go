package syntax

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// quoting is one of the ways to spell a string.
type quoting struct {
	end          string
	placeholders bool
	lines        bool
	// escape passes an escape sequence, if one stands next, and returns what it means.
	escape func(*scanner) (string, bool)
}

func (s *scanner) quoted() {
	q := quoting{end: s.source[s.at : s.at+1], escape: (*scanner).backslashEscape}
	q.placeholders = q.end == `"` && s.language == Groovy
	if s.language != JavaScript && (s.sees(`"""`) || s.sees("'''")) {
		q.end, q.lines = s.source[s.at:s.at+3], true
	}
	s.at += len(q.end)
	s.text(q)
}

func (s *scanner) slashy() {
	s.at++
	if s.language == Groovy {
		s.text(quoting{end: "/", placeholders: true, lines: true, escape: (*scanner).slashEscape})
		return
	}
	// A regular expression of JavaScript is a value about which nothing needs to be known.
	for inSet := false; inSet || !s.sees("/"); s.at++ {
		if s.sees(`\`) {
			s.at++
		} else {
			inSet = s.sees("[") || inSet && !s.sees("]")
		}
		if s.at >= len(s.source) || s.sees("\n") {
			fail(s.line, "a regular expression is never closed")
		}
	}
	s.at++
	s.word(false)
	s.emit(tokenWord, "true")
}

// special are the characters that can end a string, or mean something in it.
const special = "\\$\n\"'/"

// text scans the rest of a string.
func (s *scanner) text(q quoting) {
	first := len(s.tokens)
	s.emit(tokenOpenQuote, "")
	if n := strings.IndexAny(s.source[s.at:], special); n >= 0 && s.source[s.at+n:][:1] == q.end { // most strings need no copy
		s.tokens[first].kind, s.tokens[first].text = tokenString, s.source[s.at:s.at+n]
		s.at += n + 1
		return
	}
	var piece strings.Builder
	for {
		if n := strings.IndexAny(s.source[s.at:], special); n > 0 {
			piece.WriteString(s.source[s.at : s.at+n])
			s.at += n
		}
		if s.at >= len(s.source) || !q.lines && s.sees("\n") {
			fail(s.tokens[first].line, "a string is never closed")
		}
		if s.sees(q.end) && (q.end != `"""` || !s.sees(`""""`)) {
			break
		}
		if meant, ok := q.escape(s); ok {
			piece.WriteString(meant)
		} else if q.placeholders && s.seesPlaceholder() {
			s.emit(tokenString, piece.String())
			piece.Reset()
			s.placeholder()
		} else {
			if s.sees("\n") {
				s.line++
			}
			piece.WriteByte(s.source[s.at])
			s.at++
		}
	}
	s.at += len(q.end)
	if len(s.tokens) == first+1 {
		s.tokens[first].kind, s.tokens[first].text = tokenString, piece.String()
		return
	}
	s.emit(tokenString, piece.String())
	s.emit(tokenCloseQuote, "")
}

func (s *scanner) seesPlaceholder() bool { return s.sees("${") || s.seesNameAfter("$") }

func (s *scanner) seesNameAfter(mark string) bool {
	rest, ok := strings.CutPrefix(s.source[s.at:], mark)
	r, _ := utf8.DecodeRuneInString(rest)
	return ok && (unicode.IsLetter(r) || r == '_')
}

func (s *scanner) placeholder() {
	s.at++
	if s.sees("{") {
		depth := len(s.open)
		for s.token(); len(s.open) > depth && s.skipSpace(); {
			s.token()
		}
		return
	}
	s.emit(tokenWord, s.word(false))
	for s.seesNameAfter(".") {
		s.at++
		s.emit(tokenSymbol, ".")
		s.emit(tokenWord, s.word(false))
	}
}

var escapes = map[byte]string{'n': "\n", 't': "\t", 'r': "\r", 'b': "\b", 'f': "\f", '\n': ""}

func (s *scanner) backslashEscape() (string, bool) {
	if !s.sees(`\`) || s.at+1 >= len(s.source) {
		return "", false
	}
	c := s.source[s.at+1]
	s.at += 2
	switch {
	case c == '\n':
		s.line++
	case c == 'u':
		return s.code(16, 4), true
	case c == 'x' && s.language == JavaScript:
		return s.code(16, 2), true
	case c == 's' && s.language != JavaScript:
		return " ", true
	case '0' <= c && c <= '7':
		s.at--
		return s.code(8, 3), true
	}
	if meant, ok := escapes[c]; ok {
		return meant, true
	}
	return s.source[s.at-1 : s.at], true
}

// code passes the longest number of at most so many digits, and returns that character.
func (s *scanner) code(base, digits int) string {
	for n := min(digits, len(s.source)-s.at); n > 0; n-- {
		if code, err := strconv.ParseUint(s.source[s.at:s.at+n], base, 16); err == nil {
			s.at += n
			return string(rune(code))
		}
	}
	fail(s.line, "an escape sequence lacks its digits")
	return ""
}

func (s *scanner) slashEscape() (string, bool) {
	if !s.sees(`\/`) {
		return "", false
	}
	s.at += 2
	return "/", true
}

func (s *scanner) dollarEscape() (string, bool) {
	if !s.sees("$$") && !s.sees("$/") {
		return "", false
	}
	s.at += 2
	return s.source[s.at-1 : s.at], true
}
