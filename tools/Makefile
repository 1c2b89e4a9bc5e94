# SPDX-License-Identifier: GPL-2.0
# The user-space programs. The top-level Makefile sets OUT and CC.

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wno-unused-parameter -Wmissing-prototypes -Wshadow
COMPILE = $(CC) -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -I../include/uapi \
	  $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)

$(OUT)/mxnor: $(wildcard mxnor/*.[ch]) ../include/uapi/mtd/mxnor.h
	@mkdir -p $(OUT)
	$(COMPILE) -o $@ $(filter %.c,$^)

$(OUT)/board-check: board-check/board-check.c mxnor/range.c mxnor/range.h
	@mkdir -p $(OUT)
	$(COMPILE) -static -o $@ $(filter %.c,$^)
