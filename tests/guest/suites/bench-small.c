// SPDX-License-Identifier: GPL-2.0
/* The benchmark of small requests, slow buses and contention, where each transfer counts. */

#include "bench.h"

#define ONE_WIRE	"tx_wires=1 rx_wires=1"
#define REPEATS		64

static bool counting;

/* A chip with data in it, so that the wide reads are proven, and a blank first 256 KiB. */
static void prepare(void)
{
	knob(chip, "time_percent", 0);
	OK(erase(chip, 0, WORK));
	knob(chip, "time_percent", 100);
	OK(program(chip, WORK - 256, pattern(1, 256), 256));
	control(chip, "clear");
	start();
}

/* For each of @count pieces of work: the microseconds, or the transfers. */
static struct figure each(unsigned int count)
{
	struct figure figure = seconds();

	if (counting)
		return (struct figure){ (double)state(chip, "transfers") / count, NONE };

	return (struct figure){ figure.value * 1e6 / count, NONE };
}

static struct figure write_64_kib(void)
{
	const uint8_t *data = pattern(1, 64 * K);
	struct figure figure;

	prepare();
	OK(program(chip, 0, data, 64 * K));
	figure = counting ? each(256) : milliseconds();
	CHECK(holds(chip, 0, data, 64 * K));

	return figure;
}

static struct figure write_bytes(void)
{
	prepare();
	for (uint32_t at = 0; at < REPEATS; at++)
		OK(program(chip, at, "x", 1));

	return each(REPEATS);
}

static struct figure nandwrite(void)
{
	save("/tmp/image", pattern(1, 4 * K), 4 * K);
	prepare();
	OK(sh("/usr/sbin/nandwrite -q %s image", chip->dev));

	return each(4 * K);
}

static struct figure read_blank(void)
{
	uint8_t data[64];

	prepare();
	for (uint32_t at = 0; at < REPEATS; at++)
		OK(fetch(chip, at * K, data, sizeof(data)));

	return each(REPEATS);
}

static void rows(const char *what, const char *unit, const char *spec, measure_fn measure,
		 const char *counted)
{
	counting = false;
	row(text("%s, %s", what, unit), "", spec, measure, NONE);
	counting = true;
	row(text("%s, transfers%s", what, counted), "", spec, measure, NONE);
}

TEST(small_requests, P51245G)
{
	rows("write 64 KiB, quad", "ms", "", write_64_kib, " a page");
	rows("write 64 KiB, one wire", "ms", ONE_WIRE, write_64_kib, " a page");
	rows("write one byte", "us", "", write_bytes, "");
	rows("read 64 blank bytes", "us", "", read_blank, "");
}

TEST(slow_bus, ONCE)
{
	part = find_part("mx25l12835f");
	rows("nandwrite at 10 MHz, a byte", "us", "clock_hz=10000000 " ONE_WIRE, nandwrite, "");
}

static atomic_bool written;
static double slowest_read;

static void *read_in_a_loop(void *unused)
{
	uint8_t data[4 * K] = { 0 };
	double before;

	while (!written) {
		before = now();
		OK(fetch(chip, 8 * M, data, sizeof(data)));
		slowest_read = MAX(slowest_read, now() - before);
	}

	return NULL;
}

static struct figure write_against_a_reader(void)
{
	const uint8_t *data = pattern(1, 64 * K);
	struct figure figure;
	pthread_t reader;
	double began;

	prepare();
	written = false;
	OK(pthread_create(&reader, NULL, read_in_a_loop, NULL));
	usleep(20000);
	slowest_read = 0;
	/* Not start(), whose look at the idle time would itself hold the reader up. */
	began = now();
	OK(program(chip, 0, data, 64 * K));
	figure = (struct figure){ (now() - began) * 1e3, NONE };
	written = true;
	OK(pthread_join(reader, NULL));
	CHECK(holds(chip, 0, data, 64 * K));

	return figure;
}

static struct figure read_against_a_writer(void)
{
	write_against_a_reader();

	return (struct figure){ slowest_read * 1e3, NONE };
}

TEST(contention, P51245G)
{
	row("write 64 KiB against a 4 KiB reader, ms", "", "", write_against_a_reader, NONE);
	row("slowest read of that reader, ms", "", "", read_against_a_writer, NONE);
}

TEST(binding, P51245G)
{
	row("bind after WPSEL, ms", "", "status=0x40 security=0x80", probe_time, NONE);
}

/* A part that is not named gets the basic level. */
#define UNNAMED		"part=mx25l25635f status=0x40 tx_wires=1"

TEST(basic_level, P51245G)
{
	row("basic level: read, MB/s", "", UNNAMED, read_rate, NONE);
	row("basic level: program, MB/s", "", UNNAMED " fill=0", program_rate, NONE);
	row("basic level: erase, ms", "", UNNAMED, erase_time, NONE);
}
