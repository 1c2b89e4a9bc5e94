// SPDX-License-Identifier: GPL-2.0
/* Makes the chip from its settings, its state file and the drive's contents. */

#include "model.h"

void *sim_alloc(size_t size)
{
	return g_malloc(size);
}

void sim_free(void *memory)
{
	g_free(memory);
}

const char *flash_part_name(unsigned int n)
{
	const struct sim_model *model = sim_nth_model(n);

	return model ? model->name : NULL;
}

uint32_t flash_size(const struct flash *flash)
{
	return flash->chip.model->size;
}

/* Applies those of the "NAME=VALUE" words that are knobs, or else all the others. */
static char *apply_settings(struct sim_chip *chip, const char *settings, bool knobs)
{
	g_auto(GStrv) words = g_strsplit_set(settings ?: "", " \t", -1);
	const struct sim_setting *setting, *knob;
	char **word, *value;

	for (word = words; *word; word++) {
		if (!**word)
			continue;
		value = strchr(*word, '=');
		if (!value)
			return g_strdup_printf("the setting '%s' has no value", *word);
		*value++ = '\0';

		knob = sim_find_setting(sim_knob_settings, *word);
		setting = knob ?: sim_find_setting(sim_chip_settings, *word);
		if (!setting || !strcmp(*word, "part"))
			return g_strdup_printf("there is no setting '%s'", *word);
		if (knobs == !!knob &&
		    sim_set(knob ? (void *)&chip->knobs : &chip->cfg, setting, value))
			return g_strdup_printf("%s cannot be '%s'", *word, value);
	}

	return NULL;
}

char *flash_start(struct flash *flash, const char *part, const char *settings)
{
	struct sim_chip *chip = &flash->chip;
	char *cause;

	chip->cfg = sim_default_config;
	g_strlcpy(chip->cfg.part, part, sizeof(chip->cfg.part));

	cause = apply_settings(chip, settings, false);
	if (cause)
		return cause;
	if (sim_chip_start(chip))
		return g_strdup_printf("no chip can have the settings '%s'", settings);
	chip->knobs.cut_kills = !flash->own_supply;

	return apply_settings(chip, settings, true);
}

char *flash_new(struct flash **made, struct board *board, const char *part, const char *settings,
		const char *state_file)
{
	struct flash *flash = g_new0(struct flash, 1);

	*made = flash;
	flash->board = board;
	flash->state_file = g_strdup(state_file);

	return flash_start(flash, part, settings) ?: flash_load_state(flash);
}

/* @addr and @len are multiples of 4 KiB. */
void flash_load(struct flash *flash, uint32_t addr, const uint8_t *cells, uint32_t len)
{
	u32 at;

	/* Blank cells take no memory. */
	for (at = 0; at < len; at += SZ_4K)
		if (flash->chip.cfg.fill || cells[at] != 0xff ||
		    memcmp(cells + at, cells + at + 1, SZ_4K - 1))
			memcpy(sim_array_at(&flash->chip.array, addr + at), cells + at, SZ_4K);
}
