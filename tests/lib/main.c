// SPDX-License-Identifier: GPL-2.0
/*
 * Runs the cases of the suites in $SUITE, and prints KTAP. Their names must contain
 * both the user's $CASE and the plan's $ONLY.
 */

#include <stdarg.h>
#include <sys/wait.h>

#include "test.h"

#define EXIT_SKIP	77
#define LOG_TAIL	1500

static const struct part parts[] = {
	{ "mx25l512e", P512E, 64 * K, { 0, 64, 64, 64 } },
	{ "mx25l25835e", P25835E, 16 * M,
	  { 0, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 16384, 16384, 16384, 16384, 16384,
	    16384, 16384 } },
	{ "kh25l25645g", P25645G, 32 * M,
	  { 0, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 32768, 32768, 32768,
	    32768, 32768 } },
	{ "mx25l51245g", P51245G, 64 * M,
	  { 0, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536, 65536, 65536,
	    65536, 65536 } },
	{ "mx66l1g45g", P1G45G, 128 * M,
	  { 0, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536, 131072, 131072,
	    131072, 131072 } },
};

const struct part *part;
static struct test tests[512];
static size_t n_tests;
static char where[256];

const struct part *find_part(const char *name)
{
	EACH(p, parts)
		if (!strcmp(p->name, name))
			return p;

	FAIL("no part %s", name);
}

void add_test(const struct test *test)
{
	tests[n_tests++] = *test;
}

/* Says what a loop is at, should a check fail. */
void context(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(where, sizeof(where), format, args);
	va_end(args);
}

static void comment(const char *lines)
{
	while (*lines) {
		int len = strcspn(lines, "\n");

		printf("# %.*s\n", len, lines);
		lines += len + !!lines[len];
	}
}

void fail(const char *file, int line, const char *format, ...)
{
	static char message[4096];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	printf("# %s:%d: %s\n", file, line, where);
	comment(message);
	if (*output)
		comment(text("last output: %.600s", output));
	fflush(stdout);
	_exit(1);
}

void skip(const char *why)
{
	save("/tmp/skip", why, strlen(why));
	_exit(EXIT_SKIP);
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

static bool kernel_complained(const char *log)
{
	static const char *const signs[] = { "BUG:", "WARNING:", "UBSAN:", "INFO: task", "Oops" };

	EACH(sign, signs) {
		if (strstr(log, *sign)) {
			comment(text("%.3000s", strstr(log, *sign)));
			return true;
		}
	}

	return false;
}

static void run(const struct test *test, const char *name, unsigned int number)
{
	const char *log;
	int status;
	bool bad;

	forget_log();
	if (!fork()) {
		use_driver(test->driver);
		allow_one_time(false);
		test->run();
		chips_remove();
		exit(0);
	}
	wait(&status);
	fs_unmount();
	buses_remove();

	log = kernel_log();
	bad = kernel_complained(log);
	if (!bad && WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SKIP) {
		printf("ok %u %s # SKIP %s\n", number, name, get("/tmp/skip"));
		return;
	}
	if (WIFSIGNALED(status))
		printf("# killed by signal %d\n", WTERMSIG(status));
	if (status)
		comment(log + (strlen(log) > LOG_TAIL ? strlen(log) - LOG_TAIL : 0));
	printf("%sok %u %s\n", bad || status ? "not " : "", number, name);
}

static int by_place(const void *left, const void *right)
{
	const struct test *a = left, *b = right;

	return strcmp(a->file, b->file) ?: a->line - b->line;
}

/* Counts the selected cases, and runs them unless @dry. */
static unsigned int for_all(const char *suites, bool dry)
{
	unsigned int count = 0;
	char suite[32], name[160];
	size_t i;

	for (i = 0; i < n_tests; i++) {
		CHECK(sscanf(tests[i].file, "suites/%31[^.]", suite) == 1);
		if (!strstr(text(",%s,", suites), text(",%s,", suite)))
			continue;
		EACH(p, parts) {
			if (!((tests[i].parts ?: P51245G) & p->bit))
				continue;
			/* A shortened run lets the larger of two like parts stand for both. */
			if (scaled(100) < 100 && p->bit == P51245G && tests[i].parts & P1G45G)
				continue;
			snprintf(name, sizeof(name), "%s.%s%s%s", suite, tests[i].name,
				 tests[i].parts ? "/" : "", tests[i].parts ? p->name : "");
			if (!strstr(name, getenv("CASE") ?: "") ||
			    !strstr(name, getenv("ONLY") ?: ""))
				continue;
			part = p;
			count++;
			if (!dry)
				run(&tests[i], name, count);
		}
	}

	return count;
}

int main(void)
{
	const char *suites = getenv("SUITE") ?: "";

	setvbuf(stdout, NULL, _IOLBF, 0);
	qsort(tests, n_tests, sizeof(*tests), by_place);
	printf("KTAP version 1\n1..%u\n", for_all(suites, true));
	for_all(suites, false);

	return 0;
}
