// SPDX-License-Identifier: GPL-2.0
/* Telling the user how the chip is read, and what it could do but cannot here. */

#include "../chip.h"

/* One line on what the controller rules out, and why. Returns its length, which may be 0. */
size_t mx_describe_dropped(const struct mx_chip *chip, char *text, size_t size)
{
	size_t len = mx_describe_dropped_features(chip, text, size);
	unsigned int mode;

	if (chip->modes.clocking == MX_CLOCK_FIXED)
		len += scnprintf(text + len, size - len, "%slower-clock (not followed)",
				 len ? ", " : "");

	for (mode = 0; mode < MX_READ_MODES; mode++)
		if (chip->modes.rejected & BIT(mode))
			len += scnprintf(text + len, size - len, "%s%s (wrong data)",
					 len ? ", " : "", mx_mode_name(mode));

	return len;
}

void mx_log_reads(struct mx_chip *chip)
{
	const struct mx_reads *reads = &chip->modes.reads;
	const struct mx_board *board = &chip->board;
	char *dropped = (char *)chip->bus.buf;

	if (mx_describe_dropped(chip, dropped, MX_BUFFER_SIZE))
		mx_info(chip, "dropped on this controller: %s\n", dropped);

	if (reads->hz < board->hz && board->keep_clock)
		mx_warn(chip, "spi-max-frequency must not exceed %u Hz\n", reads->hz);
	else if (reads->hz < board->hz)
		mx_info(chip, "clock lowered from %u to %u Hz\n", board->hz, reads->hz);
	mx_info(chip, "%s: %s read at %u Hz\n", chip->part->name, mx_mode_name(reads->main.mode),
		reads->hz);
}
