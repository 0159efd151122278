package verify

import (
	"testing"

	ft "github.com/reco/reco/internal/flowtest"
	"github.com/reco/reco/ipcg"
)

// A failure that leaves the handler of a handler goes on to the caller, and not back into the first handler.
func TestHandlerOfAHandler(t *testing.T) {
	gone, read := ft.Set("gone", "property p", "1"), ft.Log("read", "property p")
	finish := ipcg.Handler{Resume: ipcg.ResumeFinish}
	for name, inner := range map[string]ft.Step{
		"rethrows": ft.Handler("inner", ipcg.Handler{Resume: ipcg.ResumeRethrow}, gone),
		"fails":    ft.Handler("inner", finish, gone, ft.End("fail", ipcg.EndFail)),
	} {
		for seen, caller := range map[bool]steps{false: nil, true: {ft.Handler("last", finish, again(read))}} {
			local := ft.Local("l", ft.Send("first"), ft.Handler("outer", finish, read, ft.Send("second"), inner))
			x := build(append(steps{ft.Call("call", "l", ipcg.CallOnce), local}, caller...))
			flows := [2]*ipcg.Index{x, without(t, x)}
			for _, explore := range []bool{false, true} {
				if got := (check{flows: flows, explore: explore}).run(); (got.Verdict == equivalent) == seen {
					t.Errorf("the inner handler %s, the write is seen: %t, got %s: %s", name, seen, got.Verdict, got.Reason)
				}
			}
		}
	}
}
