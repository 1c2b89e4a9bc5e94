// SPDX-License-Identifier: GPL-2.0
/* The benchmark of a busy board: small jobs beside another task's bulk read or erase. */

#include <sys/wait.h>

#include "bench.h"

#define AT_50_MHZ	"clock_hz=50000000 "
#define READS		2048

static bool with_load;
static atomic_bool job_done;

static void *read_in_a_loop(void *unused)
{
	uint8_t *data = scratch(M);

	while (!job_done)
		OK(fetch(chip, 8 * M, data, M));
	free_buffers();

	return NULL;
}

/* Time @job, which comes out of the blue: the reader has had the chip to itself for a while. */
static struct figure beside_a_reader(double (*job)(void))
{
	pthread_t reader;
	double elapsed;

	job_done = !with_load;
	OK(pthread_create(&reader, NULL, read_in_a_loop, NULL));
	usleep(1510000);
	/* After a second of idleness, the job alone would begin with a recovery of the chip. */
	CHECK(with_load || reads_true(chip, 0, 1));
	elapsed = job();
	job_done = true;
	OK(pthread_join(reader, NULL));

	return (struct figure){ elapsed * 1e3, NONE };
}

static double write_ten_files(void)
{
	double began = now();

	for (int i = 1; i <= 10; i++)
		file_write(i);

	return now() - began;
}

static enum fs file_system;

static struct figure ten_files(void)
{
	struct figure figure;

	file_max = 4 * K;
	fs_prepare(file_system);
	figure = beside_a_reader(write_ten_files);
	for (int i = 1; i <= 10; i++)
		CHECK(file_is_whole(i));
	knob(chip, "time_percent", 0);

	return figure;
}

TEST(files_beside_a_reader, P51245G)
{
	static const char *const names[] = { [UBIFS] = "UBIFS", [JFFS2] = "JFFS2" };

	for (file_system = UBIFS; file_system <= JFFS2; file_system++) {
		for (int load = 0; load < 2; load++) {
			with_load = load;
			row(text("ten synced files on %s, %s, ms", names[file_system],
				 load ? "beside a reader" : "alone"),
			    "-64k", AT_50_MHZ "partitions=fs:2M,rest:-", ten_files, NONE);
		}
	}
}

/* The pauses of a millisecond are counted in. */
static double write_with_pauses(void)
{
	double began = now();

	for (uint32_t i = 0; i < 40; i++) {
		OK(program(chip, i * 256, "0123456789abcdef", 16));
		usleep(1000);
	}

	return now() - began;
}

static struct figure small_writes(void)
{
	OK(erase(chip, 0, 64 * K));

	return beside_a_reader(write_with_pauses);
}

static struct figure write_during_an_erase(void)
{
	struct eraser eraser;
	struct figure figure;

	OK(erase(chip, 0, 4 * K));
	erase_start(&eraser, chip, M, M);
	start();
	OK(program(chip, 0, "x", 1));
	figure = (struct figure){ milliseconds().value, NONE };
	knob(chip, "time_percent", 0);
	OK(erase_finish(&eraser));

	return figure;
}

TEST(small_writes_under_load, P51245G)
{
	with_load = true;
	row("40 writes with pauses, beside a reader, ms", "", AT_50_MHZ, small_writes, NONE);
	row("one write during an erase of 1 MiB, ms", "", AT_50_MHZ, write_during_an_erase,
	    part->speed.block_ms);
}

static unsigned int processes;

static void read_a_share(unsigned int number, int go)
{
	uint8_t data[4 * K] = { 0 };

	EQ(read(go, data, 1), 0);
	for (uint32_t i = number; i < READS; i += processes)
		OK(fetch(chip, i * sizeof(data), data, sizeof(data)));
	_exit(0);
}

static struct figure shared_reads(void)
{
	int go[2], status;

	OK(pipe(go));
	for (unsigned int i = 0; i < processes; i++) {
		if (!fork()) {
			close(go[1]);
			read_a_share(i, go[0]);
		}
	}
	usleep(500000);

	start();
	close(go[1]);
	while (wait(&status) > 0)
		OK(status);
	close(go[0]);

	return (struct figure){ milliseconds().value, NONE };
}

TEST(many_readers, P51245G)
{
	static const unsigned int counts[] = { 1, 2, 16, 256, 1024 };

	EACH(count, counts) {
		processes = *count;
		row(text("%u reads of 4 KiB in %u processes, ms", READS, processes), "", AT_50_MHZ,
		    shared_reads, NONE);
	}
}

/* JFFS2 erases each block of a blank partition once more, in the background. */
static struct figure verify_while_formatting(void)
{
	struct figure figure;

	save("/tmp/image", cells(chip, 0, 256 * K), 256 * K);
	knob(chip, "time_percent", 0);
	fs_format(JFFS2);
	knob(chip, "time_percent", 100);
	if (with_load) {
		fs_mount(JFFS2);
		clear(chip);
		while (!state(chip, "array_writes"))
			usleep(100000);
	}

	start();
	OK(sh("mxnor verify boot --image=image --seal=none"));
	figure = (struct figure){ milliseconds().value, NONE };
	knob(chip, "time_percent", 0);

	return figure;
}

/* The plan runs this on two cores, in wall time. */
TEST(two_cores, P51245G)
{
	for (int load = 0; load < 2; load++) {
		with_load = load;
		row_of_ours(text("mxnor verify 256 KiB, %s, ms", load ? "JFFS2 formatting" : "idle"),
			    "-64k", AT_50_MHZ "partitions=boot:256K,fs:8M", verify_while_formatting);
	}
}
