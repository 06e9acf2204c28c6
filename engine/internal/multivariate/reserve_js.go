package multivariate

import "runtime"

// reserved is the most that the heap has been grown by. WebAssembly memory never shrinks.
var reserved = 32 << 20

// reserve makes room, in one step, for the fits of so many asset-days. Left alone the heap grows by
// a few megabytes at a time and V8 collects its own garbage at each, which took a quarter of a 500-asset run.
func reserve(cells int) {
	const bytesPerCell, most = 176, 256 << 20
	if bytes := min(cells*bytesPerCell, most); bytes > reserved {
		reserved = bytes
		runtime.KeepAlive(make([]byte, bytes))
		runtime.GC()
	}
}
