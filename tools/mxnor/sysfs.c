// SPDX-License-Identifier: GPL-2.0
/* Reading sysfs. */

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "range.h"
#include "sysfs.h"

/* Returns the length, or -1. */
ssize_t read_file(const char *dir, const char *name, void *buf, size_t size)
{
	char path[PATH_MAX + 32];
	ssize_t len;
	int fd;

	snprintf(path, sizeof(path), "%s/%s", dir, name);
	fd = open(path, O_RDONLY);
	if (fd < 0)
		return -1;
	len = read(fd, buf, size);
	close(fd);

	return len;
}

/* The first line, without its end. */
bool read_line(const char *dir, const char *name, char *text, size_t size)
{
	ssize_t len = read_file(dir, name, text, size - 1);

	if (len <= 0)
		return false;
	text[len] = '\0';
	text[strcspn(text, "\n")] = '\0';

	return true;
}

bool read_number(const char *dir, const char *name, uint32_t *value)
{
	char text[32];

	return read_line(dir, name, text, sizeof(text)) && parse_number(text, value);
}

/* The directory of the SPI NOR device behind @mtd, under any driver. @dir holds PATH_MAX. */
bool find_spi_nor(dev_t mtd, char *dir)
{
	char link[64], id[32];

	snprintf(link, sizeof(link), "/sys/dev/char/%u:%u", major(mtd), minor(mtd));
	if (!realpath(link, dir))
		return false;

	while (*dir && !read_line(dir, "spi-nor/jedec_id", id, sizeof(id)))
		*strrchr(dir, '/') = '\0';

	return *dir;
}
