// SPDX-License-Identifier: GPL-2.0
/* Every command of the five datasheets, with the handlers of the simple ones. */

#include <linux/string.h>

#include "mxsim.h"

#define SIM_POWER_DOWN_US	10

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

static const char *sim_read_register(struct sim_chip *chip, struct sim_xfer *x)
{
	/* The device ID of RES and REMS is one less than the density of RDID. */
	u8 device = chip->id[2] == 0x10 ? 0x05 : chip->id[2] - 1;

	switch (x->opcode) {
	case 0x05:
		return sim_answer_le(x, chip->status | (sim_busy(chip) ? SIM_WIP : 0), 1);
	case 0x15:
		return sim_answer_le(x, chip->config, 1);
	case 0x2b:
		return sim_answer_le(x, chip->security, 1);
	case 0xc8:
		return sim_answer_le(x, chip->mode.ear, 1);
	case 0x2d:
		return sim_answer_le(x, chip->lock_register, 2);
	case 0xa7:
		return sim_answer_le(x, !chip->mode.spbs_frozen, 1);
	case 0x16:
		return sim_answer_le(x, chip->fast_boot, 4);
	case 0x27:
		if (!(chip->lock_register & SIM_LR_PASSWORD))
			return sim_answer_le(x, 0xff, 1);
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
	memset(x->in, 0xff, x->len);
	if (x->addr < SIM_SFDP)
		memcpy(x->in, chip->sfdp + x->addr, min(x->len, SIM_SFDP - x->addr));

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
			x->in[done] = chip->otp[addr % SIM_OTP];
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

static const char *sim_wake(struct sim_chip *chip, struct sim_xfer *x)
{
	if (chip->mode.asleep)
		chip->deaf_until = ktime_add_ns(x->end, chip->model->wake_ns);
	chip->mode.asleep = false;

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
	if (sim_is(chip, M_BIG) && !chip->cfg.factory_mode)
		return "this order code has no factory mode";
	chip->mode.factory = true;

	return NULL;
}

/* sim_transfer() keeps track of the 66h that must come just before. */
static const char *sim_soft_reset(struct sim_chip *chip, struct sim_xfer *x)
{
	if (!chip->mode.reset_enabled)
		return "reset without reset enable";
	sim_reset(chip, x->end);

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

#define Q		C_QPI
#define S		C_SUSP
#define CHANGE		(C_WEL | C_NO_OTP)
#define ASP		(CHANGE | C_WPSEL)
#define ANY		U16_MAX

#define BARE(op, models, flags, run)	{ op, models, 0, L_PLAIN, flags, 0, 0, run }
#define MODE(op, models, flags)		BARE(op, models, flags, sim_set_mode)
#define GET(op, models, addr, flags, run) { op, models, addr, L_PLAIN, C_IN | (flags), 0, 0, run }
#define REG(op, models, flags)		GET(op, models, 0, flags, sim_read_register)
#define PUT(op, models, addr, len, flags, run) { op, models, addr, L_PLAIN, flags, len, len, run }
#define ARRAY(op, models, addr, lane, flags) \
	{ op, models, addr, lane, C_IN | (flags), 0, 0, sim_read }
#define PROGRAM(op, models, addr, lane, flags) \
	{ op, models, addr, lane, C_WEL | (flags), 1, ANY, sim_program }
#define ERASE(op, models, addr)		PUT(op, models, addr, 0, CHANGE | Q, sim_erase)

static const struct sim_command sim_commands[] = {
	ARRAY(0x03, M_ALL, A_MODE, L_READ, S),
	ARRAY(0x0b, M_ALL, A_MODE, L_FAST, S),
	ARRAY(0x3b, M_ALL, A_MODE, L_DUAL_OUT, S),
	ARRAY(0xbb, M_QUAD, A_MODE, L_DUAL_IO, S),
	ARRAY(0x6b, M_QUAD, A_MODE, L_QUAD_OUT, S),
	ARRAY(0xeb, M_QUAD, A_MODE, L_QUAD_IO, S | Q),
	ARRAY(0xe7, M_25835E, 3, L_QUAD_IO_4, 0),
	ARRAY(0x0d, M_BIG, A_MODE, L_DTR, 0),
	ARRAY(0xbd, M_BIG, A_MODE, L_DUAL_DTR, 0),
	ARRAY(0xed, M_G, A_MODE, L_QUAD_DTR, C_SUSP_BIG | Q),
	ARRAY(0x13, M_G, 4, L_READ, 0),
	ARRAY(0x0c, M_G, 4, L_FAST, C_SUSP_BIG),
	ARRAY(0x3c, M_G, 4, L_DUAL_OUT, C_SUSP_BIG),
	ARRAY(0xbc, M_G, 4, L_DUAL_IO, C_SUSP_BIG),
	ARRAY(0x6c, M_G, 4, L_QUAD_OUT, 0),
	ARRAY(0xec, M_G, 4, L_QUAD_IO, C_SUSP_BIG | Q),
	ARRAY(0x0e, M_BIG, 4, L_DTR, 0),
	ARRAY(0xbe, M_BIG, 4, L_DUAL_DTR, 0),
	ARRAY(0xee, M_G, 4, L_QUAD_DTR, C_SUSP_BIG | Q),
	{ 0xff, M_QUAD, 0, L_PLAIN, Q | S, 0, 4, NULL },

	PROGRAM(0x02, M_ALL, A_MODE, L_PLAIN, Q),
	PROGRAM(0x12, M_G, 4, L_PLAIN, Q),
	PROGRAM(0x38, M_QUAD, A_MODE, L_QUAD_PROGRAM, 0),
	PROGRAM(0x3e, M_G, 4, L_QUAD_PROGRAM, 0),
	PUT(0xad, M_25835E, A_FIRST, 2, C_WEL | C_CP, sim_continuous_program),
	MODE(0x70, M_25835E, 0),
	MODE(0x80, M_25835E, 0),
	ERASE(0x20, M_ALL, A_MODE),
	ERASE(0x52, M_ALL, A_MODE),
	ERASE(0xd8, M_ALL, A_MODE),
	ERASE(0x21, M_G, 4),
	ERASE(0x5c, M_G, 4),
	ERASE(0xdc, M_G, 4),
	ERASE(0x60, M_ALL, 0),
	ERASE(0xc7, M_ALL, 0),
	BARE(0xb0, M_G, Q | S | C_BUSY, sim_suspend),
	BARE(0x30, M_G, Q | S | C_BUSY, sim_resume),
	MODE(0x30, M_25835E, 0),
	BARE(0x41, M_G, Q | C_WEL, sim_factory_mode),

	MODE(0x06, M_ALL, Q | S),
	MODE(0x04, M_ALL, Q | S | C_CP),
	REG(0x05, M_ALL, Q | S | C_BUSY | C_CP),
	REG(0x15, M_G, Q | S | C_BUSY),
	REG(0x2b, M_QUAD, Q | S | C_BUSY | C_CP),
	PUT(0x01, M_512E | M_25835E, 0, 1, CHANGE, sim_write_status),
	{ 0x01, M_G, 0, L_PLAIN, CHANGE | Q, 1, 2, sim_write_status },

	REG(0x9f, M_ALL, S),
	REG(0xaf, M_G, Q | C_NO_SPI | S),
	GET(0x90, M_ALL, 3, S, sim_read_register),
	GET(0xef, M_25835E, 3, 0, sim_read_register),
	GET(0xdf, M_25835E, 3, 0, sim_read_register),
	{ 0x5a, M_512E | M_G, 3, L_SFDP, C_IN | Q | S, 0, 0, sim_read_sfdp },
	{ 0x5a, M_25835E, 3, L_SFDP, C_IN | C_NO_OTP, 0, 0, sim_read_sfdp },
	{ 0xab, M_ALL, 0, L_RES, C_IN | Q | S | C_ASLEEP, 0, 0, sim_wake },
	MODE(0xb9, M_ALL, Q),

	MODE(0x35, M_G, S),
	MODE(0xf5, M_G, Q | C_NO_SPI | S),
	MODE(0xb7, M_G, Q),
	MODE(0xe9, M_G, Q),
	PUT(0xc5, M_G, 0, 1, Q | C_WEL, sim_set_mode),
	REG(0xc8, M_G, Q),
	PUT(0xc0, M_G, 0, 1, Q | S, sim_set_mode),
	PUT(0x77, M_25835E, 0, 1, 0, sim_set_mode),
	BARE(0x00, M_QUAD, Q | S | C_BUSY, NULL),
	BARE(0x66, M_25835E, C_BUSY | C_CP, NULL),
	BARE(0x99, M_25835E, C_BUSY | C_CP, sim_soft_reset),
	BARE(0x66, M_G, Q | S | C_BUSY | C_ASLEEP, NULL),
	BARE(0x99, M_G, Q | S | C_BUSY | C_ASLEEP, sim_soft_reset),

	MODE(0xb1, M_QUAD, Q | S),
	MODE(0xc1, M_QUAD, Q | S),
	BARE(0x2f, M_25835E, C_NO_OTP, sim_set_security),
	BARE(0x2f, M_G, CHANGE | Q, sim_set_security),
	BARE(0x68, M_25835E, C_NO_OTP, sim_set_security),
	BARE(0x68, M_G, CHANGE | C_QPI_BIG, sim_set_security),
	BARE(0x7e, M_QUAD, ASP | C_QPI_BIG, sim_write_dpb),
	BARE(0x98, M_QUAD, ASP | C_QPI_BIG, sim_write_dpb),
	PUT(0x36, M_25835E, 3, 0, ASP, sim_write_dpb),
	PUT(0x39, M_25835E, 3, 0, ASP, sim_write_dpb),
	GET(0x3c, M_25835E, 3, C_WPSEL, sim_read_lock),
	GET(0xe0, M_G, 4, C_WPSEL | S, sim_read_lock),
	PUT(0xe1, M_G, 4, 1, ASP, sim_write_dpb),
	GET(0xe2, M_G, 4, C_WPSEL | S, sim_read_lock),
	PUT(0xe3, M_G, 4, 0, ASP, sim_write_spb),
	BARE(0xe4, M_G, ASP, sim_write_spb),
	REG(0x2d, M_G, C_WPSEL | S),
	PUT(0x2c, M_G, 0, 2, ASP, sim_write_lock_register),
	REG(0xa7, M_BIG, C_WPSEL | S),
	BARE(0xa6, M_BIG, ASP, sim_freeze),
	REG(0x27, M_BIG, C_WPSEL | S | C_SECRET),
	PUT(0x28, M_BIG, 0, 8, ASP | C_SECRET, sim_write_password),
	PUT(0x29, M_BIG, 0, 8, ASP | C_SECRET, sim_present_password),
	REG(0x16, M_BIG, S),
	PUT(0x17, M_BIG, 0, 4, CHANGE, sim_write_fast_boot),
	BARE(0x18, M_BIG, CHANGE, sim_write_fast_boot),
};

bool sim_reads_array(const struct sim_chip *chip, u8 opcode)
{
	return chip->model && chip->commands[opcode] && chip->commands[opcode]->run == sim_read;
}

void sim_index_commands(struct sim_chip *chip)
{
	unsigned int i;

	memset(chip->commands, 0, sizeof(chip->commands));
	for (i = 0; i < ARRAY_SIZE(sim_commands); i++)
		if (sim_is(chip, sim_commands[i].models))
			chip->commands[sim_commands[i].opcode] = &sim_commands[i];
}
