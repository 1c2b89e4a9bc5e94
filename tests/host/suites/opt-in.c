// SPDX-License-Identifier: GPL-2.0
/* What is new with the parts that are taken only when the board asks. */

#include "test.h"

#define P12835F		(HAS_PASSWORD | WITHOUT(HAS_4BYTE))
#define P6436F		(HAS_BP_FAR_LEVELS | HAS_SPB)

static unsigned int level(struct chip *chip)
{
	return state(chip, "status") >> 2 & 15;
}

TEST(the_name_decides_between_parts_with_the_same_tables, P6436F)
{
	static const struct {
		const char *list, *fitted, *taken_as;
		uint32_t first_level;
	} boards[] = {
		{ "all,mx25l6433f", "mx25l6433f", "mx25l6433f", 64 * K },
		{ "mx25l6436f", "mx25l6436f-08q", "mx25l6436f", 128 * K },
		{ "all", "mx25l6436f", "mx25l6436f", 128 * K },
		{ "all", "mx25l6433f", "mx25l643xf", 8 * M },
		{ "mx25l6433f,mx25l6436f", "mx25l6436f-08q", "mx25l643xf", 8 * M },
	};

	EACH(board, boards) {
		uint32_t start = part->size - board->first_level;
		struct chip *chip;

		context("%s fitted, %s listed", board->fitted, board->list);
		take_parts(board->list);
		chip = chip_new("part=%s", board->fitted);
		STREQ(driven_as(chip), board->taken_as);

		EQ(lock(chip, part->size - board->first_level / 2, board->first_level / 2), -EINVAL);
		OK(lock(chip, start, board->first_level));
		CHECK(lock_at(chip, start) == 'p' && (!start || lock_at(chip, start - 1) == '.'));
		chips_remove();
	}
}

TEST(with_no_name_nothing_is_claimed_that_is_untrue_of_either, P6436F)
{
	static const char *const either[] = { "mx25l6433f", "mx25l6436f-08q" };

	take_parts("all");
	EACH(fitted, either) {
		for (unsigned int n = 1; n < 16; n++) {
			struct chip *chip = chip_new("part=%s status=%u", *fitted, 0x40 | n << 2);

			context("%s at level %u", *fitted, n);
			knob(chip, "time_percent", 1);
			for (uint32_t back = 64 * K; back <= part->size; back *= 2) {
				uint32_t at = part->size - back;
				bool locked = lock_at(chip, at) == 'p';

				CHECK(locked || !is_locked(chip, at, 4 * K));
				EQ(!erase(chip, at, 4 * K), !locked);
			}
			if (!unlock(chip, 0, part->size - 64 * K)) {
				exercise(chip, part->size - 68 * K);
				EQ(erase(chip, part->size - 4 * K, 4 * K), -EROFS);
			}
			OK(unlock(chip, 0, part->size));
			EQ(level(chip), 0);
			chips_remove();
		}
	}
}

TEST(levels_from_the_far_end, P6436F)
{
	struct chip *chip = chip_new(" ");

	OK(lock(chip, 0, 6 * M));
	CHECK(lock_at(chip, 6 * M - 1) == 'p' && lock_at(chip, 6 * M) == '.');
	EQ(lock(chip, 7 * M, M), -EINVAL);
	OK(unlock(chip, 4 * M, 4 * M));
	EQ(level(chip), 9);

	EQ(one_time(chip, MXNOR_SET_TB, MXNOR_KEY_TB), -EBUSY);
	OK(one_time(chip, MXNOR_SET_WPSEL, MXNOR_KEY_WPSEL));
	chip->one_time = 1;
	CHECK(lock_at(chip, 4 * M - 1) == 'd' && lock_at(chip, 4 * M) == '.');
}

TEST(unit_locks_land_with_either_address_layout, P12835F)
{
	for (int variant = 0; variant < 4; variant++) {
		struct chip *chip = chip_new("lock_address_padded=%d security=%d", variant % 2,
					     variant / 2 << 7);

		context("variant %d", variant);
		OK(one_time(chip, MXNOR_SET_WPSEL, MXNOR_KEY_WPSEL));
		chip->one_time = variant < 2;

		OK(lock(chip, 3 * M, 64 * K));
		OK(set_spb(chip, 8 * K, 4 * K));
		CHECK(lock_at(chip, 3 * M) == 'd' && lock_at(chip, 8 * K) == 's');
		CHECK(lock_at(chip, 0) == '.' && lock_at(chip, 64 * K) == '.');
		chips_remove();
	}
}

/* The second failure hits the command that should undo the trial. */
TEST(an_address_trial_that_breaks_off_leaves_no_unit_open, P12835F)
{
	struct chip *chip;
	long transfers;

	chip = chip_new("security=0x80 +keep-locks");
	chip->may_violate = true;
	unbind(chip);
	clear(chip);
	OK(rebind(chip));
	transfers = state(chip, "transfers");

	/* The trial comes before the walk over all units. */
	for (long nth = 1; nth < transfers && nth < 120; nth++) {
		context("transfers %ld and %ld fail", nth, nth + 1);
		unbind(chip);
		control(chip, "power-cycle");
		knob(chip, "fail_repeat", 1);
		knob(chip, "fail_transfer", nth);
		rebind(chip);
		CHECK(!strchr(locks(chip), '.'));
	}
}

TEST(an_erase_that_is_refused_without_a_flag_is_an_error, P12835F)
{
	struct chip *chip = chip_new("refused_erase_fails=0 +no-read-back security=0x80 %s",
				     "tx_wires=1 rx_wires=1");

	knob(chip, "wp_low", 1);
	EQ(erase(chip, 0, 4 * K), -EIO);
}

TEST(each_otp_row_has_its_own_lock, HAS_OTP_ROWS)
{
	for (int whole = 0; whole <= 1; whole++) {
		struct chip *chip = chip_new("otp_locks_whole=%d", whole);

		OK(otp_write(chip, 510, "abcd", 4));
		CHECK(!memcmp(otp_cells(chip) + 510, "abcd", 4));
		EQ(otp_lock(chip, 0, 1024), -EOPNOTSUPP);
		EQ(state(chip, "security"), 0);

		OK(otp_lock(chip, 0, 512));
		EQ(otp_write(chip, 0, "x", 1), -EROFS);
		EQ(otp_write(chip, 600, "x", 1), whole ? -EIO : 0);
		chip->one_time = 4 - whole;
		chips_remove();
	}
}
