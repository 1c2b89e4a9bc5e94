/* SPDX-License-Identifier: GPL-2.0 */
/* What the datasheets say, as data: a family's rules and a part's figures. */
#ifndef __MXSIM_MODELS_H
#define __MXSIM_MODELS_H

#include "port.h"

/* Status register */
#define SIM_WIP		0x01
#define SIM_WEL		0x02
#define SIM_BP		0x3c
#define SIM_QE		0x40
#define SIM_STATUS_CP	0x40	/* on the D parts, which have no QE */
#define SIM_SRWD	0x80
/* Configuration register */
#define SIM_TB		0x08
#define SIM_4BYTE	0x20
#define SIM_DC_SHIFT	6
/* Second configuration register */
#define SIM_HIGH_PERFORMANCE	0x02
/* Security register */
#define SIM_FACTORY	0x01
#define SIM_LDSO	0x02
#define SIM_PSB		0x04
#define SIM_ESB		0x08
#define SIM_CP		0x10
#define SIM_P_FAIL	0x20
#define SIM_E_FAIL	0x40
#define SIM_WPSEL	0x80
/* Lock register */
#define SIM_LR_SOLID	0x02
#define SIM_LR_PASSWORD	0x04
#define SIM_LR_LOCKDOWN	0x40

/* Groups of commands that a family may have, beyond those of every chip. */
#define F_QUAD		BIT(0)	/* BBh, 6Bh, EBh, 38h, FFh */
#define F_WORD_READ	BIT(1)	/* E7h */
#define F_DTR		BIT(2)	/* 0Dh, BDh */
#define F_QUAD_DTR	BIT(3)	/* EDh */
#define F_4BYTE		BIT(4)	/* 4-byte opcodes, 4-byte mode, extended address register */
#define F_CONTINUOUS	BIT(5)	/* ADh, 70h, 80h */
#define F_SUSPEND	BIT(6)	/* B0h, 30h */
#define F_STICKY_FLAGS	BIT(7)	/* the fail flags stay until 30h */
#define F_FACTORY	BIT(8)	/* 41h */
#define F_CONFIG	BIT(9)	/* 15h, and a second byte for 01h */
#define F_QPI		BIT(10)	/* 35h, F5h, AFh */
#define F_WIDE_REMS	BIT(11)	/* EFh, DFh */
#define F_WRAP_C0	BIT(12)
#define F_WRAP_77	BIT(13)
#define F_RESET		BIT(14)	/* 66h, 99h, 00h */
#define F_OTP		BIT(15)	/* B1h, C1h, 2Bh, 2Fh */
#define F_WPSEL		BIT(16)	/* 68h, 7Eh, 98h */
#define F_UNIT_LOCKS	BIT(17)	/* 36h, 39h, 3Ch */
#define F_SPB		BIT(18)	/* E0h to E4h */
#define F_PASSWORD	BIT(19)	/* 27h to 29h */
#define F_FAST_BOOT	BIT(20)	/* 16h to 18h */
#define F_LOCK_REGISTER	BIT(21)	/* 2Ch, 2Dh */
#define F_SUSPEND_75	BIT(22)	/* 75h, 7Ah */
#define F_TOP_READ	BIT(23)	/* EAh */
#define F_FREEZE	BIT(24)	/* A6h, A7h */
#define F_PASSWORD_AT	BIT(25)	/* 27h to 29h take an address */
#define F_DUAL_IO	BIT(26)	/* BBh, on a part without F_QUAD */
#define F_PARALLEL	BIT(27)	/* 55h, 45h, A3h, CFh */
#define F_POWER_MODES	BIT(28)	/* a second configuration byte for 15h and 01h */

/* Commands that share wires, dummy clocks and a clock limit. */
enum sim_lane {
	L_PLAIN, L_READ, L_FAST, L_DUAL_OUT, L_DUAL_IO, L_QUAD_OUT, L_QUAD_IO, L_QUAD_IO_4,
	L_DTR, L_DUAL_DTR, L_QUAD_DTR, L_QUAD_PROGRAM, L_SFDP, L_RES, L_COUNT
};

enum sim_work {
	W_NONE, W_PROGRAM, W_4K, W_32K, W_64K, W_CHIP, W_STATUS, W_REGISTER, W_COUNT
};

struct sim_limits {
	u8 dummy[4];		/* by DC */
	u8 mhz[4];
	u8 mhz_3v[4];		/* 0: the same */
};

struct sim_opcodes {
	const u8 *list;
	unsigned int count;
};

/* A list of these ends with a size of zero. */
struct sim_otp_region {
	u32 size;
	u8 locked_by;		/* any of these bits of the security register */
	u8 serial_bytes;	/* at its start, on a factory-locked chip */
};

enum sim_reset_pin { PIN_NONE, PIN_OWN, PIN_ON_SIO3 };

struct sim_suspend_times {
	u32 latency_us;
	/* Suspended sooner than this after a resume, the work gets no further. */
	u32 program_run_us;
	u32 erase_run_us;
	u32 least_run_ns;	/* and sooner than this, it is a violation */
};

struct sim_family {
	u32 features;
	struct sim_opcodes lacks;		/* although its features have them */
	struct sim_opcodes in_qpi;
	struct sim_opcodes in_suspend;
	struct sim_opcodes in_erase_suspend;	/* beyond those */
	struct sim_opcodes while_suspending;	/* beyond those heard while busy */
	struct sim_opcodes asleep;		/* heard in deep power-down */
	struct sim_opcodes maybe_asleep;	/* the same, if reset_wakes is set */
	struct sim_opcodes maybe_padded;	/* those that lock_address_padded changes */
	struct sim_opcodes without_wren;	/* writes that need none, and leave WEL alone */
	struct sim_suspend_times suspend;
	const struct sim_otp_region *otp;
	enum sim_reset_pin reset_pin;
	enum sim_work work_of_52h;
	u8 status_bits;				/* the writable ones */
	u8 status_fixed;			/* those that are always set */
	u8 config_bits;
	u8 config_default;
	u8 strength_mask;			/* in the configuration register */
	u8 ohms[8];				/* by code, if known; 0 for a reserved one */
	u8 fast_boot_clocks;			/* the shortest delay */
	u8 password_gap_us;			/* between two tries */
	u16 lock_register_bits;
	bool lock_register_seals;		/* no write to it once a mode is chosen */
	bool no_fail_flags;			/* the security register has only the OTP locks */
	bool keeps_wel;				/* after a write that protection refuses */
	bool wakes_on_select;			/* any chip select ends deep power-down */
	bool dual_io_has_mode_bits;		/* those of BBh must not toggle */
	bool erase_flag_unsure;			/* E_FAIL is not promised for a protected target */
	bool otp_hides_sfdp;			/* the datasheet says so */
	bool chip_erase_skips_locks;
	bool chip_erase_may_skip;		/* it does if chip_erase_skips is set */
	bool factory_by_order_code;
	bool wpsel_may_end_bp;			/* it does if wpsel_ends_bp is set */
	u16 open_all_us;			/* 98h keeps the chip busy for this long */
};

struct sim_model {
	const char *name;
	const struct sim_family *family;
	u8 id[3];
	u8 device_id;				/* of RES and REMS */
	u32 size;				/* behind one chip select */
	u8 extra_dies;				/* each with a chip select of its own */
	const char * const *sfdp;		/* "offset:hex" runs; the rest is FFh */
	bool sfdp_derived;			/* from its commands; the datasheet prints none */
	u16 bp_blocks[16];			/* 64 KiB blocks protected, by level */
	u16 bp_far_levels;			/* a bit for each that starts at the other end */
	u8 refused_dc;				/* a bit for each code that 01h cannot set */
	struct {
		u16 min_mv;			/* these two are 0 if any will do */
		u16 max_mv;
		u16 usual_mv;			/* 0 for 3.3 V */
	} supply;
	struct sim_limits limits[L_COUNT];
	struct {
		u8 base_us;
		u8 step_us;
		u8 step_bytes;
	} short_program;			/* typical time of less than a page */
	u32 typical_us[W_COUNT];
	u32 maximum_us[W_COUNT];
	u32 factory_us[W_COUNT];
	u32 reset_us[W_COUNT];			/* recovery, by what was running */
	u32 wake_ns;
	u32 power_up_us;
	u32 suspend_us;				/* where it is not the family's latency */
	/* The limits and times in high-performance mode, on a part that has one. */
	const struct sim_model *high_performance;
};

#define MS		1000
#define SEC		1000000
#define X4(value)	{ value, value, value, value }
#define FIXED(dummy, mhz)	{ X4(dummy), X4(mhz) }
#define SFDP(...)	((const char * const[]){ __VA_ARGS__, NULL })
#define OPCODES(...)	{ (const u8[]){ __VA_ARGS__ }, sizeof((const u8[]){ __VA_ARGS__ }) }

/* The headers of JESD216 1.0: with Macronix's own table, and for a derived one without. */
#define SFDP_1_0	"0:53464450000101ff00000109300000ffc2000104600000ff"
#define SFDP_BASIC_ONLY	"0:53464450000100ff00000109300000ff"

/*
 * The files of parts/, one for each generation, whose lists end with no name. A new part
 * of a known family is one entry there. Times are in the order of enum sim_work: idle,
 * page, 4K, 32K, 64K, chip, status write, other register write. Where a datasheet does
 * not time the last, it takes 1 ms as on MX25L25835E.
 */
extern const struct sim_model sim_d_and_e_parts[];
extern const struct sim_model sim_small_f_parts[];
extern const struct sim_model sim_large_f_parts[];
extern const struct sim_model sim_g_parts[];

/* parts/otp.c */
extern const struct sim_otp_region sim_otp_64[];
extern const struct sim_otp_region sim_otp_512[];
extern const struct sim_otp_region sim_otp_two_rows[];

/* models.c */
const struct sim_model *sim_nth_model(unsigned int n);
const struct sim_model *sim_find_model(const char *name);

#endif
