// SPDX-License-Identifier: GPL-2.0
/* The host tests every part that the chip model has. */

#include "test.h"

struct part parts[64];
size_t n_parts;

const struct sim_family *family(void)
{
	return part->model->family;
}

bool has(uint32_t features)
{
	return (family()->features & features) == features;
}

/* The highest clock at which a chip of that model, as shipped, answers a probe. */
unsigned int top_mhz(const struct sim_model *model)
{
	return max(model->limits[L_PLAIN].mhz[0], model->limits[L_PLAIN].mhz_3v[0]);
}

/* A board that makes the driver change the dummy cycles, if the part has a faster setting. */
const char *odd_modes(void)
{
	return text("+set-dummy-cycles bus.refuse_opcodes=6b,6c clock_hz=%u000000",
		    is(HAS_QPI) ? 100 : 133);
}

/* Does the datasheet list @opcode? */
bool lists(unsigned int opcode)
{
	static struct sim_chip chip;

	if (chip.family != family()) {
		memset(&chip, 0, sizeof(chip));
		chip.family = family();
		sim_index_commands(&chip);
	}

	return chip.commands[opcode];
}

/* A name with a hyphen is another order code of a part. Only cases that name it use it. */
void list_parts(void)
{
	const struct sim_model *model;

	for (unsigned int n = 0; (model = sim_nth_model(n)); n++) {
		struct part *p = &parts[n_parts];

		if (strchr(model->name, '-'))
			continue;
		derive_part(p, model->name);
		p->traits |= ONE_PER_FAMILY;
		EACH_PART(other)
			if (other->model->family->features == model->family->features)
				p->traits &= ~ONE_PER_FAMILY;
		if (++n_parts == ARRAY_SIZE(parts))
			abort();
	}
}
