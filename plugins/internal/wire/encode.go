package wire

import (
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
	"slices"
	"sync"

	"github.com/reco/reco/internal/ipcgdoc"
	"github.com/reco/reco/ipcg"
)

type encoder struct {
	layout
	out    []byte
	parts  Parts
	shapes *ipcgdoc.ShapeTable
}

var buffers = sync.Pool{New: func() any { return new([]byte) }}

// Encode returns the bytes of a message, which is a pointer, with those of its optional parts that are named.
func Encode(message any, parts Parts) (_ []byte, err error) {
	defer catch(&err)
	buffer := buffers.Get().(*[]byte)
	e := encoder{out: (*buffer)[:0], parts: parts, shapes: ipcgdoc.NewShapeTable()}
	e.value(reflect.ValueOf(message).Elem(), 0)
	table, _ := e.shapes.Expand(maxFields)
	e.value(reflect.ValueOf(table), 0)
	*buffer = e.out
	defer buffers.Put(buffer)
	return slices.Clone(e.out), nil
}

func (e *encoder) number(n uint64) { e.out = binary.AppendUvarint(e.out, n) }

func (e *encoder) text(s string) {
	e.number(uint64(len(s)))
	e.out = append(e.out, s...)
}

func (e *encoder) flag(set bool) bool {
	if e.out = append(e.out, 0); set {
		e.out[len(e.out)-1] = 1
	}
	return set
}

func (e *encoder) value(v reflect.Value, depth int) {
	if depth > maxDepth {
		panic(fault{errTooDeep})
	}
	switch v.Kind() {
	case reflect.String:
		e.text(v.String())
	case reflect.Bool:
		e.flag(v.Bool())
	case reflect.Int, reflect.Int64:
		e.number(uint64(v.Int()))
	case reflect.Uint, reflect.Uint64:
		e.number(v.Uint())
	case reflect.Float64:
		e.number(math.Float64bits(v.Float()))
	case reflect.Struct:
		e.fields(v, depth+1)
	case reflect.Pointer:
		if v.Type() == shapeType {
			e.text(e.shapes.Name(v.Interface().(*ipcg.Shape), ""))
		} else if e.flag(!v.IsNil()) {
			e.value(v.Elem(), depth+1)
		}
	case reflect.Slice:
		e.list(v, depth+1)
	case reflect.Map:
		e.number(uint64(v.Len()))
		for key, item := range v.Seq2() {
			e.value(key, depth+1)
			e.value(item, depth+1)
		}
	default:
		panic(fault{fmt.Errorf("a %s cannot be sent", v.Type())})
	}
	if len(e.out) > MaxSize {
		panic(fault{errTooLarge})
	}
}

func (e *encoder) list(v reflect.Value, depth int) {
	e.number(uint64(v.Len()))
	if v.Type().Elem().Kind() == reflect.Uint8 {
		e.out = append(e.out, v.Bytes()...)
		return
	}
	for i := range v.Len() {
		e.value(v.Index(i), depth)
	}
}

func (e *encoder) fields(v reflect.Value, depth int) {
	for _, f := range e.fieldsOf(v.Type()) {
		if f.part&^e.parts != 0 {
			continue
		}
		item := v.Field(f.index)
		if item.IsZero() {
			continue
		}
		e.flag(true)
		e.out = append(binary.LittleEndian.AppendUint32(e.out, f.key), 0, 0, 0, 0)
		start := len(e.out)
		e.value(item, depth)
		binary.LittleEndian.PutUint32(e.out[start-4:], uint32(len(e.out)-start))
	}
	e.flag(false)
}
