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

/* Move @word on to the next word of the list. Returns its length, or 0 at the end. */
static size_t mx_next_word(const char **word)
{
	*word += strspn(*word, MX_SEPARATORS);

	return strcspn(*word, MX_SEPARATORS);
}

#define mx_for_each_word(word, len, list) \
	for (word = list; (len = mx_next_word(&word)); word += len)

static bool mx_starts_with(const char *word, size_t len, const char *name)
{
	return name && len >= strlen(name) && !strncasecmp(word, name, strlen(name));
}

static bool mx_word_is(const char *word, size_t len, const char *name)
{
	return mx_starts_with(word, len, name) && len == strlen(name);
}

static bool mx_is_listed(const struct mx_wishes *wishes, const char *name)
{
	const char *word;
	size_t len;

	mx_for_each_word(word, len, wishes->list)
		if (mx_word_is(word, len, name))
			return true;

	return false;
}

/* Does the compatible property name @name, with any vendor prefix or none? */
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
	if (part->ambiguous)
		return MX_UNWANTED;
	if (mx_is_listed(wishes, part->name) || mx_is_listed(wishes, part->alias))
		return MX_IN_LIST;
	/* "all" and "default" take only parts that can be recognised by their SFDP. */
	if (!part->sfdp)
		return MX_UNWANTED;
	if (mx_is_listed(wishes, "all") || (!part->opt_in && mx_is_listed(wishes, "default")))
		return MX_AMONG_OTHERS;

	return MX_UNWANTED;
}

/*
 * How strongly the board asks for @part. The compatible property counts for a default part only
 * if the list takes that part too, so that the list can turn the part off.
 */
static enum mx_wish mx_wish(const struct mx_wishes *wishes, const struct mx_part *part)
{
	enum mx_wish wish = mx_list_wish(wishes, part);

	if (!part->ambiguous && (wish || part->opt_in) &&
	    (mx_is_compatible(wishes, part->name) || mx_is_compatible(wishes, part->alias)))
		return MX_IN_COMPATIBLE;

	return wish;
}

/* Only "none" gives the stock driver, and it overrules the compatible property too. */
bool mx_wants_stock(const struct mx_wishes *wishes)
{
	unsigned int i;

	for (i = 0; i < mx_n_parts; i++)
		if (mx_list_wish(wishes, &mx_parts[i]))
			return false;

	return mx_is_listed(wishes, "none");
}

/* The name of a part that @word, of @len bytes, starts with, as its order codes do; or NULL. */
static const char *mx_name_within(const char *word, size_t len)
{
	const struct mx_part *part;

	for (part = mx_parts; part < mx_parts + mx_n_parts; part++) {
		if (part->ambiguous)
			continue;
		if (mx_starts_with(word, len, part->name))
			return part->name;
		if (mx_starts_with(word, len, part->alias))
			return part->alias;
	}

	return NULL;
}

/* Log each word of the list that is neither a part's name nor a keyword. */
void mx_report_unknown_names(const struct mx_chip *chip, const struct mx_wishes *wishes)
{
	const char *word, *name;
	size_t len;

	mx_for_each_word(word, len, wishes->list) {
		name = mx_name_within(word, len);
		if (mx_word_is(word, len, name) || mx_word_is(word, len, "default") ||
		    mx_word_is(word, len, "all") || mx_word_is(word, len, "none"))
			continue;

		mx_warn(chip, "spi_nor.macronix_parts: \"%.*s\" is no known part, and is ignored%s%s\n",
			(int)len, word, name ? "; write just " : "", name ? name : "");
	}
}

/* The features of all parts with @id that the board asks for. */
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
 * The part to drive a chip as that has @id and @sfdp, or NULL. If the chip could be one of
 * several parts, the board must name exactly one of them. Otherwise the result is the entry that
 * those parts share.
 */
const struct mx_part *mx_choose_part(const struct mx_wishes *wishes, const u8 *id,
				     const __le32 *sfdp)
{
	const struct mx_part *part, *best = NULL, *ambiguous = NULL;
	enum mx_wish wish, strongest = MX_UNWANTED;
	unsigned int fitting = 0, favourites = 0;

	mx_for_each_candidate(part, id) {
		if (!mx_fits(part, sfdp))
			continue;
		if (part->ambiguous) {
			ambiguous = part;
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
		return ambiguous;

	return best;
}

/*
 * For a chip that mx_choose_part() has not taken: the one part that the board names outright,
 * and of which the chip could be another lot. Returns NULL if there is none, or more than one.
 */
const struct mx_part *mx_choose_named_lot(const struct mx_wishes *wishes, const u8 *id,
					  const __le32 *sfdp)
{
	enum mx_wish wish, strongest = MX_AMONG_OTHERS;
	const struct mx_part *part, *best = NULL;

	mx_for_each_candidate(part, id) {
		wish = mx_wish(wishes, part);
		if (wish < strongest || !mx_fits_as_other_lot(part, sfdp))
			continue;

		best = wish > strongest ? part : NULL;
		strongest = wish;
	}

	return best;
}
