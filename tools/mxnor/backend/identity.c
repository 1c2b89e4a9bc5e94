// SPDX-License-Identifier: GPL-2.0
/* Which part a SPI NOR chip is, from the attributes that its back end shows. */

#include "flash.h"

#define SFDP_MAX		4096
#define DIFFERENCES_SHOWN	8
#define DIGITS_PER_LINE		64

static const char *attribute(struct flash *flash, const char *name)
{
	const char *text = flash->ops->attribute(flash, name);

	return text && *text ? text : NULL;
}

/* The driver's opinion, such as "mx25l3206e or mx25l3205d"; NULL if it has none. */
const char *likely_parts(struct flash *flash)
{
	char *rest = format_text("%s", attribute(flash, "macronix/likely_part") ?: "");
	const char *names = strsep(&rest, " ");

	while (rest)
		names = format_text("%s or %s", names, strsep(&rest, " "));

	return *names ? names : NULL;
}

/* What gives a chip at the basic level the full one; NULL if nothing does. */
const char *line_to_paste(struct flash *flash)
{
	const char *names = attribute(flash, "macronix/likely_part");
	int first = names ? strcspn(names, " ") : 0;

	if (!names || strcmp(attribute(flash, "macronix/level") ?: "", "basic"))
		return NULL;

	return format_text("compatible = \"macronix,%.*s\", \"jedec,spi-nor\";%s", first, names,
			   names[first] ? " /* if the marking says so */" : "");
}

static void print_line(const char *key, const char *value)
{
	if (value)
		printf("%-12s %s\n", key, value);
}

static void print_attributes(struct flash *flash)
{
	static const char *const names[] = {
		"macronix/level", "spi-nor/partname", "spi-nor/jedec_id", "macronix/read_mode",
		"macronix/clock_hz", "macronix/protection", "macronix/bp_level", "macronix/tb",
		"macronix/otp_lock", "macronix/spb_freeze", "macronix/spb_mode",
	};

	for_each(name, names, ARRAY_SIZE(names))
		print_line(strchr(*name, '/') + 1, attribute(flash, *name));
}

static void print_sfdp(const char *hex)
{
	if (!hex)
		print_line("sfdp", "none: the chip has none, or this kernel has not read it");

	for (size_t at = 0; hex && at < strlen(hex); at += DIGITS_PER_LINE)
		printf("sfdp %03zx     %.*s\n", at / 2, DIGITS_PER_LINE, hex + at);
}

/* For a chip whose ID no part with a fingerprint has. */
static const struct mx_part *nearest_of_all(const __le32 *sfdp)
{
	const struct mx_part *part, *nearest = NULL;
	struct mx_difference first;

	for (part = mx_parts; part < mx_parts + mx_n_parts; part++)
		if (part->sfdp &&
		    (!nearest || mx_compare_sfdp(part, sfdp, MX_EVERY_BIT, &first) <
					 mx_compare_sfdp(nearest, sfdp, MX_EVERY_BIT, &first)))
			nearest = part;

	return nearest;
}

/* Each difference that is shown is taken out of @sfdp, so that the next one is found. */
static void print_differences(const struct mx_part *part, __le32 *sfdp)
{
	unsigned int shown, left;
	struct mx_difference first;

	for (shown = 0; (left = mx_compare_sfdp(part, sfdp, MX_EVERY_BIT, &first)); shown++) {
		if (shown == DIFFERENCES_SHOWN) {
			printf("%-12s in %u more dwords of SFDP\n", "differs", left);
			break;
		}
		printf("%-12s in SFDP at %03xh: %08x, not %08x\n", "differs", first.offset,
		       first.found, first.wanted);
		sfdp[first.offset / 4] = cpu_to_le32(first.wanted);
	}
}

/* The parts that the chip could be, where the driver has no opinion; NULL if none fits. */
static const char *fitting_parts(const u8 *id, const __le32 *sfdp)
{
	const struct mx_part *part, *last = NULL;
	const char *names = NULL;

	mx_for_each_candidate(part, id) {
		/* A part that is made with and without SFDP has two entries. */
		if (part->ambiguous || (sfdp && !mx_fits(part, sfdp)) ||
		    (last && !strcmp(last->name, part->name)))
			continue;
		names = names ? format_text("%s or %s", names, part->name) : part->name;
		if (part->alias)
			names = format_text("%s or %s", names, part->alias);
		last = part;
	}

	return names;
}

/* @sfdp is NULL if there is none to go by. @likely is the driver's opinion, or NULL. */
static void print_nearest(const u8 *id, __le32 *sfdp, const char *likely)
{
	const char *fitting = fitting_parts(id, sfdp);
	const struct mx_part *part;

	if (fitting) {
		print_line("nearest", likely ?: fitting);
		print_line("differs", sfdp && mx_match(id, sfdp) ? "in nothing" :
				      "unknown: only the ID could be compared");
		return;
	}
	if (!sfdp) {
		print_line("nearest", likely ?: "none: no known part has this ID");
		return;
	}

	part = mx_nearest(id, sfdp) ?: nearest_of_all(sfdp);
	print_line("nearest", likely ?: part->name);
	if (memcmp(id, part->id, MX_ID_LEN))
		printf("%-12s in its ID: %s, not %s\n", "differs", to_hex(id, MX_ID_LEN),
		       to_hex(part->id, MX_ID_LEN));
	print_differences(part, sfdp);
}

/* Newer kernels have one entry for all other Macronix chips, and show only its ID, C2h. */
static bool complete_id(u8 *id, const __le32 *sfdp)
{
	const struct mx_part *part;

	for (part = mx_parts; part < mx_parts + mx_n_parts; part++) {
		if (id[0] == part->id[0] && part->sfdp && mx_fits(part, sfdp)) {
			memcpy(id, part->id, MX_ID_LEN);
			return true;
		}
	}

	return false;
}

static const char *reason_for_level(struct flash *flash)
{
	const char *reason = attribute(flash, "macronix/reason");
	const char *parts = read_line(PARAMETERS, "macronix_parts");

	if (reason || flash->hw.external)
		return reason;
	if (!parts)
		return "this kernel's spi-nor has no Macronix driver";

	return strstr(parts, "none") ? "spi_nor.macronix_parts is none" :
				       "the board has macronix,generic-driver";
}

void print_identity(struct flash *flash)
{
	const char *hex = attribute(flash, "macronix/sfdp") ?: attribute(flash, "spi-nor/sfdp");
	const char *level = attribute(flash, "macronix/level") ?: "";
	const char *jedec_id = attribute(flash, "spi-nor/jedec_id");
	/* A chip reads as FFh beyond its tables. */
	__le32 *sfdp = memset(allocate(SFDP_MAX), 0xff, SFDP_MAX);
	bool in_full = !strcmp(level, "full");
	size_t length = SFDP_MAX;
	u8 id[MX_ID_LEN] = { 0 };

	print_line("driver", in_full ? "macronix" : "generic");
	print_attributes(flash);
	print_sfdp(hex);
	if (hex && parse_hex(hex, (u8 *)sfdp, 0, &length))
		hex = NULL;
	if (!jedec_id)
		return;

	if (sscanf(jedec_id, "%2hhx%2hhx%2hhx", &id[0], &id[1], &id[2]) == MX_ID_LEN ||
	    complete_id(id, sfdp))
		print_nearest(id, hex ? sfdp : NULL, likely_parts(flash));
	else
		print_line("nearest", likely_parts(flash) ?:
			   "unknown: this kernel shows only the start of the ID");
	if (!in_full && id[0] == MX_MAKER_ID)
		print_line("reason", reason_for_level(flash));
	print_line("paste", line_to_paste(flash));
}
