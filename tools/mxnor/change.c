// SPDX-License-Identifier: GPL-2.0
/* The commands whose changes can be undone. */

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>

#include "tool.h"

void cmd_protect(struct chip *chip, const struct options *options)
{
	struct range range = chip_range(chip, options->args[0]);

	spbs_set(chip, range);
	printf(RANGE_FORMAT " is protected by SPBs\n", range.offset, range.length);
}

static void clear_and_set_again(const struct chip *chip)
{
	if (chip_bytes_with(chip, (struct range){ 0, chip->info.size }, MXNOR_UNIT_SPB)) {
		fputs("mxnor: warning: the chip clears all SPBs at once, so the ranges below are\n"
		      "open for a moment. If this is cut short, protect them again.\n", stderr);
		print_spbs(stdout, chip, "  setting again: ");
	}
	fflush(stdout);
	spbs_clear_unmarked(chip);
}

void cmd_unprotect(struct chip *chip, const struct options *options)
{
	struct range range = chip_range(chip, options->args[0]);

	if (!(chip->info.state & MXNOR_STATE_WPSEL))
		fail_ioctl(chip, MXNOR_CLEAR_SPBS, EPROTO);

	chip_read_map(chip);
	if (spbs_mark(chip, range, false)) {
		if (chip->info.state & MXNOR_STATE_FROZEN)
			fail_ioctl(chip, MXNOR_CLEAR_SPBS, EROFS);
		clear_and_set_again(chip);
	}
	printf(RANGE_FORMAT " has no SPBs\n", range.offset, range.length);
}

void cmd_unprotect_all(struct chip *chip, const struct options *options)
{
	chip_ioctl(chip, MXNOR_CLEAR_SPBS, NULL);
	puts("the chip has no SPBs");
}

void cmd_freeze(struct chip *chip, const struct options *options)
{
	chip_ioctl(chip, MXNOR_FREEZE, NULL);
	puts(chip->info.state & MXNOR_STATE_PASSWORD_MODE ?
	     "the SPBs are frozen until the password is given" : "the SPBs are frozen until reset");
}

void cmd_unlock(struct chip *chip, const struct options *options)
{
	struct mxnor_password password = { 0 };
	int error;

	if (!(chip->info.state & MXNOR_STATE_PASSWORD_MODE))
		fail_ioctl(chip, MXNOR_UNLOCK, EPROTO);

	read_password(options, false, password.bytes);
	error = ioctl(chip->fd, MXNOR_UNLOCK, &password) ? errno : 0;
	explicit_bzero(&password, sizeof(password));
	if (error)
		fail_ioctl(chip, MXNOR_UNLOCK, error);
	puts("the SPBs can be changed until 'mxnor freeze' or a reset");
}

void cmd_srwd(struct chip *chip, const struct options *options)
{
	bool on = !strcmp(options->args[0], "on");

	if (!on && strcmp(options->args[0], "off"))
		fail(EXIT_USAGE, "say 'on' or 'off', not '%s'", options->args[0]);

	chip_ioctl(chip, MXNOR_SET_SRWD, &(struct mxnor_value){ .value = on });
	printf("SRWD is %s\n", options->args[0]);
	if (on && chip->info.state & MXNOR_STATE_QE)
		fputs("mxnor: warning: QE is set, so WP# is a data line and SRWD locks nothing\n",
		      stderr);
}

static void need_yes(const struct options *options)
{
	if (!options->yes)
		fail(EXIT_UNCONFIRMED, "nothing was changed; add --yes to go ahead");
}

void cmd_fast_boot_set(struct chip *chip, const struct options *options)
{
	struct mxnor_value now, wanted = { 0 };
	uint32_t address, least = shortest_fast_boot(chip), clocks = least + MXNOR_FAST_BOOT_DELAY;

	if (!parse_number(options->args[0], &address) || address % 16 ||
	    address >= chip->window.length)
		fail(EXIT_USAGE, "the address must be a multiple of 16 within %s", chip->device);
	if (options->n_args > 1 &&
	    (!parse_number(options->args[1], &clocks) || (clocks - least) & ~MXNOR_FAST_BOOT_DELAY))
		fail(EXIT_USAGE, "the delay must be %u, %u, %u or %u clocks", least, least + 2,
		     least + 4, least + 6);
	wanted.value = (chip->window.offset + address) | MXNOR_FAST_BOOT_RESERVED |
		       (clocks - least);

	chip_ioctl(chip, MXNOR_GET_FAST_BOOT, &now);
	if (now.value != wanted.value) {
		puts("With fast boot, the chip answers the first command after every reset with\n"
		     "array data. A boot ROM that does not expect this will not boot.");
		need_yes(options);
		chip_ioctl(chip, MXNOR_SET_FAST_BOOT, &wanted);
	}
	cmd_fast_boot(chip, options);
}

void cmd_fast_boot_erase(struct chip *chip, const struct options *options)
{
	chip_ioctl(chip, MXNOR_ERASE_FAST_BOOT, NULL);
	cmd_fast_boot(chip, options);
}

void cmd_factory_mode(struct chip *chip, const struct options *options)
{
	if (!(chip->info.state & MXNOR_STATE_FACTORY_MODE)) {
		puts("Factory mode programs and erases faster, within these limits:\n"
		     "  - MX25L51245G and MX66L1G45G: only the -08G order codes have it. The\n"
		     "    driver cannot tell them from -10G, so check the marking.\n"
		     "    The same goes for MX25L12845G.\n"
		     "  - 20 to 45 degrees C, and a supply of 3.0 to 3.6 V.\n"
		     "  - At most 50 program and erase cycles.\n"
		     "  - No suspend: reads wait for each erase command.");
		need_yes(options);
		chip_ioctl(chip, MXNOR_FACTORY_MODE, NULL);
	}
	puts("factory mode is on until the driver is unbound");
}
