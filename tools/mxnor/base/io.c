// SPDX-License-Identifier: GPL-2.0
/* Descriptors, and the small files of sysfs. */

#include <fcntl.h>
#include <glob.h>
#include <unistd.h>

#include "base.h"

#define LINE_LIMIT	1024

/*
 * Call this first. In a program that was started with descriptors 0 to 2 closed, the flash
 * would be opened as one of them, and every message would be written into it.
 */
void reserve_standard_descriptors(void)
{
	int fd;

	do {
		fd = open("/dev/null", O_RDWR);
		/* Without /dev/null, anything that refuses writes will do. */
		if (fd < 0)
			fd = open("/", O_RDONLY);
		if (fd < 0)
			_exit(1);
	} while (fd <= STDERR_FILENO);
	close(fd);
}

/* Returns less than @size only at the end of the file, and -1 on failure. */
ssize_t read_fully(int fd, void *buffer, size_t size)
{
	size_t length = 0;
	ssize_t got = 1;

	while (length < size && (got = read(fd, (char *)buffer + length, size - length)) > 0)
		length += got;

	return got < 0 ? -1 : (ssize_t)length;
}

bool write_fully(int fd, const void *data, size_t length)
{
	size_t done = 0;
	ssize_t put;

	while (done < length && (put = write(fd, (const char *)data + done, length - done)) > 0)
		done += put;

	return done == length;
}

/* Make the names in @dir outlast a power cut. */
bool sync_directory(const char *dir)
{
	int fd = close_at_end(open(dir, O_RDONLY | O_DIRECTORY | O_CLOEXEC));

	/* JFFS2 writes its directories at once, and answers EINVAL. */
	return fd >= 0 && (!fsync(fd) || errno == EINVAL);
}

/* Returns the length, or -1. */
ssize_t read_file(const char *dir, const char *name, void *buffer, size_t size)
{
	int fd = open(format_text("%s/%s", dir, name), O_RDONLY | O_CLOEXEC);
	ssize_t length;

	if (fd < 0)
		return -1;
	length = read_fully(fd, buffer, size);
	close(fd);

	return length;
}

/* The file's first line, without its end; NULL if the file is missing or empty. */
const char *read_line(const char *dir, const char *name)
{
	char text[LINE_LIMIT] = "";

	if (read_file(dir, name, text, sizeof(text) - 1) <= 0)
		return NULL;

	return format_text("%.*s", (int)strcspn(text, "\n"), text);
}

bool read_number(const char *dir, const char *name, u32 *value)
{
	return parse_number(read_line(dir, name) ?: "", value);
}

/* The paths that match a shell pattern, sorted. */
struct words find_paths(const char *pattern)
{
	struct words paths = { 0 };
	glob_t found = { 0 };

	glob(pattern, 0, NULL, &found);
	for_each(path, found.gl_pathv, found.gl_pathc)
		*APPEND(paths.word, paths.count) = format_text("%s", *path);
	globfree(&found);

	return paths;
}

/* As GNU's basename(), which musl lacks. */
const char *last_component(const char *path)
{
	return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}
