# SPDX-License-Identifier: GPL-2.0
# Included by the SPI NOR Makefile: these objects become part of spi-nor.

macronix-nor-y := access.o board.o bp.o bus.o erase.o identify.o modes.o otp.o \
		  parts.o power.o probe.o program.o protect.o read.o recover.o \
		  setup.o state.o suspend.o sysfs.o units.o wait.o
macronix-nor-$(CONFIG_MTD_SPI_NOR_MACRONIX_CHARDEV) += chardev.o onetime.o provision.o

spi-nor-$(CONFIG_MTD_SPI_NOR_MACRONIX) += $(addprefix macronix/,$(macronix-nor-y))
