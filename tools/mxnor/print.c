// SPDX-License-Identifier: GPL-2.0
/* Words and lists, as text or JSON. */

#include <stdio.h>

#include "tool.h"

void print_word(FILE *out, const char *word, bool json)
{
	if (!json) {
		fputs(word, out);
		return;
	}

	fputc('"', out);
	for (; *word; word++) {
		if (*word == '"' || *word == '\\' || (unsigned char)*word < ' ')
			fprintf(out, "\\u%04x", *word);
		else
			fputc(*word, out);
	}
	fputc('"', out);
}

/* One item of a list that already has @count. */
void print_item(FILE *out, const char *word, unsigned int count, bool json)
{
	if (count)
		fputs(json ? ", " : ",", out);
	print_word(out, word, json);
}

/* List those that @range touches, and return how many they are. */
unsigned int print_partitions(FILE *out, const struct chip *chip, struct range range, bool json)
{
	unsigned int count = 0;
	size_t i;

	for (i = 0; i < chip->n_partitions; i++)
		if (range_common(chip->partitions[i].range, range))
			print_item(out, chip->partitions[i].name, count++, json);

	return count;
}

void print_spbs(FILE *out, const struct chip *chip, const char *prefix)
{
	struct mxnor_unit run;
	size_t at = 0;

	while (chip_next_run(chip, &at, MXNOR_UNIT_SPB, &run)) {
		if (!run.flags)
			continue;
		fprintf(out, "%s" RANGE_FORMAT " ", prefix, run.offset, run.length);
		print_partitions(out, chip, unit_range(&run), false);
		fputc('\n', out);
	}
}
