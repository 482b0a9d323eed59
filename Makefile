# The demo and the tests need only Go and make. The real-data tests, bench and
# refit also read the data that docs/evidence/sources.md lists, from HEADRACE_DATA.
GO ?= go
export CGO_ENABLED ?= 0
DATA := $(or $(HEADRACE_DATA),../shared/data)

VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
STATICCHECK := honnef.co/go/tools/cmd/staticcheck@v0.8.2
RELEASES := cmd/headrace/testdata/releases

.PHONY: build demo test race lint compat snapshot docs pins bench refit dist clean

build:
	$(GO) build -trimpath -o bin/ ./cmd/headrace

demo: build
	bin/headrace demo --out headrace-demo

test:
	$(GO) test ./...

# The race detector needs a C compiler; the program does not. It runs on the
# packages that start goroutines or are shared by them, and on whole surveys.
race:
	CGO_ENABLED=1 $(GO) test -race -short ./data/output ./gis/zonal ./pipeline/internal/parallel ./pipeline/internal/cache ./pipeline/internal/stage/appraise
	CGO_ENABLED=1 $(GO) test -race -short ./pipeline -run 'WorkersDoNotChangeAByte/(discovery|polygons)|CachedTable|CalibrateAndSurvey'

lint:
	@unformatted=$$(gofmt -l cmd pipeline gis hydrology econ data configs); [ -z "$$unformatted" ] || { echo "run gofmt on: $$unformatted"; exit 1; }
	$(GO) build ./...
	$(GO) vet ./...
	$(GO) run $(STATICCHECK) ./...

# Fails if the code breaks a program or script written against a stored release.
compat:
	$(GO) run ./cmd/headrace/internal/compat check $(RELEASES)/*/api.txt
	$(GO) test -run Released ./cmd/headrace

# Stores what this commit promises: make snapshot RELEASE=v1.1.0. It replaces nothing.
snapshot:
	@[ -n "$(RELEASE)" ] || { echo "name the release: make snapshot RELEASE=v1.1.0"; exit 1; }
	mkdir $(RELEASES)/$(RELEASE)
	$(GO) run ./cmd/headrace/internal/compat write $(RELEASES)/$(RELEASE)/api.txt
	HEADRACE_WRITE_RELEASE=$(RELEASE) $(GO) test -count=1 -run Released ./cmd/headrace

# Writes the reference pages that come from the code.
docs:
	HEADRACE_WRITE_DOCS=1 $(GO) test -count=1 -run DocsMatch ./configs ./pipeline

# Rewrites the regression pins of the three examples. Read the diff before committing it.
pins:
	HEADRACE_WRITE_PINS=1 $(GO) test -count=1 -run RegressionPins ./pipeline

# PARTS picks some of: wales means sites cells grass national calibrate.
bench: build
	$(GO) run ./cmd/headrace/internal/bench bin/headrace "$(DATA)" $(PARTS)

# Fits the embedded duration curves and the gb-2025 flow model to the gauges again,
# and the costs of gb-2025 to the built schemes.
refit:
	$(GO) run ./pipeline/internal/tools/fitcurves "$(DATA)/gb/flows" hydrology/flow/british.json
	$(GO) run ./pipeline/internal/tools/refit "$(DATA)/gb" out/calibration hydrology/regional/britain.json.gz
	$(GO) run ./pipeline/internal/tools/fitcosts "$(DATA)/built-schemes.csv" out/costs configs/presets/gb-2025/costs.yaml
	cp out/costs/charts/cost.png docs/images/costs.png

dist:
	@set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*}; arch=$${platform#*/}; name=headrace-$(VERSION)-$$os-$$arch; \
		rm -rf dist/$$name; mkdir -p dist/$$name; \
		GOOS=$$os GOARCH=$$arch $(GO) build -trimpath -o dist/$$name/ \
			-ldflags "-s -w -X github.com/headrace/headrace/pipeline/internal/runfolder.version=$(VERSION)" ./cmd/headrace; \
		cp -R README.md LICENSE docs configs/scenarios dist/$$name/; \
		tar -C dist -czf dist/$$name.tar.gz $$name; rm -rf dist/$$name; echo dist/$$name.tar.gz; \
	done

clean:
	rm -rf bin dist
