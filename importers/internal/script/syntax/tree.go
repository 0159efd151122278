// Package syntax parses Groovy, and the classic part of JavaScript, into one small tree.
//
// The tree keeps what decides the effects of a script and drops the rest: generics, visibility and
// most annotations. A construct that it cannot stand for is an error, never a guess.
package syntax

import (
	"fmt"
	"sync"
)

// Language is the language of a source text.
type Language uint8

// The languages.
const (
	Groovy Language = iota
	JavaScript
)

// Kind is the kind of a [Node].
type Kind uint8

// The kinds, each with the use that it makes of its node. A part that is left out is nil.
const (
	Null     Kind = iota //
	Boolean              //
	Number               //
	String               // Text
	Template             // Kids are joined as text
	Name                 // Text
	List                 // Kids
	Map                  // Kids are keys and values in turn; a spread map has no key
	Spread               // Kids: operand
	Field                // Kids: receiver, name
	Pointer              // Kids: receiver, name of a method
	Index                // Kids: receiver, index
	Call                 // Kids: receiver, name, arguments...
	New                  // Type; Kids: arguments
	Closure              // Kids: Block of Declare, body
	Unary                // Text; Kids: operand
	Binary               // Text; Kids: left, right
	Assign               // Text is the operator of "+=" and the like; Kids: target, value
	Cast                 // Type; Kids: operand
	Is                   // Type; Kids: operand of instanceof
	Block                // Kids, in a scope of their own
	Group                // Kids, in the enclosing scope
	Declare              // Text, Type; Kids: value
	If                   // Kids: condition, then, else
	Loop                 // Kids: condition, body, update
	Each                 // Kids: Declare or other target, collection, body
	Switch               // Kids: subject, then label and body in turn; the default has no label
	Try                  // Kids: body, finally, then a Block for each catch
	Return               // Kids: value
	Throw                // Kids: value
	Jump                 // Text is "break" or "continue"
	Function             // Text, Type; Kids: Block of Declare, body
	Class                // Text; Kids: a Name for each supertype, and the members
	Import               // Type is the qualified name, Text the alias or "*"
)

// Flag refines a [Kind].
type Flag uint8

// The flags.
const (
	Safe      Flag = 1 << iota // "?." or "?["
	Spreading                  // "*.", or a parameter that takes the remaining arguments
	Direct                     // ".@"
	Static                     // a static member or import, or a script's @Field
	Implicit                   // a closure whose parameter is "it", or a map of named arguments
	Anonymous                  // a New whose last arguments are the methods of its class body
)

// Node is a declaration, statement or expression.
type Node struct {
	Kind       Kind
	Flags      Flag
	Line       int32
	Text, Type string
	Kids       []*Node
}

// Has reports whether the node has a flag.
func (n *Node) Has(flag Flag) bool { return n.Flags&flag != 0 }

// Error tells where and why a text could not be parsed.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

// maxDepth limits the nesting of the source.
const maxDepth = 200

// tokenRooms lets one parse use the memory of another. No tree refers to a token.
var tokenRooms = sync.Pool{New: func() any { return new([]token) }}

// Parse returns the statements and declarations of a source text as a [Block]. Its error is an [*Error].
func Parse(source string, language Language) (root *Node, err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Error:
			err = r
		default:
			panic(r)
		}
	}()
	room := tokenRooms.Get().(*[]token)
	*room = scan(source, language, *room)
	defer func() {
		clear(*room)
		tokenRooms.Put(room)
	}()
	p := parser{tokens: *room, script: language == JavaScript, scoped: new([]*Node), bodyDepth: 1}
	root = p.statements()
	if p.peek().kind != tokenEnd {
		p.unexpected()
	}
	return root, nil
}

func fail(line int32, format string, args ...any) {
	panic(&Error{Line: int(line), Message: fmt.Sprintf(format, args...)})
}
