// SPDX-License-Identifier: GPL-2.0
/*
 * The families: what related parts share. table.c lists the revisions of the datasheets. Where a
 * datasheet is unclear, the comment gives the reading that the driver takes.
 */

#include "parts.h"

#define OWN_COMMANDS(_list)	.own_commands = _list, .n_own_commands = ARRAY_SIZE(_list)

/*
 * The datasheets do not say whether the factory's lock covers the user's bytes. The driver takes
 * either lock bit to lock the whole area.
 */
static const struct mx_otp_region otp_512[] = {
	{ { 0, 512 }, MX_SCUR_USER_LOCK | MX_SCUR_FACTORY_LOCK },
};

#define OTP_512								\
	.otp.regions = otp_512,						\
	.otp.n_regions = ARRAY_SIZE(otp_512),				\
	.otp.serial = { 0, 16 }

/*
 * Two rows of 512 bytes. Only the factory can lock the second, and the datasheets do not say
 * what it writes there. If a lock should cover the other row too, a write there fails and is
 * reported.
 */
static const struct mx_otp_region otp_rows[] = {
	{ { 0, 512 }, MX_SCUR_USER_LOCK },
	{ { 512, 512 }, MX_SCUR_FACTORY_LOCK },
};

#define OTP_ROWS							\
	.otp.regions = otp_rows,					\
	.otp.n_regions = ARRAY_SIZE(otp_rows),				\
	.otp.serial = { 512, 512 }

static const struct mx_own_command small_e_commands[] = {
	{ MX_CMD_WRITE_STATUS, { .opcode = 0x01, .len = 1 } },
};

/* MX25L512E. It has no 32 KiB erase: 52h erases the whole chip (rev. 1.4, table 2). */
const struct mx_family mx25l512e_family = {
	.features = MX_HAS_ERASE_CHIP | MX_HAS_POWER_DOWN,
	OWN_COMMANDS(small_e_commands),
	.fields = { .bp = GENMASK(3, 2), .srwd = BIT(7) },
	.bp_min = SZ_64K,
	.unit = SZ_64K,
	.edge_unit = SZ_4K,
	.write_status = { 5000, 40000 },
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

/*
 * The 16 MiB E parts. They have a quad program, but it is not advised above 20 MHz (MX25L25835E
 * rev. 1.0, 10-20).
 */
#define LARGE_E_FEATURES						\
	(MX_HAS_SECURITY | MX_HAS_FAIL_FLAGS | MX_HAS_STICKY_FAIL | MX_HAS_ERASE_32K | \
	 MX_HAS_ERASE_CHIP | MX_HAS_POWER_DOWN | MX_HAS_OTP | MX_HAS_WPSEL | MX_HAS_CONTINUOUS)

/*
 * SRWD is described only for WPSEL=0 (MX25L25835E rev. 1.0, figure 31). On Macronix's model of
 * MX25L12845E, WPSEL clears SRWD, and a status write then takes nothing but QE.
 */
#define LARGE_E_SERIES							\
	OWN_COMMANDS(large_e_commands),					\
	.fields = { .bp = GENMASK(5, 2), .qe = BIT(6), .srwd = BIT(7) }, \
	OTP_512,							\
	.bp_min = SZ_128K,						\
	.wpsel_ends_srwd = true,					\
	.unit = SZ_64K,							\
	.edge_unit = SZ_4K,						\
	.write_status = { 40000, 100000 },				\
	.wake_us = 100,							\
	.power_up_us = 300

/* MX25L12835E, and each die of MX25L25835E. */
const struct mx_family mx25l12835e_family = {
	LARGE_E_SERIES,
	.features = LARGE_E_FEATURES | MX_HAS_WRAP,
};

/* MX25L12845E. */
const struct mx_family mx25l12845e_family = {
	LARGE_E_SERIES,
	.features = LARGE_E_FEATURES,
};

static const struct mx_otp_region otp_64[] = {
	{ { 0, 64 }, MX_SCUR_USER_LOCK | MX_SCUR_FACTORY_LOCK },
};

static const struct mx_own_command dual_commands[] = {
	{ MX_CMD_WRITE_STATUS, { .opcode = 0x01, .len = 1 } },
	{ MX_CMD_LOCK_OTP, { MX_HAS_OTP, 0x2f, .flags = MX_NO_WREN } },
};

/*
 * The 05D and 06E parts, which have two wires at most. They have no fail flags, and on the 06E
 * parts 52h erases 64 KiB. The status write takes the typical time of the 06E parts and the
 * maximum of the 05D parts. They have no TB, but their high BP levels count from offset 0.
 */
#define DUAL_SERIES							\
	.features = MX_HAS_SECURITY | MX_HAS_ERASE_CHIP | MX_HAS_POWER_DOWN | MX_HAS_OTP, \
	OWN_COMMANDS(dual_commands),					\
	.fields.srwd = BIT(7),						\
	.otp = { otp_64, ARRAY_SIZE(otp_64), .serial = { 0, 16 } },	\
	.unit = SZ_64K,							\
	.edge_unit = SZ_4K,						\
	.write_status = { 5000, 100000 },				\
	.wake_us = 9,							\
	.power_up_us = 200

const struct mx_family mx25l8006e_family = {
	DUAL_SERIES,
	.fields.bp = GENMASK(4, 2),
	.bp_min = SZ_64K,
};

const struct mx_family mx25l1606e_family = {
	DUAL_SERIES,
	.fields.bp = GENMASK(5, 2),
	.bp_blocks = (const s16[]){
		0, 1, 2, 4, 8, 16, 32, 32, 32, 32, -16, -24, -28, -30, -31, 32,
	},
};

const struct mx_family mx25l3206e_family = {
	DUAL_SERIES,
	.fields.bp = GENMASK(5, 2),
	.bp_blocks = (const s16[]){
		0, 1, 2, 4, 8, 16, 32, 64, 64, -32, -48, -56, -60, -62, -63, 64,
	},
};

static const s16 far_bp_blocks[] = {
	0, 2, 4, 8, 16, 32, 64, 128, 128, -64, -96, -112, -120, -124, -126, 128,
};

const struct mx_family mx25l6405d_family = {
	DUAL_SERIES,
	.fields.bp = GENMASK(5, 2),
	.bp_blocks = far_bp_blocks,
};

#define G_FEATURES							\
	(MX_HAS_CONFIG | MX_HAS_SECURITY | MX_HAS_FAIL_FLAGS | MX_HAS_4BYTE | MX_HAS_EAR | \
	 MX_HAS_WRAP | MX_HAS_QUAD_PROGRAM | MX_HAS_ERASE_32K | MX_HAS_ERASE_CHIP | \
	 MX_HAS_SUSPEND | MX_HAS_POWER_DOWN | MX_HAS_OTP | MX_HAS_WPSEL | MX_HAS_SPB | \
	 MX_HAS_LOCK_REG | MX_HAS_RESET | MX_HAS_CONTINUOUS | MX_HAS_QPI)

#define G_SUSPEND_READS_4B						\
	(BIT(MX_READ_1_1_1) | BIT(MX_READ_1_1_2) | BIT(MX_READ_1_2_2) | BIT(MX_READ_1_4_4))

/*
 * The G parts. The datasheets give no typical time for a status write, so the maximum is used.
 * They say that an erase typically needs 400 us between suspends, while SFDP says 448 us.
 */
#define G_SERIES							\
	.fields.bp = GENMASK(5, 2),					\
	.fields.qe = BIT(6),						\
	.fields.srwd = BIT(7),						\
	.fields.dc = GENMASK(7, 6),					\
	.fields.four_byte = BIT(5),					\
	.fields.preamble = BIT(4),					\
	.fields.tb = MX_CONFIG_TB,						\
	.bp_min = SZ_64K,						\
	.unit = SZ_64K,							\
	.edge_unit = SZ_4K,						\
	.suspend_us = 25,						\
	.erase_run_us = 448,						\
	.write_status = { 40000, 40000 },					\
	.wake_us = 30,							\
	.power_up_us = 3000

/* KH25L25645G. Its SPBs can only be frozen for good (table 13). */
const struct mx_family kh25l25645g_family = {
	G_SERIES,
	.features = G_FEATURES | MX_HAS_LOCKDOWN | MX_HAS_FACTORY_MODE,
	OTP_512,
	.fields.ods = GENMASK(1, 0),
	.fields.lockdown = BIT(6),
	.ods_ohms = (const u8[]){ 30, 45, 90, 15 },
};

/* MX25L51245G and MX66L1G45G, which have a password and fast boot. */
const struct mx_family mx25l51245g_family = {
	G_SERIES,
	.features = G_FEATURES | MX_HAS_FREEZE | MX_HAS_PASSWORD | MX_HAS_FAST_BOOT |
		    MX_HAS_LONG_WAKE | MX_HAS_LEGACY_ID | MX_HAS_FACTORY_MODE,
	OTP_512,
	.fields.ods = GENMASK(2, 0),
	.fields.solid = BIT(1),
	.fields.password = BIT(2),
	.ods_ohms = (const u8[]){ 0, 90, 60, 45, 0, 20, 15, 30 },
	.reset_config = 0x07,
	.fast_boot_clocks = 7,
	.factory_by_grade = true,
	.suspend_reads_4b = G_SUSPEND_READS_4B,
};

/*
 * MX66U1G45G. Its ohms depend on the package. Its password is not offered: only some order
 * codes have one, the bus cannot tell which, and nothing but a reset ends an unlock. Other
 * software may have set one, though. The lock-down bit is then volatile (rev. 1.4, 10-36-1).
 */
const struct mx_family mx66u1g45g_family = {
	G_SERIES,
	.features = G_FEATURES | MX_HAS_LOCKDOWN | MX_HAS_FAST_BOOT | MX_HAS_LONG_WAKE |
		    MX_HAS_LEGACY_ID,
	OTP_ROWS,
	.fields.ods = GENMASK(2, 0),
	.fields.password = BIT(2),
	.fields.lockdown = BIT(6),
	.reset_config = 0x07,
	.fast_boot_clocks = 7,
	.suspend_reads_4b = G_SUSPEND_READS_4B,
};

/*
 * What the remaining families have in common. All have a quad program, but the driver does not
 * use it: the stock driver does not either, and no read can prove that a controller sends it
 * right. No datasheet gives a typical time for a status write. On parts without WPSEL, the units
 * serve only to divide the protection map.
 */
#define BASE_FEATURES							\
	(MX_HAS_CONFIG | MX_HAS_SECURITY | MX_HAS_FAIL_FLAGS | MX_HAS_WRAP | MX_HAS_ERASE_32K | \
	 MX_HAS_ERASE_CHIP | MX_HAS_SUSPEND | MX_HAS_POWER_DOWN | MX_HAS_OTP | \
	 MX_HAS_RESET | MX_HAS_CONTINUOUS)

#define BASE_SERIES							\
	.fields.bp = GENMASK(5, 2),					\
	.fields.qe = BIT(6),						\
	.fields.tb = MX_CONFIG_TB,						\
	.unit = SZ_64K,							\
	.edge_unit = SZ_4K,						\
	.write_status = { 40000, 40000 }

/* MX25L12845G. The 400 us between suspends is only typical; SFDP has 448. */
const struct mx_family mx25l12845g_family = {
	BASE_SERIES,
	.features = BASE_FEATURES | MX_HAS_WPSEL | MX_HAS_SPB | MX_HAS_LOCK_REG |
		    MX_HAS_LOCKDOWN | MX_HAS_FACTORY_MODE | MX_HAS_QPI,
	.fields.srwd = BIT(7),
	.fields.dc = GENMASK(7, 6),
	.fields.preamble = BIT(4),
	.fields.ods = GENMASK(1, 0),
	.fields.lockdown = BIT(6),
	.ods_ohms = (const u8[]){ 30, 45, 90, 15 },
	OTP_512,
	.bp_min = SZ_64K,
	.stock_locks = true,
	.factory_by_grade = true,
	.suspend_us = 25,
	.erase_run_us = 448,
	.wake_us = 30,
	.power_up_us = 1200,
};

/* MX25L12833F. Two drive strength codes repeat others, and are not used. */
const struct mx_family mx25l12833f_family = {
	BASE_SERIES,
	.features = BASE_FEATURES | MX_HAS_WPSEL | MX_HAS_SPB | MX_HAS_LOCK_REG |
		    MX_HAS_LOCKDOWN | MX_HAS_FACTORY_MODE | MX_HAS_QPI,
	.fields.srwd = BIT(7),
	.fields.dc = GENMASK(7, 6),
	.fields.ods = GENMASK(2, 0),
	.fields.lockdown = BIT(6),
	.ods_ohms = (const u8[]){ 0, 90, 0, 45, 0, 0, 15, 30 },
	.reset_config = 0x07,
	OTP_ROWS,
	.bp_min = SZ_64K,
	.stock_locks = true,
	.suspend_us = 25,
	.erase_run_us = 448,
	.wake_us = 30,
	.power_up_us = 800,
};

#define PASSWORD_F_FEATURES						\
	(BASE_FEATURES | MX_HAS_WPSEL | MX_HAS_SPB | MX_HAS_LOCK_REG | MX_HAS_FREEZE | \
	 MX_HAS_PASSWORD | MX_HAS_FAST_BOOT | MX_HAS_LONG_WAKE | MX_HAS_LEGACY_ID | MX_HAS_QPI)

/*
 * MX25L12835F and MX25L25635F. Their datasheets promise a fail flag for a refused program, but
 * not for a refused erase. They also require the time between two suspends, where other parts
 * merely need it to make progress.
 */
#define PASSWORD_F_SERIES						\
	BASE_SERIES,							\
	.fields.srwd = BIT(7),						\
	.fields.dc = GENMASK(7, 6),					\
	.fields.ods = GENMASK(2, 0),					\
	.fields.solid = BIT(1),						\
	.fields.password = BIT(2),					\
	.ods_ohms = (const u8[]){ 0, 90, 60, 45, 0, 20, 15, 30 },	\
	.reset_config = 0x07,						\
	OTP_512,							\
	.bp_min = SZ_64K,						\
	.quiet_erase_refusal = true,					\
	.suspend_us = 20,						\
	.erase_run_us = 1000,						\
	.wake_us = 30,							\
	.power_up_us = 800

/*
 * MX25L12835F. Its command table and figures give E0h to E3h four address bytes, and the
 * notes under those figures three and a dummy byte.
 */
const struct mx_family mx25l12835f_family = {
	PASSWORD_F_SERIES,
	.features = PASSWORD_F_FEATURES,
	.unit_address_unsure = true,
	.fast_boot_clocks = 6,
	.stock_locks = true,
};

/* MX25L25635F. */
const struct mx_family mx25l25635f_family = {
	PASSWORD_F_SERIES,
	.features = PASSWORD_F_FEATURES | MX_HAS_4BYTE | MX_HAS_EAR,
	.fields.four_byte = BIT(5),
	.fast_boot_clocks = 7,
};

/*
 * MX25U25635F. Its memory map still shows lock units, but their commands were withdrawn.
 * The 200 us between suspends is only typical, but is said to be enough.
 */
const struct mx_family mx25u25635f_family = {
	BASE_SERIES,
	.features = BASE_FEATURES | MX_HAS_4BYTE | MX_HAS_EAR | MX_HAS_FAST_BOOT |
		    MX_HAS_LONG_WAKE | MX_HAS_LEGACY_ID | MX_HAS_QPI,
	.fields.srwd = BIT(7),
	.fields.dc = GENMASK(7, 6),
	.fields.four_byte = BIT(5),
	.fields.ods = GENMASK(2, 0),
	.ods_ohms = (const u8[]){ 0, 90, 60, 45, 0, 20, 15, 30 },
	.reset_config = 0x07,
	OTP_512,
	.bp_min = SZ_64K,
	.fast_boot_clocks = 7,
	.dc_never_set = BIT(3),
	.suspend_reads_4b = GENMASK(MX_READ_1_4_4, MX_READ_SLOW),
	.suspend_us = 20,
	.erase_run_us = 200,
	.wake_us = 10,
	.power_up_us = 1500,
};

/* C0h is listed too, but SFDP names 77h, and MX25L3273F describes only that. */
static const struct mx_own_command small_f_commands[] = {
	{ MX_CMD_SET_WRAP, { MX_HAS_WRAP, 0x77, .len = 1 } },
};

/*
 * The 4 and 8 MiB parts. Their drive strength is full or a quarter, with no ohms given, so
 * it is kept as found. The 200 us between suspends is as on MX25U25635F.
 */
#define SMALL_F_SERIES							\
	BASE_SERIES,							\
	OWN_COMMANDS(small_f_commands),					\
	.fields.dc = BIT(6),						\
	.fields.ods = BIT(0),						\
	.suspend_us = 20,						\
	.erase_run_us = 200,						\
	.wake_us = 100,							\
	.power_up_us = 800

/*
 * MX25L3273F. QE is always set, so it has neither WP# nor SRWD. One table speaks of a
 * second OTP row and another shows none; the factory's share of the area is not given.
 */
const struct mx_family mx25l3273f_family = {
	SMALL_F_SERIES,
	.features = BASE_FEATURES,
	.otp = { otp_512, ARRAY_SIZE(otp_512), .serial = { 0, 512 } },
	.bp_min = SZ_64K,
	.qe_is_fixed = true,
};

/* MX25L3233F, which has WP# and HOLD#. */
const struct mx_family mx25l3233f_family = {
	SMALL_F_SERIES,
	.features = BASE_FEATURES,
	.fields.srwd = BIT(7),
	.otp = { otp_512, ARRAY_SIZE(otp_512), .serial = { 0, 512 } },
	.bp_min = SZ_64K,
};

#define F_8_MIB_SERIES							\
	SMALL_F_SERIES,							\
	.fields.srwd = BIT(7),						\
	OTP_ROWS

/* MX25L6433F. */
const struct mx_family mx25l6433f_family = {
	F_8_MIB_SERIES,
	.features = BASE_FEATURES,
	.bp_min = SZ_64K,
};

/* MX25L6436F-08G. It has SPBs, but no way to freeze them. */
const struct mx_family mx25l6436f_08g_family = {
	F_8_MIB_SERIES,
	.features = BASE_FEATURES | MX_HAS_WPSEL | MX_HAS_SPB,
	.bp_blocks = far_bp_blocks,
};

/* MX25L6436F-08Q, which has the ID and SFDP of MX25L6433F. */
const struct mx_family mx25l6436f_08q_family = {
	F_8_MIB_SERIES,
	.features = BASE_FEATURES,
	.bp_blocks = far_bp_blocks,
};

/*
 * The entry that MX25L6433F and MX25L6436F-08Q share. Each level has the smaller of the two
 * parts' ranges. They agree only on levels 0, 8 and 15.
 */
const struct mx_family mx25l643xf_family = {
	F_8_MIB_SERIES,
	.features = BASE_FEATURES,
	.bp_blocks = (const s16[]){
		0, 1, 2, 4, 8, 16, 32, 64, 128, -64, -96, -112, -120, -124, -126, 128,
	},
	.bp_unsure = GENMASK(7, 1) | GENMASK(14, 9),
};

/* Where two power modes differ, these are the slower one's figures. */
#define LOW_POWER_SERIES						\
	.fields = {							\
		.bp = GENMASK(5, 2), .qe = BIT(6), .srwd = BIT(7),	\
		.dc = BIT(6), .tb = MX_CONFIG_TB,				\
	},								\
	OTP_ROWS,							\
	.bp_min = SZ_64K,						\
	.unit = SZ_64K,							\
	.edge_unit = SZ_4K,						\
	.suspend_us = 60,						\
	.erase_run_us = 280,						\
	.write_status = { 9500, 30000 },				\
	.wake_us = 45,							\
	.power_up_us = 800

/* The MX25R parts. They are never reset, as that could change their power mode. */
const struct mx_family mx25r_family = {
	LOW_POWER_SERIES,
	.features = (BASE_FEATURES & ~MX_HAS_RESET) | MX_HAS_POWER_MODES,
};

static const struct mx_own_command slow_status_commands[] = {
	{ MX_CMD_WRITE_STATUS, { .opcode = 0x01, .len = 2, .mhz = 33 } },
};

/* MX25U8035F, which is like the MX25R parts but has one power mode. */
const struct mx_family mx25u8035f_family = {
	LOW_POWER_SERIES,
	.features = BASE_FEATURES,
	OWN_COMMANDS(slow_status_commands),
};
