// SPDX-License-Identifier: GPL-2.0
/* UBIFS and JFFS2, and numbered files whose contents follow from the number. */

#include <mtd/ubi-user.h>
#include <sys/mount.h>

#include "test.h"

size_t file_max = 12 * K;
bool ubi_on_pages;

static int ubi_ioctl(const char *path, unsigned long command, void *arg)
{
	int fd = open(path, O_RDONLY);
	int ret = ioctl(fd, command, arg) ? -errno : 0;

	close(fd);

	return ret;
}

static void ubi_attach(void)
{
	struct ubi_attach_req attach = { .mtd_num = atoi(mtd_named("fs") + strlen("/dev/mtd")) };

	/* The header there has 64 bytes, so the data starts at 256 instead of 128. */
	if (ubi_on_pages)
		attach.vid_hdr_offset = 192;
	OK(ubi_ioctl("/dev/ubi_ctrl", UBI_IOCATT, &attach));
}

void fs_format(enum fs fs)
{
	struct ubi_mkvol_req volume = {
		.alignment = 1, .vol_type = UBI_DYNAMIC_VOLUME, .name_len = 2, .name = "fs",
	};
	struct chip partition = { .fd = open(mtd_named("fs"), O_RDWR) };

	OK(erase(&partition, 0, lseek(partition.fd, 0, SEEK_END)));
	close(partition.fd);
	if (fs != UBIFS)
		return;

	ubi_attach();
	volume.bytes = atoll(get("/sys/class/ubi/ubi0/avail_eraseblocks")) *
		       atoll(get("/sys/class/ubi/ubi0/eraseblock_size"));
	OK(ubi_ioctl("/dev/ubi0", UBI_IOCMKVOL, &volume));
}

/* Returns 0 or a negative errno. */
int fs_try_mount(enum fs fs)
{
	if (fs == UBIFS && !exists("/dev/ubi0"))
		ubi_attach();

	return mount(fs == UBIFS ? "ubi0:fs" : "mtd:fs", "/mnt", fs == UBIFS ? "ubifs" : "jffs2",
		     MS_NOATIME, "compr=none") ? -errno : 0;
}

void fs_mount(enum fs fs)
{
	OK(fs_try_mount(fs));
}

void fs_unmount(void)
{
	int32_t device = 0;

	umount("/mnt");
	if (exists("/dev/ubi0"))
		OK(ubi_ioctl("/dev/ubi_ctrl", UBI_IOCDET, &device));
}

static size_t file_size(uint32_t number)
{
	return 1 + next(&number, file_max);
}

/* Returns 0 once the file is synced, or else a negative errno. */
int file_try_write(unsigned int number)
{
	int fd = open(text("/mnt/%u", number), O_WRONLY | O_CREAT | O_TRUNC, 0644);
	ssize_t len = file_size(number);
	int ret = 0;

	if (fd < 0)
		return -errno;
	/* A short write sets none. */
	errno = EIO;
	if (write(fd, pattern(number, len), len) != len || fsync(fd))
		ret = -errno;
	close(fd);

	return ret;
}

void file_write(unsigned int number)
{
	OK(file_try_write(number));
}

/* Reads from the flash, not from the page cache. */
bool file_is_whole(unsigned int number)
{
	int fd = open(text("/mnt/%u", number), O_RDONLY);
	uint8_t *data = scratch(file_max + 1);
	ssize_t len;

	posix_fadvise(fd, 0, 0, POSIX_FADV_DONTNEED);
	len = read(fd, data, file_max + 1);
	close(fd);

	return len == (ssize_t)file_size(number) && !memcmp(data, pattern(number, len), len);
}
