#!/usr/bin/env bash
# Fails if a Go program written against the given release would no longer compile.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

GOBIN="$work" go install golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5
go build -o "$work/flatapi" ./build/flatapi
mkdir "$work/release" "$work/flat"
git archive "$1" | tar -x -C "$work/release"
(cd "$work/release" && "$work/flatapi") >"$work/flat/engine.go"
(cd "$work/flat" && go mod init engine 2>/dev/null && "$work/apidiff" -w "$work/released" .)
"$work/flatapi" >"$work/flat/engine.go"
(cd "$work/flat" && "$work/apidiff" -incompatible "$work/released" .) >"$work/breaks"
if grep -v '^- Version: value change' "$work/breaks"; then exit 1; fi
