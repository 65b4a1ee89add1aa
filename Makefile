GO ?= go
STATICCHECK ?= $(GO) run honnef.co/go/tools/cmd/staticcheck@v0.8.2
PREFIX ?= /usr/local
TARGETS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64 windows-arm64
COMMANDS = ./cmd/cobc-bc ./cmd/cobvm
VERSION := $(shell sed -n 's/^const Version = "\(.*\)"$$/\1/p' cmd/internal/cli/command.go)

.PHONY: build install uninstall dist cross test test-dap race lint demo conformance differential bench clean

build:
	CGO_ENABLED=0 $(GO) build -trimpath -o bin/ $(COMMANDS)

install: build
	install -d "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 bin/cobc-bc bin/cobvm "$(DESTDIR)$(PREFIX)/bin"

uninstall:
	rm -f "$(DESTDIR)$(PREFIX)/bin/cobc-bc" "$(DESTDIR)$(PREFIX)/bin/cobvm"

# make dist [TARGETS="linux-arm64 windows-amd64"]
dist:
	rm -rf dist
	@set -e; for target in $(TARGETS); do \
		name=cobvm-$(VERSION)-$$target; echo "dist/$$name"; \
		CGO_ENABLED=0 GOOS=$${target%-*} GOARCH=$${target#*-} $(GO) build -trimpath -ldflags=-s -o dist/$$name/ $(COMMANDS); \
		cp -R $(wildcard README.md) docs examples dist/$$name; \
		case $$target in \
		windows-*) (cd dist && zip -qrX $$name.zip $$name);; \
		*) tar -C dist --owner=0 --group=0 --numeric-owner -czf dist/$$name.tar.gz $$name;; \
		esac; \
		rm -r dist/$$name; \
	done
	cd dist && $$(command -v sha256sum || echo shasum -a 256) cobvm-* >SHA256SUMS

# Builds for every target, and vets the packages whose files differ between targets.
cross:
	@set -e; for target in $(TARGETS); do \
		echo "$$target"; export CGO_ENABLED=0 GOOS=$${target%-*} GOARCH=$${target#*-}; \
		$(GO) build -trimpath -o /dev/null $(COMMANDS); \
		$(GO) vet -trimpath $$($(GO) list -f '{{if .IgnoredGoFiles}}{{.ImportPath}}{{end}}' ./...); \
	done

test:
	$(GO) test -trimpath ./...

# The race detector needs a C compiler.
race:
	$(GO) test -trimpath -race -run '^TestMachinesRunSideBySide$$' ./cmd/embedding

# Drives cobvm debug with VS Code's test client. It needs npm.
test-dap: build
	cd cmd/dapclient && npm install --no-package-lock --no-audit --no-fund && npm test

lint:
	@unformatted=$$("$$($(GO) env GOROOT)/bin/gofmt" -l .) || exit 1; \
	if [ -n "$$unformatted" ]; then echo "Run gofmt -w on:" $$unformatted >&2; exit 1; fi
	$(GO) vet -trimpath ./...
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
	rm -rf bin dist
