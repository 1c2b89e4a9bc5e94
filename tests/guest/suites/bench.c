// SPDX-License-Identifier: GPL-2.0
/* The benchmark of each part, on a controller that can do everything. */

#include "bench.h"

static double slowest_read;

/* Reads 4 KiB over and over, @pause_us apart, and returns how long the erase took. */
static struct figure erase_with_reader(unsigned int pause_us)
{
	uint8_t *data = scratch(4 * K);
	struct eraser eraser;
	double before;

	memset(data, 0, 4 * K);
	slowest_read = 0;
	start();
	erase_start(&eraser, chip, 0, WORK);
	while (!eraser.done) {
		before = now();
		OK(fetch(chip, M, data, 4 * K));
		slowest_read = MAX(slowest_read, now() - before);
		if (pause_us)
			usleep(pause_us);
	}
	OK(erase_finish(&eraser));

	return (struct figure){ milliseconds().value, NONE };
}

static struct figure read_latency(void)
{
	erase_with_reader(5000);

	return (struct figure){ slowest_read * 1e3, NONE };
}

static struct figure erase_under_reading(void)
{
	return erase_with_reader(0);
}

static double best_program_rate(void)
{
	const typeof(part->speed) *l = &part->speed;

	return 256 / (l->page_us + 256.0 * 8 / l->program_wires / l->mhz);
}

static double best_erase_ms(void)
{
	return part->speed.block_ms * work_size() / (64 * K);
}

TEST(basics, ALL)
{
	const typeof(part->speed) *l = &part->speed;
	double erase_ms = best_erase_ms();

	row(text("read at %u MHz, MB/s", l->mhz), "", "", read_rate, l->mhz * l->wires / 8.0);
	row("program, MB/s", "", "fill=0", program_rate, best_program_rate());
	row("erase, ms", "", "", erase_time, erase_ms);
	if (part->size > M) {
		row("slowest 4 KiB read during that erase, ms", "", "", read_latency,
		    is(HAS_SUSPEND) ? 0.025 + 4096.0 * 2 / l->mhz / 1e3 : l->block_ms);
		row("that erase under constant reading, ms", NULL, "", erase_under_reading,
		    erase_ms);
	}
	row("probe, ms", "", "status=0x40", probe_time, NONE);
}

/* The rows of basics() are with read-back, which is the default. */
TEST(costs_of_checking, ALL)
{
	const typeof(part->speed) *l = &part->speed;

	row("reads of 256 bytes, MB/s", "", "", small_read_rate, l->mhz * l->wires / 8.0);
	row("program, read-back off, MB/s", NULL, "fill=0 +no-read-back", program_rate,
	    best_program_rate());
	row("erase, read-back off, ms", NULL, "+no-read-back", erase_time, best_erase_ms());
}

TEST(fast_reads, HAS_CONFIG)
{
	unsigned int dtr = part->speed.dtr_mhz, top = part->speed.top_mhz;

	row(text("read at %u MHz, MB/s", top), "", text("clock_hz=%u000000", top), read_rate,
	    top / 2.0);
	if (is(HAS_DTR))
		row(text("read at %u MHz with DTR, MB/s", dtr), "",
		    text("clock_hz=%u000000 bus.dtr=1 +dtr-read", dtr), read_rate, dtr);
	if (is(HAS_166_MHZ))
		row("read at 166 MHz, MB/s", "",
		    "clock_hz=166000000 bus.wide_dummy=1 +set-dummy-cycles",
		    read_rate, 83);
}

/* After this the readers give up, and a write that they starved can end. */
#define PATIENCE_SECONDS	10

static atomic_bool written;
static unsigned int n_readers;

static void *read_in_a_loop(void *deadline)
{
	uint8_t *data = scratch(M);

	while (!written && now() < *(double *)deadline)
		OK(fetch(chip, 8 * M, data, M));
	free_buffers();

	return NULL;
}

static struct figure write_against_readers(void)
{
	const uint8_t *data = pattern(1, 64 * K);
	double deadline = now() + PATIENCE_SECONDS;
	pthread_t readers[n_readers];
	struct figure figure;

	written = false;
	EACH(reader, readers)
		OK(pthread_create(reader, NULL, read_in_a_loop, &deadline));
	usleep(200000);
	start();
	OK(program(chip, 0, data, 64 * K));
	figure = (struct figure){ now() < deadline ? milliseconds().value : NEVER_ENDS, NONE };
	written = true;
	EACH(reader, readers)
		OK(pthread_join(*reader, NULL));
	CHECK(holds(chip, 0, data, 64 * K));

	return figure;
}

static void *write_4_mib(void *data)
{
	OK(program(chip, 0, data, 4 * M));
	written = true;

	return NULL;
}

static struct figure read_behind_a_write(void)
{
	uint8_t *image = pattern(1, 4 * M), data[4 * K] = { 0 };
	double before, slowest = 0;
	pthread_t writer;

	written = false;
	OK(pthread_create(&writer, NULL, write_4_mib, image));
	while (!written) {
		before = now();
		OK(fetch(chip, 8 * M, data, sizeof(data)));
		slowest = MAX(slowest, now() - before);
		usleep(5000);
	}
	OK(pthread_join(writer, NULL));
	CHECK(holds(chip, 0, image, 4 * M));

	return (struct figure){ slowest * 1e3, NONE };
}

TEST(writers_and_readers, P51245G)
{
	for (n_readers = 2; n_readers <= 4; n_readers += 2)
		row(text("64 KiB write against %u readers of 1 MiB, ms", n_readers), "", "fill=0",
		    write_against_readers, 64 * K / best_program_rate() / 1e3);
	row("slowest 4 KiB read behind a 4 MiB write, ms", "", "fill=0", read_behind_a_write, NONE);
}

static const char *tool;

static struct figure tool_time(void)
{
	save("/tmp/image", pattern(1, M), M);
	start();
	OK(sh(tool, chip->dev));

	return (struct figure){ milliseconds().value, NONE };
}

/* flashcp cannot be told to skip its erase, so its 10 KiB writes are made here. */
static struct figure flashcp_writes(void)
{
	const uint8_t *data = pattern(1, M);

	start();
	for (uint32_t at = 0; at < M; at += 10 * K)
		OK(program(chip, at, data + at, MIN(10 * K, M - at)));

	return (struct figure){ milliseconds().value, NONE };
}

static const char *speedtest_line;

static struct figure speedtest(void)
{
	const char *at;

	forget_log();
	OK(sh("insmod /modules/mtd_speedtest.ko dev=%s count=2 && rmmod mtd_speedtest",
	      chip->dev + strlen("/dev/mtd")));
	at = strstr(kernel_log(), text("%s speed is ", speedtest_line));
	CHECK(at);

	return (struct figure){ atof(strstr(at, " is ") + 4), NONE };
}

static atomic_bool rewritten;

static void *rewrite(void *unused)
{
	for (int i = 0; i < 300; i++)
		file_write(100 + i % 8);
	rewritten = true;

	return NULL;
}

static struct figure ubifs_latency(void)
{
	double before, slowest = 0;
	pthread_t writer;

	knob(chip, "time_percent", 0);
	fs_format(UBIFS);
	fs_mount(UBIFS);
	/* An old file, away from the journal head; and let UBI's first erases end. */
	for (int i = 1; i < 30; i++)
		file_write(i);
	sync();
	sleep(2);
	knob(chip, "time_percent", 100);

	rewritten = false;
	OK(pthread_create(&writer, NULL, rewrite, NULL));
	while (!rewritten) {
		before = now();
		CHECK(file_is_whole(1));
		slowest = MAX(slowest, now() - before);
		usleep(5000);
	}
	OK(pthread_join(writer, NULL));
	knob(chip, "time_percent", 0);

	return (struct figure){ slowest * 1e3, NONE };
}

TEST(tools_and_file_systems, P51245G)
{
	static const char *const lines[] = {
		"eraseblock write", "eraseblock read", "page write", "page read", "erase",
	};

	row("1 MiB in flashcp's 10 KiB writes, ms", "", "fill=0", flashcp_writes, 4096 * 0.2564);
	tool = "/usr/sbin/nandwrite -q %s image";
	row("1 MiB by nandwrite, page writesize, ms", NULL, "fill=0 +page-writesize", tool_time,
	    4096 * 0.2564);
	EACH(line, lines) {
		speedtest_line = *line;
		row(text("mtd_speedtest %s, KiB/s", *line), "-64k", "", speedtest, NONE);
	}
	row("slowest UBIFS file read during rewrites, ms", "-64k", "partitions=fs:2M",
	    ubifs_latency, NONE);
	row("failed probe of an empty socket, ms", "", "part=none", probe_time, NONE);
}

static uint32_t span;
static int operation;

/* The same MiB over and over, in MiB calls; the erase is one call. */
static struct figure cost_per_byte(void)
{
	uint8_t *data = pattern(1, M);

	start();
	if (operation == 2)
		OK(erase(chip, 0, span));
	for (uint32_t at = 0; at < span && operation < 2; at += M)
		OK(operation ? program(chip, at, data, M) : fetch(chip, at, data, M));

	return (struct figure){ seconds().value * 1e9 / span, NONE };
}

TEST(flat_with_size, P1G45G)
{
	static const char *const names[] = { "read", "program", "erase" };
	static const double best[] = { 25, 256.4e3 / 256, 280e6 / (64 * K) };

	for (operation = 0; operation < 3; operation++)
		for (span = M; span <= 128 * M; span += 127 * M)
			row(text("%s %u MiB, ns per byte", names[operation], span / M), NULL,
			    "fill=0",
			    cost_per_byte,
			    operation == 2 && span == 128 * M ? 200e9 / span : best[operation]);
}
