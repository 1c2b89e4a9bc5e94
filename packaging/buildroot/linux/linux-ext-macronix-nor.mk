################################################################################
#
# macronix-nor
#
################################################################################

# SPDX-License-Identifier: GPL-2.0

ifeq ($(BR2_LINUX_KERNEL_EXT_MACRONIX_NOR),y)

# Not through LINUX_EXTENSIONS, which would come before the vendor's patches.
define MACRONIX_NOR_APPLY
	DTR=$(BR2_LINUX_KERNEL_EXT_MACRONIX_NOR_DTR) \
		$(BR2_EXTERNAL_MACRONIX_NOR_PATH)/../../scripts/apply.sh $(@D)
endef
LINUX_POST_PATCH_HOOKS += MACRONIX_NOR_APPLY
# check-package TypoInPackageVariable
LINUX_POST_RSYNC_HOOKS += MACRONIX_NOR_APPLY

define MACRONIX_NOR_CHECK_CONFIG
	@grep -q '^CONFIG_MTD_SPI_NOR_MACRONIX=y' $(@D)/.config || \
		{ echo "The kernel needs CONFIG_MTD_SPI_NOR and CONFIG_MTD_SPI_NOR_MACRONIX."; exit 1; }
endef
# check-package TypoInPackageVariable
LINUX_POST_CONFIGURE_HOOKS += MACRONIX_NOR_CHECK_CONFIG

endif
