# SPDX-License-Identifier: GPL-2.0
# The driver's core, the chip model and the host's suites, as one program.
# run.sh sets OUT, and others CC and the two CFLAGS.

TOP := ../..
SIM := drivers/spi/mxsim

CFLAGS := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
ALL_CFLAGS := -std=gnu11 -Wall -Werror -D_GNU_SOURCE -pthread $(CFLAGS) -MMD \
	-Ilib $(addprefix -I$(TOP)/,tests/common include include/uapi $(SIM))

sources = $(patsubst $(TOP)/%.c,$(OUT)/%.o,$(wildcard $(addprefix $(TOP)/,$1)))
MODEL := $(call sources,$(SIM)/chip/*.c $(SIM)/chip/parts/*.c $(SIM)/controller/*.c)
LIB := $(call sources,tests/common/*.c tests/host/lib/*.c)
SUITES := $(call sources,tests/host/suites/*.c)

$(OUT)/mxtest-host: $(MODEL) $(LIB) $(SUITES)
	$(CC) $(ALL_CFLAGS) -Wl,--gc-sections -o $@ $^ -lcmocka

$(OUT)/%.o: $(TOP)/%.c Makefile
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -ffunction-sections -c -o $@ $<

-include $(patsubst %.o,%.d,$(MODEL) $(LIB) $(SUITES))
