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
	unsigned int len = MX_SFDP_HEADERS_LEN;

	mx_for_each_candidate(part, id)
		for (table = part->sfdp; table && table->n_dwords; table++)
			len = max(len, table->offset + 4U * table->n_dwords);

	return len;
}

/*
 * The bits of dword @index of @table in which lots of one part may differ, since they decide
 * no command, no geometry and no protection. Every known part has its tables at these places.
 */
static u32 mx_indecisive_bits(const struct mx_sfdp_table *table, unsigned int index)
{
	/* The minor revisions, of SFDP itself and of each table. */
	static const u32 headers[] = { 0, 0xff, 0xff00, 0, 0xff00, 0, 0xff00, 0 };
	/* The times of erases; of programs, but not the page size; of suspend; of waking up. */
	static const u32 basic[16] = { [9] = ~0U, [10] = ~0xf0U, [11] = 0x7ffffe00, [13] = 0x7f00 };
	/* The supply range; whether the package has RESET# and HOLD# pins. */
	static const u32 vendor[4] = { ~0U, 0x3 };

	switch (table->offset) {
	case 0x00:
		return headers[index];
	case 0x30:
		return basic[index];
	case 0x60:
	case 0x110:
		return vendor[index];
	default:
		return 0;
	}
}

/**
 * mx_compare_sfdp() - compare a chip's SFDP with a part's fingerprint
 * @part: the part, which has one
 * @sfdp: the chip's SFDP, as far as that fingerprint goes
 * @strictness: which bits count
 * @first: set to the lowest difference, if there is any
 *
 * Return: how many dwords differ.
 */
unsigned int mx_compare_sfdp(const struct mx_part *part, const __le32 *sfdp,
			     enum mx_strictness strictness, struct mx_difference *first)
{
	const struct mx_sfdp_table *table;
	unsigned int i, count = 0;

	for (table = part->sfdp; table->n_dwords; table++) {
		for (i = 0; i < table->n_dwords; i++) {
			unsigned int offset = table->offset + 4 * i;
			u32 found = le32_to_cpu(sfdp[offset / 4]);
			u32 ignore = table->ignore ? table->ignore[i] : 0;

			if (strictness == MX_DECISIVE_BITS)
				ignore |= mx_indecisive_bits(table, i);
			if (!((found ^ table->dwords[i]) & ~ignore))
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

		count = mx_compare_sfdp(part, sfdp, MX_EVERY_BIT, &first);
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

	return part->sfdp && !mx_compare_sfdp(part, sfdp, MX_EVERY_BIT, &first);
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

	/*
	 * The datasheet prints no tables. The chip must have some, and they must be no other
	 * part's.
	 */
	return mx_has_tables(sfdp) && !mx_match(part->id, sfdp);
}

/*
 * Could a chip that does not fit @part be that part all the same, from another lot? Real chips
 * give other times and supply ranges than their datasheets print. A chip whose tables are
 * exactly those of another known part is that other part.
 */
bool mx_fits_as_other_lot(const struct mx_part *part, const __le32 *sfdp)
{
	struct mx_difference first;

	if (!mx_has_tables(sfdp))
		return part->early_lots;

	return part->sfdp && !mx_match(part->id, sfdp) &&
	       !mx_compare_sfdp(part, sfdp, MX_DECISIVE_BITS, &first);
}

/* Would a board that names @part get it, for a chip with that part's ID and with @sfdp? */
bool mx_could_be(const struct mx_part *part, const __le32 *sfdp)
{
	return !part->ambiguous && (mx_fits(part, sfdp) || mx_fits_as_other_lot(part, sfdp));
}
