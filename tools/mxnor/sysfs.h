/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MXNOR_SYSFS_H
#define MXNOR_SYSFS_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

#define PARAMETERS	"/sys/module/spi_nor/parameters"

ssize_t read_file(const char *dir, const char *name, void *buf, size_t size);
bool read_line(const char *dir, const char *name, char *text, size_t size);
bool read_number(const char *dir, const char *name, uint32_t *value);
bool find_spi_nor(dev_t mtd, char *dir);

#endif
