# SPDX-License-Identifier: GPL-2.0
# The program that runs the suites in the guest. assemble.sh sets OUT and CC.

TOP := ../..
SIM := drivers/spi/mxsim

sources = $(wildcard $(addprefix $(TOP)/,$1))
SOURCES := tests/common/*.c tests/guest/*/*.c $(SIM)/chip/models.c $(SIM)/chip/parts/*.c
HEADERS := tests/common/*.h tests/guest/*/*.h include/*/*.h include/uapi/mtd/*.h $(SIM)/chip/*.h
OBJECTS := $(patsubst $(TOP)/%.c,$(OUT)/%.o,$(call sources,$(SOURCES)))
OBJECTS := $(filter-out $(OUT)/tests/guest/modules/%,$(OBJECTS))

$(OUT)/mxtest: $(OBJECTS)
	$(CC) -static -pthread -o $@ $^

$(OUT)/%.o: $(TOP)/%.c $(call sources,$(HEADERS))
	@mkdir -p $(@D)
	$(CC) -std=gnu11 -O1 -Wall -Werror -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
		-Ilib -I../common $(addprefix -I$(TOP)/,include include/uapi $(SIM)) -c -o $@ $<
