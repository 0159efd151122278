package wire

import (
	"encoding/binary"
	"fmt"
	"math"
	"reflect"

	"github.com/reco/reco/internal/ipcgdoc"
	"github.com/reco/reco/ipcg"
)

// maxGrowth bounds the memory that a message may ask for, as a multiple of its size.
const maxGrowth = 128

type decoder struct {
	layout
	in []byte
	// texts is in once more, so that each text can be a part of it.
	texts  string
	at     int
	budget int
	shapes map[string]*ipcg.Shape
	// table is filled after the message, and read only when a shape is expanded.
	table map[string]*ipcg.Content
}

// Decode fills a message, which is a pointer. It takes any bytes.
func Decode(data []byte, message any) (err error) {
	defer catch(&err)
	d := decoder{in: data, texts: string(data), budget: 1<<20 + maxGrowth*len(data), shapes: map[string]*ipcg.Shape{}, table: map[string]*ipcg.Content{}}
	d.value(reflect.ValueOf(message).Elem(), 0)
	var table []*ipcgdoc.Shape
	d.value(reflect.ValueOf(&table).Elem(), 0)
	for _, s := range table {
		d.insist(s != nil)
		content := &ipcg.Content{Text: s.Text, Open: s.Open, Problem: s.Problem}
		for _, f := range s.Fields {
			content.Fields = append(content.Fields, ipcg.Field{Name: f.Name, Repeats: f.Repeats, Shape: d.shape(f.Shape)})
		}
		d.table[s.Name] = content
	}
	for name := range d.shapes {
		d.insist(d.table[name] != nil)
	}
	d.insist(d.at == len(data))
	return nil
}

func (*decoder) insist(holds bool) {
	if !holds {
		panic(fault{errDamaged})
	}
}

func (d *decoder) shape(name string) *ipcg.Shape {
	if table := d.table; name != "" && d.shapes[name] == nil {
		d.shapes[name] = ipcg.NewShape(func() ipcg.Content { return *table[name] })
	}
	return d.shapes[name]
}

func (d *decoder) take(n int) []byte {
	d.insist(n >= 0 && n <= len(d.in)-d.at)
	d.at += n
	return d.in[d.at-n : d.at : d.at]
}

func (d *decoder) number() uint64 {
	n, size := binary.Uvarint(d.in[d.at:])
	d.insist(size > 0)
	d.at += size
	return n
}

// count reads the length of something whose items each take a byte at least.
func (d *decoder) count() int {
	n := d.number()
	d.insist(n <= uint64(len(d.in)-d.at))
	return int(n)
}

func (d *decoder) flag() bool { return d.take(1)[0] != 0 }

func (d *decoder) text() string {
	length := len(d.take(d.count()))
	return d.texts[d.at-length : d.at]
}

func (d *decoder) spend(t reflect.Type, n int) {
	d.budget -= n * int(t.Size())
	d.insist(d.budget >= 0)
}

func (d *decoder) value(v reflect.Value, depth int) {
	if depth > maxDepth {
		panic(fault{errTooDeep})
	}
	switch v.Kind() {
	case reflect.String:
		v.SetString(d.text())
	case reflect.Bool:
		v.SetBool(d.flag())
	case reflect.Int, reflect.Int64:
		v.SetInt(int64(d.number()))
	case reflect.Uint, reflect.Uint64:
		v.SetUint(d.number())
	case reflect.Float64:
		f := math.Float64frombits(d.number())
		d.insist(!math.IsNaN(f) && !math.IsInf(f, 0)) // no report could hold it
		v.SetFloat(f)
	case reflect.Struct:
		d.fields(v, depth+1)
	case reflect.Pointer:
		if v.Type() == shapeType {
			v.Set(reflect.ValueOf(d.shape(d.text())))
		} else if d.flag() {
			d.spend(v.Type().Elem(), 1)
			v.Set(reflect.New(v.Type().Elem()))
			d.value(v.Elem(), depth+1)
		}
	case reflect.Slice:
		d.list(v, depth+1)
	case reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
		for range d.count() {
			key, item := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
			d.value(key, depth+1)
			d.value(item, depth+1)
			v.SetMapIndex(key, item)
		}
	default:
		panic(fault{fmt.Errorf("a %s cannot be received", v.Type())})
	}
}

func (d *decoder) list(v reflect.Value, depth int) {
	n := d.count()
	if v.Type().Elem().Kind() == reflect.Uint8 {
		v.SetBytes(d.take(n))
		return
	}
	d.spend(v.Type().Elem(), n)
	if v.SetZero(); n == 0 {
		v.Set(reflect.MakeSlice(v.Type(), 0, 0))
	}
	v.Grow(n) // in place, where a new slice would cost an allocation more
	v.SetLen(n)
	v.SetCap(n)
	for i := range n {
		d.value(v.Index(i), depth)
	}
}

func (d *decoder) fields(v reflect.Value, depth int) {
	fields := d.fieldsOf(v.Type())
	for d.flag() {
		head := d.take(8)
		key, end := binary.LittleEndian.Uint32(head), d.at+int(binary.LittleEndian.Uint32(head[4:]))
		for _, f := range fields {
			if f.key == key {
				d.value(v.Field(f.index), depth)
				d.insist(d.at == end)
				break
			}
		}
		d.take(end - d.at)
	}
}
