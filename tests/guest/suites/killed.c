// SPDX-License-Identifier: GPL-2.0
/*
 * Killing a process while a file system works in it, and another partition has the chip.
 *
 * JFFS2 and UBI read and write in their users' processes. An error there is not the
 * process's alone: JFFS2 drops the node that it could not read, and UBI turns read-only.
 */

#define SUITE_DRIVER	"ours-64k"

#include <signal.h>
#include <sys/mount.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "test.h"

#define BIG		"/mnt/big"
#define BIG_LEN		(160 * K)
/* Long enough for a wait that notices a signal only now and then. */
#define HOLD_SECONDS	12
/* For UBI to finish the erases that it does in the background. */
#define SETTLE_SECONDS	2
#define FILES_KEPT	5

static struct chip *chip, other;
static unsigned int number;
static int big;

/* Runs @work in a process of its own, which exits with 0 if that returns true. */
static pid_t spawn(bool (*work)(void))
{
	pid_t pid = fork();

	CHECK(pid >= 0);
	if (pid)
		return pid;

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	_exit(!work());
}

static int reap(pid_t pid)
{
	int status;

	EQ(waitpid(pid, &status, 0), pid);

	return status;
}

static void mount_new(enum fs fs, unsigned int mhz)
{
	chip = chip_new("tx_wires=1 rx_wires=1 clock_hz=%u000000 partitions=fs:%s,other:1M", mhz,
			fs == UBIFS ? "1536K" : "512K");
	other.fd = open(mtd_named("other"), O_RDWR);
	knob(chip, "time_percent", 1);
	fs_format(fs);
	fs_mount(fs);
}

static void finish(void)
{
	close(other.fd);
	chips_remove();
}

static bool program_other(void)
{
	return !program(&other, 0, pattern(1, 256), 256);
}

static bool erase_other(void)
{
	return !erase(&other, 0, 64 * K);
}

/* Starts @work on the other partition, and returns once the chip is stuck in it. */
static pid_t hold_chip(bool (*work)(void))
{
	long before = state(chip, "array_writes");
	double start = now();
	pid_t holder;

	knob(chip, "stuck", 1);
	holder = spawn(work);
	while (state(chip, "array_writes") == before) {
		CHECK(now() - start < 5);
		usleep(1000);
	}

	return holder;
}

static void kill_behind(pid_t holder, pid_t victim, bool holder_too)
{
	sleep(1);
	/* It must still be waiting for the chip, or the case would show nothing. */
	OK(waitpid(victim, NULL, WNOHANG));
	OK(kill(victim, SIGKILL));
	if (holder_too)
		OK(kill(holder, SIGKILL));
	sleep(HOLD_SECONDS);

	knob(chip, "stuck", 0);
	EQ(reap(holder), holder_too ? SIGKILL : 0);
	EQ(reap(victim), SIGKILL);
}

static bool big_is_whole(void)
{
	uint8_t *data = scratch(BIG_LEN);
	int fd = open(BIG, O_RDONLY);
	bool whole = read(fd, data, BIG_LEN) == BIG_LEN &&
		     !memcmp(data, pattern(7, BIG_LEN), BIG_LEN);

	close(fd);

	return whole;
}

/* The first open reads each node's header, and then checks each node's data. */
TEST(field_18_reader_on_jffs2, ONCE)
{
	pid_t reader;

	mount_new(JFFS2, 2);
	save(BIG, pattern(7, BIG_LEN), BIG_LEN);
	fs_unmount();
	/* Read-only, or the garbage collector would do the checking. */
	OK(mount("mtd:fs", "/mnt", "jffs2", MS_RDONLY, NULL));

	clear(chip);
	reader = spawn(big_is_whole);
	while (!strstr(trace(chip), " len=4096 ")) {
		OK(waitpid(reader, NULL, WNOHANG));
		usleep(5000);
	}
	kill_behind(hold_chip(program_other), reader, false);

	CHECK(big_is_whole());
	finish();
}

static bool close_big_last(void)
{
	/* Meanwhile the parent closes its copy, and holds the chip. */
	usleep(500000);

	return !close(big);
}

/* The last close of a deleted file reads the index, to take the file out of it. */
TEST(field_18_remover_on_ubifs, ONCE)
{
	pid_t remover;

	mount_new(UBIFS, 50);
	save(BIG, pattern(7, BIG_LEN), BIG_LEN);
	fs_unmount();
	fs_mount(UBIFS);
	big = open(BIG, O_RDONLY);
	OK(unlink(BIG));
	/* This flushes the journal, so that the removal starts with reads. */
	file_write(1);
	sleep(SETTLE_SECONDS);

	remover = spawn(close_big_last);
	OK(close(big));
	kill_behind(hold_chip(program_other), remover, false);

	file_write(2);
	CHECK(file_is_whole(1) && file_is_whole(2));
	finish();
}

static bool write_file(void)
{
	return !file_try_write(number);
}

/* A shutdown kills the writer and the eraser together. */
TEST(field_18_writer_on_ubi, ONCE)
{
	pid_t holder;

	mount_new(UBIFS, 50);
	file_write(1);
	sleep(SETTLE_SECONDS);

	holder = hold_chip(erase_other);
	number = 2;
	kill_behind(holder, spawn(write_file), true);

	STREQ(get("/sys/class/ubi/ubi0/ro_mode"), "0");
	file_write(3);
	CHECK(file_is_whole(1) && file_is_whole(3));
	finish();
}

/* A backup, each of whose reads takes two seconds. */
static bool read_other_forever(void)
{
	uint8_t *data = scratch(512 * K);

	while (!fetch(&other, 0, data, 512 * K))
		usleep(200);

	return false;
}

static bool read_file(void)
{
	return file_is_whole(number);
}

static bool remove_file(void)
{
	return !unlink(text("/mnt/%u", number));
}

static pid_t spawn_on(unsigned int file, bool (*work)(void))
{
	number = file;

	return spawn(work);
}

/* Returns whether the process had finished its work. Failing at it is never right. */
static bool kill_soon(pid_t pid, uint32_t *seed)
{
	int status;

	/* How long the work takes depends on how the driver shares the bus. */
	usleep(next(seed, next(seed, 2) ? 20000000 : 200000));
	OK(kill(pid, SIGKILL));
	status = reap(pid);
	CHECK(!status || status == SIGKILL);

	return !status;
}

static void check_files(const unsigned int *files)
{
	for (unsigned int i = 0; i < FILES_KEPT; i++)
		CHECK(file_is_whole(files[i]));
}

static void kill_at_random(enum fs fs)
{
	unsigned int synced[FILES_KEPT], fresh = 0, killed = 0, rounds = scaled(setting("ROUNDS", 16));
	uint32_t seed = setting("SEED", 1);

	mount_new(fs, 2);
	EACH(file, synced)
		file_write(*file = ++fresh);

	for (unsigned int round = 0; round < rounds; round++) {
		unsigned int *slot = &synced[next(&seed, FILES_KEPT)], unwanted = ++fresh;
		pid_t backup, reader, writer;

		context("SEED=%u, round %u", setting("SEED", 1), round);
		/* JFFS2 checks a node once after a mount: in its reader, if it is read-only. */
		fs_unmount();
		fs_mount(fs);
		OK(mount(NULL, "/mnt", NULL, MS_REMOUNT | MS_NOATIME | MS_RDONLY, NULL));
		backup = spawn(read_other_forever);
		killed += !kill_soon(spawn_on(*slot, read_file), &seed);
		OK(mount(NULL, "/mnt", NULL, MS_REMOUNT | MS_NOATIME, NULL));

		reader = spawn_on(synced[next(&seed, FILES_KEPT)], read_file);
		writer = spawn_on(fresh, write_file);
		killed += !kill_soon(reader, &seed);
		if (kill_soon(writer, &seed)) {
			unwanted = *slot;
			*slot = fresh;
		} else {
			killed++;
		}
		if (exists(text("/mnt/%u", unwanted)))
			killed += !kill_soon(spawn_on(unwanted, remove_file), &seed);

		OK(kill(backup, SIGKILL));
		EQ(reap(backup), SIGKILL);
		unlink(text("/mnt/%u", unwanted));
		check_files(synced);
	}

	file_write(++fresh);
	fs_unmount();
	fs_mount(fs);
	check_files(synced);

	printf("# %u processes killed at work\n", killed);
	CHECK(killed >= rounds / 4);
	finish();
}

TEST(at_random_under_jffs2, ONCE)
{
	kill_at_random(JFFS2);
}

TEST(at_random_under_ubifs, ONCE)
{
	kill_at_random(UBIFS);
}
