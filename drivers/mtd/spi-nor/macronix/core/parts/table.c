// SPDX-License-Identifier: GPL-2.0
/*
 * The parts, as these revisions of their datasheets describe them:
 *
 * MX25L512E 1.4, MX25L25835E 1.0, KH25L25645G of 2022, MX25L51245G 1.6, MX66L1G45G 1.4,
 * MX25L8006E 1.4, MX25L1606E 1.4, MX25L3206E 1.5, MX25L1605D/3205D/6405D 1.5, MX25L3233F 1.7,
 * MX25L3273F 1.2, MX25L6433F 1.6, MX25L6436F 1.2, MX25L12833F 1.0, MX25L12835E 1.3, MX25L12835F
 * 1.1, MX25L12845E 1.9, MX25L12845G 1.8, MX25L25635F 1.4, MX25U25635F 1.5, MX25U8035F 1.1,
 * MX66U1G45G 1.4, MX25R1635F 1.5, MX25R6435F 1.4.
 */

#include "parts.h"

#define MS(_typ, _max)		{ (_typ) * 1000, (_max) * 1000 }

/* One entry for each value of DC. */
#define BY_DC(...)		((const struct mx_latency[]){ __VA_ARGS__ })
#define NO_DC(...)		BY_DC({ __VA_ARGS__ })
#define ANY_DC(...)		BY_DC({ __VA_ARGS__ }, { __VA_ARGS__ }, \
				      { __VA_ARGS__ }, { __VA_ARGS__ })

#define DWORDS(...)		((const u32[]){ __VA_ARGS__ })
#define HOLDS(...)		.dwords = DWORDS(__VA_ARGS__), \
				.n_dwords = sizeof(DWORDS(__VA_ARGS__)) / sizeof(u32)
#define FINGERPRINT(...)	((const struct mx_sfdp_table[]){ __VA_ARGS__, {} })

#define E_SFDP_HEADERS							\
	{ 0x00, HOLDS(0x50444653, 0xff010100, 0x09010000, 0xff000030,	\
		      0x040100c2, 0xff000060) }

#define G_SFDP_HEADERS							\
	{ 0x00, HOLDS(0x50444653, 0xff020106, 0x10010600, 0xff000030,	\
		      0x040100c2, 0xff000110, 0x02010084, 0xff0000c0) }

#define G_SFDP_VENDOR							\
	{ 0x110, HOLDS(0x27003600, 0x64c0f99d, 0xffffcb85, 0xffffffff) }

/* The read modes of the 166 MHz parts differ in one figure. */
#define READS_166MHZ(_quad_dtr_mhz)							\
	[MX_READ_SLOW] = ANY_DC(0, 66),							\
	[MX_READ_1_1_1] = BY_DC({ 8, 133 }, { 6, 133 }, { 8, 133 }, { 10, 166 }),	\
	[MX_READ_1_1_2] = BY_DC({ 8, 133 }, { 6, 133 }, { 8, 133 }, { 10, 166 }),	\
	[MX_READ_1_2_2] = BY_DC({ 4, 84 }, { 6, 104 }, { 8, 133 }, { 10, 166 }),	\
	[MX_READ_1_1_4] = BY_DC({ 8, 133 }, { 6, 104 }, { 8, 133 }, { 10, 166 }),	\
	[MX_READ_1_4_4] = BY_DC({ 6, 84 }, { 4, 70 }, { 8, 104 }, { 10, 133 }),		\
	[MX_READ_1_4_4_DTR] = BY_DC({ 6, 52 }, { 4, 42 }, { 8, 66 }, { 10, _quad_dtr_mhz })

#define NARROW_DTR_READS								\
	[MX_READ_1_1_1_DTR] = BY_DC({ 8, 66 }, { 6, 66 }, { 8, 66 }, { 10, 83 }),	\
	[MX_READ_1_2_2_DTR] = BY_DC({ 4, 52 }, { 6, 66 }, { 8, 66 }, { 10, 83 })

#define READS_120MHZ									\
	[MX_READ_SLOW] = ANY_DC(0, 50),							\
	[MX_READ_1_1_1] = ANY_DC(8, 120, 133),						\
	[MX_READ_1_1_2] = ANY_DC(8, 120, 133),						\
	[MX_READ_1_2_2] = BY_DC({ 4, 80 }, { 8, 120, 133 }, { 4, 80 }, { 8, 120, 133 }), \
	[MX_READ_1_1_4] = ANY_DC(8, 120, 133),						\
	[MX_READ_1_4_4] = BY_DC({ 6, 80 }, { 4, 54 }, { 8, 84, 104 }, { 10, 120, 133 }), \
	[MX_READ_1_4_4_DTR] = BY_DC({ 6, 54 }, { 6, 54 }, { 8, 70, 80 }, { 10, 84, 100 })

/* The basic table of the quad parts that have neither QPI nor DTR. */
#define QUAD_SFDP_BASIC(_density)					\
	.offset = 0x30,							\
	HOLDS(0xfff120e5, _density, 0x6b08eb44, 0xbb043b08, 0xffffffee,	\
	      0xff00ffff, 0xff00ffff, 0x520f200c, 0xff00d810)

/* On the 4 and 8 MiB F parts DC is one bit, and changes only the reads with a wide address. */
#define SMALL_F_LATENCY(...)								\
	{										\
		[MX_READ_SLOW] = BY_DC({ 0, 50 }, { 0, 50 }),				\
		[MX_READ_1_1_1] = BY_DC({ 8, 133 }, { 8, 133 }),			\
		[MX_READ_1_1_2] = BY_DC({ 8, 133 }, { 8, 133 }),			\
		[MX_READ_1_2_2] = BY_DC({ 4, __VA_ARGS__ }, { 8, 133 }),		\
		[MX_READ_1_1_4] = BY_DC({ 8, 133 }, { 8, 133 }),			\
		[MX_READ_1_4_4] = BY_DC({ 6, __VA_ARGS__ }, { 10, 133 }),		\
	}

/* MX25L6433F and MX25L6436F-08Q have just the same tables. */
static const struct mx_sfdp_table plain_8_mib_sfdp[] = {
	E_SFDP_HEADERS,
	{ QUAD_SFDP_BASIC(0x03ffffff) },
	{ 0x60, HOLDS(0x26503600, 0x6477f99e, 0xffffcffe, 0xffffffff) },
	{}
};

/* The 8 MiB parts differ only in protection. */
#define F_8_MIB								\
	.opt_in = true,							\
	.id = { 0xc2, 0x20, 0x17 },					\
	.size = SZ_8M,							\
	.mhz = 133,							\
	.latency = SMALL_F_LATENCY(80, 104),				\
	.byte_us = 10,							\
	.page = { 330, 1200 },						\
	.erase = { MS(25, 200), MS(140, 600), MS(250, 1000), MS(20000, 60000) }

#define F_4_MIB								\
	.opt_in = true,							\
	.id = { 0xc2, 0x20, 0x16 },					\
	.size = SZ_4M,							\
	.mhz = 133,							\
	.latency = SMALL_F_LATENCY(104),				\
	.byte_us = 10,							\
	.page = { 330, 1200 },						\
	.erase = { MS(25, 200), MS(140, 600), MS(250, 1000), MS(10000, 30000) }

static const struct mx_sfdp_table mx25l3273f_sfdp[] = {
	E_SFDP_HEADERS,
	{ QUAD_SFDP_BASIC(0x01ffffff) },
	{ 0x60, HOLDS(0x26503600, 0x6477f99c, 0xffffcffe, 0xffffffff) },
	{}
};

#define E_TIMES								\
	.page = { 1400, 5000 },						\
	.erase = { MS(60, 300), MS(500, 2000), MS(700, 2000), MS(80000, 200000) }

/* The datasheets of MX25L12835E and of a die of MX25L25835E agree in all that is used. */
#define E_16_MIB							\
	.id = { 0xc2, 0x20, 0x18 },					\
	.family = &mx25l12835e_family,					\
	.size = SZ_16M,							\
	.mhz = 104,							\
	.latency = {							\
		[MX_READ_SLOW] = NO_DC(0, 50),				\
		[MX_READ_1_1_1] = NO_DC(8, 104),			\
		[MX_READ_1_1_2] = NO_DC(8, 70),				\
		[MX_READ_1_2_2] = NO_DC(4, 70),				\
		[MX_READ_1_1_4] = NO_DC(8, 70),				\
		[MX_READ_1_4_4] = NO_DC(6, 70),				\
	},								\
	.byte_us = 12,							\
	E_TIMES

static const struct mx_sfdp_table mx25l12835e_sfdp[] = {
	E_SFDP_HEADERS,
	{ QUAD_SFDP_BASIC(0x07ffffff) },
	{ 0x60, HOLDS(0x27003600, 0x6477c99f, 0xffffc8d9, 0xffffffff) },
	{}
};

/* The D parts. Their 86 MHz holds for a load of 15 pF; a board with 30 pF must name 66 MHz. */
#define D_PART(_chip_erase_s, _max_s)					\
	.opt_in = true,							\
	.no_sfdp = true,						\
	.mhz = 86,							\
	.latency = {							\
		[MX_READ_SLOW] = NO_DC(0, 33),				\
		[MX_READ_1_1_1] = NO_DC(8, 86),				\
		[MX_READ_1_2_2] = NO_DC(4, 50),				\
	},								\
	.byte_us = 9,							\
	.page = { 1400, 5000 },						\
	.erase = { MS(60, 300), {}, MS(700, 2000), MS((_chip_erase_s) * 1000, (_max_s) * 1000) }

#define DUAL_E_PART(_density)						\
	.opt_in = true,							\
	.early_lots = true,						\
	.sfdp = FINGERPRINT(E_SFDP_HEADERS,				\
		{ 0x30, HOLDS(0xff8120e5, _density, 0xff00ff00, 0xff003b08, 0xffffffee, \
			      0xff00ffff, 0xff00ffff, 0xd810200c, 0xff00ff00) }, \
		{ 0x60, HOLDS(0x27003600, 0xffff4ff6, 0xffffcffe, 0xffffffff) }), \
	.mhz = 86,							\
	.latency = {							\
		[MX_READ_SLOW] = NO_DC(0, 33),				\
		[MX_READ_1_1_1] = NO_DC(8, 86),				\
		[MX_READ_1_1_2] = NO_DC(8, 80),				\
	},								\
	.byte_us = 9

/* The large F parts. Their timing tables allow 133 MHz, but every order code is a 104 MHz grade. */
#define LARGE_F_READS(...)								\
	.mhz = 104,									\
	.latency = {									\
		[MX_READ_SLOW] = ANY_DC(0, 50),						\
		[MX_READ_1_1_1] = BY_DC({ 8, 104 }, { 6, 104 }, { 8, 104 }, { 10, 133 }), \
		[MX_READ_1_1_2] = BY_DC({ 8, 104 }, { 6, 104 }, { 8, 104 }, { 10, 133 }), \
		[MX_READ_1_2_2] = BY_DC({ 4, 84 }, { 6, 104 }, { 8, 104 }, { 10, 133 }), \
		[MX_READ_1_1_4] = BY_DC({ 8, 104 }, { 6, 84 }, { 8, 104 }, { 10, 133 }), \
		[MX_READ_1_4_4] = BY_DC(__VA_ARGS__),					\
	}

/* DC adds dummy cycles to the reads with a wide address, and raises no limit. */
#define LOW_POWER_READS(_slow, _fast, _fast_high, ...)					\
	.mhz = _fast,									\
	.mhz_high = _fast_high,								\
	.latency = {									\
		[MX_READ_SLOW] = BY_DC({ 0, _slow }, { 0, _slow }),			\
		[MX_READ_1_1_1] = BY_DC({ 8, _fast, _fast_high }, { 8, _fast, _fast_high }), \
		[MX_READ_1_1_2] = BY_DC({ 8, __VA_ARGS__ }, { 8, __VA_ARGS__ }),	\
		[MX_READ_1_2_2] = BY_DC({ 4, __VA_ARGS__ }, { 8, __VA_ARGS__ }),	\
		[MX_READ_1_1_4] = BY_DC({ 8, __VA_ARGS__ }, { 8, __VA_ARGS__ }),	\
		[MX_READ_1_4_4] = BY_DC({ 6, __VA_ARGS__ }, { 10, __VA_ARGS__ }),	\
	}

/*
 * The maxima are those of low power mode. In that mode a 32 KiB erase takes longer than eight
 * of 4 KiB (MX25R6435F rev. 1.4, AC characteristics).
 */
#define R_PART(_low_power_chip_s, _chip_s, _max_s)			\
	.opt_in = true,							\
	.family = &mx25r_family,					\
	LOW_POWER_READS(33, 33, 80, 8, 80),				\
	.byte_us = 32,							\
	.page = { 850, 10000 },						\
	.erase = { MS(40, 240), MS(240, 3000), MS(480, 3500),		\
		   MS((_chip_s) * 1000, (_max_s) * 1000) },		\
	.low_power = &(const struct mx_typical){			\
		40, 3200, { 58000, 1000000, 800000, (_low_power_chip_s) * 1000000 } \
	}

const struct mx_part mx_parts[] = {
	{
		/* SFDP came in 2012, and declared an OTP area until 2013 (rev. 1.4, revision history). */
		.name = "mx25l512e",
		.early_lots = true,
		.id = { 0xc2, 0x20, 0x10 },
		.family = &mx25l512e_family,
		.sfdp = FINGERPRINT(E_SFDP_HEADERS,
			{ 0x30, HOLDS(0xff8120e5, 0x0007ffff, 0xff00ff00, 0xff003b08,
				      0xffffffee, 0xff00ffff, 0xff00ffff, 0xd810200c,
				      0xff00ff00) },
			{ 0x60, HOLDS(0x27003600, 0xffff4ff6, 0xffffc7fe, 0xffffffff),
			  .ignore = DWORDS(0, 0, BIT(11), 0) }),
		.size = SZ_64K,
		.mhz = 104,
		.latency = {
			[MX_READ_SLOW] = NO_DC(0, 33),
			[MX_READ_1_1_1] = NO_DC(8, 104),
			[MX_READ_1_1_2] = NO_DC(8, 80),
		},
		.byte_us = 9,
		.page = { 600, 3000 },
		.erase = { MS(40, 200), {}, MS(400, 2000), MS(400, 2000) },
	}, {
		/*
		 * Table 8 of the datasheet gives the density of the whole package, but a real
		 * die may give its own. The table leaves byte 66h blank.
		 */
		E_16_MIB,
		.name = "mx25l25835e",
		.sfdp = FINGERPRINT(E_SFDP_HEADERS,
			{ QUAD_SFDP_BASIC(0x0fffffff),
			  .ignore = DWORDS(0, 0x08000000, 0, 0, 0, 0, 0, 0, 0) },
			{ 0x60, HOLDS(0x27003600, 0x6477c99f, 0xffffc8d9, 0xffffffff),
			  .ignore = DWORDS(0, 0x00ff0000, 0, 0) }),
	}, {
		.name = "kh25l25645g",
		.alias = "mx25l25645g",
		.id = { 0xc2, 0x20, 0x19 },
		.family = &kh25l25645g_family,
		.sfdp = FINGERPRINT(G_SFDP_HEADERS, G_SFDP_VENDOR,
			{ 0x30, HOLDS(0xfffb20e5, 0x0fffffff, 0x6b08eb44, 0xbb043b08,
				      0xfffffffe, 0xff00ffff, 0xeb44ffff, 0x520f200c,
				      0xff00d810, 0x00dd59d6, 0xdb039f82, 0x38670344,
				      0xb030b030, 0x5cd5bdf7, 0xff299e4a, 0x85f950f0) },
			{ 0xc0, HOLDS(0xffff8f7f, 0xffdc5c21) }),
		.size = SZ_32M,
		.mhz = 120,
		.mhz_high = 133,
		.latency = { READS_120MHZ },
		.byte_us = 15,
		.page = { 250, 750 },
		.erase = { MS(30, 400), MS(180, 1000), MS(380, 2000), MS(110000, 210000) },
		.factory_page_us = 160,
		.factory_erase_us = { 18000, 100000, 200000, 80000000 },
	}, {
		.name = "mx25l51245g",
		.id = { 0xc2, 0x20, 0x1a },
		.family = &mx25l51245g_family,
		.sfdp = FINGERPRINT(G_SFDP_HEADERS, G_SFDP_VENDOR,
			{ 0x30, HOLDS(0xfffb20e5, 0x1fffffff, 0x6b08eb44, 0xbb043b08,
				      0xfffffffe, 0xff00ffff, 0xeb44ffff, 0x520f200c,
				      0xff00d810, 0x00c549d6, 0xe304df81, 0x38670344,
				      0xb030b030, 0x5cd5bdf7, 0xff299e4a, 0x85f950f0) },
			{ 0xc0, HOLDS(0xffffef7f, 0xffdc5c21) }),
		.size = SZ_64M,
		.mhz = 166,
		.latency = { READS_166MHZ(100), NARROW_DTR_READS },
		.byte_us = 32,
		.page = { 250, 750 },
		/* SFDP's 256 s for a chip erase exceeds the datasheet's maximum. */
		.erase = { MS(30, 400), MS(150, 1000), MS(280, 2000), MS(140000, 256000) },
		.factory_page_us = 160,
		.factory_erase_us = { 18000, 100000, 200000, 100000000 },
	}, {
		.name = "mx66l1g45g",
		.id = { 0xc2, 0x20, 0x1b },
		.family = &mx25l51245g_family,
		.sfdp = FINGERPRINT(G_SFDP_HEADERS, G_SFDP_VENDOR,
			{ 0x30, HOLDS(0xfffb20e5, 0x3fffffff, 0x6b08eb44, 0xbb043b08,
				      0xfffffffe, 0xff00ffff, 0xeb44ffff, 0x520f200c,
				      0xff00d810, 0x00c549d6, 0xe304df85, 0x38670344,
				      0xb030b030, 0x5cd5bdf7, 0xff299e4a, 0x85f950f0) },
			{ 0xc0, HOLDS(0xffffef7f, 0xffdc5c21) }),
		.size = SZ_128M,
		.mhz = 166,
		.latency = { READS_166MHZ(83), NARROW_DTR_READS },
		.byte_us = 32,
		.page = { 250, 3000 },
		.erase = { MS(30, 400), MS(150, 1000), MS(280, 2000), MS(200000, 600000) },
		.factory_page_us = 160,
		.factory_erase_us = { 18000, 100000, 200000, 100000000 },
	}, {
		.name = "mx25l12835f",
		.opt_in = true,
		.id = { 0xc2, 0x20, 0x18 },
		.family = &mx25l12835f_family,
		.sfdp = FINGERPRINT(E_SFDP_HEADERS,
			{ 0x30, HOLDS(0xfff120e5, 0x07ffffff, 0x6b08eb44, 0xbb043b08,
				      0xfffffffe, 0xff00ffff, 0xeb44ffff, 0x520f200c,
				      0xff00d810) },
			{ 0x60, HOLDS(0x27003600, 0x64c0f99d, 0xffffcb85, 0xffffffff) }),
		.size = SZ_16M,
		LARGE_F_READS({ 6, 84 }, { 4, 70 }, { 8, 104 }, { 10, 133 }),
		.byte_us = 12,
		.page = { 600, 3000 },
		.erase = { MS(43, 200), MS(190, 1000), MS(340, 2000), MS(72000, 160000) },
	}, {
		.name = "mx25l12845g",
		.opt_in = true,
		.id = { 0xc2, 0x20, 0x18 },
		.family = &mx25l12845g_family,
		.sfdp = FINGERPRINT(G_SFDP_HEADERS, G_SFDP_VENDOR,
			{ 0x30, HOLDS(0xfff920e5, 0x07ffffff, 0x6b08eb44, 0xbb043b08,
				      0xfffffffe, 0xff00ffff, 0xeb44ffff, 0x520f200c,
				      0xff00d810, 0x00dd59d6, 0xcd039f82, 0x38670344,
				      0xb030b030, 0x5cd5bdf7, 0xff29be4a, 0xffffd0f0) },
			{ 0xc0, HOLDS(0xffff0000, 0xffffffff) }),
		.size = SZ_16M,
		/* Only the reads are given more from 3.0 V, and they share this clock. */
		.mhz = 120,
		.latency = { READS_120MHZ },
		.byte_us = 15,
		.page = { 250, 750 },
		.erase = { MS(30, 400), MS(180, 1000), MS(380, 2000), MS(55000, 100000) },
		.factory_page_us = 160,
		.factory_erase_us = { 18000, 100000, 200000, 45000000 },
	}, {
		F_4_MIB,
		.name = "mx25l3273f",
		.family = &mx25l3273f_family,
		.sfdp = mx25l3273f_sfdp,
	}, {
		/*
		 * The datasheet's tables declare a HOLD# pin, but one real chip was read out
		 * without that bit.
		 */
		F_4_MIB,
		.name = "mx25l3233f",
		.family = &mx25l3233f_family,
		.sfdp = FINGERPRINT(E_SFDP_HEADERS, { QUAD_SFDP_BASIC(0x01ffffff) },
			{ 0x60, HOLDS(0x26503600, 0x6477f99e, 0xffffcffe, 0xffffffff),
			  .ignore = DWORDS(0, 0x00000002, 0, 0) }),
	}, {
		/*
		 * Shared by MX25L3233F and MX25L3273F. The driver sets neither QE nor SRWD on
		 * it.
		 */
		F_4_MIB,
		.name = "mx25l32x3f",
		.ambiguous = true,
		.family = &mx25l3273f_family,
		.sfdp = mx25l3273f_sfdp,
	}, {
		F_8_MIB,
		.name = "mx25l6433f",
		.family = &mx25l6433f_family,
		.sfdp = plain_8_mib_sfdp,
	}, {
		F_8_MIB,
		.name = "mx25l6436f",
		.family = &mx25l6436f_08g_family,
		.sfdp = FINGERPRINT(E_SFDP_HEADERS, { QUAD_SFDP_BASIC(0x03ffffff) },
			{ 0x60, HOLDS(0x26503600, 0x6477f99e, 0xffffcb85, 0xffffffff) }),
	}, {
		/* Its -08Q order code. */
		F_8_MIB,
		.name = "mx25l6436f",
		.family = &mx25l6436f_08q_family,
		.sfdp = plain_8_mib_sfdp,
	}, {
		F_8_MIB,
		.name = "mx25l643xf",
		.ambiguous = true,
		.family = &mx25l643xf_family,
		.sfdp = plain_8_mib_sfdp,
	}, {
		.name = "mx25u25635f",
		.opt_in = true,
		.id = { 0xc2, 0x25, 0x39 },
		.family = &mx25u25635f_family,
		.sfdp = FINGERPRINT(E_SFDP_HEADERS,
			{ 0x30, HOLDS(0xfff320e5, 0x0fffffff, 0x6b08eb44, 0xbb043b08,
				      0xfffffffe, 0xff00ffff, 0xeb44ffff, 0x520f200c,
				      0xff00d810) },
			{ 0x60, HOLDS(0x16502000, 0x64c0f99d, 0xffffcffe, 0xffffffff) }),
		.size = SZ_32M,
		.mhz = 108,
		/*
		 * Only the order code Z4I-08G, which has the same SFDP, takes the last setting
		 * of DC. The driver never sets it, but may find the chip at it.
		 */
		.latency = {
			[MX_READ_SLOW] = ANY_DC(0, 55),
			[MX_READ_1_1_1] = BY_DC({ 8, 108 }, { 6, 108 }, { 8, 108 }, { 10, 133 }),
			[MX_READ_1_1_2] = BY_DC({ 8, 108 }, { 6, 108 }, { 8, 108 }, { 10, 133 }),
			[MX_READ_1_2_2] = BY_DC({ 4, 84 }, { 6, 108 }, { 8, 108 }, { 10, 133 }),
			[MX_READ_1_1_4] = BY_DC({ 8, 108 }, { 6, 84 }, { 8, 108 }, { 10, 133 }),
			[MX_READ_1_4_4] = BY_DC({ 6, 84 }, { 4, 70 }, { 8, 108 }, { 10, 133 }),
		},
		.byte_us = 12,
		.page = { 1000, 3000 },
		.erase = { MS(45, 200), MS(200, 1000), MS(400, 2000), MS(200000, 320000) },
	}, {
		E_16_MIB,
		.name = "mx25l12835e",
		.opt_in = true,
		.sfdp = mx25l12835e_sfdp,
	}, {
		E_16_MIB,
		.name = "mx25lxx835e",
		.alias = "mx25l25835e",
		.ambiguous = true,
		.sfdp = mx25l12835e_sfdp,
	}, {
		.name = "mx25l12845e",
		.opt_in = true,
		.early_lots = true,
		.id = { 0xc2, 0x20, 0x18 },
		.family = &mx25l12845e_family,
		.size = SZ_16M,
		.mhz = 104,
		.latency = {
			[MX_READ_SLOW] = NO_DC(0, 50),
			[MX_READ_1_1_1] = NO_DC(8, 104),
			[MX_READ_1_2_2] = NO_DC(4, 70),
			[MX_READ_1_4_4] = NO_DC(6, 70, 85),
			[MX_READ_1_1_1_DTR] = NO_DC(6, 50),
			[MX_READ_1_2_2_DTR] = NO_DC(6, 50),
			[MX_READ_1_4_4_DTR] = NO_DC(8, 50),
		},
		.byte_us = 9,
		E_TIMES,
		.sfdp = FINGERPRINT(E_SFDP_HEADERS,
			{ 0x30, HOLDS(0xffb820e5, 0x07ffffff, 0xff00eb44, 0xbb04ff00,
				      0xffffffee, 0xff00ffff, 0xff00ffff, 0x520f200c,
				      0xff00d810) },
			{ 0x60, HOLDS(0x27003600, 0xffff4ff4, 0xffffc8d9, 0xffffffff) }),
	}, {
		.name = "mx25l25635f",
		.opt_in = true,
		.id = { 0xc2, 0x20, 0x19 },
		.family = &mx25l25635f_family,
		.sfdp = FINGERPRINT(E_SFDP_HEADERS,
			{ 0x30, HOLDS(0xfff320e5, 0x0fffffff, 0x6b08eb44, 0xbb043b08,
				      0xfffffffe, 0xff00ffff, 0xeb44ffff, 0x520f200c,
				      0xff00d810) },
			{ 0x60, HOLDS(0x27003600, 0x64c0f99d, 0xffffcb85, 0xffffffff) }),
		.size = SZ_32M,
		LARGE_F_READS({ 6, 84 }, { 4, 70 }, { 8, 104 }, { 10, 133 }),
		.byte_us = 16,
		.page = { 500, 1500 },
		.erase = { MS(30, 120), MS(150, 650), MS(280, 650), MS(110000, 150000) },
	}, {
		.name = "mx25l12833f",
		.opt_in = true,
		.id = { 0xc2, 0x20, 0x18 },
		.family = &mx25l12833f_family,
		.size = SZ_16M,
		LARGE_F_READS({ 6, 84 }, { 4, 66 }, { 8, 104 }, { 10, 120 }),
		.byte_us = 16,
		.page = { 330, 1200 },
		.erase = { MS(25, 120), MS(140, 650), MS(250, 650), MS(26000, 60000) },
		.factory_page_us = 330,
		.factory_erase_us = { 15000, 100000, 200000, 25000000 },
	}, {
		D_PART(14, 30),
		.name = "mx25l1605d",
		.id = { 0xc2, 0x20, 0x15 },
		.family = &mx25l1606e_family,
		.size = SZ_2M,
	}, {
		D_PART(25, 50),
		.name = "mx25l3205d",
		.id = { 0xc2, 0x20, 0x16 },
		.family = &mx25l3206e_family,
		.size = SZ_4M,
	}, {
		D_PART(50, 80),
		.name = "mx25l6405d",
		.id = { 0xc2, 0x20, 0x17 },
		.family = &mx25l6405d_family,
		.size = SZ_8M,
	}, {
		DUAL_E_PART(0x007fffff),
		.name = "mx25l8006e",
		.id = { 0xc2, 0x20, 0x14 },
		.family = &mx25l8006e_family,
		.size = SZ_1M,
		.page = { 600, 3000 },
		.erase = { MS(40, 200), {}, MS(400, 2000), MS(3500, 6000) },
	}, {
		DUAL_E_PART(0x00ffffff),
		.name = "mx25l1606e",
		.id = { 0xc2, 0x20, 0x15 },
		.family = &mx25l1606e_family,
		.size = SZ_2M,
		.page = { 1400, 5000 },
		.erase = { MS(60, 300), {}, MS(700, 2000), MS(14000, 30000) },
	}, {
		DUAL_E_PART(0x01ffffff),
		.name = "mx25l3206e",
		.id = { 0xc2, 0x20, 0x16 },
		.family = &mx25l3206e_family,
		.size = SZ_4M,
		.page = { 600, 3000 },
		.erase = { MS(40, 200), {}, MS(400, 2000), MS(12500, 40000) },
	}, {
		.name = "mx66u1g45g",
		.opt_in = true,
		.id = { 0xc2, 0x25, 0x3b },
		.family = &mx66u1g45g_family,
		.sfdp = FINGERPRINT(G_SFDP_HEADERS,
			{ 0x30, HOLDS(0xfffb20e5, 0x3fffffff, 0x6b08eb44, 0xbb043b08,
				      0xfffffffe, 0xff00ffff, 0xeb44ffff, 0x520f200c,
				      0xff00d810, 0x00b54987, 0xe204d282, 0x38670344,
				      0xb030b030, 0x5cd5bdf7, 0xff299e4a, 0x85f950f0) },
			{ 0xc0, HOLDS(0xffff8f7f, 0xffdc5c21) },
			{ 0x110, HOLDS(0x16502000, 0x64c0f99d, 0xffffcb85, 0xffffffff) }),
		.size = SZ_128M,
		.mhz = 166,
		.latency = { READS_166MHZ(100) },
		.byte_us = 25,
		.page = { 150, 750 },
		.erase = { MS(25, 400), MS(150, 1000), MS(220, 2000), MS(150000, 300000) },
	}, {
		R_PART(30, 13, 60),
		.name = "mx25r1635f",
		.id = { 0xc2, 0x28, 0x15 },
		.size = SZ_2M,
	}, {
		R_PART(120, 50, 240),
		.name = "mx25r6435f",
		.id = { 0xc2, 0x28, 0x17 },
		.size = SZ_8M,
	}, {
		.name = "mx25u8035f",
		.opt_in = true,
		.id = { 0xc2, 0x25, 0x34 },
		.family = &mx25u8035f_family,
		.size = SZ_1M,
		LOW_POWER_READS(50, 108, 0, 104),
		.byte_us = 32,
		.page = { 850, 4000 },
		.erase = { MS(40, 240), MS(240, 1500), MS(480, 3000), MS(6000, 18000) },
	},
};

const unsigned int mx_n_parts = ARRAY_SIZE(mx_parts);
