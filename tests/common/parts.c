// SPDX-License-Identifier: GPL-2.0
/* Which parts a case runs on. */

#include "test.h"

#define CAPABILITIES	((1ULL << CAPABILITY_BITS) - 1)
#define DENIABLE	((1ULL << DENIABLE_BITS) - 1)

const struct part *part;

const struct part *find_part(const char *name)
{
	EACH_PART(p)
		if (!strcmp(p->name, name))
			return p;

	FAIL("no part %s", name);
}

bool parts_alike(const struct part *a, const struct part *b)
{
	return !((a->traits ^ b->traits) & CAPABILITIES);
}

bool part_meets(const struct part *p, uint64_t choice)
{
	uint64_t met = p->traits | (~p->traits & DENIABLE) << CAPABILITY_BITS;
	const struct part *first = parts;

	while (choice & ONE_PER_VARIANT && !parts_alike(first, p))
		first++;
	if (first->name == p->name)
		met |= ONE_PER_VARIANT;

	return !(choice & ~met);
}

/* The run's seed, varied so that each part gets other random steps. */
uint32_t part_seed(void)
{
	return setting("SEED", 1) + (1U << (find_part(part->name) - parts) % 32);
}
