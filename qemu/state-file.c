// SPDX-License-Identifier: GPL-2.0
/*
 * What outlasts a power cycle, apart from the array. The file is a key file with one
 * group; Documentation/boot.md describes it.
 */

#include "model.h"

#define GROUP		"mxsim"
#define VERSION		"1"
#define FILE_MAX	SZ_64K

/* The registers, the password and the SPBs, as the file orders their bytes. */
struct lasting {
	u8 status, config, security;
	u8 lock_register[2];
	u8 fast_boot[4];
	u8 password[8];
	u8 spb[SZ_4K / 8];
};

struct field {
	const char *key;
	u8 *bytes;
	size_t len;
};

#define FIELDS(lasting, chip) {							\
	{ "status", &(lasting)->status, 1 },					\
	{ "config", &(lasting)->config, 1 },					\
	{ "security", &(lasting)->security, 1 },				\
	{ "lock_register", (lasting)->lock_register, 2 },			\
	{ "fast_boot", (lasting)->fast_boot, 4 },				\
	{ "password", (lasting)->password, 8 },					\
	{ "spb", (lasting)->spb, DIV_ROUND_UP((chip)->units, 8) },		\
	{ "otp", (chip)->otp, (chip)->otp_size },				\
}

static void from_chip(struct lasting *lasting, const struct sim_chip *chip)
{
	u16 lock_register = GUINT16_TO_BE(chip->lock_register);
	u32 fast_boot = GUINT32_TO_BE(chip->fast_boot);
	unsigned int unit;

	*lasting = (struct lasting){
		.status = chip->status & ~(SIM_WIP | SIM_WEL),
		.config = chip->config & SIM_TB,
		.security = chip->security & (SIM_FACTORY | SIM_LDSO | SIM_WPSEL),
	};
	memcpy(lasting->lock_register, &lock_register, sizeof(lock_register));
	memcpy(lasting->fast_boot, &fast_boot, sizeof(fast_boot));
	memcpy(lasting->password, chip->password, sizeof(chip->password));
	for (unit = 0; unit < chip->units; unit++)
		lasting->spb[unit / 8] |= test_bit(unit, chip->spb) << unit % 8;
}

static void to_chip(struct sim_chip *chip, const struct lasting *lasting)
{
	u16 lock_register;
	unsigned int unit;
	u32 fast_boot;

	memcpy(&lock_register, lasting->lock_register, sizeof(lock_register));
	memcpy(&fast_boot, lasting->fast_boot, sizeof(fast_boot));
	chip->status = lasting->status;
	chip->config = lasting->config;
	chip->security = lasting->security;
	chip->lock_register = GUINT16_FROM_BE(lock_register);
	chip->fast_boot = GUINT32_FROM_BE(fast_boot);
	memcpy(chip->password, lasting->password, sizeof(chip->password));
	for (unit = 0; unit < chip->units; unit++)
		if (lasting->spb[unit / 8] & BIT(unit % 8))
			__set_bit(unit, chip->spb);
	sim_default_modes(chip);
}

/* The whole file for the chip as it is now. *@checksum is that of the lines before its own. */
static char *format_state(const struct sim_chip *chip, char **checksum)
{
	struct lasting lasting;
	const struct field fields[] = FIELDS(&lasting, chip);
	GString *text = g_string_new("[" GROUP "]\nversion=" VERSION "\n");
	size_t i, at;

	from_chip(&lasting, chip);
	g_string_append_printf(text, "part=%s\n", chip->model->name);
	for (i = 0; i < ARRAY_SIZE(fields); i++) {
		g_string_append_printf(text, "%s=", fields[i].key);
		for (at = 0; at < fields[i].len; at++)
			g_string_append_printf(text, "%02x", fields[i].bytes[at]);
		g_string_append_c(text, '\n');
	}
	*checksum = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text->str, text->len);
	g_string_append_printf(text, "sha256=%s\n", *checksum);

	return g_string_free(text, false);
}

char *flash_save_state(struct flash *flash)
{
	g_autoptr(GError) error = NULL;
	g_autofree char *checksum = NULL, *text = NULL;

	if (!flash->state_file)
		return NULL;

	text = format_state(&flash->chip, &checksum);
	if (!g_strcmp0(text, flash->saved_state))
		return NULL;
	/* It holds the password. */
	if (!g_file_set_contents_full(flash->state_file, text, -1, G_FILE_SET_CONTENTS_CONSISTENT,
				      0600, &error))
		return g_strdup(error->message);

	g_free(flash->saved_state);
	flash->saved_state = g_steal_pointer(&text);

	return NULL;
}

static char *value_of(GKeyFile *file, const char *key)
{
	char *value = g_key_file_get_value(file, GROUP, key, NULL);

	return value ? g_strstrip(value) : NULL;
}

static char *parse_state(struct flash *flash, GKeyFile *file)
{
	g_autofree char *version = value_of(file, "version"), *part = value_of(file, "part");
	g_autofree char *wanted = value_of(file, "sha256"), *checksum = NULL;
	struct sim_chip *chip = &flash->chip;
	struct lasting lasting = { 0 };
	const struct field fields[] = FIELDS(&lasting, chip);
	size_t i;

	if (!version || !part)
		return g_strdup("it is not a state file: it names no version, or no part");
	if (strcmp(version, VERSION))
		return g_strdup_printf("it has version %s, and only " VERSION " is known", version);
	if (strcmp(part, chip->model->name))
		return g_strdup_printf("it belongs to %s, not to %s", part, chip->model->name);

	for (i = 0; i < ARRAY_SIZE(fields); i++) {
		g_autofree char *hex = value_of(file, fields[i].key);

		if (!hex || strlen(hex) != 2 * fields[i].len ||
		    hex2bin(fields[i].bytes, hex, fields[i].len))
			return g_strdup_printf("it is damaged: %s must be %zu hex digits",
					       fields[i].key, 2 * fields[i].len);
	}
	to_chip(chip, &lasting);

	flash->saved_state = format_state(chip, &checksum);
	if (g_strcmp0(checksum, wanted))
		return g_strdup("it is damaged: its checksum is missing or wrong");

	return NULL;
}

static char *read_state(struct flash *flash, FILE *stream)
{
	g_autoptr(GKeyFile) file = g_key_file_new();
	g_autoptr(GError) error = NULL;
	g_autofree char *text = g_malloc0(FILE_MAX + 1);
	size_t len = fread(text, 1, FILE_MAX + 1, stream);
	/* Some editors put a byte order mark first. */
	size_t skip = strncmp(text, "\xef\xbb\xbf", 3) ? 0 : 3;

	if (ferror(stream))
		return g_strdup(g_strerror(errno));
	if (len > FILE_MAX)
		return g_strdup("it is not a state file: it has more than 64 KiB");
	if (!g_key_file_load_from_data(file, text + skip, len - skip, G_KEY_FILE_NONE, &error))
		return g_strdup_printf("it is not a state file: %.200s", error->message);

	return parse_state(flash, file);
}

/* A file that does not exist yet is made, for a chip as it is shipped. */
char *flash_load_state(struct flash *flash)
{
	g_autofree char *cause = NULL;
	FILE *stream;

	if (!flash->state_file)
		return NULL;

	stream = fopen(flash->state_file, "r");
	if (stream) {
		cause = read_state(flash, stream);
		fclose(stream);
	} else {
		cause = errno == ENOENT ? flash_save_state(flash) : g_strdup(g_strerror(errno));
	}

	return cause ? g_strdup_printf("cannot use %s: %s", flash->state_file, cause) : NULL;
}
