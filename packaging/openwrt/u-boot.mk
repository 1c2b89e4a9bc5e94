# SPDX-License-Identifier: GPL-2.0
#
# Puts the Macronix NOR driver into a U-Boot package, after all of the package's own patches.
# Include this in package/boot/uboot-NAME/Makefile, just before the line with BuildPackage.

MACRONIX_NOR_DIR:=$(realpath $(dir $(lastword $(MAKEFILE_LIST)))/../..)

define MacronixNor/Apply
	$(MACRONIX_NOR_DIR)/scripts/u-boot-apply.sh $(PKG_BUILD_DIR)
endef

# This looks at the source, since some variants of a package may have no SPI NOR flash.
define MacronixNor/Check
	@grep -q macronix_nor_identify $(PKG_BUILD_DIR)/drivers/mtd/spi/spi-nor-core.c || { \
		echo "This U-Boot was prepared with QUILT, and so lacks the Macronix NOR driver." \
			"Clean the package, and build it again."; exit 1; }
endef

# With QUILT the driver is left out, so that it does not end up in a refreshed patch.
ifeq ($(QUILT),)
  PKG_FILE_DEPENDS += $(addprefix $(MACRONIX_NOR_DIR)/,u-boot drivers/mtd include \
	scripts/u-boot-apply.sh scripts/u-boot-hooks.sh scripts/lib.sh)
  Hooks/Prepare/Post += MacronixNor/Apply
endif
Hooks/Compile/Pre += MacronixNor/Check
