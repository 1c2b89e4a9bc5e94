# SPDX-License-Identifier: GPL-2.0
# The program that runs the suites in the guest. guest.sh sets OUT and CC.

OBJECTS := $(patsubst %.c,$(OUT)/%.o,$(wildcard common/*.c lib/*.c suites/*.c))

$(OUT)/mxtest: $(OBJECTS)
	$(CC) -static -pthread -o $@ $^

$(OUT)/%.o: %.c $(wildcard common/*.h lib/*.h suites/*.h ../include/uapi/mtd/*.h)
	@mkdir -p $(@D)
	$(CC) -std=gnu11 -O1 -Wall -Werror -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
		-Ilib -Icommon -I../include/uapi -c -o $@ $<
