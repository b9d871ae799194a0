# Every target installs the Debian packages that it lacks, and says so.

VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
LDFLAGS := -s -w -X main.version=$(VERSION)
NEED := deploy/scripts/need
CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/treadle
GOLANGCI_VERSION := v2.15.0
GOLANGCI := $(CACHE)/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint

.PHONY: build demo test lint bench soak docs clean

build:
	@$(NEED) gcc libc6-dev pkg-config portaudio19-dev
	go build -trimpath -ldflags '$(LDFLAGS)' -o bin/treadle ./cmd/treadle

demo: build
	@bin/treadle demo

test: build
	@$(NEED) jackd2 chromium
	go test $(TESTFLAGS) ./...

$(GOLANGCI):
	GOBIN='$(abspath $(@D))' go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)

lint: build $(GOLANGCI)
	@$(NEED) shellcheck
	$(GOLANGCI) run --allow-parallel-runners ./...
	git grep -lE '^#!.*[/ ](ba)?sh$$' -- ':!*.go' ':!*.md' | xargs shellcheck -x

bench: build
	@$(NEED) g++ faust ladspa-sdk lv2-dev wah-plugins guitarix-lv2 sox
	@cmd/treadle/bench/run bin/treadle "$$GUITAR"

clean:
	rm -rf bin dist demo.wav demo.png

-include deploy/deploy.mk
-include firmware/web/web.mk
