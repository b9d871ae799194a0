# Every target installs the Debian packages that it lacks, and says so.

VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
LDFLAGS = -s -w -X main.version=$(VERSION)
NEED := deploy/scripts/need
CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/treadle
GOLANGCI_VERSION := v2.15.0
GOLANGCI := $(CACHE)/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint

.PHONY: portable build demo test lint bench measure soak docs clean

build:
	@$(NEED) gcc libc6-dev pkg-config libjack-jackd2-dev portaudio19-dev
	go build -trimpath -ldflags '$(LDFLAGS)' -o bin/treadle ./cmd/treadle

demo: build
	@bin/treadle demo

test: build
	@$(NEED) jackd2 chromium ngspice dbus-daemon zbar-tools linux-libc-dev \
		gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabihf libc6-dev-armhf-cross
	go test -timeout 20m $(TESTFLAGS) ./...

$(GOLANGCI):
	GOBIN='$(abspath $(@D))' go install -trimpath -ldflags=-s github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)

lint: build $(GOLANGCI) lint-web
	@$(NEED) git shellcheck cppcheck
	GOFLAGS="$$GOFLAGS -trimpath" $(GOLANGCI) run --allow-parallel-runners ./...
	git grep -lE '^#!.*[/ ](ba)?sh$$' -- ':!*.go' ':!*.md' | xargs shellcheck -x
	git ls-files '*.c' '*.cpp' | xargs cppcheck --quiet --error-exitcode=1 --enable=warning,portability

# Without cgo, everything but a real sound card builds for a laptop.
portable:
	for os in darwin windows linux; do CGO_ENABLED=0 GOOS=$$os go build -trimpath -o /dev/null ./cmd/treadle || exit; done

bench: build
	@for run in cmd/treadle/bench/*/run; do $$run bin/treadle "$$GUITAR" || exit; done

# The figures of docs/measurements.md that are not the filter's.
measure: build
	go test -run '^$$' -bench 'Tail' ./dsp/pedalboard
	go test -run '^$$' -bench 'Launch|Render|Response' -benchtime 1x ./cmd/treadle

SOAK ?= 10m
soak: build
	@$(NEED) jackd2
	go test -run '^$$' -bench 'Soak|Response' -benchtime 1x -timeout 0 -v ./cmd/treadle -args -soak=$(SOAK)

# Writes the parts of the manual that come from the code.
docs: build
	bin/treadle params --markdown >docs/parameters.md
	go test -run '^TestV847Picture$$' ./cmd/treadle -args -draw=../../docs/images/v847.png

clean:
	rm -rf bin dist demo.wav demo.png

-include deploy/deploy.mk
-include firmware/web/web.mk
