/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MXNOR_DESCRIPTORS_H
#define MXNOR_DESCRIPTORS_H

#include <fcntl.h>
#include <unistd.h>

/*
 * Call this first. In a program that was started with descriptors 0 to 2 closed, the flash
 * would be opened as one of them, and every message would be written into it.
 */
static inline void reserve_standard_descriptors(void)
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

#endif
