// SPDX-License-Identifier: GPL-2.0
/*
 * The SPBs that a chip is to have, kept in a file from before they are cleared until they are
 * all set again. The chip itself remembers nothing of them, and has no room to spare.
 */

#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "text.h"

#define INTENT_VERSION	1
#define INTENT_MAX	(256 * 1024)

static const char *chosen_dir(void)
{
	const char *dir = getenv("MXNOR_STATE_DIR");

	return dir && *dir ? dir : NULL;
}

static const char *state_dir(void)
{
	return chosen_dir() ?: STATE_DIR;
}

static char *path_of(const struct chip *chip)
{
	return format_text("%s/%s.json", state_dir(), chip->spi);
}

/* Why no such file can be kept, or NULL. A directory that the user names is taken to last. */
const char *intent_obstacle(void)
{
	const char *dir = state_dir();
	struct statfs fs;

	if ((mkdir(dir, 0755) && errno != EEXIST) || access(dir, W_OK) || statfs(dir, &fs))
		return format_text("%s cannot be written (%s)", dir, strerror(errno));
	if (!chosen_dir() &&
	    ((uint32_t)fs.f_type == TMPFS_MAGIC || (uint32_t)fs.f_type == RAMFS_MAGIC))
		return format_text("%s is in RAM", dir);

	return NULL;
}

static bool sync_dir(const char *dir)
{
	int fd = open(dir, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	/* JFFS2 writes its directories at once, and so cannot sync one. */
	bool synced = fd >= 0 && (!fsync(fd) || errno == EINVAL);

	if (fd >= 0)
		close(fd);

	return synced;
}

/* The units marked UNIT_WANTED. The file is whole or absent, whenever the power fails. */
void intent_save(const struct chip *chip)
{
	const char *text, *path = path_of(chip), *draft = format_text("%s.new", path);
	int fd = open(draft, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);
	json_object *intent = json_object_new_object();

	json_put_number(intent, "version", INTENT_VERSION);
	json_put_text(intent, "part", chip->info.part);
	json_put(intent, "spbs", json_runs(chip, UNIT_WANTED));
	text = format_text("%s\n", json_object_to_json_string(intent));

	if (fd < 0 || !write_fully(fd, text, strlen(text)) || fsync(fd) || close(fd) ||
	    rename(draft, path) || !sync_dir(state_dir()) ||
	    !sync_dir(format_text("%s/..", state_dir())))
		fail(EXIT_CHIP, "cannot record the SPBs in %s: %s; none was cleared", path,
		     strerror(errno));
}

void intent_parse(struct chip *chip, const char *text)
{
	json_object *intent = json_tokener_parse(text);

	if (json_object_get_int(json_member(intent, "version", json_type_int)) != INTENT_VERSION)
		fail(EXIT_STATE, "it is from a newer mxnor; finish the update with that");
	if (!is_part(chip, json_object_get_string(json_member(intent, "part", json_type_string))))
		fail(EXIT_STATE, "it is about another chip; remove it");

	json_mark_wanted(chip, intent);
	json_object_put(intent);
}

/* Add what a command that was cut short has left, if anything, to the wanted units. */
void intent_load(struct chip *chip)
{
	const char *path = path_of(chip);
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	char *text;

	if (fd < 0 && (errno == ENOENT || errno == ENOTDIR))
		return;

	text = need_memory(calloc(INTENT_MAX + 1, 1));
	if (fd < 0 || read_fully(fd, text, INTENT_MAX) < 0)
		fail(EXIT_CHIP, "cannot read %s: %s", path, strerror(errno));
	close(fd);

	fail_context(path);
	intent_parse(chip, text);
	fail_context(NULL);
	free(text);
}

void intent_forget(const struct chip *chip)
{
	if (!unlink(path_of(chip)))
		sync_dir(state_dir());
}
