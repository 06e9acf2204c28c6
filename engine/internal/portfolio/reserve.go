//go:build !js

package portfolio

// reserve is needed only in WebAssembly.
func reserve(int) {}
