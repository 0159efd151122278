// Package wire is the protocol between Reco and a plugin: its messages, and their bytes.
//
// The model travels as it stands in memory, with the fields that its JSON leaves out, and at a
// fraction of the cost. A struct is a list of its fields that are not zero, each behind a checksum of
// its name and its length. A reader skips those that it does not know, so the model can grow within one
// version of the protocol. Schemas follow the message as a table, since they may contain themselves.
package wire

import (
	"errors"
	"hash/crc32"
	"reflect"
	"sync"

	"github.com/reco/reco/ipcg"
)

// The limits on a message.
const (
	MaxSize   = 512 << 20
	maxDepth  = 5000
	maxFields = 2_000_000 // of its schemas; deeper levels arrive as open
)

var (
	errTooLarge = errors.New("the message is larger than the limit of 512 MiB")
	errTooDeep  = errors.New("the message is nested too deeply, or contains itself")
	errDamaged  = errors.New("the message is damaged")
)

// Parts are the bulky parts of a request, which a plugin gets only if it asks for them.
type Parts uint

// The parts.
const (
	Source Parts = 1 << iota
	Config
	Schemas
	Usage
	Files

	Everything = ^Parts(0)
)

// optional tells to which part a field of the model belongs.
var optional = map[string]Parts{
	"Flow.Text": Source, "Body.Input": Schemas, "Body.Output": Schemas, "Body.Derivations": Schemas,
	"Origin.Config": Config, "Origin.Box": Config, "Origin.Route": Config,
}

var shapeType = reflect.TypeFor[*ipcg.Shape]()

type field struct {
	index int
	key   uint32
	part  Parts
}

var layouts sync.Map // of []field, by type

// fieldsOf leaves out functions, which stay with the side that made them.
func fieldsOf(t reflect.Type) []field {
	if known, ok := layouts.Load(t); ok {
		return known.([]field)
	}
	var fields []field
	for i := range t.NumField() {
		if f := t.Field(i); f.IsExported() && f.Type.Kind() != reflect.Func {
			fields = append(fields, field{i, crc32.ChecksumIEEE([]byte(f.Name)), optional[t.Name()+"."+f.Name]})
		}
	}
	layouts.Store(t, fields)
	return fields
}

// layout remembers the fields of the last type, since lists of one type are most of a message.
type layout struct {
	last   reflect.Type
	listed []field
}

func (l *layout) fieldsOf(t reflect.Type) []field {
	if t != l.last {
		l.last, l.listed = t, fieldsOf(t)
	}
	return l.listed
}

// fault carries an error out of the recursion.
type fault struct{ error }

func catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case fault:
		*err = cause.error
	default:
		panic(cause)
	}
}
