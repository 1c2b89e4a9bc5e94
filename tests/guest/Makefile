# SPDX-License-Identifier: GPL-2.0
# The program that runs the suites in the guest. assemble.sh sets OUT and CC.

TOP := ../..

sources = $(wildcard $(addprefix $(TOP)/,$1))
OBJECTS := $(patsubst $(TOP)/%.c,$(OUT)/%.o,$(call sources,tests/common/*.c tests/guest/*/*.c))
OBJECTS := $(filter-out $(OUT)/tests/guest/modules/%,$(OBJECTS))

$(OUT)/mxtest: $(OBJECTS)
	$(CC) -static -pthread -o $@ $^

$(OUT)/%.o: $(TOP)/%.c $(call sources,tests/common/*.h tests/guest/*/*.h include/uapi/mtd/*.h)
	@mkdir -p $(@D)
	$(CC) -std=gnu11 -O1 -Wall -Werror -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
		-Ilib -I../common -I$(TOP)/include/uapi -c -o $@ $<
