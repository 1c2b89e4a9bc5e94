# SPDX-License-Identifier: GPL-2.0
# The libFuzzer targets. run.sh sets OUT.

FUZZ := -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all

# It is all of mxnor, with the fuzzer's main() in place of its own.
.PHONY: $(OUT)/mxnor
$(OUT)/mxnor:
	$(MAKE) -C ../../tools OUT=$(OUT) CC=clang CFLAGS='$(FUZZ)' WARNINGS=-Wall \
		MAIN=$(CURDIR)/mxnor.c $@

CORE := ../../drivers/mtd/spi-nor/macronix/core
SIM := ../../drivers/spi/mxsim

# The driver's choice of a part, judged by the chip model's tables.
$(OUT)/sfdp: sfdp.c $(CORE)/bringup/choice.c \
		$(wildcard $(CORE)/parts/*.[ch] $(SIM)/chip/*.[ch] $(SIM)/chip/parts/*.c)
	clang -std=gnu11 -Wall -D_GNU_SOURCE $(FUZZ) -I../../include -I../../include/uapi -I$(CORE)/.. \
		-I$(SIM) -o $@ $(filter %.c,$^)
