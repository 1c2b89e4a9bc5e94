# SPDX-License-Identifier: GPL-2.0
# Read from the tree that scripts/compose.sh puts together; see "make modules".

export CONFIG_MTD_SPI_NOR_MACRONIX := y
export CONFIG_MTD_SPI_NOR_MACRONIX_CHARDEV := $(if $(filter n,$(CHARDEV)),,y)

subdir-ccflags-y += -I$(src)/include -DCONFIG_MTD_SPI_NOR_MACRONIX
subdir-ccflags-$(CONFIG_MTD_SPI_NOR_MACRONIX_CHARDEV) += -DCONFIG_MTD_SPI_NOR_MACRONIX_CHARDEV

obj-m += drivers/mtd/spi-nor/

# The simulator is set up through configfs and observed through debugfs.
ifneq ($(and $(CONFIG_CONFIGFS_FS),$(CONFIG_DEBUG_FS),$(filter-out n,$(or $(SIM),y))),)
obj-m += drivers/spi/mxsim/
endif
