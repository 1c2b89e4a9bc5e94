// SPDX-License-Identifier: GPL-2.0
/* What a SPI NOR chip is, from what any kernel shows of it. This sends the chip nothing. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/klog.h>

#include "identity.h"
#include "parts.h"
#include "sysfs.h"

#define SFDP_MAX		4096
#define DIFFERENCES_SHOWN	8
#define LEFT_TO_STOCK		" using the "
#define ASKS_FOR_NAME		"if its marking says"
#define SYSLOG_READ_ALL		3
#define SYSLOG_SIZE_BUFFER	10

static const struct mx_part *part_named(const char *name)
{
	unsigned int i;

	for (i = 0; i < mx_n_parts; i++)
		if (!strcmp(name, mx_parts[i].name))
			return &mx_parts[i];

	return NULL;
}

/* The other name that the part @name is sold under, or NULL. */
const char *part_alias(const char *name)
{
	return part_named(name) ? part_named(name)->alias : NULL;
}

/* The shortest delay of its fast boot; 0 if this program does not know it. */
unsigned int part_fast_boot_clocks(const char *name)
{
	return part_named(name) ? part_named(name)->family->fast_boot_clocks : 0;
}

/*
 * Of an unknown part, assume that an erase takes time in proportion to its size. That holds
 * under the stock driver, which uses one erase command throughout.
 */
struct part_times part_times(const char *name)
{
	const struct mx_part *part = part_named(name);

	if (!part)
		return (struct part_times){ 1000, { 40000, 8 * 40000, 16 * 40000 } };

	return (struct part_times){
		part->page.typ_us,
		{ part->erase[MX_ERASE_4K].typ_us, part->erase[MX_ERASE_32K].typ_us,
		  part->erase[MX_ERASE_64K].typ_us },
		part->erase[MX_ERASE_CHIP].typ_us,
	};
}

/* The smallest BP level that holds all of @range; empty if this program knows none. */
struct range part_bp_cover(const char *name, bool bottom, struct range range)
{
	const struct mx_part *part = part_named(name);
	struct range best = { 0 };
	unsigned int level;

	for (level = 1; part && level < mx_field_values(part->family->fields.bp); level++) {
		struct mx_range locks = mx_bp_level(part, bottom, level);

		if (!(part->family->bp_unsure & BIT(level)) &&
		    mx_within((struct mx_range){ range.offset, range.length }, locks) &&
		    (!best.length || locks.len < best.length))
			best = (struct range){ locks.start, locks.len };
	}

	return best;
}

static void print_line(const char *key, const char *value)
{
	printf("%-12s %s\n", key, value);
}

static void print_files(const char *dir)
{
	static const char *const files[] = {
		"macronix/level", "spi-nor/partname", "spi-nor/jedec_id", "macronix/read_mode",
		"macronix/clock_hz", "macronix/protection", "macronix/tb", "macronix/otp_lock",
		"macronix/spb_freeze", "macronix/spb_mode",
	};
	char text[64];
	size_t i;

	for (i = 0; i < ARRAY_SIZE(files); i++)
		if (read_line(dir, files[i], text, sizeof(text)))
			print_line(strchr(files[i], '/') + 1, text);
}

static void print_sfdp(const unsigned char *sfdp, ssize_t len)
{
	ssize_t i;

	if (len <= 0)
		print_line("sfdp", "none: the chip has none, or this kernel has not read it");

	for (i = 0; i < len; i++) {
		if (!(i % 32))
			printf("sfdp %03zx     ", (size_t)i);
		printf("%02x%s", sfdp[i], i % 32 == 31 || i == len - 1 ? "\n" : "");
	}
}

/* For a chip whose ID no part with a fingerprint has. */
static const struct mx_part *nearest_of_all(const __le32 *sfdp)
{
	const struct mx_part *part, *nearest = NULL;
	struct mx_difference first;

	for (part = mx_parts; part < mx_parts + mx_n_parts; part++)
		if (part->sfdp && (!nearest || mx_compare_sfdp(part, sfdp, MX_EVERY_BIT, &first) <
					       mx_compare_sfdp(nearest, sfdp, MX_EVERY_BIT, &first)))
			nearest = part;

	return nearest;
}

static void print_differences(const struct mx_part *part, const __le32 *sfdp)
{
	unsigned int shown, left;
	__le32 rest[MX_SFDP_MAX / 4];
	struct mx_difference first;

	memcpy(rest, sfdp, sizeof(rest));
	for (shown = 0; (left = mx_compare_sfdp(part, rest, MX_EVERY_BIT, &first)); shown++) {
		if (shown == DIFFERENCES_SHOWN) {
			printf("%-12s in %u more dwords of SFDP\n", "differs", left);
			break;
		}
		printf("%-12s in SFDP at %03xh: %08x, not %08x\n", "differs", first.offset,
		       first.found, first.wanted);
		rest[first.offset / 4] = cpu_to_le32(first.wanted);
	}
}

/* Name each part that the chip could be, and say whether there is any. */
static bool print_fitting(const u8 *id, const __le32 *sfdp)
{
	const struct mx_part *part, *last = NULL;

	mx_for_each_candidate(part, id) {
		if (part->stand_in || (sfdp && !mx_fits(part, sfdp)))
			continue;
		/* A part that is made with and without SFDP has two entries. */
		if (last && !strcmp(last->name, part->name))
			continue;

		printf("%s%s", last ? " or " : "nearest      ", part->name);
		if (part->alias)
			printf(" or %s", part->alias);
		last = part;
	}
	if (last)
		putchar('\n');

	return last;
}

/* @sfdp is NULL if there is none to go by. */
static void print_nearest(const u8 *id, const __le32 *sfdp)
{
	const struct mx_part *part;

	if (print_fitting(id, sfdp)) {
		print_line("differs", sfdp && mx_match(id, sfdp) ? "in nothing" :
				      "unknown: only the ID could be compared");
		return;
	}
	if (!sfdp) {
		print_line("nearest", "none: no known part has this ID");
		return;
	}

	part = mx_nearest(id, sfdp) ?: nearest_of_all(sfdp);
	print_line("nearest", part->name);
	if (memcmp(id, part->id, MX_ID_LEN))
		printf("%-12s in its ID: %02x%02x%02x, not %02x%02x%02x\n", "differs",
		       id[0], id[1], id[2], part->id[0], part->id[1], part->id[2]);
	print_differences(part, sfdp);
}

/* Print why the driver last left @spi to the generic entry, and any hint that it logged. */
static bool print_logged_reason(const char *spi)
{
	int size = klogctl(SYSLOG_SIZE_BUFFER, NULL, 0);
	char *log = size > 0 ? calloc(1, size + 1) : NULL;
	char *line, *rest = log, *reason = NULL, *hint = NULL;
	char prefix[96];
	bool found;

	snprintf(prefix, sizeof(prefix), " %s: ", spi);
	if (log && klogctl(SYSLOG_READ_ALL, log, size) < 0)
		rest = NULL;

	while ((line = strsep(&rest, "\n"))) {
		char *start = strstr(line, prefix), *end = strstr(line, LEFT_TO_STOCK);

		if (start && end) {
			*end = '\0';
			reason = start + strlen(prefix);
			hint = NULL;
		} else if (start && strstr(start, ASKS_FOR_NAME)) {
			hint = start + strlen(prefix);
		}
	}
	if (reason)
		print_line("reason", reason);
	if (hint)
		print_line("hint", hint);
	found = reason || hint;
	free(log);

	return found;
}

static void print_reason(const char *dir)
{
	char text[8];

	if (!read_line(PARAMETERS, "macronix_one_time", text, sizeof(text)) &&
	    !read_line(PARAMETERS, "macronix_parts", text, sizeof(text)))
		print_line("reason", "this kernel's spi-nor has no Macronix driver");
	else if (!print_logged_reason(strrchr(dir, '/') + 1))
		print_line("reason", "not in the kernel's log now; rebind the chip, as root");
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

/* @dir is that of the SPI device. */
void print_identity(const char *dir)
{
	static __le32 sfdp[SFDP_MAX / 4];
	u8 id[MX_ID_LEN] = { 0 };
	char text[64];
	ssize_t len;
	bool in_full, whole_id;

	in_full = read_line(dir, "macronix/clock_hz", text, sizeof(text));
	print_line("driver", in_full ? "macronix" : "generic");
	print_files(dir);

	/* A chip reads like this beyond its tables. */
	memset(sfdp, 0xff, sizeof(sfdp));
	len = read_file(dir, "spi-nor/sfdp", sfdp, sizeof(sfdp));
	print_sfdp((const unsigned char *)sfdp, len);

	if (!read_line(dir, "spi-nor/jedec_id", text, sizeof(text)))
		return;
	whole_id = sscanf(text, "%2hhx%2hhx%2hhx", &id[0], &id[1], &id[2]) == MX_ID_LEN ||
		   complete_id(id, sfdp);

	if (whole_id)
		print_nearest(id, len > 0 ? sfdp : NULL);
	else
		print_line("nearest", "unknown: this kernel shows only the start of the ID");
	if (!in_full && (whole_id ? !!mx_next_candidate(id, NULL) : id[0] == MX_MAKER_ID))
		print_reason(dir);
}
