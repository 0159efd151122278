package ipcg

// Expression is a value or condition that a step evaluates.
type Expression struct {
	// Language is "constant", "simple", "xpath", "jsonpath" or another name that the source uses.
	Language string `json:"language"`
	// Text has its parameters resolved. Raw is the source's spelling, where that differs.
	Text string `json:"text"`
	Raw  string `json:"raw,omitempty"`
	// Parameters are those that went into Text. Operators can change them, so an expression that has
	// any is no constant, whatever its Tree looks like.
	Parameters []string `json:"parameters,omitempty"`
	// Role says what a step uses the expression for, such as "split", "address" or "correlation".
	Role string `json:"role,omitempty"`
	// Namespaces binds the prefixes of an XPath.
	Namespaces []Setting `json:"namespaces,omitempty"`
	// Program identifies what the value depends on besides the text and the message, such as options of
	// the language. Empty means nothing.
	Program string `json:"program,omitempty"`
	// Basic spells an XPath in version 1.0 and without variables, so that any library can evaluate it.
	// It is empty where that cannot be done.
	Basic string `json:"basic,omitempty"`
	// Tree is nil where the model has no terms for the language: then only Effects is known.
	Tree    *Term   `json:"tree,omitempty"`
	Effects Effects `json:"effects,omitzero"`
	// Malformed says why no engine accepts Text. It is empty for what merely cannot be followed.
	Malformed string `json:"malformed,omitempty"`
}

// Op is the operator of a [Term].
type Op string

// The operators.
const (
	OpText     Op = "text"     // the string Text
	OpNumber   Op = "number"   // the number spelled Text
	OpBoolean  Op = "boolean"  // Text is "true" or "false"
	OpNull     Op = "null"     // no value
	OpBody     Op = "body"     // the payload as it is
	OpHeader   Op = "header"   // header Text or, if there is none, property Text
	OpProperty Op = "property" // property Text
	OpVariable Op = "variable" // variable Text
	OpConcat   Op = "concat"   // the texts of Args, joined
	OpCompare  Op = "compare"  // Args[0] Text Args[1], Text as in Simple: "==", "!=", "<", "contains", "!in"
	OpAnd      Op = "and"      // all of Args hold
	OpOr       Op = "or"       // one of Args holds
	OpNot      Op = "not"      // Args[0] does not hold
	OpFunction Op = "function" // anything else: Text names it, and Args are its inputs
)

// Term is a node of an expression tree.
type Term struct {
	Op   Op      `json:"op"`
	Text string  `json:"text,omitempty"`
	Args []*Term `json:"args,omitempty"`
}

// Constant returns the expression for a literal text.
func Constant(text string) *Expression {
	return &Expression{Language: "constant", Text: text, Tree: &Term{Op: OpText, Text: text}}
}
