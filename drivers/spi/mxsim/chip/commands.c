// SPDX-License-Identifier: GPL-2.0
/* Every command of the datasheets, with the handlers of the simple ones. */

#include "chip.h"

#define SIM_POWER_DOWN_US	10
/* How long a part that wakes on its chip select must have slept before it can be woken */
#define SIM_LEAST_SLEEP_US	30

/* A register repeats for as long as it is clocked. */
static const char *sim_answer(struct sim_xfer *x, const u8 *bytes, unsigned int n)
{
	unsigned int i, at = 0;

	for (i = 0; i < x->len; i++) {
		x->in[i] = bytes[at++];
		if (at == n)
			at = 0;
	}

	return NULL;
}

static const char *sim_answer_le(struct sim_xfer *x, u32 value, unsigned int n)
{
	__le32 bytes = cpu_to_le32(value);

	return sim_answer(x, (u8 *)&bytes, n);
}

/* A short path for one byte: most transfers are polls, and their cost shows in the benchmark. */
static const char *sim_read_status(struct sim_chip *chip, struct sim_xfer *x)
{
	u8 status = sim_status(chip);

	if (x->len != 1)
		return sim_answer(x, &status, 1);
	*x->in = status;

	return NULL;
}

/* In password mode the lock-down bit is volatile, and shows whether the SPBs are frozen now. */
static u16 sim_lock_register(const struct sim_chip *chip)
{
	if (sim_lock_bit_burnt(chip, SIM_LR_PASSWORD) && chip->mode.spbs_frozen)
		return chip->lock_register & ~(chip->family->lock_register_bits & SIM_LR_LOCKDOWN);

	return chip->lock_register;
}

static const char *sim_read_register(struct sim_chip *chip, struct sim_xfer *x)
{
	u8 device = chip->device_id;

	switch (x->opcode) {
	case 0x15:
		return sim_answer_le(x, sim_config_2(chip) << 8 | chip->config,
				     sim_has(chip, F_POWER_MODES) ? 2 : 1);
	case 0x2b:
		return sim_answer_le(x, sim_security(chip), 1);
	case 0xc8:
		return sim_answer_le(x, chip->mode.ear, 1);
	case 0x2d:
		return sim_answer_le(x, sim_lock_register(chip), 2);
	case 0xa7:
		return sim_answer_le(x, !chip->mode.spbs_frozen, 1);
	case 0x16:
		return sim_answer_le(x, chip->fast_boot, 4);
	case 0x27:
		if (sim_lock_bit_burnt(chip, SIM_LR_PASSWORD))
			return sim_answer_le(x, sim_undriven(chip, x), 1);
		return sim_answer(x, chip->password, sizeof(chip->password));
	case 0x9f:
	case 0xaf:
		return sim_answer(x, chip->id, sizeof(chip->id));
	case 0xab:
		return sim_answer_le(x, device, 1);
	default:
		return sim_answer_le(x, x->addr & 1 ? chip->id[0] << 8 | device :
						      device << 8 | chip->id[0], 2);
	}
}

static const char *sim_read_sfdp(struct sim_chip *chip, struct sim_xfer *x)
{
	u32 i, at, size = SIM_SFDP;

	/* Macronix's models decode only as many address bits as their tables need. */
	if (chip->cfg.sfdp_wraps && !memchr_inv(chip->sfdp + SZ_512, 0xff, SIM_SFDP - SZ_512))
		size = memchr_inv(chip->sfdp + SZ_128, 0xff, SZ_512 - SZ_128) ? SZ_512 : SZ_128;

	for (i = 0; i < x->len; i++) {
		at = size < SIM_SFDP ? (x->addr + i) % size : x->addr + i;
		x->in[i] = at < SIM_SFDP ? chip->sfdp[at] : 0xff;
	}

	return NULL;
}

static const char *sim_read(struct sim_chip *chip, struct sim_xfer *x)
{
	const struct sim_command *command = chip->commands[x->opcode];
	bool quad_io = command->lane == L_QUAD_IO || command->lane == L_QUAD_IO_4;
	u32 span = quad_io && chip->mode.wrap ? chip->mode.wrap : chip->model->size;
	const struct sim_job *job = &chip->job;
	u32 done, n, addr = x->addr;

	for (done = 0; done < x->len; done += n) {
		if (chip->mode.otp) {
			n = 1;
			x->in[done] = chip->otp[addr % chip->otp_size];
		} else {
			n = min(x->len - done, span - addr % span);
			if (job->work && addr < job->addr + job->len && addr + n > job->addr)
				return "read of the suspended block";
			sim_array_read(&chip->array, addr, x->in + done, n);
		}
		addr = round_down(addr, span) + (addr + n) % span;
	}

	if (quad_io || command->lane == L_QUAD_DTR)
		chip->mode.continuous = (x->mode_bits >> 4 ^ (x->mode_bits & 0xf)) == 0xf ?
					command : NULL;

	return NULL;
}

/* EAh: three address bytes, into the upper 16 MiB. */
static const char *sim_read_top(struct sim_chip *chip, struct sim_xfer *x)
{
	x->addr |= SZ_16M;

	return sim_read(chip, x);
}

static const char *sim_wake(struct sim_chip *chip, struct sim_xfer *x)
{
	if (chip->mode.asleep)
		chip->deaf_until = ktime_add_ns(x->end, chip->figures->wake_ns);
	chip->mode.asleep = false;
	/* With sfdp_hidden, a chip in 4-byte mode wakes, but does not send this ID. */
	if (chip->cfg.sfdp_hidden && chip->config & SIM_4BYTE)
		return sim_answer_le(x, sim_undriven(chip, x), 1);

	return sim_read_register(chip, x);
}

static const char *sim_set_mode(struct sim_chip *chip, struct sim_xfer *x)
{
	struct sim_modes *mode = &chip->mode;

	switch (x->opcode) {
	case 0x06:
		chip->status |= SIM_WEL;
		break;
	case 0x04:
		chip->status &= ~SIM_WEL;
		chip->security &= ~SIM_CP;
		break;
	case 0x35:
	case 0xf5:
		mode->qpi = x->opcode == 0x35;
		break;
	case 0x55:
	case 0x45:
		mode->parallel = x->opcode == 0x55;
		break;
	case 0xb7:
		chip->config |= SIM_4BYTE;
		break;
	case 0xe9:
		chip->config &= ~SIM_4BYTE;
		break;
	case 0xb1:
	case 0xc1:
		mode->otp = x->opcode == 0xb1;
		break;
	case 0x70:
	case 0x80:
		mode->busy_on_so = x->opcode == 0x70;
		break;
	case 0xb9:
		mode->asleep = true;
		chip->deaf_until = ktime_add_us(x->end, SIM_POWER_DOWN_US);
		if (chip->family->wakes_on_select)
			chip->deaf_until = ktime_add_us(chip->deaf_until, SIM_LEAST_SLEEP_US);
		break;
	case 0xc5:
		mode->ear = x->out[0] & (chip->model->size / SZ_16M - 1);
		chip->status &= ~SIM_WEL;
		break;
	case 0xc0:
	case 0x77:
		mode->wrap = x->out[0] & 0x10 ? 0 : 8 << (x->out[0] & 3);
		break;
	case 0x30:
		chip->security &= ~(SIM_P_FAIL | SIM_E_FAIL);
		break;
	}

	return NULL;
}

static const char *sim_factory_mode(struct sim_chip *chip, struct sim_xfer *x)
{
	if (chip->family->factory_by_order_code && !chip->cfg.factory_mode)
		return "this order code has no factory mode";
	if (chip->millivolts < SIM_3V)
		return "factory mode under 3.0 V";
	chip->mode.factory = true;

	return NULL;
}

/* sim_transfer() keeps track of the 66h that must come just before. */
static const char *sim_soft_reset(struct sim_chip *chip, struct sim_xfer *x)
{
	bool frozen = chip->mode.spbs_frozen;

	if (!chip->mode.reset_enabled)
		return "reset without reset enable";

	sim_reset(chip, x->end);
	if (frozen && chip->cfg.reset_keeps_freeze)
		chip->mode.spbs_frozen = true;

	return NULL;
}

/* ADh: two bytes at a time, and an address only with the first. */
static const char *sim_continuous_program(struct sim_chip *chip, struct sim_xfer *x)
{
	if (x->addr_bytes)
		chip->mode.cp_addr = round_down(x->addr, 2);
	x->addr = chip->mode.cp_addr;
	sim_program(chip, x);

	/* The mode ends at a protected address or at the top. */
	chip->mode.cp_addr += 2;
	if (sim_busy(chip) && chip->mode.cp_addr < chip->model->size)
		chip->security |= SIM_CP;
	else
		chip->security &= ~SIM_CP;

	return NULL;
}

#define CHANGE		(C_WEL | C_NO_OTP)
#define ASP		(CHANGE | C_WPSEL)
#define ANY		U16_MAX
#define ALL		0

#define BARE(op, needs, flags, run)	{ op, needs, 0, L_PLAIN, flags, 0, 0, run }
#define MODE(op, needs, flags)		BARE(op, needs, flags, sim_set_mode)
#define GET(op, needs, addr, flags, run) { op, needs, addr, L_PLAIN, C_IN | (flags), 0, 0, run }
#define REG(op, needs, flags)		GET(op, needs, 0, flags, sim_read_register)
#define PUT(op, needs, addr, len, flags, run) { op, needs, addr, L_PLAIN, flags, len, len, run }
#define ARRAY(op, needs, addr, lane)	{ op, needs, addr, lane, C_IN | C_ARRAY, 0, 0, sim_read }
#define PROGRAM(op, needs, addr, lane) \
	{ op, needs, addr, lane, C_WEL | C_PAGE, 1, ANY, sim_program }
#define ERASE(op, needs, addr)		PUT(op, needs, addr, 0, CHANGE, sim_erase)

/* If an opcode has several rows, a chip gets the last row whose features the chip has. */
static const struct sim_command sim_commands[] = {
	ARRAY(0x03, ALL, A_MODE, L_READ),
	ARRAY(0x0b, ALL, A_MODE, L_FAST),
	ARRAY(0x3b, ALL, A_MODE, L_DUAL_OUT),
	ARRAY(0xbb, F_QUAD, A_MODE, L_DUAL_IO),
	ARRAY(0xbb, F_DUAL_IO, A_MODE, L_DUAL_IO),
	ARRAY(0x6b, F_QUAD, A_MODE, L_QUAD_OUT),
	ARRAY(0xeb, F_QUAD, A_MODE, L_QUAD_IO),
	ARRAY(0xe7, F_WORD_READ, 3, L_QUAD_IO_4),
	{ 0xea, F_TOP_READ, 3, L_QUAD_IO, C_IN | C_ARRAY, 0, 0, sim_read_top },
	ARRAY(0x0d, F_DTR, A_MODE, L_DTR),
	ARRAY(0xbd, F_DTR, A_MODE, L_DUAL_DTR),
	ARRAY(0xed, F_QUAD_DTR, A_MODE, L_QUAD_DTR),
	ARRAY(0x13, F_4BYTE, 4, L_READ),
	ARRAY(0x0c, F_4BYTE, 4, L_FAST),
	ARRAY(0x3c, F_4BYTE, 4, L_DUAL_OUT),
	ARRAY(0xbc, F_4BYTE | F_QUAD, 4, L_DUAL_IO),
	ARRAY(0x6c, F_4BYTE | F_QUAD, 4, L_QUAD_OUT),
	ARRAY(0xec, F_4BYTE | F_QUAD, 4, L_QUAD_IO),
	ARRAY(0x0e, F_4BYTE | F_DTR, 4, L_DTR),
	ARRAY(0xbe, F_4BYTE | F_DTR, 4, L_DUAL_DTR),
	ARRAY(0xee, F_4BYTE | F_QUAD_DTR, 4, L_QUAD_DTR),
	{ 0xff, F_QUAD, 0, L_PLAIN, 0, 0, 4, NULL },

	PROGRAM(0x02, ALL, A_MODE, L_PLAIN),
	PROGRAM(0x12, F_4BYTE, 4, L_PLAIN),
	PROGRAM(0x38, F_QUAD, A_MODE, L_QUAD_PROGRAM),
	PROGRAM(0x3e, F_4BYTE | F_QUAD, 4, L_QUAD_PROGRAM),
	PUT(0xad, F_CONTINUOUS, A_FIRST, 2, C_WEL | C_CP, sim_continuous_program),
	MODE(0x70, F_CONTINUOUS, 0),
	MODE(0x80, F_CONTINUOUS, 0),
	ERASE(0x20, ALL, A_MODE),
	ERASE(0x52, ALL, A_MODE),
	ERASE(0xd8, ALL, A_MODE),
	ERASE(0x21, F_4BYTE, 4),
	ERASE(0x5c, F_4BYTE, 4),
	ERASE(0xdc, F_4BYTE, 4),
	ERASE(0x60, ALL, 0),
	ERASE(0xc7, ALL, 0),
	BARE(0xb0, F_SUSPEND, C_BUSY, sim_suspend),
	BARE(0x30, F_SUSPEND, C_BUSY, sim_resume),
	BARE(0x75, F_SUSPEND_75, C_BUSY, sim_suspend),
	BARE(0x7a, F_SUSPEND_75, C_BUSY, sim_resume),
	MODE(0x30, F_STICKY_FLAGS, 0),
	BARE(0x41, F_FACTORY, C_WEL, sim_factory_mode),

	MODE(0x06, ALL, 0),
	MODE(0x04, ALL, C_CP),
	GET(0x05, ALL, 0, C_BUSY | C_CP, sim_read_status),
	REG(0x15, F_CONFIG, C_BUSY),
	REG(0x2b, F_OTP, C_BUSY | C_CP),
	PUT(0x01, ALL, 0, 1, CHANGE, sim_write_status),
	{ 0x01, F_CONFIG, 0, L_PLAIN, CHANGE, 1, 2, sim_write_status },
	{ 0x01, F_POWER_MODES, 0, L_PLAIN, CHANGE, 1, 3, sim_write_status },

	REG(0x9f, ALL, 0),
	REG(0xaf, F_QPI, C_NO_SPI),
	GET(0x90, ALL, 3, 0, sim_read_register),
	GET(0xef, F_WIDE_REMS, 3, 0, sim_read_register),
	GET(0xdf, F_WIDE_REMS, 3, 0, sim_read_register),
	GET(0xcf, F_PARALLEL, 3, 0, sim_read_register),
	{ 0x5a, ALL, 3, L_SFDP, C_IN, 0, 0, sim_read_sfdp },
	{ 0xab, ALL, 0, L_RES, C_IN, 0, 0, sim_wake },
	MODE(0xb9, ALL, 0),

	MODE(0x35, F_QPI, 0),
	MODE(0xf5, F_QPI, C_NO_SPI),
	MODE(0x55, F_PARALLEL, 0),
	MODE(0x45, F_PARALLEL, 0),
	BARE(0xa3, F_PARALLEL, 0, NULL),
	MODE(0xb7, F_4BYTE, 0),
	MODE(0xe9, F_4BYTE, 0),
	PUT(0xc5, F_4BYTE, 0, 1, C_WEL, sim_set_mode),
	REG(0xc8, F_4BYTE, 0),
	PUT(0xc0, F_WRAP_C0, 0, 1, 0, sim_set_mode),
	PUT(0x77, F_WRAP_77, 0, 1, 0, sim_set_mode),
	BARE(0x00, F_RESET, C_BUSY, NULL),
	BARE(0x66, F_RESET, C_BUSY | C_CP, NULL),
	BARE(0x99, F_RESET, C_BUSY | C_CP, sim_soft_reset),

	MODE(0xb1, F_OTP, 0),
	MODE(0xc1, F_OTP, 0),
	BARE(0x2f, F_OTP, CHANGE, sim_set_security),
	BARE(0x68, F_WPSEL, CHANGE, sim_set_security),
	BARE(0x7e, F_WPSEL, ASP, sim_write_dpb),
	BARE(0x98, F_WPSEL, ASP, sim_write_dpb),
	PUT(0x36, F_UNIT_LOCKS, 3, 0, ASP, sim_write_dpb),
	PUT(0x39, F_UNIT_LOCKS, 3, 0, ASP, sim_write_dpb),
	GET(0x3c, F_UNIT_LOCKS, 3, C_WPSEL, sim_read_lock),
	GET(0xe0, F_SPB, 4, C_WPSEL, sim_read_lock),
	PUT(0xe1, F_SPB, 4, 1, ASP, sim_write_dpb),
	GET(0xe2, F_SPB, 4, C_WPSEL, sim_read_lock),
	PUT(0xe3, F_SPB, 4, 0, ASP, sim_write_spb),
	BARE(0xe4, F_SPB, ASP, sim_write_spb),
	REG(0x2d, F_LOCK_REGISTER, C_WPSEL),
	PUT(0x2c, F_LOCK_REGISTER, 0, 2, ASP, sim_write_lock_register),
	REG(0xa7, F_FREEZE, C_WPSEL),
	BARE(0xa6, F_FREEZE, ASP, sim_freeze),
	REG(0x27, F_PASSWORD, C_WPSEL | C_SECRET),
	PUT(0x28, F_PASSWORD, 0, 8, ASP | C_SECRET, sim_write_password),
	PUT(0x29, F_PASSWORD, 0, 8, ASP | C_SECRET, sim_present_password),
	{ 0x27, F_PASSWORD_AT, 4, L_SFDP, C_IN | C_WPSEL | C_SECRET, 0, 0, sim_read_register },
	PUT(0x28, F_PASSWORD_AT, 4, 8, ASP | C_SECRET, sim_write_password),
	PUT(0x29, F_PASSWORD_AT, 4, 8, ASP | C_SECRET, sim_present_password),
	REG(0x16, F_FAST_BOOT, 0),
	PUT(0x17, F_FAST_BOOT, 0, 4, CHANGE, sim_write_fast_boot),
	BARE(0x18, F_FAST_BOOT, CHANGE, sim_write_fast_boot),
};

static void sim_change_flags(struct sim_chip *chip, const struct sim_opcodes *opcodes, u32 set,
			     u32 clear)
{
	unsigned int i;

	for (i = 0; i < opcodes->count; i++) {
		chip->flags[opcodes->list[i]] |= set;
		chip->flags[opcodes->list[i]] &= ~clear;
	}
}

/* Work out the chip's commands, and the states in which it takes each. */
void sim_index_commands(struct sim_chip *chip)
{
	const struct sim_family *family = chip->family;
	const struct sim_command *command;
	unsigned int i;

	for (command = sim_commands; command < sim_commands + ARRAY_SIZE(sim_commands); command++) {
		if (sim_has(chip, command->needs)) {
			chip->commands[command->opcode] = command;
			chip->flags[command->opcode] = command->flags;
		}
	}

	for (i = 0; i < family->lacks.count; i++)
		chip->commands[family->lacks.list[i]] = NULL;

	sim_change_flags(chip, &family->in_qpi, C_QPI, 0);
	sim_change_flags(chip, &family->in_suspend, C_SUSP, 0);
	sim_change_flags(chip, &family->in_erase_suspend, C_ERASE_SUSP, 0);
	sim_change_flags(chip, &family->while_suspending, C_SUSPENDING, 0);
	sim_change_flags(chip, &family->asleep, C_ASLEEP, 0);
	sim_change_flags(chip, &family->without_wren, 0, C_WEL);

	if (chip->cfg.reset_wakes)
		sim_change_flags(chip, &family->maybe_asleep, C_ASLEEP, 0);
	if (chip->cfg.lock_address_padded)
		sim_change_flags(chip, &family->maybe_padded, C_PADDED, 0);
	if (chip->cfg.sfdp_hidden) {
		chip->flags[0x5a] |= C_MUTE_OTP | C_MUTE_4BYTE;
		chip->flags[0x90] |= C_MUTE_4BYTE;
		chip->flags[0xea] |= C_MUTE_4BYTE;
	}
	if (family->otp_hides_sfdp)
		chip->flags[0x5a] |= C_MUTE_OTP;
}
