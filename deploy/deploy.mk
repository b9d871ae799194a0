# Installing, building for the Pi, packaging, flashing, and the tests that need an emulator.

NFPM_VERSION := v2.45.2
NFPM := $(CACHE)/nfpm-$(NFPM_VERSION)/nfpm
BUILDS := bin
PI_BUILDS = $(BUILDS)/treadle-arm64 $(BUILDS)/treadle-armhf
PREFIX ?= /usr/local
export PREFIX DESTDIR
CROSS_ENV = CACHE='$(abspath $(CACHE))' LDFLAGS='$(LDFLAGS)'
PACKAGE = $(CROSS_ENV) VERSION='$(VERSION)' NFPM='$(NFPM)' deploy/scripts/dist
# Each stage of the image is named after its recipe, so a change repeats only what it must.
recipe = $(shell cat $(addprefix deploy/virtualpi/image/,$1) | sha256sum | cut -c1-12)
PI_PARTS = $(abspath $(CACHE))/virtual-pi-parts-$(call recipe,fetch)
PI_IMAGE = $(abspath $(CACHE))/virtual-pi-$(call recipe,*)
EMULATED = CACHE='$(abspath $(CACHE))' go test -trimpath -tags virtualpi -count=1 -v

.PHONY: install install-pi uninstall pi pi-arm64 pi-armhf dist flash flash-host pi-image pi-releases test-arm test-pi

# Builds for the Pi from an earlier install would be out of date.
install: build
	@deploy/scripts/install lib/treadle
	@deploy/scripts/install bin bin/treadle

# The same, with the builds that an installed 'treadle flash' sends.
install-pi: install pi
	@deploy/scripts/install lib/treadle $(PI_BUILDS)

uninstall:
	@deploy/scripts/install lib/treadle
	@deploy/scripts/install bin/treadle

pi: pi-arm64 pi-armhf

pi-arm64 pi-armhf: pi-%:
	@$(CROSS_ENV) deploy/scripts/cross $* $(BUILDS)/treadle-$*

$(NFPM):
	GOBIN='$(abspath $(@D))' go install -trimpath -ldflags=-s github.com/goreleaser/nfpm/v2/cmd/nfpm@$(NFPM_VERSION)

dist: $(NFPM)
	@$(PACKAGE) dist arm64 armhf amd64

# These reach the shell through the environment, unexpanded, so that they stay
# text. Some shells export a HOST of their own, so only the command line counts.
typed = $(if $(filter command line,$(origin $1)),$(value $1))
export FLASH_HOST := $(call typed,HOST)
export FLASH_BOARD := $(call typed,BOARD)
export FLASH_WEB := $(call typed,WEB)
unexport HOST BOARD WEB

flash-host:
	@[ -n "$$FLASH_HOST" ] || { echo "Name the Pi: make flash HOST=pi@pedal.local [BOARD=reference] [WEB=1]" >&2; exit 2; }

flash: flash-host build pi
	@$(NEED) openssh-client
	@bin/treadle flash --builds $(BUILDS) $${FLASH_BOARD:+"--board=$$FLASH_BOARD"} $${FLASH_WEB:+"--web=$$FLASH_WEB"} -- "$$FLASH_HOST"

# The packages with assembly for arm64, and those that hold it to their equations.
ARM_TESTED = $(sort $(dir $(shell find ./dsp -name '*_arm64.s')) ./dsp/internal/nam/ ./dsp/internal/convolve/)

test-arm: build pi
	@$(NEED) qemu-user-static
	$(EMULATED) -run '^TestARM' ./deploy/virtualpi
	CGO_ENABLED=0 GOARCH=arm64 go test -trimpath -exec qemu-aarch64-static $(ARM_TESTED)
	CGO_ENABLED=0 GOARCH=arm GOARM=7 go test -trimpath -exec qemu-arm-static $(ARM_TESTED)

pi-image:
	@$(NEED) qemu-system-arm openssh-client mmdebstrap debian-archive-keyring fakeroot \
		gcc-aarch64-linux-gnu dpkg-dev kmod cpio xz-utils libelf1 e2fsprogs dosfstools
	@[ -d '$(PI_IMAGE)' ] || [ -d '$(PI_PARTS)' ] || deploy/virtualpi/image/fetch '$(PI_PARTS)'
	@[ -d '$(PI_IMAGE)' ] || deploy/virtualpi/image/build '$(PI_PARTS)' '$(PI_IMAGE)'

# The tests flash one release and update to another, and run midi's tests of the kernel.
pi-releases: override VERSION = 1.0.0
pi-releases: $(NFPM)
	@$(PACKAGE) bin/virtualpi/1.0.0 arm64
	@$(MAKE) --no-print-directory pi-arm64 VERSION=1.1.0 BUILDS=bin/virtualpi/1.1.0
	CGO_ENABLED=0 GOARCH=arm64 go test -c -trimpath -tags kernel -o bin/virtualpi/midi.test ./midi
	CGO_ENABLED=0 GOARCH=arm64 go build -trimpath -ldflags=-s -o bin/virtualpi/ ./deploy/virtualpi/testdata/blepedal

# The tests themselves limit how many machines run at once.
test-pi: build pi-image pi-releases
	PI_IMAGE='$(PI_IMAGE)' $(EMULATED) -timeout 40m -parallel 16 -run '^TestPi' ./deploy/virtualpi $(TESTFLAGS)
