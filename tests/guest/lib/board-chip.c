// SPDX-License-Identifier: GPL-2.0
/*
 * With HATCH on the kernel's command line, the chip is QEMU's (qemu/hatch.c), behind the
 * kernel's own driver for Aspeed's controller. A case that needs more than that is skipped.
 */

#include <sys/mman.h>

#include "test.h"

#define DRIVER		"/sys/bus/spi/drivers/spi-nor"
#define BOOT_FLASH	"spi0.0"
#define OTHER_FLASH	"spi1.0"

enum { HATCH_DATA, HATCH_LENGTH };

static atomic_int *hatch;
static pthread_mutex_t busy = PTHREAD_MUTEX_INITIALIZER;

bool chip_is_in_qemu(void)
{
	return getenv("HATCH");
}

/* Returns the answer with a NUL after it, which the caller frees; or NULL for a refusal. */
char *ask_qemu(const char *format, ...)
{
	const char *request = FORMAT(format);
	int32_t len, *answer;

	pthread_mutex_lock(&busy);
	if (!hatch)
		hatch = mmap(NULL, 4 * K, PROT_READ | PROT_WRITE, MAP_SHARED,
			     open("/dev/mem", O_RDWR | O_SYNC | O_CLOEXEC),
			     strtoul(getenv("HATCH"), NULL, 0));
	CHECK(hatch != MAP_FAILED);

	do {
		hatch[HATCH_DATA] = *request;
	} while (*request++);

	len = hatch[HATCH_LENGTH];
	answer = len < 0 ? NULL : malloc(len + 4);
	for (int32_t i = 0; answer && i <= len / 4; i++)
		answer[i] = hatch[HATCH_DATA];
	pthread_mutex_unlock(&busy);

	return (char *)answer;
}

const uint8_t *bytes_from_qemu(const char *request, size_t len)
{
	char *answer = ask_qemu("%s", request);
	uint8_t *data = scratch(len);

	CHECK(answer);
	memcpy(data, answer, len);
	free(answer);

	return data;
}

/* From "boot:1M,data:-" */
static void set_partitions(char *list)
{
	const char *all = "";
	char *size;

	while ((size = strsep(&list, ","))) {
		const char *name = strsep(&size, ":");

		all = text("%s%s%s(%s)", all, *all ? "," : "", size, name);
	}
	OK(sh("insmod /modules/cmdlinepart.ko 'mtdparts=fmc:%s'", all));
}

/* @spec is as for chip_new(). */
void put_chip_in_qemu(struct chip *chip, char *spec)
{
	const char *name = part->name, *settings = "fill=1";
	char *word;

	put(DRIVER "/unbind", BOOT_FLASH);
	put(DRIVER "/unbind", OTHER_FLASH);
	if (exists("/sys/module/cmdlinepart"))
		OK(sh("rmmod cmdlinepart"));

	while ((word = strsep(&spec, " "))) {
		/* Aspeed's driver has that. */
		if (!strcmp(word, "bus.direct_mapping=1"))
			continue;
		if (strpbrk(word, "+|") || strstr(word, "bus.") || strstr(word, "_wires=") ||
		    strstr(word, "clock_hz="))
			skip("it needs another controller, wiring or device tree");

		if (!strncmp(word, "partitions=", strlen("partitions=")))
			set_partitions(word + strlen("partitions="));
		else if (!strncmp(word, "part=", strlen("part=")))
			name = word + strlen("part=");
		else
			settings = text("%s %s", settings, word);
	}
	CHECK(keep(ask_qemu("new %s %s", name, settings)));

	*chip = (struct chip){ .spi = BOOT_FLASH, .fd = -1, .control = -1, .array = -1 };
	rebind(chip);
}
