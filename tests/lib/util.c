// SPDX-License-Identifier: GPL-2.0
/* Files, commands, the kernel's log and its modules. */

#include <stdarg.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <time.h>

#include "test.h"

#define TEXTS		256
#define BUFFERS		32
#define ONE_TIME	"/sys/module/spi_nor/parameters/macronix_one_time"

char output[64 * K];

static __thread char *texts[TEXTS];
static __thread uint8_t *buffers[BUFFERS];

/* Takes over @string, and frees it again many calls later. */
static char *keep(char *string)
{
	static __thread unsigned int at;

	free(texts[++at % TEXTS]);
	texts[at % TEXTS] = string;

	return string;
}

#define FORMAT(format) ({					\
	va_list args;						\
	char *string;						\
								\
	va_start(args, format);					\
	CHECK(vasprintf(&string, format, args) >= 0);		\
	va_end(args);						\
	keep(string);						\
})

const char *text(const char *format, ...)
{
	return FORMAT(format);
}

/*
 * Other work in the guest can hold a case up at any point, on the debug kernel for
 * over 10 ms. $LATE_MS does so on purpose, in each get(), put() and cells().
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

int put(const char *path, const char *value)
{
	int fd, ret;

	be_late();
	fd = open(path, O_WRONLY);
	ret = fd < 0 || write(fd, value, strlen(value)) < 0 ? -errno : 0;
	close(fd);

	return ret;
}

void save(const char *path, const void *data, size_t len)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0644);

	EQ(write(fd, data, len), len);
	close(fd);
}

bool exists(const char *path)
{
	return !access(path, F_OK);
}

/* Returns the exit status, and leaves both streams in output. */
int sh(const char *format, ...)
{
	FILE *pipe = popen(text("exec 2>&1 </dev/null; cd /tmp; %s", FORMAT(format)), "r");
	int status;

	output[fread(output, 1, sizeof(output) - 1, pipe)] = '\0';
	status = pclose(pipe);

	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

#define SYSLOG_READ_ALL		3
#define SYSLOG_CLEAR		5

/* All since forget_log(), which the start of each case calls. */
const char *kernel_log(void)
{
	static char log[128 * K];
	long len = syscall(SYS_syslog, SYSLOG_READ_ALL, log, sizeof(log) - 1);

	log[len < 0 ? 0 : len] = '\0';

	return log;
}

void forget_log(void)
{
	syscall(SYS_syslog, SYSLOG_CLEAR, NULL, 0);
}

bool kernel_from(int major, int minor)
{
	struct utsname system;

	uname(&system);

	return strverscmp(system.release, text("%d.%d", major, minor)) >= 0;
}

/* What scripts/hooks.sh has found in its source. */
bool kernel_has(const char *feature)
{
	return strstr(get("/features.h"), text(" MX_HAVE_%s ", feature));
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

double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);

	return time.tv_sec + time.tv_nsec / 1e9;
}

/*
 * Swap spi-nor for the build of that name; tests/guest.sh lists them. It takes the
 * default parts, and that of the running case.
 */
void use_driver(const char *name)
{
	const char *list = part->opt_in ? text(DEFAULT_PARTS ",%s", part->name) : DEFAULT_PARTS;
	bool ours = !strncmp(name, "ours", 4);
	int fd;

	if (!strcmp(*get("/tmp/driver") ? get("/tmp/driver") : "ours", name)) {
		if (ours)
			take_parts(list);
		return;
	}

	fd = open(text("/modules/%s.ko", name), O_RDONLY);
	OK(syscall(SYS_delete_module, "spi_nor", O_NONBLOCK) ? errno : 0);
	OK(syscall(SYS_finit_module, fd, ours && part->opt_in ? text("macronix_parts=%s", list) : "",
		   0) ? errno : 0);
	close(fd);
	save("/tmp/driver", name, strlen(name));
}

void take_parts(const char *list)
{
	OK(put(PARTS_PARAMETER, list));
}

void allow_one_time(bool allow)
{
	OK(put(ONE_TIME, allow ? "1" : "0"));
}

/* Runs @life for so many seeds in a row, from $SEED on; $LIVES overrules the count. */
void live_lives(void (*life)(uint32_t seed), unsigned int lives, unsigned int cuts_in_each)
{
	lives = setting("LIVES", lives);
	for (unsigned int i = 0; i < lives; i++) {
		life(setting("SEED", 1) + i);
		CHECK(!strstr(kernel_log(), "BUG:"));
		forget_log();
	}
	printf("# %u cuts\n", lives * cuts_in_each);
}

/* Suspends and resumes every device; QEMU's board has no deeper sleep. */
int system_sleep(void)
{
	OK(put("/sys/module/suspend/parameters/pm_test_delay", "0"));
	OK(put("/sys/power/pm_test", "devices"));

	return put("/sys/power/state", "freeze");
}

void need_dtr(void)
{
	if (!kernel_has("SHORT_DTR_OPCODE"))
		skip("this kernel's spi-mem refuses a single-rate opcode before DTR phases");
}
