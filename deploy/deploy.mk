# Building for the Pi, packaging, flashing, and the tests that need an emulator.

NFPM_VERSION := v2.45.2
NFPM := $(CACHE)/nfpm-$(NFPM_VERSION)/nfpm
BUILDS := bin
CROSS_ENV = CACHE='$(abspath $(CACHE))' LDFLAGS='$(LDFLAGS)'
# The image is named after its recipe, so a change to the recipe builds a new one.
PI_IMAGE = $(abspath $(CACHE))/virtual-pi-$(shell cat deploy/virtualpi/image/* | sha256sum | cut -c1-12)
EMULATED = CACHE='$(abspath $(CACHE))' go test -tags virtualpi -count=1 -v

.PHONY: pi pi-arm64 pi-armhf dist flash flash-host pi-image test-arm test-pi

pi: pi-arm64 pi-armhf

pi-arm64 pi-armhf: pi-%:
	@$(CROSS_ENV) deploy/scripts/cross $* $(BUILDS)/treadle-$*

$(NFPM):
	GOBIN='$(abspath $(@D))' go install github.com/goreleaser/nfpm/v2/cmd/nfpm@$(NFPM_VERSION)

dist: $(NFPM)
	@mkdir -p bin
	@$(CROSS_ENV) VERSION='$(VERSION)' NFPM='$(NFPM)' deploy/scripts/dist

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

test-arm: build pi
	@$(NEED) qemu-user-static
	$(EMULATED) -run '^TestARM' ./deploy/virtualpi

pi-image:
	@$(NEED) qemu-system-arm openssh-client mmdebstrap debian-archive-keyring fakeroot \
		gcc-aarch64-linux-gnu dpkg-dev kmod cpio xz-utils libelf1 e2fsprogs dosfstools
	@[ -d '$(PI_IMAGE)' ] || deploy/virtualpi/image/build '$(PI_IMAGE)'

# The tests flash one release, then update to another.
test-pi: build pi-image dist
	@$(MAKE) --no-print-directory pi-arm64 VERSION=1.0.0 BUILDS=bin/virtualpi/1.0.0
	@$(MAKE) --no-print-directory pi-arm64 VERSION=1.1.0 BUILDS=bin/virtualpi/1.1.0
	PI_IMAGE='$(PI_IMAGE)' $(EMULATED) -timeout 50m -run '^TestPi' $(TESTFLAGS) ./deploy/virtualpi
