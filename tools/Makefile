# SPDX-License-Identifier: GPL-2.0
# The user-space programs. The top-level Makefile sets OUT and CC.

DRIVER := ../drivers/mtd/spi-nor/macronix

CFLAGS ?= -O2 -g
# Where mxnor keeps the journal of an update; this must outlast a power cut.
STATE_DIR = /var/lib/mxnor
DEFINES = -DVERSION='"$(file <../VERSION)"' -DSTATE_DIR='"$(STATE_DIR)"'
LIBRARIES = -ljson-c -lnettle -lconfig -lfdt $(LDLIBS)
WARNINGS := -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	    -Wmissing-prototypes -Wshadow -Wno-sign-compare
COMPILE = $(CC) -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -I../include/uapi -I../include \
	  -I$(DRIVER) $(WARNINGS) $(CPPFLAGS) $(CFLAGS)

objects = $(patsubst %.c,$(OUT)/objects/%.o,$(wildcard $1))

# Both programs hold the driver's core, for --spidev and for its table of parts.
CORE := $(patsubst $(DRIVER)/%.c,$(OUT)/objects/%.o,$(wildcard $(DRIVER)/core/*.c $(DRIVER)/core/*/*.c))
SHARED := $(CORE) $(call objects,mxnor/backend/*.c mxnor/base/*.c mxnor/plan/*.c)
MXNOR := $(call objects,mxnor/cli/*.c mxnor/run/*.c mxnor/files/*.c)
# The fuzzer puts a file of its own in place of this one.
MAIN = $(OUT)/objects/mxnor/main.o

$(OUT)/mxnor: $(MAIN) $(MXNOR) $(SHARED)
	$(COMPILE) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(OUT)/board-check: $(call objects,board-check/*.c) $(SHARED)
	$(COMPILE) $(LDFLAGS) -static -o $@ $^

$(OUT)/objects/core/%.o: $(DRIVER)/core/%.c Makefile
	@mkdir -p $(@D)
	$(COMPILE) -Wno-shadow -MMD -MP -c -o $@ $<

$(OUT)/objects/%.o: %.c Makefile ../VERSION
	@mkdir -p $(@D)
	$(COMPILE) $(DEFINES) -MMD -MP -c -o $@ $<

-include $(patsubst %.o,%.d,$(SHARED) $(MXNOR) $(call objects,mxnor/*.c board-check/*.c))
