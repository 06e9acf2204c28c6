# Needs Go, Node 20.6 or later, and make. `make help` lists the targets.

$(foreach tool,go node npm,$(if $(shell command -v $(tool)),,$(error Building Tailgauge needs $(tool) on PATH; see docs/install.md)))

# Go fetches this toolchain like any module. It has WebAssembly's SIMD; nojsonv2 keeps the fields that errors name as they are.
export GOTOOLCHAIN := go1.27.3
export GOEXPERIMENT := simd,nojsonv2

# The linter refuses code for a newer Go than it was built with.
GOLANGCI_VERSION := v2.15.0
GOLANGCI := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/tailgauge/golangci-lint-$(GOLANGCI_VERSION)-$(GOTOOLCHAIN)/golangci-lint

RELEASE := e8086e0

TS := node --import ./build/typescript.js
BIN := node_modules/.bin
MODULES := node_modules/.installed-$(firstword $(shell cksum package-lock.json))
WASM := GOOS=js GOARCH=wasm

sources = $(shell find $(1) -type f ! -name '*_test.go' ! -name '*.test.ts' ! -name '*.gen.ts' ! -path '*/testdata/*')
GO_SOURCES := go.mod go.sum $(call sources,engine internal wasm)
SDK_SOURCES := package.json $(call sources,web/sdk) $(wildcard build/*.ts)

# Narrow a target with these, as in `make test-go PKG=./engine/internal/law`.
PKG ?= ./...
FILES ?= .
T ?= $(sort $(shell find web build -name '*.test.ts' ! -path '*/elsewhere/*'))

.DELETE_ON_ERROR:
.PHONY: api build help run cli package dist generate drift test test-go test-wasm test-web test-elsewhere chromium lint lint-go lint-web types format bench screenshot clean

build: cli dist/tailgauge.html ## build the command line, the site and the single file into dist/

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-10s %s\n", $$1, $$2 }' Makefile

run: build ## build the page and serve it on loopback (PORT=8080)
	@$(TS) build/run.ts

cli: dist/tailgauge.wasm dist/cli.js ## build only the engine, its scripts and the command line

package: cli dist/types/index.d.ts ## build what the npm package holds

dist: build ## zip the site into dist/tailgauge-site.zip
	@$(TS) build/zip.ts

generate: dist/.stamp ## write the TypeScript types and docs/reference.md from the Go structs
	$(TS) build/reference.ts

test: lint test-go test-wasm test-web ## run the checks and tests, but for test-elsewhere

test-go: ## run the Go tests natively (PKG=...)
	go test $(PKG)

# The environment is cleared because Go's wasm runner has room for only 8 KB of it.
# The recipe asks for GOROOT itself, as make's shell function would not see the toolchain above.
test-wasm: ## run the Go tests under js/wasm (PKG=...)
	$(WASM) go test -exec "env -i 'PATH=$(PATH)' '$$(go env GOROOT)/lib/wasm/go_js_wasm_exec'" $(PKG)

test-web: build chromium ## run the tests in Node and Chromium (T=FILE)
	$(TS) --test --test-concurrency=1 --test-reporter=spec $(T)

test-elsewhere: build chromium ## run the tests in Firefox, WebKit and MkDocs (Linux)
	@$(TS) build/install-elsewhere.ts
	$(TS) --test --test-concurrency=1 --test-reporter=spec web/test/elsewhere/*.test.ts

chromium: $(MODULES)
	@$(TS) build/install-chromium.ts

lint: lint-go lint-web types drift ## run the linters and the type check

lint-go: $(GOLANGCI)
	$(GOLANGCI) run $(PKG)
	$(if $(findstring engine,$(PKG)),,$(WASM) $(GOLANGCI) run $(PKG))

lint-web: $(MODULES)
	$(BIN)/biome check --error-on-warnings $(FILES)

types: dist/.stamp
	$(BIN)/tsc

drift: dist/.stamp
	$(TS) build/reference.ts --check

api: ## hold the Go API to that of the last release
	build/api.sh $(RELEASE)

format: $(MODULES) ## format the TypeScript and CSS (FILES=...)
	$(BIN)/biome check --write $(FILES)

bench: build ## measure speed and memory against the targets (B=NAME, CSV=FILE)
	@$(TS) build/bench/main.ts --only "$(B)" --csv "$(CSV)"

screenshot: build chromium ## retake docs/screenshot.png
	$(TS) build/screenshot.ts

clean: ## remove what was built
	rm -rf dist web/sdk/*.gen.ts

# Without --ignore-scripts, npm would run the package's own prepare script, which runs make.
$(MODULES):
	npm ci --ignore-scripts --include=dev --no-audit --no-fund
	@touch $@

$(GOLANGCI):
	GOBIN="$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)

dist/.stamp: Makefile $(GO_SOURCES) build/generate.ts web/sdk/bridge.ts web/sdk/parcel.ts | $(MODULES)
	$(TS) build/generate.ts

# SYMBOLS=1 keeps the function names, for profiles: `make -W dist/.stamp cli SYMBOLS=1`.
dist/tailgauge.wasm: dist/.stamp build/compile.ts build/wasm.ts build/libraries.ts $(wildcard web/sdk/libraries*.ts) $(MODULES)
	$(TS) build/wasm.ts

dist/cli.js: dist/.stamp $(SDK_SOURCES) $(call sources,web/cli) $(MODULES)
	$(TS) build/package.ts

dist/types/index.d.ts: dist/.stamp $(SDK_SOURCES) $(MODULES)
	$(TS) build/declarations.ts

dist/tailgauge.html: dist/tailgauge.wasm $(SDK_SOURCES) $(call sources,web docs) $(wildcard README.md) build/manual.css $(MODULES)
	$(TS) build/site.ts
