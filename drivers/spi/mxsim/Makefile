# SPDX-License-Identifier: GPL-2.0

obj-m += mxsim.o

# From the top down: a file calls only those that come after it.
# Set-up and observation
mxsim-y := configfs.o bus.o board.o view.o control.o host.o
# The controller
mxsim-y += controller.o plain.o gpio.o accept.o habits.o wire.o profiles.o
# The chip
mxsim-y += chip.o faults.o decode.o fastboot.o commands.o protect.o
mxsim-y += reset.o job.o locks.o array.o models.o families.o
