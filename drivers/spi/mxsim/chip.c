// SPDX-License-Identifier: GPL-2.0
/* Making a chip from its part and its configuration. */

#include <linux/ctype.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "compat.h"
#include "mxsim.h"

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

static int sim_deliver(struct sim_chip *chip)
{
	const struct sim_chip_config *cfg = &chip->cfg;
	const struct sim_model *model = chip->model;
	unsigned int i;

	memcpy(chip->id, model->id, sizeof(chip->id));
	memset(chip->sfdp, 0xff, sizeof(chip->sfdp));
	for (i = 0; !*cfg->sfdp && i < ARRAY_SIZE(model->sfdp) && model->sfdp[i]; i++)
		sim_parse_hex(model->sfdp[i], chip->sfdp, sizeof(chip->sfdp));
	if (sim_parse_hex(cfg->id, chip->id, sizeof(chip->id)) ||
	    sim_parse_hex(cfg->sfdp, chip->sfdp, sizeof(chip->sfdp)))
		return -EINVAL;

	sim_index_commands(chip);
	memset(chip->otp, 0xff, sizeof(chip->otp));
	memset(chip->password, 0xff, sizeof(chip->password));
	bitmap_zero(chip->spb, SIM_UNITS);
	chip->fast_boot = U32_MAX;
	chip->status = cfg->status & model->status_bits;
	chip->security = sim_is(chip, M_QUAD) ? cfg->security : 0;
	chip->lock_register = cfg->lock_register;
	chip->config = 0;
	sim_default_modes(chip);
	if (cfg->config <= U8_MAX && model->config_bits)
		chip->config = cfg->config & (model->config_bits | SIM_4BYTE);
	if (chip->security & SIM_FACTORY)
		prandom_bytes_state(&chip->random, chip->otp, 16);

	return 0;
}

/* Make a new chip from the configuration. */
int sim_chip_start(struct sim_chip *chip)
{
	const struct sim_chip_config *cfg = &chip->cfg;

	chip->model = sim_find_model(cfg->part);
	chip->slowest = !strcmp(cfg->timing, "maximum");
	if ((!chip->model && strcmp(cfg->part, "none")) ||
	    (!chip->slowest && strcmp(cfg->timing, "typical")))
		return -EINVAL;

	chip->knobs = (struct sim_knobs){
		.time_percent = 100, .suspend_us = SIM_SUSPEND_US, .float_value = 0xff,
	};
	memset(&chip->counts, 0, sizeof(chip->counts));
	chip->job.work = W_NONE;
	chip->traced = 0;
	chip->reply_len = 0;
	chip->deaf_until = 0;
	chip->cut = false;
	chip->in_sleep = "never";
	prandom_seed_state(&chip->random, cfg->fill);
	if (chip->model && sim_deliver(chip))
		return -EINVAL;

	sim_array_init(&chip->array, cfg->fill);
	sim_array_init(&chip->at_cut, 0);
	chip->trace = kvmalloc_array(SIM_TRACE, sizeof(*chip->trace), GFP_KERNEL);

	return chip->trace ? 0 : -ENOMEM;
}

void sim_chip_stop(struct sim_chip *chip)
{
	sim_array_free(&chip->array);
	sim_array_free(&chip->at_cut);
	kvfree(chip->trace);
}

/* Whether 03h and 0Bh with three address bytes would reach byte 0; else why not. */
const char *sim_boot_rom_view(struct sim_chip *chip)
{
	sim_advance(chip, ktime_get());
	if (chip->job.work)
		return chip->job.suspended ? "suspended" : "busy";
	if (chip->mode.asleep)
		return "asleep";
	if (chip->mode.qpi)
		return "qpi";
	if (chip->mode.continuous || chip->security & SIM_CP)
		return "continuous";
	if (chip->mode.otp)
		return "otp";
	if (chip->config & SIM_4BYTE || chip->mode.ear)
		return "addressing";

	return chip->config >> SIM_DC_SHIFT ? "dummy-cycles" : "ok";
}
