// SPDX-License-Identifier: GPL-2.0
/* The commands that go by sysfs alone, and so answer whatever the chip is doing. */

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "identity.h"
#include "sysfs.h"
#include "tool.h"

static void find_device(const char *device, char *dir)
{
	if (!find_spi_nor(mtd_number(device), dir))
		fail(EXIT_NO_DEVICE, "%s is not on one SPI NOR chip", device);
}

void cmd_identify(struct chip *chip, const struct options *options)
{
	char dir[PATH_MAX];

	find_device(chip->device, dir);
	printf("%-12s %s\n", "device", strrchr(dir, '/') + 1);
	print_identity(dir);
}

void cmd_health(struct chip *chip, const struct options *options)
{
	char dir[PATH_MAX], text[4096] = "", *rest = text, *value, *key;
	json_object *object = json_object_new_object();

	find_device(chip->device, dir);
	if (read_file(dir, "macronix/health", text, sizeof(text) - 1) <= 0)
		fail(EXIT_NO_DEVICE, "no record is kept of %s; see 'mxnor identify %s'",
		     chip->device, chip->device);

	while ((value = strsep(&rest, "\n"))) {
		key = strsep(&value, " ");
		if (!value)
			continue;
		if (options->value[OPT_JSON])
			json_put_number(object, key, strtoull(value, NULL, 0));
		else
			printf("%-27s %s\n", key, value);
	}
	if (options->value[OPT_JSON])
		json_print(object);
}
