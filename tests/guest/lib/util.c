// SPDX-License-Identifier: GPL-2.0
/* Files, commands, the kernel's log and its modules. */

#include <stdarg.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <time.h>

#include "test.h"

#define ONE_TIME	"/sys/module/spi_nor/parameters/macronix_one_time"

char output[64 * K];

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

double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);

	return time.tv_sec + time.tv_nsec / 1e9;
}

/*
 * Swap spi-nor for the build of that name; tests/guest/assemble.sh lists them. It takes the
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
