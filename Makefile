# Debian's python3-numpy, python3-scipy and gnuradio install for this interpreter.
PYTHON ?= /usr/bin/python3

.PHONY: build test check ci generate reproduce bench dist

build:
	go build -o bin/risflow ./cmd/risflow

test:
	go test ./...

# Every reference value at its full number of trials.
check: build
	$(PYTHON) testdata/reference/check.py bin/risflow testdata/reference/values.csv
	$(PYTHON) testdata/reference/check.py bin/risflow testdata/reference/more-values.csv

ci:
	.ci/run

# The kernels, docs/blocks.md, docs/commands.md, and additions to testdata/api.
generate:
	go generate ./...

# Every figure of the four papers, and docs/claims.md.
reproduce:
	go run ./cmd/internal/reproduce -fresh

# The tables of docs/performance.md. Add AFF3CT=PATH to include that peer. Run it on an idle machine.
bench: build
	$(PYTHON) testdata/bench/speed.py bin/risflow $(if $(AFF3CT),--aff3ct "$(AFF3CT)")

# An archive for each of Linux, macOS and Windows on amd64 and arm64, with checksums, in dist/.
dist:
	go run ./cmd/internal/dist
