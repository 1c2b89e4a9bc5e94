// SPDX-License-Identifier: GPL-2.0
/* The benchmark's stopwatch, its table, and the measures that its suites share. */

#include "bench.h"

struct chip *chip;
bool stock;

uint32_t work_size(void)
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

void start(void)
{
	idle_before = idle_seconds();
	started = now();
}

struct figure seconds(void)
{
	double elapsed = now() - started;

	return (struct figure){ elapsed, 100 * (1 - (idle_seconds() - idle_before) / elapsed) };
}

struct figure rate(uint32_t bytes)
{
	struct figure figure = seconds();

	figure.value = bytes / figure.value / 1e6;

	return figure;
}

struct figure milliseconds(void)
{
	struct figure figure = seconds();

	figure.value *= 1e3;

	return figure;
}

static const char *cell(struct figure figure)
{
	if (isnan(figure.value))
		return "-";
	if (figure.value == OUT_OF_SPEC)
		return "out of spec";
	if (figure.value == NEVER_ENDS)
		return "never ends";

	return text(isnan(figure.cpu) ? "%.*g" : "%.*g (%.2g%% CPU)", figure.value < 1e4 ? 4 : 5,
		    figure.value, MIN(figure.cpu, 99));
}

/*
 * Ours proves its wide reads, and sets QE, when a chip first holds data; stock sets QE at
 * probe. That happens once in a chip's life, and is measured for neither.
 */
static void use_once(void)
{
	knob(chip, "time_percent", 0);
	OK(program(chip, 0, pattern(1, 256), 256));
	OK(erase(chip, 0, 64 * K));
	knob(chip, "time_percent", 100);
}

static struct figure once(const char *driver, const char *spec, measure_fn measure)
{
	struct figure figure;

	use_driver(driver);
	stock = *driver == 's';
	chip = chip_new("clock_hz=%u000000 %s", part->speed.mhz, spec);
	chip->may_violate = stock;
	if (strstr(spec, "fill=0"))
		use_once();
	if (chip->array >= 0)
		control(chip, "clear");
	figure = measure();
	if (state(chip, "violations") && stock)
		figure.value = OUT_OF_SPEC;
	chips_remove();

	return figure;
}

static void print_row(const char *what, struct figure theirs, struct figure ours, double best)
{
	printf("#| %-11s | %-47s | %-17s | %-17s | %7s | %5s |\n", part->name, what, cell(theirs),
	       cell(ours), cell((struct figure){ best, NONE }),
	       isnan(best) || ours.value == NEVER_ENDS ? "-" : text("%.2f", ours.value / best));
}

/* @variant picks the builds: "" or "-64k". Without one, only ours is measured. */
void row(const char *what, const char *variant, const char *spec, measure_fn measure, double best)
{
	char *kept = strdup(spec), *title = strdup(what);
	struct figure theirs = { NONE };

	if (variant)
		theirs = once(text("stock%s", variant), kept, measure);
	if (best == STOCK)
		best = theirs.value == OUT_OF_SPEC ? NONE : theirs.value;
	print_row(title, theirs, once(text("ours%s", variant ?: ""), kept, measure), best);
}

/* For work that stock cannot do. */
void row_of_ours(const char *what, const char *variant, const char *spec, measure_fn measure)
{
	char *title = strdup(what);

	print_row(title, (struct figure){ NONE }, once(text("ours%s", variant), spec, measure), NONE);
}

/* Format and mount the partition "fs", and let the file system's first erases end. */
void fs_prepare(enum fs fs)
{
	knob(chip, "time_percent", 0);
	fs_format(fs);
	fs_mount(fs);
	/* JFFS2 begins its erases only when it first needs room. */
	file_write(0);
	do {
		clear(chip);
		sleep(6);
	} while (state(chip, "transfers"));
	knob(chip, "time_percent", 100);
}

struct figure read_rate(void)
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

/* The cost of each request shows here. */
struct figure small_read_rate(void)
{
	uint8_t *data = scratch(64 * K);
	struct figure figure;

	memset(data, 0, 64 * K);
	start();
	for (uint32_t at = 0; at < 64 * K; at += 256)
		OK(fetch(chip, at, data + at, 256));
	figure = rate(64 * K);
	CHECK(stock || holds(chip, 0, data, 64 * K));

	return (struct figure){ figure.value, NONE };
}

struct figure program_rate(void)
{
	const uint8_t *data = pattern(1, work_size());
	struct figure figure;

	start();
	OK(program(chip, 0, data, work_size()));
	figure = rate(work_size());
	CHECK(holds(chip, 0, data, work_size()));

	return figure;
}

struct figure erase_time(void)
{
	start();
	OK(erase(chip, 0, work_size()));

	return milliseconds();
}

struct figure probe_time(void)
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
