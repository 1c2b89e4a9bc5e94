// SPDX-License-Identifier: GPL-2.0
/* What is done with a chip in the same way on the host and in the guest. */

#include "test.h"

#define TRACE_TAIL	700

void check_conduct(struct chip *chip)
{
	const char *all;

	if (chip->one_time >= 0)
		EQ(state(chip, "one_time_writes"), chip->one_time);
	if (chip->may_violate || !state(chip, "violations"))
		return;

	all = trace(chip);
	if (strstr(all, " ! ") > all + TRACE_TAIL)
		all = strstr(all, " ! ") - TRACE_TAIL;
	FAIL("violation %s\n%.900s", state_text(chip, "first_violation"), all);
}

const char *state_text(struct chip *chip, const char *key)
{
	const char *at = strstr(text("\n%s", view(chip, "state")), text("\n%s=", key));

	if (!at && strncmp(key, "op_", 3))
		FAIL("the simulator has no state %s", key);
	at = at ? at + strlen(key) + 2 : "0";

	return text("%.*s", (int)strcspn(at, "\n"), at);
}

const char *trace(struct chip *chip)
{
	return view(chip, "trace");
}

const char *locks(struct chip *chip)
{
	return view(chip, "locks");
}

void control(struct chip *chip, const char *line)
{
	if (try_control(chip, line))
		FAIL("the simulator refuses \"%s\"", line);
}

/* Start counting and tracing afresh. */
void clear(struct chip *chip)
{
	check_conduct(chip);
	control(chip, "clear");
	chip->one_time = 0;
}

/*
 * Commands from another master, separated by ";", which all reach the chip at one
 * instant. Returns the last reply in hex.
 */
const char *send_raw(struct chip *chip, const char *format, ...)
{
	char lines[1024], *rest = lines, *line;
	const char *all = "";
	va_list args;

	va_start(args, format);
	vsnprintf(lines, sizeof(lines), format, args);
	va_end(args);
	while ((line = strsep(&rest, ";")))
		all = text("%s%s%s%s", all, strstr(line, "finish") ? "" : "send ", line,
			   rest ? ";" : "");
	control(chip, all);

	return state_text(chip, "reply");
}

/* The same for one command that needs write enable, and is to end at once. */
void send_write(struct chip *chip, const char *format, ...)
{
	char line[768];
	va_list args;

	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);
	send_raw(chip, "06; %s; finish", line);
}

bool holds(struct chip *chip, uint32_t addr, const uint8_t *data, size_t len)
{
	return !memcmp(cells(chip, addr, len), data, len);
}

bool blank(struct chip *chip, uint32_t addr, size_t len)
{
	const uint8_t *data = cells(chip, addr, len);

	return data[0] == 0xff && !memcmp(data, data + 1, len - 1);
}

int set_spb(struct chip *chip, uint32_t addr, uint32_t len)
{
	return request(chip, MXNOR_SET_SPB, &(struct mxnor_range){ .offset = addr, .length = len });
}

struct mxnor_consent consent(uint32_t key)
{
	struct mxnor_consent given = { .key = key };

	strcpy(given.part, part->name);

	return given;
}

int one_time(struct chip *chip, unsigned long command, uint32_t key)
{
	struct mxnor_consent given = consent(key);

	return request(chip, command, &given);
}

int seal(struct chip *chip, const char *password)
{
	struct mxnor_seal arg = { .consent = consent(MXNOR_KEY_PASSWORD_MODE) };

	memcpy(arg.password.bytes, password, MXNOR_PASSWORD_LEN);

	return request(chip, MXNOR_PASSWORD_MODE, &arg);
}

int present(struct chip *chip, const char *password)
{
	struct mxnor_password arg = { 0 };

	memcpy(arg.bytes, password, MXNOR_PASSWORD_LEN);

	return request(chip, MXNOR_UNLOCK, &arg);
}

/* Does the driver return what the cells hold? */
bool reads_true(struct chip *chip, uint32_t addr, size_t len)
{
	uint8_t *data = scratch(len);

	return !fetch(chip, addr, data, len) && holds(chip, addr, data, len);
}

/* Read, erase, program and read the 4 KiB at @addr, each judged by the cells. */
void exercise(struct chip *chip, uint32_t addr)
{
	const uint8_t *data = pattern(addr, 600);

	CHECK(reads_true(chip, addr, 4 * K));
	OK(erase(chip, addr, 4 * K));
	CHECK(blank(chip, addr, 4 * K));
	OK(program(chip, addr + 101, data, 600));
	CHECK(holds(chip, addr + 101, data, 600));
	CHECK(reads_true(chip, addr + 1, 1000));
}
