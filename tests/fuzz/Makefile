# SPDX-License-Identifier: GPL-2.0
# The libFuzzer targets. run.sh sets OUT.

FUZZ := -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all

# It is all of mxnor, with the fuzzer's main() in place of its own.
$(OUT)/mxnor: mxnor.c $(wildcard ../../tools/mxnor/*.[ch])
	$(MAKE) -B -C ../../tools OUT=$(OUT) CC=clang CFLAGS='$(FUZZ)' LDFLAGS=-Wl,--wrap=exit \
		WARNINGS=-Wall MAIN=$(CURDIR)/mxnor.c $@
