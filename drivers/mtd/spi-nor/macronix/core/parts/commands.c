// SPDX-License-Identifier: GPL-2.0
/*
 * The commands, as most families have them. A part is sent one only if its
 * family has that command's feature: some opcodes mean other things elsewhere.
 */

#include "parts.h"

#define BARE(_feature, _opcode)							\
	{ .feature = _feature, .opcode = _opcode }
#define GET(_feature, _opcode, _len)						\
	{ .feature = _feature, .opcode = _opcode, .len = _len, .flags = MX_DATA_IN }
#define PUT(_feature, _opcode, _len)						\
	{ .feature = _feature, .opcode = _opcode, .len = _len }
/* These take four address bytes whatever the size of the part. */
#define UNIT(_feature, _opcode, _len, _flags)					\
	{ .feature = _feature, .opcode = _opcode, .addr_nbytes = 4, .len = _len, .flags = _flags }
#define ARRAY(_feature, _opcode, _opcode_4b, _len, _flags)			\
	{ .feature = _feature, .opcode = _opcode, .opcode_4b = _opcode_4b,	\
	  .addr_nbytes = 3, .len = _len, .flags = _flags }
#define PROGRAM(_feature, _opcode, _opcode_4b, _flags)				\
	ARRAY(_feature, _opcode, _opcode_4b, MX_PAGE_SIZE, MX_DIVISIBLE | (_flags))
#define QPI(_opcode, _len, _flags)						\
	{ .feature = MX_HAS_QPI, .opcode = _opcode, .len = _len,		\
	  .flags = MX_QUAD_OPCODE | MX_QUAD_IO | (_flags) }

const struct mx_command mx_commands[MX_CMDS] = {
	[MX_CMD_READ_ID]	= GET(0, 0x9f, MX_ID_LEN),
	[MX_CMD_READ_LEGACY_ID]	= ARRAY(MX_HAS_LEGACY_ID, 0x90, 0, 2, MX_DATA_IN),
	[MX_CMD_READ_SFDP]	= {
		.opcode = 0x5a, .addr_nbytes = 3, .dummy_nbytes = 1, .len = 4,
		.flags = MX_DATA_IN | MX_DIVISIBLE,
	},
	[MX_CMD_READ_STATUS]	= GET(0, 0x05, 1),
	/* The register repeats for as long as it is clocked. */
	[MX_CMD_REPEAT_STATUS]	= GET(0, 0x05, MX_ID_LEN),
	/* The second byte is the configuration register. */
	[MX_CMD_WRITE_STATUS]	= PUT(0, 0x01, 2),
	[MX_CMD_WRITE_ENABLE]	= BARE(0, 0x06),
	[MX_CMD_WRITE_DISABLE]	= BARE(0, 0x04),
	/* Not 35h as for other makers: that enters QPI mode. */
	[MX_CMD_READ_CONFIG]	= GET(MX_HAS_CONFIG, 0x15, 1),
	/* That register again, and then a second one. */
	[MX_CMD_READ_POWER_MODE] = GET(MX_HAS_POWER_MODES, 0x15, 2),
	[MX_CMD_READ_SECURITY]	= GET(MX_HAS_SECURITY, 0x2b, 1),
	[MX_CMD_CLEAR_FAIL]	= BARE(MX_HAS_STICKY_FAIL, 0x30),

	[MX_CMD_PROGRAM]	= PROGRAM(0, 0x02, 0x12, 0),
	/* No datasheet lists the 1-1-4 programs, 32h and 34h. */
	[MX_CMD_QUAD_PROGRAM]	= PROGRAM(MX_HAS_QUAD_PROGRAM, 0x38, 0x3e, MX_QUAD_IO),
	[MX_CMD_ERASE_4K]	= ARRAY(0, 0x20, 0x21, 0, 0),
	[MX_CMD_ERASE_32K]	= ARRAY(MX_HAS_ERASE_32K, 0x52, 0x5c, 0, 0),
	[MX_CMD_ERASE_64K]	= ARRAY(0, 0xd8, 0xdc, 0, 0),
	[MX_CMD_ERASE_CHIP]	= BARE(MX_HAS_ERASE_CHIP, 0xc7),
	[MX_CMD_SUSPEND]	= BARE(MX_HAS_SUSPEND, 0xb0),
	[MX_CMD_RESUME]		= BARE(MX_HAS_SUSPEND, 0x30),
	[MX_CMD_FACTORY_MODE]	= BARE(MX_HAS_FACTORY_MODE, 0x41),

	[MX_CMD_POWER_DOWN]	= BARE(MX_HAS_POWER_DOWN, 0xb9),
	[MX_CMD_WAKE]		= BARE(MX_HAS_POWER_DOWN, 0xab),
	/* The form that also reads a legacy ID, and so takes 40 clocks. */
	[MX_CMD_LONG_WAKE]	= {
		MX_HAS_LONG_WAKE, 0xab, .dummy_nbytes = 3, .len = 1, .flags = MX_DATA_IN,
	},
	/*
	 * Ones for ten clocks or more, which reach the mode bits after an address of either
	 * length (MX25L51245G rev. 1.6, 9-24).
	 */
	[MX_CMD_END_CONTINUOUS]	= PUT(MX_HAS_CONTINUOUS, 0xff, 1),
	[MX_CMD_SET_WRAP]	= PUT(MX_HAS_WRAP, 0xc0, 1),
	[MX_CMD_EXIT_4BYTE]	= BARE(MX_HAS_4BYTE, 0xe9),
	[MX_CMD_READ_EAR]	= GET(MX_HAS_EAR, 0xc8, 1),
	[MX_CMD_WRITE_EAR]	= PUT(MX_HAS_EAR, 0xc5, 1),

	[MX_CMD_ENTER_OTP]	= BARE(MX_HAS_OTP, 0xb1),
	[MX_CMD_EXIT_OTP]	= BARE(MX_HAS_OTP, 0xc1),
	[MX_CMD_PROGRAM_OTP]	= PROGRAM(MX_HAS_OTP, 0x02, 0, 0),		/* one-time */
	[MX_CMD_LOCK_OTP]	= BARE(MX_HAS_OTP, 0x2f),			/* one-time */

	[MX_CMD_SET_WPSEL]	= BARE(MX_HAS_WPSEL, 0x68),			/* one-time */
	[MX_CMD_READ_DPB]	= UNIT(MX_HAS_WPSEL, 0xe0, 1, MX_DATA_IN),
	[MX_CMD_SET_DPB]	= UNIT(MX_HAS_WPSEL, 0xe1, 1, 0),
	[MX_CMD_CLEAR_DPB]	= UNIT(MX_HAS_WPSEL, 0xe1, 1, 0),
	[MX_CMD_SET_ALL_DPBS]	= BARE(MX_HAS_WPSEL, 0x7e),
	[MX_CMD_CLEAR_ALL_DPBS]	= BARE(MX_HAS_WPSEL, 0x98),
	[MX_CMD_READ_SPB]	= UNIT(MX_HAS_SPB, 0xe2, 1, MX_DATA_IN),
	[MX_CMD_SET_SPB]	= UNIT(MX_HAS_SPB, 0xe3, 0, 0),
	[MX_CMD_CLEAR_ALL_SPBS]	= BARE(MX_HAS_SPB, 0xe4),
	[MX_CMD_READ_LOCK_REG]	= GET(MX_HAS_LOCK_REG, 0x2d, 2),
	[MX_CMD_WRITE_LOCK_REG]	= PUT(MX_HAS_LOCK_REG, 0x2c, 2),		/* one-time */
	[MX_CMD_READ_FREEZE]	= GET(MX_HAS_FREEZE, 0xa7, 1),
	[MX_CMD_FREEZE]		= BARE(MX_HAS_FREEZE, 0xa6),
	[MX_CMD_READ_PASSWORD]	= GET(MX_HAS_PASSWORD, 0x27, 8),
	[MX_CMD_WRITE_PASSWORD]	= PUT(MX_HAS_PASSWORD, 0x28, 8),		/* one-time */
	[MX_CMD_GIVE_PASSWORD]	= PUT(MX_HAS_PASSWORD, 0x29, 8),

	[MX_CMD_READ_FAST_BOOT]	 = GET(MX_HAS_FAST_BOOT, 0x16, 4),
	[MX_CMD_WRITE_FAST_BOOT] = PUT(MX_HAS_FAST_BOOT, 0x17, 4),
	[MX_CMD_ERASE_FAST_BOOT] = BARE(MX_HAS_FAST_BOOT, 0x18),

	[MX_CMD_ENABLE_RESET]	= BARE(MX_HAS_RESET, 0x66),
	[MX_CMD_RESET]		= BARE(MX_HAS_RESET, 0x99),

	[MX_CMD_QPI_WAKE]		= QPI(0xab, 0, 0),
	[MX_CMD_QPI_END_CONTINUOUS]	= QPI(0xff, 4, 0),
	[MX_CMD_QPI_READ_STATUS]	= QPI(0x05, 1, MX_DATA_IN),
	[MX_CMD_QPI_READ_SECURITY]	= QPI(0x2b, 1, MX_DATA_IN),
	[MX_CMD_QPI_EXIT]		= QPI(0xf5, 0, 0),
};
