// SPDX-License-Identifier: GPL-2.0
/* Which part to drive a chip as, given what it shows and what the board asks for. */

#include "bringup.h"

#define MX_SEPARATORS		" ,\n\r\t"

/* How a board asks for a part, from the vaguest way to the most exact. */
enum mx_wish {
	MX_UNWANTED,
	MX_AMONG_OTHERS,
	MX_IN_LIST,
	MX_IN_COMPATIBLE,
};

static bool mx_is_listed(const struct mx_wishes *wishes, const char *name)
{
	const char *word = wishes->list;
	size_t len;

	for (; name && *word; word += len) {
		word += strspn(word, MX_SEPARATORS);
		len = strcspn(word, MX_SEPARATORS);
		if (len == strlen(name) && !strncasecmp(word, name, len))
			return true;
	}

	return false;
}

/* With any vendor's prefix, or none. */
static bool mx_is_compatible(const struct mx_wishes *wishes, const char *name)
{
	const char *string, *comma;
	unsigned int i;

	for (i = 0; name && i < wishes->n_compatible; i++) {
		string = wishes->compatible[i];
		comma = strchr(string, ',');
		if (!strcasecmp(comma ? comma + 1 : string, name))
			return true;
	}

	return false;
}

static enum mx_wish mx_list_wish(const struct mx_wishes *wishes, const struct mx_part *part)
{
	if (part->stand_in)
		return MX_UNWANTED;
	if (mx_is_listed(wishes, part->name) || mx_is_listed(wishes, part->alias))
		return MX_IN_LIST;
	/* Without a fingerprint, taking it would be a guess. */
	if (!part->sfdp)
		return MX_UNWANTED;
	if (mx_is_listed(wishes, "all") || (!part->opt_in && mx_is_listed(wishes, "default")))
		return MX_AMONG_OTHERS;

	return MX_UNWANTED;
}

/* A part that needs no opt-in must be in the list too, so that the list can turn it off. */
static enum mx_wish mx_wish(const struct mx_wishes *wishes, const struct mx_part *part)
{
	enum mx_wish wish = mx_list_wish(wishes, part);

	if (!part->stand_in && (wish || part->opt_in) &&
	    (mx_is_compatible(wishes, part->name) || mx_is_compatible(wishes, part->alias)))
		return MX_IN_COMPATIBLE;

	return wish;
}

/* False for "none", which overrules the compatible property too. */
bool mx_wants_any_part(const struct mx_wishes *wishes)
{
	unsigned int i;

	for (i = 0; i < mx_n_parts; i++)
		if (mx_list_wish(wishes, &mx_parts[i]))
			return true;

	return false;
}

/* The features that any part with @id has that the board may want. */
u32 mx_wanted_features(const struct mx_wishes *wishes, const u8 *id)
{
	const struct mx_part *part;
	u32 features = 0;

	mx_for_each_candidate(part, id)
		if (mx_wish(wishes, part))
			features |= part->family->features;

	return features;
}

/*
 * The part to drive a chip as that has @id and @sfdp; NULL for none. If it could be one
 * of several, the board must name just one of those, or gets their stand-in.
 */
const struct mx_part *mx_choose_part(const struct mx_wishes *wishes, const u8 *id,
				     const __le32 *sfdp)
{
	const struct mx_part *part, *best = NULL, *stand_in = NULL;
	enum mx_wish wish, strongest = MX_UNWANTED;
	unsigned int fitting = 0, favourites = 0;

	mx_for_each_candidate(part, id) {
		if (!mx_fits(part, sfdp))
			continue;
		if (part->stand_in) {
			stand_in = part;
			continue;
		}

		fitting++;
		wish = mx_wish(wishes, part);
		if (wish > strongest) {
			best = part;
			strongest = wish;
			favourites = 0;
		}
		favourites += wish == strongest;
	}

	if (best && fitting > 1 && (favourites > 1 || strongest == MX_AMONG_OTHERS))
		return stand_in;

	return best;
}
