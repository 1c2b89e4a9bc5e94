# SPDX-License-Identifier: GPL-2.0
# "make help" lists the targets. Everything that they make goes to $(BUILD).

BUILD ?= $(CURDIR)/build
override BUILD := $(abspath $(BUILD))
KDIR ?= /lib/modules/$(shell uname -r)/build
PREFIX ?= /usr/local
PART ?= mx25l51245g
ifeq ($(origin CC),default)
TOOLS_CC := $(CROSS_COMPILE)gcc
else
TOOLS_CC := $(CC)
KBUILD_ARGS := CC='$(CC)'
endif

MODULES := $(BUILD)/modules
TOOLS := $(BUILD)/tools$(if $(CROSS_COMPILE),-$(notdir $(CROSS_COMPILE:-=)))
KBUILD_ARGS += $(foreach name,ARCH CROSS_COMPILE LLVM CHARDEV SIM W,$(if $($(name)),$(name)='$($(name))'))
# Without either tree, the kernel's script says what is missing.
FOR_KERNEL := $(or $(KSRC),$(if $(UBOOT),,y))
NAME := macronix-nor-$(file <VERSION)

export BUILD

.PHONY: all help modules modules_install tools board-check install patches apply deb dist demo shell \
	test test-host test-debug test-parts test-arm64 test-mips test-fixes test-controllers test-images test-delivery soak \
	demo-board rehearse test-board coverage defects fuzz bench lint parts-table clean distclean
.NOTPARALLEL:

all: modules tools

##@ To start: try it, and put it on a board

demo: ## erase, write, lock, provision and update under QEMU
	@scripts/demo.sh

test: ## the suites: [KERNEL=6.1|6.18|7.3 or KSRC=; SUITE= CASE= SEED= LATE_MS=]
	@tests/guest/run.sh debian tests/guest/plans/main

apply: ## put the driver into a kernel or U-Boot tree, in place: KSRC= and/or UBOOT= [DTR=y]
	@$(if $(FOR_KERNEL),scripts/apply.sh '$(KSRC)')
	@$(if $(UBOOT),scripts/u-boot-apply.sh '$(UBOOT)')

patches: ## write the driver as a "git am" series: KSRC= and/or UBOOT= [DTR=y SIGNOFF=y]
	@$(if $(FOR_KERNEL),scripts/patches.sh '$(KSRC)' '$(BUILD)/patches')
	@$(if $(UBOOT),scripts/u-boot-patches.sh '$(UBOOT)' '$(BUILD)/patches/u-boot')

tools: ## mxnor: [CROSS_COMPILE=]
	@scripts/tools.sh '$(TOOLS)' '$(TOOLS_CC)'

install: tools ## install mxnor, mxsim, the man page and the header: [DESTDIR= PREFIX=]
	install -D -t '$(DESTDIR)$(PREFIX)/sbin' '$(TOOLS)/mxnor' tools/mxsim
	install -D -m 644 -t '$(DESTDIR)$(PREFIX)/share/man/man8' tools/mxnor/mxnor.8
	install -D -m 644 tools/mxnor/mxnor.bash '$(DESTDIR)$(PREFIX)/share/bash-completion/completions/mxnor'
	install -D -m 644 -t '$(DESTDIR)$(PREFIX)/share/doc/mxnor' tools/mxnor/example.board
	cp -R tools/mxnor/examples '$(DESTDIR)$(PREFIX)/share/doc/mxnor'
	install -D -m 644 -t '$(DESTDIR)$(PREFIX)/lib/systemd/system' tools/mxnor/mxnor-verify.service
	sed 's/_UAPI//' include/uapi/mtd/mxnor.h >'$(TOOLS)/mxnor.h'
	install -D -m 644 -t '$(DESTDIR)$(PREFIX)/include/mtd' '$(TOOLS)/mxnor.h'

##@ Other ways to install

modules: ## spi-nor.ko and mxsim.ko: KDIR= [KSRC= ARCH= CROSS_COMPILE= CHARDEV=n SIM=n]
	@scripts/modules.sh '$(KDIR)' '$(KSRC)' '$(MODULES)' $(KBUILD_ARGS)

modules_install: modules ## build and install those modules: [INSTALL_MOD_PATH= or DESTDIR=]
	$(MAKE) -C '$(KDIR)' M='$(MODULES)' INSTALL_MOD_DIR=updates \
		INSTALL_MOD_PATH='$(abspath $(or $(INSTALL_MOD_PATH),$(DESTDIR)))' modules_install

deb: ## the DKMS and mxnor packages
	@scripts/deb.sh

board-check: ## one static program that checks a real board: [CROSS_COMPILE=]
	@$(MAKE) --no-print-directory -C tools OUT='$(TOOLS)' CC='$(TOOLS_CC)' '$(TOOLS)/board-check'

##@ To practise without a board

shell: ## a prompt in a guest with a simulated chip: PART=
	@scripts/demo.sh '$(PART)'

demo-board: ## boot a whole board from the flash, seal it and update it
	@scripts/emulate.sh demo

rehearse: ## a prompt on an emulated board, with your board file or flash: BOARD= [DTB=] or IMAGE= PART= [BOOT=y SETTINGS=]
	@PART='$(PART)' scripts/emulate.sh rehearse

##@ For those who change the code: what CI runs, and its quick part

test-host: ## the core against the chip model, without a kernel: [SUITE= CASE= SEED= GDB=y FAST=y]
	@tests/host/run.sh

lint: ## checkpatch, shellcheck, sparse, W=1, dt-schema, and builds for other kernels
	@tests/lint/lint.sh

coverage: ## the branches of the core and of mxnor's plan that the host's suites reach; at least 95%
	@tests/host/coverage.sh

test-board: ## the life of an emulated board, from U-Boot to updates under power cuts: [SHORT=y STORY= SUITE= UBOOT=]
	@tests/board/run.sh

##@ For maintainers: longer tests and measurements

test-debug: ## the simulator's suites under KASAN, UBSAN, lockdep and kmemleak
	@BOOT_SECONDS=2400 GUEST_MIB=256 tests/guest/run.sh debug tests/guest/plans/main PERCENT=10

test-parts: ## every suite on the opt-in parts: [SUITE= CASE=]
	@BOOT_SECONDS=3600 tests/guest/run.sh debian tests/guest/plans/parts OPT_IN_PARTS=1

test-arm64: ## the suites on a 64-bit kernel, and the Cadence controller: [SUITE= CASE=]
	@BOOT_SECONDS=3600 tests/guest/run.sh arm64-debian tests/guest/plans/arm64

test-mips: ## the suites on big-endian MIPS, and a chip carried from there to ARM: [SUITE= CASE=]
	@BOOT_SECONDS=3600 tests/guest/run.sh mips tests/guest/plans/mips
	@$(if $(SUITE)$(CASE),,tests/guest/carry.sh)

test-fixes: ## the small patches for a stock kernel, each with and without it: [KERNEL=]
	@WITH_FIXES=y tests/guest/run.sh debian tests/guest/plans/fixes

test-controllers: ## stock against ours on every profile, wiring and clock: [CASE= SEED=]
	@BOOT_SECONDS=14400 tests/guest/run.sh mini tests/guest/plans/controllers

test-images: ## 128 MiB in little memory, and mxnor write beside flashcp and flashrom: [SUITE=]
	@BOOT_SECONDS=7200 GUEST_MIB=512 tests/guest/run.sh debian tests/guest/plans/images

test-delivery: ## the patches, packages and tarball, for real: [CASE=]
	@tests/delivery.sh

soak: ## long random runs: a million of mxnor's stories, and 100,000 power cuts: [SEED=]
	@LIVES=40 PAIRS=1000 STEPS=10000 MIXES=500 STORIES=10000 tests/host/run.sh
	@FAST=y SUITE=mxnor-stories STORIES=1000000 tests/host/run.sh
	@BOOT_SECONDS=14400 tests/guest/run.sh mini tests/guest/plans/soak

defects: ## plant defects in the core and in mxnor's plan, and count those caught: [DEFECTS=50 SEED= FILE=]
	@tests/host/defects.sh

fuzz: ## a short, seeded run of each libFuzzer target: [RUNS= SEED= CASE=]
	@tests/fuzz/run.sh

bench: ## stock and ours side by side: [CASE=]
	@tests/guest/bench.sh

##@ Housekeeping

dist: ## a tarball of the committed tree
	@mkdir -p '$(BUILD)'
	git archive --prefix=$(NAME)/ -o '$(BUILD)/$(NAME).tar.gz' HEAD

parts-table: ## renew the manual's table of parts from the driver's
	@mkdir -p '$(BUILD)'
	@scripts/parts-table.sh >'$(BUILD)/parts.md' && mv '$(BUILD)/parts.md' Documentation/parts.md

clean: ## remove what was built, but keep the downloaded and built kernels
	rm -rf '$(BUILD)'/modules '$(BUILD)'/tools* '$(BUILD)'/guest '$(BUILD)'/patches '$(BUILD)'/fuzz \
		'$(BUILD)'/board '$(BUILD)'/host* '$(BUILD)'/deb '$(BUILD)'/lint '$(BUILD)'/delivery '$(BUILD)'/coverage '$(BUILD)'/jobs.svg

distclean: clean ## remove the kernels, sources and emulators too
	rm -rf '$(BUILD)'/linux-* '$(BUILD)'/kernel-* '$(BUILD)'/apt '$(BUILD)'/log \
		'$(BUILD)'/debian-root '$(BUILD)'/qemu* '$(BUILD)'/u-boot-* '$(BUILD)'/mips

help: ## list the targets
	@sed -n -e 's/^##@ \(.*\)/\n\1/p' -e 's/^\([a-z0-9_-]*\):.*## \(.*\)/  \1\t\2/p' Makefile | \
		sed 1d | expand -t 20
