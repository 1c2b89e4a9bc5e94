// SPDX-License-Identifier: GPL-2.0
/*
 * Hands the cases to cmocka. Usage: mxtest-host [TEXT], for those whose names contain
 * TEXT. A name is SUITE.CASE/PART. $SUITE chooses one suite, and with SHARE=I/N only
 * every Nth case runs. With FIRST_FAILURE=1, the first failed check ends the program.
 */

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <cmocka.h>

/* Ours take a reason. */
#undef fail
#undef skip

#include "test.h"

struct run {
	const struct test *test;
	const struct part *part;
};

static struct test *tests;
static size_t n_tests;
static char where[256];

void (*late_context)(void);

const char *__asan_default_options(void)
{
	/* The core allocates nothing, and cases do not tidy up. Short lists keep them quick. */
	return "detect_leaks=0:quarantine_size_mb=4:malloc_context_size=4";
}

void add_test(const struct test *test)
{
	tests = reallocarray(tests, n_tests + 1, sizeof(*tests));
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

/* The folder that the environment's @variable names, for data that we may not distribute. */
const char *folder(const char *variable)
{
	return getenv(variable) ?: "/nonexistent";
}

/* The SFDP of a real chip, in hex; empty if it is not to be had. */
const char *read_out(const char *name)
{
	return get("%s/%s.hex", folder("TWIN_SFDP"), name);
}

static void comment(const char *lines)
{
	for (int len; *lines; lines += len + !!lines[len]) {
		len = strcspn(lines, "\n");
		printf("# %.*s\n", len, lines);
	}
}

/* With no @file, another task has already said why. */
void fail(const char *file, int line, const char *format, ...)
{
	const char *log = kernel_log();

	if (late_context)
		late_context();
	if (file) {
		comment(text("%s:%d: %s", file, line, where));
		comment(FORMAT(format));
		comment(log + strlen(log) - min_t(size_t, strlen(log), 600));
	}
	if (setting("FIRST_FAILURE", 0))
		exit(1);
	leave_for_main_task();
	_fail(file ?: __FILE__, line);
	abort();
}

void skip(const char *why)
{
	comment(why);
	_skip(__FILE__, __LINE__);
	abort();
}

static void run_case(void **state)
{
	const struct run *run = *state;

	part = run->part;
	*where = '\0';
	late_context = NULL;
	chips_forget();
	forget_log();
	take_parts(NULL);
	start_time();
	run->test->run();
	chips_remove();
}

static int by_place(const void *left, const void *right)
{
	const struct test *a = left, *b = right;

	return strcmp(a->file, b->file) ?: a->line - b->line;
}

static char *name_of(const struct test *test)
{
	const char *suite = strrchr(test->file, '/') + 1;
	bool once = test->parts & ONCE;

	return strdup(text("%.*s.%s%s%s", (int)strcspn(suite, "."), suite, test->name,
			   once ? "" : "/", once ? "" : part->name));
}

static bool is_wanted(const char *name, const char *piece)
{
	const char *suite = getenv("SUITE") ?: "";

	return strstr(name, piece) && (!*suite || str_has_prefix(name, text("%s.", suite)));
}

int main(int argc, char **argv)
{
	unsigned int share = 0, shares = 1, chosen = 0, count = 0;
	struct CMUnitTest *cases;
	struct run *runs;

	setvbuf(stdout, NULL, _IOLBF, 0);
	if (getenv("SHARE") && sscanf(getenv("SHARE"), "%u/%u", &share, &shares) != 2)
		return 2;

	list_parts();
	qsort(tests, n_tests, sizeof(*tests), by_place);
	cases = calloc(n_tests * n_parts, sizeof(*cases));
	runs = calloc(n_tests * n_parts, sizeof(*runs));
	for (const struct test *test = tests; test < tests + n_tests; test++) {
		bool has_a_part = false;

		for (part = parts; part < parts + n_parts; part++) {
			char *name = name_of(test);

			if (!is(test->parts) || !test->applies())
				continue;
			has_a_part = true;
			if (!is_wanted(name, argc > 1 ? argv[1] : "") || chosen++ % shares != share)
				continue;
			runs[count] = (struct run){ test, part };
			cases[count] = (struct CMUnitTest){
				.name = name, .test_func = run_case, .initial_state = &runs[count],
			};
			count++;
		}
		if (!has_a_part) {
			printf("%s:%d: no part meets all that this case demands\n", test->file,
			       test->line);
			return 2;
		}
	}

	return !!_cmocka_run_group_tests("host", cases, count, NULL, NULL);
}
