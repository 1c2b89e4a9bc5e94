/* SPDX-License-Identifier: GPL-2.0 */
/* A board to provision and update, for the suites of those commands. */
#ifndef SEALING_H
#define SEALING_H

#include "test.h"

/* The image ends in the second unit of its partition. Little of it is not FFh. */
#define BOOT		(64 * K)
#define IMAGE		(64 * K + 5000)
#define LAYOUT		"fill=0 partitions=spl:64K,boot:128K,env:64K,data:-"
#define SERIAL		"SN-0042"
#define PASSWORD	"--password-file=pw"

static struct chip *chip;

/* The versions differ in the first erase block and in the last. */
static inline const uint8_t *image(uint32_t version)
{
	uint8_t *data = memset(scratch(IMAGE), 0xff, IMAGE);

	memcpy(data, pattern(version, 200), 200);
	memcpy(data + 8 * K, pattern(0, 200), 200);
	memcpy(data + IMAGE - 100, pattern(version, 100), 100);

	return data;
}

static inline void board(const char *spec)
{
	chips_remove();
	chip = chip_new(LAYOUT " %s", spec);
	knob(chip, "time_percent", 5);
	allow_one_time(true);
	OK(sh("rm -rf $MXNOR_STATE_DIR"));
	save("/tmp/v1", image(1), IMAGE);
	save("/tmp/v2", image(2), IMAGE);
	save("/tmp/pw", "0123456789abcdef\n", 17);
	save("/tmp/wrong", "0123456789abcdee\n", 17);
}

static inline int mxnor(const char *command, const char *rest)
{
	return sh("mxnor %s %s %s", command, mtd_named("boot"), rest);
}

static inline const char *seal_option(void)
{
	return is(HAS_PASSWORD) ? "--seal=password " PASSWORD : "--seal=forever";
}

/* @option, unless @more has one of that name. */
static inline const char *unless(const char *more, const char *option)
{
	return strstr(more, text("%.*s", (int)strcspn(option, "="), option)) ? "" : option;
}

/* @more can replace any of the usual options. */
static inline int provision(const char *more)
{
	return mxnor("provision", text("%s %s %s %s %s %s", unless(more, "--image=v1"),
				       unless(more, "--serial=" SERIAL),
				       unless(more, is(HAS_PASSWORD) ? "--seal=password" : "--seal=forever"),
				       is(HAS_PASSWORD) ? unless(more, PASSWORD) : "",
				       unless(more, text("--irreversible=%s", part->name)), more));
}

/* The output must have @piece, which is JSON without white space and with ' for ". */
static inline void has_json(const char *piece)
{
	char *to, *dense = strdup(output);

	to = dense;
	for (const char *from = output; *from; from++)
		if (*from != ' ' && *from != '\n')
			*to++ = *from == '"' ? '\'' : *from;
	*to = '\0';
	HAS(dense, piece);
	free(dense);
}

static inline long writes(void)
{
	return state(chip, "array_writes") + state(chip, "register_writes") +
	       state(chip, "one_time_writes");
}

/* As the hardware has it. */
static inline void check_closed(void)
{
	CHECK(strchr("sb", lock_at(chip, BOOT)) && strchr("sb", lock_at(chip, BOOT + 64 * K)));
	EQ(state(chip, "lock_register"), is(HAS_PASSWORD) ? 0xfffb : 0xffbf);
	CHECK(!is(HAS_PASSWORD) || state(chip, "frozen"));
}

static inline void check_sealed(uint32_t version)
{
	check_closed();
	CHECK(holds(chip, BOOT, image(version), IMAGE));
}

#endif
