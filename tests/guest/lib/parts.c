// SPDX-License-Identifier: GPL-2.0
/* The parts that the guest tests. One row here makes every case that fits a part run on it. */

#include "test.h"

/* The quick suites in which the opt-in parts differ most. "make test-parts" runs them all. */
#define ALWAYS_ON_OPT_IN	",probe,modes,otp,devicetree,"

/* The benchmark's limits are typed from the datasheets, so that they also check the model. */
static const struct {
	const char *name;
	bool stands_for_family;
	struct part_example example;
	struct part_speed speed;
} rows[] = {
	{ "mx25l512e", true, { "1S-1S-2S", 80 }, { 80, 2, 1, 104, 0, 600, 400 } },
	{ "mx25l25835e", true, { "1S-4S-4S", 70 }, { 70, 4, 1, 104, 0, 1400, 700 } },
	{ "kh25l25645g", false, { "1S-1S-4S", 133 }, { 80, 4, 4, 120, 84, 250, 360 } },
	{ "mx25l51245g", true, { "1S-4S-4S", 80 }, { 80, 4, 4, 133, 100, 250, 280 } },
	{ "mx66l1g45g", false, { "1S-4D-4D", 83 }, { 80, 4, 4, 133, 83, 250, 280 } },
	{ "mx25l12835f", true, { "1S-4S-4S", 80 }, { 80, 4, 1, 104, 0, 600, 340 } },
	{ "mx25l12845g", false, { "1S-4S-4S", 80 }, { 80, 4, 1, 120, 84, 250, 360 } },
	{ "mx25l6433f", false, { "1S-4S-4S", 80 }, { 80, 4, 1, 133, 0, 330, 250 } },
	{ "mx25l6436f", true, { "1S-4S-4S", 80 }, { 80, 4, 1, 133, 0, 330, 250 } },
	{ "mx25l3273f", false, { "1S-4S-4S", 80 }, { 80, 4, 1, 133, 0, 330, 250 } },
	{ "mx25u25635f", true, { "1S-4S-4S", 80 }, { 80, 4, 1, 108, 0, 1000, 400 } },
};

struct part parts[ARRAY_SIZE(rows)];
size_t n_parts;

void list_parts(void)
{
	EACH(row, rows) {
		struct part *p = &parts[n_parts++];

		derive_part(p, row->name);
		p->traits |= row->stands_for_family ? ONE_PER_FAMILY : 0;
		p->example = row->example;
		p->speed = row->speed;
	}
}

/* The names of the simulator's own suites start with "sim". */
bool suite_runs_on(const char *suite, const struct part *p)
{
	if (setting("OPT_IN_PARTS", 0))
		return p->opt_in;

	return !p->opt_in || !strncmp(suite, "sim", 3) || !strncmp(suite, "bench", 5) ||
	       strstr(ALWAYS_ON_OPT_IN, text(",%s,", suite));
}
