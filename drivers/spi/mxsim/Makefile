# SPDX-License-Identifier: GPL-2.0

obj-m += mxsim.o

# What Linux sees
mxsim-y := configfs.o bus.o board.o view.o host.o spi-mem.o plain.o gpio.o wire.o memory.o
# The models of a controller and of a chip, which have no Linux in them
mxsim-y += $(addprefix controller/,exec.o setup.o accept.o habits.o profiles.o)
mxsim-y += $(addprefix chip/,control.o state.o settings.o chip.o faults.o decode.o fastboot.o)
mxsim-y += $(addprefix chip/,commands.o protect.o reset.o job.o locks.o array.o models.o)
mxsim-y += $(addprefix chip/parts/,d-and-e.o small-f.o large-f.o g.o otp.o)
