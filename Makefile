# Debian's python3-numpy, python3-scipy and gnuradio install for this interpreter.
PYTHON ?= /usr/bin/python3
TARGETS := linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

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

# The kernels, docs/blocks.md and docs/commands.md.
generate:
	go generate ./...

# Every figure of the four papers, and docs/claims.md.
reproduce:
	go run ./cmd/internal/reproduce

# The tables of docs/performance.md. Add AFF3CT=PATH to include that peer. Run it on an idle machine.
bench: build
	$(PYTHON) testdata/bench/speed.py bin/risflow $(if $(AFF3CT),--aff3ct "$(AFF3CT)")

dist:
	rm -rf dist
	set -e; for target in $(TARGETS); do \
		name=risflow-$${target%/*}-$${target#*/}; \
		mkdir -p dist/$$name; \
		GOOS=$${target%/*} GOARCH=$${target#*/} CGO_ENABLED=0 go build -trimpath -o dist/$$name/ ./cmd/risflow; \
		cp -R README.md docs dist/$$name/; \
		case $$target in \
			windows/*) (cd dist && zip -qr $$name.zip $$name) ;; \
			*) tar -C dist -czf dist/$$name.tar.gz $$name ;; \
		esac; \
		rm -r dist/$$name; \
	done
	cd dist && { sha256sum risflow-* || shasum -a 256 risflow-*; } >SHA256SUMS
