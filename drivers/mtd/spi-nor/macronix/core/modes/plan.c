// SPDX-License-Identifier: GPL-2.0
/* Choosing read modes, dummy cycles and the clock. Nothing is sent. */

#include "../chip.h"

/**
 * struct mx_search - one search for the best reads
 * @chip: the chip
 * @modes: the modes that may be used at the setting of DC that is being tried
 * @lowest_hz: the lowest clock that the plan may ask for
 */
struct mx_search {
	const struct mx_chip *chip;
	u32 modes;
	u32 lowest_hz;
};

static u32 mx_allowed_modes(const struct mx_chip *chip, enum mx_choice choice, u8 dc)
{
	const struct mx_modes *known = &chip->modes;
	unsigned int mode;
	u32 modes = 0;

	for (mode = 0; mode < MX_READ_MODES; mode++)
		if (known->proven[mode] & BIT(dc) ||
		    (choice == MX_UNPROVEN_TOO && !(known->rejected & BIT(mode))))
			modes |= BIT(mode);

	return modes & known->allowed;
}

static bool mx_try_read(const struct mx_chip *chip, enum mx_mode mode, u8 dc, u8 addr_bytes,
			u32 hz, struct mx_read *read)
{
	return hz <= mx_read_hz(chip, mode, dc) &&
	       mx_build_read(chip, mode, dc, addr_bytes, hz, read);
}

/*
 * On one wire the fast read, 0Bh, is preferred, as some controllers map only that into memory.
 * Other controllers move fewer bytes at a time with 0Bh than with the slow read, 03h. There, a
 * board that reads with 03h on stock keeps doing so.
 */
static void mx_weigh_slow_read(const struct mx_chip *chip, u8 dc, struct mx_read *fast)
{
	struct mx_read slow;

	if (!chip->board.fast_read &&
	    mx_try_read(chip, MX_READ_SLOW, dc, fast->op.addr_bytes, fast->op.hz, &slow) &&
	    slow.per_transfer > fast->per_transfer)
		*fast = slow;
}

/* Build the fastest of @modes that is legal at the dummy cycles and clock of @at. */
static bool mx_best_read(const struct mx_chip *chip, const struct mx_reads *at, u32 modes,
			 u8 addr_bytes, struct mx_read *read)
{
	/*
	 * The widest first, then the one with the fewest clocks before the data. Single rate
	 * wins a tie.
	 */
	static const u8 order[] = {
		MX_READ_1_4_4_DTR, MX_READ_1_4_4, MX_READ_1_1_4, MX_READ_1_2_2_DTR,
		MX_READ_1_2_2, MX_READ_1_1_2, MX_READ_1_1_1_DTR, MX_READ_1_1_1, MX_READ_SLOW,
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(order); i++) {
		if (!(modes & BIT(order[i])) ||
		    !mx_try_read(chip, order[i], at->dc, addr_bytes, at->hz, read))
			continue;

		if (order[i] == MX_READ_1_1_1 && modes & BIT(MX_READ_SLOW))
			mx_weigh_slow_read(chip, at->dc, read);
		return true;
	}

	return false;
}

/*
 * Choose the read on one wire. If the dummy cycles of 0Bh are no whole number of bytes, most
 * controllers cannot send it. That leaves 03h, at its own lower clock.
 */
static bool mx_one_wire_read(const struct mx_search *search, struct mx_reads *reads)
{
	const struct mx_chip *chip = search->chip;
	u32 slow_hz = mx_read_hz(chip, MX_READ_SLOW, reads->dc);

	if (mx_best_read(chip, reads, search->modes & MX_ONE_WIRE_MODES, 3, &reads->one_wire))
		return true;

	return slow_hz < reads->hz && slow_hz >= search->lowest_hz &&
	       mx_try_read(chip, MX_READ_SLOW, reads->dc, 3, slow_hz, &reads->one_wire);
}

/* Fill in @reads for its dummy cycles and clock. Returns false if some are missing. */
static bool mx_fill_reads(const struct mx_search *search, struct mx_reads *reads)
{
	const struct mx_chip *chip = search->chip;
	u32 modes = search->modes;

	if (!mx_best_read(chip, reads, modes, mx_addr_nbytes(chip->part), &reads->main))
		return false;
	if (reads->dc && chip->modes.dc_needs_quad && !mx_is_quad(reads))
		return false;
	/* A direct mapping may ignore the clock of its operation. */
	reads->main.op.mapped = !reads->main.op.own_clock;

	if (mx_has(chip, MX_HAS_SUSPEND)) {
		/* These reads may use four wires only if the main read has had QE set. */
		modes &= MX_SDR_MODES;
		if (!mx_is_quad(reads))
			modes &= ~MX_QUAD_MODES;

		mx_best_read(chip, reads, modes & chip->part->family->suspend_reads_4b, 4,
			     &reads->high);
		/*
		 * If the extended address cannot be cleared, three address bytes may reach the
		 * wrong 16 MiB.
		 */
		if (!mx_has_dropped(chip, MX_HAS_EAR))
			mx_best_read(chip, reads, modes, 3, &reads->low);
	}

	return mx_one_wire_read(search, reads);
}

/* A controller that names no clock reports zero. */
static u64 mx_throughput(enum mx_mode mode, u32 hz)
{
	return (u64)max(hz, 1U) * mx_mode_bits_per_clock(mode);
}

/* Try each setting of DC, and each mode's own limit as the clock. The default DC wins a tie. */
static bool mx_search_reads(const struct mx_chip *chip, enum mx_choice choice, u32 lowest_hz,
			    struct mx_reads *best_reads)
{
	struct mx_search search = { .chip = chip, .lowest_hz = lowest_hz };
	unsigned int dc, mode;
	u64 best = 0;

	for (dc = 0; dc < mx_field_values(chip->part->family->fields.dc); dc++) {
		if (!(chip->modes.dc_settings & BIT(dc)))
			continue;

		search.modes = mx_allowed_modes(chip, choice, dc);
		for (mode = 0; mode < MX_READ_MODES; mode++) {
			u32 hz = min(mx_command_hz(chip), mx_read_hz(chip, mode, dc));
			struct mx_reads reads;

			if (!(search.modes & BIT(mode)) || !chip->part->latency[mode] ||
			    hz < lowest_hz || mx_throughput(mode, hz) <= best)
				continue;

			reads = (struct mx_reads){ .dc = dc, .hz = hz };
			if (mx_fill_reads(&search, &reads) &&
			    mx_throughput(reads.main.mode, hz) > best) {
				best = mx_throughput(reads.main.mode, hz);
				*best_reads = reads;
			}
		}
	}

	return best;
}

/* Find the reads with the best legal throughput. */
int mx_plan_reads(const struct mx_chip *chip, enum mx_choice choice, struct mx_reads *reads)
{
	u32 lowest_hz = chip->board.min_hz;

	if (chip->modes.clocking == MX_CLOCK_FIXED || chip->modes.clocking == MX_CLOCK_UNNEEDED)
		lowest_hz = chip->board.hz;
	else if (chip->board.keep_clock &&
		 mx_search_reads(chip, choice, mx_command_hz(chip), reads))
		return 0;

	return mx_search_reads(chip, choice, lowest_hz, reads) ? 0 : -EOPNOTSUPP;
}
