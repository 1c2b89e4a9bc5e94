# SPDX-License-Identifier: GPL-2.0
# Read in a U-Boot tree, where "make apply UBOOT=" has put the driver's core beside these files.

include $(or $(wildcard $(src)/objects.mk),$(srctree)/$(src)/objects.mk)

ccflags-y += -I$(src)/include -I$(srctree)/$(src)/include

obj-y += generic.o hooks.o port.o requests.o $(filter core/%,$(macronix-nor-y))
obj-$(CONFIG_CMD_SF) += otpread.o
obj-$(CONFIG_SPI_NOR_MACRONIX_OTP_ENV) += otp-env.o
