// SPDX-License-Identifier: GPL-2.0
/* Texts, buffers, files and seeded numbers. */

#include "test.h"

#define TEXTS		256
#define BUFFERS		32

static __thread char *texts[TEXTS];
static __thread uint8_t *buffers[BUFFERS];

/* Takes over @string, and frees it again many calls later. */
char *keep(char *string)
{
	static __thread unsigned int at;

	free(texts[++at % TEXTS]);
	texts[at % TEXTS] = string;

	return string;
}

const char *text(const char *format, ...)
{
	return FORMAT(format);
}

/*
 * Other work in the guest can delay a case at any point, on the debug kernel by over 10 ms. To
 * find cases that depend on timing, $LATE_MS adds such a delay to each get(), put() and cells().
 */
void be_late(void)
{
	unsigned int ms = setting("LATE_MS", 0);

	if (ms)
		usleep(ms * 1000);
}

/* A file's contents without the last line end; empty if it cannot be read. */
const char *get(const char *format, ...)
{
	int fd = open(FORMAT(format), O_RDONLY);
	size_t len = 0, size = 4 * K;
	char *data = malloc(size);
	ssize_t got;

	be_late();
	while ((got = read(fd, data + len, size - len - 1)) > 0) {
		len += got;
		if (len == size - 1)
			data = realloc(data, size *= 4);
	}
	close(fd);
	data[len - (len && data[len - 1] == '\n')] = '\0';

	return keep(data);
}

unsigned int count_of(const char *all, const char *piece)
{
	unsigned int n = 0;

	for (; (all = strstr(all, piece)); all++)
		n++;

	return n;
}

/* A number from the kernel's command line. */
unsigned int setting(const char *name, unsigned int fallback)
{
	const char *value = getenv(name);

	return value && *value ? strtoul(value, NULL, 0) : fallback;
}

/* The debug kernel is several times slower, and runs $PERCENT of each long loop. */
unsigned int scaled(unsigned int count)
{
	return count * setting("PERCENT", 100) / 100 ?: 1;
}

/* A seeded number below @limit. */
uint32_t next(uint32_t *seed, uint32_t limit)
{
	uint32_t x = *seed += 0x9e3779b9;

	x = (x ^ x >> 16) * 0x21f0aaad;
	x = (x ^ x >> 15) * 0x735a2d97;

	return (uint64_t)(x ^ x >> 15) * limit >> 32;
}

/* A buffer that lasts for BUFFERS further calls in the same thread. */
uint8_t *scratch(size_t len)
{
	static __thread unsigned int at;

	free(buffers[++at % BUFFERS]);
	buffers[at % BUFFERS] = malloc(len);

	return buffers[at % BUFFERS];
}

/* The last call of a thread, in a case that starts thousands of them. */
void free_buffers(void)
{
	EACH(string, texts)
		free(*string);
	EACH(buffer, buffers)
		free(*buffer);
}

uint8_t *pattern(uint32_t seed, size_t len)
{
	uint32_t *words = (uint32_t *)scratch(len + 4);
	size_t i;

	seed *= 0x2545f491;
	for (i = 0; i <= len / 4; i++)
		words[i] = next(&seed, UINT32_MAX);

	return (uint8_t *)words;
}

void check_eq(const char *file, int line, const char *what, long long got, long long want)
{
	if (got != want)
		fail(file, line, "%s is %lld (%#llx), not %lld (%#llx)", what, got, got, want,
		     want);
}

void check_text(const char *file, int line, const char *got, const char *want, bool whole)
{
	if (whole ? strcmp(got, want) : !strstr(got, want))
		fail(file, line, "wanted \"%.1500s\", got \"%.1500s\"", want, got);
}
