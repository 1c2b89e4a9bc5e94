// SPDX-License-Identifier: GPL-2.0
/*
 * Rule 6 where a power cut changes what the next command sees: the reboot locks what the user had
 * opened within a BP level, and a torn erase leaves stray bits after an image.
 */

#include "station.h"

#define UPDATE_KEEPING_REST	"update spare --image=v2 --keep-rest"
#define TAIL			(SPARE + 32 * K)
#define REVISION_FIELD \
	", { type = \"bytes\"; name = \"rev\"; offset = 48; length = 1; value = \"%s\"; }"

/* BP level 3 holds env, data and top. */
static struct chip *station_with_env_opened(void)
{
	struct chip *chip = new_station("status=0x0c");

	OK(mxnor("open env"));

	return chip;
}

static void put_board(const char *spare, const char *env)
{
	put_text("board", "version = 1; part = \"%s\"; seal = \"none\"; partitions = (\n"
		 "{ name = \"spare\"; image = \"v1\"; %s }, { name = \"env\"; %s });",
		 part->name, spare, env);
}

TEST(what_a_reboot_locks_does_not_count_as_unprotected, ONCE)
{
	station_with_env_opened();
	put_board("", "protection = \"none\";");
	REFUSED(mxnor("update --board=board"), 7, "has some now or after a reboot");
	EQ(mxnor("verify --board=board"), 9);
	HAS(said, "open only until the next boot");

	OK(mxnor("open data,top"));
	OK(mxnor("update --board=board"));
	OK(mxnor("verify --board=board"));
}

TEST(wpsel_does_not_end_a_lock_that_a_reboot_would_bring_back, ONCE)
{
	station_with_env_opened();
	REFUSED(mxnor("provision data,top --image=v1 --seal=password " PASSWORD " %s", for_good()), 7,
		"WPSEL would end the BP lock of @0x00040000+0x10000 (env)");
}

TEST(a_rerun_writes_what_had_been_opened_for_it, ONCE)
{
	struct chip *chip = station_with_env_opened();

	put_board("", "image = \"v2\";");
	for (int cuts = 0; cuts < 2; cuts++) {
		cut_in_array_write("update --board=board", 1);
		CHECK(is_locked(chip, ENV, 64 * K));
	}
	REFUSED(mxnor("write data --image=v1 --ignore-torn"), 7, "(data) is locked");
	OK(mxnor("update --board=board"));
	CHECK(has_image(SPARE, 1) && has_image(ENV, 2) && is_locked(chip, ENV, 256 * K));
	REFUSED(mxnor("write env --image=v1"), 7, "(env) is locked");
}

TEST(a_rerun_of_write_raises_the_bp_level_again, ONCE)
{
	struct chip *chip = station_with_env_opened();

	cut_in_array_write("write env --image=v1", 1);
	CHECK(!is_locked(chip, DATA, 4 * K));
	OK(mxnor("write env --image=v1"));
	CHECK(has_image(ENV, 1) && is_locked(chip, DATA, 192 * K) && !has_journal());

	station.state_in_ram = true;
	REFUSED(mxnor("write env --image=v2"), 7, "a power cut could cost @0x00050000+0x30000");
}

/* On this part, a new lock would also set SRWD. */
TEST(the_bp_level_is_raised_before_the_journal_goes, ONCE)
{
	struct chip *chip;

	part = find_part("mx25l12835f");
	chip = station_with_env_opened();
	OK(mxnor("write env --image=v1"));
	EQ(state(chip, "status") & 0xbc, 0x0c);
	OK(mxnor("write env --image=v2"));
}

/* The image ends within an erase block of 64 KiB. The cut tears the erase of that block. */
TEST(a_rerun_keeps_what_follows_the_image_in_a_torn_block, ONCE)
{
	struct chip *chip = new_station("");

	station.erase_size = 64 * K;
	OK(mxnor("provision spare --image=v1 --seal=none --serial=SN-1 %s", for_good()));
	cut_in_array_write(UPDATE_KEEPING_REST, 0);
	OK(program(chip, TAIL, pattern(9, 16), 16));

	OK(mxnor(UPDATE_KEEPING_REST));
	CHECK(holds(chip, SPARE, image(2), IMAGE) && holds(chip, TAIL, pattern(9, 16), 16));
	REFUSED(mxnor("update spare --image=v3 --keep-rest"), 2, "holds data that is to be kept");
}

TEST(without_a_journal_no_erase_reaches_what_is_to_be_kept, ONCE)
{
	new_station("");
	station.erase_size = 64 * K;
	station.state_in_ram = true;
	REFUSED(mxnor(UPDATE_KEEPING_REST), 7, "whether @0x00013000+0xd000 (spare) holds data");
	OK(mxnor("write spare --image=v2"));
	OK(mxnor(UPDATE_KEEPING_REST));
}

TEST(a_provision_calls_nothing_torn_once_it_sets_spbs, ONCE)
{
	int code = DIED;

	for (unsigned int at = 1; code; at++) {
		context("killed before request %u", at);
		new_station("security=0x80");
		station.erase_size = 64 * K;
		put_board("keep_rest = true;", "image = \"v2\"; protection = \"spb\";");
		station.mishap = MISHAP_KILL;
		station.mishap_at = at;
		code = mxnor("provision --board=board --also-protect=top %s", for_good());
		OK(mxnor("provision --board=board --also-protect=top %s", for_good()));
		CHECK(has_image(ENV, 2) && has_spb(ENV) && !has_journal());
	}
}

TEST(an_update_calls_nothing_torn_once_it_sets_spbs, ONCE)
{
	const char *update = "update spare --image=v1 --also-protect=spare --also-protect=env";
	int code = DIED;

	for (unsigned int at = 1; code; at++) {
		context("killed before request %u", at);
		new_station("security=0x80");
		OK(mxnor("protect top"));
		station.erase_size = 64 * K;
		station.state_in_ram = true;
		station.mishap = MISHAP_KILL;
		station.mishap_at = at;
		code = mxnor("%s", update);
		OK(mxnor("%s", update));
	}
}

TEST(a_journal_is_not_lost_with_the_serial, ONCE)
{
	new_station("");
	OK(mxnor("provision spare --image=v1 --seal=none --serial=SN-1 %s", for_good()));

	context("the OTP area cannot be read while the journal is written");
	station.otp_unreadable = true;
	OK(mxnor("info"));
	HAS(said, "its serial is unknown");
	cut_in_array_write("update spare --image=v2", 1);
	station.otp_unreadable = false;
	REFUSED(mxnor("update boot --image=v2"), 7, "was cut short");

	context("nor while it is looked for");
	cut_in_array_write("update spare --image=v2", 1);
	station.otp_unreadable = true;
	REFUSED(mxnor("update boot --image=v2"), 1, "Input/output error");
}

static int provision_with_otp(const char *more_fields, const char *options)
{
	put_text("board", "version = 1; part = \"%s\"; seal = \"none\"; lock_otp = false;\n"
		 "partitions = ({ name = \"spare\"; image = \"v1\"; });\n"
		 "otp = ({ type = \"serial\"; }%s);",
		 part->name, more_fields);

	return mxnor("provision --board=board --serial=SN-1 %s %s", for_good(), options);
}

TEST(raw_otp_bytes_are_completed_while_the_serial_is_blank, ONCE)
{
	struct chip *chip = new_station("fill=1");

	OK(otp_write(chip, 48, "\x97", 1));
	OK(provision_with_otp(text(REVISION_FIELD, "13"), ""));
	EQ(chip->sim.otp[48], 0x13);
}

TEST(raw_otp_bytes_on_a_finished_board_are_completed_only_if_asked, ONCE)
{
	struct chip *chip = new_station("fill=1");

	OK(provision_with_otp("", ""));
	/* As a cut leaves the value 13h, with only some of its bits cleared. */
	OK(otp_write(chip, 48, "\x97", 1));
	REFUSED(provision_with_otp(text(REVISION_FIELD, "13"), "--other-board"), 7, "add --finish-otp");
	REFUSED(provision_with_otp(text(REVISION_FIELD, "24"), "--finish-otp"), 7, "holds another rev, '97'");
	OK(provision_with_otp(text(REVISION_FIELD, "13"), "--finish-otp"));
	EQ(chip->sim.otp[48], 0x13);
}
