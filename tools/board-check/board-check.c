// SPDX-License-Identifier: GPL-2.0
/*
 * Check a real board, and print a report. Only the named scratch range is
 * written; nothing here can reach the OTP area or a one-time bit.
 */

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <mtd/mtd-user.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

#include "../mxnor/descriptors.h"
#include "../mxnor/identity.h"
#include "../mxnor/range.h"
#include "../mxnor/sysfs.h"

static int mtd;
static struct range scratch;
static unsigned char *wanted, *seen;
static unsigned int passed, failed, skipped;

static _Noreturn void refuse(const char *subject, const char *why)
{
	fprintf(stderr, "board-check: %s: %s\n", subject, why);
	exit(2);
}

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);

	return time.tv_sec + time.tv_nsec / 1e9;
}

static void describe(dev_t device)
{
	struct utsname system;
	char dir[PATH_MAX];

	uname(&system);
	printf("%-12s %s %s\n", "kernel", system.release, system.machine);

	if (find_spi_nor(device, dir))
		print_identity(dir);
	else
		printf("%-12s %s\n", "driver", "generic");
}

/* @start is when the work began if its speed is of interest, else 0. */
static void report(const char *what, bool ok, double start)
{
	double seconds = now() - start;

	printf("%-5s%-34s", ok ? "ok" : "FAIL", what);
	if (!ok)
		printf("%s", errno ? strerror(errno) : "wrong result");
	else if (start)
		printf("%9.3f MB/s", scratch.length / seconds / 1e6);
	putchar('\n');
	ok ? passed++ : failed++;
	errno = 0;
}

static int on_scratch(unsigned long request)
{
	return ioctl(mtd, request, &(struct erase_info_user){ scratch.offset, scratch.length });
}

static bool read_all(void)
{
	return pread(mtd, seen, scratch.length, scratch.offset) == (ssize_t)scratch.length;
}

static bool reads_back(void)
{
	return read_all() && !memcmp(seen, wanted, scratch.length);
}

static bool erase(void)
{
	memset(wanted, 0xff, scratch.length);

	return !on_scratch(MEMERASE);
}

static void make_up(uint32_t at, uint32_t len)
{
	while (len--)
		wanted[at++] = random();
}

static bool program(uint32_t at, uint32_t len)
{
	return pwrite(mtd, wanted + at, len, scratch.offset + at) == (ssize_t)len;
}

/* The range holds data, and was just shown to be writable. */
static void check_lock(void)
{
	if (on_scratch(MEMLOCK) && (errno == EINVAL || errno == EOPNOTSUPP)) {
		printf("skip %-34sthis range cannot be locked by itself\n", "lock");
		skipped++;
		errno = 0;
		return;
	}

	report("lock", on_scratch(MEMISLOCKED) == 1, 0);
	/* At the basic level, only the read-back finds the refusal. */
	report("locked range refuses an erase",
	       on_scratch(MEMERASE) && (errno == EROFS || errno == EIO) && reads_back(), 0);
	report("unlock", !on_scratch(MEMUNLOCK) && !on_scratch(MEMISLOCKED), 0);
}

static void run_checks(void)
{
	double start = now();

	errno = 0;
	report("erase", erase(), start);
	report("erased range reads blank", reads_back(), 0);

	make_up(0, scratch.length);
	start = now();
	report("program", program(0, scratch.length), start);
	start = now();
	report("read", read_all(), start);
	report("data reads back", reads_back(), 0);
	if (!failed)
		check_lock();

	report("erase again", erase() && reads_back(), 0);
	make_up(255, 515);
	report("unaligned write across pages", program(255, 515) && reads_back(), 0);
	report("range left blank", erase() && reads_back(), 0);
}

int main(int argc, char **argv)
{
	struct mtd_info_user info;
	struct stat node;

	reserve_standard_descriptors();
	if (argc != 3 || !parse_range(argv[2], &scratch))
		refuse("usage", "board-check /dev/mtdX OFFSET+LENGTH   (destroys that range)");

	mtd = open(argv[1], O_RDWR);
	if (mtd < 0 || fstat(mtd, &node) || ioctl(mtd, MEMGETINFO, &info))
		refuse(argv[1], errno == ENOTTY ? "not an MTD device" : strerror(errno));
	if (info.type != MTD_NORFLASH)
		refuse(argv[1], "not NOR flash");
	if (scratch.offset >= info.size || scratch.length > info.size - scratch.offset)
		refuse(argv[2], "goes beyond the device");
	if (scratch.offset % info.erasesize || scratch.length % info.erasesize)
		refuse(argv[2], "is not whole erase blocks");

	wanted = malloc(scratch.length);
	seen = malloc(scratch.length);
	if (!wanted || !seen)
		refuse(argv[2], "does not fit in memory twice");

	describe(node.st_rdev);
	printf("%-12s %s, 0x%x+0x%x of 0x%x, erasesize 0x%x\n\n", "scratch", argv[1],
	       scratch.offset, scratch.length, info.size, info.erasesize);
	run_checks();
	printf("\n%u passed, %u failed, %u skipped\n", passed, failed, skipped);

	return !!failed;
}
