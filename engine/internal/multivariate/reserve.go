//go:build !js

package multivariate

// reserve is needed only in WebAssembly.
func reserve(int) {}
