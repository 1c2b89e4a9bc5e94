# SPDX-License-Identifier: GPL-2.0
#
# Adds the Macronix NOR patches to a U-Boot 2025.01, after all of the package's own.
# Include this in package/boot/uboot-NAME/Makefile, just before the line with BuildPackage.

MACRONIX_NOR_PATCHES:=$(realpath $(dir $(lastword $(MAKEFILE_LIST)))/../../u-boot)

define MacronixNor/Patch
	$(call PatchDir/Default,$(PKG_BUILD_DIR),$(MACRONIX_NOR_PATCHES),)
endef

ifneq ($(QUILT),)
  $(warning With QUILT, U-Boot is prepared without the Macronix NOR patches)
else
  PKG_FILE_DEPENDS += $(MACRONIX_NOR_PATCHES)
  Hooks/Prepare/Post += MacronixNor/Patch
endif
