// SPDX-License-Identifier: GPL-2.0
/* Every parser of mxnor's own. The first byte of the input chooses one. */

#include <assert.h>

#include "../../tools/mxnor/files/files.h"

#define CHIP_SIZE	(16 * CHUNK)

static struct partition partitions[] = {
	{ "boot", { 0, CHUNK } }, { "env", { CHUNK, CHUNK } }, { "data", { 4 * CHUNK, 12 * CHUNK } },
};
static const struct hardware hw = {
	.name = "any", .size = CHIP_SIZE, .partitions = partitions,
	.n_partitions = ARRAY_SIZE(partitions),
};

struct input {
	const u8 *data;
	size_t size;
};

/* libconfig leaks the last token of a file with a syntax error. */
const char *__asan_default_options(void)
{
	return "detect_leaks=0";
}

static void try_board(const char *text)
{
	const struct board_file *file = board_file_parse("dir/file", text);

	for_each(field, file->fields, file->n_fields)
		assert(field->range.len && field->range.len <= OTP_MAX);
}

/* What is taken lies in the chip, and means the same when it is printed and pasted back. */
static void try_range(const char *text)
{
	struct mx_range window = partitions[1].range, range = find_range(&hw, window, text);

	assert(range.len && range.start < CHIP_SIZE && range.len <= CHIP_SIZE - range.start);
	assert(mx_same_range(range, find_range(&hw, window,
					       format_text(RANGE_FORMAT, range.start, range.len))));
}

static void try_hex(const char *text)
{
	u8 bytes[MXNOR_PASSWORD_LEN];
	size_t length = sizeof(bytes);

	if (!parse_hex(text, bytes, 1, &length))
		assert(strcasestr(text, to_hex(bytes, length)));
}

static void try_field(struct field field, const char *text)
{
	u8 otp[OTP_MAX];

	field_set(&field, text);
	memset(otp, 0xff, sizeof(otp));
	assert(field_compare(&field, otp) == FIELD_BLANK);
	memcpy(otp + field.range.start, field.bytes, field.range.len);
	assert(field_compare(&field, otp) == FIELD_SAME);
	assert(field.type != FIELD_SERIAL || !strcmp(field_text(&field, otp), text));
}

static void try_tree(const u8 *data, size_t size)
{
	struct hardware layout = { .size = CHIP_SIZE };

	dtb_parse(memcpy(allocate(size), data, size), size, NULL, &layout);
	for_each(partition, layout.partitions, layout.n_partitions)
		assert(partition->range.len && mx_within(partition->range, whole_chip(&hw)));
}

static void try_text(char parser, const char *text)
{
	struct observed seen = { &hw, .board.state = MXNOR_STATE_WPSEL,
				 .cut.map = map_copy(&hw, NULL),
				 .cut.opened = map_copy(&hw, NULL) };

	switch (parser) {
	case 'b':
		return try_board(text);
	case 'r':
		return try_range(text);
	case 'h':
		return try_hex(text);
	case 's':
		return try_field(serial_field(), text);
	case 'm':
		return try_field((struct field){ NULL, "mac", FIELD_MAC, { 128, MAC_LENGTH } },
				 text);
	case 'k':
		return backup_parse_header(&hw, text, &(struct backup){ 0 });
	case 'i':
		return journal_parse(&seen, text);
	}
}

static void try_input(void *arg)
{
	const struct input *input = arg;
	char *text;

	sniff_kind(input->data + 1, min_t(size_t, input->size - 1, SNIFFED));
	if (input->data[0] == 'd')
		try_tree(input->data + 1, input->size - 1);
	else if (!decode_text(input->data + 1, input->size - 1, &text))
		try_text(input->data[0], text);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	enum exit_code code = size ? attempt(try_input, &(struct input){ data, size }) : EXIT_DONE;

	assert(code == EXIT_DONE || code == EXIT_USAGE || code == EXIT_STATE);
	end_command();

	return 0;
}
