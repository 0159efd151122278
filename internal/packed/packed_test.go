package packed

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/reco/reco/ipcg"
)

// fill gives every field below v a random value, be it zero.
func fill(random *rand.Rand, v reflect.Value, depth int) {
	if random.IntN(5) == 0 || depth > 12 {
		return
	}
	switch v.Kind() {
	case reflect.String:
		v.SetString(strings.Repeat(fmt.Sprint(random.Int()), 1+random.IntN(9)))
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Int:
		v.SetInt(random.Int64() - 1<<62)
	case reflect.Float64:
		v.SetFloat(random.NormFloat64())
	case reflect.Struct:
		for i := range v.NumField() {
			if v.Type().Field(i).IsExported() && v.Type() != reflect.TypeFor[ipcg.Engine]() {
				fill(random, v.Field(i), depth+1)
			}
		}
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(random, v.Elem(), depth+1)
	case reflect.Slice:
		length := []int{0, 1, 2, 9}[random.IntN(4)]
		v.Set(reflect.MakeSlice(v.Type(), length, length))
		for i := range length {
			fill(random, v.Index(i), depth+1)
		}
	default:
		panic("the model has a new kind of field: " + v.Type().String())
	}
}

func TestEveryFieldComesBack(t *testing.T) {
	for seed := range uint64(100) {
		f := &ipcg.Flow{Engine: ipcg.Engine{Frozen: "for a reason"}}
		fill(rand.New(rand.NewPCG(seed, 1)), reflect.ValueOf(f).Elem(), 0)
		if !reflect.DeepEqual(Pack(f).Unpack(), f) {
			t.Fatalf("seed %d: the flow has changed; does model.go name all fields?", seed)
		}
	}
}

func TestLongListsAndShapesStayShared(t *testing.T) {
	reads, shape := make(ipcg.Set, 100), ipcg.NewShape(nil)
	f := Pack(&ipcg.Flow{Nodes: []*ipcg.Node{
		{Own: ipcg.Effects{Reads: reads, Writes: reads[:50]}}, {Body: ipcg.Body{Output: shape, Derivations: []ipcg.Derivation{{From: reads}}}},
	}}).Unpack()
	own, body := f.Nodes[0].Own, f.Nodes[1].Body
	if &own.Reads[0] != &body.Derivations[0].From[0] || len(own.Writes) != 50 || body.Output != shape {
		t.Error("the flow has copies, or a list of the wrong length")
	}
}

func TestSomeFlowsAreNotPacked(t *testing.T) {
	repeats, text := &ipcg.Flow{}, strings.Repeat("x", 1<<20)
	for range 100 {
		repeats.Nodes = append(repeats.Nodes, &ipcg.Node{Name: text})
	}
	if Pack(repeats) != nil || Pack(&ipcg.Flow{Engine: ipcg.Engine{Markup: func() *ipcg.Markup { return nil }}}) != nil {
		t.Error("a flow of 100 MiB, or one with a function, is packed")
	}
}
