# SPDX-License-Identifier: GPL-2.0
# The user-space programs. The top-level Makefile sets OUT and CC.

PARTS := ../drivers/mtd/spi-nor/macronix/core/parts

CFLAGS ?= -O2 -g
# Where mxnor notes the SPBs that it has cleared; this must outlast a power cut.
STATE_DIR = /var/lib/mxnor
DEFINES = -DVERSION='"$(file <../VERSION)"' -DSTATE_DIR='"$(STATE_DIR)"'
LIBRARIES = -ljson-c -lnettle -lconfig $(LDLIBS)
WARNINGS := -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	    -Wmissing-prototypes -Wshadow
COMPILE = $(CC) -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -I../include/uapi -I../include \
	  -I$(PARTS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)

# Both know the parts from the driver's own table.
SHARED := $(addprefix $(PARTS)/,families.c layout.c match.c sfdp.c table.c parts.h) \
	  ../include/portable/kernel.h \
	  $(wildcard $(addprefix mxnor/,descriptors.h identity.[ch] range.[ch] sysfs.[ch]))

# The fuzzer puts a file of its own in place of this one.
MAIN = mxnor/main.c
MXNOR := $(MAIN) $(filter-out mxnor/main.c,$(wildcard mxnor/*.[ch]))

$(OUT)/mxnor: $(MXNOR) $(SHARED) ../include/uapi/mtd/mxnor.h ../VERSION
	@mkdir -p $(OUT)
	$(COMPILE) $(DEFINES) -o $@ $(filter %.c,$^) $(LIBRARIES)

$(OUT)/board-check: board-check/board-check.c $(SHARED)
	@mkdir -p $(OUT)
	$(COMPILE) -static -o $@ $(filter %.c,$^)
