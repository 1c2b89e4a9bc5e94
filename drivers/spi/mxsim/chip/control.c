// SPDX-License-Identifier: GPL-2.0
/* The commands of a chip's "control" file. */

#include "chip.h"

#define SIM_SEND_HZ	20000000
#define SIM_SEND_MAX	SZ_64K
#define SIM_WORDS	16

static int sim_parse_option(struct sim_xfer *x, const char *key, const char *text)
{
	bool hex = !strcmp(key, "addr") || !strcmp(key, "mode") || !strcmp(key, "wires");
	u32 value;

	if (kstrtou32(text, hex ? 16 : 10, &value))
		return -EINVAL;

	if (!strcmp(key, "addr")) {
		x->addr = value;
	} else if (!strcmp(key, "addr_bytes")) {
		x->addr_bytes = value;
	} else if (!strcmp(key, "dummy") && value <= U8_MAX) {
		x->dummy_clocks = value;
	} else if (!strcmp(key, "mode")) {
		x->mode_bits = value;
	} else if (!strcmp(key, "dtr")) {
		x->dtr = value;
	} else if (!strcmp(key, "hz")) {
		x->hz = value;
	} else if (!strcmp(key, "wires")) {
		x->cmd_wires = value >> 8 & 0xf;
		x->addr_wires = value >> 4 & 0xf;
		x->data_wires = value & 0xf;
	} else {
		return -EINVAL;
	}

	return 0;
}

/* "read=N" or "data=HEX", into a buffer that the caller frees. */
static int sim_parse_data(struct sim_xfer *x, const char *word, u8 **buf)
{
	bool read = str_has_prefix(word, "read=");
	const char *text = strchr(word, '=') + 1;

	if (!read)
		x->len = strlen(text) / 2;
	else if (kstrtou32(text, 10, &x->len) || x->len > SIM_SEND_MAX)
		return -EINVAL;

	*buf = sim_zalloc(x->len + 1);
	if (read) {
		x->in = *buf;
		return 0;
	}
	x->out = *buf;

	return hex2bin(*buf, text, x->len) ? -EINVAL : 0;
}

/* "OPCODE [read=N | data=HEX] [KEY=VALUE...]", in the shape that the chip expects. */
int sim_parse_xfer(struct sim_chip *chip, char **words, struct sim_xfer *x, u8 **buf)
{
	const char *key;
	int ret;

	if (!*words || kstrtou8(*words++, 16, &x->opcode))
		return -EINVAL;

	if (*words && (str_has_prefix(*words, "read=") || str_has_prefix(*words, "data="))) {
		ret = sim_parse_data(x, *words++, buf);
		if (ret)
			return ret;
	}

	sim_shape(chip, x);
	for (; *words; words++) {
		char *value = *words;

		key = strsep(&value, "=");
		if (!value || sim_parse_option(x, key, value))
			return -EINVAL;
	}

	return 0;
}

void sim_keep_reply(struct sim_chip *chip, const struct sim_xfer *x)
{
	chip->reply_len = 0;
	if (x->in) {
		chip->reply_len = min_t(u32, x->len, sizeof(chip->reply));
		memcpy(chip->reply, x->in, chip->reply_len);
	}
}

/* Send a command as another master would: past the controller, and taking no time. */
static int sim_send(struct sim_chip *chip, char **words, ktime_t now)
{
	struct sim_xfer x = { .hz = SIM_SEND_HZ, .mode_bits = 0xff, .start = now, .end = now };
	u8 *buf = NULL;
	int ret;

	ret = sim_parse_xfer(chip, words, &x, &buf);
	if (!ret) {
		sim_transfer(chip, &x);
		sim_keep_reply(chip, &x);
	}
	sim_free(buf);

	return ret;
}

static int sim_bare_command(struct sim_chip *chip, const char *name, ktime_t now)
{
	if (!strcmp(name, "power-cycle")) {
		sim_power_cycle(chip, now);
	} else if (!strcmp(name, "reset")) {
		sim_reset_package(chip, now);
	} else if (!strcmp(name, "finish")) {
		sim_finish_job(chip);
		chip->deaf_until = 0;
	} else if (!strcmp(name, "clear")) {
		memset(&chip->counts, 0, sizeof(chip->counts));
		chip->traced = 0;
	} else {
		return -EINVAL;
	}

	return 0;
}

/* The commands that need no controller. @words is not empty, and ends with NULL. */
int sim_chip_command(struct sim_chip *chip, char **words, ktime_t *now)
{
	u32 seed;

	if (!strcmp(words[0], "send"))
		return sim_send(chip, words + 1, *now);
	if (!words[1])
		return sim_bare_command(chip, words[0], *now);
	if (strcmp(words[0], "seed") || words[2] || kstrtou32(words[1], 0, &seed))
		return -EINVAL;
	sim_seed(chip, seed);

	return 0;
}

static int sim_split_words(char *text, char **words)
{
	unsigned int count = 0;
	char *word;

	while ((word = strsep(&text, " \t\r\n"))) {
		if (!*word)
			continue;
		if (count == SIM_WORDS)
			return -EINVAL;
		words[count++] = word;
	}
	words[count] = NULL;

	return count ? 0 : -EINVAL;
}

/*
 * @text holds commands separated by ";". Hands each to @run, which is sim_chip_command() or a
 * function that knows more commands. All happen at one instant, unless @run advances the time.
 */
int sim_control(struct sim_chip *chip, char *text, ktime_t now, sim_command_fn run)
{
	char *words[SIM_WORDS + 1];
	int ret = 0;

	while (text && !ret) {
		sim_advance(chip, now);
		ret = sim_split_words(strsep(&text, ";"), words);
		if (!ret)
			ret = run(chip, words, &now);
	}

	return ret;
}
