// SPDX-License-Identifier: GPL-2.0
/*
 * The benchmark: stock and ours, side by side, in guest time. It prints figures
 * and judges none; a case fails only if data is wrong.
 */

#include <math.h>
#include <sys/param.h>

#include "test.h"

#define WORK		(256 * K)
#define NONE		NAN

struct figure {
	double value, cpu;
};

static struct chip *chip;
static bool stock;

static uint32_t work_size(void)
{
	return MIN(WORK, part->size);
}

/* The whole system's idle time, so that interrupts and timers count as load. */
static double idle_seconds(void)
{
	const char *at = strstr(get("/proc/timer_list"), ".idle_sleeptime");

	CHECK(at);

	return strtod(strchr(at, ':') + 1, NULL) / 1e9;
}

static double started, idle_before;

static void start(void)
{
	idle_before = idle_seconds();
	started = now();
}

static struct figure seconds(void)
{
	double elapsed = now() - started;

	return (struct figure){ elapsed, 100 * (1 - (idle_seconds() - idle_before) / elapsed) };
}

static struct figure rate(uint32_t bytes)
{
	struct figure figure = seconds();

	figure.value = bytes / figure.value / 1e6;

	return figure;
}

static struct figure milliseconds(void)
{
	struct figure figure = seconds();

	figure.value *= 1e3;

	return figure;
}

static const char *cell(struct figure figure)
{
	if (isnan(figure.value))
		return "-";
	if (figure.value < 0)
		return "out of spec";

	return text(isnan(figure.cpu) ? "%.*g" : "%.*g (%.2g%% CPU)", figure.value < 1e4 ? 4 : 5,
		    figure.value, MIN(figure.cpu, 99));
}

static struct figure once(const char *driver, const char *spec, struct figure (*measure)(void))
{
	struct figure figure;

	use_driver(driver);
	stock = *driver == 's';
	chip = chip_new("clock_hz=%u000000 %s", part->speed.mhz, spec);
	chip->may_violate = stock;
	if (chip->array >= 0)
		control(chip, "clear");
	figure = measure();
	if (state(chip, "violations") && stock)
		figure.value = -1;
	chips_remove();

	return figure;
}

/* @variant picks the builds: "" or "-64k". Without one, only ours is measured. */
static void row(const char *what, const char *variant, const char *spec,
		struct figure (*measure)(void), double best)
{
	char *kept = strdup(spec), *title = strdup(what);
	struct figure theirs = { NONE }, ours;

	if (variant)
		theirs = once(text("stock%s", variant), kept, measure);
	ours = once(text("ours%s", variant ?: ""), kept, measure);
	printf("#| %-11s | %-47s | %-17s | %-17s | %7s | %5s |\n", part->name, title, cell(theirs),
	       cell(ours), cell((struct figure){ best, NONE }),
	       isnan(best) ? "-" : text("%.2f", ours.value / best));
}

static struct figure read_rate(void)
{
	uint32_t len = MIN(M, part->size);
	uint8_t *data = scratch(len);
	struct figure figure;

	memset(data, 0, len);
	start();
	OK(fetch(chip, 0, data, len));
	figure = rate(len);
	CHECK(stock || holds(chip, 0, data, len));

	return (struct figure){ figure.value, NONE };
}

static struct figure program_rate(void)
{
	const uint8_t *data = pattern(1, work_size());
	struct figure figure;

	start();
	OK(program(chip, 0, data, work_size()));
	figure = rate(work_size());
	CHECK(holds(chip, 0, data, work_size()));

	return figure;
}

static struct figure erase_time(void)
{
	start();
	OK(erase(chip, 0, work_size()));

	return milliseconds();
}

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

static struct figure probe_time(void)
{
	int bind = open("/sys/bus/spi/drivers/spi-nor/bind", O_WRONLY);
	struct figure figure;

	unbind(chip);
	usleep(100000);
	start();
	EQ(write(bind, chip->spi, strlen(chip->spi)) > 0, chip->array >= 0);
	figure = milliseconds();
	close(bind);

	return (struct figure){ figure.value, NONE };
}

TEST(basics, ALL)
{
	const typeof(part->speed) *l = &part->speed;
	double page_us = l->page_us + 256.0 * 8 / l->program_wires / l->mhz;
	double erase_ms = l->block_ms * work_size() / (64 * K);

	row(text("read at %u MHz, MB/s", l->mhz), "", "", read_rate, l->mhz * l->wires / 8.0);
	row("program, MB/s", "", "fill=0", program_rate, 256 / page_us);
	row("erase, ms", "", "", erase_time, erase_ms);
	if (part->size > M) {
		row("slowest 4 KiB read during that erase, ms", "", "", read_latency,
		    is(HAS_SUSPEND) ? 0.025 + 4096.0 * 2 / l->mhz / 1e3 : l->block_ms);
		row("that erase under constant reading, ms", NULL, "", erase_under_reading,
		    erase_ms);
	}
	row("probe, ms", "", "status=0x40", probe_time, NONE);
}

TEST(fast_reads, HAS_DTR)
{
	unsigned int dtr = part->speed.dtr_mhz, top = part->speed.top_mhz;

	row(text("read at %u MHz, MB/s", top), "", text("clock_hz=%u000000", top), read_rate,
	    top / 2.0);
	row(text("read at %u MHz with DTR, MB/s", dtr), "",
	    text("clock_hz=%u000000 bus.dtr=1 +dtr-read", dtr), read_rate, dtr);
	if (is(HAS_166_MHZ))
		row("read at 166 MHz, MB/s", "",
		    "clock_hz=166000000 bus.wide_dummy=1 +set-dummy-cycles",
		    read_rate, 83);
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
