// SPDX-License-Identifier: GPL-2.0
/* Prints the manual's table of parts from the driver's own. */

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "parts.h"

static void print_upper(const char *name)
{
	for (; *name; name++)
		putchar(toupper(*name));
}

static void print_name(const struct mx_part *part)
{
	const struct mx_part *first = mx_parts;

	while (strcmp(first->name, part->name))
		first++;

	fputs("| ", stdout);
	print_upper(part->name);
	if (part->alias) {
		fputs(", ", stdout);
		print_upper(part->alias);
	}
	if (first != part)
		fputs(" with other tables", stdout);
}

static void print_size(u32 bytes)
{
	if (bytes < SZ_1M)
		printf(" | %u KiB", bytes / 1024);
	else
		printf(" | %u MiB", bytes / SZ_1M);
}

static void print_reads(const struct mx_part *part)
{
	printf(" | %u", part->mhz);
	if (part->mhz_high)
		printf(" (%u)", part->mhz_high);
	printf(" | %s%s", part->latency[MX_READ_1_4_4] ? "quad" : "dual",
	       part->latency[MX_READ_1_4_4_DTR] ? ", DTR" : "");
	printf(" | %s", part->family->features & MX_HAS_SUSPEND ? "yes" : "");
}

static const char *unit_locks(u32 features)
{
	if (features & MX_HAS_PASSWORD)
		return "SPBs, password";
	if (features & MX_HAS_LOCKDOWN)
		return "SPBs, sealed for good";
	if (features & MX_HAS_SPB)
		return "SPBs";

	return features & MX_HAS_WPSEL ? "volatile" : "";
}

static void print_row(const struct mx_part *part)
{
	const struct mx_otp_layout *otp = &part->family->otp;

	print_name(part);
	print_size(part->size);
	printf(" | %s", !part->opt_in ? "default" : part->sfdp ? "opt-in" : "by name");
	print_reads(part);
	print_size(mx_part_bp_range(part, false, 1).len);
	printf(" | %s | ", unit_locks(part->family->features));
	if (otp->n_regions > 1)
		printf("%u × ", otp->n_regions);
	if (otp->n_regions)
		printf("%u", otp->regions[0].range.len);
	puts(" |");
}

/* The default parts first, then by size and name. */
static int compare(const void *one, const void *other)
{
	const struct mx_part *a = *(const struct mx_part **)one, *b = *(const struct mx_part **)other;

	if (a->opt_in != b->opt_in)
		return a->opt_in - b->opt_in;
	if (a->size != b->size)
		return a->size < b->size ? -1 : 1;

	return strcmp(a->name, b->name) ?: a - b;
}

int main(void)
{
	const struct mx_part *sorted[mx_n_parts];
	unsigned int i, count = 0;

	for (i = 0; i < mx_n_parts; i++)
		if (!mx_parts[i].ambiguous)
			sorted[count++] = &mx_parts[i];
	qsort(sorted, count, sizeof(*sorted), compare);

	puts("| Part | Size | Taken | MHz | Reads | During an erase | Smallest BP lock | Unit locks | OTP, bytes |");
	puts("|---|--:|---|--:|---|---|--:|---|--:|");
	for (i = 0; i < count; i++)
		print_row(sorted[i]);

	return 0;
}
