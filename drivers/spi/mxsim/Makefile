# SPDX-License-Identifier: GPL-2.0

obj-m += mxsim.o

# From the top down: a file calls only those that come after it.
mxsim-y := configfs.o bus.o board.o view.o control.o host.o controller.o gpio.o
mxsim-y += chip.o faults.o decode.o fastboot.o commands.o protect.o
mxsim-y += reset.o job.o locks.o array.o models.o
