# SPDX-License-Identifier: GPL-2.0

obj-m += mxsim.o
mxsim-y := array.o board.o chip.o commands.o configfs.o controller.o decode.o \
	   job.o models.o protect.o view.o
