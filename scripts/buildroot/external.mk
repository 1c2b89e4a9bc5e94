# SPDX-License-Identifier: GPL-2.0

include $(sort $(wildcard $(BR2_EXTERNAL_MACRONIX_NOR_PATH)/package/*/*.mk))

ifeq ($(BR2_TARGET_UBOOT_MACRONIX_NOR),y)
define MACRONIX_NOR_PATCH_UBOOT
	$(APPLY_PATCHES) $(@D) $(BR2_EXTERNAL_MACRONIX_NOR_PATH)/../../u-boot \*.patch
endef
UBOOT_POST_PATCH_HOOKS += MACRONIX_NOR_PATCH_UBOOT
endif
