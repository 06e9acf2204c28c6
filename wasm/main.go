//go:build js && wasm

// Command wasm is the engine as a WebAssembly module. It publishes a few functions on the worker's global
// "tailgauge", for web/sdk/bridge.ts to call, and knows no operation by name.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"syscall/js"

	"github.com/tailgauge/tailgauge/engine"
	"github.com/tailgauge/tailgauge/wasm/internal/parcel"
)

// stamp is set by the build, which gives the script the same value: each refuses any other.
var stamp string

// A heap this much larger than it need be is collected a fifth as often. Its pages are never touched.
const ballastBytes = 16 << 20

// exports are the functions that JavaScript can call. Each returns {value} or {error}, the error as JSON.
var exports = map[string]func(args []js.Value) (any, error){
	"open":   openJob,
	"run":    runUnit,
	"add":    addPart,
	"result": jobResult,
	"close":  closeJob,
	"store":  useStore,
}

func main() {
	ballast := make([]byte, ballastBytes)
	published := map[string]any{"stamp": stamp}
	for name, export := range exports {
		published[name] = js.FuncOf(func(_ js.Value, args []js.Value) any {
			return answer(func() (any, error) { return export(args) })
		})
	}
	js.Global().Set("tailgauge", published)
	<-make(chan struct{})
	runtime.KeepAlive(ballast)
}

// answer reports the outcome of a call. A panic that escaped would end the module.
func answer(call func() (any, error)) (outcome map[string]any) {
	defer func() {
		if cause := recover(); cause != nil {
			outcome = failure(fmt.Errorf("%v", cause))
		}
	}()
	value, err := call()
	if err != nil {
		return failure(err)
	}
	return map[string]any{"value": value}
}

func failure(err error) map[string]any {
	known, ok := errors.AsType[*engine.Error](err)
	if !ok {
		known = &engine.Error{
			Code:    "internal",
			Message: fmt.Sprintf("Tailgauge failed unexpectedly (%v). Your data is unchanged; please report this.", err),
		}
	}
	text, err := json.Marshal(known)
	if err != nil {
		return failure(err)
	}
	return map[string]any{"error": string(text)}
}

func bytesFromJS(array js.Value) []byte {
	data := make([]byte, array.Length())
	js.CopyBytesToGo(data, array)
	return data
}

var uint8Array = js.Global().Get("Uint8Array")

func bytesToJS(data []byte) js.Value {
	array := uint8Array.New(len(data))
	js.CopyBytesToJS(array, data)
	return array
}

func parcelFromJS(from js.Value) (parcel.Parcel, error) {
	p := parcel.Parcel{JSON: bytesFromJS(from.Get("json"))}
	if err := json.Unmarshal([]byte(from.Get("index").String()), &p.Blobs); err != nil {
		return p, err
	}
	blobs := from.Get("blobs")
	for i := range p.Blobs {
		p.Blobs[i].Data = bytesFromJS(blobs.Index(i))
	}
	return p, nil
}

func parcelToJS(value any) (any, error) {
	p, err := parcel.Pack(value)
	if err != nil {
		return nil, err
	}
	index, err := json.Marshal(append([]parcel.Blob{}, p.Blobs...))
	if err != nil {
		return nil, err
	}
	blobs := make([]any, len(p.Blobs))
	for i, blob := range p.Blobs {
		blobs[i] = bytesToJS(blob.Data)
	}
	return map[string]any{"json": bytesToJS(p.JSON), "index": string(index), "blobs": blobs}, nil
}
