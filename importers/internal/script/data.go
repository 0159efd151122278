package script

import (
	"strings"

	"github.com/reco/reco/ipcg"
)

// What methods do to an object whose class is not known.
var (
	// producers leave it alone, and return nothing that is a part of it.
	producers = set(`charAt codePointAt compareTo compareToIgnoreCase concat contains containsAll containsKey containsValue
		contentEquals endsWith equals equalsIgnoreCase format getBytes getChars hashCode indexOf lastIndexOf isEmpty isBlank length
		size count matches replace replaceAll replaceFirst split startsWith strip stripIndent stripMargin stripLeading
		stripTrailing substring subSequence substr toCharArray toLowerCase toUpperCase trim tokenize padLeft padRight center
		capitalize uncapitalize normalize denormalize toInteger toLong toDouble toFloat toShort toBigDecimal toBigInteger
		toBoolean toCharacter toString toURI toURL intValue longValue doubleValue floatValue booleanValue intern
		readLines eachLine splitEachLine encodeBase64 encodeBase64Url decodeBase64 encodeHex decodeHex md5 sha256 join text name abs
		round trunc setScale multiply divide subtract negate intdiv mod power getMessage getLocalizedMessage getText
		getName getCanonicalName getSimpleName getTime before after parse takeBefore takeAfter takeBetween repeat inspect
		eachMatch findIndexOf bytes dump match includes toFixed charCodeAt printStackTrace matcher`)
	// observers leave it alone.
	observers = set(`get getAt first last head tail init take takeRight drop dropRight keySet values entrySet iterator
		next item find findAll collect grep any every min max sum plus minus intersect reverse flatten subList subMap
		clone stream children depthFirst breadthFirst attribute attributes parent slice valueOf elements keys
		collate withIndex indexed transpose combinations disjoint groupBy inject collectEntries findResults findResult
		available close read readLine readAllBytes writeTo elementAt peek floorKey firstKey lastKey
		plusDays minusDays plusHours minusHours plusMinutes minusMinutes plusSeconds minusSeconds withZone atZone`)
	// mutators change it.
	mutators = set(`add addAll put putAll putAt putIfAbsent remove removeAll retainAll removeIf removeAt removeLast clear
		append leftShift push pop set sort unique insert delete`)
	// ambiguous methods return a new string, but change a map or list. Only then is their result dropped.
	ambiguous = set("replace replaceAll reverse")
	// counters return a number.
	counters = set("size length count indexOf lastIndexOf toInteger toLong intValue parseInt getLength")
	// printers take nothing but their text.
	printers = set("append format print println")
	// copiers take over the text of their arguments.
	copiers = set("write leftShift concat yield yieldUnescaped equals equalsIgnoreCase addValue")
)

func observes(method string) bool {
	for _, start := range []string{"get", "is", "has", "to", "as"} {
		if rest, ok := strings.CutPrefix(method, start); ok && capitalised(rest) {
			return !strings.HasPrefix(method, "getAnd")
		}
	}
	return observers[method] || producers[method]
}

// actions are the methods that reach outside from a value of any class, each with the class that does the same.
var actions = table(map[string]string{
	"java.net.URL":      "toURL openConnection openStream",
	"java.lang.Process": "execute",
	"java.util.Random":  "shuffle shuffled now getNow nextInt nextLong nextDouble nextBytes",
	"java.io.File":      "toFile",
})

// callData calls a method on data that has been read already.
func (m *machine) callData(c call) value {
	if class := actions[c.name]; class != "" {
		m.use(class)
	}
	switch c.name {
	case "printStackTrace":
		m.does(ipcg.SideLog)
	case "parent", "getParent":
		if m.parsesXML { // it may be a node whose subtree was read
			m.reads.add(ipcg.All(ipcg.Payload).Perhaps())
		}
	}
	switch {
	case len(c.args) == 0:
	case printers[c.name]:
		for _, v := range c.args {
			m.read(m.stringOf(v), compared)
		}
	case copiers[c.name] || producers[c.name] && !c.arg(0).has(body):
		m.readEach(c.args, compared)
	default:
		m.readEach(c.args, inspected)
	}
	if counters[c.name] {
		return anyNumber
	}
	return anyData
}

var caseChanges = map[string]func(string) string{
	"toLowerCase": strings.ToLower, "toUpperCase": strings.ToUpper, "intern": func(s string) string { return s },
	"trim": func(s string) string { return strings.TrimFunc(s, func(r rune) bool { return r <= ' ' && r != 0 }) },
}

// separators mean the same as a text and as a regular expression.
var separators = map[string]bool{",": true, ";": true, ":": true, " ": true}

// callText computes the methods that names are commonly made with, and returns nil for the others.
func (m *machine) callText(a atom, c call) value {
	if len(c.args) == 0 {
		if change := caseChanges[c.name]; change != nil && isASCII(a.text) && (a.isLiteral() || c.name != "trim") {
			return m.valueFrom(atom{kind: text, text: change(a.text)})
		}
	}
	if (c.name == "equals" || c.name == "equalsIgnoreCase") && a.isLiteral() {
		m.markAll(c.arg(0), tested) // the literal comes first so that the other side may be null
	}
	separator := c.arg(0)
	switch {
	case len(c.args) != 1:
	case c.name == "concat" || c.name == "plus":
		return m.concat(value{a}, separator)
	case (c.name == "split" || c.name == "tokenize") && a.isLiteral() && len(separator) == 1 && separator[0].kind == text &&
		separators[separator[0].text]:
		var parts []value
		for part := range strings.SplitSeq(a.text, separator[0].text) {
			parts = append(parts, literal(part))
		}
		return m.listOf(c.node, parts...)
	}
	return nil
}

func isASCII(s string) bool { return !strings.ContainsFunc(s, func(r rune) bool { return r > 127 }) }
