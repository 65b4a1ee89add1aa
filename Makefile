GO ?= go
STATICCHECK ?= $(GO) run honnef.co/go/tools/cmd/staticcheck@v0.8.2

.PHONY: build test lint demo conformance differential bench clean

build:
	CGO_ENABLED=0 $(GO) build -trimpath -o bin/ ./cmd/cobc-bc ./cmd/cobvm

test:
	$(GO) test ./...

lint:
	@unformatted=$$("$$($(GO) env GOROOT)/bin/gofmt" -l .) || exit 1; \
	if [ -n "$$unformatted" ]; then echo "Run gofmt -w on:" $$unformatted >&2; exit 1; fi
	$(GO) vet ./...
	$(STATICCHECK) ./...

demo: build
	bin/cobc-bc compile -o bin/demo.cbx examples/demo.cob
	bin/cobvm run bin/demo.cbx

# make conformance CCVS=DIR [MODULES="NC SM IC222A"] [FLAGS=--keep]
conformance: build
	@test -n "$(CCVS)" || { echo "Name the NIST suite's folder: make conformance CCVS=DIR" >&2; exit 2; }
	$(GO) run ./bench/cmd/conformance $(FLAGS) "$(CCVS)" $(MODULES)

# make differential [FLAGS="--seed 2 --statements 5000"]
differential: build
	$(GO) run ./bench/cmd/differential $(FLAGS)

# make bench [WORKLOADS="interest payroll"] [FLAGS="--engine interp --rounds 5"]
bench: build
	$(GO) run ./bench/cmd/compare $(FLAGS) $(WORKLOADS)

clean:
	rm -rf bin
