// SPDX-License-Identifier: GPL-2.0
/* Our values in JSON. */

#include <stdlib.h>
#include <time.h>

#include "text.h"

/* NULL gives null. JSON must be UTF-8, which the name of a file or a partition need not be. */
json_object *json_text(const char *text)
{
	json_object *string;
	char *copy, *at;

	if (!text)
		return NULL;

	copy = need_memory(strdup(text));
	if (!is_utf8(text))
		for (at = copy; *at; at++)
			*at = *at & 0x80 ? '?' : *at;
	string = json_object_new_string(copy);
	free(copy);

	return string;
}

void json_put(json_object *object, const char *key, json_object *value)
{
	json_object_object_add(need_memory(object), key, value);
}

void json_put_text(json_object *object, const char *key, const char *text)
{
	json_put(object, key, json_text(text));
}

void json_put_number(json_object *object, const char *key, int64_t number)
{
	json_put(object, key, json_object_new_int64(number));
}

void json_put_bool(json_object *object, const char *key, bool value)
{
	json_put(object, key, json_object_new_boolean(value));
}

/* Who has made @object, and when. */
void json_put_origin(json_object *object)
{
	time_t now = time(NULL);
	char text[32];

	strftime(text, sizeof(text), "%Y-%m-%dT%H:%M:%SZ", gmtime(&now));
	json_put_text(object, "tool_version", VERSION);
	json_put_text(object, "time", text);
}

json_object *json_range(const struct chip *chip, struct range range)
{
	json_object *object = json_object_new_object(), *names = json_object_new_array();
	size_t i;

	for (i = 0; i < chip->n_mtds; i++)
		if (chip->mtds[i].is_partition && range_common(chip->mtds[i].range, range))
			json_object_array_add(names, json_text(chip->mtds[i].name));

	json_put_number(object, "offset", range.offset);
	json_put_number(object, "length", range.length);
	json_put(object, "partitions", names);

	return object;
}

/* The ranges of the map that have one of @flags. */
json_object *json_runs(const struct chip *chip, uint32_t flags)
{
	json_object *runs = json_object_new_array();
	struct mxnor_unit run;
	size_t at = 0;

	while (chip_next_run(chip, &at, flags, &run))
		if (run.flags)
			json_object_array_add(runs, json_range(chip, unit_range(&run)));

	return runs;
}

void json_print(json_object *object)
{
	puts(json_object_to_json_string_ext(object, JSON_C_TO_STRING_PRETTY |
							    JSON_C_TO_STRING_SPACED |
							    JSON_C_TO_STRING_NOSLASHESCAPE));
}

/* This and the rest read our own files back. */
json_object *json_member(json_object *object, const char *key, json_type type)
{
	json_object *member;

	if (!json_object_object_get_ex(object, key, &member) || !json_object_is_type(member, type))
		fail(EXIT_USAGE, "it is damaged: there is no %s '%s'", json_type_to_name(type),
		     key);

	return member;
}

struct range json_to_range(const struct chip *chip, json_object *object)
{
	int64_t offset = json_object_get_int64(json_member(object, "offset", json_type_int));
	int64_t length = json_object_get_int64(json_member(object, "length", json_type_int));

	if (offset < 0 || length <= 0 || length > chip->info.size - offset)
		fail(EXIT_USAGE, "it is damaged: a range lies outside the chip");

	return (struct range){ offset, length };
}

/* Mark the list "spbs" of @object in the map, as UNIT_WANTED. */
void json_mark_wanted(struct chip *chip, json_object *object)
{
	json_object *spbs = json_member(object, "spbs", json_type_array);
	size_t i;

	for (i = 0; i < json_object_array_length(spbs); i++) {
		struct range range = json_to_range(chip, json_object_array_get_idx(spbs, i));

		chip_mark(chip, range, UNIT_WANTED, true);
	}
}
