// SPDX-License-Identifier: GPL-2.0
/*
 * The survey: each kind of work through each interface, on each kind of board, and seeded
 * mixes of it. The ratio of a row is our time over stock's, so the worst rows stand out.
 */

#include <sys/mount.h>

#include "bench.h"

#define ONE_WIRE	"tx_wires=1 rx_wires=1 "

static const struct board {
	const char *name, *spec;
} boards[] = {
	{ "quad", "clock_hz=50000000" },
	{ "WPSEL", "clock_hz=50000000 security=0x80" },
	{ "basic", "clock_hz=50000000 part=mx25l25635f status=0x40 tx_wires=1" },
	{ "1 MHz", ONE_WIRE "clock_hz=1000000" },
	{ "ath79", ONE_WIRE "clock_hz=50000000 bus.controller=ath79" },
}, *board;

static void survey(const char *work, const char *variant, const char *spec, measure_fn measure)
{
	row(text("%s: %s", board->name, work), variant, text("%s %s", board->spec, spec), measure,
	    STOCK);
}

/* After WPSEL a chip starts with every unit locked, which stock does not know of. */
static void open_chip(void)
{
	if (stock && strstr(board->spec, "security"))
		send_write(chip, "98");
}

static void erase_at_once(uint32_t addr, uint32_t len)
{
	knob(chip, "time_percent", 0);
	OK(erase(chip, addr, len));
	knob(chip, "time_percent", 100);
}

enum kind { READ, WRITE, ERASE, KINDS };

static const char *const kind_names[KINDS] = { "read", "write", "erase" };

static void make_request(enum kind kind, uint32_t addr, uint8_t *data, uint32_t len)
{
	if (kind == ERASE)
		OK(erase(chip, addr, len));
	else
		OK(kind == READ ? fetch(chip, addr, data, len) : program(chip, addr, data, len));
}

static const struct plain {
	enum kind kind;
	uint32_t len, count, idle_us;
} plain_works[] = {
	{ READ, 16, 32 }, { READ, 4 * K, 8 }, { READ, 64 * K, 1 }, { READ, 16, 2, 1100000 },
	{ WRITE, 1, 32 }, { WRITE, 64, 32 }, { WRITE, 16 * K, 1 }, { WRITE, 64, 2, 1100000 },
	{ ERASE, 4 * K, 2 }, { ERASE, 64 * K, 1 },
}, *plain;

static struct figure plain_requests(void)
{
	uint8_t *data = pattern(1, plain->len);
	double began, total = 0;

	open_chip();
	erase_at_once(M, 64 * K);
	for (uint32_t i = 0; i < plain->count; i++) {
		if (plain->idle_us)
			usleep(plain->idle_us);
		began = now();
		make_request(plain->kind, (plain->kind == WRITE ? M : 0) + i * plain->len, data,
			     plain->len);
		total += now() - began;
	}
	CHECK(plain->kind != WRITE || holds(chip, M, data, plain->len));

	return (struct figure){ total * 1e6 / plain->count, NONE };
}

TEST(mtd, P51245G)
{
	for (board = boards; board < boards + ARRAY_SIZE(boards); board++)
		for (plain = plain_works; plain < plain_works + ARRAY_SIZE(plain_works); plain++)
			survey(text("%s %u bytes%s, us", kind_names[plain->kind], plain->len,
				    plain->idle_us ? " after idling" : ""), "", "", plain_requests);
}

static enum fs file_system;
static enum { WRITE_FILES, MOUNT_AND_READ } file_work;

static struct figure files(void)
{
	struct figure figure;

	open_chip();
	fs_prepare(file_system);
	start();
	for (int i = 1; i <= 6; i++)
		file_write(i);
	if (file_work == MOUNT_AND_READ) {
		fs_unmount();
		start();
		fs_mount(file_system);
		for (int i = 1; i <= 6; i++)
			CHECK(file_is_whole(i));
	}
	figure = (struct figure){ milliseconds().value, NONE };
	knob(chip, "time_percent", 0);

	return figure;
}

static struct figure squashfs(void)
{
	struct figure figure;

	open_chip();
	knob(chip, "time_percent", 0);
	OK(sh("/usr/sbin/flashcp /sample.squashfs %s", chip->dev));
	OK(sh("insmod /modules/mtdblock.ko"));
	start();
	OK(mount(text("/dev/mtdblock%s", chip->dev + strlen("/dev/mtd")), "/mnt", "squashfs",
		 MS_RDONLY, NULL));
	OK(sh("cat /mnt/*.c >/dev/null"));
	figure = (struct figure){ milliseconds().value, NONE };
	OK(sh("umount /mnt && rmmod mtdblock"));

	return figure;
}

TEST(file_systems, P51245G)
{
	static const char *const names[] = { [UBIFS] = "UBIFS", [JFFS2] = "JFFS2" };

	if (!exists("/modules/mtdblock.ko"))
		skip("mtdblock and squashfs are in the guest only on Debian's kernel");
	OK(sh("insmod /modules/mtd_blkdevs.ko && insmod /modules/squashfs.ko"));

	for (board = boards; board < boards + ARRAY_SIZE(boards); board++) {
		survey("mount and read squashfs, ms", "-64k", "", squashfs);
		for (file_system = UBIFS; file_system <= JFFS2; file_system++)
			for (file_work = WRITE_FILES; file_work <= MOUNT_AND_READ; file_work++)
				survey(text("%s on %s, ms", file_work == WRITE_FILES ? "six synced files" :
					    "mount and read", names[file_system]),
				       "-64k", "partitions=fs:1536K", files);
	}
}

/* Work that stock cannot do on this part, so it has no ratio. */
static const struct own {
	const char *name, *command;
	unsigned long ioctl;
} own_works[] = {
	{ "MEMISLOCKED of the chip", .ioctl = MEMISLOCKED },
	{ "MEMLOCK and MEMUNLOCK of 1 MiB", .ioctl = MEMLOCK },
	{ "read 512 bytes of OTP", .ioctl = OTPSELECT },
	{ "MXNOR_GET_INFO", .ioctl = MXNOR_GET_INFO },
	{ "MXNOR_GET_MAP of the chip", .ioctl = MXNOR_GET_MAP },
	{ "mxnor info", "mxnor info %s" },
	{ "mxnor map", "mxnor map %s" },
}, *own;
static bool while_erasing;

static void do_own_work(void)
{
	union {
		struct mxnor_map map;
		uint8_t bytes[512];
	} arg = { .map.range.length = part->size };

	if (own->command) {
		OK(sh(own->command, chip->dev));
	} else if (own->ioctl == MEMISLOCKED) {
		OK(is_locked(chip, 0, part->size));
	} else if (own->ioctl == MEMLOCK) {
		OK(lock(chip, part->size - M, M));
		OK(unlock(chip, part->size - M, M));
	} else if (own->ioctl == OTPSELECT) {
		OK(otp_read(chip, MTD_OTP_USER, 0, arg.bytes, sizeof(arg.bytes)));
	} else {
		OK(request(chip, own->ioctl, &arg));
	}
}

/* Not MEMERASE, during which the MTD core keeps out all other ioctls of /dev/mtdN. */
static void *erase_in_the_background(void *unused)
{
	OK(request(chip, MXNOR_ERASE, &(struct mxnor_range){ 0, while_erasing ? 4 * M : 4 * K }));

	return NULL;
}

static struct figure own_work(void)
{
	struct figure figure;
	pthread_t eraser;

	allow_one_time(true);
	OK(pthread_create(&eraser, NULL, erase_in_the_background, NULL));
	usleep(100000);
	start();
	do_own_work();
	figure = (struct figure){ milliseconds().value, NONE };
	knob(chip, "time_percent", 0);
	OK(pthread_join(eraser, NULL));

	return figure;
}

TEST(ioctls_and_mxnor, P51245G)
{
	for (board = boards; board < boards + 2; board++) {
		for (own = own_works; own < own_works + ARRAY_SIZE(own_works); own++) {
			for (int load = 0; load < 2; load++) {
				while_erasing = load;
				row_of_ours(text("%s: %s%s, ms", board->name, own->name,
						 load ? ", erasing" : ""), "", board->spec, own_work);
			}
		}
	}
}

#define TASKS		3
#define TASK_ROOM	(256 * K)

/* One task of a mix repeats one request, in a range of its own. */
static struct task {
	enum kind kind;
	uint32_t len, count, pause_us;
	double took;
	pthread_t thread;
} tasks[TASKS];

static void *run_task(void *arg)
{
	struct task *task = arg;
	uint32_t base = (task - tasks) * TASK_ROOM;
	uint8_t *data = pattern(1, task->len);
	double began = now();

	for (uint32_t i = 0; i < task->count; i++) {
		make_request(task->kind, base + i * task->len % TASK_ROOM, data, task->len);
		if (task->pause_us)
			usleep(task->pause_us);
	}
	task->took = now() - began;
	free_buffers();

	return NULL;
}

static const char *make_mix(uint32_t seed)
{
	static const uint32_t lens[KINDS][4] = {
		[READ] = { 64, 512, 16 * K, 256 * K },
		[WRITE] = { 12, 200, 4 * K, 32 * K },
		[ERASE] = { 4 * K, 4 * K, 32 * K, 128 * K },
	}, totals[KINDS] = { [READ] = M, [WRITE] = 64 * K, [ERASE] = 32 * K };
	const char *name = "";

	EACH(task, tasks) {
		task->kind = next(&seed, 5) / 2;
		task->len = lens[task->kind][next(&seed, 4)];
		task->count = MAX(1, MIN(totals[task->kind] / task->len, 100));
		task->pause_us = next(&seed, 2) * next(&seed, 3000);
		name = text("%s %c%u%s", name, *kind_names[task->kind], task->len,
			    task->pause_us ? "p" : "");
	}

	return name;
}

/* The mean time that a task takes for all its requests. */
static struct figure mix(void)
{
	double total = 0;

	open_chip();
	EACH(task, tasks)
		if (task->kind == WRITE)
			erase_at_once((task - tasks) * TASK_ROOM, TASK_ROOM);
	EACH(task, tasks)
		OK(pthread_create(&task->thread, NULL, run_task, task));
	EACH(task, tasks) {
		OK(pthread_join(task->thread, NULL));
		total += task->took;
	}

	return (struct figure){ total * 1e3 / TASKS, NONE };
}

/* A row names each task by its kind, its bytes per request, and "p" if it pauses. */
TEST(mixes, P51245G)
{
	for (uint32_t n = 0; n < 24; n++) {
		board = &boards[n % 3];
		survey(text("mix%s, ms", make_mix(setting("SEED", 1) * 1000 + n)), "", "", mix);
	}
}
