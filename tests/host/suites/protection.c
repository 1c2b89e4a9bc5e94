// SPDX-License-Identifier: GPL-2.0
/*
 * Seeded random locks, unlocks, writes, erases, resets, sleeps and power cuts, against a
 * reference model: a flag for each sector that the user has locked, and one for its SPB.
 * Several processes take turns, and it remembers what each has unlocked. It knows what the
 * manual promises, and nothing of how the driver gets there.
 */

#include "test.h"

#define SECTOR		(4 * K)
#define BLOCK		(64 * K)
#define WINDOW_MAX	(512 * K)
#define SECTORS		(WINDOW_MAX / SECTOR)
#define STEPS		400
/* However often it has been lowered, the BP level is back after this long. */
#define LONGEST_REST_US	(5000ULL * USEC_PER_SEC)

/* Process 0 is a new one at each step. The others live on, and interleave their calls. */
struct process {
	unsigned int call[SECTORS];	/* which of its unlocks covered the sector last; or 0 */
	bool lifted[SECTORS];		/* the sector was locked until then */
	bool changed[SECTORS];		/* and has been written since */
};

/* All requests fall in a window at the end of the chip where the small BP levels are. */
static struct model {
	struct chip *chip;
	uint32_t seed, base, window;
	bool wpsel, bottom;
	bool locked[SECTORS], spb[SECTORS];
	struct process processes[PROCESSES];
	unsigned int calls;
	uint8_t data[WINDOW_MAX];
} m;

struct range {
	uint32_t at, len;
};

#define EACH_SECTOR(i, r) \
	for (uint32_t i = (r).at / SECTOR; i * SECTOR < (r).at + (r).len; i++)

static struct range all(void)
{
	return (struct range){ 0, m.window };
}

static bool refuses(uint32_t sector)
{
	return m.locked[sector] || m.spb[sector];
}

static unsigned int refusing(struct range r)
{
	unsigned int count = 0;

	EACH_SECTOR(i, r)
		count += refuses(i);

	return count;
}

static bool chip_protects(uint32_t sector)
{
	return lock_at(m.chip, m.base + sector * SECTOR) != '.';
}

static bool is_a_level(struct range r)
{
	EACH(kib, part->bp_kib)
		if (*kib * K == r.len && r.at == (m.bottom ? 0 : m.window - r.len))
			return true;

	return false;
}

static struct range unit_of(uint32_t at)
{
	uint32_t addr = m.base + at;
	uint32_t len = addr < BLOCK || addr >= part->size - BLOCK ? SECTOR : BLOCK;

	return (struct range){ round_down(at, len), len };
}

static struct range any_range(void)
{
	uint32_t grain = next(&m.seed, 3) && m.window > BLOCK ? BLOCK : SECTOR;
	uint32_t len = (1 + next(&m.seed, next(&m.seed, 2) ? 2 : m.window / grain)) * grain;

	if (!next(&m.seed, 3))
		return (struct range){ m.bottom ? 0 : m.window - len, len };

	return (struct range){ next(&m.seed, (m.window - len) / grain + 1) * grain, len };
}

static struct process *run_as(unsigned int number)
{
	m.chip->process = number;

	return &m.processes[number];
}

static struct process *any_process(void)
{
	return run_as(next(&m.seed, PROCESSES));
}

static void note_locked(uint32_t sector)
{
	m.locked[sector] = true;
	EACH(process, m.processes)
		process->lifted[sector] = false;
}

static void note_changed(struct range r)
{
	EACH(process, m.processes)
		EACH_SECTOR(i, r)
			process->changed[i] = true;
}

/* @r, and the remainder of each unlock of @process that it touches. */
static struct range with_unlocks(const struct process *process, struct range r)
{
	uint32_t first = r.at / SECTOR, last = (r.at + r.len) / SECTOR - 1;
	const unsigned int *call = process->call;

	while (first && call[first] && call[first - 1] == call[first])
		first--;
	while (last + 1 < SECTORS && call[last] && call[last + 1] == call[last])
		last++;

	return (struct range){ first * SECTOR, (last + 1 - first) * SECTOR };
}

/* Has @process unlocked just @r, and has that been written since? */
static bool ends_a_save(const struct process *process, struct range r)
{
	struct range call = with_unlocks(process, (struct range){ r.at, SECTOR });
	bool changed = false;

	EACH_SECTOR(i, r)
		changed |= process->changed[i];

	return changed && process->call[r.at / SECTOR] && call.at == r.at && call.len == r.len &&
	       (m.wpsel || !part->stock_locks);
}

static void check_all_locks(void)
{
	EACH_SECTOR(i, all())
		EQ(is_locked(m.chip, m.base + i * SECTOR, SECTOR), refuses(i));
}

static void lock_as(struct process *process, struct range r)
{
	struct range unlocks = with_unlocks(process, r);
	bool save = ends_a_save(process, r), whole = true;
	int ret = lock(m.chip, m.base + r.at, r.len);

	if (!save && ret) {
		EQ(ret, -EINVAL);
		CHECK(!m.wpsel && !is_a_level(r) && refusing(r) * SECTOR != r.len);
	}

	EACH_SECTOR(i, unlocks) {
		bool asked = i * SECTOR >= r.at && i * SECTOR < r.at + r.len;

		if (save || ret ? process->lifted[i] : asked) {
			note_locked(i);
			CHECK(m.wpsel || chip_protects(i));
		}
		whole &= m.locked[i];
		process->call[i] = 0;
		process->lifted[i] = false;
	}
	if (save)
		EQ(ret, whole ? 0 : -EOPNOTSUPP);
	if (ret)
		check_all_locks();
}

static void unlock_as(struct process *process, struct range r)
{
	m.calls++;
	EACH_SECTOR(i, r) {
		process->call[i] = m.calls;
		process->lifted[i] |= m.locked[i];
		process->changed[i] = false;
		m.locked[i] = false;
	}
	EQ(unlock(m.chip, m.base + r.at, r.len), refusing(r) ? -EROFS : 0);
}

static void do_lock(void)
{
	lock_as(any_process(), any_range());
}

static void do_unlock(void)
{
	unlock_as(any_process(), next(&m.seed, 4) ? any_range() : all());
}

/* One process unlocks a range, erases it and locks it, as fw_setenv does. Another may be busy. */
static void do_save(void)
{
	struct range r = { round_down(next(&m.seed, m.window), SECTOR), SECTOR };
	bool was_locked = m.locked[r.at / SECTOR];

	if (m.spb[r.at / SECTOR] || (part->stock_locks && !m.wpsel && !was_locked))
		return;

	unlock_as(run_as(0), r);
	OK(erase(m.chip, m.base + r.at, r.len));
	memset(m.data + r.at, 0xff, r.len);
	note_changed(r);
	for (unsigned int others = next(&m.seed, 4) ? 0 : 12; others; others--)
		unlock_as(run_as(1), (struct range){ next(&m.seed, m.window / SECTOR) * SECTOR, SECTOR });
	lock_as(run_as(0), r);
	EQ(is_locked(m.chip, m.base + r.at, r.len), was_locked);
}

/* One process unlocks all, and asks for a lock that cannot be had, as flashrom may. */
static void do_refused_lock(void)
{
	run_as(0);
	unlock(m.chip, 0, part->size);
	EQ(lock(m.chip, part->size / 2 + 1, 1), -EINVAL);
	check_all_locks();
}

static void do_query(void)
{
	struct range r = any_range();

	EQ(is_locked(m.chip, m.base + r.at, r.len), refusing(r) * SECTOR == r.len);
}

static void do_erase(void)
{
	struct range r = any_range();

	r.len = min_t(u32, r.len, 68 * K);
	EQ(erase(m.chip, m.base + r.at, r.len), refusing(r) ? -EROFS : 0);
	if (refusing(r))
		return;

	memset(m.data + r.at, 0xff, r.len);
	note_changed(r);
}

static void do_program(void)
{
	uint32_t len = 1 + next(&m.seed, 700);
	struct range r = { next(&m.seed, m.window - len), len };
	const uint8_t *bytes = pattern(m.seed, len);

	EQ(program(m.chip, m.base + r.at, bytes, len), refusing(r) ? -EROFS : 0);
	if (refusing(r))
		return;

	for (uint32_t i = 0; i < len; i++)
		m.data[r.at + i] &= bytes[i];
	note_changed(r);
}

static void do_spbs(void)
{
	struct range unit = unit_of(next(&m.seed, m.window));

	if (!m.wpsel || !is(HAS_SPB))
		return;

	if (next(&m.seed, 3)) {
		OK(set_spb(m.chip, m.base + unit.at, unit.len));
		EACH_SECTOR(i, unit)
			m.spb[i] = true;
	} else {
		OK(request(m.chip, MXNOR_CLEAR_SPBS, NULL));
		memset(m.spb, 0, sizeof(m.spb));
	}
}

/* Neither of these may change what is locked. */
static void do_reset_or_sleep(void)
{
	if (next(&m.seed, 2))
		control(m.chip, "reset; finish");
	else
		OK(system_sleep());
	CHECK(is_locked(m.chip, m.base, SECTOR) >= 0);
}

/* Left alone, the chip comes to protect by itself all that it can of what is locked. */
static void do_rest(void)
{
	pause_us(LONGEST_REST_US);
	EACH_SECTOR(i, all()) {
		struct range unit = unit_of(i * SECTOR);

		if (m.wpsel)
			EQ(chip_protects(i), refusing(unit) * SECTOR == unit.len);
		else
			CHECK(chip_protects(i) || !m.locked[i]);
	}
	if (!refusing(all()))
		CHECK(!chip_protects(0) && !chip_protects(m.window / SECTOR - 1));
}

/* A new driver knows only what the chip holds, and opens the volatile locks. */
static void learn_anew(void)
{
	EACH_SECTOR(i, all())
		m.locked[i] = !m.wpsel && chip_protects(i);
	memset(m.processes, 0, sizeof(m.processes));
}

/* With no driver to guard them, the chip must protect all locked sectors. */
static void do_reboot(void)
{
	unbind(m.chip);
	EACH_SECTOR(i, all())
		CHECK(chip_protects(i) || !refuses(i));
	power_cycle(m.chip);
	learn_anew();
}

/* The cut comes within an erase. Its range is lost, unless that was locked. */
static void do_power_cut(void)
{
	struct range r = { round_down(next(&m.seed, m.window), SECTOR), SECTOR };

	knob(m.chip, "cut_transfer", 1 + next(&m.seed, 30));
	if (!erase(m.chip, m.base + r.at, r.len))
		CHECK(!refusing(r) && blank(m.chip, m.base + r.at, r.len));
	knob(m.chip, "cut_transfer", 0);
	crash(m.chip);
	if (!refusing(r))
		memcpy(m.data + r.at, cells(m.chip, m.base + r.at, r.len), r.len);
	learn_anew();
}

static void run(bool wpsel, bool bottom)
{
	static void (*const steps[])(void) = {
		do_lock, do_lock, do_lock, do_lock, do_unlock, do_unlock, do_unlock, do_query,
		do_query, do_erase, do_erase, do_program, do_program, do_program, do_spbs,
		do_reset_or_sleep, do_rest, do_save, do_save, do_refused_lock,
	};

	memset(&m, 0, sizeof(m));
	m.chip = chip_new("security=%d config=%d shrunk=%d", wpsel << 7,
			  (bottom && !wpsel) << 3 | part->config, wpsel && !bottom);
	m.seed = part_seed();
	m.wpsel = wpsel;
	m.bottom = bottom;
	m.window = min(part->size, WINDOW_MAX);
	m.base = bottom ? 0 : part->size - m.window;
	/* Commands that meet a chip just after a reset or a cut break the rules. */
	m.chip->may_violate = true;
	knob(m.chip, "time_percent", 1);
	knob(m.chip, "sleep_power_loss", 1);
	memcpy(m.data, cells(m.chip, m.base, m.window), m.window);

	for (unsigned int i = 0; i < setting("STEPS", STEPS); i++) {
		context("SEED=%u, step %u", setting("SEED", 1), i);
		memset(run_as(0), 0, sizeof(struct process));
		new_process(m.chip);
		if (next(&m.seed, 25))
			steps[next(&m.seed, ARRAY_SIZE(steps))]();
		else if (next(&m.seed, 2))
			do_reboot();
		else
			do_power_cut();
	}
	EQ(state(m.chip, "unlisted"), 0);
	CHECK(holds(m.chip, m.base, m.data, m.window) && reads_true(m.chip, m.base, m.window));
}

TEST(block_protection_from_the_top, ALL)
{
	run(false, false);
}

TEST(block_protection_from_the_bottom, HAS_CONFIG)
{
	run(false, true);
}

TEST(individual_protection_of_a_whole_small_chip, HAS_WPSEL)
{
	run(true, false);
}

TEST(individual_protection_at_the_bottom, HAS_WPSEL | ONE_PER_FAMILY)
{
	run(true, true);
}
