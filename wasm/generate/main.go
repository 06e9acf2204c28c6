// Command generate describes the engine's operations for the other side of the bridge, from the Go structs and
// their doc comments. It prints JSON, which build/generate.ts turns into types, help and the reference.
package main

import (
	"encoding/json"
	"log"
	"os"
)

func main() {
	log.SetFlags(0)
	sources, err := readSources("engine")
	if err != nil {
		log.Fatal(err)
	}
	if err := json.NewEncoder(os.Stdout).Encode(describe(sources)); err != nil {
		log.Fatal(err)
	}
}
