# Needs only Go and make. The real-data tests and the benchmarks also want the
# data that docs/validation.md lists, in HEADRACE_DATA.
GO ?= go
export CGO_ENABLED ?= 0

STATICCHECK := honnef.co/go/tools/cmd/staticcheck@v0.8.2

.PHONY: build demo test race lint clean

build:
	$(GO) build -trimpath -o bin/ ./cmd/headrace

demo: build
	bin/headrace demo --out headrace-demo

test:
	$(GO) test ./...

# The race detector needs a C compiler; the program does not.
race:
	CGO_ENABLED=1 $(GO) test -race -short ./...

lint:
	@unformatted=$$(gofmt -l .); [ -z "$$unformatted" ] || { echo "run gofmt on: $$unformatted"; exit 1; }
	$(GO) build ./...
	$(GO) vet ./...
	$(GO) run $(STATICCHECK) ./...

clean:
	rm -rf bin dist
