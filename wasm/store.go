//go:build js && wasm

package main

import (
	"syscall/js"

	"github.com/tailgauge/tailgauge/engine"
	"github.com/tailgauge/tailgauge/wasm/internal/store"
)

// useStore takes a StoreCall (web/sdk/protocol.ts) and a function to give the answer to. The answer comes later,
// since the browser can reply only after this call has returned.
func useStore(args []js.Value) (any, error) {
	call, reply := args[0], args[1]
	go func() {
		reply.Invoke(answer(func() (any, error) {
			value, err := askStore(call)
			if err != nil {
				return nil, &engine.Error{Code: "storage", Message: err.Error()}
			}
			return value, nil
		}))
	}()
	return nil, nil
}

func askStore(call js.Value) (any, error) {
	switch id := call.Get("id"); call.Get("action").String() {
	case "load":
		return store.Load(id)
	case "save":
		return store.Save(id, call.Get("base").String(), call.Get("records"))
	case "remove":
		return nil, store.Remove(id)
	case "erase":
		return nil, store.Erase()
	default:
		return store.List()
	}
}
