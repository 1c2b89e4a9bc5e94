// SPDX-License-Identifier: GPL-2.0
/*
 * Stock and ours go through one script, on the simulator's controller profiles
 * and on random mixes of its quirks. Wherever stock passes, ours must. Locks and
 * OTP, which stock lacks, must there work, unless the driver says that it has dropped OTP.
 *
 * Stock spins while the chip works, so it is run only on the boards where ours
 * has failed. EVERY=1 runs it on all, and adds wirings, clocks and mixes.
 */

#include "quirks.h"
#include "test.h"

#define BOARDS_MAX	512
#define MIXES		8
#define CHIP_ERASE_EVERY 41
#define MIXES_IN_FULL	150

/* A step that fails ends the script, and is named in the report. */
#define STEP(name, condition)			\
	do {					\
		if (!(condition))		\
			return name;		\
	} while (0)

/* Each driver's result is the step that it failed at, or NULL. */
static struct board {
	char *spec;
	const char *ours, *stock;
	const char *extras;		/* of ours */
	bool taken_over;
} boards[BOARDS_MAX];

static unsigned int n_boards;
static struct chip *chip;

/* The requests go across 16 MiB where there is more, or else across the middle. */
static uint32_t edge(void)
{
	return is(HAS_4BYTE) ? 16 * M : part->size / 2;
}

static bool reads_unaligned(void)
{
	static const struct {
		int from;
		unsigned int len;
	} reads[] = {
		{ -1, 1 }, { -1, 2 }, { 1, 3 }, { -3, 7 }, { 0, 64 }, { 2, 61 }, { -150, 301 },
		{ -1100, 2200 },
	};

	EACH(read, reads)
		if (!reads_true(chip, edge() + read->from, read->len))
			return false;

	return reads_true(chip, 0, 16) && reads_true(chip, part->size - 17, 17);
}

static bool writes(uint32_t addr, uint32_t len)
{
	const uint8_t *data = pattern(addr, len);

	return !program(chip, addr, data, len) && holds(chip, addr, data, len) &&
	       blank(chip, addr - 1, 1) && blank(chip, addr + len, 1) &&
	       reads_true(chip, addr - 1, len + 2);
}

/* The ends of each sector must be blank, and the bytes beside the range as they were. */
static bool erases(uint32_t addr, uint32_t len)
{
	uint32_t beside[] = { (addr - 8) % part->size, (addr + len) % part->size };
	uint8_t before[2][8];

	for (int i = 0; i < 2; i++)
		memcpy(before[i], cells(chip, beside[i], 8), 8);
	if (erase(chip, addr, len))
		return false;
	for (uint32_t at = addr; at < addr + len; at += 4 * K)
		if (!blank(chip, at, 8) || !blank(chip, at + 4 * K - 8, 8))
			return false;

	return holds(chip, beside[0], before[0], 8) && holds(chip, beside[1], before[1], 8);
}

static bool reads_during_an_erase(uint32_t sector, uint32_t addr)
{
	struct eraser eraser;
	bool right;

	erase_start(&eraser, chip, sector, 4 * K);
	right = reads_true(chip, addr, 301);

	return !erase_finish(&eraser) && right && blank(chip, sector, 4 * K);
}

/* Reading a whole chip back takes the host seconds, so most boards have it erased for them. */
static bool erases_the_chip(const struct board *board)
{
	if ((board - boards) % CHIP_ERASE_EVERY && is(HAS_MEGABYTES) && !strstr(board->spec, "c7"))
		send_write(chip, "c7");
	else if (erase(chip, 0, part->size))
		return false;

	return blank(chip, 0, 4 * K) && blank(chip, part->size - 4 * K, 4 * K);
}

static const char *script(const struct board *board)
{
	STEP("probe", *chip->dev && lseek(chip->fd, 0, SEEK_END) == part->size);
	STEP("unaligned reads", reads_unaligned());

	knob(chip, "time_percent", 10);
	STEP("a read below, during an erase",
	     reads_during_an_erase(edge() - 4 * K, edge() - 8 * K + 1));
	STEP("a read above, during an erase", reads_during_an_erase(edge(), edge() + 8 * K + 1));
	STEP("a write across the edge", writes(edge() - 301, 600));
	STEP("short writes", writes(edge() - 1023, 1) && writes(edge() + 1023, 3));

	knob(chip, "time_percent", 1);
	STEP("an erase of 4 KiB", erases(edge() + 4 * K, 4 * K));
	STEP("an erase of 32 KiB", erases(edge(), 32 * K));
	if (is(HAS_MEGABYTES)) {
		STEP("an erase of 64 KiB", erases(edge() + 64 * K, 64 * K));
		STEP("an erase of all three", erases(edge() - 100 * K, 104 * K));
	}

	knob(chip, "time_percent", 0);
	STEP("an erase of the chip", erases_the_chip(board));

	/* A driver cannot prove a read mode on a blank chip. */
	STEP("a probe of the blank chip", !rebind(chip) && *chip->dev);
	STEP("the first write to it", writes(edge() - 301, 600) && reads_unaligned());
	STEP("no one-time write", !state(chip, "one_time_writes"));

	return NULL;
}

static const char *try_locks(void)
{
	uint32_t len = part->bp_kib[1] * K, start = part->size - len;

	STEP("a lock", !lock(chip, start, len));
	STEP("a lock takes hold", lock_at(chip, start) != '.' && is_locked(chip, start, len) == 1);
	STEP("a lock refuses a write", program(chip, start, "x", 1) && blank(chip, start, 1));
	STEP("a lock can be undone", !unlock(chip, start, len) && lock_at(chip, start) == '.');

	return NULL;
}

static const char *try_otp(void)
{
	const uint8_t *data = pattern(2, 20);
	uint8_t wanted[512], got[40];

	if (strstr(sysfs(chip, "macronix/dropped"), "otp (")) {
		STEP("OTP that was dropped is refused", otp_write(chip, 245, data, 20) == -EOPNOTSUPP);
		return NULL;
	}

	memcpy(wanted, otp_cells(chip), sizeof(wanted));
	memcpy(wanted + 245, data, 20);
	STEP("an OTP write", !otp_write(chip, 245, data, 20));
	STEP("an OTP write lands", !memcmp(otp_cells(chip), wanted, sizeof(wanted)));
	STEP("an OTP write spares the array", blank(chip, 0, 512));
	STEP("an OTP read", !otp_read(chip, MTD_OTP_USER, 235, got, sizeof(got)) &&
			    !memcmp(got, wanted + 235, sizeof(got)));
	STEP("an OTP lock", !otp_lock(chip, 0, 512) && state(chip, "security") & 2);

	return NULL;
}

static const char *extras(void)
{
	const char *failed = try_locks();

	if (!failed && is(HAS_OTP))
		failed = try_otp();
	if (failed)
		return failed;
	STEP("a write after locks and OTP", writes(1001, 40));

	return NULL;
}

static void plug_in(const struct board *board)
{
	context("%s", board->spec);
	chip = chip_new("%s", board->spec);
	/* A violation spoils the data, and the script judges that. */
	chip->may_violate = true;
	chip->one_time = -1;
}

static void run_ours(struct board *board)
{
	plug_in(board);
	board->ours = script(board);
	board->taken_over = !strcmp(sysfs(chip, "macronix/level"), "full");
	if (!board->ours && board->taken_over)
		board->extras = extras();
	chips_remove();
}

/* Reports every board that breaks the promise, and only then fails. */
static void compare(void)
{
	unsigned int working = 0, taken_over = 0, broken = 0;
	struct board *board;

	for (board = boards; board < boards + n_boards; board++)
		run_ours(board);

	for (board = boards; board < boards + n_boards; board++) {
		if (board->ours || setting("EVERY", 0)) {
			use_driver("stock");
			plug_in(board);
			board->stock = script(board);
			chips_remove();
		}
		if ((board->ours && !board->stock) || board->extras) {
			printf("# %s: ours fails at: %s\n", board->spec, board->ours ?: board->extras);
			broken++;
		} else if (setting("EVERY", 0)) {
			printf("# %s: stock: %s; ours: %s%s\n", board->spec, board->stock ?: "passes",
			       board->ours ?: "passes", board->taken_over ? "" : ", left to stock");
		}
		working += !board->ours;
		taken_over += !board->ours && board->taken_over;
	}

	printf("# ours works on %u of %u boards, on %u with its own entry\n", working, n_boards,
	       taken_over);
	context("SEED=%u", setting("SEED", 1));
	EQ(broken, 0);
	/* The first board has no quirk. Leaving every chip to stock is no way to pass. */
	CHECK(boards[0].taken_over && !boards[0].ours);
}

static const struct wiring {
	unsigned int tx, rx;
} wirings[] = { { 1, 4 }, { 4, 4 }, { 1, 1 }, { 1, 2 }, { 2, 2 } };

static const unsigned int clocks_mhz[] = { 25, 50, 80, 100 };

static void add_board(const char *controller, const struct wiring *wiring, unsigned int mhz)
{
	CHECK(n_boards < BOARDS_MAX);
	boards[n_boards++].spec = strdup(text("%s tx_wires=%u rx_wires=%u clock_hz=%u000000",
					      controller, wiring->tx, wiring->rx, mhz));
}

TEST(every_profile, ONE_PER_FAMILY)
{
	char *name, *names = strdup(get("/sys/kernel/config/mxsim/controllers"));
	uint32_t seed = part_seed();

	while ((name = strsep(&names, "\n"))) {
		const char *controller = text("bus.controller=%s", name);

		if (setting("EVERY", 0)) {
			EACH(wiring, wirings)
				EACH(mhz, clocks_mhz)
					add_board(controller, wiring, *mhz);
		} else if (!n_boards || next(&seed, 100) < scaled(100)) {
			/* The commonest board, and the fastest that stock reads right on. */
			add_board(controller, &wirings[0], 50);
			add_board(controller, &wirings[1], is(HAS_4BYTE) ? 80 : 100);
		}
	}
	compare();
}

TEST(random_quirks_do_no_worse_than_on_stock, ONE_PER_FAMILY)
{
	static const char *const quirks[] = {
		COMMON_QUIRKS, "bus.direct_mapping=2", "bus.gpio_cs=1",
	};
	uint32_t seed = part_seed();

	add_board("bus.controller=generic", &wirings[2], 25);
	for (unsigned int i = 0; i < scaled(setting("EVERY", 0) ? MIXES_IN_FULL : MIXES); i++) {
		const struct wiring *wiring = &wirings[next(&seed, ARRAY_SIZE(wirings))];
		const char *mix = quirks[next(&seed, ARRAY_SIZE(quirks))];

		for (unsigned int more = 1 + next(&seed, 4); more; more--)
			mix = text("%s %s", mix, quirks[next(&seed, ARRAY_SIZE(quirks))]);
		add_board(mix, wiring, clocks_mhz[next(&seed, ARRAY_SIZE(clocks_mhz))]);
	}
	compare();
}
