package engine

import (
	"fmt"
	"hash/fnv"
	"reflect"

	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// Version is the engine's version.
const Version = "0.1.0"

// Record is what every result carries.
type Record struct {
	// Warnings qualify the figures.
	Warnings []Warning `json:"warnings"`
	// Run is what is needed to reproduce the result.
	Run Run `json:"run"`
}

// Run is what is needed to reproduce a result.
type Run struct {
	// Version is the engine's version.
	Version string `json:"version"`
	// Request is the request with its defaults filled in, less its data.
	Request any `json:"request"`
	// DataHash identifies the data: a checksum of its dates, names, kinds and values.
	DataHash string `json:"dataHash,omitempty"`
}

// newRecord takes a request whose defaults are filled in, and records it less its data.
func newRecord[Request any](request Request, warnings []Warning) Record {
	var data *Table
	if field := reflect.ValueOf(&request).Elem().FieldByName("Data"); field.IsValid() {
		data, _ = reflect.TypeAssert[*Table](field)
		field.SetZero()
	}
	return Record{Warnings: append([]Warning{}, warnings...), Run: Run{Version: Version, Request: request, DataHash: hashTable(data)}}
}

func hashTable(data *Table) string {
	if data == nil {
		return ""
	}
	hash := fnv.New128a()
	var labels wire.Writer
	for _, date := range data.Dates {
		labels.Text(date)
	}
	for _, series := range data.Series {
		labels.Text(series.Name)
		labels.Text(series.Kind)
		labels.Int(int(wire.Digest(series.Values)))
	}
	_, _ = hash.Write(labels.Bytes())
	return fmt.Sprintf("%x", hash.Sum(nil))
}
