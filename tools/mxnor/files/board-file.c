// SPDX-License-Identifier: GPL-2.0
/* The board file. Documentation/board-file.md describes it. */

#include <libconfig.h>

#include "files.h"

#define BOARD_VERSION	1
#define BOARD_MAX	(64 * 1024)
#define ENTRIES_MAX	64
#define FIELDS_MAX	32

#define NAMES(...)	((const char *const[]){ __VA_ARGS__, NULL })

const char *const protection_names[] = { "none", "lock", "spb", NULL };
const char *const seal_names[] = { "none", "password", "forever", NULL };

/* Have the next failure name the line of @setting. The root's hook is the file's path. */
static const char *point_at(const config_setting_t *setting)
{
	const char *path = config_setting_get_hook(config_root_setting(setting->config));
	unsigned int line = config_setting_source_line(setting);
	const char *where = line ? format_text("%s:%u", path, line) : path;

	stop_context(where);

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

	stop(EXIT_USAGE, "there is no %s '%s' here; %s", kind, word,
	     hint(word, names) ?: format_text("choose from %s", list_names(names)));
}

static void check_keys(const config_setting_t *group, const char *const *known)
{
	int i;

	point_at(group);
	if (!config_setting_is_group(group))
		stop(EXIT_USAGE, "each entry of a list must be in { }");

	for (i = 0; i < config_setting_length(group); i++) {
		const config_setting_t *member = config_setting_get_elem(group, i);

		point_at(member);
		choose("key", config_setting_name(member), known);
	}
}

/* NULL if the key is absent and not @required. */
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
		stop(EXIT_USAGE, "'%s' is missing", key);
	if (member && config_setting_type(member) != type)
		stop(EXIT_USAGE, "'%s' must be %s", key, forms[type]);

	return member;
}

static const char *get_text(const config_setting_t *group, const char *key, bool required)
{
	const config_setting_t *member = get(group, key, CONFIG_TYPE_STRING, required);

	if (member && !*config_setting_get_string(member))
		stop(EXIT_USAGE, "'%s' is empty", key);

	return member ? format_text("%s", config_setting_get_string(member)) : NULL;
}

static bool get_flag(const config_setting_t *group, const char *key, bool required)
{
	const config_setting_t *member = get(group, key, CONFIG_TYPE_BOOL, required);

	return member && config_setting_get_bool(member);
}

static u32 get_number(const config_setting_t *group, const char *key, int least, int most)
{
	int number = config_setting_get_int(get(group, key, CONFIG_TYPE_INT, true));

	if (number < least || number > most)
		stop(EXIT_USAGE, "'%s' must be from %d to %d", key, least, most);

	return number;
}

/* Returns how many entries the list has. */
static size_t get_list(const config_setting_t *root, const char *key, size_t most,
		       const config_setting_t **list)
{
	*list = get(root, key, CONFIG_TYPE_LIST, false);
	if (*list && (size_t)config_setting_length(*list) > most)
		stop(EXIT_USAGE, "'%s' has more than %zu entries", key, most);

	return *list ? config_setting_length(*list) : 0;
}

/* An image is found from the board file's own directory. */
static const char *beside(const char *file, const char *path)
{
	const char *slash = strrchr(file, '/');

	if (*path == '/')
		return path;

	return slash ? format_text("%.*s/%s", (int)(slash - file), file, path) :
		       format_text("./%s", path);
}

/* The copy takes what it does not say itself from the earlier entry that it names. */
static void parse_copy(struct board_file *file, struct entry *entry, const char *name)
{
	for (struct entry *original = file->entries; original < entry; original++) {
		if (strcmp(original->name, name))
			continue;
		original->copies = original->copies ?: original - file->entries + 1;
		*entry = *original;
		return;
	}

	stop(EXIT_USAGE, "no entry above this one is called '%s'", name);
}

static void parse_place(struct entry *entry, const config_setting_t *group)
{
	const char *range = get_text(group, "range", false);

	entry->range = RANGE(0, 0);
	if (range && !parse_range(range + (*range == '@'), &entry->range))
		stop(EXIT_USAGE, "'range' must be like \"0x10000+64K\"");
	entry->name = get_text(group, "name", !range) ?:
		      format_text(RANGE_FORMAT, entry->range.start, entry->range.len);
}

static void parse_contents(struct board_file *file, struct entry *entry,
			   const config_setting_t *group)
{
	const char *image = get_text(group, "image", false);
	const char *sha256 = get_text(group, "sha256", false);
	bool has_length = config_setting_get_member(group, "length");

	if (image || sha256 || has_length) {
		entry->sha256 = sha256 ? parse_sha256(sha256) : NULL;
		entry->path = image ? beside(file->path, image) : NULL;
		entry->length = has_length ? get_number(group, "length", 1, SZ_1G) : 0;
	}
	point_at(group);
	if (!image && !sha256 != !has_length)
		stop(EXIT_USAGE, "without 'image', give both 'sha256' and 'length'");
	if (!entry->path && !entry->sha256 && entry->protection == PROTECT_AS_IS &&
	    !entry->range.len && !entry->updated_by)
		stop(EXIT_USAGE, "'image' is missing");

	/* Files from before the key copy_of say the same by giving two entries one image. */
	for (struct entry *other = file->entries; other < entry && !entry->copies; other++) {
		if (entry->path && other->path && !strcmp(entry->path, other->path) &&
		    !entry->initial && !other->initial) {
			other->copies = other->copies ?: other - file->entries + 1;
			entry->copies = other->copies;
		}
	}
}

static void parse_entry(struct board_file *file, const config_setting_t *group)
{
	struct entry *entry = APPEND(file->entries, file->n_entries);
	const char *text;

	check_keys(group, NAMES("name", "range", "image", "sha256", "length", "protection", "raw",
				"keep_rest", "initial", "copy_of", "updated_by"));
	entry->protection = PROTECT_AS_IS;
	text = get_text(group, "copy_of", false);
	if (text)
		parse_copy(file, entry, text);
	parse_place(entry, group);

	text = get_text(group, "protection", false);
	if (text)
		entry->protection = choose("protection", text, protection_names);
	entry->updated_by = get_text(group, "updated_by", false) ?: entry->updated_by;
	if (entry->updated_by && entry->protection == PROTECT_SPB)
		stop(EXIT_USAGE, "%s could not write through SPBs", entry->updated_by);
	entry->raw |= get_flag(group, "raw", false);
	entry->keep_rest |= get_flag(group, "keep_rest", false);
	entry->initial |= get_flag(group, "initial", false) || entry->updated_by;
	parse_contents(file, entry, group);
	entry->where = point_at(group);
}

static void parse_field(struct board_file *file, const config_setting_t *group)
{
	struct field *field = APPEND(file->fields, file->n_fields);
	const char *value;

	check_keys(group, NAMES("type", "name", "offset", "length", "value"));
	field->type =
		choose("type", get_text(group, "type", true), NAMES("bytes", "mac", "serial"));
	if (field->type == FIELD_SERIAL) {
		check_keys(group, NAMES("type"));
		*field = serial_field();
	} else {
		if (field->type == FIELD_MAC)
			check_keys(group, NAMES("type", "name", "offset"));
		field->name = get_text(group, "name", true);
		if (strchr(field->name, '=') || !strcmp(field->name, "serial"))
			stop(EXIT_USAGE, "a name cannot be 'serial', or have '=' in it");
		field->range.start = get_number(group, "offset", 0, OTP_MAX - 1);
		field->range.len = field->type == FIELD_MAC ? MAC_LENGTH :
				   get_number(group, "length", 1, OTP_MAX);
	}

	value = get_text(group, "value", false);
	if (value)
		field_set(field, value);
	field->where = point_at(group);
	for (const struct field *other = file->fields; other < field; other++)
		if (!strcmp(field->name, other->name))
			stop(EXIT_USAGE, "%s is at %s already", field->name, other->where);
}

static const struct entry *first_with(const struct board_file *file, enum protection protection)
{
	for_each(entry, file->entries, file->n_entries)
		if (entry->protection == protection)
			return entry;

	return NULL;
}

static void parse_root(struct board_file *file, const config_setting_t *root)
{
	const config_setting_t *list;
	size_t count;

	if (config_setting_get_member(root, "version") &&
	    config_setting_get_int(get(root, "version", CONFIG_TYPE_INT, true)) != BOARD_VERSION)
		stop(EXIT_USAGE, "this mxnor reads only version %d", BOARD_VERSION);
	check_keys(root, NAMES("version", "part", "partitions", "otp", "lock_otp", "seal"));
	get(root, "version", CONFIG_TYPE_INT, true);
	file->part = get_text(root, "part", true);
	file->part_where = point_at(config_setting_get_member(root, "part"));

	count = get_list(root, "partitions", ENTRIES_MAX, &list);
	while (file->n_entries < count)
		parse_entry(file, config_setting_get_elem(list, file->n_entries));
	count = get_list(root, "otp", FIELDS_MAX, &list);
	while (file->n_fields < count)
		parse_field(file, config_setting_get_elem(list, file->n_fields));
	file->lock_otp = get_flag(root, "lock_otp", count);

	file->seal = choose("seal", get_text(root, "seal", true), seal_names);
	if (file->seal != SEAL_NONE && !first_with(file, PROTECT_SPB))
		stop(EXIT_USAGE,
		     "a seal holds only SPBs, and no partition has protection = \"spb\"");
	if (first_with(file, PROTECT_SPB) && first_with(file, PROTECT_LOCK)) {
		stop_context(first_with(file, PROTECT_LOCK)->where);
		stop(EXIT_USAGE,
		     "SPBs need WPSEL, after which a \"lock\" does not outlast a reset");
	}
	point_at(root);
	if (!file->n_entries && !file->n_fields)
		stop(EXIT_USAGE, "it has neither 'partitions' nor 'otp'");
}

static void destroy_config(void *config)
{
	config_destroy(config);
}

static const config_setting_t *parse_text(const char *path, const char *text)
{
	config_t *config = allocate(sizeof(*config));

	config_init(config);
	at_end(destroy_config, config);
	if (config_read_string(config, text)) {
		config_setting_set_hook(config_root_setting(config), (void *)path);
		return config_root_setting(config);
	}

	for (int line = 1; line < config_error_line(config) && strchr(text, '\n'); line++)
		text = strchr(text, '\n') + 1;
	while (isprint((unsigned char)*text) || *text == '\t')
		text++;
	stop(EXIT_USAGE, "%s:%d: %s%s", path, config_error_line(config), config_error_text(config),
	     *text && *text != '\n' ?
	     "; is there a curly quote, a no-break space or a control character?" : "");
}

/*
 * Versions of libconfig disagree on some numbers: 0100 is octal in some, and others drop the
 * bits beyond 32. This turns each such word into a fraction, wherever it stands. libconfig then
 * tells the values from the comments and strings, and no key takes a fraction.
 */
static char *mark_unsure_numbers(const char *text)
{
	char *copy = format_text("%s", text);
	size_t length;

	for (char *word = copy; *word; word += length ?: 1) {
		bool hex = !strncasecmp(word, "0x", 2);

		for (length = 0; isalnum((unsigned char)word[length]) || word[length] == '_';)
			length++;
		if (isdigit((unsigned char)*word) &&
		    (hex ? length > 10 : length > 9 || (*word == '0' && length > 1))) {
			memset(word, '0', length);
			word[1] = '.';
		}
	}

	return copy;
}

static void refuse_fractions(const config_setting_t *setting)
{
	if (config_setting_type(setting) == CONFIG_TYPE_FLOAT) {
		point_at(setting);
		stop(EXIT_USAGE,
		     "'%s' must be a whole number of up to 9 digits, with no zero before it; write 0x for hex",
		     config_setting_name(setting) ?: "an element");
	}
	for (int i = 0; i < config_setting_length(setting); i++)
		refuse_fractions(config_setting_get_elem(setting, i));
}

struct board_file *board_file_parse(const char *path, const char *text)
{
	struct board_file *file = allocate(sizeof(*file));
	const config_setting_t *root;

	/* libconfig would look for that file in the working directory, and not decode it. */
	if (strstr(text, "@include"))
		stop(EXIT_USAGE, "%s: a board file cannot have @include", path);
	/* libconfig needs a line end after a comment. */
	text = format_text("%s\n", text);

	file->path = path;
	root = parse_text(path, text);
	refuse_fractions(parse_text(path, mark_unsure_numbers(text)));
	parse_root(file, root);
	stop_context(NULL);

	return file;
}

struct board_file *board_file_read(const char *path)
{
	const char *problem, *what = format_text("the board file %s", path);
	char *text, *bytes = allocate(BOARD_MAX + 1);
	ssize_t length = read_fully(open_input(path, what), bytes, BOARD_MAX + 1);

	if (length < 0)
		stop(EXIT_USAGE, "cannot read %s: %s", what, strerror(errno));
	if (length > BOARD_MAX)
		stop(EXIT_USAGE, "%s is larger than %d KiB", what, BOARD_MAX / 1024);
	problem = decode_text(bytes, length, &text);
	if (problem)
		stop(EXIT_USAGE, "%s %s", what, problem);

	return board_file_parse(path, text);
}
