################################################################################
#
# mxnor
#
################################################################################

# SPDX-License-Identifier: GPL-2.0

MXNOR_SITE = $(abspath $(BR2_EXTERNAL_MACRONIX_NOR_PATH)/../..)
MXNOR_SITE_METHOD = local
MXNOR_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = --exclude=/build
MXNOR_LICENSE = GPL-2.0
MXNOR_LICENSE_FILES = COPYING

define MXNOR_BUILD_CMDS
	$(TARGET_MAKE_ENV) $(MAKE) $(TARGET_CONFIGURE_OPTS) \
		-C $(@D)/tools OUT=$(@D)/build $(@D)/build/mxnor
endef

define MXNOR_INSTALL_TARGET_CMDS
	$(INSTALL) -D -m 0755 $(@D)/build/mxnor $(TARGET_DIR)/usr/sbin/mxnor
endef

$(eval $(generic-package))
