// SPDX-License-Identifier: GPL-2.0
/*
 * The driver's choice of a part, from a chip's SFDP and the board's list of names.
 *
 * The input's first byte picks a simulated part. The list follows, up to a zero byte. Each
 * further three bytes are an address in that part's SFDP, and the bits to flip there.
 */

#include <chip/chip.h>
#include <core/core.h>

#define MODELS	64

static struct sim_chip chips[MODELS];
static unsigned int n_chips;

void *sim_alloc(size_t size)
{
	return malloc(size);
}

void sim_free(void *memory)
{
	free(memory);
}

/* The choice of a part needs no chip, and so has no log. */
void mx_warn(const struct mx_chip *chip, const char *fmt, ...)
{
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	const struct sim_model *model;

	for (; n_chips < MODELS && (model = sim_nth_model(n_chips)); n_chips++) {
		chips[n_chips].cfg = sim_default_config;
		strscpy(chips[n_chips].cfg.part, model->name, SIM_TEXT);
		if (sim_chip_start(&chips[n_chips]))
			abort();
	}

	return 0;
}

/* No read-out of the parts with E7h is public, and real chips may differ in two bytes. */
static bool bytes_agree(const struct sim_chip *chip, const u8 *sfdp, unsigned int at, unsigned int len)
{
	for (; len; at++, len--)
		if (sfdp[at] != chip->sfdp[at] &&
		    !(sim_has(chip, F_WORD_READ) && (at == 0x37 || at == 0x66)))
			return false;

	return true;
}

/* Are the headers of @sfdp, and all the tables that they point to, those of @chip? */
static bool tables_agree(const struct sim_chip *chip, const u8 *sfdp)
{
	const u8 *header, *end = chip->sfdp + 16 + 8 * chip->sfdp[6];

	if (memcmp(chip->sfdp, "SFDP", 4) || !bytes_agree(chip, sfdp, 0, end - chip->sfdp))
		return false;
	for (header = chip->sfdp + 8; header < end; header += 8)
		if (!bytes_agree(chip, sfdp, header[4] | header[5] << 8, 4 * header[3]))
			return false;

	return true;
}

static bool is_a_real_part(const u8 *id, const u8 *sfdp)
{
	unsigned int i;

	for (i = 0; i < n_chips; i++)
		if (!memcmp(chips[i].id, id, 3) && tables_agree(&chips[i], sfdp))
			return true;

	return false;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	const struct sim_chip *chip = &chips[size ? data[0] % n_chips : 0];
	char *list = strndup(size ? (const char *)data + 1 : "", size - !!size);
	struct mx_wishes wishes = { .list = list };
	size_t at, len = mx_fingerprint_len(chip->id);
	const struct mx_part *part;
	u8 sfdp[SIM_SFDP];
	__le32 *read;

	memcpy(sfdp, chip->sfdp, sizeof(sfdp));
	for (at = strlen(list) + 2; at + 3 <= size; at += 3)
		sfdp[(data[at] | data[at + 1] << 8) % 0x140] ^= data[at + 2];

	/* The driver has only as much as it has asked for. */
	read = memcpy(malloc(len), sfdp, len);
	part = len ? mx_choose_part(&wishes, chip->id, read) : NULL;

	/* Unless the list names it, a part is chosen only for the very tables of a datasheet. */
	if (part && (memcmp(part->id, chip->id, 3) ||
		     (!strcasestr(list, part->name) && !is_a_real_part(chip->id, sfdp))))
		abort();

	free(read);
	free(list);

	return 0;
}
