package schema

import "strings"

// scanner finds the tags of an XML text and nothing else. OData metadata runs to many megabytes,
// nearly all of them annotations, and this skips them several times faster than a lexer does.
type scanner struct {
	rest string
	tag  // the last one found
}

// tag is a start or end tag.
type tag struct {
	name string // without its prefix
	end  bool
	text string // from the end of the name up to the next tag
}

// next moves on to the next tag, if there is one.
func (s *scanner) next() bool {
	for {
		if s.rest != "" && s.rest[0] == '<' {
			s.rest = s.rest[1:]
		} else {
			_, s.rest, _ = strings.Cut(s.rest, "<")
		}
		if s.rest == "" {
			return false
		}
		switch {
		case s.rest[0] != '!' && s.rest[0] != '?':
			s.read()
			return true
		case strings.HasPrefix(s.rest, "!--"):
			_, s.rest, _ = strings.Cut(s.rest, "-->")
		case strings.HasPrefix(s.rest, "![CDATA["):
			_, s.rest, _ = strings.Cut(s.rest, "]]>")
		case s.rest[0] == '?':
			_, s.rest, _ = strings.Cut(s.rest, "?>")
		}
	}
}

func (s *scanner) read() {
	// No attribute value may hold a "<", so the next one ends the tag at the latest.
	length := strings.IndexByte(s.rest, '<')
	if length < 0 {
		length = len(s.rest)
	}
	text := s.rest[:length]
	s.rest = s.rest[length:]
	text, s.end = strings.CutPrefix(text, "/")
	start, end := 0, 0
	for ; end < len(text) && text[end] > ' ' && text[end] != '>' && text[end] != '/'; end++ {
		if text[end] == ':' {
			start = end + 1
		}
	}
	s.name, s.text = text[start:end], text[end:]
}

// attr returns an attribute as written, without resolving references: identifiers have none.
func (t *tag) attr(name string) string {
	for key, value := range t.attrs {
		if key == name {
			return value
		}
	}
	return ""
}

func (t *tag) attrs(yield func(name, value string) bool) {
	for rest := t.text; ; {
		start := blanks(rest, 0)
		end := start
		for end < len(rest) && rest[end] > ' ' && rest[end] != '=' && rest[end] != '>' {
			end++
		}
		equals := blanks(rest, end)
		quote := blanks(rest, equals+1)
		if quote >= len(rest) || rest[equals] != '=' {
			return
		}
		length := strings.IndexByte(rest[quote+1:], rest[quote])
		if length < 0 || !yield(rest[start:end], rest[quote+1:][:length]) {
			return
		}
		rest = rest[quote+length+2:]
	}
}

// blanks returns the first offset from at on that holds no white space.
func blanks(text string, at int) int {
	for at < len(text) && text[at] <= ' ' {
		at++
	}
	return at
}
