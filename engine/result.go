package engine

import (
	"fmt"
	"hash/fnv"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/model"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

// Version is the engine's version.
const Version = "0.1.0"

type (
	// Error is a failure that a user can act on.
	Error = fault.Error
	// Fix is a ready-made change to a request.
	Fix = fault.Fix
	// MessagePart is a piece of a message.
	MessagePart = fault.Part
	// Warning qualifies a figure without withholding it.
	Warning = fault.Warning
	// ModelInfo presents a model to users.
	ModelInfo = model.Info
)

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

// Curve is a line to plot.
type Curve struct {
	// X holds the horizontal coordinates.
	X Vector `json:"x"`
	// Y holds the vertical coordinates.
	Y Vector `json:"y"`
}

// newRecord takes a request whose defaults are filled in and whose data is set to nil.
func newRecord(request any, data *Table, warnings []Warning) Record {
	return Record{
		Warnings: append([]Warning{}, warnings...),
		Run:      Run{Version: Version, Request: request, DataHash: hashTable(data)},
	}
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
