# SPDX-License-Identifier: GPL-2.0
#
# Puts the Macronix NOR driver into a U-Boot package, after all of the package's own patches.
# Include this in package/boot/uboot-NAME/Makefile, just before the line with BuildPackage.

MACRONIX_NOR_DIR:=$(realpath $(dir $(lastword $(MAKEFILE_LIST)))/../..)

define MacronixNor/Apply
	$(MACRONIX_NOR_DIR)/scripts/u-boot-apply.sh $(PKG_BUILD_DIR)
endef

# One package builds U-Boot for many boards, and only some of them may have SPI NOR flash.
# So the driver is demanded only of a variant that supports Macronix chips.
define MacronixNor/Check
	@! grep -q '^CONFIG_SPI_FLASH_MACRONIX=y' $(PKG_BUILD_DIR)/.config || \
	grep -q '^CONFIG_SPI_NOR_MACRONIX=y' $(PKG_BUILD_DIR)/.config || { \
		echo "This U-Boot lacks the Macronix NOR driver. It needs CONFIG_DM_SPI_FLASH," \
			"and a source that was prepared without QUILT: clean the package."; exit 1; }
endef

# With QUILT the driver is left out, so that it does not end up in a refreshed patch.
ifeq ($(QUILT),)
  PKG_FILE_DEPENDS += $(addprefix $(MACRONIX_NOR_DIR)/,u-boot drivers/mtd include \
	scripts/u-boot-apply.sh scripts/u-boot-hooks.sh scripts/lib.sh)
  Hooks/Prepare/Post += MacronixNor/Apply
endif
Hooks/Compile/Pre += MacronixNor/Check
