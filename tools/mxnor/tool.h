/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MXNOR_TOOL_H
#define MXNOR_TOOL_H

#include <mtd/mxnor.h>
#include <stddef.h>

#include "range.h"

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define RANGE_FORMAT		"0x%08x+0x%x"

/* Scripts depend on these; the man page lists them. */
enum exit_code {
	EXIT_DONE,
	EXIT_CHIP,
	EXIT_USAGE,
	EXIT_UNCONFIRMED,
	EXIT_NO_DEVICE,
	EXIT_UNSUPPORTED,
	EXIT_PERMISSION,
	EXIT_STATE,
	EXIT_PASSWORD,
};

struct partition {
	char name[128];
	unsigned int index;
	struct range range;
};

struct chip {
	int fd;
	char spi[64];
	const char *device;
	struct range window;		/* what @device covers */
	struct mxnor_info info;
	char dropped[512];		/* what the controller rules out; mostly empty */
	struct partition *partitions;
	size_t n_partitions;
	struct mxnor_unit *units;	/* after chip_read_map() */
	size_t n_units;
};

struct options {
	const char *irreversible;
	const char *password_file;
	int password_fd;
	bool json;
	bool yes;
	char **args;			/* after the device */
	int n_args;
};

/* fail.c */
_Noreturn void fail(enum exit_code code, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
_Noreturn void fail_ioctl(const struct chip *chip, unsigned long request, int error);

/* chip.c */
void chip_open(struct chip *chip, const char *device, bool writable);
void chip_ioctl(const struct chip *chip, unsigned long request, void *arg);
void chip_read_map(struct chip *chip);
bool chip_next_run(const struct chip *chip, size_t *at, uint32_t mask, struct mxnor_unit *run);
struct range chip_range(const struct chip *chip, const char *text);

/* password.c */
void read_password(const struct options *options, bool twice, uint8_t *password);

/* show.c */
void print_spbs(const struct chip *chip, const char *prefix);
void cmd_info(struct chip *chip, const struct options *options);
void cmd_map(struct chip *chip, const struct options *options);
void cmd_fast_boot(struct chip *chip, const struct options *options);

/* change.c */
void cmd_protect(struct chip *chip, const struct options *options);
void cmd_unprotect(struct chip *chip, const struct options *options);
void cmd_unprotect_all(struct chip *chip, const struct options *options);
void cmd_freeze(struct chip *chip, const struct options *options);
void cmd_unlock(struct chip *chip, const struct options *options);
void cmd_srwd(struct chip *chip, const struct options *options);
void cmd_fast_boot_set(struct chip *chip, const struct options *options);
void cmd_fast_boot_erase(struct chip *chip, const struct options *options);
void cmd_factory_mode(struct chip *chip, const struct options *options);

/* onetime.c */
void cmd_wpsel(struct chip *chip, const struct options *options);
void cmd_tb(struct chip *chip, const struct options *options);
void cmd_solid_mode(struct chip *chip, const struct options *options);
void cmd_password_mode(struct chip *chip, const struct options *options);
void cmd_freeze_forever(struct chip *chip, const struct options *options);

#endif
