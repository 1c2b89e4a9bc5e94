# SPDX-License-Identifier: GPL-2.0

obj-m += mxsim.o

# From the top down: a file calls only those that come after it.
mxsim-y := configfs.o bus.o board.o view.o controller.o
mxsim-y += chip.o decode.o commands.o protect.o reset.o job.o locks.o array.o models.o
