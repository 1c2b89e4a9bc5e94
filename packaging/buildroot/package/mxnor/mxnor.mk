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
MXNOR_DEPENDENCIES = dtc json-c libconfig nettle

ifeq ($(BR2_PACKAGE_LIBICONV),y)
MXNOR_DEPENDENCIES += libiconv
MXNOR_LDLIBS = -liconv
endif

define MXNOR_BUILD_CMDS
	$(TARGET_MAKE_ENV) $(MAKE) $(TARGET_CONFIGURE_OPTS) LDLIBS="$(MXNOR_LDLIBS)" \
		-C $(@D)/tools OUT=$(@D)/build $(@D)/build/mxnor
endef

define MXNOR_INSTALL_TARGET_CMDS
	$(INSTALL) -D -m 0755 $(@D)/build/mxnor $(TARGET_DIR)/usr/sbin/mxnor
endef

# Buildroot enables every unit that no preset disables, and this one needs a board file.
define MXNOR_INSTALL_INIT_SYSTEMD
	$(INSTALL) -D -m 0644 $(@D)/tools/mxnor/mxnor-verify.service \
		$(TARGET_DIR)/usr/lib/systemd/system/mxnor-verify.service
	mkdir -p $(TARGET_DIR)/usr/lib/systemd/system-preset
	echo 'disable mxnor-verify.service' >$(TARGET_DIR)/usr/lib/systemd/system-preset/50-mxnor.preset
endef

$(eval $(generic-package))
