// SPDX-License-Identifier: GPL-2.0
/* Reading a password. No message repeats any of it, and no copy stays behind. */

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <termios.h>
#include <unistd.h>

#include "tool.h"

#define DIGITS		(2 * MXNOR_PASSWORD_LEN)
#define TEXT_MAX	1024

static uint8_t kept[MXNOR_PASSWORD_LEN];

/* Room for a password that is needed for a while. It is wiped at exit. */
uint8_t *secret(void)
{
	return kept;
}

static void __attribute__((destructor)) wipe_secret(void)
{
	explicit_bzero(kept, sizeof(kept));
}

/* Drop a byte-order mark, and narrow the UTF-16 that PowerShell writes. */
static size_t to_ascii(unsigned char *text, size_t len)
{
	size_t i, low;

	if (len >= 3 && !memcmp(text, "\xef\xbb\xbf", 3)) {
		memmove(text, text + 3, len - 3);
		return len - 3;
	}
	if (len < 2 || len % 2 || (memcmp(text, "\xff\xfe", 2) && memcmp(text, "\xfe\xff", 2)))
		return len;

	low = text[0] == 0xfe;
	for (i = 2; i < len; i += 2)
		text[i / 2 - 1] = text[i + !low] ? '?' : text[i + low];

	return len / 2 - 1;
}

/* Returns what is wrong with @text, or NULL. */
static const char *decode(unsigned char *text, size_t len, uint8_t *password)
{
	size_t i;

	if (len == TEXT_MAX)
		return "is far too long";
	len = to_ascii(text, len);
	if (memchr(text, '\0', len))
		return "has NUL bytes, so it is binary, UTF-32, or UTF-16 without a byte-order mark";

	while (len && isspace(text[len - 1]))
		len--;
	for (; len && isspace(*text); len--)
		text++;
	if (!len)
		return "is empty";
	if (memchr(text, '\n', len) || memchr(text, '\r', len))
		return "has more than one line";
	if (len > 1 && text[0] == '0' && tolower(text[1]) == 'x') {
		text += 2;
		len -= 2;
	}

	for (i = 0; i < len; i++)
		if (!isxdigit(text[i]))
			return isspace(text[i]) ? "contains white space" :
						  "has a character that is not a hex digit";
	if (len != DIGITS)
		return len < DIGITS ? "is too short" : "is too long";

	for (i = 0; i < DIGITS; i++)
		password[i / 2] = password[i / 2] << 4 |
				  (isdigit(text[i]) ? text[i] - '0' : tolower(text[i]) - 'a' + 10);

	return NULL;
}

/* A terminal gives one line; anything else is read to its end. */
static const char *read_from(int fd, uint8_t *password)
{
	unsigned char text[TEXT_MAX];
	const char *problem;
	size_t len = 0;
	ssize_t got;

	do {
		got = read(fd, text + len, sizeof(text) - len);
		len += got > 0 ? got : 0;
	} while (got > 0 && len < sizeof(text) && !isatty(fd));

	problem = got < 0 ? "cannot be read" : decode(text, len, password);
	explicit_bzero(text, sizeof(text));

	return problem;
}

static void interrupt(int signal)
{
	(void)signal;
}

/* Ctrl-C only ends the read, so that echo always comes back. */
static const char *prompt(const char *label, uint8_t *password)
{
	struct sigaction action = { .sa_handler = interrupt }, old_action;
	int tty = open("/dev/tty", O_RDWR);
	struct termios old, quiet;
	const char *problem;

	if (tty < 0 || tcgetattr(tty, &old))
		fail(EXIT_USAGE, "no terminal to ask on; give --password-file or --password-fd");

	quiet = old;
	quiet.c_lflag = (old.c_lflag & ~ECHO) | ECHONL;
	sigaction(SIGINT, &action, &old_action);
	tcsetattr(tty, TCSAFLUSH, &quiet);
	dprintf(tty, "%s: ", label);
	problem = read_from(tty, password);
	tcsetattr(tty, TCSAFLUSH, &old);
	sigaction(SIGINT, &old_action, NULL);
	close(tty);

	return problem;
}

static const char *ask(bool twice, uint8_t *password)
{
	uint8_t again[MXNOR_PASSWORD_LEN] = { 0 };
	const char *problem = prompt("Password", password);

	if (!problem && twice)
		problem = prompt("Again", again);
	if (!problem && twice && memcmp(again, password, sizeof(again)))
		problem = "was not typed the same twice";
	explicit_bzero(again, sizeof(again));

	return problem;
}

void read_password(const struct options *options, bool twice, uint8_t *password)
{
	int fd = options->password_fd;
	const char *problem;

	prctl(PR_SET_DUMPABLE, 0);
	if (options->password_file) {
		fd = open(options->password_file, O_RDONLY);
		if (fd < 0)
			fail(EXIT_USAGE, "cannot open the password file: %s", strerror(errno));
	}

	problem = fd < 0 ? ask(twice, password) : read_from(fd, password);
	if (problem) {
		explicit_bzero(password, MXNOR_PASSWORD_LEN);
		fail(EXIT_USAGE, "the password %s; it must be %d hex digits on one line", problem,
		     DIGITS);
	}
}
