/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MXNOR_TEXT_H
#define MXNOR_TEXT_H

#include "tool.h"

/* Room for what decode_text() makes of @length bytes. */
#define DECODED_SIZE(length)	(2 * (length) + 2)

int open_input(const char *path, const char *what);
ssize_t read_fully(int fd, void *buffer, size_t size);
bool write_fully(int fd, const void *data, size_t length);
const char *decode_text(const void *bytes, size_t length, char *text);
bool is_utf8(const char *text);
const char *parse_hex(const char *text, uint8_t *bytes, size_t least, size_t *length);
char *to_hex(const uint8_t *bytes, size_t length);
const char *hint(const char *word, const char *const *known);

#endif
