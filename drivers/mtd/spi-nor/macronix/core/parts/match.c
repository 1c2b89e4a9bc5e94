// SPDX-License-Identifier: GPL-2.0
/* From a JEDEC ID and SFDP to a part. The ID alone only gives candidates. */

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

/* How much SFDP mx_fits() needs for @id. */
unsigned int mx_fingerprint_len(const u8 *id)
{
	const struct mx_sfdp_table *table;
	const struct mx_part *part;
	unsigned int len = sizeof(u32);

	mx_for_each_candidate(part, id)
		for (table = part->sfdp; table && table->n_dwords; table++)
			len = max(len, table->offset + 4U * table->n_dwords);

	return len;
}

/**
 * mx_compare_sfdp() - compare a chip's SFDP with a part's fingerprint
 * @part: the part, which has one
 * @sfdp: the chip's SFDP, as far as that fingerprint goes
 * @from: the lowest SFDP address to look at
 * @first: set to the lowest difference, if there is any
 *
 * Return: how many dwords differ.
 */
unsigned int mx_compare_sfdp(const struct mx_part *part, const __le32 *sfdp, unsigned int from,
			     struct mx_difference *first)
{
	const struct mx_sfdp_table *table;
	unsigned int i, count = 0;

	for (table = part->sfdp; table->n_dwords; table++) {
		for (i = 0; i < table->n_dwords; i++) {
			unsigned int offset = table->offset + 4 * i;
			u32 found = le32_to_cpu(sfdp[offset / 4]);
			u32 ignore = table->ignore ? table->ignore[i] : 0;

			if (offset < from || !((found ^ table->dwords[i]) & ~ignore))
				continue;

			if (!count++ || offset < first->offset)
				*first = (struct mx_difference){ offset, found, table->dwords[i] };
		}
	}

	return count;
}

/* Of the parts with @id, the one whose fingerprint is most like @sfdp; NULL if there is none. */
const struct mx_part *mx_nearest(const u8 *id, const __le32 *sfdp)
{
	const struct mx_part *part, *nearest = NULL;
	unsigned int count, fewest = 0;
	struct mx_difference first;

	mx_for_each_candidate(part, id) {
		if (!part->sfdp)
			continue;

		count = mx_compare_sfdp(part, sfdp, 0, &first);
		if (!nearest || count < fewest) {
			nearest = part;
			fewest = count;
		}
	}

	return nearest;
}

static bool mx_has_fingerprint_of(const struct mx_part *part, const __le32 *sfdp)
{
	struct mx_difference first;

	return part->sfdp && !mx_compare_sfdp(part, sfdp, 0, &first);
}

/* The first part that has @id, and @sfdp for its fingerprint; or NULL. */
const struct mx_part *mx_match(const u8 *id, const __le32 *sfdp)
{
	const struct mx_part *part;

	mx_for_each_candidate(part, id)
		if (mx_has_fingerprint_of(part, sfdp))
			return part;

	return NULL;
}

/* Could a chip that has the ID of @part, and @sfdp, be that part? */
bool mx_fits(const struct mx_part *part, const __le32 *sfdp)
{
	if (part->sfdp)
		return mx_has_fingerprint_of(part, sfdp);
	if (part->no_sfdp)
		return !mx_has_signature(sfdp);

	/* Its tables are not known, but it has some, and they are no other part's. */
	return mx_has_signature(sfdp) && !mx_match(part->id, sfdp);
}
