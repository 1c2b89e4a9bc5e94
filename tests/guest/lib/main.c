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

static struct test tests[512];
static size_t n_tests;
static char where[256];

/* Before the constructors that add the cases, which look at the parts. */
__attribute__((constructor(101))) static void prepare(void)
{
	list_parts();
}

void add_test(const struct test *test)
{
	bool has_a_part = false;

	EACH_PART(p)
		has_a_part |= part_meets(p, test->parts);
	if (!has_a_part)
		fail(test->file, test->line, "no part meets all that this case demands");
	CHECK(n_tests < ARRAY_SIZE(tests));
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

/* A shortened run lets the last of several like parts stand for them all. */
static bool runs_on(const struct test *test, const struct part *p)
{
	if (scaled(100) < 100)
		EACH_PART(other)
			if (other > p && parts_alike(other, p) && part_meets(other, test->parts))
				return false;

	return part_meets(p, test->parts);
}

/* Counts the selected cases, and runs them unless @dry. */
static unsigned int for_all(const char *suites, bool dry)
{
	unsigned int count = 0;
	char suite[32], name[160];
	size_t i;

	for (i = 0; i < n_tests; i++) {
		CHECK(sscanf(basename(tests[i].file), "%31[^.]", suite) == 1);
		if (!strstr(text(",%s,", suites), text(",%s,", suite)))
			continue;
		EACH_PART(p) {
			bool once = tests[i].parts & ONCE;

			if (!suite_runs_on(suite, p) || !runs_on(&tests[i], p))
				continue;
			snprintf(name, sizeof(name), "%s.%s%s%s", suite, tests[i].name,
				 once ? "" : "/", once ? "" : p->name);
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
