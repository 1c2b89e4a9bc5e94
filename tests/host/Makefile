# SPDX-License-Identifier: GPL-2.0
# The driver's core, mxnor, the chip model and the host's suites, as one program.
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
# All of mxnor but its ways to real hardware. lib/station.c gives it the chip model instead.
MXNOR := $(filter-out $(addprefix %/,claims.o kernel.o mtds.o spidev.o),$(call sources,tools/mxnor/*/*.c))
LIBRARIES := -lcmocka -ljson-c -lnettle -lconfig -lfdt -Wl,--wrap=fsync,--wrap=statfs
# lib/failed-transfer.c watches these calls between the core's files.
WATCHED := mx_find_again mx_mark_recovered mx_clock_is_accepted mx_leave_freeze mx_read_array \
	mx_end_exclusive
LIBRARIES += $(foreach name,$(WATCHED),-Wl,--wrap=$(name))
LIB := $(call sources,tests/common/*.c tests/host/lib/*.c u-boot/requests.c)
SUITES := $(call sources,tests/host/suites/*.c)

$(OUT)/mxtest-host: $(CORE) $(MXNOR) $(MODEL) $(LIB) $(SUITES)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(CORE) $(call sources,tools/mxnor/plan/*.c): ALL_CFLAGS += $(CORE_CFLAGS)
$(MXNOR) $(OUT)/with-defect: private ALL_CFLAGS += -DVERSION='"test"' -DSTATE_DIR='"state"'
$(OUT)/tests/host/lib/station.o: ALL_CFLAGS += -I$(TOP)/tools/mxnor -DKEPT='"$(CURDIR)/kept"'

# The same, with defect.c in place of the file PLANTED, of the core or of mxnor.
$(OUT)/with-defect: $(OUT)/defect.c $(filter-out $(OUT)/$(PLANTED:.c=.o),$(CORE) $(MXNOR)) $(MODEL) $(LIB) $(SUITES)
	$(CC) $(filter-out -MMD,$(ALL_CFLAGS)) $(LDFLAGS) -w -iquote $(TOP)/$(dir $(PLANTED)) -o $@ $^ $(LIBRARIES)

$(OUT)/%.o: $(TOP)/%.c Makefile
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -c -o $@ $<

-include $(patsubst %.o,%.d,$(CORE) $(MXNOR) $(MODEL) $(LIB) $(SUITES))
