# SPDX-License-Identifier: GPL-2.0

include $(TOPDIR)/rules.mk

# The package builds the checkout that it is part of, so the feed must be a src-link.
MACRONIX_NOR_DIR:=$(realpath $(CURDIR)/../../..)

PKG_NAME:=mxnor
PKG_VERSION:=$(shell cat $(MACRONIX_NOR_DIR)/VERSION)
PKG_RELEASE:=1
PKG_LICENSE:=GPL-2.0-only
PKG_LICENSE_FILES:=COPYING

MXNOR_SOURCES:=COPYING VERSION drivers include tools
PKG_FILE_DEPENDS:=$(addprefix $(MACRONIX_NOR_DIR)/,$(MXNOR_SOURCES))

include $(INCLUDE_DIR)/package.mk

define Package/mxnor
  SECTION:=utils
  CATEGORY:=Utilities
  TITLE:=Locks, OTP and provisioning for Macronix NOR flash
  DEPENDS:=+libconfig +libfdt +libjson-c +libnettle
endef

define Package/mxnor/description
  mxnor shows and changes what the MTD ioctls cannot, on the chips that the
  kernel's Macronix NOR driver has taken.
endef

define Build/Prepare
	$(CP) $(PKG_FILE_DEPENDS) $(PKG_BUILD_DIR)/
endef

# /var is in RAM here.
MAKE_FLAGS += STATE_DIR=/etc/mxnor
MAKE_PATH:=tools
MAKE_FLAGS += OUT=$(PKG_BUILD_DIR)/build $(PKG_BUILD_DIR)/build/mxnor

define Package/mxnor/install
	$(INSTALL_DIR) $(1)/usr/sbin
	$(INSTALL_BIN) $(PKG_BUILD_DIR)/build/mxnor $(1)/usr/sbin/
endef

$(eval $(call BuildPackage,mxnor))
