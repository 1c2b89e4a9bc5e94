// SPDX-License-Identifier: GPL-2.0
/*
 * A chip that the kernel's driver holds.
 *
 * Data goes through an MTD device that holds it. What no device holds, or only a read-only one,
 * goes through /dev/mxnor-*, which has guards of its own. At the basic level there is no such
 * character device, and only the MTD devices can be reached.
 */

#include <fcntl.h>
#include <linux/capability.h>
#include <mtd/mtd-user.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "../plan/plan.h"
#include "mtds.h"

#define ATTRIBUTE_MAX	4096

struct kernel {
	struct flash flash;
	enum access access;
	const char *dir;		/* of the SPI device in sysfs */
	struct mtds mtds;		/* those whose place on this chip is known */
	int fd;				/* /dev/mxnor-* */
	int otp_fd;			/* an MTD device that is switched to the OTP area, or 0 */
};

#define KERNEL(pointer)	container_of(pointer, struct kernel, flash)

enum operation { READ, PROGRAM, ERASE };

static int open_node(const char *path, bool writable)
{
	int fd = open(path, (writable ? O_RDWR : O_RDONLY) | O_CLOEXEC);

	if (fd < 0 && errno == ENOENT && strstr(path, "mxnor"))
		stop(EXIT_NO_DEVICE, "%s is missing; enable MTD_SPI_NOR_MACRONIX_CHARDEV", path);
	if (fd < 0)
		stop(EXIT_PERMISSION, "%s: %s; run this as root", path, strerror(errno));

	return fd;
}

static int open_mtd(const struct kernel *kernel, const struct mtd *mtd)
{
	return close_at_end(
		open_node(format_text("/dev/mtd%u", mtd->index),
			  kernel->access == ACCESS_CHANGE && !mtd->partition.read_only));
}

static int open_character_device(const struct kernel *kernel)
{
	return open_node(format_text("/dev/mxnor-%s", kernel->flash.hw.device),
			 kernel->access == ACCESS_CHANGE);
}

/* Of the devices that hold @address, the one that reaches furthest; NULL if there is none. */
static struct mtd *mtd_holding(struct kernel *kernel, u32 address, bool writable)
{
	struct mtd *best = NULL;

	for_each(mtd, kernel->mtds.mtd, kernel->mtds.count)
		if (mx_overlaps(mtd->partition.range, RANGE(address, 1)) &&
		    !(writable && mtd->partition.read_only) &&
		    (!best || mx_end(mtd->partition.range) > mx_end(best->partition.range)))
			best = mtd;
	if (best && !best->fd)
		best->fd = open_mtd(kernel, best);

	return best;
}

/* These two do the start of @range, and return how many bytes that was, or -1. */
static ssize_t through_mtd(const struct mtd *mtd, enum operation operation, struct mx_range range,
			   u8 *data)
{
	struct erase_info_user piece = {
		range.start - mtd->partition.range.start,
		mx_intersection(range, mtd->partition.range).len,
	};

	if (operation == READ)
		return pread(mtd->fd, data, piece.length, piece.start);
	if (operation == PROGRAM)
		return pwrite(mtd->fd, data, piece.length, piece.start);

	return ioctl(mtd->fd, MEMERASE, &piece) ? -1 : (ssize_t)piece.length;
}

static ssize_t by_chip_address(int fd, enum operation operation, struct mx_range range, u8 *data)
{
	struct mxnor_data piece = { { range.start, range.len } };

	if (operation == READ)
		return pread(fd, data, range.len, range.start);
	if (operation == ERASE)
		return ioctl(fd, MXNOR_ERASE, &piece.range) ? -1 : (ssize_t)range.len;

	piece.range.length = min_t(u32, range.len, MXNOR_DATA_LEN - range.start % MXNOR_DATA_LEN);
	memcpy(piece.bytes, data, piece.range.length);

	return ioctl(fd, MXNOR_PROGRAM, &piece) ? -1 : (ssize_t)piece.range.length;
}

static int transfer(struct flash *flash, enum operation operation, struct mx_range range, u8 *data,
		    bool by_chip)
{
	struct kernel *kernel = KERNEL(flash);

	while (range.len) {
		struct mtd *mtd =
			by_chip ? NULL : mtd_holding(kernel, range.start, operation != READ);
		ssize_t done;

		if (!mtd)
			flash_need_full_level(flash);
		done = mtd ? through_mtd(mtd, operation, range, data) :
			     by_chip_address(kernel->fd, operation, range, data);
		if (done <= 0)
			return done ? errno : EIO;
		range = mx_between(range.start + done, mx_end(range));
		if (data)
			data += done;
	}

	return 0;
}

static int kernel_read(struct flash *flash, struct mx_range range, u8 *data, bool by_chip)
{
	return transfer(flash, READ, range, data, by_chip);
}

static int kernel_program(struct flash *flash, struct mx_range range, const u8 *data)
{
	return transfer(flash, PROGRAM, range, (u8 *)data, false);
}

static int kernel_erase(struct flash *flash, struct mx_range range)
{
	return transfer(flash, ERASE, range, NULL, false);
}

/* The stock driver's BP levels are whole 64 KiB blocks, so one sector speaks for its block. */
static void map_basic_level(struct kernel *kernel, struct mxnor_map *map)
{
	u32 start = map->range.offset;
	const struct mtd *mtd = mtd_holding(kernel, start, false);
	bool locked = mtd && ioctl(mtd->fd, MEMISLOCKED, &(struct erase_info_user){
		start - mtd->partition.range.start, SECTOR }) == 1;

	map->range.length = min(map->range.length, CHUNK - start % CHUNK);
	map->count = 1;
	map->runs[0].length = map->range.length;
	map->runs[0].flags = locked ? MXNOR_UNIT_BP | MXNOR_SECTOR_LOCKED : 0;
}

static int kernel_request(struct flash *flash, unsigned int cmd, void *arg)
{
	if (!flash->hw.basic)
		return ioctl(KERNEL(flash)->fd, cmd, arg) ? errno : 0;

	if (cmd == MXNOR_GET_INFO)
		memset(arg, 0, sizeof(struct mxnor_info));
	else if (cmd == MXNOR_GET_MAP)
		map_basic_level(KERNEL(flash), arg);
	else
		flash_need_full_level(flash);

	return 0;
}

/* Every partition leads to the same OTP area, but a read-only one cannot write it. */
static int otp_descriptor(struct flash *flash)
{
	struct kernel *kernel = KERNEL(flash);
	const struct mtd *best = NULL;
	int area = MTD_OTP_USER;

	if (kernel->otp_fd)
		return kernel->otp_fd;

	for_each(mtd, kernel->mtds.mtd, kernel->mtds.count)
		if (!best || best->partition.read_only)
			best = mtd;
	kernel->otp_fd = open_mtd(kernel, best);
	if (ioctl(kernel->otp_fd, OTPSELECT, &area))
		flash_fail(flash, 0, errno);

	return kernel->otp_fd;
}

static int result_of(ssize_t done, u32 length)
{
	return done < 0 ? errno : done == (ssize_t)length ? 0 : EIO;
}

static int kernel_otp_read(struct flash *flash, u8 *data)
{
	u32 size = flash->hw.otp_size;

	return result_of(pread(otp_descriptor(flash), data, size, 0), size);
}

static int kernel_otp_write(struct flash *flash, struct mx_range range, const u8 *data)
{
	return result_of(pwrite(otp_descriptor(flash), data, range.len, range.start), range.len);
}

static int kernel_otp_lock(struct flash *flash)
{
	struct otp_info region = { .length = flash->hw.otp_size };

	return ioctl(otp_descriptor(flash), OTPLOCK, &region) ? errno : 0;
}

/* If the driver has been unbound, it has put the protection back, and the old file may stay. */
static void kernel_release(struct flash *flash)
{
	struct kernel *kernel = KERNEL(flash);
	int fresh = open(format_text("/dev/mxnor-%s", flash->hw.device), O_RDWR | O_CLOEXEC);

	if (close_at_end(fresh) >= 0)
		dup3(fresh, kernel->fd, O_CLOEXEC);
}

static const char *kernel_attribute(struct flash *flash, const char *name)
{
	char *text = allocate(ATTRIBUTE_MAX + 1);
	ssize_t length = read_file(KERNEL(flash)->dir, name, text, ATTRIBUTE_MAX);

	if (length < 0)
		return NULL;
	if (!strcmp(name, "spi-nor/sfdp"))
		return to_hex((u8 *)text, length);
	if (length && text[length - 1] == '\n')
		text[length - 1] = '\0';

	return text;
}

static const struct flash_ops kernel_ops = {
	.request = kernel_request,
	.read = kernel_read,
	.program = kernel_program,
	.erase = kernel_erase,
	.otp_read = kernel_otp_read,
	.otp_write = kernel_otp_write,
	.otp_lock = kernel_otp_lock,
	.release = kernel_release,
	.attribute = kernel_attribute,
};

/* A command takes many requests. Its turn lasts until it exits, however it does. */
static void wait_for_turn(const struct kernel *kernel, int fd)
{
	int kind = kernel->access == ACCESS_CHANGE ? LOCK_EX : LOCK_SH;

	/* Any other error is that of a kernel without file locks, where the commands run too. */
	if (kernel->access == ACCESS_LOOK || !flock(fd, kind | LOCK_NB) || errno != EWOULDBLOCK)
		return;

	fprintf(stderr, "mxnor: waiting for another command on %s\n", kernel->flash.hw.device);
	if (flock(fd, kind))
		stop(EXIT_CHIP, "cannot wait for it: %s", strerror(errno));
}

static bool has_raw_io(void)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct data[_LINUX_CAPABILITY_U32S_3];

	return syscall(SYS_capget, &header, data) ||
	       data[CAP_TO_INDEX(CAP_SYS_RAWIO)].effective & CAP_TO_MASK(CAP_SYS_RAWIO);
}

static void take_mtds(struct kernel *kernel, const struct mtds *all)
{
	struct hardware *hw = &kernel->flash.hw;

	hw->erase_size = SECTOR;
	for_each(mtd, all->mtd, all->count) {
		if (strcmp(mtd->chip_dir ?: "", kernel->dir))
			continue;
		hw->erase_size = max(hw->erase_size, min(mtd->erase_size, CHUNK));
		if (!hw->basic &&
		    (mx_end(mtd->partition.range) > hw->size ||
		     (mtd->partition.is_chip && mtd->partition.range.len != hw->size)))
			mtd->joined = true;
		if (mtd->joined)
			continue;

		*APPEND(kernel->mtds.mtd, kernel->mtds.count) = *mtd;
		add_partition(hw, mtd->partition);
		/* The basic level does not tell the chip's size, only how far it can be reached. */
		hw->size = max(hw->size, mx_end(mtd->partition.range));
	}
	if (!kernel->mtds.count)
		hw->otp_size = 0;
}

static void open_driver(struct kernel *kernel)
{
	struct flash *flash = &kernel->flash;
	const char *level = read_line(kernel->dir, "macronix/level");

	if (!level)
		stop(EXIT_NO_DEVICE, "%s is none of our parts, or the stock spi-nor is loaded",
		     flash->hw.device);

	flash->hw.basic = !strcmp(level, "basic");
	if (flash->hw.basic) {
		wait_for_turn(kernel, close_at_end(open(kernel->dir, O_RDONLY | O_CLOEXEC)));
		flash->hw.name = likely_parts(flash) ?:
				 read_line(kernel->dir, "spi-nor/partname") ?: "unnamed";
		return;
	}

	/* The turn has a file of its own, so that it outlasts kernel_release(). */
	wait_for_turn(kernel, close_at_end(open_character_device(kernel)));
	kernel->fd = close_at_end(open_character_device(kernel));
	flash_describe(flash, NULL);
}

struct flash *kernel_open(const char *device, enum access access)
{
	struct kernel *kernel = allocate(sizeof(*kernel));
	struct flash *flash = &kernel->flash;
	struct hardware *hw = &flash->hw;
	struct mtds all = list_mtds();
	const struct mtd *named;

	flash->ops = &kernel_ops;
	kernel->access = access;
	kernel->dir = find_chip(&all, device, access, &named);
	hw->device = last_component(kernel->dir);
	hw->jedec_id = read_line(kernel->dir, "spi-nor/jedec_id");
	if (access == ACCESS_ATTRIBUTES)
		return flash;

	open_driver(kernel);
	take_mtds(kernel, &all);
	if (named && named->joined)
		refuse(RULE_KNOWN_ADDRESS, EXIT_NO_DEVICE,
		       "%s is joined from several partitions, so its place on a chip is unknown; name the chip, such as %s, and a range with '@'",
		       device, hw->device);
	flash->window = named ? named->partition.range : whole_chip(hw);
	flash->named_by_partition = named && !named->partition.is_chip &&
				    str_has_prefix(device, named->partition.name);
	if (flash->named_by_partition)
		flash->window = find_range(hw, flash->window, device);

	if (access == ACCESS_CHANGE) {
		hw->raw_io = has_raw_io();
		hw->one_time_on = *(read_line(PARAMETERS, "macronix_one_time") ?: "") == 'Y';
		find_users(hw, &all, kernel->dir);
		find_otp_cells(hw, kernel->dir);
	}

	return flash;
}
