// SPDX-License-Identifier: GPL-2.0
/*
 * The journal: a file that says, from before an update opens the chip until it has finished,
 * which protection the chip is to have and which range may be torn. The chip itself remembers
 * neither, and has no room to spare.
 *
 * A journal belongs to one chip. Its name has the SPI device and a digest of the chip's serial,
 * or of its OTP area if there is no serial. A chip with a blank OTP area has only the device's
 * name, as had every chip in version 1, which also knew only of SPBs. So has a chip whose OTP area
 * cannot be read; its journal is not marked anonymous, and so still counts if a later read works.
 */

#include <fcntl.h>
#include <unistd.h>

#include "files.h"

#define JOURNAL_VERSION	2
#define JOURNAL_MAX	(256 * 1024)

static const char *state_dir(void)
{
	const char *dir = getenv("MXNOR_STATE_DIR");

	return dir && *dir ? dir : STATE_DIR;
}

static bool is_writable(const char *dir)
{
	return (!mkdir(dir, 0755) || errno == EEXIST) && !access(dir, W_OK);
}

/* Why no journal would outlast a power cut, or NULL. */
const char *journal_obstacle(void)
{
	if (!is_writable(state_dir()))
		return format_text("%s cannot be written (%s)", state_dir(), strerror(errno));
	if (!strcmp(getenv("MXNOR_STATE_LASTS") ?: "", state_dir()))
		return NULL;

	return why_directory_does_not_last(state_dir());
}

static const char *anonymous_path(const struct hardware *hw)
{
	return format_text("%s/%s.json", state_dir(), hw->device);
}

static const char *own_path(const struct observed *seen)
{
	const char *identity = otp_serial(seen->otp) ?: to_hex(seen->otp, OTP_MAX);
	struct sha256_ctx sha256;

	if (is_all(seen->otp, OTP_MAX, 0xff))
		return anonymous_path(seen->hw);

	sha256_init(&sha256);
	sha256_update(&sha256, strlen(identity), (const u8 *)identity);

	return format_text("%s/%s-%.16s.json", state_dir(), seen->hw->device,
			   finish_sha256(&sha256));
}

static bool any_journal_ends_in(const struct hardware *hw, const char *ending)
{
	char *pattern = allocate(2 * strlen(state_dir()) + 1), *end = pattern;

	for (const char *at = state_dir(); *at; *end++ = *at++)
		if (strchr("*?[\\", *at))
			*end++ = '\\';

	return find_paths(format_text("%s/%s%s", pattern, hw->device, ending)).count;
}

/* If not, there is no need to read the OTP area to find the journal. */
bool journal_may_exist(const struct hardware *hw)
{
	return any_journal_ends_in(hw, "*.json");
}

bool journal_may_bear_a_serial(const struct hardware *hw)
{
	return any_journal_ends_in(hw, "-*.json");
}

/* Without a serial, the part and the names of the partitions are all that tells chips apart. */
static bool fits_the_layout(const struct hardware *hw, json_object *journal, const char *key)
{
	json_object *list = json_object_object_get(journal, key), *names, *item;

	for (size_t i = 0; json_object_is_type(list, json_type_array) &&
			   i < json_object_array_length(list); i++) {
		item = json_object_array_get_idx(list, i);
		names = json_keep(json_range(hw, json_to_range(hw, item)));
		if (!hw->external && !json_object_equal(json_object_object_get(names, "partitions"),
							json_object_object_get(item, "partitions")))
			return false;
	}

	return true;
}

/* Add what the journal @text says to @seen, unless it is about another chip. */
void journal_parse(struct observed *seen, const char *text)
{
	json_object *journal = json_parse(text), *torn;
	int version = json_object_get_int(json_member(journal, "version", json_type_int));
	const char *part = json_object_get_string(json_member(journal, "part", json_type_string));
	bool anonymous = version == 1 ||
			 json_object_get_boolean(json_object_object_get(journal, "anonymous"));
	const struct hardware *hw = seen->hw;
	struct unfinished *cut = &seen->cut;

	if (version > JOURNAL_VERSION)
		stop(EXIT_STATE, "it is from a newer mxnor; finish the update with that");
	if (!is_same_part(part, hw->name) ||
	    (anonymous && version > 1 && !is_all(seen->otp, OTP_MAX, 0xff)) ||
	    (anonymous && !(fits_the_layout(hw, journal, "spbs") &&
			    fits_the_layout(hw, journal, "torn"))))
		return;

	cut->exists = true;
	if (has_state(seen, MXNOR_STATE_WPSEL))
		json_to_map(hw, journal, "spbs", cut->map, MAP_SPB);
	if (version == 1)
		return;

	if (!has_state(seen, MXNOR_STATE_WPSEL)) {
		json_to_map(hw, journal, "locked", cut->map, MAP_LOCKED);
		json_to_map(hw, journal, "opened", cut->opened, MAP_LOCKED);
	}
	torn = json_member(journal, "torn", json_type_array);
	for (size_t i = 0; i < json_object_array_length(torn); i++)
		*APPEND(cut->torn, cut->n_torn) = json_to_range(hw, json_object_array_get_idx(torn, i));
}

static void load(struct observed *seen, const char *path)
{
	int fd = close_at_end(open(path, O_RDONLY | O_CLOEXEC));
	char *text;

	if (seen->cut.exists || (fd < 0 && errno == ENOENT))
		return;

	text = allocate(JOURNAL_MAX + 1);
	if (fd < 0 || read_fully(fd, text, JOURNAL_MAX) < 0)
		stop(EXIT_CHIP, "cannot read %s: %s", path, strerror(errno));
	stop_context(path);
	journal_parse(seen, text);
	stop_context(NULL);
	seen->cut.path = seen->cut.exists ? path : NULL;
}

/* The OTP area must have been read. */
void journal_load(struct observed *seen)
{
	load(seen, own_path(seen));
	load(seen, anonymous_path(seen->hw));
}

/* The file is whole or absent, whenever the power fails. */
static void write_journal(const struct observed *seen, const struct unfinished *unfinished,
			  const char *path)
{
	json_object *journal = json_keep(json_object_new_object()), *torn = json_object_new_array();
	const char *text, *draft = format_text("%s.new", path);
	const struct hardware *hw = seen->hw;
	int fd;

	json_put_number(journal, "version", JOURNAL_VERSION);
	json_put_text(journal, "part", hw->name);
	json_put_bool(journal, "anonymous",
		      !strcmp(path, anonymous_path(hw)) && !seen->otp_unreadable);
	json_put(journal, "spbs", json_runs(hw, unfinished->map, MAP_SPB));
	json_put(journal, "locked", json_runs(hw, unfinished->map, MAP_LOCKED));
	json_put(journal, "opened", json_runs(hw, unfinished->opened, MAP_LOCKED));
	for_each(range, unfinished->torn, unfinished->n_torn)
		json_object_array_add(torn, json_range(hw, *range));
	json_put(journal, "torn", torn);
	text = json_line(journal);

	fd = close_at_end(open(draft, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644));
	if (fd < 0 || !write_fully(fd, text, strlen(text)) || fsync(fd) || rename(draft, path) ||
	    !sync_directory(state_dir()) || !sync_directory(format_text("%s/..", state_dir())))
		stop(EXIT_CHIP, "cannot write the journal %s: %s", path, strerror(errno));
}

/*
 * Write the journal, or remove it if nothing is unfinished. The judge has decided whether a
 * command may do without one, so a directory that cannot be written is no failure here.
 */
void journal_save(struct observed *seen, const struct unfinished *unfinished)
{
	const char *earlier = seen->cut.path, *path = unfinished->exists ? own_path(seen) : NULL;

	if (!is_writable(state_dir()))
		return;

	if (path)
		write_journal(seen, unfinished, path);
	if (earlier && strcmp(earlier, path ?: "") && !unlink(earlier))
		sync_directory(state_dir());
	seen->cut.path = path;
}
