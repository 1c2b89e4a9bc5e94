# SPDX-License-Identifier: GPL-2.0
# Included by the SPI NOR Makefile: these objects become part of spi-nor.
# The layers stand from the top down.

macronix-nor-y := probe.o
macronix-nor-y += $(addprefix front/,mtd.o mtd-otp.o pm.o sysfs.o)
macronix-nor-$(CONFIG_MTD_SPI_NOR_MACRONIX_CHARDEV) += $(addprefix front/,chardev.o ioctls.o)
macronix-nor-y += $(addprefix request/,access.o erase.o life.o read.o share.o state.o write.o)
macronix-nor-y += $(addprefix chip/,bp.o change.o clocking.o dpb.o fast-boot.o guard.o hint.o \
		    identify.o levels.o modes.o otp.o otp-mode.o power.o proof.o protect.o read.o \
		    relock.o repair.o search.o sectors.o setup.o spb.o suspend.o \
		    unit-address.o)
macronix-nor-$(CONFIG_MTD_SPI_NOR_MACRONIX_CHARDEV) += chip/seal.o
macronix-nor-y += $(addprefix bus/,answer.o clock.o health.o log.o registers.o trace.o \
		    transfer.o wait.o)
macronix-nor-y += $(addprefix plan/,board.o choice.o features.o ops.o reads.o trust.o)
macronix-nor-y += $(addprefix parts/,commands.o families.o layout.o match.o table.o)

spi-nor-$(CONFIG_MTD_SPI_NOR_MACRONIX) += $(addprefix macronix/,$(macronix-nor-y))
