// SPDX-License-Identifier: GPL-2.0
/* The five parts, as their datasheets describe them. */

#include <linux/module.h>

#include "internal.h"

static const u32 e_series_headers[] = {
	0x50444653, 0xff010100, 0x09010000, 0xff000030,
	0x040100c2, 0xff000060,
};

static const u32 mx25l512e_basic[] = {
	0xff8120e5, 0x0007ffff, 0xff00ff00, 0xff003b08,
	0xffffffee, 0xff00ffff, 0xff00ffff, 0xd810200c,
	0xff00ff00,
};

static const u32 mx25l512e_vendor[] = {
	0x27003600, 0xffff4ff6, 0xffffc7fe, 0xffffffff,
};

static const u32 mx25l25835e_basic[] = {
	0xfff120e5, 0x0fffffff, 0x6b08eb44, 0xbb043b08,
	0xffffffee, 0xff00ffff, 0xff00ffff, 0x520f200c,
	0xff00d810,
};

/* The datasheet gives the density of the package; a die may give its own. */
static const u32 mx25l25835e_basic_ignore[9] = { [1] = 0x08000000 };

static const u32 mx25l25835e_vendor[] = {
	0x27003600, 0x6477c99f, 0xffffc8d9, 0xffffffff,
};

/* The datasheet leaves byte 66h blank. */
static const u32 mx25l25835e_vendor_ignore[4] = { [1] = 0x00ff0000 };

static const u32 g_series_headers[] = {
	0x50444653, 0xff020106, 0x10010600, 0xff000030,
	0x040100c2, 0xff000110, 0x02010084, 0xff0000c0,
};

static const u32 g_series_vendor[] = {
	0x27003600, 0x64c0f99d, 0xffffcb85, 0xffffffff,
};

static const u32 kh25l25645g_basic[] = {
	0xfffb20e5, 0x0fffffff, 0x6b08eb44, 0xbb043b08,
	0xfffffffe, 0xff00ffff, 0xeb44ffff, 0x520f200c,
	0xff00d810, 0x00dd59d6, 0xdb039f82, 0x38670344,
	0xb030b030, 0x5cd5bdf7, 0xff299e4a, 0x85f950f0,
};

static const u32 kh25l25645g_4bait[] = {
	0xffff8f7f, 0xffdc5c21,
};

static const u32 mx25l51245g_basic[] = {
	0xfffb20e5, 0x1fffffff, 0x6b08eb44, 0xbb043b08,
	0xfffffffe, 0xff00ffff, 0xeb44ffff, 0x520f200c,
	0xff00d810, 0x00c549d6, 0xe304df81, 0x38670344,
	0xb030b030, 0x5cd5bdf7, 0xff299e4a, 0x85f950f0,
};

static const u32 mx66l1g45g_basic[] = {
	0xfffb20e5, 0x3fffffff, 0x6b08eb44, 0xbb043b08,
	0xfffffffe, 0xff00ffff, 0xeb44ffff, 0x520f200c,
	0xff00d810, 0x00c549d6, 0xe304df85, 0x38670344,
	0xb030b030, 0x5cd5bdf7, 0xff299e4a, 0x85f950f0,
};

static const u32 large_4bait[] = {
	0xffffef7f, 0xffdc5c21,
};

#define PART(_name, _density)						\
	.info = {							\
		.name = _name, MX_INFO_ID(_density), MX_INFO_SFDP,	\
		.fixups = &mx_fixups,					\
	},								\
	.id = { 0xc2, 0x20, _density }

#define TABLE(_offset, _dwords, _ignore)				\
	{ _dwords, _ignore, _offset, ARRAY_SIZE(_dwords) }

#define ANY_DC(...)							\
	{ { __VA_ARGS__ }, { __VA_ARGS__ }, { __VA_ARGS__ }, { __VA_ARGS__ } }

#define MS(_typ, _max)		{ (_typ) * 1000, (_max) * 1000 }

#define G_SERIES_FEATURES						\
	(MX_HAS_CR | MX_HAS_SCUR | MX_HAS_QUAD_PROGRAM | MX_HAS_SUSPEND | \
	 MX_HAS_SPB | MX_HAS_FACTORY_MODE | MX_HAS_CORE_RESET)

/* No typical time is given for a status write, so the maximum stands in. */
#define G_SERIES							\
	.wrap_opcode = 0xc0,						\
	.bp_min = SZ_64K,						\
	.unit_ops = { 0xe0, 0xe1, 0xe1, .addr_nbytes = 4, .data_nbytes = 1 }, \
	.write_status = MS(40, 40),					\
	.factory_page_us = 160,						\
	.wake_us = 30,							\
	.power_up_us = 3000

/* What MX25L51245G and MX66L1G45G share. */
#define LARGE(_quad_dtr_mhz)						\
	G_SERIES,							\
	.features = G_SERIES_FEATURES | MX_HAS_PASSWORD | MX_HAS_FAST_BOOT, \
	.mhz = 166,							\
	.latency = {							\
		[MX_READ_SLOW] = ANY_DC(0, 66),				\
		[MX_READ_1_1_1] = { { 8, 133 }, { 6, 133 }, { 8, 133 }, { 10, 166 } }, \
		[MX_READ_1_1_2] = { { 8, 133 }, { 6, 133 }, { 8, 133 }, { 10, 166 } }, \
		[MX_READ_1_2_2] = { { 4, 84 }, { 6, 104 }, { 8, 133 }, { 10, 166 } }, \
		[MX_READ_1_1_4] = { { 8, 133 }, { 6, 104 }, { 8, 133 }, { 10, 166 } }, \
		[MX_READ_1_4_4] = { { 6, 84 }, { 4, 70 }, { 8, 104 }, { 10, 133 } }, \
		[MX_READ_1_1_1_DTR] = { { 8, 66 }, { 6, 66 }, { 8, 66 }, { 10, 83 } }, \
		[MX_READ_1_2_2_DTR] = { { 4, 52 }, { 6, 66 }, { 8, 66 }, { 10, 83 } }, \
		[MX_READ_1_4_4_DTR] = {					\
			{ 6, 52 }, { 4, 42 }, { 8, 66 }, { 10, _quad_dtr_mhz }, \
		},							\
	},								\
	.suspend_reads_4b = BIT(MX_READ_1_1_1) | BIT(MX_READ_1_1_2) |	\
			    BIT(MX_READ_1_2_2) | BIT(MX_READ_1_4_4),	\
	.ods_mask = GENMASK(2, 0),					\
	.ods_ohms = { 0, 90, 60, 45, 0, 20, 15, 30 },			\
	.byte_us = 32,							\
	.factory_erase_us = { 18000, 100000, 200000, 100000000 }

static const struct mx_part mx_parts[] = {
	{
		PART("mx25l512e", 0x10),
		.sfdp = {
			TABLE(0x00, e_series_headers, NULL),
			TABLE(0x30, mx25l512e_basic, NULL),
			TABLE(0x60, mx25l512e_vendor, NULL),
		},
		.size = SZ_64K,
		.mhz = 104,
		.latency = {
			[MX_READ_SLOW] = { { 0, 33 } },
			[MX_READ_1_1_1] = { { 8, 104 } },
			[MX_READ_1_1_2] = { { 8, 80 } },
		},
		.bp_min = SZ_64K,
		.write_status = MS(5, 40),
		.byte_us = 9,
		.page = { 600, 3000 },
		/* 52h, the 32 KiB erase of the others, wipes this whole chip. */
		.erase = { MS(40, 200), {}, MS(400, 2000), MS(400, 2000) },
		.wake_us = 9,
		.power_up_us = 200,
	}, {
		PART("mx25l25835e", 0x18),
		.sfdp = {
			TABLE(0x00, e_series_headers, NULL),
			TABLE(0x30, mx25l25835e_basic, mx25l25835e_basic_ignore),
			TABLE(0x60, mx25l25835e_vendor, mx25l25835e_vendor_ignore),
		},
		.size = SZ_16M,
		/* It has a quad program, but advises against it above 20 MHz. */
		.features = MX_HAS_SCUR | MX_HAS_STICKY_FAIL | MX_OTP_HIDES_SFDP |
			    MX_OTP_LOCK_NO_WREN,
		.mhz = 104,
		.latency = {
			[MX_READ_SLOW] = { { 0, 50 } },
			[MX_READ_1_1_1] = { { 8, 104 } },
			[MX_READ_1_1_2] = { { 8, 70 } },
			[MX_READ_1_2_2] = { { 4, 70 } },
			[MX_READ_1_1_4] = { { 8, 70 } },
			[MX_READ_1_4_4] = { { 6, 70 } },
		},
		.wrap_opcode = 0x77,
		.bp_min = SZ_128K,
		.unit_ops = { 0x3c, 0x36, 0x39, .addr_nbytes = 3 },
		.write_status = MS(40, 100),
		.byte_us = 12,
		.page = { 1400, 5000 },
		.erase = { MS(60, 300), MS(500, 2000), MS(700, 2000), MS(80000, 200000) },
		.wake_us = 100,
		.power_up_us = 300,
	}, {
		PART("kh25l25645g", 0x19),
		G_SERIES,
		.sfdp = {
			TABLE(0x00, g_series_headers, NULL),
			TABLE(0x30, kh25l25645g_basic, NULL),
			TABLE(0xc0, kh25l25645g_4bait, NULL),
			TABLE(0x110, g_series_vendor, NULL),
		},
		.size = SZ_32M,
		.features = G_SERIES_FEATURES | MX_HAS_LOCKDOWN,
		.mhz = 120,
		.mhz_3v = 133,
		.latency = {
			[MX_READ_SLOW] = ANY_DC(0, 50),
			[MX_READ_1_1_1] = ANY_DC(8, 120, 133),
			[MX_READ_1_1_2] = ANY_DC(8, 120, 133),
			[MX_READ_1_2_2] = {
				{ 4, 80 }, { 8, 120, 133 }, { 4, 80 }, { 8, 120, 133 },
			},
			[MX_READ_1_1_4] = ANY_DC(8, 120, 133),
			[MX_READ_1_4_4] = {
				{ 6, 80 }, { 4, 54 }, { 8, 84, 104 }, { 10, 120, 133 },
			},
			[MX_READ_1_4_4_DTR] = {
				{ 6, 54 }, { 6, 54 }, { 8, 70, 80 }, { 10, 84, 100 },
			},
		},
		.ods_mask = GENMASK(1, 0),
		.ods_ohms = { 30, 45, 90, 15 },
		.byte_us = 15,
		.page = { 250, 750 },
		.erase = { MS(30, 400), MS(180, 1000), MS(380, 2000), MS(110000, 210000) },
		.factory_erase_us = { 18000, 100000, 200000, 80000000 },
	}, {
		PART("mx25l51245g", 0x1a),
		LARGE(100),
		.sfdp = {
			TABLE(0x00, g_series_headers, NULL),
			TABLE(0x30, mx25l51245g_basic, NULL),
			TABLE(0xc0, large_4bait, NULL),
			TABLE(0x110, g_series_vendor, NULL),
		},
		.size = SZ_64M,
		.page = { 250, 750 },
		/* SFDP's 256 s for a chip erase exceeds the datasheet's maximum. */
		.erase = { MS(30, 400), MS(150, 1000), MS(280, 2000), MS(140000, 256000) },
	}, {
		PART("mx66l1g45g", 0x1b),
		LARGE(83),
		.sfdp = {
			TABLE(0x00, g_series_headers, NULL),
			TABLE(0x30, mx66l1g45g_basic, NULL),
			TABLE(0xc0, large_4bait, NULL),
			TABLE(0x110, g_series_vendor, NULL),
		},
		.size = SZ_128M,
		.page = { 250, 3000 },
		.erase = { MS(30, 400), MS(150, 1000), MS(280, 2000), MS(200000, 600000) },
	},
};

/* A match makes the chip a candidate only: other parts share these IDs. */
const struct mx_part *mx_part_by_id(const u8 *id)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(mx_parts); i++)
		if (!memcmp(id, mx_parts[i].id, sizeof(mx_parts[i].id)))
			return &mx_parts[i];

	return NULL;
}

/* A node that names its part before "jedec,spi-nor" is autoloaded by that name. */
MODULE_ALIAS("spi:mx25l512e");
MODULE_ALIAS("spi:mx25l25835e");
MODULE_ALIAS("spi:kh25l25645g");
MODULE_ALIAS("spi:mx25l51245g");
MODULE_ALIAS("spi:mx66l1g45g");
