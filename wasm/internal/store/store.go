//go:build js && wasm

// Package store keeps workspaces in the browser's IndexedDB.
//
// A workspace is three records under one key: a small entry for lists, the state, and the files, which are
// rewritten only when they change. The records stay JavaScript values, so a large file is never copied into Go.
// Every function waits for the browser: call it from a goroutine, never from a JavaScript callback.
package store

import (
	"context"
	"syscall/js"

	"github.com/hack-pad/go-indexeddb/idb"
)

// The object stores.
const (
	entryPart = "entry"
	statePart = "state"
	filesPart = "files"
)

var parts = []string{entryPart, statePart, filesPart}

// List returns the entry of every workspace.
func List() ([]any, error) {
	var entries []any
	err := transact(idb.TransactionReadOnly, func(t *transaction) {
		for _, key := range t.keys(entryPart) {
			entries = append(entries, t.get(entryPart, key))
		}
	})
	return entries, err
}

// Load returns a workspace's records by part. They are undefined if there is no such workspace.
func Load(id js.Value) (map[string]any, error) {
	records := map[string]any{}
	err := transact(idb.TransactionReadOnly, func(t *transaction) {
		for _, part := range parts {
			records[part] = t.get(part, id)
		}
	})
	return records, err
}

// Save writes all the given records or none, and returns once they are on disk. The given entry's fields are laid
// over those of the stored one. If the stored revision is not base ("" for a new workspace), another tab has
// written since: nothing is changed, and saved is false.
func Save(id js.Value, base string, records js.Value) (saved bool, err error) {
	err = transact(idb.TransactionReadWrite, func(t *transaction) {
		entry, revision := t.get(entryPart, id), ""
		if entry.Truthy() {
			revision = entry.Get("revision").String()
		}
		if saved = revision == base; !saved {
			return
		}
		object := js.Global().Get("Object")
		t.put(entryPart, id, object.Call("assign", object.New(), entry, records.Get(entryPart)))
		for _, part := range []string{statePart, filesPart} {
			if record := records.Get(part); !record.IsUndefined() {
				t.put(part, id, record)
			}
		}
	})
	return saved && err == nil, err
}

// Remove deletes one workspace.
func Remove(id js.Value) error {
	return transact(idb.TransactionReadWrite, func(t *transaction) {
		for _, part := range parts {
			t.remove(part, id)
		}
	})
}

// Erase deletes the database itself.
func Erase() (err error) {
	defer catch(&err)
	return must(factory().DeleteDatabase(databaseName)).Await(context.Background())
}
