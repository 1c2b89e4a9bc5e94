// SPDX-License-Identifier: GPL-2.0
/* The kinds of file that people give in place of an image by mistake. */

#include "files.h"

#define HEX_DIGITS	"0123456789ABCDEFabcdef"
#define WHITE_SPACE	" \t\n"

static const struct {
	unsigned int offset;
	const char *magic;
	struct kind kind;
} binary_kinds[] = {
	{ 0, "\x1f\x8b\x08", { "a gzip file" } },
	{ 0, "\3757zXZ", { "an xz file" } },
	{ 0, "\x28\xb5\x2f\xfd", { "a zstd file" } },
	{ 0, "BZh9", { "a bzip2 file" } },
	{ 0, "PK\3\4", { "a zip file" } },
	/* A boot loader may load these from flash, but a boot ROM does not. */
	{ 0, "\177ELF", { "an ELF file", true } },
	{ 257, "ustar", { "a tar archive", true } },
	{ 0, "07070", { "a cpio archive or an SWUpdate file", true } },
};

static struct kind kind_of_text(const char *text)
{
	static const char *const markup[] = { "<!doctype", "<html", "<head", "<!--", "<?xml" };
	size_t digits;

	text += strspn(text, WHITE_SPACE);
	if (text[0] == ':' && strspn(text + 1, HEX_DIGITS) >= 10)
		return (struct kind){ "an Intel HEX file" };
	if (text[0] == 'S' && strspn(text + 1, HEX_DIGITS) >= 9)
		return (struct kind){ "a Motorola S-record file" };
	if (str_has_prefix(text, "version https://git-lfs"))
		return (struct kind){ "a Git LFS pointer" };
	if (text[0] == '{' && strstr(text, "\"mxnor-backup\""))
		return (struct kind){ "a backup of mxnor" };
	for_each(start, markup, ARRAY_SIZE(markup))
		if (!strncasecmp(text, *start, strlen(*start)))
			return (struct kind){ "an HTML or XML page" };

	text += strncasecmp(text, "0x", 2) ? 0 : 2;
	digits = strspn(text, HEX_DIGITS);
	if ((digits >= 2 * MXNOR_PASSWORD_LEN &&
	     !text[digits + strspn(text + digits, WHITE_SPACE)]) ||
	    str_has_prefix(text, "-----BEGIN "))
		return (struct kind){ "a password or key file", true };
	if (digits >= 2 * SHA256_DIGEST_SIZE && text[digits] == ' ')
		return (struct kind){ "a list of checksums", true };
	if (strstr(text, "version") && strstr(text, "partitions") && strchr(text, '='))
		return (struct kind){ "a board file", true };

	return (struct kind){ 0 };
}

/* @start has the first bytes of a file or of the flash: SNIFFED of them, or all there are. */
struct kind sniff_kind(const u8 *start, size_t length)
{
	char *text;

	for_each(row, binary_kinds, ARRAY_SIZE(binary_kinds))
		if (length >= row->offset + strlen(row->magic) &&
		    !memcmp(start + row->offset, row->magic, strlen(row->magic)))
			return row->kind;

	/* In flash, a short file is followed by blank bytes. */
	while (length && start[length - 1] == 0xff)
		length--;
	/* The header of a backup is followed by binary data. */
	if (length && *start == '{')
		length = strnlen((const char *)start, length);

	return kind_of_text(decode_text(start, length, &text) ? "" : text);
}
