module github.com/tailgauge/tailgauge

go 1.26

require (
	github.com/hack-pad/go-indexeddb v0.3.2
	gonum.org/v1/gonum v0.17.0
	pgregory.net/rapid v1.2.0
)

require (
	github.com/hack-pad/safejs v0.1.0 // indirect
	golang.org/x/tools v0.30.0 // indirect
)
