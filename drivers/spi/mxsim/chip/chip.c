// SPDX-License-Identifier: GPL-2.0
/* Making a chip from its part and its configuration. */

#include "chip.h"

#define SIM_SUSPEND_US	25

/* Hex bytes; "offset:" moves on to that offset, and white space is skipped. */
static int sim_parse_hex(const char *text, u8 *buf, unsigned int size)
{
	unsigned int at = 0;

	for (text = skip_spaces(text); *text; text = skip_spaces(text)) {
		size_t digits = strspn(text, "0123456789abcdefABCDEF");

		if (text[digits] == ':' && sscanf(text, "%x:", &at) == 1) {
			text += digits + 1;
			continue;
		}
		if (!digits || digits % 2 || at > size || digits / 2 > size - at ||
		    hex2bin(buf + at, text, digits / 2))
			return -EINVAL;
		at += digits / 2;
		text += digits;
	}

	return 0;
}

/* Scramble @seed, or all small seeds would begin with the same random numbers. */
void sim_seed(struct sim_chip *chip, u32 seed)
{
	chip->random = (seed + 1ULL) * 0x9e3779b97f4a7c15ULL;
}

static int sim_make_identity(struct sim_chip *chip)
{
	const struct sim_chip_config *cfg = &chip->cfg;
	const struct sim_model *model = chip->model;
	const char * const *run;
	int ret;

	memcpy(chip->id, model->id, sizeof(chip->id));
	ret = sim_parse_hex(cfg->id, chip->id, sizeof(chip->id));
	if (ret)
		return ret;

	/* If the settings change the JEDEC ID, ABh and 90h give its last byte less one. */
	chip->device_id = chip->id[2] == model->id[2] ? model->device_id : chip->id[2] - 1;
	memset(chip->sfdp, 0xff, sizeof(chip->sfdp));
	if (*cfg->sfdp)
		return sim_parse_hex(cfg->sfdp, chip->sfdp, sizeof(chip->sfdp));

	for (run = model->sfdp; run && *run && !ret; run++)
		ret = sim_parse_hex(*run, chip->sfdp, sizeof(chip->sfdp));

	return ret;
}

static void sim_make_otp(struct sim_chip *chip)
{
	const struct sim_otp_region *region;
	u32 i, at = 0;

	chip->otp_size = 0;
	if (!chip->family->otp)
		return;

	for (region = chip->family->otp; region->size; region++)
		chip->otp_size += region->size;
	chip->otp = sim_alloc(chip->otp_size);
	memset(chip->otp, 0xff, chip->otp_size);
	for (region = chip->family->otp; region->size; at += region->size, region++)
		for (i = 0; chip->security & SIM_FACTORY && i < region->serial_bytes; i++)
			chip->otp[at + i] = sim_random(chip);
}

static int sim_deliver(struct sim_chip *chip)
{
	const struct sim_family *family = chip->model->family;
	const struct sim_chip_config *cfg = &chip->cfg;
	int ret;

	chip->family = family;
	ret = sim_make_identity(chip);
	if (ret)
		return ret;

	chip->units = sim_unit(chip, chip->model->size - 1) + 1;
	chip->spb = sim_zalloc(BITS_TO_LONGS(chip->units) * sizeof(long));
	chip->dpb = sim_zalloc(BITS_TO_LONGS(chip->units) * sizeof(long));

	sim_index_commands(chip);
	chip->figures = NULL;
	memset(chip->password, 0xff, sizeof(chip->password));
	chip->fast_boot = sim_has(chip, F_FAST_BOOT) ? cfg->fast_boot : U32_MAX;
	chip->status = (cfg->status & family->status_bits) | family->status_fixed;
	chip->security = sim_has(chip, F_OTP) ? cfg->security : 0;
	if (!sim_has(chip, F_WPSEL))
		chip->security &= ~SIM_WPSEL;
	chip->lock_register = cfg->lock_register;
	chip->config = 0;
	sim_default_modes(chip);
	if (cfg->config <= U8_MAX) {
		sim_set_config(chip, cfg->config);
		if (sim_has(chip, F_4BYTE))
			chip->config |= cfg->config & SIM_4BYTE;
	}
	sim_make_otp(chip);

	return 0;
}

/* Make a new chip from the configuration. */
int sim_chip_start(struct sim_chip *chip)
{
	const struct sim_chip_config *cfg = &chip->cfg;
	int ret;

	chip->model = sim_find_model(cfg->part);
	chip->millivolts = sim_millivolts(cfg, chip->model);
	chip->slowest = !strcmp(cfg->timing, "maximum");
	if ((!chip->model && strcmp(cfg->part, "none")) ||
	    (!chip->slowest && strcmp(cfg->timing, "typical")))
		return -EINVAL;
	if (cfg->pins != 8 && cfg->pins != 16)
		return -EINVAL;

	chip->knobs = (struct sim_knobs){
		.time_percent = 100, .suspend_us = SIM_SUSPEND_US, .float_value = 0xff,
		.idle_lines = 0xf, .stuck_byte = SIM_UNSET, .reset_deaf = 1,
	};
	memset(&chip->counts, 0, sizeof(chip->counts));
	memset(chip->commands, 0, sizeof(chip->commands));
	memset(chip->flags, 0, sizeof(chip->flags));
	memset(&chip->job, 0, sizeof(chip->job));
	memset(&chip->held, 0, sizeof(chip->held));
	chip->traced = 0;
	chip->reply_len = 0;
	chip->board_hz = 0;
	chip->exec_len = 0;
	chip->exec_ns = 0;
	chip->deaf_until = 0;
	chip->cut = false;
	chip->dead = false;
	chip->in_sleep = "never";
	sim_seed(chip, cfg->fill);
	chip->array.seed = cfg->fill;
	chip->trace = sim_alloc(SIM_TRACE * sizeof(*chip->trace));
	if (!chip->model)
		return 0;

	ret = sim_deliver(chip);
	if (ret)
		sim_chip_stop(chip);

	return ret;
}

void sim_chip_stop(struct sim_chip *chip)
{
	sim_array_free(&chip->array);
	sim_array_free(&chip->at_cut);
	sim_free(chip->trace);
	sim_free(chip->otp);
	sim_free(chip->spb);
	sim_free(chip->dpb);
	chip->trace = NULL;
	chip->otp = NULL;
	chip->spb = NULL;
	chip->dpb = NULL;
}
