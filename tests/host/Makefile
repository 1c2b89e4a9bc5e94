# SPDX-License-Identifier: GPL-2.0
# The driver's core, the chip model and the host's suites, as one program.
# The scripts beside it set OUT, and may set CFLAGS, CORE_CFLAGS and LDFLAGS.

TOP := ../..
SIM := drivers/spi/mxsim
DRIVER := drivers/mtd/spi-nor/macronix

CFLAGS := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
ALL_CFLAGS := -std=gnu11 -Wall -Werror -D_GNU_SOURCE -pthread $(CFLAGS) -MMD \
	-Ilib -I$(TOP) $(addprefix -I$(TOP)/,tests/common include include/uapi $(SIM) $(DRIVER))

sources = $(patsubst $(TOP)/%.c,$(OUT)/%.o,$(wildcard $(addprefix $(TOP)/,$1)))
CORE := $(call sources,$(DRIVER)/core/*.c $(DRIVER)/core/*/*.c)
MODEL := $(call sources,$(SIM)/chip/*.c $(SIM)/chip/parts/*.c $(SIM)/controller/*.c)
LIB := $(call sources,tests/common/*.c tests/host/lib/*.c u-boot/requests.c)
SUITES := $(call sources,tests/host/suites/*.c)

$(OUT)/mxtest-host: $(CORE) $(MODEL) $(LIB) $(SUITES)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka

$(CORE): ALL_CFLAGS += $(CORE_CFLAGS)

# The same, with defect.c in place of the core's file PLANTED.
$(OUT)/with-defect: $(OUT)/defect.c $(filter-out $(OUT)/$(PLANTED:.c=.o),$(CORE)) $(MODEL) $(LIB) $(SUITES)
	$(CC) $(filter-out -MMD,$(ALL_CFLAGS)) -w -iquote $(TOP)/$(dir $(PLANTED)) -o $@ $^ -lcmocka

$(OUT)/%.o: $(TOP)/%.c Makefile
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -c -o $@ $<

-include $(patsubst %.o,%.d,$(CORE) $(MODEL) $(LIB) $(SUITES))
