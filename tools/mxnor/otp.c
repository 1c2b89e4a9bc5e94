// SPDX-License-Identifier: GPL-2.0
/* Reading, writing and locking the OTP area, through the standard MTD interface. */

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <mtd/mtd-user.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "otp.h"
#include "sysfs.h"

#define REGIONS_MAX	8

static _Noreturn void fail_otp(const char *what)
{
	if (errno == EPROTO)
		fail(EXIT_STATE, "the chip gives no sign of OTP mode, so nothing was burnt; %s",
		     "write data at its very start, and run this again");

	fail(EXIT_CHIP, "cannot %s the OTP area: %s; the kernel log has the cause", what,
	     strerror(errno));
}

static void look(struct otp *otp)
{
	struct otp_info regions[REGIONS_MAX];
	uint32_t size;
	int count;

	if (ioctl(otp->fd, OTPGETREGIONCOUNT, &count) || count < 1 || count > REGIONS_MAX ||
	    ioctl(otp->fd, OTPGETREGIONINFO, regions))
		fail_otp("query");

	size = MIN(regions[0].length, OTP_MAX);
	if (pread(otp->fd, otp->stored, size, 0) != (ssize_t)size)
		fail_otp("read");
	otp->size = size;
	otp->locked = regions[0].locked;
}

/* Every partition leads to the same area, but a read-only one cannot be opened for writing. */
void otp_open(struct otp *otp, const struct chip *chip, bool writable)
{
	const struct mtd *mtd = chip->mtds;
	int area = MTD_OTP_USER;
	const char *path;

	if (!(chip->info.features & MXNOR_FEATURE_OTP))
		fail(EXIT_UNSUPPORTED, "%s on this board has no OTP area", chip->info.part);

	while (writable && mtd < chip->mtds + chip->n_mtds - 1 && mtd->read_only)
		mtd++;
	path = format_text("/dev/mtd%u", mtd->index);
	otp->fd = open(path, (writable ? O_RDWR : O_RDONLY) | O_CLOEXEC);
	if (otp->fd < 0)
		fail(EXIT_PERMISSION, "%s: %s; the OTP area needs root%s", path, strerror(errno),
		     writable ? ", and one partition that is not read-only" : "");
	if (ioctl(otp->fd, OTPSELECT, &area))
		fail_otp("select");

	look(otp);
}

/* @node is a child of the flash's node in the device tree, and has its cells in @below. */
static void check_cells_of(struct range used, const char *node, const char *below)
{
	glob_t cells;
	size_t i;

	if (glob(format_text("%s/%s/*@*", node, below), 0, NULL, &cells))
		return;

	for (i = 0; i < cells.gl_pathc; i++) {
		uint32_t reg[2];

		if (read_file(cells.gl_pathv[i], "reg", reg, sizeof(reg)) == sizeof(reg) &&
		    range_common(used, (struct range){ be32toh(reg[0]), be32toh(reg[1]) }))
			fail(EXIT_STATE,
			     "the serial would land in the OTP cell %s of the device tree",
			     strrchr(cells.gl_pathv[i], '/') + 1);
	}
	globfree(&cells);
}

/* The serial has a fixed place, where the board may keep something else. */
void otp_check_room(const struct field *serial, const struct chip *chip)
{
	char compatible[32];
	glob_t nodes;
	size_t i;

	if (glob(format_text("%s/of_node/*", chip->sysfs), 0, NULL, &nodes))
		return;

	for (i = 0; i < nodes.gl_pathc; i++) {
		if (!read_line(nodes.gl_pathv[i], "compatible", compatible, sizeof(compatible)) ||
		    strcmp(compatible, "user-otp"))
			continue;

		check_cells_of(serial->range, nodes.gl_pathv[i], ".");
		check_cells_of(serial->range, nodes.gl_pathv[i], "nvmem-layout");
	}
	globfree(&nodes);
}

static void burn(const struct otp *otp, uint32_t offset, const void *data, size_t length)
{
	if (pwrite(otp->fd, data, length, offset) != (ssize_t)length)
		fail_otp("write");
}

/* The driver refuses a write for want of a sign before it sees that this one burns nothing. */
void otp_need_sign(const struct otp *otp)
{
	burn(otp, SERIAL_OFFSET, "\xff", 1);
}

/* One-time, as is the lock. */
void otp_write(struct otp *otp, const struct field *field)
{
	uint8_t unfinished[OTP_MAX];

	memcpy(unfinished, field->bytes, field->range.length);
	unfinished[0] |= field_unfinished_bit(field);
	burn(otp, field->range.offset, unfinished, field->range.length);
	if (field_unfinished_bit(field))
		burn(otp, field->range.offset, field->bytes, 1);

	look(otp);
	if (field_judge(field, otp) != FIELD_SAME)
		fail(EXIT_CHIP, "%s reads back as '%s'", field->name, field_found(field, otp));
}

void otp_lock(struct otp *otp)
{
	struct otp_info region = { .length = otp->size };

	if (ioctl(otp->fd, OTPLOCK, &region))
		fail_otp("lock");

	look(otp);
	if (!otp->locked)
		fail(EXIT_CHIP, "the OTP area does not lock");
}
