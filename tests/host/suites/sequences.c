// SPDX-License-Identifier: GPL-2.0
/*
 * The commands that each request sends to a sound chip, in order. The flows are those of
 * MX25L51245G rev. 1.6, with the driver's checks added. A missing command is a missing check, and
 * an extra one costs time in every request.
 */

#include "test.h"

/* A register is read twice. If it reads 00h or FFh, the chip must give its ID in between. */
#define STATUS		"05 05 "
#define CONFIG		"15 15 "
#define SECURITY	"2b 9f 2b "
#define SECURITY_WPSEL	"2b 2b "
#define EAR		"c8 9f c8 "
#define FAST_BOOT	"16 9f 16 "
#define DPB		"e0 9f e0 "
#define SPB		"e2 9f e2 "
#define REGISTERS	STATUS CONFIG

#define ID		"9f "
#define SFDP_READ	"5a "
#define WRITE_ENABLE	"06 05 "
#define WRITE_DISABLE	"04 "
#define POLL		"05 "
#define FAIL_FLAG	"2b "
#define READ		"ec "
#define ONE_WIRE_READ	"0b "
#define PAGE		"06 3e " POLL READ FAIL_FLAG
#define STATUS_WRITE	REGISTERS WRITE_ENABLE "01 " POLL REGISTERS

/* Under WPSEL, each request begins and ends with a look at an open unit, which a reset locks. */
#define WATCH		"e0 "

/* The two halves of a recovery; core/bringup/recover.c gives the reasons. */
#define GET_IDLE(security)	ID "c1 c1 " security WRITE_DISABLE
#define UNDO_LEFTOVERS		"c0 c0 15 " EAR REGISTERS SFDP_READ
#define RECOVERY		GET_IDLE(SECURITY) UNDO_LEFTOVERS

#define SENDS(call, expected) do {		\
	*opcodes = '\0';			\
	OK(call);				\
	STREQ(opcodes, expected);		\
} while (0)

static struct chip *chip;
static uint8_t got[256];
static char opcodes[K];

static void note_opcode(struct chip *chip)
{
	size_t len = strlen(opcodes);

	snprintf(opcodes + len, sizeof(opcodes) - len, "%02x ", chip->op.opcode);
}

/* The chip ends each job at once, so that one poll is enough. */
static void instant_chip(const char *spec)
{
	chip = chip_new("status=0x40 %s", spec);
	knob(chip, "time_percent", 0);
	chip->before_transfer = note_opcode;
}

TEST(a_read_of_data_is_one_transfer, ONCE)
{
	instant_chip("");
	SENDS(fetch(chip, 0, got, 256), READ);

	/* Undriven lines could give the first of these bytes, but not the second. */
	memcpy(sim_array_at(&chip->sim.array, 0), "\xff\x12", 2);
	SENDS(fetch(chip, 0, got, 256), READ);
}

TEST(a_read_of_blank_cells_is_confirmed, ONCE)
{
	instant_chip("");
	OK(erase(chip, 0, 4 * K));
	SENDS(fetch(chip, 0, got, 64), READ ID READ);

	/* The second read can take in the data just before, and then the ID is not needed. */
	OK(program(chip, 0, pattern(1, 16), 16));
	SENDS(fetch(chip, 0, got, 16), READ);
	SENDS(fetch(chip, 16, got, 64), READ READ);

	instant_chip("+no-read-back");
	OK(erase(chip, 0, 4 * K));
	SENDS(fetch(chip, 0, got, 64), READ);
}

TEST(a_program_takes_the_checks_that_its_data_needs, ONCE)
{
	instant_chip("");
	OK(erase(chip, 0, 4 * K));
	SENDS(program(chip, 0, pattern(1, 512), 512), PAGE PAGE);
	SENDS(program(chip, K, "\0\0\0\0", 4), WRITE_ENABLE "3e " POLL FAIL_FLAG READ);
	SENDS(on_range(chip, MXNOR_LOCK_RANGE, part->size - M, M), ID STATUS STATUS_WRITE);
	SENDS(request(chip, MXNOR_PROGRAM, &(struct mxnor_data){ { 2 * K, 2 }, "ab" }), PAGE);

	/* The chip misses a program of what it holds already. */
	knob(chip, "ignore_opcode", 0x3e);
	SENDS(program(chip, 0, pattern(1, 256), 256), "06 3e " POLL FAIL_FLAG WRITE_DISABLE READ READ);
}

TEST(an_erase_checks_the_suspend_flag_the_fail_flag_and_the_cells, ONCE)
{
	instant_chip("");
	SENDS(erase(chip, 0, 4 * K), STATUS SECURITY WRITE_ENABLE "21 " POLL SECURITY FAIL_FLAG READ);
}

TEST(under_wpsel_a_write_reads_its_unit_s_locks_once, ONCE)
{
	instant_chip("security=0x80");
	OK(erase(chip, 0, 4 * K));
	SENDS(program(chip, 0, pattern(1, 512), 512), WATCH "e2 e0 " PAGE PAGE WATCH);
	SENDS(request(chip, MXNOR_GET_UNIT, &(struct mxnor_unit){ 0 }), WATCH DPB SPB WATCH);
}

TEST(a_bp_lock_writes_the_status_only_if_the_level_changes, ONCE)
{
	instant_chip("");
	SENDS(lock(chip, part->size - M, M), STATUS STATUS_WRITE);
	SENDS(lock(chip, part->size - M, M), STATUS REGISTERS);
	SENDS(unlock(chip, part->size - 8 * K, 4 * K), STATUS STATUS);
	SENDS(is_locked(chip, 0, 4 * K), STATUS);
}

TEST(an_otp_read_is_framed_by_checks_of_the_mode, ONCE)
{
#define SFDP_IS_HIDDEN	SFDP_READ ID SFDP_READ
	instant_chip("");
	OK(otp_read(chip, MTD_OTP_USER, 0, got, 16));
	SENDS(otp_read(chip, MTD_OTP_USER, 0, got, 16),
	      "b1 b1 " SFDP_IS_HIDDEN ONE_WIRE_READ ONE_WIRE_READ SFDP_IS_HIDDEN RECOVERY);
}

static int read_after(uint64_t us)
{
	pause_us(us);

	return fetch(chip, 0, got, 16);
}

TEST(a_read_after_a_second_of_idleness_recovers_first, ONCE)
{
	instant_chip("");
	SENDS(read_after(USEC_PER_SEC - 1000), READ);
	SENDS(read_after(USEC_PER_SEC), RECOVERY READ);

	instant_chip("security=0x80");
	SENDS(read_after(USEC_PER_SEC), GET_IDLE(SECURITY_WPSEL) UNDO_LEFTOVERS WATCH READ);
}

static int unidle(void)
{
	enter(chip);
	mx_unidle(&chip->core);
	leave(chip);

	return 0;
}

TEST(deep_power_down_is_ended_once, ONCE)
{
	instant_chip("+idle-power-down-ms=10");
	SENDS(read_after(15000), "b9 ab " RECOVERY READ);
	/* Only a chip with fast boot on needs the long form of ABh, which reads a byte. */
	HAS(trace(chip), "ab wires=100\n");

	pause_us(15000);
	SENDS(unidle(), "ab " ID);
	SENDS(unidle(), "");
}

/* Firmware may put the chip into deep power-down while the system sleeps. */
TEST(system_sleep_ends_with_a_wake_up_and_a_recovery, ONCE)
{
	instant_chip("");
	SENDS(system_sleep(), REGISTERS "ab " RECOVERY);
}

TEST(unbind_recovers_and_then_resets, ONCE)
{
	instant_chip("");
	SENDS((unbind(chip), 0), RECOVERY REGISTERS "66 99 ");
}

TEST(a_probe_identifies_recovers_and_proves_its_reads, ONCE)
{
#define WEL_FOLLOWS	"06 " STATUS WRITE_DISABLE STATUS
#define SAMPLE		ONE_WIRE_READ ONE_WIRE_READ ONE_WIRE_READ
	instant_chip("bind=0");
	/* The proof reads once without a direct mapping and once with one. */
	SENDS(rebind(chip),
	      ID SFDP_READ GET_IDLE(SECURITY) WEL_FOLLOWS UNDO_LEFTOVERS FAST_BOOT REGISTERS
	      SAMPLE STATUS REGISTERS READ READ REGISTERS);
	SENDS(read_after(USEC_PER_SEC), RECOVERY READ);
}

/* The driver asks for the ID after each step that could have helped; see core/bringup/find.c. */
TEST(a_chip_in_qpi_mode_is_found_by_the_last_step, ONCE)
{
	instant_chip("fill=0");
	chip->may_violate = true;
	send_raw(chip, "35");
	pause_us(USEC_PER_SEC);
	SENDS(is_locked(chip, 0, 4 * K),
	      ID "ab " ID "ff " ID "ff " ID "05 2b " ID WRITE_DISABLE ID "ab 05 f5 " RECOVERY STATUS);
	LOGGED("it seems to have been in QPI mode");
}

TEST(a_change_that_is_in_place_is_not_sent_again, ONCE)
{
	instant_chip("security=0x82 shrunk=1 fast_boot=0x20f");
	clear(chip);
	OK(otp_lock(chip, 0, part->otp_user_size));
	OK(request(chip, MXNOR_CLEAR_SPBS, NULL));
	OK(request(chip, MXNOR_SET_FAST_BOOT, &(struct mxnor_value){ 0x20f }));
	EQ(sent(chip, 0x06), 0);

	/* Several BP levels lock the whole chip, and this is the highest of them. */
	instant_chip("status=0x7c");
	SENDS(lock(chip, 0, part->size), STATUS REGISTERS);
}
