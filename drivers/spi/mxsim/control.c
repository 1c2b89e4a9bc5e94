// SPDX-License-Identifier: GPL-2.0
/* The commands of a chip's "control" file. */

#include <linux/slab.h>
#include <linux/string.h>

#include "compat.h"
#include "mxsim.h"

#define SIM_SEND_HZ	20000000
#define SIM_SEND_MAX	SZ_64K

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

	*buf = kzalloc(x->len + 1, GFP_KERNEL);
	if (!*buf)
		return -ENOMEM;

	if (read) {
		x->in = *buf;
		return 0;
	}
	x->out = *buf;

	return hex2bin(*buf, text, x->len) ? -EINVAL : 0;
}

/* "OPCODE [read=N | data=HEX] [KEY=VALUE...]", in the shape that the chip expects. */
static int sim_parse_xfer(struct sim_chip *chip, char **words, struct sim_xfer *x, u8 **buf)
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

static void sim_keep_reply(struct sim_chip *chip, const struct sim_xfer *x)
{
	chip->reply_len = 0;
	if (x->in) {
		chip->reply_len = min_t(u32, x->len, sizeof(chip->reply));
		memcpy(chip->reply, x->in, chip->reply_len);
	}
}

/* As another master would: straight to the chip, and in no time. */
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
	kfree(buf);

	return ret;
}

/* As a driver would: through the controller, which takes the lock for itself. */
static int sim_exec(struct sim_chip *chip, char **words, bool mapped, ktime_t *now)
{
	struct spi_device *spi = chip->spi;
	struct sim_xfer x = { };
	u8 *buf = NULL;
	int ret;

	if (!spi)
		return -ENODEV;

	ret = sim_parse_xfer(chip, words, &x, &buf);
	if (!ret) {
		mutex_unlock(&chip->bus->lock);
		ret = sim_host_exec(spi, &x, mapped);
		mutex_lock(&chip->bus->lock);
		*now = ktime_get();
	}
	if (!ret) {
		sim_keep_reply(chip, &x);
		chip->exec_len = x.len;
		chip->exec_ns = x.end - x.start;
	}
	kfree(buf);

	return ret;
}

static int sim_set_clock(struct sim_chip *chip, u32 hz, ktime_t *now)
{
	struct spi_device *spi = chip->spi;
	int ret;

	if (!spi)
		return -ENODEV;

	mutex_unlock(&chip->bus->lock);
	ret = sim_host_set_clock(spi, hz);
	mutex_lock(&chip->bus->lock);
	*now = ktime_get();

	return ret;
}

static void sim_reset_package(struct sim_chip *chip, ktime_t now)
{
	struct sim_chip **selects = chip->bus->selects;
	unsigned int cs;

	for (cs = 0; cs < SIM_CHIP_SELECTS; cs++)
		if (sim_same_package(chip, selects[cs]))
			sim_stray_reset(selects[cs], now);
}

static int sim_bare_command(struct sim_chip *chip, const char *name, ktime_t now)
{
	if (!strcmp(name, "power-cycle")) {
		sim_power_cycle(chip);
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

static int sim_command(struct sim_chip *chip, char **words, ktime_t *now)
{
	const char *name = *words++;
	u32 number;

	if (!name)
		return -EINVAL;

	sim_advance(chip, *now);
	if (!strcmp(name, "send"))
		return sim_send(chip, words, *now);
	if (!strcmp(name, "exec") || !strcmp(name, "map"))
		return sim_exec(chip, words, !strcmp(name, "map"), now);
	if (!words[0])
		return sim_bare_command(chip, name, *now);

	if (words[1] || kstrtou32(words[0], 0, &number))
		return -EINVAL;
	if (!strcmp(name, "clock"))
		return sim_set_clock(chip, number, now);

	if (!strcmp(name, "seed")) {
		sim_seed(chip, number);
	} else if (!strcmp(name, "wait") && number <= USEC_PER_SEC) {
		*now = ktime_add_us(*now, number);
		sim_wait(ktime_get(), *now);
	} else {
		return -EINVAL;
	}

	return 0;
}

/* Commands joined by ";" happen at the same instant, unless they wait or use the controller. */
int sim_control(struct sim_chip *chip, char *text)
{
	char **words;
	ktime_t now;
	int ret = 0;

	mutex_lock(&chip->bus->lock);
	now = ktime_get();
	while (text && !ret) {
		words = argv_split(GFP_KERNEL, strsep(&text, ";"), NULL);
		if (!words) {
			ret = -ENOMEM;
			break;
		}
		ret = sim_command(chip, words, &now);
		argv_free(words);
	}
	mutex_unlock(&chip->bus->lock);

	return ret;
}
