package engine

import (
	"context"
	"maps"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/reader"
	"github.com/tailgauge/tailgauge/engine/internal/table"
	"github.com/tailgauge/tailgauge/engine/internal/task"
)

// ReadRequest asks for the series in some files.
type ReadRequest struct {
	// Files are joined by date.
	Files []InputFile `json:"files,omitempty"`
	TextOptions
	SeriesOptions
	// PerFile holds overrides for single files, which come before those for all.
	PerFile []FileOptions `json:"perFile,omitempty"`
}

// ReadResult is a table with its values as written, and what was assumed in reading it.
type ReadResult struct {
	Table
	// Step is the usual distance between rows: day, week, month, quarter, year, or period where there is none.
	Step string `json:"step"`
	// Forecasts is set where the series look like outcomes and their VaR forecasts, as assess takes them.
	Forecasts *ForecastColumns `json:"forecasts,omitempty"`
	ReadRecord
}

// ReadRecord is what every reading reports.
type ReadRecord struct {
	// Notes say what was assumed.
	Notes []ReadNote `json:"notes"`
	// Skipped lists the rows and cells left out, up to 200 a file.
	Skipped []SkippedRow `json:"skipped"`
	Record
}

// Read finds the series in files as people download and save them, and joins them by date.
// Pass &result.Table as the Data of other requests.
func Read(ctx context.Context, request ReadRequest) (*ReadResult, error) {
	return task.Perform(ctx, task.Quick(read), request)
}

func read(request ReadRequest) (*ReadResult, error) {
	options, err := request.optionsByFile()
	if err != nil {
		return nil, err
	}
	data, report, err := reader.Histories(request.Files, options)
	if err != nil {
		return nil, err
	}
	names := table.Names(data)
	for _, name := range slices.Sorted(maps.Keys(request.Kinds)) {
		if !slices.Contains(names, name) {
			return nil, fault.Unknown("series", "kinds", name, names)
		}
	}
	step, doubts := table.Inspect(data)
	result := &ReadResult{Table: *data, Step: step, Forecasts: reader.FindForecasts(names)}
	if result.Forecasts == nil {
		report.Warnings = append(report.Warnings, doubts...)
	}
	request.Files = nil
	result.ReadRecord = newReadRecord(request, data, report)
	return result, nil
}

func (request ReadRequest) optionsByFile() ([]FileOptions, error) {
	if len(request.Files) == 0 {
		return nil, fault.Bad("files", "There is no file to read. Give a CSV, a workbook or pasted text.")
	}
	if err := table.CheckSize(len(request.Files), 1); err != nil {
		return nil, err
	}
	options, names := make([]FileOptions, len(request.Files)), make([]string, len(request.Files))
	for i, file := range request.Files {
		names[i] = file.Name
	}
	for _, own := range request.PerFile {
		i := slices.Index(names, own.File)
		if i < 0 {
			return nil, fault.Unknown("file", "perFile", own.File, names)
		}
		options[i] = own
	}
	for i := range options {
		options[i] = options[i].Over(FileOptions{TextOptions: request.TextOptions, SeriesOptions: request.SeriesOptions})
	}
	return options, nil
}

func newReadRecord[Request any](request Request, data *Table, report reader.Report) ReadRecord {
	record := newRecord(request, report.Warnings)
	record.Run.DataHash = hashTable(data)
	return ReadRecord{Notes: append([]ReadNote{}, report.Notes...), Skipped: append([]SkippedRow{}, report.Skipped...), Record: record}
}
