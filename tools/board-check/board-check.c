// SPDX-License-Identifier: GPL-2.0
/*
 * Check a real chip, and print a report. The chip is an MTD device of any kernel, or hangs on
 * spidev. Only the named scratch range is written; nothing here can reach the OTP area or a
 * one-time bit.
 */

#include <fcntl.h>
#include <getopt.h>
#include <mtd/mtd-user.h>
#include <sys/ioctl.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

#include "../mxnor/backend/flash.h"

#define USAGE	"usage: board-check /dev/mtdX OFFSET+LENGTH   (destroys that range)\n" \
		"       board-check --spidev=/dev/spidevB.C [--clock=MHZ] [--part=PART] OFFSET+LENGTH"

static struct spidev_settings spidev;
/* The chip on spidev; NULL if it is the MTD device. */
static struct flash *clip;
static int mtd;
static struct mx_range scratch;
static u8 *wanted, *seen;
static unsigned int passed, failed, skipped;

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);

	return time.tv_sec + time.tv_nsec / 1e9;
}

/* @start is when the work began if its speed is of interest, else 0. */
static void report(const char *what, bool ok, double start)
{
	double seconds = now() - start;

	printf("%-5s%-34s", ok ? "ok" : "FAIL", what);
	if (!ok)
		printf("%s", errno ? strerror(errno) : "wrong result");
	else if (start)
		printf("%9.3f MB/s", scratch.len / seconds / 1e6);
	putchar('\n');
	ok ? passed++ : failed++;
	errno = 0;
}

/* The requests below return true on success, and otherwise leave the cause in errno. */
static bool succeeds(int error)
{
	errno = error;

	return !error;
}

static int mtd_request(unsigned long request)
{
	return ioctl(mtd, request, &(struct erase_info_user){ scratch.start, scratch.len });
}

static bool read_all(void)
{
	return clip ? succeeds(clip->ops->read(clip, scratch, seen, false)) :
		      pread(mtd, seen, scratch.len, scratch.start) == (ssize_t)scratch.len;
}

static bool erase(void)
{
	return clip ? succeeds(clip->ops->erase(clip, scratch)) : !mtd_request(MEMERASE);
}

/* Program @len bytes of made-up data. */
static bool program(u32 at, u32 len)
{
	return clip ? succeeds(clip->ops->program(clip, RANGE(scratch.start + at, len),
						  wanted + at)) :
		      pwrite(mtd, wanted + at, len, scratch.start + at) == (ssize_t)len;
}

static bool set_lock(bool locked)
{
	struct mxnor_range range = { scratch.start, scratch.len };

	if (!clip)
		return !mtd_request(locked ? MEMLOCK : MEMUNLOCK);

	return succeeds(
		clip->ops->request(clip, locked ? MXNOR_LOCK_RANGE : MXNOR_UNLOCK_RANGE, &range));
}

static bool lock_is(bool locked)
{
	struct mxnor_map map = { { scratch.start, scratch.len } };

	if (!clip)
		return mtd_request(MEMISLOCKED) == locked;

	return succeeds(clip->ops->request(clip, MXNOR_GET_MAP, &map)) &&
	       !!(map.runs[0].flags & MXNOR_SECTOR_LOCKED) == locked;
}

static bool reads_back(void)
{
	return read_all() && !memcmp(seen, wanted, scratch.len);
}

static bool make_blank(void)
{
	memset(wanted, 0xff, scratch.len);

	return erase();
}

static void make_up(u32 at, u32 len)
{
	while (len--)
		wanted[at++] = random();
}

/* The range holds data, and was just shown to be writable. */
static void check_lock(void)
{
	if (!set_lock(true) && (errno == EINVAL || errno == EOPNOTSUPP)) {
		printf("skip %-34sthis range cannot be locked by itself\n", "lock");
		skipped++;
		errno = 0;
		return;
	}

	report("lock", lock_is(true), 0);
	/* Under a stock driver, only the read-back finds the refusal. */
	report("locked range refuses an erase",
	       !erase() && (errno == EROFS || errno == EIO) && reads_back(), 0);
	report("unlock", set_lock(false) && lock_is(false), 0);
}

static void run_checks(void)
{
	double start = now();

	errno = 0;
	report("erase", make_blank(), start);
	report("erased range reads blank", reads_back(), 0);

	make_up(0, scratch.len);
	start = now();
	report("program", program(0, scratch.len), start);
	start = now();
	report("read", read_all(), start);
	report("data reads back", reads_back(), 0);
	if (!failed)
		check_lock();

	report("erase again", make_blank() && reads_back(), 0);
	make_up(255, 515);
	report("unaligned write across pages", program(255, 515) && reads_back(), 0);
	report("range left blank", make_blank() && reads_back(), 0);
}

static void identify_mtd(void *device)
{
	print_identity(kernel_open(device, ACCESS_ATTRIBUTES));
}

static struct mtd_info_user open_chip(const char *device)
{
	struct mtd_info_user info;

	if (spidev.path) {
		clip = spidev_open(&spidev, ACCESS_CHANGE);
		return (struct mtd_info_user){ .size = clip->hw.size, .erasesize = SECTOR };
	}

	mtd = open(device, O_RDWR);
	if (mtd < 0 || ioctl(mtd, MEMGETINFO, &info))
		stop(EXIT_USAGE, "%s: %s", device,
		     errno == ENOTTY ? "not an MTD device" : strerror(errno));
	if (info.type != MTD_NORFLASH)
		stop(EXIT_USAGE, "%s: not NOR flash", device);

	return info;
}

/* Returns the device, or the path of spidev. */
static char *parse_arguments(int argc, char **argv)
{
	static const struct option options[] = {
		{ "spidev", required_argument, NULL, 's' },
		{ "clock", required_argument, NULL, 'c' },
		{ "part", required_argument, NULL, 'p' },
		{ 0 }
	};
	int letter;

	while ((letter = getopt_long(argc, argv, "", options, NULL)) != -1) {
		if (letter == 's')
			spidev.path = optarg;
		else if (letter == 'p')
			spidev.part = optarg;
		else if (letter == 'c')
			spidev.clock = optarg;
		else
			stop(EXIT_USAGE, USAGE);
	}
	if (argc - optind != (spidev.path ? 1 : 2) || !parse_range(argv[argc - 1], &scratch) ||
	    (!spidev.path && (spidev.part || spidev.clock)))
		stop(EXIT_USAGE, USAGE);

	return (char *)spidev.path ?: argv[optind];
}

static void check_board(void *arg)
{
	char **argv = arg, *device;
	struct mtd_info_user info;
	struct utsname system;
	int argc = 0;

	while (argv[argc])
		argc++;
	device = parse_arguments(argc, argv);
	info = open_chip(device);
	if (scratch.start >= info.size || scratch.len > info.size - scratch.start)
		stop(EXIT_USAGE, "%s: goes beyond the device", argv[argc - 1]);
	if (scratch.start % info.erasesize || scratch.len % info.erasesize)
		stop(EXIT_USAGE, "%s: is not whole erase blocks", argv[argc - 1]);
	wanted = allocate(scratch.len);
	seen = allocate(scratch.len);

	uname(&system);
	printf("%-12s %s %s\n", "kernel", system.release, system.machine);
	if (clip)
		print_identity(clip);
	else if (attempt(identify_mtd, device))
		printf("%-12s %s\n", "driver", "generic");
	printf("%-12s %s, 0x%x+0x%x of 0x%x, erasesize 0x%x\n\n", "scratch", device, scratch.start,
	       scratch.len, info.size, info.erasesize);

	run_checks();
	printf("\n%u passed, %u failed, %u skipped\n", passed, failed, skipped);
}

int main(int argc, char **argv)
{
	enum exit_code code;

	reserve_standard_descriptors();
	code = attempt(check_board, argv);
	end_command();

	return code ?: !!failed;
}
