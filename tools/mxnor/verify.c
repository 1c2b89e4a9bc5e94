// SPDX-License-Identifier: GPL-2.0
/* mxnor verify: is the range sealed against root, and does it hold what it should? */

#include <stdio.h>

#include "image.h"
#include "serial.h"

/* Returns 1 if there is a @problem, which is NULL if not. */
static unsigned int report(const char *check, const char *problem)
{
	if (problem)
		printf("FAIL  %-11s %s\n", check, problem);
	else
		printf("ok    %s\n", check);

	return !!problem;
}

static const char *check_protection(struct chip *chip, struct range range)
{
	static char problem[64];
	uint32_t open;

	chip_read_map(chip);
	open = range.length - chip_bytes_with(chip, range, MXNOR_UNIT_SPB);
	snprintf(problem, sizeof(problem), "0x%x of 0x%x bytes have no SPB", open, range.length);

	return open ? problem : NULL;
}

static const char *check_freeze(uint32_t state)
{
	if (state & MXNOR_STATE_FROZEN_FOREVER)
		return NULL;
	if (!(state & MXNOR_STATE_PASSWORD_MODE))
		return state & MXNOR_STATE_FROZEN ? "only until a reset, which root can cause" :
						    "the chip is not sealed: root can clear the SPBs";

	return state & MXNOR_STATE_FROZEN ? NULL : "the password has been given; run 'mxnor freeze'";
}

static const char *check_image(struct image *image)
{
	static char problem[96];
	struct range first = { 0 };

	if (!image_compare(image))
		return NULL;

	image_next_piece(image, &first);
	snprintf(problem, sizeof(problem), "%u of %u erase blocks differ, the first at 0x%x",
		 image->n_differing, image->n_blocks, first.offset);

	return problem;
}

static const char *check_serial(const struct serial *serial)
{
	static char problem[SERIAL_MAX + 32];

	if (serial->state == SERIAL_SAME)
		return serial->locked ? NULL : "the OTP area is not locked";

	snprintf(problem, sizeof(problem), "the chip holds '%s'", serial->found);

	return problem;
}

void cmd_verify(struct chip *chip, const struct options *options)
{
	struct range range = chip_any_range(chip, options->args[0]);
	unsigned int failed = 0;
	struct serial serial;
	struct image image;

	if (options->image)
		image_open(&image, chip, range, options->image, false);
	if (options->serial)
		serial_open(&serial, chip, options->serial, false);

	failed += report("protected", check_protection(chip, range));
	failed += report("frozen", check_freeze(chip->info.state));
	if (options->image)
		failed += report("image", check_image(&image));
	if (options->serial)
		failed += report("serial", check_serial(&serial));

	if (failed)
		fail(EXIT_MISMATCH, RANGE_FORMAT " is not as it should be", range.offset,
		     range.length);
}
