// SPDX-License-Identifier: GPL-2.0
/* From a JEDEC ID and SFDP to a part. The ID alone only gives candidates. */

#include <asm/byteorder.h>
#include <linux/string.h>

#include "parts.h"

/* The first part with @id that follows @after, or NULL. */
const struct mx_part *mx_next_candidate(const u8 *id, const struct mx_part *after)
{
	const struct mx_part *part = after ? after + 1 : mx_parts;

	for (; part < mx_parts + mx_n_parts; part++)
		if (!memcmp(id, part->id, MX_ID_LEN))
			return part;

	return NULL;
}

/* How much SFDP mx_match() needs for @id; 0 if no part has that ID. */
unsigned int mx_fingerprint_len(const u8 *id)
{
	const struct mx_sfdp_table *table;
	const struct mx_part *part;
	unsigned int len = 0;

	mx_for_each_candidate(part, id)
		for (table = part->sfdp; table->n_dwords; table++)
			len = max(len, table->offset + 4U * table->n_dwords);

	return len;
}

static bool mx_sfdp_matches(const struct mx_part *part, const __le32 *sfdp)
{
	const struct mx_sfdp_table *table;
	unsigned int i;

	for (table = part->sfdp; table->n_dwords; table++) {
		for (i = 0; i < table->n_dwords; i++) {
			u32 diff = le32_to_cpu(sfdp[table->offset / 4 + i]) ^ table->dwords[i];

			if (table->ignore)
				diff &= ~table->ignore[i];
			if (diff)
				return false;
		}
	}

	return true;
}

/* The part that has both @id and @sfdp, or NULL. */
const struct mx_part *mx_match(const u8 *id, const __le32 *sfdp)
{
	const struct mx_part *part;

	mx_for_each_candidate(part, id)
		if (mx_sfdp_matches(part, sfdp))
			return part;

	return NULL;
}
