// SPDX-License-Identifier: GPL-2.0
/*
 * The life of one command: how it fails, what it warns of, and what it holds until it ends.
 *
 * stop() does not exit. It returns to the innermost attempt(), so that the caller can protect
 * the chip again and print the record. Memory and descriptors are released by end_command(),
 * which lets the tests run many commands in one process.
 */

#include <setjmp.h>
#include <unistd.h>

#include "base.h"

#define MESSAGE_MAX	1024

struct holding {
	struct holding *next;
	void (*release)(void *thing);
	void *thing;
};

static struct {
	jmp_buf *way_out;
	enum exit_code code;
	const char *context;
	char failure[MESSAGE_MAX];
	struct words warnings;
	struct holding *holdings;
} command;

/* Until the next call, failures start with @where, such as a file and a line. It may be NULL. */
void stop_context(const char *where)
{
	command.context = where;
}

void stop(enum exit_code code, const char *format, ...)
{
	char message[MESSAGE_MAX];
	va_list args;
	int used = 0;

	if (command.context)
		used = snprintf(message, sizeof(message), "%.*s: ", MESSAGE_MAX / 2,
				command.context);
	va_start(args, format);
	vsnprintf(message + used, sizeof(message) - used, format, args);
	va_end(args);

	progress_end();
	fflush(stdout);
	fprintf(stderr, "%s: %s\n", program_invocation_short_name, message);
	if (!*command.failure)
		strcpy(command.failure, message);
	command.context = NULL;
	command.code = code;
	longjmp(*command.way_out, 1);
}

/* Returns the code that @work gave to stop(), or EXIT_DONE if @work returned. */
enum exit_code attempt(void (*work)(void *arg), void *arg)
{
	jmp_buf here, *outer = command.way_out;

	command.way_out = &here;
	if (!setjmp(here)) {
		work(arg);
		command.code = EXIT_DONE;
	}
	command.way_out = outer;

	return command.code;
}

/* NULL if nothing has failed. */
const char *first_failure(void)
{
	return *command.failure ? command.failure : NULL;
}

void warn_user(const char *format, ...)
{
	char *message = allocate(MESSAGE_MAX);
	va_list args;

	va_start(args, format);
	vsnprintf(message, MESSAGE_MAX, format, args);
	va_end(args);

	fprintf(stderr, "%s: warning: %s\n", program_invocation_short_name, message);
	*APPEND(command.warnings.word, command.warnings.count) = message;
}

const struct words *warnings_given(void)
{
	return &command.warnings;
}

/* Have end_command() call @release, latest first. A NULL @thing is a failed allocation. */
void at_end(void (*release)(void *thing), void *thing)
{
	struct holding *holding = thing ? malloc(sizeof(*holding)) : NULL;

	if (!holding)
		stop(EXIT_CHIP, "out of memory");
	*holding = (struct holding){ command.holdings, release, thing };
	command.holdings = holding;
}

/* The descriptor is kept as its number plus one, since 0 would be a failed allocation. */
static void close_descriptor(void *fd)
{
	close((intptr_t)fd - 1);
}

/* Returns @fd. If that is negative, errno stays as it is. */
int close_at_end(int fd)
{
	if (fd >= 0)
		at_end(close_descriptor, (void *)((intptr_t)fd + 1));

	return fd;
}

/* The memory is zeroed, and lasts until the command ends. */
void *allocate(size_t size)
{
	void *memory = calloc(1, size ?: 1);

	at_end(free, memory);

	return memory;
}

/* For APPEND(). The room doubles whenever @count reaches a power of two. */
void *grow_array(void *array, size_t count, size_t size)
{
	if (!count)
		return allocate(size);

	return is_power_of_2(count) ? memcpy(allocate(2 * count * size), array, count * size) :
				      array;
}

/* The text lasts until the command ends. */
char *format_text(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	va_end(args);
	at_end(free, text);

	return text;
}

void end_command(void)
{
	struct holding *holding;

	while ((holding = command.holdings)) {
		command.holdings = holding->next;
		holding->release(holding->thing);
		free(holding);
	}
	command.context = NULL;
	command.warnings = (struct words){ 0 };
	*command.failure = '\0';
}
