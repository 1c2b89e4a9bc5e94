// SPDX-License-Identifier: GPL-2.0
/*
 * The serial number in the OTP area: ASCII text at byte 16, followed by an unwritten byte.
 *
 * A write that a power cut tore must not pass for a shorter serial. So the top bit of
 * the first byte is burnt last, by itself, and marks the text as complete.
 */

#include <ctype.h>
#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <mtd/mtd-user.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "serial.h"
#include "sysfs.h"

/* The bytes below it are where a factory-locked chip has a number of its own. */
#define SERIAL_OFFSET	16
#define UNFINISHED	0x80
#define REGIONS_MAX	8

static _Noreturn void fail_otp(const char *what)
{
	fail(EXIT_CHIP, "cannot %s the OTP area: %s; the kernel log has the cause", what,
	     strerror(errno));
}

static void check_text(const char *text)
{
	size_t i, length = strlen(text);

	if (!length)
		fail(EXIT_USAGE, "the serial is empty");
	/* As after "--serial $EMPTY --json". */
	if (text[0] == '-')
		fail(EXIT_USAGE, "the serial starts with '-', like an option");
	if (length > SERIAL_MAX)
		fail(EXIT_USAGE, "the serial is longer than %d characters", SERIAL_MAX);
	for (i = 0; i < length; i++)
		if (!isprint((unsigned char)text[i]))
			fail(EXIT_USAGE, "character %zu of the serial, %02Xh, is not printable ASCII",
			     i + 1, (unsigned char)text[i]);
	if (text[0] == ' ' || text[length - 1] == ' ')
		fail(EXIT_USAGE, "the serial starts or ends with a space");
}

static enum serial_state judge(const char *text, const uint8_t *stored)
{
	size_t i, length = strlen(text);

	if (stored[length] != 0xff)
		return SERIAL_OTHER;
	if (!memcmp(stored, text, length))
		return SERIAL_SAME;
	if (!(stored[0] & UNFINISHED))
		return SERIAL_OTHER;

	for (i = 0; i < length; i++)
		if (text[i] & ~stored[i])
			return SERIAL_OTHER;

	return SERIAL_WRITABLE;
}

static void look(struct serial *serial)
{
	struct otp_info regions[REGIONS_MAX];
	uint8_t stored[SERIAL_MAX + 1];
	int count;
	size_t i;

	if (ioctl(serial->fd, OTPGETREGIONCOUNT, &count) || count < 1 || count > REGIONS_MAX ||
	    ioctl(serial->fd, OTPGETREGIONINFO, regions))
		fail_otp("query");
	serial->region = (struct range){ regions[0].start, regions[0].length };
	serial->locked = regions[0].locked;
	serial->offset = serial->region.offset + SERIAL_OFFSET;

	if (pread(serial->fd, stored, sizeof(stored), serial->offset) != sizeof(stored))
		fail_otp("read");
	serial->state = judge(serial->text, stored);

	for (i = 0; i < sizeof(stored) && stored[i] != 0xff; i++)
		serial->found[i] = isprint(stored[i]) ? stored[i] : '?';
	serial->found[i] = '\0';
}

void serial_open(struct serial *serial, const struct chip *chip, const char *text, bool writable)
{
	int area = MTD_OTP_USER;

	check_text(text);
	if (!(chip->info.features & MXNOR_FEATURE_OTP))
		fail(EXIT_UNSUPPORTED, "%s on this board has no OTP area for a serial",
		     chip->info.part);

	*serial = (struct serial){ .text = text };
	serial->fd = open(chip->device, (writable ? O_RDWR : O_RDONLY) | O_CLOEXEC);
	if (serial->fd < 0)
		fail(EXIT_PERMISSION, "%s: %s; it needs root%s", chip->device, strerror(errno),
		     writable ? ", and a partition that is not read-only" : "");
	if (ioctl(serial->fd, OTPSELECT, &area))
		fail_otp("select");

	look(serial);
}

/* @node is a child of the flash's node in the device tree, and has its cells in @below. */
static void check_cells_of(const struct serial *serial, const char *node, const char *below)
{
	struct range used = { serial->offset, strlen(serial->text) + 1 };
	char pattern[512];
	glob_t cells;
	size_t i;

	snprintf(pattern, sizeof(pattern), "%s/%s/*@*", node, below);
	if (glob(pattern, 0, NULL, &cells))
		return;

	for (i = 0; i < cells.gl_pathc; i++) {
		uint32_t reg[2];

		if (read_file(cells.gl_pathv[i], "reg", reg, sizeof(reg)) == sizeof(reg) &&
		    range_common(used, (struct range){ be32toh(reg[0]), be32toh(reg[1]) }))
			fail(EXIT_STATE, "the serial would land in the OTP cell %s of the device tree",
			     strrchr(cells.gl_pathv[i], '/') + 1);
	}
	globfree(&cells);
}

/* The board may keep something else there, such as a MAC address. */
void serial_check_room(const struct serial *serial, const struct chip *chip)
{
	char pattern[128], compatible[32];
	glob_t nodes;
	size_t i;

	snprintf(pattern, sizeof(pattern), "/sys/bus/spi/devices/%s/of_node/*", chip->spi);
	if (glob(pattern, 0, NULL, &nodes))
		return;

	for (i = 0; i < nodes.gl_pathc; i++) {
		if (!read_line(nodes.gl_pathv[i], "compatible", compatible, sizeof(compatible)) ||
		    strcmp(compatible, "user-otp"))
			continue;

		check_cells_of(serial, nodes.gl_pathv[i], ".");
		check_cells_of(serial, nodes.gl_pathv[i], "nvmem-layout");
	}
	globfree(&nodes);
}

static void burn(const struct serial *serial, const void *data, size_t length)
{
	if (pwrite(serial->fd, data, length, serial->offset) != (ssize_t)length)
		fail_otp("write");
}

/* One-time, as is the lock. */
void serial_write(struct serial *serial)
{
	size_t length = strlen(serial->text);
	uint8_t unfinished[SERIAL_MAX];

	memcpy(unfinished, serial->text, length);
	unfinished[0] |= UNFINISHED;
	burn(serial, unfinished, length);
	burn(serial, serial->text, 1);

	look(serial);
	if (serial->state != SERIAL_SAME)
		fail(EXIT_CHIP, "the serial reads back as '%s'", serial->found);
}

void serial_lock(struct serial *serial)
{
	struct otp_info region = { .start = serial->region.offset, .length = serial->region.length };

	if (ioctl(serial->fd, OTPLOCK, &region))
		fail_otp("lock");
}
