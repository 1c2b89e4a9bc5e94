// SPDX-License-Identifier: GPL-2.0
/* Settings and knobs, by name. */

#include "chip.h"

#define FIELD(name) \
	#name, offsetof(struct sim_chip_config, name), sizeof_field(struct sim_chip_config, name)

const struct sim_setting sim_chip_settings[] = {
#define TEXT(name, size, initial)	{ FIELD(name), 0 },
#define NUMBER(name, most, initial)	{ FIELD(name), most },
#include "settings.h"
	{ }
};

const struct sim_chip_config sim_default_config = {
#define TEXT(name, size, initial)	.name = initial,
#define NUMBER(name, most, initial)	.name = initial,
#include "settings.h"
};

#define KNOB(name)	{ #name, offsetof(struct sim_knobs, name), sizeof(u32), U32_MAX }

const struct sim_setting sim_knob_settings[] = {
	KNOB(idle_lines), KNOB(stuck_byte), KNOB(wp_low), KNOB(sleep_power_loss),
	KNOB(time_percent), KNOB(suspend_us), KNOB(finish_on_suspend), KNOB(stuck),
	KNOB(fail_program), KNOB(fail_erase),
	KNOB(fail_transfer), KNOB(fail_repeat), KNOB(fail_late),
	KNOB(miss_transfer), KNOB(ignore_opcode), KNOB(float_read), KNOB(float_value),
	KNOB(silent), KNOB(silent_transfer),
	KNOB(reset_transfer), KNOB(reset_program), KNOB(reset_erase), KNOB(reset_deaf),
	KNOB(cut_program), KNOB(cut_erase), KNOB(cut_transfer), KNOB(cut_kills), KNOB(cut_write),
	{ }
};

const struct sim_setting *sim_find_setting(const struct sim_setting *list, const char *name)
{
	for (; list->name; list++)
		if (!strcmp(list->name, name))
			return list;

	return NULL;
}

/* Sets a field of @owner, the structure that the list of @setting describes. */
int sim_set(void *owner, const struct sim_setting *setting, const char *text)
{
	void *field = (u8 *)owner + setting->offset;
	size_t len = strlen(text);
	u32 value;

	if (setting->most) {
		if (kstrtou32(text, 0, &value) || value > setting->most)
			return -EINVAL;
		*(u32 *)field = value;
		return 0;
	}

	while (len && strchr(" \r\n", text[len - 1]))
		len--;
	if (len >= setting->size)
		return -EINVAL;
	strscpy(field, text, len + 1);

	return 0;
}
