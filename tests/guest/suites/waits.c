// SPDX-License-Identifier: GPL-2.0
/*
 * Late for a slow chip, soon for a silent one, and nobody held up for good. The
 * limits are promises, and the guest counts time in instructions, so they repeat.
 */

#define SUITE_DRIVER	"ours-64k"

#include <signal.h>
#include <sys/wait.h>

#include "test.h"

#define HUNG_TASK_SECONDS	"/proc/sys/kernel/hung_task_timeout_secs"

TEST(field_17_an_ageing_chip_keeps_its_file_system, ONCE)
{
	struct chip *chip = chip_new("partitions=fs:2M");

	knob(chip, "time_percent", 0);
	fs_format(UBIFS);
	fs_mount(UBIFS);
	knob(chip, "time_percent", 800);
	file_write(1);
	file_write(2);
	LOGGED("beyond the datasheet's maximum of 750 us");
	CHECK(file_is_whole(1) && file_is_whole(2));
	STREQ(get("/sys/class/ubi/ubi0/ro_mode"), "0");
}

#define FAILS_SOON(call) do {		\
	double start = now();		\
					\
	CHECK(call);			\
	CHECK(now() - start < 5);	\
} while (0)

static void all_fails_soon(struct chip *chip)
{
	FAILS_SOON(erase(chip, 0, 64 * K) == -EIO);
	FAILS_SOON(is_locked(chip, 0, 64 * K) == -EIO);
	FAILS_SOON(sh("mxnor info %s", chip->dev) == 1);
}

TEST(field_14_a_silent_chip_holds_up_neither_sleep_nor_unbind, ONCE)
{
	struct chip *chip = chip_new("status=0x40");

	chip->may_violate = true;
	knob(chip, "silent", 1);
	all_fails_soon(chip);
	OK(system_sleep());
	all_fails_soon(chip);
	FAILS_SOON((unbind(chip), true));

	knob(chip, "silent", 0);
	OK(rebind(chip));
	CHECK(reads_true(chip, 0, 4 * K));
}

static struct chip *victim;
static uint8_t byte;

static void erase_all(void)
{
	erase(victim, 0, part->size);
}

static void erase_half(void)
{
	erase(victim, 0, part->size / 2);
}

static void read_one(void)
{
	fetch(victim, 0, &byte, 1);
}

static void write_one(void)
{
	program(victim, 0, "x", 1);
}

static void ask_for_map(void)
{
	request(victim, MXNOR_GET_UNIT, &(struct mxnor_unit){ 0 });
}

/* Runs @job in a process of its own, which is still at it after @seconds. */
static pid_t start_job(void (*job)(void), unsigned int seconds)
{
	pid_t child = fork();

	if (!child) {
		job();
		_exit(0);
	}
	sleep(seconds);
	EQ(waitpid(child, NULL, WNOHANG), 0);

	return child;
}

static void kill_job(pid_t child)
{
	OK(kill(child, SIGKILL));
	FAILS_SOON(waitpid(child, NULL, 0) == child);
}

/* No signal ends these waits, so they must not count as hung. */
TEST(long_waits_are_no_hung_tasks, P25835E)
{
	static void (*const jobs[])(void) = { erase_all, read_one, write_one, ask_for_map };
	pid_t children[ARRAY_SIZE(jobs)];

	victim = chip_new(" ");
	OK(put(HUNG_TASK_SECONDS, "2"));
	for (size_t i = 0; i < ARRAY_SIZE(jobs); i++) {
		children[i] = start_job(jobs[i], 6);
		OK(kill(children[i], SIGKILL));
	}
	FAILS_SOON(!sh("mxnor info %s", victim->dev));
	STREQ(state_text(victim, "boot_rom"), "busy");

	EACH(child, children)
		EQ(waitpid(*child, NULL, 0), *child);
	OK(put(HUNG_TASK_SECONDS, "120"));
	CHECK(!strstr(kernel_log(), "blocked for more than"));
	/* The killed erase and the killed write were both carried out. */
	CHECK(holds(victim, 0, (const uint8_t *)"x", 1) && blank(victim, 1, M));
}

TEST(a_long_erase_stops_between_commands, HAS_MEGABYTES)
{
	victim = chip_new(" ");
	kill_job(start_job(erase_half, 2));
	STREQ(state_text(victim, "boot_rom"), "ok");
	CHECK(blank(victim, 0, 64 * K) && !blank(victim, M, 64 * K));
}

TEST(a_killed_erase_is_not_left_suspended, HAS_SUSPEND)
{
	pid_t eraser;

	victim = chip_new("timing=maximum");
	knob(victim, "time_percent", 400);
	eraser = start_job(erase_half, 2);

	/* The chip misses the resume after this read, and the eraser's next tries. */
	knob(victim, "ignore_opcode", 0x30);
	CHECK(reads_true(victim, part->size / 2 - 4 * K, 64));
	OK(kill(eraser, SIGKILL));
	usleep(600000);
	STREQ(state_text(victim, "boot_rom"), "suspended");

	knob(victim, "ignore_opcode", 0);
	EQ(waitpid(eraser, NULL, 0), eraser);
	STREQ(state_text(victim, "boot_rom"), "ok");
	CHECK(blank(victim, 0, 32 * K));
}

static void erase_one_block(void)
{
	erase(victim, 0, 64 * K);
}

/* UBI erases in its user's process, and would turn read-only. This block takes two commands. */
TEST(one_erase_block_is_finished_even_if_killed, P25645G)
{
	pid_t eraser;

	victim = chip_new("timing=maximum");
	eraser = start_job(erase_one_block, 0);
	usleep(100000);
	kill_job(eraser);
	CHECK(blank(victim, 0, 64 * K));
}

TEST(state_can_be_seen_during_a_long_erase, HAS_MEGABYTES)
{
	struct chip *chip = chip_new("security=0x82");
	struct eraser eraser;

	erase_start(&eraser, chip, 0, M);
	STREQ(sysfs(chip, "macronix/otp_lock"), "user");
	OK(sh("mxnor info %s", chip->dev));
	HAS(output, is(HAS_WPSEL) ? "protection    individual\n" : "protection    block\n");
	CHECK(!eraser.done);
	OK(erase_finish(&eraser));
}

static void *protect_much(void *chip)
{
	OK(set_spb(chip, M, 6 * M));

	return NULL;
}

TEST(a_long_protect_lets_reads_and_looks_in, HAS_SPB)
{
	struct chip *chip = chip_new("security=0x80");
	struct mxnor_info info;
	pthread_t thread;

	knob(chip, "time_percent", 1000);
	OK(pthread_create(&thread, NULL, protect_much, chip));
	while (lock_at(chip, M) != 's')
		usleep(500);
	CHECK(reads_true(chip, 0, 4 * K));
	OK(request(chip, MXNOR_GET_INFO, &info));
	EQ(lock_at(chip, 7 * M - 1), '.');
	OK(pthread_join(thread, NULL));
}

static atomic_uint reads;
static atomic_bool written;

static void *read_all_the_time(void *chip)
{
	uint8_t *data = scratch(M);

	for (; !written; reads++)
		OK(fetch(chip, M, data, M));

	return NULL;
}

TEST(readers_do_not_starve_a_writer, ONCE)
{
	struct chip *chip = chip_new("fill=0");
	pthread_t readers[4];

	EACH(reader, readers)
		OK(pthread_create(reader, NULL, read_all_the_time, chip));
	OK(program(chip, 0, pattern(1, 16 * K), 16 * K));
	written = true;
	EACH(reader, readers)
		OK(pthread_join(*reader, NULL));

	/* One round of reads for each of the 64 pages would be 256. */
	CHECK(reads < 32);
	CHECK(holds(chip, 0, pattern(1, 16 * K), 16 * K));
}

TEST(a_read_that_nobody_waits_for_is_one_transfer, ONCE)
{
	struct chip *chip = chip_new(" ");

	CHECK(reads_true(chip, 0, 1));
	clear(chip);
	CHECK(reads_true(chip, 0, M));
	EQ(state(chip, "transfers"), 1);
}

static void *read_once(void *chip)
{
	CHECK(reads_true(chip, M, M));

	return NULL;
}

static void *read_in_another_process(void *chip)
{
	OK(sh("dd if=%s of=/dev/null bs=1M skip=1 count=1", ((struct chip *)chip)->dev));

	return NULL;
}

static void write_during(void *(*reader)(void *chip))
{
	struct chip *chip = chip_new("clock_hz=10000000");
	pthread_t thread;

	OK(erase(chip, 0, 64 * K));
	clear(chip);
	OK(pthread_create(&thread, NULL, reader, chip));
	while (!state(chip, "transfers"))
		usleep(1000);

	OK(program(chip, 0, "x", 1));
	/* The read starts with the piece at 1 MiB, and has not come to its second half. */
	CHECK(strstr(trace(chip), " addr=00100000 ") && !strstr(trace(chip), " addr=00180000 "));
	OK(pthread_join(thread, NULL));
	HAS(trace(chip), " addr=00180000 ");
}

TEST(a_write_waits_for_one_piece_of_a_threads_read, ONCE)
{
	write_during(read_once);
}

TEST(a_write_waits_for_one_piece_of_a_programs_read, ONCE)
{
	write_during(read_in_another_process);
}

TEST(a_write_and_a_read_wait_for_one_command_of_an_erase, HAS_MEGABYTES)
{
	struct chip *chip = chip_new(" ");
	struct eraser eraser;

	OK(erase(chip, 0, 64 * K));
	erase_start(&eraser, chip, M, M);
	OK(program(chip, 0, pattern(1, 16 * K), 16 * K));
	CHECK(reads_true(chip, 0, 512 * K) && holds(chip, 0, pattern(1, 16 * K), 16 * K));
	/* With one page or piece for each command, the erase would be over. */
	CHECK(!blank(chip, M + 512 * K, 64 * K));
	OK(erase_finish(&eraser));
	CHECK(blank(chip, M, M));
}

/* The timer that raises the BP level runs between the commands, and must see that they go on. */
TEST(a_long_erase_lowers_the_bp_level_once, P51245G)
{
	struct chip *chip = chip_new(" ");
	uint32_t start = part->size - 4 * M;

	OK(lock(chip, start, 4 * M));
	OK(unlock(chip, start + M, M));
	OK(program(chip, start + M, "", 1));
	clear(chip);
	OK(erase(chip, start + M, M));
	EQ(state(chip, "register_writes"), 0);
}

static void erase_most(void)
{
	erase(victim, M, part->size - M);
}

TEST(field_43_unbind_behind_a_long_erase_is_no_hung_task, P25835E)
{
	pid_t children[2];

	victim = chip_new(" ");
	knob(victim, "stuck", 1);
	OK(put(HUNG_TASK_SECONDS, "2"));
	children[0] = start_job(erase_most, 1);
	children[1] = start_job(ask_for_map, 1);
	OK(sh("(sleep 8; kill -9 %d; echo 0 >%s/stuck) >/dev/null 2>&1 &", children[0], victim->dir));
	unbind(victim);

	EACH(child, children)
		EQ(waitpid(*child, NULL, 0), *child);
	OK(put(HUNG_TASK_SECONDS, "120"));
	CHECK(!strstr(kernel_log(), "blocked for more than"));
}
