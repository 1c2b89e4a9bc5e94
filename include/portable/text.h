/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's helpers for bytes and strings, for programs. Include kernel.h rather than this. */
#ifndef __PORTABLE_TEXT_H
#define __PORTABLE_TEXT_H

#define memzero_explicit(bytes, len)	explicit_bzero(bytes, len)

static inline void *memchr_inv(const void *start, int value, size_t len)
{
	const u8 *byte;

	for (byte = start; len; len--, byte++)
		if (*byte != (u8)value)
			return (void *)byte;

	return NULL;
}

static inline __printf(3, 0) int vscnprintf(char *buf, size_t size, const char *fmt, va_list args)
{
	size_t len = vsnprintf(buf, size, fmt, args);

	return size ? min(len, size - 1) : 0;
}

static inline __printf(3, 4) int scnprintf(char *buf, size_t size, const char *fmt, ...)
{
	va_list args;
	int len;

	va_start(args, fmt);
	len = vscnprintf(buf, size, fmt, args);
	va_end(args);

	return len;
}

static inline ssize_t strscpy(char *to, const char *from, size_t size)
{
	size_t len = strnlen(from, size);

	if (!size)
		return -E2BIG;

	memcpy(to, from, min(len, size - 1));
	to[min(len, size - 1)] = '\0';

	return len < size ? (ssize_t)len : -E2BIG;
}

static inline char *skip_spaces(const char *text)
{
	while (isspace((u8)*text))
		text++;

	return (char *)text;
}

static inline size_t str_has_prefix(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) ? 0 : strlen(prefix);
}

/* Equal, but for a line end after either. */
static inline bool sysfs_streq(const char *a, const char *b)
{
	size_t a_len = strlen(a), b_len = strlen(b);

	a_len -= a_len && a[a_len - 1] == '\n';
	b_len -= b_len && b[b_len - 1] == '\n';

	return a_len == b_len && !memcmp(a, b, a_len);
}

static inline int kstrtou32(const char *text, unsigned int base, u32 *result)
{
	unsigned long long value;
	char *end;

	if (!isxdigit((u8)text[*text == '+']))
		return -EINVAL;

	value = strtoull(text, &end, base);
	if (end == text || !sysfs_streq(end, ""))
		return -EINVAL;
	if (value > U32_MAX)
		return -ERANGE;
	*result = value;

	return 0;
}

static inline int kstrtou8(const char *text, unsigned int base, u8 *result)
{
	u32 value;
	int ret = kstrtou32(text, base, &value);

	if (ret || value > U8_MAX)
		return ret ? ret : -ERANGE;
	*result = value;

	return 0;
}

static inline int hex2bin(u8 *bytes, const char *text, size_t count)
{
	for (; count--; text += 2) {
		if (!isxdigit((u8)text[0]) || !isxdigit((u8)text[1]))
			return -EINVAL;
		*bytes++ = strtoul((char[]){ text[0], text[1], '\0' }, NULL, 16);
	}

	return 0;
}

#endif
