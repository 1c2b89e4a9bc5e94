// SPDX-License-Identifier: GPL-2.0
/* Threads on two cores, each against its own model, with a rebind between rounds. */

#include "test.h"

#define WORKERS		3
#define REGION		(128 * K)
#define STILL		(4 * M)

struct worker {
	struct chip *chip;
	uint32_t seed, base;
	uint8_t model[REGION];
	bool locked[REGION / (64 * K)];
	pthread_t thread;
};

struct die {
	struct chip *chip;
	struct worker workers[WORKERS];
	uint8_t otp[512];
	unsigned int otp_used;
	pthread_t reader, otp_user;
};

static atomic_bool stop_round, stop_all;

static void step(struct worker *w)
{
	uint32_t block = next(&w->seed, ARRAY_SIZE(w->locked)), at = block * 64 * K, len;
	int refusal = w->locked[block] ? -EROFS : 0;
	uint8_t *bytes;

	switch (next(&w->seed, 8)) {
	case 0:
		/* An unlock of an open block would make the next lock fail, as fw_setenv's must. */
		w->locked[block] = !next(&w->seed, 3) && is(HAS_WPSEL);
		if (w->locked[block] || refusal)
			OK((w->locked[block] ? lock : unlock)(w->chip, w->base + at, 64 * K));
		break;
	case 1:
		EQ(is_locked(w->chip, w->base + at, 64 * K), w->locked[block]);
		break;
	case 2:
		len = 4 * K << next(&w->seed, 5);
		at += next(&w->seed, 64 * K / len) * len;
		EQ(erase(w->chip, w->base + at, len), refusal);
		if (!refusal)
			memset(w->model + at, 0xff, len);
		break;
	case 3:
	case 4:
		len = 1 + next(&w->seed, 1500);
		at += next(&w->seed, 64 * K - len);
		bytes = pattern(w->seed, len);
		EQ(program(w->chip, w->base + at, bytes, len), refusal);
		for (uint32_t i = 0; i < len && !refusal; i++)
			w->model[at + i] &= bytes[i];
		break;
	default:
		len = 1 + next(&w->seed, 32 * K);
		at = next(&w->seed, REGION - len);
		bytes = scratch(len);
		OK(fetch(w->chip, w->base + at, bytes, len));
		CHECK(!memcmp(bytes, w->model + at, len));
	}
}

static void *work(void *worker)
{
	for (unsigned int i = 0; i < scaled(60); i++)
		step(worker);

	return NULL;
}

static void *read_still(void *arg)
{
	struct die *die = arg;

	for (uint32_t i = 0; !stop_round; i++, usleep(1000))
		CHECK(reads_true(die->chip, part->size - STILL + i % 1000 * K, 2 * K));

	return NULL;
}

static void *use_otp(void *arg)
{
	struct die *die = arg;
	uint8_t seen[512];

	for (; !stop_round; usleep(10000)) {
		if (die->otp_used < sizeof(die->otp)) {
			die->otp[die->otp_used] = die->otp_used % 255;
			OK(otp_write(die->chip, die->otp_used, &die->otp[die->otp_used], 1));
			die->otp_used++;
		}
		OK(otp_read(die->chip, MTD_OTP_USER, 0, seen, sizeof(seen)));
		CHECK(!memcmp(seen, die->otp, sizeof(seen)));
	}

	return NULL;
}

/* The one user that may stay through an unbind. */
static void *hold_control(void *path)
{
	struct chip held = { .control = -1 };
	struct mxnor_info info;
	int ret;

	for (; !stop_all; usleep(500)) {
		if (held.control < 0)
			held.control = open(path, O_RDONLY);
		ret = held.control < 0 ? -ENODEV : request(&held, MXNOR_GET_INFO, &info);
		CHECK(ret ? ret == -ENODEV : info.size == part->size);
		if (ret) {
			close(held.control);
			held.control = -1;
		}
	}
	close(held.control);

	return NULL;
}

static void round_on(struct die *dies, unsigned int count)
{
	struct die *die;

	stop_round = false;
	for (die = dies; die < dies + count; die++) {
		OK(pthread_create(&die->reader, NULL, read_still, die));
		OK(pthread_create(&die->otp_user, NULL, use_otp, die));
		EACH(w, die->workers)
			OK(pthread_create(&w->thread, NULL, work, w));
	}
	for (die = dies; die < dies + count; die++)
		EACH(w, die->workers)
			OK(pthread_join(w->thread, NULL));
	stop_round = true;

	for (die = dies; die < dies + count; die++) {
		OK(pthread_join(die->reader, NULL));
		OK(pthread_join(die->otp_user, NULL));
		OK(rebind(die->chip));
		die->chip->one_time = die->otp_used;
		EACH(w, die->workers) {
			CHECK(holds(w->chip, w->base, w->model, REGION));
			memset(w->locked, 0, sizeof(w->locked));
		}
	}
}

static void mix(const char *spec, unsigned int count)
{
	struct chip *chips = chip_new("%s", spec);
	static struct die dies[2];
	pthread_t holder;

	CHECK(sysconf(_SC_NPROCESSORS_ONLN) == 2);
	for (unsigned int d = 0; d < count; d++) {
		dies[d].chip = &chips[d];
		memset(dies[d].otp, 0xff, sizeof(dies[d].otp));
		knob(&chips[d], "time_percent", 3);
		for (unsigned int i = 0; i < WORKERS; i++) {
			struct worker *w = &dies[d].workers[i];

			w->chip = &chips[d];
			w->seed = setting("SEED", 1) * 100 + d * WORKERS + i;
			w->base = M + i * (part->size / 4);
			memcpy(w->model, cells(w->chip, w->base, REGION), REGION);
		}
	}

	OK(pthread_create(&holder, NULL, hold_control, strdup(text("/dev/mxnor-%s", chips->spi))));
	for (int round = 0; round < 3; round++)
		round_on(dies, count);
	stop_all = true;
	OK(pthread_join(holder, NULL));
}

TEST(both_dies, HAS_TWO_DIES)
{
	mix("security=0x80 | security=0x80 fill=2", 2);
}

TEST(with_erase_suspend, HAS_SUSPEND | ONE_PER_VARIANT)
{
	mix(text("security=%d bus.direct_mapping=1 bus.address_wires=1", is(HAS_WPSEL) << 7), 1);
}

TEST(with_idle_power_down, P1G45G)
{
	mix("security=0x80 +idle-power-down-ms=1", 1);
}

/* The other cases of a panic need one core, and are in panic.c. */
TEST(no_panic_write_beside_a_running_processor, ONCE)
{
	struct chip *chip = chip_new("fill=0");

	OK(sh("insmod /modules/mtd_call.ko op=panic-write dev=%s len=16 && rmmod mtd_call",
	      chip->dev + strlen("/dev/mtd")));
	LOGGED("no panic write: another processor is still running");
	CHECK(blank(chip, 0, 16));
}
