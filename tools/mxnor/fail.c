// SPDX-License-Identifier: GPL-2.0
/* Errors: the cause, what to do next, and an exit code. */

#include <errno.h>
#include <linux/capability.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "sysfs.h"
#include "tool.h"

#define MESSAGE_MAX	1024

static const char *context;
static char own_cause[MESSAGE_MAX];
/* The first failure, for the record. */
static char *cause = own_cause;

/* Until the next call, messages start with @where, such as a file and a line; or NULL. */
void fail_context(const char *where)
{
	context = where;
}

/* Have the failure of a child that is forked later count as the cause. */
void fail_share_cause(void)
{
	char *shared = mmap(NULL, MESSAGE_MAX, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS,
			    -1, 0);

	cause = need_memory(shared == MAP_FAILED ? NULL : shared);
}

void fail(enum exit_code code, const char *format, ...)
{
	char message[MESSAGE_MAX];
	va_list args;
	int used = 0;

	if (context)
		used = snprintf(message, sizeof(message), "%.*s: ", MESSAGE_MAX / 2, context);
	va_start(args, format);
	vsnprintf(message + used, sizeof(message) - used, format, args);
	va_end(args);

	progress_end();
	fflush(stdout);
	fprintf(stderr, "mxnor: %s\n", message);
	if (!*cause)
		strcpy(cause, message);
	record_end(code, cause);
	exit(code);
}

void *need_memory(void *memory)
{
	if (!memory)
		fail(EXIT_CHIP, "out of memory");

	return memory;
}

/* Make room for one more in an array of @count. */
void *grow(void *array, size_t count, size_t size)
{
	return need_memory(reallocarray(array, count + 1, size));
}

/* The text lasts until the command exits. */
char *format_text(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	va_end(args);

	return need_memory(text);
}

static const char *how_to_thaw(uint32_t state)
{
	if (state & MXNOR_STATE_FROZEN_FOREVER)
		return "for good; nothing can change them";
	if (state & MXNOR_STATE_PASSWORD_MODE)
		return "by the password; run 'mxnor unlock' first";

	return "until reset; power-cycle the board first";
}

void fail_ioctl(const struct chip *chip, unsigned long request, int error)
{
	switch (error) {
	case EPERM:
		fail(EXIT_PERMISSION, "this needs CAP_SYS_RAWIO; run it as root");
	case EACCES:
		fail(EXIT_PERMISSION, "changes that are one-time or can stop a boot are off; %s",
		     "write 1 to " PARAMETERS "/macronix_one_time");
	case EOPNOTSUPP:
		fail(EXIT_UNSUPPORTED, "%s on this board cannot do that; see 'mxnor info %s'",
		     chip->info.part, chip->device);
	case ERANGE:
		fail(EXIT_UNSUPPORTED, "factory mode needs 3.0 V, and this board supplies less");
	case EPROTO:
		if (chip->info.state & MXNOR_STATE_WPSEL)
			fail(EXIT_STATE, "the chip is not in password mode, so needs no unlock");
		fail(EXIT_STATE, "this needs individual protection; see 'mxnor wpsel %s'",
		     chip->device);
	case EROFS:
		if (request == MXNOR_SET_SRWD || request == MXNOR_SET_TB ||
		    request == MXNOR_LOCK_RANGE || request == MXNOR_UNLOCK_RANGE)
			fail(EXIT_STATE, "SRWD locks the status register; drive WP# high first");
		fail(EXIT_STATE, "the SPBs are frozen %s", how_to_thaw(chip->info.state));
	case EEXIST:
		if (chip->info.state & (MXNOR_STATE_SOLID_MODE | MXNOR_STATE_PASSWORD_MODE))
			fail(EXIT_STATE, "the other SPB mode was selected, and that is final");
		fail(EXIT_STATE, "another password is stored but not sealed; rerun with that one");
	case EBUSY:
		if (request == MXNOR_SET_TB)
			fail(EXIT_STATE, "TB would move the present lock; run 'mxnor open' first");
		if (request == MXNOR_SET_SRWD)
			fail(EXIT_STATE, "SRWD would lock the dummy cycles; take %s off the board",
			     "macronix,set-dummy-cycles and macronix,dtr-read");
		break;
	case EKEYREJECTED:
		fail(EXIT_PASSWORD, "wrong password; use the one that this chip was sealed with");
	case ENODEV:
		fail(EXIT_NO_DEVICE, "the driver was unbound from %s; bind it again", chip->spi);
	}

	fail(EXIT_CHIP, "%s: %s; the kernel log has the cause", chip->spi, strerror(error));
}

/* Fail now as the driver would at the first change. */
void need_raw_io(const struct chip *chip)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct data[_LINUX_CAPABILITY_U32S_3];

	if (!syscall(SYS_capget, &header, data) &&
	    !(data[CAP_TO_INDEX(CAP_SYS_RAWIO)].effective & CAP_TO_MASK(CAP_SYS_RAWIO)))
		fail_ioctl(chip, 0, EPERM);
}

/* The same for the first one-time change. */
void need_one_time(const struct chip *chip)
{
	char allowed[8];

	need_raw_io(chip);
	if (!read_line(PARAMETERS, "macronix_one_time", allowed, sizeof(allowed)) ||
	    *allowed != 'Y')
		fail_ioctl(chip, 0, EACCES);
}

void need_full_level(const struct chip *chip)
{
	if (chip->basic)
		fail(EXIT_UNSUPPORTED,
		     "%s is at the basic level, and this needs the full level. %s, %s", chip->spi,
		     "If 'mxnor identify' finds your part",
		     "name it in the node's compatible or in spi_nor.macronix_parts");
}

void need_yes(const struct options *options)
{
	if (!options->value[OPT_YES])
		fail(EXIT_UNCONFIRMED, "nothing was changed; add --yes to go ahead");
}
