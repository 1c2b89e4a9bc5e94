// SPDX-License-Identifier: GPL-2.0
/* Describing a chip at the basic level, from what all Macronix chips have in common. */

#include "basic.h"

/* For a chip that is no known part: the highest clock for the read without dummy cycles, 03h. */
#define MX_SLOW_READ_MHZ	50
#define MX_REGISTER_TRIES	3

/* The status write has one byte, since a second one could burn TB. */
static const struct mx_own_command mx_basic_commands[] = {
	{ MX_CMD_WRITE_STATUS, { .opcode = 0x01, .len = 1, .flags = MX_UNCHECKED_WREN } },
};

/*
 * The features only allow their commands. The security register is read when a status of
 * FFh needs explaining, which takes a chip with QE, and all of those have that register.
 */
static const struct mx_family mx_basic_family = {
	.features = MX_HAS_SECURITY | MX_HAS_WPSEL | MX_HAS_CONTINUOUS,
	.own_commands = mx_basic_commands,
	.n_own_commands = ARRAY_SIZE(mx_basic_commands),
	.fields = { .bp = GENMASK(5, 2), .srwd = BIT(7) },
	.bp_min = SZ_64K,
	.write_status = { 5000, 100000 },
};

static const struct mx_part mx_basic_part = {
	.name = "",
	.family = &mx_basic_family,
	.erase[MX_ERASE_64K].max_us = 2000000,
};

/*
 * Do all known parts that the chip could be have @feature? If it could be none of them, all
 * those with its ID count. Returns false if there is no such part.
 */
static bool mx_all_likely_have(const struct mx_chip *chip, u32 feature)
{
	const struct mx_identity *identity = &chip->identity;
	bool any_likely = false, likely_have = true, all_have = true;
	const struct mx_part *part;

	mx_for_each_candidate(part, identity->id) {
		bool has = part->family->features & feature;

		all_have &= has;
		if (mx_could_be(part, identity->sfdp)) {
			any_likely = true;
			likely_have &= has;
		}
	}

	return any_likely ? likely_have : all_have && mx_next_candidate(identity->id, NULL);
}

/*
 * Read a register that the basic level's family lacks, but that this chip is likely to have.
 * Returns the value; 0 if the chip or the controller turns out to lack the command; or an error.
 */
static int mx_read_likely_register(struct mx_chip *chip, enum mx_cmd cmd)
{
	unsigned int tries = MX_REGISTER_TRIES;
	u8 value[2] = {};
	struct mx_op op;
	int ret;

	mx_build_op(chip, &mx_commands[cmd], 0, &op);
	if (!mx_port_accepts(chip->port, &op))
		return 0;

	do {
		ret = mx_read_unlisted(chip, cmd, value);
	} while (ret && --tries);
	if (ret)
		return ret;

	return value[0] == 0xff ? 0 : value[1] << 8 | value[0];
}

/*
 * Take the chip with @id at the basic level. @chip has been through mx_init(), and perhaps
 * through mx_identify() and a failed mx_setup(). Nothing in the chip is changed.
 */
void mx_basic_init(struct mx_chip *chip, const u8 *id, struct mx_basic_locks *locks)
{
	struct mx_identity *identity = &chip->identity;

	mx_forget_setup(chip);
	memcpy(identity->id, id, MX_ID_LEN);
	*locks = (struct mx_basic_locks){ .wpsel = mx_shows_wpsel(chip) };

	if (locks->wpsel) {
		/* A board that has asked for the stock driver has not had its chip identified. */
		if (!identity->sfdp_len)
			mx_read_tables(chip);
		locks->knows_open_all = mx_declares_unit_locks(identity->sfdp) ||
					mx_all_likely_have(chip, MX_HAS_WPSEL);
		mx_info(chip, "WPSEL is set: writes are read back, as the chip may refuse them\n");
	}

	mx_copy_part(&chip->own, &mx_basic_part);
	memcpy(chip->own.part.id, id, MX_ID_LEN);
	chip->part = &chip->own.part;
	mx_allow_commands(chip);
}

/*
 * The stock driver has found the chip's @size. @stock_bp_bits is how many BP bits its locks
 * would use, or 0 if it has no locks for the chip.
 */
void mx_basic_set_size(struct mx_chip *chip, struct mx_basic_locks *locks, u32 size,
		       unsigned int stock_bp_bits)
{
	const struct mx_part *match = mx_match(chip->identity.id, chip->identity.sfdp);
	struct mx_family *family = &chip->own.family;
	int config = 0;

	chip->own.part.size = size;
	locks->offered = stock_bp_bits && !locks->wpsel;
	if (!locks->offered)
		return;

	if (match && match->size == size) {
		family->bp_min = match->family->bp_min;
		family->bp_blocks = match->family->bp_blocks;
	} else {
		/* The stock driver's rule: the last level but one covers half of the chip at least. */
		family->bp_min = max_t(u32, SZ_64K, size >> (BIT(stock_bp_bits) - 2));
	}

	if (mx_all_likely_have(chip, MX_HAS_CONFIG))
		config = mx_read_likely_register(chip, MX_CMD_READ_CONFIG);
	/* Without TB's value, a lock could protect the wrong end of the chip. */
	locks->offered = config >= 0;
	locks->bottom = locks->offered && config & MX_CONFIG_TB;
}

/* The MX25R parts share the ID's second byte, and their clock limits (MX25R6435F rev. 1.4). */
static bool mx_has_limits_of(const struct mx_chip *chip, const struct mx_part *part)
{
	const struct mx_identity *identity = &chip->identity;

	if (part->family->features & MX_HAS_POWER_MODES)
		return part->id[1] == identity->id[1];

	return !memcmp(part->id, identity->id, MX_ID_LEN) && mx_fits(part, identity->sfdp);
}

/* If the power mode cannot be read, the lower clock limits of low power mode are the safe ones. */
static bool mx_shows_high_performance(struct mx_chip *chip)
{
	int config = mx_read_likely_register(chip, MX_CMD_READ_POWER_MODE);

	return config > 0 && config >> 8 & MX_CONFIG_2_HIGH_PERFORMANCE;
}

/* The read modes that @hz is too fast for, on some known part that the chip could be. */
u32 mx_basic_illegal_modes(struct mx_chip *chip, u32 hz)
{
	u32 illegal = 0, limit_mhz, mhz = DIV_ROUND_UP(hz, 1000000);
	bool known = false, high = true;
	const struct mx_latency *latency;
	const struct mx_part *part;
	unsigned int mode;

	for (part = mx_parts; part < mx_parts + mx_n_parts; part++) {
		if (!mx_has_limits_of(chip, part))
			continue;
		if (!known && part->family->features & MX_HAS_POWER_MODES)
			high = mx_shows_high_performance(chip);
		known = true;

		/* The supply is not known, so a limit that holds from 3.0 V is accepted. */
		for (mode = 0; mode < MX_READ_MODES; mode++) {
			latency = part->latency[mode];
			limit_mhz = latency ? max_t(u8, latency->mhz, high ? latency->mhz_high : 0) : mhz;
			if (mhz > limit_mhz)
				illegal |= BIT(mode);
		}
	}

	return known || mhz <= MX_SLOW_READ_MHZ ? illegal : BIT(MX_READ_SLOW);
}
