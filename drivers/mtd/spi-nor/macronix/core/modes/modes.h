/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Read modes: on how many wires the array is read, at which clock, and with which register bits.
 * "DC" is the field of the configuration register that sets the dummy cycles.
 */
#ifndef __MACRONIX_NOR_MODES_H
#define __MACRONIX_NOR_MODES_H

#include "../bus/bus.h"

/* Sets of read modes. */
#define MX_ONE_WIRE_MODES (BIT(MX_READ_SLOW) | BIT(MX_READ_1_1_1))
#define MX_QUAD_MODES	(BIT(MX_READ_1_1_4) | BIT(MX_READ_1_4_4) | BIT(MX_READ_1_4_4_DTR))
#define MX_SDR_MODES	GENMASK(MX_READ_1_4_4, MX_READ_SLOW)
#define MX_ALL_MODES	GENMASK(MX_READ_MODES - 1, 0)

/* A mode is proven on this many bytes, which the probe looks for at this many places. */
#define MX_SAMPLE_LEN	MX_PAGE_SIZE
#define MX_SAMPLES	64

/**
 * struct mx_read - one way to read
 * @usable: the part and the controller have such a read, and the other members are valid
 * @mode: its mode
 * @op: the operation, without address and data
 * @per_transfer: how many bytes of a page the controller reads in one such operation
 */
struct mx_read {
	bool usable;
	enum mx_mode mode;
	struct mx_op op;
	u32 per_transfer;
};

/**
 * struct mx_reads - a set of reads that are all legal at @dc
 * @main: the read of the array
 * @one_wire: the read of the OTP area, and the reference that proves the others. Only this
 *	read may need a clock below @hz.
 * @low: the read during an erase suspend, with three address bytes, for the first 16 MiB
 * @high: the same with four address bytes, for the addresses above
 * @dc: setting of the dummy cycles
 * @hz: clock of the reads
 */
struct mx_reads {
	struct mx_read main;
	struct mx_read one_wire;
	struct mx_read low;
	struct mx_read high;
	u8 dc;
	u32 hz;
};

/**
 * enum mx_clocking - how the driver gets a clock below the board's
 * @MX_CLOCK_UNTESTED: not known yet; plans assume that the SPI device's clock can be changed
 * @MX_CLOCK_UNNEEDED: the best reads need no lower clock, so the controller has not been
 *	tested
 * @MX_CLOCK_BY_DEVICE: by changing the SPI device's clock, which slows all commands
 * @MX_CLOCK_BY_OP: by giving each read a clock of its own
 * @MX_CLOCK_FIXED: there is none: the controller refuses a lower clock, or ignores it
 */
enum mx_clocking {
	MX_CLOCK_UNTESTED,
	MX_CLOCK_UNNEEDED,
	MX_CLOCK_BY_DEVICE,
	MX_CLOCK_BY_OP,
	MX_CLOCK_FIXED,
};

/**
 * struct mx_modes - the reads, and what is known of them on this board
 * @reads: the reads in use. All of them are proven, except while a proof is running.
 * @program: the program command that goes with them, less address and data
 * @allowed: a bit for each &enum mx_mode that the board and the chip's registers allow
 * @dc_settings: a bit for each value of DC that they allow
 * @dc_needs_quad: DC may be changed only for a quad read. Without QE, SRWD and a low WP#
 *	could lock the registers, and the default DC could not be restored for the boot ROM.
 * @dc_is_held: SRWD and WP# do lock the registers, so @dc_settings has only the present value
 * @clocking: how to get a lower clock
 * @proven: for each mode, the settings of the dummy cycles at which it gives true data
 * @rejected: the modes that have given wrong data
 * @proofs_left: tries left at proving better reads; 0 if there is nothing to prove
 * @qe_on_trial: the driver has set QE for a proof, and must clear it unless a quad read
 *	passes
 * @config: dummy cycles and drive strength in use
 * @boot_config: the same fields for the boot ROM: the default DC, and the drive strength as
 *	found
 * @fast_boot: the first command after a reset would return boot data
 * @high_performance: the chip is an MX25R that is known to be in high performance mode
 */
struct mx_modes {
	struct mx_reads reads;
	struct mx_op program;
	u32 allowed;
	u32 dc_settings;
	bool dc_needs_quad;
	bool dc_is_held;
	enum mx_clocking clocking;
	u8 proven[MX_READ_MODES];
	u16 rejected;
	u8 proofs_left;
	bool qe_on_trial;
	u8 config;
	u8 boot_config;
	bool fast_boot;
	bool high_performance;
};

/* Which reads a search may choose. */
enum mx_choice {
	MX_ONLY_PROVEN,
	MX_UNPROVEN_TOO,
};

static inline bool mx_is_quad(const struct mx_reads *reads)
{
	return BIT(reads->main.mode) & MX_QUAD_MODES;
}

/* For users, within an exclusive request: fast-boot.c */
int mx_fast_boot_get(struct mx_chip *chip, u32 *value);
int mx_fast_boot_set(struct mx_chip *chip, u32 value);

/* For users, at any time: shapes.c, report.c */
const char *mx_mode_name(enum mx_mode mode);
size_t mx_describe_dropped(const struct mx_chip *chip, char *text, size_t size);

/* shapes.c */
unsigned int mx_mode_bits_per_clock(enum mx_mode mode);
bool mx_build_read(const struct mx_chip *chip, enum mx_mode mode, u8 dc, u8 addr_bytes, u32 hz,
		   struct mx_read *read);
u32 mx_command_hz(const struct mx_chip *chip);
u32 mx_read_hz(const struct mx_chip *chip, enum mx_mode mode, u8 dc);

/* plan.c */
int mx_plan_reads(const struct mx_chip *chip, enum mx_choice choice, struct mx_reads *reads);

/* power-mode.c */
void mx_forget_power_mode(struct mx_chip *chip);
int mx_learn_power_mode(struct mx_chip *chip);
int mx_watch_power_mode(struct mx_chip *chip);

/* clock.c */
void mx_use_command_clock(struct mx_chip *chip);
void mx_use_read_clock(struct mx_chip *chip);
bool mx_read_clock_is_legal(const struct mx_chip *chip);
int mx_settle_clocking(struct mx_chip *chip, u8 dc);

/* settings.c */
void mx_record_proof(struct mx_chip *chip, enum mx_mode mode, u8 dc, bool works);
const char *mx_why_no_quad(const struct mx_chip *chip, u8 status);
void mx_allow_modes(struct mx_chip *chip, u8 status);
void mx_select_reads(struct mx_chip *chip, const struct mx_reads *reads);
int mx_write_modes(struct mx_chip *chip);
int mx_init_modes(struct mx_chip *chip, struct mx_regs found);
int mx_restore_modes(struct mx_chip *chip, struct mx_regs found);
int mx_watch_modes(struct mx_chip *chip);
int mx_check_modes(struct mx_chip *chip);
int mx_write_boot_modes(struct mx_chip *chip);

/* proof.c */
bool mx_is_varied(const u8 *data, u32 len);
void mx_prove_reads(struct mx_chip *chip, struct mx_range range, const u8 *data);
bool mx_end_proofs(struct mx_chip *chip);
void mx_prove_reads_at_probe(struct mx_chip *chip);

/* report.c */
void mx_log_reads(struct mx_chip *chip);

#endif
