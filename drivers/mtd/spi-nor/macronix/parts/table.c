// SPDX-License-Identifier: GPL-2.0
/* The families and the parts, as their datasheets describe them. */

#include <linux/kernel.h>
#include <linux/module.h>

#include "parts.h"

#define MS(_typ, _max)		{ (_typ) * 1000, (_max) * 1000 }

#define OWN_COMMANDS(_list)	.own_commands = _list, .n_own_commands = ARRAY_SIZE(_list)

/* One entry for each value of DC. */
#define BY_DC(...)		((const struct mx_latency[]){ __VA_ARGS__ })
#define NO_DC(...)		BY_DC({ __VA_ARGS__ })
#define ANY_DC(...)		BY_DC({ __VA_ARGS__ }, { __VA_ARGS__ }, \
				      { __VA_ARGS__ }, { __VA_ARGS__ })

#define DWORDS(...)		((const u32[]){ __VA_ARGS__ })
#define HOLDS(...)		.dwords = DWORDS(__VA_ARGS__), \
				.n_dwords = sizeof(DWORDS(__VA_ARGS__)) / sizeof(u32)
#define FINGERPRINT(...)	((const struct mx_sfdp_table[]){ __VA_ARGS__, {} })

/* Either lock bit is taken to seal the whole area. */
static const struct mx_otp_region otp_512[] = {
	{ { 0, 512 }, MX_SCUR_USER_LOCK | MX_SCUR_FACTORY_LOCK },
};

#define OTP_512								\
	.otp.regions = otp_512,						\
	.otp.n_regions = ARRAY_SIZE(otp_512),				\
	.otp.serial = { 0, 16 }

static const struct mx_own_command small_e_commands[] = {
	{ MX_CMD_WRITE_STATUS, { .opcode = 0x01, .len = 1 } },
};

/* Its 52h, the 32 KiB erase of the others, wipes the whole chip. */
static const struct mx_family small_e_family = {
	.features = MX_HAS_ERASE_CHIP | MX_HAS_POWER_DOWN,
	OWN_COMMANDS(small_e_commands),
	.fields = { .bp = GENMASK(3, 2) },
	.bp_min = SZ_64K,
	.unit = SZ_64K,
	.edge_unit = SZ_4K,
	.write_status = MS(5, 40),
	.wake_us = 9,
	.power_up_us = 200,
};

static const struct mx_own_command large_e_commands[] = {
	{ MX_CMD_WRITE_STATUS, { .opcode = 0x01, .len = 1 } },
	{ MX_CMD_SET_WRAP, { MX_HAS_WRAP, 0x77, .len = 1 } },
	{ MX_CMD_LOCK_OTP, { MX_HAS_OTP, 0x2f, .flags = MX_NO_WREN } },
	{ MX_CMD_READ_DPB, { MX_HAS_WPSEL, 0x3c, .addr_nbytes = 3, .len = 1,
			     .flags = MX_DATA_IN } },
	{ MX_CMD_SET_DPB, { MX_HAS_WPSEL, 0x36, .addr_nbytes = 3 } },
	{ MX_CMD_CLEAR_DPB, { MX_HAS_WPSEL, 0x39, .addr_nbytes = 3 } },
};

/* It has a quad program, but its datasheet advises against that above 20 MHz. */
static const struct mx_family large_e_family = {
	.features = MX_HAS_SECURITY | MX_HAS_STICKY_FAIL | MX_HAS_WRAP | MX_HAS_ERASE_32K |
		    MX_HAS_ERASE_CHIP | MX_HAS_POWER_DOWN | MX_HAS_OTP | MX_HAS_WPSEL |
		    MX_HAS_CONTINUOUS,
	OWN_COMMANDS(large_e_commands),
	.fields = { .bp = GENMASK(5, 2), .qe = BIT(6) },
	OTP_512,
	.otp.hides_sfdp = true,
	.bp_min = SZ_128K,
	.unit = SZ_64K,
	.edge_unit = SZ_4K,
	.write_status = MS(40, 100),
	.wake_us = 100,
	.power_up_us = 300,
};

#define G_FEATURES							\
	(MX_HAS_CONFIG | MX_HAS_SECURITY | MX_HAS_4BYTE | MX_HAS_EAR | MX_HAS_WRAP | \
	 MX_HAS_QUAD_PROGRAM | MX_HAS_ERASE_32K | MX_HAS_ERASE_CHIP | MX_HAS_SUSPEND | \
	 MX_HAS_POWER_DOWN | MX_HAS_OTP | MX_HAS_WPSEL | MX_HAS_SPB |	\
	 MX_HAS_FACTORY_MODE | MX_HAS_CORE_RESET | MX_HAS_CONTINUOUS)

/*
 * No typical time is given for a status write, so the maximum stands in. The
 * 400 us that an erase must run between suspends is only typical; SFDP has 448.
 */
#define G_SERIES							\
	.fields.bp = GENMASK(5, 2),					\
	.fields.qe = BIT(6),						\
	.fields.dc = GENMASK(7, 6),					\
	.fields.four_byte = BIT(5),					\
	.fields.preamble = BIT(4),					\
	.fields.tb = BIT(3),						\
	OTP_512,							\
	.bp_min = SZ_64K,						\
	.unit = SZ_64K,							\
	.edge_unit = SZ_4K,						\
	.stock_reads_wide = true,					\
	.suspend_us = 25,						\
	.erase_run_us = 448,						\
	.write_status = MS(40, 40),					\
	.wake_us = 30,							\
	.power_up_us = 3000

/* G parts whose SPBs can be frozen for good, and by no other means. */
static const struct mx_family lockdown_g_family = {
	G_SERIES,
	.features = G_FEATURES | MX_HAS_LOCKDOWN,
	.fields.ods = GENMASK(1, 0),
	.fields.lockdown = BIT(6),
	.ods_ohms = (const u8[]){ 30, 45, 90, 15 },
};

/* G parts with a password and fast boot. */
static const struct mx_family password_g_family = {
	G_SERIES,
	.features = G_FEATURES | MX_HAS_FREEZE | MX_HAS_PASSWORD | MX_HAS_FAST_BOOT |
		    MX_HAS_LONG_WAKE | MX_HAS_LEGACY_ID,
	.fields.ods = GENMASK(2, 0),
	.fields.solid = BIT(1),
	.fields.password = BIT(2),
	.ods_ohms = (const u8[]){ 0, 90, 60, 45, 0, 20, 15, 30 },
	.reset_config = 0x07,
	.suspend_reads_4b = BIT(MX_READ_1_1_1) | BIT(MX_READ_1_1_2) | BIT(MX_READ_1_2_2) |
			    BIT(MX_READ_1_4_4),
};

#define E_SFDP_HEADERS							\
	{ 0x00, HOLDS(0x50444653, 0xff010100, 0x09010000, 0xff000030,	\
		      0x040100c2, 0xff000060) }

#define G_SFDP_HEADERS							\
	{ 0x00, HOLDS(0x50444653, 0xff020106, 0x10010600, 0xff000030,	\
		      0x040100c2, 0xff000110, 0x02010084, 0xff0000c0) }

#define G_SFDP_VENDOR							\
	{ 0x110, HOLDS(0x27003600, 0x64c0f99d, 0xffffcb85, 0xffffffff) }

/* The read modes of MX25L51245G and MX66L1G45G differ in one figure. */
#define LATENCY_166MHZ(_quad_dtr_mhz)							\
	{										\
		[MX_READ_SLOW] = ANY_DC(0, 66),						\
		[MX_READ_1_1_1] = BY_DC({ 8, 133 }, { 6, 133 }, { 8, 133 }, { 10, 166 }), \
		[MX_READ_1_1_2] = BY_DC({ 8, 133 }, { 6, 133 }, { 8, 133 }, { 10, 166 }), \
		[MX_READ_1_2_2] = BY_DC({ 4, 84 }, { 6, 104 }, { 8, 133 }, { 10, 166 }), \
		[MX_READ_1_1_4] = BY_DC({ 8, 133 }, { 6, 104 }, { 8, 133 }, { 10, 166 }), \
		[MX_READ_1_4_4] = BY_DC({ 6, 84 }, { 4, 70 }, { 8, 104 }, { 10, 133 }),	\
		[MX_READ_1_1_1_DTR] = BY_DC({ 8, 66 }, { 6, 66 }, { 8, 66 }, { 10, 83 }), \
		[MX_READ_1_2_2_DTR] = BY_DC({ 4, 52 }, { 6, 66 }, { 8, 66 }, { 10, 83 }), \
		[MX_READ_1_4_4_DTR] = BY_DC({ 6, 52 }, { 4, 42 }, { 8, 66 },		\
					    { 10, _quad_dtr_mhz }),			\
	}

const struct mx_part mx_parts[] = {
	{
		.name = "mx25l512e",
		.id = { 0xc2, 0x20, 0x10 },
		.family = &small_e_family,
		.sfdp = FINGERPRINT(E_SFDP_HEADERS,
			{ 0x30, HOLDS(0xff8120e5, 0x0007ffff, 0xff00ff00, 0xff003b08,
				      0xffffffee, 0xff00ffff, 0xff00ffff, 0xd810200c,
				      0xff00ff00) },
			{ 0x60, HOLDS(0x27003600, 0xffff4ff6, 0xffffc7fe, 0xffffffff) }),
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
		.name = "mx25l25835e",
		.id = { 0xc2, 0x20, 0x18 },
		.family = &large_e_family,
		/*
		 * The datasheet gives the density of the package, and a die may
		 * give its own. It leaves byte 66h blank.
		 */
		.sfdp = FINGERPRINT(E_SFDP_HEADERS,
			{ 0x30, HOLDS(0xfff120e5, 0x0fffffff, 0x6b08eb44, 0xbb043b08,
				      0xffffffee, 0xff00ffff, 0xff00ffff, 0x520f200c,
				      0xff00d810),
			  .ignore = DWORDS(0, 0x08000000, 0, 0, 0, 0, 0, 0, 0) },
			{ 0x60, HOLDS(0x27003600, 0x6477c99f, 0xffffc8d9, 0xffffffff),
			  .ignore = DWORDS(0, 0x00ff0000, 0, 0) }),
		.size = SZ_16M,
		.mhz = 104,
		.latency = {
			[MX_READ_SLOW] = NO_DC(0, 50),
			[MX_READ_1_1_1] = NO_DC(8, 104),
			[MX_READ_1_1_2] = NO_DC(8, 70),
			[MX_READ_1_2_2] = NO_DC(4, 70),
			[MX_READ_1_1_4] = NO_DC(8, 70),
			[MX_READ_1_4_4] = NO_DC(6, 70),
		},
		.byte_us = 12,
		.page = { 1400, 5000 },
		.erase = { MS(60, 300), MS(500, 2000), MS(700, 2000), MS(80000, 200000) },
	}, {
		.name = "kh25l25645g",
		.alias = "mx25l25645g",
		.id = { 0xc2, 0x20, 0x19 },
		.family = &lockdown_g_family,
		.sfdp = FINGERPRINT(G_SFDP_HEADERS, G_SFDP_VENDOR,
			{ 0x30, HOLDS(0xfffb20e5, 0x0fffffff, 0x6b08eb44, 0xbb043b08,
				      0xfffffffe, 0xff00ffff, 0xeb44ffff, 0x520f200c,
				      0xff00d810, 0x00dd59d6, 0xdb039f82, 0x38670344,
				      0xb030b030, 0x5cd5bdf7, 0xff299e4a, 0x85f950f0) },
			{ 0xc0, HOLDS(0xffff8f7f, 0xffdc5c21) }),
		.size = SZ_32M,
		.mhz = 120,
		.mhz_3v = 133,
		.latency = {
			[MX_READ_SLOW] = ANY_DC(0, 50),
			[MX_READ_1_1_1] = ANY_DC(8, 120, 133),
			[MX_READ_1_1_2] = ANY_DC(8, 120, 133),
			[MX_READ_1_2_2] = BY_DC({ 4, 80 }, { 8, 120, 133 },
						{ 4, 80 }, { 8, 120, 133 }),
			[MX_READ_1_1_4] = ANY_DC(8, 120, 133),
			[MX_READ_1_4_4] = BY_DC({ 6, 80 }, { 4, 54 },
						{ 8, 84, 104 }, { 10, 120, 133 }),
			[MX_READ_1_4_4_DTR] = BY_DC({ 6, 54 }, { 6, 54 },
						    { 8, 70, 80 }, { 10, 84, 100 }),
		},
		.byte_us = 15,
		.page = { 250, 750 },
		.erase = { MS(30, 400), MS(180, 1000), MS(380, 2000), MS(110000, 210000) },
		.factory_page_us = 160,
		.factory_erase_us = { 18000, 100000, 200000, 80000000 },
	}, {
		.name = "mx25l51245g",
		.id = { 0xc2, 0x20, 0x1a },
		.family = &password_g_family,
		.sfdp = FINGERPRINT(G_SFDP_HEADERS, G_SFDP_VENDOR,
			{ 0x30, HOLDS(0xfffb20e5, 0x1fffffff, 0x6b08eb44, 0xbb043b08,
				      0xfffffffe, 0xff00ffff, 0xeb44ffff, 0x520f200c,
				      0xff00d810, 0x00c549d6, 0xe304df81, 0x38670344,
				      0xb030b030, 0x5cd5bdf7, 0xff299e4a, 0x85f950f0) },
			{ 0xc0, HOLDS(0xffffef7f, 0xffdc5c21) }),
		.size = SZ_64M,
		.mhz = 166,
		.latency = LATENCY_166MHZ(100),
		.byte_us = 32,
		.page = { 250, 750 },
		/* SFDP's 256 s for a chip erase exceeds the datasheet's maximum. */
		.erase = { MS(30, 400), MS(150, 1000), MS(280, 2000), MS(140000, 256000) },
		.factory_page_us = 160,
		.factory_erase_us = { 18000, 100000, 200000, 100000000 },
	}, {
		.name = "mx66l1g45g",
		.id = { 0xc2, 0x20, 0x1b },
		.family = &password_g_family,
		.sfdp = FINGERPRINT(G_SFDP_HEADERS, G_SFDP_VENDOR,
			{ 0x30, HOLDS(0xfffb20e5, 0x3fffffff, 0x6b08eb44, 0xbb043b08,
				      0xfffffffe, 0xff00ffff, 0xeb44ffff, 0x520f200c,
				      0xff00d810, 0x00c549d6, 0xe304df85, 0x38670344,
				      0xb030b030, 0x5cd5bdf7, 0xff299e4a, 0x85f950f0) },
			{ 0xc0, HOLDS(0xffffef7f, 0xffdc5c21) }),
		.size = SZ_128M,
		.mhz = 166,
		.latency = LATENCY_166MHZ(83),
		.byte_us = 32,
		.page = { 250, 3000 },
		.erase = { MS(30, 400), MS(150, 1000), MS(280, 2000), MS(200000, 600000) },
		.factory_page_us = 160,
		.factory_erase_us = { 18000, 100000, 200000, 100000000 },
	},
};

const unsigned int mx_n_parts = ARRAY_SIZE(mx_parts);

/* A node that names its part before "jedec,spi-nor" is autoloaded by that name. */
MODULE_ALIAS("spi:mx25l512e");
MODULE_ALIAS("spi:mx25l25835e");
MODULE_ALIAS("spi:kh25l25645g");
MODULE_ALIAS("spi:mx25l25645g");
MODULE_ALIAS("spi:mx25l51245g");
MODULE_ALIAS("spi:mx66l1g45g");
