/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A simulated Macronix chip. It is written from the datasheets, shares nothing
 * with the driver that it judges, and needs no more than port.h.
 *
 * Start from a zeroed struct sim_chip, copy sim_default_config to its cfg, and
 * call sim_chip_start(). Then hand each chip select cycle to sim_carry().
 */
#ifndef __MXSIM_CHIP_H
#define __MXSIM_CHIP_H

#include "models.h"

#define SIM_CHIP_SELECTS	4
#define SIM_OPCODES		256
#define SIM_MAX_HZ		200000000
#define SIM_PAGE		256
#define SIM_SFDP		1024
#define SIM_TRACE		8192
#define SIM_TEXT		512
#define SIM_STATE_TEXT		SZ_8K
#define SIM_EVENT_TEXT		160
#define SIM_BANK		SZ_1M
#define SIM_UNSET		256	/* for a byte */
#define SIM_3V			3000	/* in millivolts */
#define SIM_USUAL_SUPPLY	U32_MAX	/* for millivolts: that of the part */

/* One chip select cycle, as the chip sees it. */
struct sim_xfer {
	u8 opcode;
	u8 cmd_wires;		/* 0: no opcode, as in continuous read mode */
	u8 addr_bytes;
	u8 addr_wires;
	u8 data_wires;
	u8 mode_bits;
	bool dtr;
	bool cmd_dtr;
	bool unheard;		/* it never reaches the chip */
	u32 dummy_clocks;
	u32 addr;
	u32 hz;
	u32 len;
	u8 *in;
	const u8 *out;
	ktime_t start;
	ktime_t end;
};

struct sim_bus;
struct sim_chip;

/* Flags of a command */
#define C_IN		BIT(0)	/* returns data */
#define C_SECRET	BIT(1)	/* its data stays out of the trace */
#define C_WEL		BIT(2)
#define C_WPSEL		BIT(3)	/* active only with WPSEL set */
#define C_BUSY		BIT(4)	/* heard while busy */
#define C_CP		BIT(5)	/* heard in continuous program mode */
#define C_NO_SPI	BIT(6)	/* only in QPI mode */
#define C_NO_OTP	BIT(7)	/* refused in OTP mode */
#define C_ARRAY		BIT(8)	/* reads the array */
#define C_PAGE		BIT(9)	/* programs up to a page */
/* These come from the family's lists and the chip's settings. */
#define C_QPI		BIT(10)	/* also in QPI mode */
#define C_SUSP		BIT(11)	/* listed for the suspended state */
#define C_ASLEEP	BIT(12)	/* heard in deep power-down */
#define C_MUTE_OTP	BIT(13)	/* legal in OTP mode, but not answered */
#define C_MUTE_4BYTE	BIT(14)	/* the same in 4-byte mode */
#define C_ERASE_SUSP	BIT(15)	/* listed for a suspended erase only */
#define C_SUSPENDING	BIT(16)	/* heard before a suspend has taken hold */
#define C_PADDED	BIT(17)	/* the last of its address bytes is a dummy */

/* Address bytes that follow the mode: 3 or 4; 3 or none. */
#define A_MODE		5
#define A_FIRST		6

struct sim_command {
	u8 opcode;
	u32 needs;		/* all of these features */
	u8 addr;
	u8 lane;
	u32 flags;
	u16 min_out;
	u16 max_out;
	/* Returns a violation, or NULL. */
	const char *(*run)(struct sim_chip *chip, struct sim_xfer *x);
};

struct sim_array {
	struct sim_bank *banks[SZ_128M / SIM_BANK];
	u32 seed;		/* of the sectors never touched; 0 is blank */
};

/* The internal operation that keeps WIP set. It takes effect when it ends. */
struct sim_job {
	enum sim_work work;
	void (*commit)(struct sim_chip *chip);
	u8 opcode;
	u32 addr;
	u32 len;
	u8 data[SIM_PAGE] __aligned(8);
	bool otp;
	bool factory;
	bool fails;
	bool suspended;
	ktime_t end;
	ktime_t stop;		/* when a suspend takes hold; 0 for none */
	ktime_t resumed;
	s64 left_ns;
	s64 reset_left_ns;	/* a reset comes with this much to go; 0 for none */
};

/* A field that can be set by name. A list of these ends with no name. */
struct sim_setting {
	const char *name;
	size_t offset;
	size_t size;
	u32 most;		/* of a u32; 0 for a text */
};

struct sim_chip_config {
#define TEXT(name, size, initial)	char name[size];
#define NUMBER(name, most, initial)	u32 name;
#include "settings.h"
};

/* These can change at any time. "Nth" counts down, and acts on reaching zero. */
struct sim_knobs {
	u32 wp_low;
	u32 time_percent;
	u32 suspend_us;
	u32 finish_on_suspend;
	u32 stuck;
	u32 fail_transfer;
	u32 fail_repeat;
	u32 fail_late;
	u32 miss_transfer;
	u32 reset_transfer;
	u32 silent_transfer;
	u32 cut_transfer;
	u32 silent;
	u32 idle_lines;
	u32 stuck_byte;
	u32 float_read;
	u32 float_value;
	u32 ignore_opcode;
	u32 fail_program;
	u32 fail_erase;
	u32 cut_program;
	u32 cut_erase;
	u32 cut_kills;
	u32 cut_write;
	u32 reset_program;
	u32 reset_erase;
	u32 reset_deaf;
	u32 sleep_power_loss;
};

struct sim_counts {
	u32 transfers;
	u32 register_reads;
	u32 violations;
	u32 unlisted;
	u32 one_time_writes;
	u32 otp_programs;
	u32 resets;
	u32 register_writes;	/* non-volatile or status */
	u32 array_writes;
	u32 suspends;
	u32 early_suspends;
	u32 aborted;
	u32 opcodes[SIM_OPCODES];
	const char *violation;
	u8 violation_opcode;
};

struct sim_event {
	const char *violation;
	u32 addr;
	u32 len;
	u8 opcode;
	u8 wires[3];
	u8 addr_bytes;
	u8 dummy_clocks;
	u8 shown;
	u8 data[3];
	bool dtr;
	bool unheard;
};

struct sim_chip {
	/* These two are NULL where no controller is simulated. */
	struct sim_bus *bus;
	struct sim_chip **neighbours;	/* on each chip select of the bus */

	struct sim_chip_config cfg;
	struct sim_knobs knobs;
	struct sim_counts counts;
	struct sim_event *trace;
	unsigned int traced;
	u8 reply[64];
	unsigned int reply_len;
	u32 exec_len;
	s64 exec_ns;
	const char *in_sleep;
	u64 random;
	u32 board_hz;			/* what the SPI device started with */
	u32 hz;
	u64 clock_ns_16;		/* period at hz, with 16 binary places */

	const struct sim_model *model;	/* NULL for an empty socket */
	const struct sim_model *figures;	/* its limits and times in this power mode */
	const struct sim_family *family;
	const struct sim_command *commands[SIM_OPCODES];
	u32 flags[SIM_OPCODES];		/* of each command, in this family */
	u8 id[3];
	u8 device_id;
	u8 sfdp[SIM_SFDP];
	u32 millivolts;
	bool slowest;

	/* These last across a power cycle, but for the registers' volatile bits. */
	struct sim_array array;
	struct sim_array at_cut;
	bool cut;			/* at_cut is what the next power cycle leaves */
	bool dead;			/* without power until then */
	u8 *otp;
	u32 otp_size;
	u8 status;
	u8 config;
	u8 security;
	u16 lock_register;
	u8 password[8];
	u32 fast_boot;
	unsigned int units;
	unsigned long *spb;

	unsigned long *dpb;
	struct sim_job job;
	struct sim_job held;		/* a suspended erase, while the job is a program */
	ktime_t deaf_until;
	struct sim_modes {
		const struct sim_command *continuous;
		ktime_t next_password;
		u32 cp_addr;
		u8 ear;
		u8 wrap;
		bool qpi;
		bool parallel;
		bool asleep;
		bool otp;
		bool reset_enabled;
		bool factory;
		bool busy_on_so;
		bool spbs_frozen;
		bool boot_read;
	} mode;
};

static inline void *sim_zalloc(size_t size)
{
	return memset(sim_alloc(size), 0, size);
}

/* Marsaglia's xorshift */
static inline u32 sim_random(struct sim_chip *chip)
{
	chip->random ^= chip->random << 13;
	chip->random ^= chip->random >> 7;
	chip->random ^= chip->random << 17;

	return chip->random >> 32;
}

static inline bool sim_has(const struct sim_chip *chip, u32 features)
{
	return (chip->family->features & features) == features;
}

static inline bool sim_lock_bit_burnt(const struct sim_chip *chip, u16 bit)
{
	return chip->family->lock_register_bits & bit & ~chip->lock_register;
}

static inline bool sim_busy(const struct sim_chip *chip)
{
	return chip->job.work && !chip->job.suspended;
}

/* The status and security registers, as they read. */
static inline u8 sim_status(const struct sim_chip *chip)
{
	bool cp = chip->security & SIM_CP && chip->family->no_fail_flags;

	return chip->status | (sim_busy(chip) ? SIM_WIP : 0) | (cp ? SIM_STATUS_CP : 0);
}

static inline u8 sim_security(const struct sim_chip *chip)
{
	return chip->security & (chip->family->no_fail_flags ? SIM_FACTORY | SIM_LDSO : 0xff);
}

static inline u8 sim_config_2(const struct sim_chip *chip)
{
	return chip->figures == chip->model ? 0 : SIM_HIGH_PERFORMANCE;
}

static inline bool sim_erasing(const struct sim_job *job)
{
	return job->work >= W_4K && job->work <= W_CHIP;
}

static inline u32 sim_millivolts(const struct sim_chip_config *cfg, const struct sim_model *model)
{
	if (cfg->millivolts != SIM_USUAL_SUPPLY)
		return cfg->millivolts;

	return model && model->supply.usual_mv ? model->supply.usual_mv : 3300;
}

/* Bus widths are powers of two. */
static inline u32 sim_clocks(u32 nbytes, u8 wires, bool dtr)
{
	return nbytes ? nbytes * 8 >> (wires >> 1) >> dtr : 0;
}

static inline u32 sim_clocks_before_data(const struct sim_xfer *x)
{
	return sim_clocks(!!x->cmd_wires, x->cmd_wires, x->cmd_dtr) +
	       sim_clocks(x->addr_bytes, x->addr_wires, x->dtr) + x->dummy_clocks;
}

static inline u8 sim_idle_lines(const struct sim_chip *chip)
{
	return chip->knobs.idle_lines & 0xf;
}

/* What the host reads with nobody sending. On one wire it listens to SIO1. */
static inline u8 sim_undriven(const struct sim_chip *chip, const struct sim_xfer *x)
{
	u8 lines = sim_idle_lines(chip);

	if (x->data_wires == 1)
		return lines & 2 ? 0xff : 0;

	return x->data_wires == 2 ? (lines & 3) * 0x55 : lines * 0x11;
}

static inline bool sim_nth(u32 *countdown)
{
	return *countdown && !--*countdown;
}

/* array.c */
void sim_array_free(struct sim_array *array);
void sim_array_copy(struct sim_array *to, const struct sim_array *from);
void sim_array_read(const struct sim_array *array, u32 addr, u8 *buf, u32 len);
u8 *sim_array_at(struct sim_array *array, u32 addr);
void sim_array_erase(struct sim_array *array, u32 addr, u32 len);

/* chip.c */
void sim_seed(struct sim_chip *chip, u32 seed);
int sim_chip_start(struct sim_chip *chip);
void sim_chip_stop(struct sim_chip *chip);

/* settings.c */
extern const struct sim_chip_config sim_default_config;
extern const struct sim_setting sim_chip_settings[];
extern const struct sim_setting sim_knob_settings[];
const struct sim_setting *sim_find_setting(const struct sim_setting *list, const char *name);
int sim_set(void *owner, const struct sim_setting *setting, const char *text);

/* state.c */
const char *sim_boot_rom_view(struct sim_chip *chip, ktime_t now);
void sim_show_state(struct sim_chip *chip, ktime_t now, char *buf, size_t size);
bool sim_show_event(const struct sim_chip *chip, unsigned int n, char *buf, size_t size);
char sim_lock_letter(const struct sim_chip *chip, u32 addr);
void sim_show_locks(struct sim_chip *chip, ktime_t now, char *buf);

/* control.c */
typedef int (*sim_command_fn)(struct sim_chip *chip, char **words, ktime_t *now);

int sim_parse_xfer(struct sim_chip *chip, char **words, struct sim_xfer *x, u8 **buf);
void sim_keep_reply(struct sim_chip *chip, const struct sim_xfer *x);
int sim_chip_command(struct sim_chip *chip, char **words, ktime_t *now);
int sim_control(struct sim_chip *chip, char *text, ktime_t now, sim_command_fn run);

/* faults.c */
int sim_carry(struct sim_chip *chip, struct sim_xfer *x);

/* decode.c */
u8 sim_expected_addr_bytes(const struct sim_chip *chip, u8 opcode);
void sim_shape(const struct sim_chip *chip, struct sim_xfer *x);
void sim_transfer(struct sim_chip *chip, struct sim_xfer *x);

/* commands.c */
void sim_index_commands(struct sim_chip *chip);

/* fastboot.c */
const char *sim_boot_read(struct sim_chip *chip, struct sim_xfer *x);

/* reset.c */
void sim_set_power_mode(struct sim_chip *chip, bool high_performance);
void sim_default_modes(struct sim_chip *chip);
void sim_reset(struct sim_chip *chip, ktime_t now);
void sim_stray_reset(struct sim_chip *chip, ktime_t now);
void sim_reset_if_due(struct sim_chip *chip, ktime_t now);
void sim_pulse_reset(struct sim_chip *chip, ktime_t now);
void sim_reset_package(struct sim_chip *chip, ktime_t now);
void sim_power_cycle(struct sim_chip *chip, ktime_t now);

/* job.c */
void sim_start_job(struct sim_chip *chip, const struct sim_xfer *x, enum sim_work work, u32 us,
		   void (*commit)(struct sim_chip *chip));
void sim_finish_job(struct sim_chip *chip);
void sim_abort_job(struct sim_chip *chip);
void sim_run_job(struct sim_chip *chip, ktime_t now);
void sim_kill(struct sim_chip *chip);
u32 sim_work_us(const struct sim_chip *chip, enum sim_work work);
const char *sim_refuse(struct sim_chip *chip, u8 flag);
const char *sim_program(struct sim_chip *chip, struct sim_xfer *x);
const char *sim_erase(struct sim_chip *chip, struct sim_xfer *x);
const char *sim_suspend(struct sim_chip *chip, struct sim_xfer *x);
const char *sim_resume(struct sim_chip *chip, struct sim_xfer *x);

/* locks.c */
unsigned int sim_unit(const struct sim_chip *chip, u32 addr);
bool sim_wp_low(const struct sim_chip *chip);
bool sim_protected(const struct sim_chip *chip, u32 addr, u32 len);
bool sim_page_protected(const struct sim_chip *chip, u32 addr);

/* protect.c */
void sim_set_config(struct sim_chip *chip, u8 value);
const char *sim_write_status(struct sim_chip *chip, struct sim_xfer *x);
const char *sim_set_security(struct sim_chip *chip, struct sim_xfer *x);
const char *sim_read_lock(struct sim_chip *chip, struct sim_xfer *x);
const char *sim_write_dpb(struct sim_chip *chip, struct sim_xfer *x);
const char *sim_write_spb(struct sim_chip *chip, struct sim_xfer *x);
const char *sim_write_lock_register(struct sim_chip *chip, struct sim_xfer *x);
const char *sim_freeze(struct sim_chip *chip, struct sim_xfer *x);
const char *sim_write_password(struct sim_chip *chip, struct sim_xfer *x);
const char *sim_present_password(struct sim_chip *chip, struct sim_xfer *x);
const char *sim_write_fast_boot(struct sim_chip *chip, struct sim_xfer *x);

/* Advance the chip to @now. The model has no timer, so every access calls this first. */
static inline void sim_advance(struct sim_chip *chip, ktime_t now)
{
	if (!sim_busy(chip) || chip->knobs.stuck)
		return;

	if (chip->job.reset_left_ns)
		sim_reset_if_due(chip, now);
	sim_run_job(chip, now);
}

#endif
