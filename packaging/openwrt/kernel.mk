# SPDX-License-Identifier: GPL-2.0
#
# Puts the Macronix NOR driver into a target's kernel, after all of OpenWrt's patches.
# A package cannot do that, since spi-nor is built in wherever a board boots from NOR.
# Include this in target/linux/TARGET/Makefile, just before the line with BuildTarget.
# MACRONIX_NOR_DTR:=y also makes the change to spi-mem that DTR reads need on some kernels.

MACRONIX_NOR_DIR:=$(realpath $(dir $(lastword $(MAKEFILE_LIST)))/../..)

ifeq ($(TARGET_BUILD),1)
  # A later file in this list overrides an earlier one. Our defaults come first, so that the
  # target's own configuration can change them.
  LINUX_KCONFIG_LIST := $(MACRONIX_NOR_DIR)/packaging/openwrt/kernel.config $(LINUX_KCONFIG_LIST)

  # With QUILT the driver is left out, so that it does not end up in a refreshed patch.
  ifeq ($(QUILT),)
    # OpenWrt prepares the kernel again whenever this list of files, or one of them, changes.
    KERNEL_FILE_DEPENDS += $(addprefix $(MACRONIX_NOR_DIR)/,drivers/mtd include \
	scripts/apply.sh scripts/hooks.sh scripts/lib.sh \
	$(if $(filter y,$(MACRONIX_NOR_DTR)),packaging/openwrt/dtr-is-on))

    define Kernel/Prepare +=

	DTR=$(MACRONIX_NOR_DTR) $(MACRONIX_NOR_DIR)/scripts/apply.sh $(LINUX_DIR)
    endef
  endif

  define Kernel/CompileModules +=

	@grep -q '^CONFIG_MTD_SPI_NOR_MACRONIX=y' $(LINUX_DIR)/.config || { \
		echo "This kernel lacks the Macronix NOR driver. It needs CONFIG_MTD_SPI_NOR," \
			"and a source that was prepared without QUILT: make target/linux/clean"; exit 1; }
  endef
endif
