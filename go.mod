module github.com/tailgauge/tailgauge

go 1.26

require (
	gonum.org/v1/gonum v0.17.0
	pgregory.net/rapid v1.2.0
)

require golang.org/x/tools v0.30.0 // indirect
