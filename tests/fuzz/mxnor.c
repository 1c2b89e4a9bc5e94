// SPDX-License-Identifier: GPL-2.0
/* Every parser of mxnor's own. The first byte of the input chooses one. */

#include <assert.h>
#include <setjmp.h>
#include <stdlib.h>

#include "../../tools/mxnor/job.h"
#include "../../tools/mxnor/text.h"

#define CHIP_SIZE	(16 * CHUNK)

static jmp_buf refused;
static bool parsing;

static struct mtd mtds[] = {
	{ "boot", 0, { 0, CHUNK }, true },
	{ "env", 1, { CHUNK, CHUNK }, true },
	{ "data", 2, { 4 * CHUNK, 12 * CHUNK }, true },
};
static struct mxnor_unit units[] = { { 0, CHUNK }, { CHUNK, CHIP_SIZE - CHUNK } };
static struct chip chip = {
	.device = "env", .window = { CHUNK, CHUNK }, .info = { .part = "any", .size = CHIP_SIZE },
	.mtds = mtds, .n_mtds = ARRAY_SIZE(mtds), .units = units, .n_units = ARRAY_SIZE(units),
};

/* mxnor frees nothing that lasts until it exits. */
const char *__asan_default_options(void)
{
	return "detect_leaks=0";
}

/* It refuses an input by exiting. */
void __wrap_exit(int code)
{
	if (!parsing) {
		fflush(NULL);
		_Exit(code);
	}

	assert(code == EXIT_USAGE || code == EXIT_STATE);
	longjmp(refused, 1);
}

static void try_board(const char *text)
{
	size_t i;

	memset(&job, 0, sizeof(job));
	board_parse(&job, "dir/file", format_text("%s\n", text));
	for (i = 0; i < job.n_fields; i++)
		assert(job.fields[i].range.length && job.fields[i].range.length <= OTP_MAX);
}

/* What is taken lies in the chip, and means the same when it is printed and pasted back. */
static void try_range(const char *text)
{
	struct range again, range = chip_any_range(&chip, text);

	assert(range.length && range.offset < CHIP_SIZE && range.length <= CHIP_SIZE - range.offset);
	again = chip_any_range(&chip, format_text(RANGE_FORMAT, range.offset, range.length));
	assert(again.offset == range.offset && again.length == range.length);
}

static void try_hex(const char *text)
{
	uint8_t bytes[MXNOR_PASSWORD_LEN];
	size_t length = sizeof(bytes);

	if (!parse_hex(text, bytes, 1, &length))
		assert(strcasestr(text, to_hex(bytes, length)));
}

static void try_field(enum field_type type, const char *text)
{
	struct field field = { .name = "field", .type = type, .range = { 128, MAC_LENGTH } };
	struct otp otp = { .size = OTP_MAX };

	field_set(&field, text);
	memset(otp.stored, 0xff, sizeof(otp.stored));
	assert(field_judge(&field, &otp) == FIELD_WRITABLE);
	memcpy(otp.stored + field.range.offset, field.bytes, field.range.length);
	assert(field_judge(&field, &otp) == FIELD_SAME);
	assert(type != FIELD_SERIAL || !strcmp(field_found(&field, &otp), text));
}

static void try_text(char parser, const char *text)
{
	struct saved saved;

	switch (parser) {
	case 'b':
		try_board(text);
		break;
	case 'r':
		try_range(text);
		break;
	case 'h':
		try_hex(text);
		break;
	case 's':
		try_field(FIELD_SERIAL, text);
		break;
	case 'm':
		try_field(FIELD_MAC, text);
		break;
	case 'k':
		backup_parse_header(&chip, text, &saved);
		break;
	case 'i':
		intent_parse(&chip, text);
		break;
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *text = malloc(DECODED_SIZE(size));

	fail_context(NULL);
	parsing = true;
	if (size && !setjmp(refused)) {
		image_disguise(data + 1, size - 1);
		if (!decode_text(data + 1, size - 1, text))
			try_text(data[0], text);
	}
	parsing = false;
	free(text);

	return 0;
}
