// SPDX-License-Identifier: GPL-2.0
/* The password: reading it, asking for it and deriving it. No message repeats any of it. */

#include <fcntl.h>
#include <nettle/hmac.h>
#include <signal.h>
#include <sys/prctl.h>
#include <termios.h>
#include <unistd.h>

#include "files.h"

#define TEXT_MAX	1024
#define KEY_MIN		16
#define KEY_MAX		64
/* Sealed boards depend on this label, and on taking the first bytes of the HMAC. */
#define DERIVE_LABEL	"mxnor password 1:"

static void wipe(void *password)
{
	explicit_bzero(password, MXNOR_PASSWORD_LEN);
}

static u8 *new_password(void)
{
	u8 *password = allocate(MXNOR_PASSWORD_LEN);

	prctl(PR_SET_DUMPABLE, 0);
	at_end(wipe, password);

	return password;
}

/* As parse_hex(). A terminal gives one line; anything else is read to its end. */
static const char *read_hex(int fd, u8 *bytes, size_t least, size_t *length)
{
	char raw[TEXT_MAX], *text;
	ssize_t got = isatty(fd) ? read(fd, raw, sizeof(raw)) : read_fully(fd, raw, sizeof(raw));
	const char *problem = got < 0 ? "cannot be read" : "is far too long";

	if (got >= 0 && got < TEXT_MAX) {
		problem = decode_text(raw, got, &text) ?: parse_hex(text, bytes, least, length);
		explicit_bzero(text, 2 * got);
	}
	explicit_bzero(raw, sizeof(raw));

	return problem;
}

static const char *read_from(int fd, u8 *password)
{
	size_t length = MXNOR_PASSWORD_LEN;

	return read_hex(fd, password, length, &length);
}

static const u8 *checked(const u8 *password, const char *problem)
{
	if (problem)
		stop(EXIT_USAGE, "the password %s; it must be %d hex digits on one line", problem,
		     2 * MXNOR_PASSWORD_LEN);

	return password;
}

const u8 *password_read(int fd)
{
	u8 *password = new_password();

	return checked(password, read_from(fd, password));
}

static void interrupt(int signal)
{
}

/* Ctrl-C only ends the read, so that echo always comes back. */
static const u8 *prompt(const char *label)
{
	struct sigaction action = { .sa_handler = interrupt }, old_action;
	int tty = close_at_end(open("/dev/tty", O_RDWR | O_CLOEXEC));
	u8 *password = new_password();
	struct termios old, quiet;
	const char *problem;

	if (tty < 0 || tcgetattr(tty, &old))
		stop(EXIT_USAGE,
		     "no terminal to ask on; give --password-file, --password-fd or --master-key-file");

	quiet = old;
	quiet.c_lflag = (old.c_lflag & ~ECHO) | ECHONL;
	sigaction(SIGINT, &action, &old_action);
	tcsetattr(tty, TCSAFLUSH, &quiet);
	dprintf(tty, "%s: ", label);
	problem = read_from(tty, password);
	tcsetattr(tty, TCSAFLUSH, &old);
	sigaction(SIGINT, &old_action, NULL);

	return checked(password, problem);
}

const u8 *password_ask(bool twice)
{
	const u8 *password = prompt("Password");

	if (twice && memcmp(password, prompt("Again"), MXNOR_PASSWORD_LEN))
		stop(EXIT_USAGE, "the password was not typed the same twice");

	return password;
}

const u8 *password_derive(const char *key_file, const char *serial)
{
	const char *problem, *message = format_text(DERIVE_LABEL "%s", serial);
	u8 key[KEY_MAX], digest[SHA256_DIGEST_SIZE], *password = new_password();
	struct hmac_sha256_ctx hmac;
	size_t length = KEY_MAX;

	problem = read_hex(open_input(key_file, "the master key file"), key, KEY_MIN, &length);
	if (!problem && is_all(key, length, key[0]))
		problem = "is one byte over and over";
	if (!problem) {
		hmac_sha256_set_key(&hmac, length, key);
		hmac_sha256_update(&hmac, strlen(message), (const u8 *)message);
		NETTLE_DIGEST(hmac_sha256_digest, &hmac, digest);
		memcpy(password, digest, MXNOR_PASSWORD_LEN);
	}
	explicit_bzero(key, sizeof(key));
	explicit_bzero(digest, sizeof(digest));
	explicit_bzero(&hmac, sizeof(hmac));
	if (problem)
		stop(EXIT_USAGE,
		     "the master key %s; it must be %d to %d random hex digits on one line",
		     problem, 2 * KEY_MIN, 2 * KEY_MAX);

	return password;
}
