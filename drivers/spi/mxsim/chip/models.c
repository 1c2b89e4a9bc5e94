// SPDX-License-Identifier: GPL-2.0
/* Finding a part. */

#include "models.h"

/* NULL after the last. */
const struct sim_model *sim_nth_model(unsigned int n)
{
	static const struct sim_model *const lists[] = {
		sim_d_and_e_parts, sim_g_parts, sim_large_f_parts, sim_small_f_parts,
	};
	const struct sim_model *model;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(lists); i++)
		for (model = lists[i]; model->name; model++)
			if (!n--)
				return model;

	return NULL;
}

const struct sim_model *sim_find_model(const char *name)
{
	const struct sim_model *model;
	unsigned int n;

	for (n = 0; (model = sim_nth_model(n)); n++)
		if (!strcasecmp(name, model->name))
			break;

	return model;
}
