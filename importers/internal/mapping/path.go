package mapping

import "strings"

// localPath turns a mapping's path into a payload path: without prefixes, the "[n]" of duplicated
// nodes, or the made-up levels that stand for JSON's root and nameless arrays.
func localPath(path string) string {
	if isLocal(path) {
		return strings.Clone(path)
	}
	var b strings.Builder
	b.Grow(len(path))
	json := false
	for path != "" {
		var step string
		step, path = nextStep(path)
		if strings.HasPrefix(step, "__$$") {
			json = true
			continue
		}
		if step = withoutIndex(step, json); step == "" {
			continue
		}
		b.WriteByte('/')
		if colon := strings.LastIndexByte(step, ':'); colon >= 0 && !json {
			if step[0] == '@' {
				b.WriteByte('@')
			}
			step = step[colon+1:]
		}
		b.WriteString(step)
	}
	return b.String()
}

// isLocal tells at a glance most of the paths that need no change.
func isLocal(path string) bool {
	has := func(c byte) bool { return strings.IndexByte(path, c) >= 0 }
	return strings.HasPrefix(path, "/") && !has(':') && !has('[') && !has('$') && !strings.Contains(path, "//") && !strings.HasSuffix(path, "/")
}

// nextStep cuts at the first slash outside brackets, in which a type's namespace can stand.
func nextStep(path string) (step, rest string) {
	depth := 0
	for i := range len(path) {
		switch c := path[i]; {
		case c == '[':
			depth++
		case c == ']':
			depth--
		case c == '/' && depth <= 0:
			return path[:i], path[i+1:]
		}
	}
	return path, ""
}

// withoutIndex drops what stands in brackets. A JSON key may have brackets of its own, so it loses
// only a number.
func withoutIndex(step string, json bool) string {
	if !json {
		step, _, _ = strings.Cut(step, "[")
		return step
	}
	if rest, ok := strings.CutSuffix(step, "]"); ok {
		digitless := strings.TrimRight(rest, "0123456789")
		if name, ok := strings.CutSuffix(digitless, "["); ok && digitless != rest {
			return name
		}
	}
	return step
}
