//go:build js && wasm

package store

import (
	"context"
	"errors"
	"fmt"
	"syscall/js"

	"github.com/hack-pad/go-indexeddb/idb"
)

const (
	databaseName    = "tailgauge"
	databaseVersion = 1
)

// transaction spans every part. Its methods panic on failure, as go-indexeddb itself does in places, and transact
// turns both into an error. No wait takes a context that can end: Await would then report success.
type transaction struct{ *idb.Transaction }

// transact returns nil only once the transaction has completed. It holds the database open no longer than that,
// so that no tab can block another's deletion or upgrade.
func transact(mode idb.TransactionMode, work func(*transaction)) (err error) {
	defer catch(&err)
	opening, release := context.WithCancel(context.Background())
	defer release()
	db := must(must(factory().Open(opening, databaseName, databaseVersion, createParts)).Await(context.Background()))
	defer db.Close()

	options := idb.TransactionOptions{Mode: mode, Durability: idb.DurabilityStrict}
	t := &transaction{must(db.TransactionWithOptions(options, parts[0], parts[1:]...))}
	if err := t.attempt(work); err != nil {
		_ = t.Abort() // Without it, the writes before the failure would be committed.
		return err
	}
	return t.Await(context.Background())
}

// createParts hides its errors, which go-indexeddb would raise as a panic inside a callback. A part that is
// missing fails the transaction that follows.
func createParts(db *idb.Database, _, _ uint) error {
	for _, part := range parts {
		_, _ = db.CreateObjectStore(part, idb.ObjectStoreOptions{})
	}
	return nil
}

// factory stands in for idb.Global, which remembers a failure for good.
func factory() *idb.Factory {
	global := js.Global().Get("Reflect").Call("get", js.Global(), "indexedDB") // Unlike Get, Call survives a throw.
	if !global.Truthy() {
		panic(errors.New("NotSupportedError: there is no IndexedDB"))
	}
	return must(idb.WrapFactory(global))
}

func (t *transaction) attempt(work func(*transaction)) (err error) {
	defer catch(&err)
	work(t)
	return nil
}

func (t *transaction) keys(part string) []js.Value {
	return must(must(must(t.ObjectStore(part)).GetAllKeys()).Await(context.Background()))
}

func (t *transaction) get(part string, key js.Value) js.Value {
	return must(must(must(t.ObjectStore(part)).Get(key)).Await(context.Background()))
}

// put waits for its request, since a transaction that is aborted with no error passes for a completed one.
func (t *transaction) put(part string, key, record js.Value) {
	must(must(must(t.ObjectStore(part)).PutKey(key, record)).Await(context.Background()))
}

func (t *transaction) remove(part string, key js.Value) {
	must(must(must(t.ObjectStore(part)).Delete(key)).Request.Await(context.Background()))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// catch words a panic as "Name: message" where it comes from an exception of the browser.
func catch(err *error) {
	cause := recover()
	if cause == nil {
		return
	}
	failure, _ := cause.(error)
	if thrown, ok := errors.AsType[js.Error](failure); ok {
		cause = thrown.Call("toString").String()
	}
	*err = fmt.Errorf("%v", cause)
}
