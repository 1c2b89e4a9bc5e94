# SPDX-License-Identifier: GPL-2.0
# Included by the SPI NOR Makefile: these objects become part of spi-nor.
# The folders stand from the top down.

macronix-nor-y += probe.o board.o port.o port-panic.o
macronix-nor-y += $(addprefix basic/,changes.o entry.o locks.o reads.o)
macronix-nor-$(CONFIG_MTD_SPI_NOR_MACRONIX_CHARDEV) += front/chardev.o
macronix-nor-$(CONFIG_MTD_SPI_NOR_MACRONIX_CHARDEV) += $(addprefix core/control/,commands.o guards.o map.o session.o)
macronix-nor-y += $(addprefix front/,boot-locks.o locks.o mtd-otp.o mtd.o pm.o sysfs.o ubi.o)
macronix-nor-y += $(addprefix sharing/,fair-lock.o pauses.o reads.o requests.o turns.o)
macronix-nor-y += $(addprefix core/,background.o erase.o panic.o peek.o read.o ready.o start.o)
macronix-nor-y += $(addprefix core/,set-spbs.o write.o yield.o)
macronix-nor-y += $(addprefix core/basic/,locks.o setup.o)
macronix-nor-y += $(addprefix core/bringup/,choice.o find.o identify.o leave.o recover.o setup.o)
macronix-nor-y += $(addprefix core/bringup/,uncover.o)
macronix-nor-y += $(addprefix core/otp/,area.o mode.o)
macronix-nor-y += $(addprefix core/protect/,bp.o dpb.o levels.o locks.o scheme.o sectors.o spb.o)
macronix-nor-y += $(addprefix core/protect/,boot.o relock.o unit-address.o users.o)
macronix-nor-$(CONFIG_MTD_SPI_NOR_MACRONIX_CHARDEV) += core/protect/seal.o
macronix-nor-y += $(addprefix core/array/,change.o read.o suspend.o)
macronix-nor-y += $(addprefix core/modes/,clock.o fast-boot.o plan.o power-mode.o proof.o)
macronix-nor-y += $(addprefix core/modes/,report.o settings.o shapes.o)
macronix-nor-y += $(addprefix core/bus/,answer.o features.o health.o log.o registers.o)
macronix-nor-y += $(addprefix core/bus/,power.o state.o transfer.o wait.o)
macronix-nor-y += $(addprefix core/parts/,commands.o families.o layout.o match.o sfdp.o table.o)

spi-nor-$(CONFIG_MTD_SPI_NOR_MACRONIX) += $(addprefix macronix/,$(macronix-nor-y))
