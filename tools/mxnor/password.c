// SPDX-License-Identifier: GPL-2.0
/* The password: reading it, deriving it and giving it to the chip. No message repeats any of it. */

#include <errno.h>
#include <fcntl.h>
#include <nettle/hmac.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <termios.h>
#include <unistd.h>

#include "otp.h"
#include "text.h"

#define TEXT_MAX	1024
#define KEY_MIN		16
#define KEY_MAX		64
/* Sealed boards depend on this, and on taking the first bytes of the HMAC. */
#define DERIVE_LABEL	"mxnor password 1:"

static uint8_t secret[MXNOR_PASSWORD_LEN];

static void __attribute__((destructor)) wipe_secret(void)
{
	explicit_bzero(secret, sizeof(secret));
}

/* As parse_hex(). A terminal gives one line; anything else is read to its end. */
static const char *read_hex(int fd, uint8_t *bytes, size_t least, size_t *length)
{
	char raw[TEXT_MAX], text[DECODED_SIZE(TEXT_MAX)];
	ssize_t got = isatty(fd) ? read(fd, raw, sizeof(raw)) : read_fully(fd, raw, sizeof(raw));
	const char *problem;

	if (got < 0)
		problem = "cannot be read";
	else if (got == TEXT_MAX)
		problem = "is far too long";
	else
		problem = decode_text(raw, got, text) ?: parse_hex(text, bytes, least, length);
	explicit_bzero(raw, sizeof(raw));
	explicit_bzero(text, sizeof(text));

	return problem;
}

static const char *read_from(int fd, uint8_t *password)
{
	size_t length = MXNOR_PASSWORD_LEN;

	return read_hex(fd, password, length, &length);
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

static void derive(const char *key_file, const char *serial)
{
	const char *problem, *message = format_text(DERIVE_LABEL "%s", serial);
	struct hmac_sha256_ctx hmac;
	size_t length = KEY_MAX;
	uint8_t key[KEY_MAX];

	problem = read_hex(open_input(key_file, "the master key file"), key, KEY_MIN, &length);
	if (!problem && is_all(key, length, key[0]))
		problem = "is one byte over and over";
	if (!problem) {
		hmac_sha256_set_key(&hmac, length, key);
		hmac_sha256_update(&hmac, strlen(message), (const uint8_t *)message);
		hmac_sha256_digest(&hmac, sizeof(secret), secret);
	}
	explicit_bzero(key, sizeof(key));
	explicit_bzero(&hmac, sizeof(hmac));
	if (problem)
		fail(EXIT_USAGE,
		     "the master key %s; it must be %d to %d random hex digits on one line",
		     problem, 2 * KEY_MIN, 2 * KEY_MAX);
}

static const char *stored_serial(const struct chip *chip)
{
	struct field serial = { .type = FIELD_SERIAL, .range = { SERIAL_OFFSET, 1 } };
	struct otp otp;

	otp_open(&otp, chip, false);
	if (field_judge(&serial, &otp) != FIELD_SAME)
		fail(EXIT_STATE, "the OTP area holds no serial to derive the password from");

	return field_found(&serial, &otp);
}

static void read_given(const struct options *options, bool twice)
{
	const char *file = options->value[OPT_PASSWORD_FILE], *problem;
	uint32_t fd;

	if (file)
		problem = read_from(open_input(file, "the password file"), secret);
	else if (options->value[OPT_PASSWORD_FD] &&
		 parse_number(options->value[OPT_PASSWORD_FD], &fd))
		problem = read_from(fd, secret);
	else
		problem = ask(twice, secret);
	if (problem)
		fail(EXIT_USAGE, "the password %s; it must be %d hex digits on one line", problem,
		     2 * MXNOR_PASSWORD_LEN);
}

/* Keep it for the two functions below. @is_new says that the chip is to be sealed with it. */
void password_read(struct chip *chip, const struct options *options, bool is_new)
{
	prctl(PR_SET_DUMPABLE, 0);
	if (options->value[OPT_MASTER_KEY_FILE])
		derive(options->value[OPT_MASTER_KEY_FILE],
		       options->value[OPT_SERIAL] ?: stored_serial(chip));
	else
		read_given(options, is_new);

	if (is_new && is_all(secret, sizeof(secret), 0xff))
		fail(EXIT_USAGE, "the chip takes all ones for no password; choose another");
	if (is_new && is_all(secret, sizeof(secret), 0x00))
		fail(EXIT_USAGE, "a password of all zeros is the first guess; choose another");
}

/* Returns 0 or an errno. */
int password_try_unlock(const struct chip *chip)
{
	struct mxnor_password password = { 0 };
	int error;

	memcpy(password.bytes, secret, sizeof(secret));
	error = ioctl(chip->fd, MXNOR_UNLOCK, &password) ? errno : 0;
	explicit_bzero(&password, sizeof(password));

	return error;
}

/* On a chip that is sealed already, this only proves the password, and freezes the SPBs. */
void password_seal(const struct chip *chip)
{
	struct mxnor_seal seal = { .consent = make_consent(chip, MXNOR_KEY_PASSWORD_MODE) };
	int error;

	if (has_state(chip, MXNOR_STATE_PASSWORD_MODE)) {
		error = password_try_unlock(chip);
		if (error)
			fail_ioctl(chip, MXNOR_UNLOCK, error);
		chip_ioctl(chip, MXNOR_FREEZE, NULL);
		return;
	}

	memcpy(seal.password.bytes, secret, sizeof(secret));
	error = ioctl(chip->fd, MXNOR_PASSWORD_MODE, &seal) ? errno : 0;
	explicit_bzero(&seal, sizeof(seal));
	if (error)
		fail_ioctl(chip, MXNOR_PASSWORD_MODE, error);
}

void cmd_unlock(struct chip *chip, const struct options *options)
{
	int error;

	if (!has_state(chip, MXNOR_STATE_PASSWORD_MODE))
		fail_ioctl(chip, MXNOR_UNLOCK, EPROTO);

	password_read(chip, options, false);
	error = password_try_unlock(chip);
	if (error)
		fail_ioctl(chip, MXNOR_UNLOCK, error);
	puts("the SPBs can be changed until 'mxnor freeze', or 55 s after their last change");
}

/* For a fleet's server, so that the master key never comes near a board in the field. */
void cmd_derive_password(struct chip *chip, const struct options *options)
{
	struct field serial = { .name = "serial", .type = FIELD_SERIAL };

	if (!options->value[OPT_MASTER_KEY_FILE] || !options->value[OPT_SERIAL])
		fail(EXIT_USAGE,
		     "usage: mxnor derive-password --master-key-file=FILE --serial=TEXT");

	field_set(&serial, options->value[OPT_SERIAL]);
	password_read(chip, options, false);
	puts(to_hex(secret, sizeof(secret)));
}
