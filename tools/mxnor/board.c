// SPDX-License-Identifier: GPL-2.0
/* The board file. Documentation/provisioning.md describes it; nothing here looks at the chip. */

#include <ctype.h>
#include <errno.h>
#include <libconfig.h>
#include <regex.h>
#include <stdlib.h>

#include "job.h"
#include "text.h"

#define BOARD_VERSION	1
#define BOARD_MAX	(64 * 1024)

#define NAMES(...)	((const char *const[]){ __VA_ARGS__, NULL })

static const char *file, *source;

/* That line of the file, without its end. */
static const char *line_of(int number)
{
	const char *line = source;

	while (--number > 0 && strchr(line, '\n'))
		line = strchr(line, '\n') + 1;

	return format_text("%.*s", (int)strcspn(line, "\n"), line);
}

/* Have the next message name the line of @setting. */
static const char *point_at(const config_setting_t *setting)
{
	unsigned int line = config_setting_source_line(setting);
	const char *where = line ? format_text("%s:%u", file, line) : file;

	fail_context(where);

	return where;
}

static const char *list_names(const char *const *names)
{
	return names[1] ? format_text("%s, %s", names[0], list_names(names + 1)) : names[0];
}

/* Returns the index of @word. */
static int choose(const char *kind, const char *word, const char *const *names)
{
	int i;

	for (i = 0; names[i]; i++)
		if (!strcmp(word, names[i]))
			return i;

	fail(EXIT_USAGE, "there is no %s '%s' here; %s", kind, word,
	     hint(word, names) ?: format_text("choose from %s", list_names(names)));
}

static void check_keys(const config_setting_t *group, const char *const *known)
{
	int i;

	point_at(group);
	if (!config_setting_is_group(group))
		fail(EXIT_USAGE, "each entry of a list must be in { }");

	for (i = 0; i < config_setting_length(group); i++) {
		const config_setting_t *member = config_setting_get_elem(group, i);

		point_at(member);
		choose("key", config_setting_name(member), known);
	}
}

/* NULL if it is absent and not @required. */
static const config_setting_t *get(const config_setting_t *group, const char *key, int type,
				   bool required)
{
	static const char *const forms[] = {
		[CONFIG_TYPE_INT] = "a number", [CONFIG_TYPE_STRING] = "text in double quotes",
		[CONFIG_TYPE_BOOL] = "true or false", [CONFIG_TYPE_LIST] = "a list in ( )",
	};
	const config_setting_t *member = config_setting_get_member(group, key);

	point_at(member ?: group);
	if (!member && required)
		fail(EXIT_USAGE, "'%s' is missing", key);
	if (member && config_setting_type(member) != type)
		fail(EXIT_USAGE, "'%s' must be %s", key, forms[type]);

	return member;
}

static const char *get_text(const config_setting_t *group, const char *key, bool required)
{
	const config_setting_t *member = get(group, key, CONFIG_TYPE_STRING, required);

	if (member && !*config_setting_get_string(member))
		fail(EXIT_USAGE, "'%s' is empty", key);

	return member ? format_text("%s", config_setting_get_string(member)) : NULL;
}

static bool get_flag(const config_setting_t *group, const char *key, bool required)
{
	const config_setting_t *member = get(group, key, CONFIG_TYPE_BOOL, required);

	return member && config_setting_get_bool(member);
}

/* Is the value of @member written in the form of the regular expression @form? */
static bool is_written_as(const config_setting_t *member, const char *form)
{
	const char *pattern =
		format_text("%s[ \t]*[=:][ \t]*(%s)", config_setting_name(member), form);
	regex_t regex;
	bool matches;

	if (regcomp(&regex, pattern, REG_EXTENDED | REG_ICASE | REG_NOSUB))
		fail(EXIT_CHIP, "out of memory");
	matches = !regexec(&regex, line_of(config_setting_source_line(member)), 0, NULL, 0);
	regfree(&regex);

	return matches;
}

/* Some versions of libconfig take a leading zero for octal, and some drop bits beyond 32. */
static int get_number(const config_setting_t *group, const char *key, int least, int most)
{
	const config_setting_t *member = get(group, key, CONFIG_TYPE_INT, true);
	int number = config_setting_get_int(member);

	if (is_written_as(member, "0[0-9]"))
		fail(EXIT_USAGE, "'%s' starts with a zero; leave that out, or write 0x for hex",
		     key);
	if (number < least || number > most || is_written_as(member, "[0-9]{10}|0x[0-9a-f]{9}"))
		fail(EXIT_USAGE, "'%s' must be from %d to %d", key, least, most);

	return number;
}

/* Returns how many entries the list has. */
static size_t get_list(const config_setting_t *root, const char *key, size_t most,
		       const config_setting_t **list)
{
	*list = get(root, key, CONFIG_TYPE_LIST, false);
	if (*list && (size_t)config_setting_length(*list) > most)
		fail(EXIT_USAGE, "'%s' has more than %zu entries", key, most);

	return *list ? config_setting_length(*list) : 0;
}

/* An image is found from the board file's own directory. */
static const char *beside_file(const char *path)
{
	const char *slash = strrchr(file, '/');

	if (*path == '/')
		return path;

	return slash ? format_text("%.*s/%s", (int)(slash - file), file, path) :
		       format_text("./%s", path);
}

static void parse_target(struct target *target, const config_setting_t *group)
{
	const char *range, *image, *protection;

	check_keys(group, NAMES("name", "range", "image", "sha256", "protection", "raw",
				"keep_rest", "initial"));
	range = get_text(group, "range", false);
	if (range && !parse_range(range + (*range == '@'), &target->range))
		fail(EXIT_USAGE, "'range' must be like \"0x10000+64K\"");
	target->place = get_text(group, "name", !range);
	if (range && target->place)
		fail(EXIT_USAGE, "give 'name' or 'range', not both");
	if (range)
		target->place =
			format_text(RANGE_FORMAT, target->range.offset, target->range.length);

	protection = get_text(group, "protection", false);
	target->protection = protection ? choose("protection", protection, protection_names) :
					  PROTECT_AS_IS;
	target->sha256 = get_text(group, "sha256", false);
	target->raw = get_flag(group, "raw", false);
	target->keep_rest = get_flag(group, "keep_rest", false);
	target->initial = get_flag(group, "initial", false);
	image = get_text(group, "image", !protection || target->sha256);
	target->path = image ? beside_file(image) : NULL;
	target->where = point_at(group);
}

static void parse_field(struct field *field, const config_setting_t *group)
{
	const char *value;

	check_keys(group, NAMES("type", "name", "offset", "length", "value"));
	field->type =
		choose("type", get_text(group, "type", true), NAMES("serial", "mac", "bytes"));
	if (field->type == FIELD_SERIAL) {
		check_keys(group, NAMES("type"));
		field->name = "serial";
		field->range = (struct range){ SERIAL_OFFSET, 1 };
	} else {
		if (field->type == FIELD_MAC)
			check_keys(group, NAMES("type", "name", "offset"));
		field->name = get_text(group, "name", true);
		if (strchr(field->name, '=') || !strcmp(field->name, "serial"))
			fail(EXIT_USAGE, "a name cannot be 'serial', or have '=' in it");
		field->range.offset = get_number(group, "offset", 0, OTP_MAX - 1);
		field->range.length = field->type == FIELD_MAC ? MAC_LENGTH :
				      get_number(group, "length", 1, OTP_MAX);
	}

	value = get_text(group, "value", false);
	if (value)
		field_set(field, value);
	field->where = point_at(group);
}

static void parse_otp(struct job *into, const config_setting_t *root)
{
	const config_setting_t *list;
	size_t i, count = get_list(root, "otp", FIELDS_MAX, &list);

	for (; into->n_fields < count; into->n_fields++) {
		struct field *field = &into->fields[into->n_fields];

		parse_field(field, config_setting_get_elem(list, into->n_fields));
		for (i = 0; i < into->n_fields; i++)
			if (!strcmp(field->name, into->fields[i].name))
				fail(EXIT_USAGE, "%s is at %s already", field->name,
				     into->fields[i].where);
	}
	into->lock_otp = get_flag(root, "lock_otp", count);
}

static const struct target *first_with(const struct job *in, enum protection protection)
{
	size_t i;

	for (i = 0; i < in->n_targets; i++)
		if (in->targets[i].protection == protection)
			return &in->targets[i];

	return NULL;
}

static void parse_root(struct job *into, const config_setting_t *root)
{
	const config_setting_t *list;
	size_t count;

	if (config_setting_get_member(root, "version") &&
	    config_setting_get_int(get(root, "version", CONFIG_TYPE_INT, true)) != BOARD_VERSION)
		fail(EXIT_USAGE, "this mxnor reads only version %d", BOARD_VERSION);
	check_keys(root, NAMES("version", "part", "partitions", "otp", "lock_otp", "seal"));
	get(root, "version", CONFIG_TYPE_INT, true);
	into->part = get_text(root, "part", true);
	into->part_where = point_at(config_setting_get_member(root, "part"));

	count = get_list(root, "partitions", TARGETS_MAX, &list);
	for (; into->n_targets < count; into->n_targets++)
		parse_target(&into->targets[into->n_targets],
			     config_setting_get_elem(list, into->n_targets));
	parse_otp(into, root);

	into->seal = choose("seal", get_text(root, "seal", true), seal_names);
	if (into->seal != SEAL_NONE && !first_with(into, PROTECT_SPB))
		fail(EXIT_USAGE,
		     "a seal holds only SPBs, and no partition has protection = \"spb\"");
	if (first_with(into, PROTECT_SPB) && first_with(into, PROTECT_LOCK)) {
		fail_context(first_with(into, PROTECT_LOCK)->where);
		fail(EXIT_USAGE,
		     "SPBs need WPSEL, after which a \"lock\" does not outlast a reset");
	}
	if (!into->n_targets && !into->n_fields) {
		fail_context(file);
		fail(EXIT_USAGE, "it has neither 'partitions' nor 'otp'");
	}
}

static _Noreturn void fail_syntax(const config_t *config)
{
	const char *line = line_of(config_error_line(config));

	while (isprint((unsigned char)*line) || *line == '\t')
		line++;
	fail(EXIT_USAGE, "%s:%d: %s%s", file, config_error_line(config), config_error_text(config),
	     *line ? "; is there a curly quote, a no-break space or a control character?" : "");
}

/* @text ends with a line end, which libconfig needs after a comment. */
void board_parse(struct job *into, const char *path, const char *text)
{
	config_t config;

	file = path;
	source = text;
	/* libconfig would look for that file in the working directory, and not decode it. */
	if (strstr(text, "@include"))
		fail(EXIT_USAGE, "%s: a board file cannot have @include", file);

	config_init(&config);
	if (!config_read_string(&config, text))
		fail_syntax(&config);
	parse_root(into, config_root_setting(&config));
	config_destroy(&config);
	fail_context(NULL);
}

void board_read(struct job *into, const char *path)
{
	static char bytes[BOARD_MAX + 1], text[DECODED_SIZE(BOARD_MAX)];
	const char *problem, *what = format_text("the board file %s", path);
	ssize_t length = read_fully(open_input(path, what), bytes, sizeof(bytes));

	if (length < 0)
		fail(EXIT_USAGE, "cannot read %s: %s", what, strerror(errno));
	if (length > BOARD_MAX)
		fail(EXIT_USAGE, "%s is larger than %d KiB", what, BOARD_MAX / 1024);
	problem = decode_text(bytes, length, text);
	if (problem)
		fail(EXIT_USAGE, "%s %s", what, problem);

	board_parse(into, path, format_text("%s\n", text));
}

/* Where the command line names no device: the first partition that the file names. */
const char *board_device(const struct job *from)
{
	const char *path;
	size_t i;

	for (i = 0; i < from->n_targets; i++) {
		if (from->targets[i].range.length)
			continue;
		fail_context(from->targets[i].where);
		path = device_path(from->targets[i].place);
		fail_context(NULL);
		return path;
	}

	fail(EXIT_USAGE, "%s names no partition, so name the device too", file);
}
