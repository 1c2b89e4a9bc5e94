// SPDX-License-Identifier: GPL-2.0
/* Ranges, maps and text in JSON, and back. */

#include <time.h>

#include "files.h"

static void release(void *object)
{
	json_object_put(object);
}

/* @object, and all that is put into it, lasts until the command ends. */
json_object *json_keep(json_object *object)
{
	at_end(release, object);

	return object;
}

/* NULL gives null. JSON must be UTF-8, which the name of a file or a partition need not be. */
json_object *json_text(const char *text)
{
	char *copy;

	if (!text || is_utf8(text))
		return text ? json_object_new_string(text) : NULL;

	copy = format_text("%s", text);
	for (char *at = copy; *at; at++)
		*at = *at & 0x80 ? '?' : *at;

	return json_object_new_string(copy);
}

void json_put_text(json_object *object, const char *key, const char *text)
{
	json_put(object, key, json_text(text));
}

void json_put_number(json_object *object, const char *key, s64 number)
{
	json_put(object, key, json_object_new_int64(number));
}

void json_put_bool(json_object *object, const char *key, bool value)
{
	json_put(object, key, json_object_new_boolean(value));
}

/* Which mxnor has made @object, and when. */
void json_put_origin(json_object *object)
{
	time_t now = time(NULL);
	char text[32];

	strftime(text, sizeof(text), "%Y-%m-%dT%H:%M:%SZ", gmtime(&now));
	json_put_text(object, "tool_version", VERSION);
	json_put_text(object, "time", text);
}

json_object *json_range(const struct hardware *hw, struct mx_range range)
{
	json_object *object = json_object_new_object(), *names = json_object_new_array();

	for_each(partition, hw->partitions, hw->n_partitions)
		if (!partition->is_chip && mx_overlaps(partition->range, range))
			json_object_array_add(names, json_text(partition->name));

	json_put_number(object, "offset", range.start);
	json_put_number(object, "length", range.len);
	json_put(object, "partitions", names);

	return object;
}

/* The ranges of @map that have @bit. */
json_object *json_runs(const struct hardware *hw, const u8 *map, u8 bit)
{
	json_object *runs = json_object_new_array();

	for_each_run(run, map, whole_chip(hw), bit, bit)
		json_object_array_add(runs, json_range(hw, run));

	return runs;
}

/* @object as one line, with its end. */
const char *json_line(json_object *object)
{
	return format_text("%s\n", json_object_to_json_string_ext(object, JSON_C_TO_STRING_PLAIN |
								  JSON_C_TO_STRING_NOSLASHESCAPE));
}

void json_print(json_object *object)
{
	puts(json_object_to_json_string_ext(object, JSON_C_TO_STRING_PRETTY |
							    JSON_C_TO_STRING_SPACED |
							    JSON_C_TO_STRING_NOSLASHESCAPE));
}

/* NULL if @text is not JSON. */
json_object *json_parse(const char *text)
{
	json_object *object = json_tokener_parse(text);

	return object ? json_keep(object) : NULL;
}

/* This and the next two read mxnor's own files back. */
json_object *json_member(json_object *object, const char *key, json_type type)
{
	json_object *member;

	if (!json_object_object_get_ex(object, key, &member) || !json_object_is_type(member, type))
		stop(EXIT_USAGE, "it is damaged: there is no %s '%s'", json_type_to_name(type),
		     key);

	return member;
}

struct mx_range json_to_range(const struct hardware *hw, json_object *object)
{
	s64 offset = json_object_get_int64(json_member(object, "offset", json_type_int));
	s64 length = json_object_get_int64(json_member(object, "length", json_type_int));

	if (offset < 0 || length <= 0 || length > hw->size - offset)
		stop(EXIT_USAGE, "it is damaged: a range lies outside the chip");

	return RANGE(offset, length);
}

/* Set @bit in @map for each range of the list @key. */
void json_to_map(const struct hardware *hw, json_object *object, const char *key, u8 *map, u8 bit)
{
	json_object *list = json_member(object, key, json_type_array);

	for (size_t i = 0; i < json_object_array_length(list); i++)
		map_assign(map, json_to_range(hw, json_object_array_get_idx(list, i)), bit, true);
}
