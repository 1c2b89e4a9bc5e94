// SPDX-License-Identifier: GPL-2.0
/* The parts and their figures. A new part of a known family is one entry in sim_models. */

#include "models.h"

#define MS		1000
#define SEC		1000000
#define X4(value)	{ value, value, value, value }
#define FIXED(dummy, mhz)	{ X4(dummy), X4(mhz) }
#define FIXED_3V(dummy)		{ X4(dummy), X4(120), X4(133) }
#define SFDP(...)	((const char * const[]){ __VA_ARGS__, NULL })

/*
 * Times are in the order of enum sim_work: idle, page, 4K, 32K, 64K, chip,
 * status write, other register write. No datasheet times the last on the G
 * parts, MX25L12835F or MX25U25635F, so they take 1 ms as on MX25L25835E.
 */
#define BIG_LIMITS(quad_dtr_mhz)						\
	{									\
		[L_PLAIN] = FIXED(0, 166),					\
		[L_QUAD_PROGRAM] = FIXED(0, 166),				\
		[L_SFDP] = FIXED(8, 166),					\
		[L_RES] = FIXED(24, 166),					\
		[L_READ] = FIXED(0, 66),					\
		[L_FAST] = { { 8, 6, 8, 10 }, { 133, 133, 133, 166 } },		\
		[L_DUAL_OUT] = { { 8, 6, 8, 10 }, { 133, 133, 133, 166 } },	\
		[L_QUAD_OUT] = { { 8, 6, 8, 10 }, { 133, 104, 133, 166 } },	\
		[L_DUAL_IO] = { { 4, 6, 8, 10 }, { 84, 104, 133, 166 } },	\
		[L_QUAD_IO] = { { 6, 4, 8, 10 }, { 84, 70, 104, 133 } },	\
		[L_DTR] = { { 8, 6, 8, 10 }, { 66, 66, 66, 83 } },		\
		[L_DUAL_DTR] = { { 4, 6, 8, 10 }, { 52, 66, 66, 83 } },		\
		[L_QUAD_DTR] = { { 6, 4, 8, 10 }, { 52, 42, 66, quad_dtr_mhz } }, \
	}

#define BIG_COMMON								\
	.short_program = { 16, 16, 16 },					\
	.factory_us = { 0, 160, 18 * MS, 100 * MS, 200 * MS, 100 * SEC },	\
	.reset_us = { 40, 310, 12 * MS, 25 * MS, 25 * MS, SEC, 40 * MS, 40 * MS }, \
	.wake_ns = 30000,							\
	.power_up_us = 3000

#define SMALL_F_LIMITS(io_mhz)							\
	{									\
		[L_PLAIN] = FIXED(0, 133),					\
		[L_QUAD_PROGRAM] = FIXED(0, 133),				\
		[L_SFDP] = FIXED(8, 133),					\
		[L_RES] = FIXED(24, 133),					\
		[L_READ] = FIXED(0, 50),					\
		[L_FAST] = FIXED(8, 133),					\
		[L_DUAL_OUT] = FIXED(8, 133),					\
		[L_QUAD_OUT] = FIXED(8, 133),					\
		[L_DUAL_IO] = { { 4, 8 }, { io_mhz, 133 }, { 104 } },		\
		[L_QUAD_IO] = { { 6, 10 }, { io_mhz, 133 }, { 104 } },		\
	}

/* No recovery is given for a reset in a register write. It takes all of a status write. */
#define SMALL_F_FIGURES(chip_s, chip_max_s)					\
	.supply = { 2650, 3600 },						\
	.short_program = { 0, 10, 1 },						\
	.typical_us = { 0, 330, 25 * MS, 140 * MS, 250 * MS, (chip_s) * SEC, 40 * MS, MS }, \
	.maximum_us = { 0, 1200, 200 * MS, 600 * MS, SEC, (chip_max_s) * SEC, 40 * MS, MS }, \
	.reset_us = { 20, 20, 12 * MS, 12 * MS, 12 * MS, 12 * MS, 40 * MS, 40 * MS }, \
	.wake_ns = 100000,							\
	.power_up_us = 800

#define SMALL_F_SFDP(density, macronix)						\
	SFDP("0:53464450000101ff00000109300000ffc2000104600000ff",		\
	     "30:e520f1ff", "34:" density, "38:44eb086b083b04bb",		\
	     "40:eeffffffffff00ffffff00ff0c200f5210d800ff", "60:" macronix)

/* Levels 9 to 14 protect all but a part of the end that the lower levels protect. */
#define MX25L6436F								\
	SMALL_F_FIGURES(20, 60),						\
	.id = { 0xc2, 0x20, 0x17 },						\
	.device_id = 0x16,							\
	.size = SZ_8M,								\
	.bp_blocks = { 0, 2, 4, 8, 16, 32, 64, 128, 128, 64, 96, 112, 120, 124, 126, 128 }, \
	.bp_far_levels = GENMASK(14, 9),					\
	.limits = SMALL_F_LIMITS(80)

#define MX25U25635F(top_mhz)							\
	.family = &sim_4_byte_f,						\
	.id = { 0xc2, 0x25, 0x39 },						\
	.device_id = 0x39,							\
	.size = SZ_32M,								\
	.sfdp = SFDP("0:53464450000101ff00000109300000ffc2000104600000ff",	\
		     "30:e520f3ffffffff0f44eb086b083b04bbfeffffffffff00ffffff44eb0c200f52", \
		     "50:10d800ff",						\
		     "60:002050169df9c064fecfffffffffffff"),			\
	.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 512, 512, 512, 512, 512 }, \
	.supply = { 1650, 2000, 1800 },						\
	.limits = {								\
		[L_PLAIN] = FIXED(0, top_mhz),					\
		[L_QUAD_PROGRAM] = FIXED(0, top_mhz),				\
		[L_SFDP] = FIXED(8, top_mhz),					\
		[L_RES] = FIXED(24, top_mhz),					\
		[L_READ] = FIXED(0, 55),					\
		[L_FAST] = { { 8, 6, 8, 10 }, { 108, 108, 108, 133 } },		\
		[L_DUAL_OUT] = { { 8, 6, 8, 10 }, { 108, 108, 108, 133 } },	\
		[L_QUAD_OUT] = { { 8, 6, 8, 10 }, { 108, 84, 108, 133 } },	\
		[L_DUAL_IO] = { { 4, 6, 8, 10 }, { 84, 108, 108, 133 } },	\
		[L_QUAD_IO] = { { 6, 4, 8, 10 }, { 84, 70, 108, 133 } },	\
	},									\
	.short_program = { 0, 12, 1 },						\
	.typical_us = { 0, MS, 45 * MS, 200 * MS, 400 * MS, 200 * SEC, 40 * MS, MS }, \
	.maximum_us = { 0, 3 * MS, 200 * MS, SEC, 2 * SEC, 320 * SEC, 40 * MS, MS }, \
	.reset_us = { 40, 310, 12 * MS, 25 * MS, 25 * MS, 100 * MS, 40 * MS, 40 * MS }, \
	.wake_ns = 10000,							\
	.power_up_us = 1500

static const struct sim_model sim_models[] = {
	{
		.name = "mx25l512e",
		.family = &sim_small_e,
		.id = { 0xc2, 0x20, 0x10 },
		.device_id = 0x05,
		.size = SZ_64K,
		.sfdp = SFDP("0:53464450000101ff00000109300000ffc2000104600000ff",
			     "30:e52081ffffff070000ff00ff083b00ffeeffffffffff00ffffff00ff0c2010d8",
			     "50:00ff00ff",
			     "60:00360027f64ffffffec7ffffffffffff"),
		.bp_blocks = { 0, 1, 1, 1 },
		.limits = {
			[L_PLAIN] = FIXED(0, 104),
			[L_SFDP] = FIXED(8, 104),
			[L_RES] = FIXED(24, 104),
			[L_READ] = FIXED(0, 33),
			[L_FAST] = FIXED(8, 104),
			[L_DUAL_OUT] = FIXED(8, 80),
		},
		.short_program = { 0, 9, 1 },
		.typical_us = { 0, 600, 40 * MS, 0, 400 * MS, 400 * MS, 5 * MS },
		.maximum_us = { 0, 3 * MS, 200 * MS, 0, 2 * SEC, 2 * SEC, 40 * MS },
		.wake_ns = 8800,
		.power_up_us = 200,
	}, {
		.name = "mx25l25835e",
		.family = &sim_quad_e,
		.id = { 0xc2, 0x20, 0x18 },
		.device_id = 0x17,
		.size = SZ_16M,
		.extra_dies = 1,
		.sfdp = SFDP("0:53464450000101ff00000109300000ffc2000104600000ff",
			     "30:e520f1ffffffff0f44eb086b083b04bbeeffffffffff00ffffff00ff0c200f52",
			     "50:10d800ff",
			     "60:003600279fc97764d9c8ffffffffffff"),
		.bp_blocks = {
			0, 2, 4, 8, 16, 32, 64, 128, 256, 256, 256, 256, 256, 256, 256, 256,
		},
		.limits = {
			[L_PLAIN] = FIXED(0, 104),
			[L_QUAD_PROGRAM] = FIXED(0, 70),
			[L_SFDP] = FIXED(8, 104),
			[L_RES] = FIXED(24, 104),
			[L_READ] = FIXED(0, 50),
			[L_FAST] = FIXED(8, 104),
			[L_DUAL_OUT] = FIXED(8, 70),
			[L_QUAD_OUT] = FIXED(8, 70),
			[L_DUAL_IO] = FIXED(4, 70),
			[L_QUAD_IO] = FIXED(6, 70),
			[L_QUAD_IO_4] = FIXED(4, 54),
		},
		.short_program = { 0, 12, 1 },
		.typical_us = { 0, 1400, 60 * MS, 500 * MS, 700 * MS, 80 * SEC, 40 * MS, MS },
		.maximum_us = { 0, 5 * MS, 300 * MS, 2 * SEC, 2 * SEC, 200 * SEC, 100 * MS, MS },
		.reset_us = { 1, 20, 20 * MS, 20 * MS, 20 * MS, 20 * MS, 100 * MS, 100 * MS },
		.wake_ns = 100000,
		.power_up_us = 300,
	}, {
		.name = "kh25l25645g",
		.family = &sim_g,
		.id = { 0xc2, 0x20, 0x19 },
		.device_id = 0x18,
		.size = SZ_32M,
		.sfdp = SFDP("0:53464450060102ff00060110300000ffc2000104100100ff84000102c00000ff",
			     "30:e520fbffffffff0f44eb086b083b04bbfeffffffffff00ffffff44eb0c200f52",
			     "50:10d800ffd659dd00829f03db4403673830b030b0f7bdd55c4a9e29fff050f985",
			     "c0:7f8fffff215cdcff",
			     "110:003600279df9c06485cbffffffffffff"),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 512, 512, 512, 512, 512 },
		.limits = {
			[L_PLAIN] = FIXED_3V(0),
			[L_QUAD_PROGRAM] = FIXED_3V(0),
			[L_SFDP] = FIXED_3V(8),
			[L_RES] = FIXED_3V(24),
			[L_READ] = FIXED(0, 50),
			[L_FAST] = FIXED_3V(8),
			[L_DUAL_OUT] = FIXED_3V(8),
			[L_QUAD_OUT] = FIXED_3V(8),
			[L_DUAL_IO] = { { 4, 8, 4, 8 }, { 80, 120, 80, 120 }, { 0, 133, 0, 133 } },
			[L_QUAD_IO] = { { 6, 4, 8, 10 }, { 80, 54, 84, 120 }, { 0, 0, 104, 133 } },
			[L_QUAD_DTR] = { { 6, 6, 8, 10 }, { 54, 54, 70, 84 }, { 0, 0, 80, 100 } },
		},
		.short_program = { 0, 15, 1 },
		.typical_us = { 0, 250, 30 * MS, 180 * MS, 380 * MS, 110 * SEC, 40 * MS, MS },
		.maximum_us = { 0, 750, 400 * MS, SEC, 2 * SEC, 210 * SEC, 40 * MS, MS },
		.factory_us = { 0, 160, 18 * MS, 100 * MS, 200 * MS, 80 * SEC },
		.reset_us = { 40, 310, 12 * MS, 25 * MS, 25 * MS, 100 * MS, 40 * MS, 40 * MS },
		.wake_ns = 30000,
		.power_up_us = 3000,
	}, {
		.name = "mx25l51245g",
		.family = &sim_big_g,
		.id = { 0xc2, 0x20, 0x1a },
		.device_id = 0x19,
		.size = SZ_64M,
		.sfdp = SFDP("0:53464450060102ff00060110300000ffc2000104100100ff84000102c00000ff",
			     "30:e520fbffffffff1f44eb086b083b04bbfeffffffffff00ffffff44eb0c200f52",
			     "50:10d800ffd649c50081df04e34403673830b030b0f7bdd55c4a9e29fff050f985",
			     "c0:7fefffff215cdcff",
			     "110:003600279df9c06485cbffffffffffff"),
		BIG_COMMON,
		.bp_blocks = {
			0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 1024, 1024, 1024, 1024,
		},
		.limits = BIG_LIMITS(100),
		.typical_us = { 0, 250, 30 * MS, 150 * MS, 280 * MS, 140 * SEC, 40 * MS, MS },
		.maximum_us = { 0, 750, 400 * MS, SEC, 2 * SEC, 200 * SEC, 40 * MS, MS },
	}, {
		.name = "mx66l1g45g",
		.family = &sim_big_g,
		.id = { 0xc2, 0x20, 0x1b },
		.device_id = 0x1a,
		.size = SZ_128M,
		.sfdp = SFDP("0:53464450060102ff00060110300000ffc2000104100100ff84000102c00000ff",
			     "30:e520fbffffffff3f44eb086b083b04bbfeffffffffff00ffffff44eb0c200f52",
			     "50:10d800ffd649c50085df04e34403673830b030b0f7bdd55c4a9e29fff050f985",
			     "c0:7fefffff215cdcff",
			     "110:003600279df9c06485cbffffffffffff"),
		BIG_COMMON,
		.bp_blocks = {
			0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 2048, 2048, 2048,
		},
		.limits = BIG_LIMITS(83),
		.typical_us = { 0, 250, 30 * MS, 150 * MS, 280 * MS, 200 * SEC, 40 * MS, MS },
		.maximum_us = { 0, 3 * MS, 400 * MS, SEC, 2 * SEC, 600 * SEC, 40 * MS, MS },
	}, {
		.name = "mx25l12835f",
		.family = &sim_password_f,
		.id = { 0xc2, 0x20, 0x18 },
		.device_id = 0x17,
		.size = SZ_16M,
		.sfdp = SFDP("0:53464450000101ff00000109300000ffc2000104600000ff",
			     "30:e520f1ffffffff0744eb086b083b04bbfeffffffffff00ffffff44eb0c200f52",
			     "50:10d800ff",
			     "60:003600279df9c06485cbffffffffffff"),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 256, 256, 256, 256, 256, 256 },
		.supply = { 2700, 3600 },
		/*
		 * The order codes are listed at 104 MHz. That is taken for the speed at the
		 * default DC, as the AC table and both tables of dummy cycles go to 133.
		 */
		.limits = {
			[L_PLAIN] = FIXED(0, 133),
			[L_QUAD_PROGRAM] = FIXED(0, 133),
			[L_SFDP] = FIXED(8, 133),
			[L_RES] = FIXED(24, 133),
			[L_READ] = FIXED(0, 50),
			[L_FAST] = { { 8, 6, 8, 10 }, { 104, 104, 104, 133 } },
			[L_DUAL_OUT] = { { 8, 6, 8, 10 }, { 104, 104, 104, 133 } },
			[L_QUAD_OUT] = { { 8, 6, 8, 10 }, { 104, 84, 104, 133 } },
			[L_DUAL_IO] = { { 4, 6, 8, 10 }, { 84, 104, 104, 133 } },
			[L_QUAD_IO] = { { 6, 4, 8, 10 }, { 84, 70, 104, 133 } },
		},
		.short_program = { 8, 4, 1 },
		.typical_us = { 0, 600, 43 * MS, 190 * MS, 340 * MS, 72 * SEC, 40 * MS, MS },
		.maximum_us = { 0, 3 * MS, 200 * MS, SEC, 2 * SEC, 160 * SEC, 40 * MS, MS },
		.reset_us = { 40, 310, 12 * MS, 25 * MS, 25 * MS, 100 * MS, 40 * MS, 40 * MS },
		.wake_ns = 30000,
		.power_up_us = 800,
	}, {
		.name = "mx25l12845g",
		.family = &sim_3_byte_g,
		.id = { 0xc2, 0x20, 0x18 },
		.device_id = 0x17,
		.size = SZ_16M,
		.sfdp = SFDP("0:53464450060102ff00060110300000ffc2000104100100ff84000102c00000ff",
			     "30:e520f9ffffffff0744eb086b083b04bbfeffffffffff00ffffff44eb0c200f52",
			     "50:10d800ffd659dd00829f03cd4403673830b030b0f7bdd55c4abe29fff0d0ffff",
			     "c0:0000ffffffffffff",
			     "110:003600279df9c06485cbffffffffffff"),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 256, 256, 256, 256, 256, 256 },
		.supply = { 2700, 3600 },
		/* The front page has 133 MHz for all, but the AC table only for the fast reads. */
		.limits = {
			[L_PLAIN] = FIXED(0, 120),
			[L_QUAD_PROGRAM] = FIXED(0, 120),
			[L_SFDP] = FIXED(8, 120),
			[L_RES] = FIXED(24, 120),
			[L_READ] = FIXED(0, 50),
			[L_FAST] = FIXED_3V(8),
			[L_DUAL_OUT] = FIXED_3V(8),
			[L_QUAD_OUT] = FIXED_3V(8),
			[L_DUAL_IO] = { { 4, 8, 4, 8 }, { 80, 120, 80, 120 }, { 0, 133, 0, 133 } },
			[L_QUAD_IO] = { { 6, 4, 8, 10 }, { 80, 54, 84, 120 }, { 0, 0, 104, 133 } },
			[L_QUAD_DTR] = { { 6, 6, 8, 10 }, { 54, 54, 70, 84 }, { 0, 0, 80, 100 } },
		},
		.short_program = { 0, 15, 1 },
		.typical_us = { 0, 250, 30 * MS, 180 * MS, 380 * MS, 55 * SEC, 40 * MS, MS },
		.maximum_us = { 0, 750, 400 * MS, SEC, 2 * SEC, 100 * SEC, 40 * MS, MS },
		.factory_us = { 0, 160, 18 * MS, 100 * MS, 200 * MS, 45 * SEC },
		.reset_us = { 40, 310, 12 * MS, 25 * MS, 25 * MS, 100 * MS, 40 * MS, 40 * MS },
		.wake_ns = 30000,
		.power_up_us = 1200,
	}, {
		.name = "mx25l6433f",
		.family = &sim_small_f,
		.id = { 0xc2, 0x20, 0x17 },
		.device_id = 0x16,
		.size = SZ_8M,
		.sfdp = SMALL_F_SFDP("ffffff03", "003650269ef97764fecfffffffffffff"),
		SMALL_F_FIGURES(20, 60),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 128, 128, 128, 128, 128, 128, 128, 128 },
		.limits = SMALL_F_LIMITS(80),
	}, {
		.name = "mx25l6436f",
		.family = &sim_small_f_with_spbs,
		.sfdp = SMALL_F_SFDP("ffffff03", "003650269ef9776485cbffffffffffff"),
		MX25L6436F,
	}, {
		/* It has the ID and the SFDP of MX25L6433F, but not its BP levels. */
		.name = "mx25l6436f-08q",
		.family = &sim_small_f_without_spbs,
		.sfdp = SMALL_F_SFDP("ffffff03", "003650269ef97764fecfffffffffffff"),
		MX25L6436F,
	}, {
		.name = "mx25l3273f",
		.family = &sim_small_f_always_quad,
		.id = { 0xc2, 0x20, 0x16 },
		.device_id = 0x15,
		.size = SZ_4M,
		.sfdp = SMALL_F_SFDP("ffffff01", "003650269cf97764fecfffffffffffff"),
		SMALL_F_FIGURES(10, 30),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 64, 64, 64, 64, 64, 64, 64, 64 },
		.limits = SMALL_F_LIMITS(104),
	}, {
		/* The -10G order codes */
		.name = "mx25u25635f",
		MX25U25635F(108),
		.refused_dc = BIT(3),
	}, {
		.name = "mx25u25635f-08g",
		MX25U25635F(133),
	},
};

/* NULL after the last. */
const struct sim_model *sim_nth_model(unsigned int n)
{
	return n < ARRAY_SIZE(sim_models) ? &sim_models[n] : NULL;
}

const struct sim_model *sim_find_model(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sim_models); i++)
		if (!strcasecmp(name, sim_models[i].name))
			return &sim_models[i];

	return NULL;
}
