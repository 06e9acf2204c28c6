# Needs Go, Node 20 and make. `make help` lists the targets.

GOLANGCI_VERSION := v2.15.0
GOLANGCI := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/tailgauge/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint

TS := node --import ./build/typescript.js
BIN := node_modules/.bin
MODULES := node_modules/.package-lock.json
WASM := GOOS=js GOARCH=wasm

# Narrow a target with these, as in `make test-go PKG=./engine/internal/law`.
PKG ?= ./...
FILES ?= .
T ?= $(shell find web build -name '*.test.ts')

.PHONY: help build lint lint-go lint-web types format test-go test-wasm test-web clean

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-10s %s\n", $$1, $$2 }' Makefile

# Without --ignore-scripts, npm would run the package's own prepare script, which runs make.
$(MODULES): package-lock.json
	npm ci --ignore-scripts --include=dev --no-audit --no-fund
	@touch $@

$(GOLANGCI):
	GOBIN="$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)

lint: lint-go lint-web types ## run the linters and the type check

lint-go: $(GOLANGCI)
	$(GOLANGCI) run $(PKG)

lint-web: $(MODULES)
	$(BIN)/biome check --error-on-warnings $(FILES)

types: $(MODULES)
	$(BIN)/tsc

format: $(MODULES) ## format the sources
	$(BIN)/biome check --write $(FILES)

test-go:
	go test $(PKG)

test-wasm:
	$(WASM) go test -exec "env -i PATH=$(PATH) $(shell go env GOROOT)/lib/wasm/go_js_wasm_exec" $(PKG)

test-web: $(MODULES)
	$(TS) --test --test-concurrency=1 $(T)

clean: ## remove what was built
	rm -rf dist
