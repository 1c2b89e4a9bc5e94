# SPDX-License-Identifier: GPL-2.0
#
# Puts the Macronix NOR driver into a target's kernel, after all of OpenWrt's patches.
# A package cannot do that, since spi-nor is built in wherever a board boots from NOR.
# Include this in target/linux/TARGET/Makefile, just before the line with BuildTarget.
# MACRONIX_NOR_DTR:=y also makes the change to spi-mem that DTR reads need on some kernels.

MACRONIX_NOR_DIR:=$(realpath $(dir $(lastword $(MAKEFILE_LIST)))/../..)

ifeq ($(TARGET_BUILD),1)
  ifneq ($(QUILT),)
    $(warning With QUILT, the kernel is prepared without the Macronix NOR driver)
  else
    # A new version of the driver starts again from the kernel's source.
    KERNEL_FILE_DEPENDS += $(MACRONIX_NOR_DIR)/drivers/mtd $(MACRONIX_NOR_DIR)/include
    LINUX_KCONFIG_LIST += $(MACRONIX_NOR_DIR)/scripts/openwrt/kernel.config

    define Kernel/Prepare +=

	DTR=$(MACRONIX_NOR_DTR) $(MACRONIX_NOR_DIR)/scripts/apply.sh $(LINUX_DIR)
    endef
  endif
endif
